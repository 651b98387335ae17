//! Reads the pattern of each rule into a [`Regex`], and refuses what a lexer cannot use.
//!
//! A `(?&name)` is a group with that `%pattern` in it, so the flags around it apply to it. The exception is `x`, which
//! says how one string is written.

use regex_syntax::ast::{self, AssertionKind, Ast, Flag, RepetitionKind, RepetitionRange};
use regex_syntax::hir::translate::TranslatorBuilder;

use super::notation::{self, Meaning, Parsed};
use super::regex::{Count, Kind, LeafId, Leaves, Regex, Trailing};
use crate::lower::lexicon::{Lexicon, Rule, Trigger};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Map;
use crate::support::limits::{Limit, Limits};
use crate::support::source::Span;

/// Later steps recurse over a regex. regex-syntax allows 250 levels in one string.
const DEEPEST_NESTING: usize = 600;

type Outcome<T> = Result<T, Box<Diagnostic>>;

pub struct Patterns {
    /// The index of each rule that matches text, with its regex. Those with errors are left out.
    pub regexes: Vec<(usize, Regex)>,
    pub leaves: Leaves,
}

pub fn read(lexicon: &Lexicon, limits: Limits, errors: &mut Vec<Diagnostic>) -> Patterns {
    let mut named = Vec::new();
    let mut by_name = Map::default();
    for (index, pattern) in lexicon.patterns.iter().enumerate() {
        named.push(notation::regex(&pattern.regex));
        by_name.entry(&*pattern.name.text).or_insert(index);
    }
    let mut reader = Reader {
        lexicon,
        limits,
        named: &named,
        by_name,
        is_used: vec![false; named.len()],
        open: Vec::new(),
        depth: 0,
        room: limits.get(Limit::Lexer) / size_of::<Regex>(),
        is_full: false,
        leaves: Leaves::default(),
        known_leaves: Map::default(),
    };
    let mut regexes = Vec::new();
    for (index, rule) in lexicon.rules.iter().enumerate() {
        if rule.trigger == Trigger::Match && !reader.is_full {
            match reader.rule(rule) {
                Ok(regex) => regexes.push((index, regex)),
                Err(error) => errors.push(*error),
            }
        }
    }
    for (index, pattern) in lexicon.patterns.iter().enumerate() {
        if !reader.is_used[index]
            && !reader.is_full
            && let Err(error) = reader.expand(index, pattern.name.span, Flags::at_start(lexicon))
        {
            errors.push(*error);
        }
    }
    let leaves = reader.leaves;
    Patterns { regexes, leaves }
}

/// The flags that are in force. `m` is not among them, since `^` always means the start of a line.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Flags {
    ignores_case: bool,
    dot_matches_line_end: bool,
    crlf: bool,
    swaps_greed: bool,
    unicode: bool,
    ignores_blanks: bool,
}

impl Flags {
    fn at_start(lexicon: &Lexicon) -> Flags {
        Flags {
            unicode: !lexicon.reads_bytes,
            ..Flags::default()
        }
    }

    fn apply(&mut self, written: &ast::Flags) {
        for (flag, value) in [
            (Flag::CaseInsensitive, &mut self.ignores_case),
            (Flag::DotMatchesNewLine, &mut self.dot_matches_line_end),
            (Flag::CRLF, &mut self.crlf),
            (Flag::SwapGreed, &mut self.swaps_greed),
            (Flag::Unicode, &mut self.unicode),
            (Flag::IgnoreWhitespace, &mut self.ignores_blanks),
        ] {
            if let Some(state) = written.flag_state(flag) {
                *value = state;
            }
        }
    }
}

/// A `(?&name)` that is being written out.
struct Reference {
    pattern: usize,
    span: Span,
}

struct Reader<'a> {
    lexicon: &'a Lexicon,
    limits: Limits,
    /// By the index of a `%pattern`.
    named: &'a [Outcome<Parsed>],
    by_name: Map<&'a str, usize>,
    is_used: Vec<bool>,
    /// The outermost comes first.
    open: Vec<Reference>,
    depth: usize,
    /// How many more nodes may come from `%pattern`s, and whether one too many was asked for.
    room: usize,
    is_full: bool,
    leaves: Leaves,
    known_leaves: Map<(String, Flags), LeafId>,
}

