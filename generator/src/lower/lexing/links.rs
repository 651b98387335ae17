//! Turns each `%split` and `%fallback`, which are about tokens, into links from rule to rule.
//!
//! ```text
//! %token GT ">" -> pop            rule 0
//! %token SHR ">>"                 rule 1, with the parts 0 and 0, so that it pops twice if it is split
//! %token KEY "key"                rule 2, which falls back to 4
//! %token <Id> ID r"\w+" { .. }    rule 3
//! %split ">>" = ">" ">"
//! %fallback ID "key"              rule 4, which is supplied: an `ID` with the action of 3
//! ```
//!
//! The links of a rule hold in all its modes. One whose modes would need different links is first made into several.

use super::regexes::{self, is_same_text};
use super::rules::can_never_convert;
use crate::lower::declarations::Declared;
use crate::lower::ids::TerminalId;
use crate::lower::lexicon::{Lexicon, ModeId, Part, Rule, Split, Trigger};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::{Map, Set, group};
use crate::support::ids::IdVec;
use crate::support::source::Span;
use crate::syntax::literal;
use crate::syntax::tree::Transition;

/// For each token, those that it leads to.
type Edges = IdVec<TerminalId, Vec<TerminalId>>;

pub fn link(declared: &Declared, lexicon: &mut Lexicon, diagnostics: &mut Vec<Diagnostic>) {
    if lexicon.splits.is_empty() && lexicon.fallbacks.is_empty() {
        return;
    }
    let terminals = declared.terminals.len();
    let mut fallbacks = Edges::filled(Vec::new(), terminals);
    for fallback in &lexicon.fallbacks {
        fallbacks[fallback.keyword].push(fallback.target);
    }
    let mut alternatives = fallbacks.clone();
    let mut parts = Edges::filled(Vec::new(), terminals);
    for split in &lexicon.splits {
        alternatives[split.token].extend(&split.parts);
        parts[split.token].clone_from(&split.parts);
    }
    separate_modes(lexicon, &alternatives);

    let mut linker = Linker {
        declared,
        matching: lexicon.matching_rules(terminals),
        lexicon,
        supplied_parts: Map::default(),
        supplied_fallbacks: Map::default(),
        work: Vec::new(),
        errors: Vec::new(),
    };
    for split in &linker.lexicon.splits {
        diagnostics.extend(linker.why_not_split(split));
    }
    for (index, rule) in linker.lexicon.rules.iter().enumerate() {
        if rule.trigger == Trigger::Match {
            linker.work.push((index, rule.literal()));
        }
    }
    // A supplied part joins the work, since it may be split or fall back in its turn.
    let mut next = 0;
    while let Some((index, text)) = linker.work.get(next).cloned() {
        next += 1;
        let Some(token) = linker.lexicon.rules[index].token else {
            continue;
        };
        if let Some(text) = &text {
            linker.link_parts(index, text, &parts[token]);
        }
        linker.link_fallbacks(index, token, text, &reachable(&fallbacks, token));
    }
    diagnostics.append(&mut linker.errors);
}

/// The other tokens that one leads to, depth first and in order.
fn reachable(edges: &Edges, from: TerminalId) -> Vec<TerminalId> {
    let mut reached = Vec::new();
    let mut seen = Set::default();
    let mut work = vec![from];
    while let Some(token) = work.pop() {
        if seen.insert(token) {
            reached.push(token);
            work.extend(edges[token].iter().rev());
        }
    }
    reached.split_off(1)
}

