//! Warns of the parts of a lazy regex that can never match.
//!
//! One lazy repetition makes a whole regex prefer its first match to its longest. So in `"(.*?)"|"""(.*?)"""` the first
//! alternative reads `""`, and the second never gets its turn. A part is reported if the regex matches the same
//! without it, and would match something else if the part were preferred. The second test spares what is only
//! redundant, as the `\r` of `(.|\r)*?` is.

use std::ops::Range;

use regex_automata::dfa::{Automaton, dense};
use regex_automata::{Anchored, MatchKind};
use regex_syntax::ast::{self, Ast, RepetitionKind};

use super::product::determinise;
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::Set;
use crate::syntax::tree::Text;

/// The bytes of DFAs that may be built to check one regex. Its remaining parts then go unchecked.
const BUDGET: usize = 2 << 20;

/// A class with no character in it.
const NEVER: &str = "[a&&b]";

type Dense = dense::DFA<Vec<u32>>;

/// A part that the rest of the regex may keep from matching.
struct Suspect {
    range: Range<usize>,
    /// The regex without it.
    without: String,
    /// The regex in which it is tried first.
    preferred: String,
    is_alternative: bool,
}

/// `name` is that of the rule's token.
pub fn warn(name: &str, regex: &Text, diagnostics: &mut Vec<Diagnostic>) {
    let Ok(tree) = ast::parse::Parser::new().parse(&regex.text) else {
        return;
    };
    let mut budget = BUDGET;
    let Some(original) = compile(&regex.text, &mut budget) else {
        return;
    };
    let mut waiting = vec![&tree];
    while budget > 0
        && let Some(node) = waiting.pop()
    {
        waiting.extend(children(node));
        for suspect in suspects(node, &regex.text) {
            let mut is_same = |other| Some(match_alike(&original, &compile(other, &mut budget)?));
            if is_same(&suspect.without) == Some(true) && is_same(&suspect.preferred) == Some(false)
            {
                diagnostics.push(warning(name, regex, &suspect));
            }
            if budget == 0 {
                break;
            }
        }
    }
}

fn warning(name: &str, regex: &Text, suspect: &Suspect) -> Diagnostic {
    let Text { text, span } = regex.part(suspect.range.clone());
    let warning = |message| Diagnostic::warning(Lint::ShadowedPattern, name, span, message);
    if suspect.is_alternative {
        warning(format!("the alternative `{text}` can never match"))
            .label("an earlier alternative always matches first")
            .note("a regex with a lazy part takes its first match, and not its longest")
            .help("put this alternative first, or give it a rule of its own")
    } else {
        warning(format!("the lazy `{text}` can never match any text"))
            .label("the regex always matches without it")
            .help("remove its last `?`, or add the text that ends it")
    }
}

fn children(node: &Ast) -> &[Ast] {
    match node {
        Ast::Alternation(alternation) => &alternation.asts,
        Ast::Concat(concatenation) => &concatenation.asts,
        Ast::Group(group) => std::slice::from_ref(&group.ast),
        Ast::Repetition(repetition) => std::slice::from_ref(&repetition.ast),
        _ => &[],
    }
}

/// The alternatives of a node after its first, or the node itself if it is a lazy repetition that can be empty.
fn suspects<'a>(node: &'a Ast, regex: &'a str) -> impl Iterator<Item = Suspect> + 'a {
    let range_of = |node: &Ast| node.span().start.offset..node.span().end.offset;
    let parts = match node {
        Ast::Alternation(alternation) => &alternation.asts[1..],
        Ast::Repetition(repetition)
            if !repetition.greedy
                && matches!(
                    repetition.op.kind,
                    RepetitionKind::ZeroOrMore | RepetitionKind::ZeroOrOne
                ) =>
        {
            std::slice::from_ref(node)
        }
        _ => &[],
    };
    let is_alternative = matches!(node, Ast::Alternation(_));
    let replaced = |range: Range<usize>, text: &str| {
        [&regex[..range.start], text, &regex[range.end..]].concat()
    };
    parts.iter().map(move |part| {
        let range = range_of(part);
        let text = &regex[range.clone()];
        let (without, preferred) = if is_alternative {
            let front = range_of(node).start;
            (
                replaced(range.clone(), NEVER),
                replaced(front..front, &format!("(?:{text})|")),
            )
        } else {
            let greedy = text.strip_suffix('?').unwrap_or(text);
            (
                replaced(range.clone(), "(?:)"),
                replaced(range.clone(), greedy),
            )
        };
        Suspect {
            range,
            without,
            preferred,
            is_alternative,
        }
    })
}

/// Builds the DFA as the lexer would, and takes its cost from the budget.
fn compile(regex: &str, budget: &mut usize) -> Option<Dense> {
    *budget = budget.saturating_sub(regex.len());
    let pattern = regex_syntax::parse(regex).ok()?;
    let dfa = determinise(&[&pattern], MatchKind::LeftmostFirst, *budget);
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
