//! A `TreePlan` in the numbers of the runtime's `Shapes`, which documents them.

use super::flat::FlatGrammar;
use super::tree_plan::{Label, Step, TreePlan};

/// What stands first in the pair of a step that ends no node.
const SYMBOL: u32 = 0;
const START: u32 = 1;

pub struct TreeTables<'a> {
    pub tokens: usize,
    pub kinds: Vec<&'a str>,
    pub fields: Vec<&'a str>,
    pub first_steps: Vec<u32>,
    pub steps: Vec<u32>,
    pub skips: Vec<u32>,
    pub is_utf8: bool,
}

impl TreePlan {
    pub fn encode(&self, grammar: &FlatGrammar) -> TreeTables<'_> {
        let number = |label: Label| 2 * label.field.0 + u32::from(label.yields);
        let mut first_steps = vec![0];
        let mut steps = Vec::new();
        for production in self.steps.iter() {
            for &step in production {
                steps.extend(match step {
                    Step::Symbol(_, label) => [SYMBOL, number(label)],
                    Step::Start => [START, 0],
                    Step::End(kind, label) => [kind.0, number(label)],
                });
            }
            first_steps.push(steps.len() as u32 / 2);
        }
        // The lexer's rules are numbered from 1.
        let mut skips = vec![0];
        skips.extend(self.skips.iter().map(|kind| kind.map_or(0, |kind| kind.0)));
        let lexicon = grammar.lexicon.as_ref();
        TreeTables {
            tokens: grammar.tokens().count(),
            kinds: self.kinds.iter().map(|kind| &*kind.name).collect(),
            fields: self.fields.iter().map(|field| &**field).collect(),
            first_steps,
            steps,
            skips,
            is_utf8: !lexicon.is_some_and(|lexicon| lexicon.reads_bytes),
        }
    }
}
