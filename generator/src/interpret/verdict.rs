//! What a parser makes of a sentence.

use std::ops::Range;

use num_bigint::BigUint;

use crate::automaton::StateId;
use crate::grammar::tree::Tree;
use crate::grammar::{FlatGrammar, Grammar, ProductionId, Symbol, TerminalId};

#[derive(Default)]
pub struct Verdict {
    /// Missing if the parser gave up.
    pub tree: Option<Tree>,
    /// For each leaf of the tree, the index of its token, unless it was made up.
    pub leaves: Vec<Option<usize>>,
    pub errors: Vec<Mistake>,
    /// What has ended a parse under `%glr`, after any errors.
    pub ambiguity: Option<Ambiguity>,
    /// From the chart parser: how many trees there are, and the next few.
    pub count: Option<Count>,
    pub others: Vec<Tree>,
    /// Empty unless it was asked for.
    pub trace: Vec<TraceRow>,
}

#[derive(Clone)]
pub struct Ambiguity {
    /// The indexes of the tokens of the phrase.
    pub tokens: Range<usize>,
    /// There are none if the parser has given up at its limit.
    pub productions: Option<[ProductionId; 2]>,
}

impl Ambiguity {
    /// `spell` is `FlatGrammar::name` or `FlatGrammar::label`.
    pub fn show_productions(
        &self,
        grammar: &Grammar,
        spell: fn(&FlatGrammar, Symbol) -> &str,
    ) -> Vec<String> {
        let productions = self.productions.iter().flatten();
        productions
            .map(|&id| grammar.show(id, None, spell))
            .collect()
    }

    /// The ways in which the phrase can be read.
    pub fn readings(&self, grammar: &Grammar) -> String {
        match &self.show_productions(grammar, FlatGrammar::label)[..] {
            [first, second] if first == second => format!("it is `{first}` in two ways"),
            [first, second] => format!("it is `{first}` and also `{second}`"),
            _ => "it passes the limit on the work of one fork".to_string(),
        }
    }
}

/// One step of a parser.
pub struct TraceRow {
    pub stack: String,
    pub input: String,
    pub action: String,
}

pub struct Mistake {
    /// The index of the token, which at the end of the input is the length of the sentence.
    pub at: usize,
    pub expected: Vec<TerminalId>,
    /// The state that a hand-written message would belong to.
    pub state: Option<StateId>,
    pub repair: Vec<RepairStep>,
}

pub struct RepairStep {
    pub change: Change,
    /// The index of the next token.
    pub at: usize,
}

#[derive(Clone, Copy)]
pub enum Change {
    Insert(TerminalId),
    Delete(Option<TerminalId>),
    Discard(Symbol),
}

pub enum Count {
    Finite(BigUint),
    /// A cycle of the grammar is in use.
    Infinite,
}

impl Verdict {
    pub fn is_accepted(&self) -> bool {
        self.errors.is_empty() && self.ambiguity.is_none()
    }

    pub fn accepted(tree: Tree, length: usize) -> Verdict {
        Verdict {
            tree: Some(tree),
            leaves: (0..length).map(Some).collect(),
            ..Verdict::default()
        }
    }

    pub fn rejected(mistake: Mistake) -> Verdict {
        Verdict {
            errors: vec![mistake],
            ..Verdict::default()
        }
    }
}

impl Mistake {
    /// `is_expected` is asked only about the tokens that an error lists.
    pub fn new(grammar: &Grammar, at: usize, is_expected: impl Fn(TerminalId) -> bool) -> Mistake {
        let expected = grammar.tokens().map(|(token, _)| token).filter(|&token| {
            !(grammar.eof_is_marker && Some(token) == grammar.eof) && is_expected(token)
        });
        Mistake {
            at,
            expected: expected.collect(),
            state: None,
            repair: Vec::new(),
        }
    }
}
