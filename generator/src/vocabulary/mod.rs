//! Finds the words in which a generated parser says what it expected.
//!
//! The result is the runtime's `Vocabulary`, which documents the format. It depends on the LR(0) cores alone, so it is
//! the same for every back end, and it takes time in proportion to the kernels of those.

mod operators;
mod rules;
mod tokens;

use crate::automaton::Automaton;
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol, bits};
use crate::support::hash::Map;
use crate::support::ids::{Id, IdVec};
use operators::Expressions;
use rules::RulePhrases;

#[derive(Default)]
pub struct Vocabulary {
    pub tokens: Vec<String>,
    pub traits: Vec<u32>,
    pub classes: Vec<String>,
    pub members: Vec<u8>,
    pub groups: u32,
    pub states: Vec<u32>,
    pub lists: Vec<u32>,
}

pub fn build(grammar: &Grammar, automaton: &Automaton) -> Vocabulary {
    let words = tokens::words(grammar);
    let phrases = RulePhrases::new(grammar);
    let expressions = Expressions::new(grammar, &words, &phrases);
    let traits = tokens::traits(grammar, &words, &expressions.operators);
    let mut builder = Builder {
        grammar,
        phrases,
        expressions,
        rule_classes: IdVec::filled(None, grammar.nonterminals.len()),
        class_numbers: Map::default(),
        list_starts: Map::default(),
        vocabulary: Vocabulary {
            tokens: words.into_iter().map(|token| token.phrase).collect(),
            traits,
            ..Vocabulary::default()
        },
    };
    builder.add_groups();
    let mut starts = Vec::new();
    for core in automaton.cores.iter() {
        starts.push(builder.add_list(&core.kernel));
    }
    for state in automaton.states.iter() {
        builder.vocabulary.states.push(starts[state.core.index()]);
    }
    builder.vocabulary
}

struct Builder<'a> {
    grammar: &'a Grammar,
    phrases: RulePhrases,
    expressions: Expressions,
    /// The classes that stand for each rule, once they have been asked for.
    rule_classes: IdVec<NonterminalId, Option<Vec<u32>>>,
    /// By phrase and members.
    class_numbers: Map<(String, Vec<u8>), u32>,
    list_starts: Map<Vec<u32>, u32>,
    vocabulary: Vocabulary,
}

impl Builder<'_> {
    fn add_groups(&mut self) {
        for group in &self.grammar.token_labels {
            let mut members = self.grammar.no_terminals();
            for &token in &group.tokens {
                members.insert(token);
            }
            self.class(group.phrase.clone(), members.words());
        }
        self.vocabulary.groups = self.vocabulary.classes.len() as u32;
    }

    /// The number of a class. It leaves out the terminals that no `expected` list has.
    fn class(&mut self, phrase: String, terminals: &[u64]) -> u32 {
        let grammar = self.grammar;
        let count = self.vocabulary.tokens.len();
        let mut row = vec![0_u8; count.div_ceil(8)];
        for token in bits::terminals(terminals) {
            let is_marker = grammar.eof_is_marker && grammar.eof == Some(token);
            if token.index() < count && !is_marker {
                row[token.index() / 8] |= 1 << (token.index() % 8);
            }
        }
        let vocabulary = &mut self.vocabulary;
        let entry = self.class_numbers.entry((phrase, row));
        *entry.or_insert_with_key(|(phrase, row)| {
            vocabulary.classes.push(phrase.clone());
            vocabulary.members.extend_from_slice(row);
            vocabulary.classes.len() as u32 - 1
        })
    }

    /// Lists the classes of the rules that can start after a kernel, and gives the start of that list.
    fn add_list(&mut self, kernel: &[ItemId]) -> u32 {
        let mut list = Vec::new();
        for &item in kernel {
            if let Some(Symbol::Nonterminal(rule)) = self.grammar.items[item].next
                && !self.expressions.wants_operator(self.grammar, item)
            {
                list.extend_from_slice(self.classes_of(rule));
            }
        }
        list.sort_unstable();
        list.dedup();
        let lists = &mut self.vocabulary.lists;
        *self.list_starts.entry(list).or_insert_with_key(|list| {
            let start = lists.len() as u32;
            lists.push(list.len() as u32);
            lists.extend_from_slice(list);
            start
        })
    }

    fn classes_of(&mut self, rule: NonterminalId) -> &[u32] {
        if self.rule_classes[rule].is_none() {
            let mut classes = Vec::new();
            for (inner, phrase) in self.phrases.outermost(self.grammar, rule) {
                classes.push(self.class(phrase, self.grammar.first(inner)));
            }
            self.rule_classes[rule] = Some(classes);
        }
        self.rule_classes[rule].as_deref().unwrap_or_default()
    }
}