/// Copies each rule that can be read as other tokens, once for each group of its modes that have the same rules for
/// those. The copies stand together, and so keep its rank.
fn separate_modes(lexicon: &mut Lexicon, alternatives: &Edges) {
    let matching = lexicon.matching_rules(alternatives.len());
    let mut rules = Vec::new();
    for rule in &lexicon.rules {
        let (Some(token), Trigger::Match, 2..) = (rule.token, rule.trigger, rule.modes.len())
        else {
            rules.push(rule.clone());
            continue;
        };
        let others = reachable(alternatives, token);
        let mut modes = Vec::new();
        for &mode in &rule.modes {
            let mut relevant: Vec<usize> = others
                .iter()
                .flat_map(|&other| &matching[other])
                .copied()
                .collect();
            relevant.retain(|&index| lexicon.rules[index].modes.contains(&mode));
            modes.push((relevant, mode));
        }
        for (_, modes) in group(modes) {
            rules.push(Rule {
                modes,
                ..rule.clone()
            });
        }
    }
    // The rules of `%layout` come first, so their indices stay.
    lexicon.rules = rules;
}

/// Whether the action of a rule may do more with `lexer` than look at it and choose tokens.
fn may_move_lexer(rule: &Rule) -> bool {
    let code: Vec<&str> = rule.code().iter().map(|token| token.text).collect();
    for index in 0..code.len() {
        match code[index..] {
            [
                "lexer",
                ".",
                "text" | "span" | "rest" | "emit" | "emit_at" | "skip",
                ..,
            ] => {}
            ["lexer", ..] => return true,
            _ => {}
        }
    }
    false
}

struct Linker<'a> {
    declared: &'a Declared,
    lexicon: &'a mut Lexicon,
    matching: IdVec<TerminalId, Vec<usize>>,
    /// By token, text and mode.
    supplied_parts: Map<(TerminalId, String, ModeId), usize>,
    /// By token, and the rule whose action it has.
    supplied_fallbacks: Map<(TerminalId, Option<usize>), usize>,
    /// The rules to link, each with its text if that is always the same.
    work: Vec<(usize, Option<String>)>,
    errors: Vec<Diagnostic>,
}

