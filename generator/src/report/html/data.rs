//! The states and tables as JSON, for `report.js`. Large automata repeat their rows and their sets, so each
//! different one is written once, in `pool`, and named by its index.

use serde_json::{Value, json};

use crate::automaton::{Automaton, StateId};
use crate::grammar::{FlatGrammar, Grammar, Symbol, bits};
use crate::report::tables;
use crate::support::hash::Map;

/// Rows are pooled in runs of this many columns, since many differ in only a few.
const RUN: usize = 24;

#[derive(Default)]
struct Pool {
    texts: Vec<String>,
    known: Map<String, usize>,
}

impl Pool {
    fn add(&mut self, text: String) -> usize {
        *self.known.entry(text).or_insert_with_key(|text| {
            self.texts.push(text.clone());
            self.texts.len() - 1
        })
    }

    /// The cells, apart by commas, of all but the first column.
    fn row(&mut self, cells: &[String]) -> Value {
        cells[1..]
            .chunks(RUN)
            .map(|run| self.add(run.join(",")))
            .collect()
    }
}

pub fn json(grammar: &Grammar, automaton: &Automaton) -> String {
    let (mut pool, lr, ll1) = (
        Pool::default(),
        tables::lr(grammar, automaton),
        tables::ll1(grammar),
    );
    let mut sets: Map<&[u64], usize> = Map::default();
    let mut state = |(state, cells): (StateId, Vec<String>)| {
        let items: Vec<Value> = automaton
            .shown_items(grammar, state)
            .map(|item| {
                let set = *sets
                    .entry(automaton.lookahead(grammar, state, item))
                    .or_insert_with_key(|set| {
                        pool.add(tables::labels(grammar, bits::terminals(set)))
                    });
                json!([
                    pool.add(grammar.show_item(item, FlatGrammar::label)),
                    set,
                    grammar.items[item].lhs.0
                ])
            })
            .collect();
        let suffix: Vec<&str> = automaton
            .known_suffix(grammar, state)
            .iter()
            .map(|&symbol: &Symbol| grammar.label(symbol))
            .collect();
        let conflicts = tables::labels(
            grammar,
            automaton.actions[state]
                .conflicts()
                .map(|choice| choice.token),
        );
        json!({ "suffix": pool.add(suffix.join(" ")), "items": items, "row": pool.row(&cells), "conflicts": conflicts })
            .to_string()
    };
    let states: Vec<String> = automaton
        .states
        .ids()
        .zip(lr.rows().skip(1))
        .map(&mut state)
        .collect();
    let predictions: Vec<Value> = ll1.rows().skip(1).map(|cells| pool.row(&cells)).collect();
    let productions: Vec<String> = grammar
        .productions
        .ids()
        .map(|id| tables::production(grammar, id))
        .collect();
    let rest = json!({ "symbols": lr.header[1..], "tokens": ll1.header.len() - 1, "productions": productions, "ll1": predictions, "pool": pool.texts });
    format!(
        "{{\"states\":[{}],{}",
        states.join(",\n"),
        &rest.to_string()[1..]
    )
}
