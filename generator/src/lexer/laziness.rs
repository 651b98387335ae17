//! Warns of the parts of a lazy regex that can never match.
//!
//! One lazy repetition makes a whole regex prefer its first match to its longest. So in `"(.*?)"|"""(.*?)"""` the first
//! alternative reads `""`, and the second never gets its turn. A part is reported if the regex matches the same
//! without it, and would match something else if the part were preferred. The second test spares what is only
//! redundant, as the `\r` of `(.|\r)*?` is.

use regex_automata::dfa::{Automaton, dense};
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

use super::branches::Branch;
use super::product::determinise;
use super::regex::{self, Count, Kind, Leaves, Regex};
use super::shadows::name_of;
use crate::grammar::Grammar;
use crate::lower::lexicon::{Lexicon, Rule};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::Set;
use crate::support::source::Span;

/// The bytes of DFAs that may be built to check one regex. Its remaining parts then go unchecked.
const BUDGET: usize = 2 << 20;

type Dense = dense::DFA<Vec<u32>>;

/// A part that the rest of the regex may keep from matching.
struct Suspect<'a> {
    part: &'a Regex,
    /// What takes its place in the regex without it.
    without: Hir,
    /// What takes the place of its node in the regex in which it is tried first.
    preferred: Hir,
}

pub fn warn(
    grammar: &Grammar,
    lexicon: &Lexicon,
    branch: &Branch,
    leaves: &Leaves,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let rule = &lexicon.rules[branch.rule];
    if rule.is_literal {
        return;
    }
    let whole = branch.body.to_hir(leaves);
    if !regex::is_lazy(&whole) {
        return;
    }
    let size = branch.body.size();
    let mut budget = BUDGET;
    let Some(original) = compile(&whole, size, &mut budget) else {
        return;
    };
    let mut waiting = vec![&branch.body];
    while let Some(node) = waiting.pop() {
        waiting.extend(node.children());
        for index in 0..node.children().len() {
            if budget == 0 {
                return;
            }
            let Some(suspect) = suspect(node, index, leaves) else {
                continue;
            };
            let mut is_same = |change| {
                let other = branch.body.to_hir_with(leaves, Some(change));
                Some(match_alike(&original, &compile(&other, size, &mut budget)?))
            };
            if is_same((suspect.part, &suspect.without)) == Some(true)
                && is_same((node, &suspect.preferred)) == Some(false)
            {
                diagnostics.extend(warning(grammar, lexicon, rule, node, suspect.part.span));
            }
        }
    }
}

/// `span` is that of the suspect of `node`.
fn warning(
    grammar: &Grammar,
    lexicon: &Lexicon,
    rule: &Rule,
    node: &Regex,
    span: Span,
) -> Option<Diagnostic> {
    let patterns = lexicon.patterns.iter().map(|pattern| &pattern.regex);
    let source = patterns
        .chain([&rule.pattern])
        .find(|source| source.span.contains(span))?;
    let text = &source.text[(span.start - source.span.start) as usize..][..span.range().len()];

    let name = name_of(grammar, rule);
    let warning = |message| Diagnostic::warning(Lint::ShadowedPattern, name, span, message);
    let warning = if matches!(node.kind, Kind::Alternation(_)) {
        warning(format!("the alternative `{text}` can never match"))
            .label("an earlier alternative always matches first")
            .note("a regex with a lazy part takes its first match, and not its longest")
            .help("put this alternative first, or give it a rule of its own")
    } else if text.ends_with("*?") || text.ends_with("??") {
        warning(format!("the lazy `{text}` can never match any text"))
            .label("the regex always matches without it")
            .help("remove its last `?`, or add the text that ends it")
    } else {
        return None;
    };
    if rule.pattern.span.contains(span) {
        return Some(warning);
    }
    Some(warning.also(rule.pattern.span, "as a part of this regex"))
}

/// The child at `index` if it is an alternative after the first, or the node itself if it is a lazy repetition that can
/// be empty.
fn suspect<'a>(node: &'a Regex, index: usize, leaves: &Leaves) -> Option<Suspect<'a>> {
    match &node.kind {
        Kind::Alternation(parts) if index > 0 => Some(Suspect {
            part: &parts[index],
            without: Hir::fail(),
            preferred: Hir::alternation(vec![parts[index].to_hir(leaves), node.to_hir(leaves)]),
        }),
        Kind::Repetition(count, inner) if !count.is_greedy && count.min == 0 => {
            let greedy = Count {
                is_greedy: true,
                ..*count
            };
            Some(Suspect {
                part: node,
                without: Hir::empty(),
                preferred: greedy.repeat(inner.to_hir(leaves)),
            })
        }
        _ => None,
    }
}

/// Builds the DFA of a regex with `size` nodes as the lexer would, and takes its cost from the budget.
fn compile(pattern: &Hir, size: usize, budget: &mut usize) -> Option<Dense> {
    *budget = budget.saturating_sub(size);
    let dfa = determinise(&[pattern], MatchKind::LeftmostFirst, *budget);
    *budget = dfa
        .as_ref()
        .map_or(0, |dfa| budget.saturating_sub(dfa.memory_usage()));
    dfa
}

/// Whether two DFAs report a match after just the same texts.
fn match_alike(left: &Dense, right: &Dense) -> bool {
    let classes = |byte: u8| {
        (
            left.byte_classes().get(byte),
            right.byte_classes().get(byte),
        )
    };
    let mut bytes: Vec<u8> = (0..=u8::MAX).collect();
    bytes.dedup_by_key(|&mut byte| classes(byte));

    let start_of = |dfa: &Dense| dfa.universal_start_state(Anchored::Yes);
    let Some(start) = start_of(left).zip(start_of(right)) else {
        return false;
    };
    let mut seen = Set::from_iter([start]);
    let mut waiting = vec![start];
    while let Some((in_left, in_right)) = waiting.pop() {
        if left.is_match_state(left.next_eoi_state(in_left))
            != right.is_match_state(right.next_eoi_state(in_right))
        {
            return false;
        }
        for &byte in &bytes {
            let next = (
                left.next_state(in_left, byte),
                right.next_state(in_right, byte),
            );
            if seen.insert(next) {
                waiting.push(next);
            }
        }
    }
    true
}
