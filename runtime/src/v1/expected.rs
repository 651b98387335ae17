//! Finds the tokens that a stack can go on with, by running the automaton without its actions.

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::tables::Tables;
use super::{Production, State, Terminal};

/// A stack that shares its lower part with the parser's.
#[derive(Clone)]
struct Trial<'a> {
    shared: &'a [State],
    own: Vec<State>,
}

impl Trial<'_> {
    fn top(&self) -> State {
        *self
            .own
            .last()
            .unwrap_or_else(|| &self.shared[self.shared.len() - 1])
    }

    fn reduce(&mut self, tables: &Tables, production: Production) {
        let (symbol, length) = tables.production(production);
        let length = length as usize;
        let own = length.min(self.own.len());
        self.own.truncate(self.own.len() - own);
        self.shared = &self.shared[..self.shared.len() - (length - own)];
        self.own.push(tables.goto(self.top(), symbol));
    }
}

/// Those of `candidates` that `stack` would shift or accept, in order.
///
/// Tokens that make the same reductions travel together, so a deep stack is walked about once.
pub(super) fn acceptable(
    tables: &Tables,
    stack: &[State],
    candidates: Vec<Terminal>,
) -> Vec<Terminal> {
    let mut found = Vec::new();
    let mut work = vec![(
        Trial {
            shared: stack,
            own: Vec::new(),
        },
        candidates,
    )];
    while let Some((mut trial, terminals)) = work.pop() {
        let state = trial.top();
        let mut groups: Vec<(Production, Vec<Terminal>)> = Vec::new();
        for terminal in terminals {
            let action = tables.action(state, terminal);
            match tables.reduction(action) {
                None => found.extend((!tables.fails(action)).then_some(terminal)),
                Some(production) => match groups.iter_mut().find(|group| group.0 == production) {
                    Some(group) => group.1.push(terminal),
                    None => groups.push((production, vec![terminal])),
                },
            }
        }
        while let Some((production, terminals)) = groups.pop() {
            let own = if groups.is_empty() {
                core::mem::take(&mut trial.own)
            } else {
                trial.own.clone()
            };
            let mut next = Trial {
                shared: trial.shared,
                own,
            };
            // A right-recursive list comes back to the same state once for each element.
            while next.top() == state {
                next.reduce(tables, production);
            }
            work.push((next, terminals));
        }
    }
    found.sort_unstable();
    found
}

/// The `expected` list of a syntax error.
#[cold]
pub(super) fn names(tables: &Tables, stack: &[State]) -> Vec<String> {
    let tokens = (0..tables.error_terminal()).filter(|&terminal| Some(terminal) != tables.eof);
    let found = acceptable(tables, stack, tokens.collect());
    found
        .into_iter()
        .map(|terminal| tables.tokens[terminal as usize].to_string())
        .collect()
}
