//! Builds the LR automaton of a grammar, and settles its conflicts by precedence.
//!
//! Every construction is the LR(0) automaton, with some states perhaps split, and a way to find
//! lookaheads:
//!
//! | Construction | Splits | Lookaheads |
//! |---|---|---|
//! | LR(0) | none | every terminal |
//! | SLR(1) | none | FOLLOW |
//! | LALR(1) | none | `lookaheads` |
//! | minimal LR(1) | where merging would change an action (`minimal`) | `lookaheads` |
//! | canonical LR(1) | wherever lookaheads differ (`canonical`) | `lookaheads` |
//!
//! The end of input is never shifted: the parser accepts by reducing a start production on it.

mod actions;
mod alternatives;
mod canonical;
pub mod certainty;
pub mod endless;
pub mod expectations;
pub mod flow;
mod lints;
pub mod ll1;
mod lookaheads;
mod lr0;
pub mod machine;
mod minimal;
pub mod precedence;
pub mod recogniser;
mod reducing_tokens;
mod settled;
mod size;
mod skeleton;

use crate::grammar::Grammar;
use crate::grammar::bits::BitMatrix;
use crate::options::Construction;
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::Id;
use crate::support::limits::Limit;
pub use actions::{Action, Choice};
pub use lints::warn;
use lookaheads::Lookaheads;
pub use settled::Automaton;
use settled::ItemLookaheads;
use size::TooLarge;
pub use skeleton::{Skeleton, StateId};

/// Fails only if the automaton passes a limit. Conflicts are no error here.
pub fn build(grammar: &Grammar, construction: Construction) -> Result<Automaton, Box<Diagnostic>> {
    let mut automaton = construct(grammar, construction)
        .map_err(|TooLarge(limit)| too_large(grammar, construction, limit))?;
    if !grammar.counts_unreachable_states() {
        automaton.forget_unreachable_conflicts(grammar);
    }
    Ok(automaton)
}

fn construct(grammar: &Grammar, construction: Construction) -> Result<Automaton, TooLarge> {
    let lr0 = lr0::build(grammar)?;
    Ok(match construction {
        Construction::Lr0 => with_lookaheads_by_rule(grammar, lr0, every_terminal(grammar)),
        Construction::Slr => with_lookaheads_by_rule(grammar, lr0, grammar.follow()),
        Construction::Lalr => with_lookaheads_by_state(grammar, lr0),
        Construction::Canonical => {
            with_lookaheads_by_state(grammar, canonical::split(grammar, &lr0)?)
        }
        Construction::Minimal => {
            let mut automaton = with_lookaheads_by_state(grammar, lr0);
            let split = minimal::split(grammar, &automaton)?;
            if let Some(skeleton) = split.skeleton {
                let lalr_work = automaton.work;
                automaton = with_lookaheads_by_state(grammar, skeleton);
                automaton.work += lalr_work;
            }
            automaton.work += split.work;
            automaton
        }
    })
}

fn with_lookaheads_by_rule(grammar: &Grammar, skeleton: Skeleton, sets: BitMatrix) -> Automaton {
    Automaton::new(grammar, skeleton, ItemLookaheads::ByNonterminal(sets))
}

fn with_lookaheads_by_state(grammar: &Grammar, skeleton: Skeleton) -> Automaton {
    let lookaheads = Lookaheads::new(grammar, &skeleton);
    Automaton::new(grammar, skeleton, ItemLookaheads::ByState(lookaheads))
}

/// The lookaheads of LR(0), which accepts only at the end of input but reduces on anything.
fn every_terminal(grammar: &Grammar) -> BitMatrix {
    let mut all = grammar.no_terminals();
    for (token, _) in grammar.tokens() {
        all.insert(token);
    }
    if grammar.uses_error() {
        all.insert(grammar.error());
    }
    let mut sets = BitMatrix::new(grammar.nonterminals.len(), grammar.terminals.len());
    for rule in grammar.own_rules() {
        sets.row_mut(rule.index()).copy_from_slice(all.words());
    }
    for rule in grammar.nonterminals.ids() {
        sets.insert(rule.index(), grammar.end().index());
    }
    sets
}

fn too_large(grammar: &Grammar, construction: Construction, limit: Limit) -> Box<Diagnostic> {
    let message = if limit == Limit::States {
        "the automaton has too many states"
    } else {
        "the automaton is too large"
    };
    let span = grammar.starts[0].name.span;
    let mut error = grammar.limits.exceeded(limit, span, message);
    if construction == Construction::Canonical {
        error = error
            .help("the default construction acts as the canonical one does, with far fewer states");
    }
    Box::new(error)
}