impl Reader<'_> {
    fn rule(&mut self, rule: &Rule) -> Outcome<Regex> {
        let mut flags = Flags::at_start(self.lexicon);
        let source = if rule.is_literal {
            notation::literal(&rule.pattern)?
        } else {
            notation::regex(&rule.pattern)?
        };
        if rule.is_literal {
            flags.ignores_case = self.lexicon.case_insensitive;
            // Unicode would have `k` match the Kelvin sign too.
            flags.unicode = !source.text.is_ascii();
        }
        self.node(&source, &source.tree, &mut flags)
    }

    /// A `(?i)` changes `flags` for the rest of its group.
    fn node(&mut self, source: &Parsed, node: &Ast, flags: &mut Flags) -> Outcome<Regex> {
        self.count_node()?;
        self.depth += 1;
        let kind = self.kind(source, node, flags);
        self.depth -= 1;
        let span = source.locate(node.span());
        Ok(Regex { kind: kind?, span })
    }

    fn count_node(&mut self) -> Outcome<()> {
        let Some(outermost) = self.open.first() else {
            return Ok(());
        };
        if self.depth > DEEPEST_NESTING {
            let message = "this pattern nests too deeply once it is written out";
            let note = format!("the limit is {DEEPEST_NESTING} levels, and cannot be raised");
            return Err(Diagnostic::error(outermost.span, message).note(note).into());
        }
        if self.room == 0 {
            self.is_full = true;
            let message = "this pattern is too large once it is written out";
            let error = self.limits.exceeded(Limit::Lexer, outermost.span, message);
            return Err(error
                .note("each `(?&name)` is a copy of its pattern")
                .into());
        }
        self.room -= 1;
        Ok(())
    }

    fn kind(&mut self, source: &Parsed, node: &Ast, flags: &mut Flags) -> Outcome<Kind> {
        Ok(match node {
            Ast::Empty(_) => Kind::Sequence(Vec::new()),
            Ast::Flags(set) => {
                flags.apply(&set.flags);
                Kind::Sequence(Vec::new())
            }
            Ast::Concat(concatenation) => {
                let mut parts = self.nodes(source, &concatenation.asts, flags)?;
                parts.retain(
                    |part| !matches!(&part.kind, Kind::Sequence(inner) if inner.is_empty()),
                );
                Kind::Sequence(parts)
            }
            Ast::Alternation(alternation) => {
                Kind::Alternation(self.nodes(source, &alternation.asts, flags)?)
            }
            Ast::Repetition(repetition) => {
                let inner = self.node(source, &repetition.ast, flags)?;
                Kind::Repetition(count(repetition, *flags), Box::new(inner))
            }
            Ast::Group(group) => self.group(source, group, *flags)?,
            Ast::Assertion(assertion) if assertion.kind == AssertionKind::StartLine => {
                Kind::LineStart
            }
            Ast::Assertion(assertion) => return Err(unsupported(source, assertion)),
            Ast::Literal(_)
            | Ast::Dot(_)
            | Ast::ClassUnicode(_)
            | Ast::ClassPerl(_)
            | Ast::ClassBracketed(_) => Kind::Leaf(self.leaf(source, node, *flags)?),
        })
    }

    fn nodes(&mut self, source: &Parsed, nodes: &[Ast], flags: &mut Flags) -> Outcome<Vec<Regex>> {
        let mut parts = Vec::with_capacity(nodes.len());
        for node in nodes {
            parts.push(self.node(source, node, flags)?);
        }
        Ok(parts)
    }

    fn group(&mut self, source: &Parsed, group: &ast::Group, mut flags: Flags) -> Outcome<Kind> {
        let span = source.locate(&group.span);
        match source.meaning(group) {
            Meaning::Group => {
                if let Some(written) = group.flags() {
                    flags.apply(written);
                }
                let inner = self.node(source, &group.ast, &mut flags)?;
                Ok(match group.capture_index() {
                    Some(index) => Kind::Capture(index, Box::new(inner)),
                    None => Kind::Sequence(vec![inner]),
                })
            }
            Meaning::Reference(name) => {
                let pattern = self.find(name, span)?;
                Ok(Kind::Sequence(vec![self.expand(pattern, span, flags)?]))
            }
            Meaning::Context { must_match } => {
                let regex = self.node(source, &group.ast, &mut flags)?;
                Ok(Kind::Context(Box::new(Trailing { regex, must_match })))
            }
            Meaning::LookBehind => {
                let error = Diagnostic::error(span, "a regex of the lexer cannot look behind");
                let help = "write `^` for the start of a line; \
                            for a token that depends on those before it, use `%contextual` or a mode";
                Err(error.help(help).into())
            }
        }
    }

    fn find(&self, name: &str, span: Span) -> Outcome<usize> {
        if let Some(&pattern) = self.by_name.get(name) {
            return Ok(pattern);
        }
        if name.is_empty() {
            let error = Diagnostic::error(span, "this needs the name of a pattern");
            return Err(error.help("write it as in `(?&digits)`").into());
        }
        let known = self.lexicon.patterns.iter().map(|known| &*known.name.text);
        let mut error =
            Diagnostic::error(span, format!("unknown pattern `{name}`")).suggest(name, known);
        if error.help.is_empty() {
            error = error.help(format!("declare it with `%pattern {name} r\"...\"`"));
        }
        Err(error.into())
    }

    /// Writes out a `%pattern` for the reference at `span`.
    fn expand(&mut self, pattern: usize, span: Span, mut flags: Flags) -> Outcome<Regex> {
        self.is_used[pattern] = true;
        if let Some(first) = self.open.iter().position(|open| open.pattern == pattern) {
            return Err(self.cycle(first, span));
        }
        let source = self.named[pattern].as_ref().map_err(Clone::clone)?;
        flags.ignores_blanks = false;
        self.open.push(Reference { pattern, span });
        let regex = self.node(source, &source.tree, &mut flags);
        self.open.pop();
        regex
    }

    /// The reference at `last` leads back to the pattern of `open[first]`. The error is the same wherever the cycle
    /// was entered.
    fn cycle(&self, first: usize, last: Span) -> Box<Diagnostic> {
        let open = &self.open[first..];
        // Each pattern, with the reference in it that leads on.
        let mut steps = Vec::new();
        for (index, reference) in open.iter().enumerate() {
            let onward = open.get(index + 1).map_or(last, |next| next.span);
            steps.push((reference.pattern, onward));
        }
        let earliest = (0..steps.len()).min_by_key(|&index| steps[index].0);
        steps.rotate_left(earliest.unwrap_or(0));

        let name = |pattern: usize| &self.lexicon.patterns[pattern].name.text;
        let (pattern, span) = steps[0];
        let mut error =
            Diagnostic::error(span, format!("the pattern `{}` uses itself", name(pattern)));
        for &(through, span) in &steps[1..] {
            error = error.also(span, format!("through `{}`", name(through)));
        }
        let help = "a regex cannot nest; repeat with `*`, or use a mode that pushes itself";
        error.help(help).into()
    }

    fn leaf(&mut self, source: &Parsed, node: &Ast, flags: Flags) -> Outcome<LeafId> {
        let key = (source.text_of(node.span()).to_string(), flags);
        if let Some(&known) = self.known_leaves.get(&key) {
            return Ok(known);
        }
        let translated = TranslatorBuilder::new()
            .utf8(!self.lexicon.reads_bytes)
            .unicode(flags.unicode)
            .case_insensitive(flags.ignores_case)
            .dot_matches_new_line(flags.dot_matches_line_end)
            .crlf(flags.crlf)
            .build()
            .translate(&source.text, node);
        let hir = translated.map_err(|error| {
            let mut invalid = notation::invalid(source.locate(error.span()), error.kind());
            let needs_unicode = *error.kind() == regex_syntax::hir::ErrorKind::UnicodeNotAllowed;
            if needs_unicode && self.lexicon.reads_bytes {
                *invalid = invalid
                    .help("this lexer reads bytes; `(?u:...)` matches the UTF-8 of characters");
            }
            invalid
        })?;
        let leaf = self.leaves.push(hir);
        self.known_leaves.insert(key, leaf);
        Ok(leaf)
    }
}