impl Linker<'_> {
    /// The texts of a token's literal rules.
    fn literals(&self, token: TerminalId) -> Vec<String> {
        let rules = self.matching[token].iter();
        rules
            .filter_map(|&index| self.lexicon.rules[index].literal())
            .collect()
    }

    /// The texts that a token can have as a part. Its alias is one, even if a regex matches in the place of that.
    fn spellings(&self, token: TerminalId) -> Vec<String> {
        let mut texts = self.literals(token);
        texts.extend(
            self.declared.terminals[token]
                .alias
                .as_deref()
                .map(literal::unquote),
        );
        texts.retain(|text| !text.is_empty());
        texts
    }

    /// The lengths of the parts, if they spell `text`.
    fn spell(&self, text: &str, parts: &[TerminalId]) -> Option<Vec<usize>> {
        // Each offset that the parts so far can reach, with the first way to do so.
        let mut ways = vec![(0, Vec::new())];
        for &part in parts {
            let spellings = self.spellings(part);
            let mut longer: Vec<(usize, Vec<usize>)> = Vec::new();
            for (start, lengths) in &ways {
                for spelling in &spellings {
                    let end = start + spelling.len();
                    let fits = text
                        .get(*start..end)
                        .is_some_and(|piece| is_same_text(self.lexicon, spelling, piece));
                    if fits && longer.iter().all(|(other, _)| *other != end) {
                        longer.push((end, [&lengths[..], &[spelling.len()]].concat()));
                    }
                }
            }
            ways = longer;
        }
        let (_, lengths) = ways.into_iter().find(|(end, _)| *end == text.len())?;
        Some(lengths)
    }

    /// A token may have several literals, such as `>>` and `shr`. It is enough that the parts spell one.
    fn why_not_split(&self, split: &Split) -> Option<Diagnostic> {
        let terminals = &self.declared.terminals;
        let name = &terminals[split.token].name;
        let texts = self.literals(split.token);
        let Some(first_text) = texts.first() else {
            let regex = self.lexicon.rules[self.matching[split.token][0]]
                .pattern
                .span;
            let error =
                Diagnostic::error(split.span, format!("`{name}` has no literal text to split"))
                    .also(regex, "it is matched by this regex")
                    .note("only an alias or a `%match` with a literal can be split");
            return Some(error);
        };
        let mut spelled = String::new();
        for &part in &split.parts {
            let Some(spelling) = self.spellings(part).into_iter().next() else {
                let part = &terminals[part];
                let message = format!("the part `{}` has no literal text", part.name);
                let error = Diagnostic::error(split.span, message).also(
                    part.span,
                    "this needs an alias, or a `%match` with a literal",
                );
                return Some(error);
            };
            spelled += &spelling;
        }
        let mut split_texts = texts
            .iter()
            .filter(|text| self.spell(text, &split.parts).is_some())
            .peekable();
        if split_texts.peek().is_none() {
            let message = format!(
                "the parts do not spell `{}`",
                terminals[split.token].label()
            );
            let label = format!("this is {first_text:?}, but they make {spelled:?}");
            return Some(Diagnostic::error(split.span, message).label(label));
        }
        if self.lexicon.case_insensitive && split_texts.any(|text| !text.is_ascii()) {
            let message = "under `%case_insensitive`, only ASCII text can be split";
            let note = "other letters can have another length in another case";
            return Some(Diagnostic::error(split.span, message).note(note));
        }
        None
    }

    fn link_parts(&mut self, index: usize, text: &str, tokens: &[TerminalId]) {
        if tokens.is_empty() {
            return;
        }
        let whole = &self.lexicon.rules[index];
        let (Some(lengths), Some(&first_mode)) = (self.spell(text, tokens), whole.modes.first())
        else {
            return;
        };
        let span = whole.pattern.span;
        // Each part is read in the mode that those before it lead to. Where a `pop` leads further out than the token
        // began, that is taken to be the same mode again, as it is for nested brackets.
        let mut mode = first_mode;
        let mut outer = Vec::new();
        let mut rest = text;
        for (&token, length) in tokens.iter().zip(lengths) {
            let (piece, after) = rest.split_at(length);
            rest = after;
            let rule = self.part(token, piece, mode, span);
            match self.lexicon.rules[rule].transition {
                Some(Transition::Push(inner)) => outer.push(std::mem::replace(&mut mode, inner)),
                Some(Transition::Switch(other)) => mode = other,
                Some(Transition::Pop) => mode = outer.pop().unwrap_or(first_mode),
                None => {}
            }
            self.lexicon.rules[index].parts.push(Part { rule, length });
        }
    }

    /// The rule that makes `token` of `text` in a mode: its own literal rule, or else a supplied one.
    fn part(&mut self, token: TerminalId, text: &str, mode: ModeId, span: Span) -> usize {
        for &index in &self.matching[token] {
            let rule = &self.lexicon.rules[index];
            if rule.modes.contains(&mode)
                && rule
                    .literal()
                    .is_some_and(|own| is_same_text(self.lexicon, &own, text))
            {
                return index;
            }
        }
        let key = (token, text.to_string(), mode);
        if let Some(&index) = self.supplied_parts.get(&key) {
            return index;
        }
        let model = self.model(token, &[mode], Some(text));
        self.check_action(token, model, span, "be a part of another token");
        let index = self.supply(token, model, span);
        self.lexicon.rules[index].modes.push(mode);
        self.supplied_parts.insert(key, index);
        self.work.push((index, Some(text.to_string())));
        index
    }

    fn link_fallbacks(
        &mut self,
        index: usize,
        token: TerminalId,
        text: Option<String>,
        targets: &[TerminalId],
    ) {
        if targets.is_empty() {
            return;
        }
        let keyword = &self.lexicon.rules[index];
        let example = text
            .clone()
            .or_else(|| regexes::example(self.lexicon, keyword));
        let modes = keyword.modes.clone();
        for &target in targets {
            let model = self.model(target, &modes, example.as_deref());
            let span = self.fallback_span(token, target);
            if let (None, Some(text)) = (model, &text) {
                self.check_conversion(target, text, span);
            }
            let rule = match self.supplied_fallbacks.get(&(target, model)) {
                Some(&rule) => rule,
                None => {
                    self.check_action(target, model, span, "be what a keyword falls back to");
                    self.supply(target, model, self.declared.terminals[target].span)
                }
            };
            self.supplied_fallbacks.insert((target, model), rule);
            self.lexicon.rules[index].fallbacks.push(rule);
        }
    }

    /// Where a keyword is named in the `%fallback` to `target`, or if a chain leads there, in its first `%fallback`.
    fn fallback_span(&self, keyword: TerminalId, target: TerminalId) -> Span {
        let mut first = None;
        for fallback in &self.lexicon.fallbacks {
            if fallback.keyword == keyword && fallback.target == target {
                return fallback.span;
            }
            if fallback.keyword == keyword && first.is_none() {
                first = Some(fallback.span);
            }
        }
        first.unwrap_or(self.declared.terminals[keyword].span)
    }

    /// Refuses a keyword from whose text `FromStr` cannot make the value of `target`.
    fn check_conversion(&mut self, target: TerminalId, text: &str, span: Span) {
        let target = &self.declared.terminals[target];
        let Some(ty) = &target.ty else { return };
        if !can_never_convert(ty, text) {
            return;
        }
        if self.lexicon.case_insensitive && !can_never_convert(ty, &text.to_lowercase()) {
            return;
        }
        let name = &target.name;
        let error = Diagnostic::error(span, format!("{text:?} cannot be the value of `{name}`"))
            .also(ty.span, "`FromStr` for this type does not accept it")
            .help(format!(
                "give `{name}` an action that makes a value of this text too"
            ));
        self.errors.push(error);
    }

    /// Refuses to supply a rule with an action that may move the lexer. The keyword or the whole token has settled
    /// where the text ends and which mode comes next. `role` is as in "it cannot be a part".
    fn check_action(&mut self, token: TerminalId, model: Option<usize>, span: Span, role: &str) {
        let Some(model) = model else { return };
        let rule = &self.lexicon.rules[model];
        if !may_move_lexer(rule) {
            return;
        }
        let name = &self.declared.terminals[token].name;
        let error = Diagnostic::error(span, format!("`{name}` cannot {role}"))
            .also(rule.pattern.span, "the action of this rule may read on or change the mode")
            .note("here an action can use only `text`, `span`, `rest`, `emit`, `emit_at` and `skip` of `lexer`")
            .help("give the text that needs more than those a `%match` of its own");
        self.errors.push(error);
    }

    /// The rule of `token` whose action should make its value from `text`. That is the first in these modes which
    /// matches the text, or else the first in these modes, or else one from elsewhere which matches.
    fn model(&self, token: TerminalId, modes: &[ModeId], text: Option<&str>) -> Option<usize> {
        let rules = &self.lexicon.rules;
        let (near, far): (Vec<usize>, Vec<usize>) = self.matching[token]
            .iter()
            .partition(|&&index| rules[index].modes.iter().any(|mode| modes.contains(mode)));
        let first_match = |indices: &[usize]| {
            let text = text?;
            let matches =
                |&index: &usize| regexes::matches(self.lexicon, &rules[index], text) == Some(true);
            indices.iter().copied().find(matches)
        };
        let model = match near[..] {
            [] => first_match(&far)?,
            [only] => only,
            [first, ..] => first_match(&near).unwrap_or(first),
        };
        rules[model].action.is_some().then_some(model)
    }

    /// Adds a rule with the action of `model`, and returns its index.
    fn supply(&mut self, token: TerminalId, model: Option<usize>, span: Span) -> usize {
        let rules = &mut self.lexicon.rules;
        rules.push(Rule {
            action: model.and_then(|model| rules[model].action.clone()),
            ..Rule::without_pattern(Some(token), Trigger::Supplied, span)
        });
        rules.len() - 1
    }
}
