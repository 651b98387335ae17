//! Explains conflicts: for each, a shortest way to get there and a derivation for each action.

mod derivation;
mod prefix;

use crate::automaton::flow::Flows;
use crate::automaton::{Automaton, Choice, StateId};
use crate::grammar::shortest::Shortest;
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, ItemId, Symbol, TerminalId};
use derivation::Deriver;
use prefix::Prefixes;

pub struct Explanation {
    pub state: StateId,
    pub token: TerminalId,
    pub kind: &'static str,
    /// The shift, if there is one, and then the reductions.
    pub readings: Vec<Reading>,
}

/// Why one action is possible.
pub struct Reading {
    /// The token is after its dot, or else it is finished and can be reduced.
    pub item: ItemId,
    /// The symbols that lead from a start state to the conflict.
    pub prefix: Vec<Symbol>,
    /// From a start symbol, with the prefix, the dot, and the token if `token_follows`.
    pub tree: Tree,
    /// False if only a weak construction believes that the token can follow.
    pub token_follows: bool,
}

/// How many conflicts there are, as `%expect` counts them.
pub fn count(automaton: &Automaton) -> usize {
    automaton.conflicts().map(|(_, choice)| choice.open).sum()
}

pub fn is_unexpected(grammar: &Grammar, automaton: &Automaton) -> bool {
    count(automaton) != grammar.expect.map_or(0, |(expected, _)| expected)
}

pub fn explain(grammar: &Grammar, automaton: &Automaton) -> Vec<Explanation> {
    let (flows, shortest) = (Flows::new(grammar, automaton), Shortest::new(grammar));
    let prefixes = Prefixes::new(grammar, automaton, &flows);
    let deriver = Deriver::new(grammar, automaton, &shortest);
    let explanation = |(state, choice): (StateId, &Choice)| {
        let (token, kind) = (choice.token, choice.kind());
        let reductions: Vec<ItemId> =
            choice.reductions.iter().map(|&production| grammar.last_item(production)).collect();
        let shared = prefixes.find(state, token, &reductions);
        let mut readings = Vec::new();
        let mut first_path = None;
        for &item in &reductions {
            let own = shared.clone().or_else(|| prefixes.find(state, token, &[item]));
            let token_follows = own.is_some();
            let path = own.unwrap_or_else(|| prefixes.shortest(state));
            readings.push(deriver.reading(&path, &[item], token_follows.then_some(token)));
            first_path.get_or_insert(path);
        }
        if let Some(path) = first_path.filter(|_| choice.shifts) {
            let mut items = automaton.closure(grammar, state);
            items.retain(|&item| grammar.items[item].next == Some(Symbol::Terminal(token)));
            readings.insert(0, Reading { token_follows: true, ..deriver.reading(&path, &items, None) });
        }
        Explanation { state, token, kind, readings }
    };
    automaton.conflicts().map(explanation).collect()
}