fn count(repetition: &ast::Repetition, flags: Flags) -> Count {
    let (min, max) = match repetition.op.kind {
        RepetitionKind::ZeroOrOne => (0, Some(1)),
        RepetitionKind::ZeroOrMore => (0, None),
        RepetitionKind::OneOrMore => (1, None),
        RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
        RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
        RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
    };
    let is_greedy = repetition.greedy != flags.swaps_greed;
    Count {
        min,
        max,
        is_greedy,
    }
}

/// Says what to write for an assertion other than `^`.
fn unsupported(source: &Parsed, assertion: &ast::Assertion) -> Box<Diagnostic> {
    let help = match assertion.kind {
        AssertionKind::EndLine => {
            r"end the regex with `(?![^\n])` for the end of a line or of the text, or write `\$` for a dollar sign"
        }
        AssertionKind::EndText => "end the regex with `(?!(?s:.))` for the end of the text",
        AssertionKind::StartLine | AssertionKind::StartText => {
            "start the regex with `^` for the start of a line"
        }
        AssertionKind::NotWordBoundary => {
            r"end the regex with `(?=\w)` if a word must go on after it"
        }
        AssertionKind::WordBoundaryStartAngle | AssertionKind::WordBoundaryEndAngle => {
            r"leave out the `\` to match the bracket, or end the regex with `(?!\w)` for the end of a word"
        }
        _ => r"end the regex with `(?!\w)` for the end of a word, and leave it out at the start",
    };
    let text = source.text_of(&assertion.span);
    let message = format!("a regex of the lexer cannot use `{text}`");
    let mut error = Diagnostic::error(source.locate(&assertion.span), message);
    if assertion.kind == AssertionKind::WordBoundary {
        error = error.note("the longest match already keeps `if` out of the name `iffy`");
    }
    error.help(help).into()
}
