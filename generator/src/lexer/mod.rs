//! Compiles the rules of the built-in lexer into one minimal DFA over bytes.
//!
//! After this stage each state knows the rule that wins there: an alias before a regex, and otherwise the
//! first declared.

mod minimise;
mod patterns;
mod product;

use crate::grammar::Grammar;
use crate::lower::lexicon::{Lexicon, ModeId};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::ids::{IdVec, define_id};

define_id!(DfaStateId);

/// No text leads from here to a match.
pub const DEAD: DfaStateId = DfaStateId(0);

pub struct DfaState {
    /// By class of bytes.
    pub next: Vec<DfaStateId>,
    /// The index of the rule that wins here.
    pub rule: Option<usize>,
}

pub struct Dfa {
    pub classes: [u8; 256],
    pub states: IdVec<DfaStateId, DfaState>,
    pub starts: IdVec<ModeId, DfaStateId>,
}

impl Dfa {
    #[inline(always)]
    pub fn next(&self, state: DfaStateId, byte: u8) -> DfaStateId {
        self.states[state].next.as_slice()[self.classes[byte as usize] as usize]
    }
}

/// Returns a DFA unless it reports an error.
pub fn build(
    grammar: &Grammar,
    lexicon: &Lexicon,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Dfa> {
    let parsed: Vec<_> = lexicon
        .rules
        .iter()
        .map(|rule| {
            patterns::parse(lexicon, rule)
                .map_err(|error| diagnostics.push(*error))
                .ok()
        })
        .collect();
    let parsed: Vec<_> = parsed.into_iter().collect::<Option<_>>()?;
    let (dfa, beaten_by) = product::build(lexicon, &parsed, grammar.limits)
        .map_err(|error| diagnostics.push(*error))
        .ok()?;

    let mut wins = vec![false; lexicon.rules.len()];
    dfa.states
        .iter()
        .filter_map(|state| state.rule)
        .for_each(|rule| wins[rule] = true);
    for (index, rule) in lexicon
        .rules
        .iter()
        .enumerate()
        .filter(|&(index, _)| !wins[index])
    {
        let name = rule
            .token
            .map_or("%skip", |token| &grammar.terminals[token].name);
        let warning = Diagnostic::warning(
            Lint::ShadowedPattern,
            name,
            rule.pattern.span,
            format!("this rule for `{name}` can never win"),
        );
        diagnostics.push(match beaten_by[index] {
            Some(winner) => warning
                .also(
                    lexicon.rules[winner].pattern.span,
                    "this one wins where both match",
                )
                .note(
                    "the longest match wins, then an alias over a regex, then the first declared",
                ),
            None => warning.label("it matches no text"),
        });
    }
    Some(minimise::minimise(&dfa))
}
