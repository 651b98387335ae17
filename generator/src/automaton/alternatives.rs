//! Warns of a `%fallback` or a `%split` that can never apply.
//!
//! One applies where the parser can take the other token and not the one that was matched. A state's lookaheads may
//! be those of many contexts, so a reduction on a token does not show that the token is taken. There is a warning only
//! if each state does one of these:
//!
//! - It refuses the other token.
//! - It is sure to take the one that was matched.
//! - It makes the same reduction on both, which leaves the question to the next state.

use std::cell::OnceCell;

use super::actions::Action;
use super::certainty::always_taken;
use super::settled::Automaton;
use super::skeleton::StateId;
use crate::grammar::bits::TerminalSet;
use crate::grammar::{Grammar, TerminalId};
use crate::lower::lexicon::Lexicon;
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::Set;
use crate::support::ids::IdVec;
use crate::support::source::Span;

pub fn warn(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    let Some(lexicon) = &grammar.lexicon else {
        return;
    };
    if lexicon.splits.is_empty() && lexicon.fallbacks.is_empty() {
        return;
    }
    let judge = Judge::new(grammar, automaton, lexicon);
    for fallback in &lexicon.fallbacks {
        let (token, other) = (fallback.keyword, fallback.target);
        diagnostics.extend(judge.warning(Lint::UnusedFallback, token, other, fallback.span));
    }
    for split in &lexicon.splits {
        diagnostics.extend(judge.warning(
            Lint::UnusedSplit,
            split.token,
            split.parts[0],
            split.span,
        ));
    }
}

struct Judge<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// Those that the parser can get to.
    states: Vec<StateId>,
    /// What the parser may be given first in the place of each token.
    stand_ins: IdVec<TerminalId, Vec<TerminalId>>,
    /// Most declarations are seen to apply without this.
    sure: OnceCell<IdVec<StateId, TerminalSet>>,
}

impl<'a> Judge<'a> {
    fn new(grammar: &'a Grammar, automaton: &'a Automaton, lexicon: &Lexicon) -> Self {
        let mut stand_ins = IdVec::filled(Vec::new(), grammar.terminals.len());
        for fallback in &lexicon.fallbacks {
            stand_ins[fallback.keyword].push(fallback.target);
        }
        for split in &lexicon.splits {
            stand_ins[split.token].push(split.parts[0]);
        }
        let reachable = automaton.reachable(grammar);
        Judge {
            grammar,
            automaton,
            states: automaton
                .states
                .ids()
                .filter(|&state| reachable[state])
                .collect(),
            stand_ins,
            sure: OnceCell::new(),
        }
    }

    /// The warning for a declaration that reads `token` as `other`, or as parts of which that is the first.
    fn warning(
        &self,
        lint: Lint,
        token: TerminalId,
        other: TerminalId,
        span: Span,
    ) -> Option<Diagnostic> {
        if self.may_apply(token, other) {
            return None;
        }
        let terminal = &self.grammar.terminals[token];
        let label = terminal.label();
        let other_label = self.grammar.terminals[other].label();
        let refuses = |&state: &StateId| self.automaton.action(state, other) == Action::Fail;
        let cause = if self.states.iter().all(refuses) {
            format!("the parser can take `{other_label}` nowhere")
        } else {
            format!("wherever the parser can take `{other_label}`, it can take this too")
        };
        let message = match lint {
            Lint::UnusedSplit => format!("`{label}` is never split"),
            _ => format!("`{label}` never falls back to `{other_label}`"),
        };
        Some(Diagnostic::warning(lint, &terminal.name, span, message).label(cause))
    }

    /// Whether the parser may refuse `token` where it takes `other`, or what that is read as in its turn.
    fn may_apply(&self, token: TerminalId, other: TerminalId) -> bool {
        let mut seen = Set::default();
        let mut work = vec![other];
        while let Some(other) = work.pop() {
            if !seen.insert(other) {
                continue;
            }
            if self.may_take_only(other, token) {
                return true;
            }
            work.extend(&self.stand_ins[other]);
        }
        false
    }

    fn may_take_only(&self, taken: TerminalId, refused: TerminalId) -> bool {
        let mut doubtful = Vec::new();
        for &state in &self.states {
            if self.automaton.actions[state].fork(taken).is_some() {
                return true;
            }
            let action = self.automaton.action(state, taken);
            if action == Action::Fail {
                continue;
            }
            match self.automaton.action(state, refused) {
                Action::Fail => return true,
                reduction @ Action::Reduce(_) if reduction != action => doubtful.push(state),
                Action::Shift(_) | Action::Reduce(_) => {}
            }
        }
        doubtful.into_iter().any(|state| {
            let sure = self
                .sure
                .get_or_init(|| always_taken(self.grammar, self.automaton));
            !sure[state].contains(refused)
        })
    }
}
