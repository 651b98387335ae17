//! Looks up the tokens of `%contextual`, `%split` and `%fallback`, and refuses those that these cannot be for.

use crate::lower::declarations::{Declared, twice};
use crate::lower::ids::TerminalId;
use crate::lower::lexicon::{Fallback, Lexicon, Split};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::{Map, Set};
use crate::support::ids::IdVec;
use crate::syntax::tree::{Declaration, DeclarationKind, Text};

type Outcome<T> = Result<T, Box<Diagnostic>>;

/// Marks the contextual rules, and fills the lexicon's `splits` and `fallbacks`. The fallbacks form no cycle.
pub fn collect(
    declarations: &[&Declaration],
    declared: &Declared,
    lexicon: &mut Lexicon,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut collector = Collector {
        declared,
        matching: lexicon.matching_rules(declared.terminals.len()),
        lexicon,
        targets: Set::default(),
        fallbacks_of: Map::default(),
    };
    for declaration in declarations {
        if let DeclarationKind::Fallback { target, .. } = &declaration.kind {
            collector.targets.extend(declared.terminal(&target.text));
        }
    }
    let mut outcomes = Vec::new();
    for declaration in declarations {
        match &declaration.kind {
            DeclarationKind::Contextual(names) => {
                for name in names {
                    outcomes.push(collector.make_contextual(name));
                }
            }
            DeclarationKind::Split { token, parts } => {
                outcomes.push(collector.add_split(token, parts))
            }
            DeclarationKind::Fallback { target, keywords } => {
                match collector.find(target, "nothing can fall back to it") {
                    Ok(target) => {
                        for keyword in keywords {
                            outcomes.push(collector.add_fallback(keyword, target));
                        }
                    }
                    Err(error) => outcomes.push(Err(error)),
                }
            }
            _ => {}
        }
    }
    diagnostics.extend(
        outcomes
            .into_iter()
            .filter_map(Result::err)
            .map(|error| *error),
    );
}

struct Collector<'a> {
    declared: &'a Declared,
    lexicon: &'a mut Lexicon,
    matching: IdVec<TerminalId, Vec<usize>>,
    /// The tokens that something falls back to.
    targets: Set<TerminalId>,
    /// For each keyword, indices into the lexicon's `fallbacks`.
    fallbacks_of: Map<TerminalId, Vec<usize>>,
}

impl Collector<'_> {
    /// Looks up a token that is not one of `%layout`. `refusal` is as in "it cannot be split".
    fn find(&self, name: &Text, refusal: &str) -> Outcome<TerminalId> {
        let token = self.declared.find_lexed_token(name)?;
        if self.lexicon.lays_out(token) {
            let message = format!("`%layout` supplies `{}`, so {refusal}", name.text);
            return Err(Diagnostic::error(name.span, message).into());
        }
        Ok(token)
    }

    fn require_rule(&self, token: TerminalId, name: &Text, keyword: &str) -> Outcome<()> {
        if !self.matching[token].is_empty() {
            return Ok(());
        }
        let message = format!("no rule of the lexer matches `{}`", name.text);
        let label = format!("`{keyword}` acts only on a token's own alias, regex or `%match`");
        Err(Diagnostic::error(name.span, message).label(label).into())
    }

    fn make_contextual(&mut self, name: &Text) -> Outcome<()> {
        let token = self.find(name, "it cannot be contextual")?;
        self.require_rule(token, name, "%contextual")?;
        for &rule in &self.matching[token] {
            self.lexicon.rules[rule].is_contextual = true;
        }
        Ok(())
    }

    fn add_split(&mut self, name: &Text, part_names: &[Text]) -> Outcome<()> {
        let token = self.find(name, "it cannot be split")?;
        let mut parts = Vec::new();
        for part in part_names {
            parts.push(self.find(part, "it cannot be a part of another token")?);
        }
        if let [only] = part_names {
            let error = Diagnostic::error(only.span, "a `%split` needs two parts or more")
                .help(r#"list all that make up the token, as in `%split ">>" = ">" ">"`"#);
            return Err(error.into());
        }
        self.require_rule(token, name, "%split")?;
        if let Some(first) = self
            .lexicon
            .splits
            .iter()
            .find(|other| other.token == token)
        {
            let what = format!("`{}` is split", name.text);
            return Err(twice(&what, name.span, first.span).into());
        }
        let span = name.span;
        self.lexicon.splits.push(Split { token, parts, span });
        Ok(())
    }

    fn add_fallback(&mut self, name: &Text, target: TerminalId) -> Outcome<()> {
        let keyword = self.find(name, "it cannot fall back")?;
        let target_label = self.declared.terminals[target].label();
        if keyword == target {
            let error = Diagnostic::error(
                name.span,
                format!("`{}` cannot fall back to itself", name.text),
            );
            return Err(error.into());
        }
        // In the middle of a chain, a token needs no rule of its own.
        if !self.targets.contains(&keyword) {
            self.require_rule(keyword, name, "%fallback")?;
        }
        if let Some(first) = self
            .direct_fallbacks(keyword)
            .find(|other| other.target == target)
        {
            let what = format!("`{}` falls back to `{target_label}`", name.text);
            return Err(twice(&what, name.span, first.span).into());
        }
        if let Some(last) = self.last_link(target, keyword) {
            let message = format!(
                "`{}` cannot fall back to `{target_label}`, which falls back to it",
                name.text
            );
            let error = Diagnostic::error(name.span, message);
            return Err(error
                .also(last.span, format!("this falls back to `{}`", name.text))
                .into());
        }
        let fallbacks = &mut self.lexicon.fallbacks;
        self.fallbacks_of
            .entry(keyword)
            .or_default()
            .push(fallbacks.len());
        fallbacks.push(Fallback {
            keyword,
            target,
            span: name.span,
        });
        Ok(())
    }

    fn direct_fallbacks(&self, keyword: TerminalId) -> impl Iterator<Item = &Fallback> {
        let indices = self.fallbacks_of.get(&keyword).into_iter().flatten();
        indices.map(|&index| &self.lexicon.fallbacks[index])
    }

    /// The end of a chain of fallbacks between two tokens, if there is one.
    fn last_link(&self, from: TerminalId, to: TerminalId) -> Option<&Fallback> {
        let mut seen = Set::default();
        let mut work = vec![from];
        while let Some(token) = work.pop() {
            for fallback in self.direct_fallbacks(token) {
                if fallback.target == to {
                    return Some(fallback);
                }
                if seen.insert(fallback.target) {
                    work.push(fallback.target);
                }
            }
        }
        None
    }
}
