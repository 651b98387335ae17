//! The states and tables as JSON, for `report.js`. Large automata repeat their rows and their sets, so each
//! different one is written once, in `pool`, and named by its index.

use serde_json::{Value, json};

use crate::automaton::{Automaton, StateId};
use crate::grammar::{FlatGrammar, Grammar, ItemId, bits};
use crate::report::tables;
use crate::support::hash::Map;

/// Rows are pooled in runs of this many columns, since many differ in only a few.
const RUN_LENGTH: usize = 24;

pub fn json(grammar: &Grammar, automaton: &Automaton) -> String {
    let lr = tables::lr(grammar, automaton);
    let ll1 = tables::ll1(grammar);
    let mut encoder = Encoder {
        grammar,
        automaton,
        pool: Pool::default(),
        lookahead_sets: Map::default(),
    };
    // Each state becomes text at once, which takes far less memory than a `Value`.
    let mut states = Vec::new();
    for (state, row) in automaton.states.ids().zip(lr.body()) {
        states.push(encoder.state(state, &row).to_string());
    }
    let mut pool = encoder.pool;
    let predictions: Vec<Value> = ll1.body().map(|row| pool.add_row(&row)).collect();
    let mut productions = Vec::new();
    for id in grammar.productions.ids() {
        productions.push(tables::production(grammar, id));
    }
    let others = json!({
        "symbols": lr.header[1..],
        "tokens": ll1.header.len() - 1,
        "productions": productions,
        "ll1": predictions,
        "pool": pool.texts,
    });
    // The states go in as the first key, in place of the opening brace.
    let others = others.to_string();
    format!("{{\"states\":[{}],{}", states.join(",\n"), &others[1..])
}

#[derive(Default)]
struct Pool {
    texts: Vec<String>,
    indices: Map<String, usize>,
}

impl Pool {
    /// Returns the index of the text.
    fn add(&mut self, text: String) -> usize {
        if let Some(&index) = self.indices.get(&text) {
            return index;
        }
        let index = self.texts.len();
        self.texts.push(text.clone());
        self.indices.insert(text, index);
        index
    }

    /// Adds a row of a table without its first column. Each run is one text, with commas between its cells.
    fn add_row(&mut self, row: &[String]) -> Value {
        let runs = row[1..].chunks(RUN_LENGTH);
        runs.map(|run| self.add(run.join(","))).collect()
    }
}

struct Encoder<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    pool: Pool,
    /// The index in the pool of each set, so that it is spelled out only once.
    lookahead_sets: Map<&'a [u64], usize>,
}

impl Encoder<'_> {
    /// `row` is the state's row of ACTION and GOTO.
    fn state(&mut self, state: StateId, row: &[String]) -> Value {
        let grammar = self.grammar;
        let mut items = Vec::new();
        for item in self.automaton.shown_items(grammar, state) {
            items.push(self.item(state, item));
        }
        let mut suffix = Vec::new();
        for &symbol in self.automaton.known_suffix(grammar, state) {
            suffix.push(grammar.label(symbol));
        }
        let conflicts = self.automaton.actions[state].conflicts();
        json!({
            "suffix": self.pool.add(suffix.join(" ")),
            "items": items,
            "row": self.pool.add_row(row),
            "conflicts": tables::labels(grammar, conflicts.map(|choice| choice.token)),
        })
    }

    /// Its text, its lookaheads and its rule.
    fn item(&mut self, state: StateId, item: ItemId) -> Value {
        let grammar = self.grammar;
        let set = self.automaton.lookahead(grammar, state, item);
        let lookaheads = *self.lookahead_sets.entry(set).or_insert_with(|| {
            let labels = tables::labels(grammar, bits::terminals(set));
            self.pool.add(labels)
        });
        let text = self.pool.add(grammar.show_item(item, FlatGrammar::label));
        json!([text, lookaheads, grammar.items[item].lhs.0])
    }
}
