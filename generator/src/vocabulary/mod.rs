//! Finds the words in which a generated parser says what it expected.
//!
//! The result is the runtime's `Vocabulary`, which documents the format. It depends on the LR(0) cores alone, so it is
//! the same for every back end, and it takes time in proportion to the kernels of those.

mod inlined;
mod operators;
mod rules;
mod tokens;

use crate::automaton::Automaton;
use crate::grammar::bits::{self, TerminalSet};
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol};
use crate::support::hash::Map;
use crate::support::ids::{Id, IdVec};
use crate::support::order::Order;
use inlined::Inlined;
use operators::Expressions;
use rules::{AN_EXPRESSION, FEW_TOKENS, MOST_VISITS, Part, RulePhrases};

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
        inlined: Inlined::new(grammar),
        parts: Vec::new(),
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
    inlined: Inlined,
    /// By class.
    parts: Vec<Part>,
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
            self.class(Part {
                phrase: group.phrase.clone(),
                is_labelled: true,
                first: members,
            });
        }
        self.vocabulary.groups = self.vocabulary.classes.len() as u32;
    }

    /// The number of a class. It leaves out the terminals that no `expected` list has.
    fn class(&mut self, part: Part) -> u32 {
        let grammar = self.grammar;
        let count = self.vocabulary.tokens.len();
        let mut row = vec![0_u8; count.div_ceil(8)];
        for token in part.first.iter() {
            let is_marker = grammar.eof_is_marker && grammar.eof == Some(token);
            if token.index() < count && !is_marker {
                row[token.index() / 8] |= 1 << (token.index() % 8);
            }
        }
        let vocabulary = &mut self.vocabulary;
        let parts = &mut self.parts;
        let entry = self.class_numbers.entry((part.phrase.clone(), row));
        *entry.or_insert_with_key(|(phrase, row)| {
            parts.push(part);
            vocabulary.classes.push(phrase.clone());
            vocabulary.members.extend_from_slice(row);
            vocabulary.classes.len() as u32 - 1
        })
    }

    /// Lists the classes of the rules that can start after a kernel, and gives the start of that list.
    fn add_list(&mut self, kernel: &[ItemId]) -> u32 {
        let mut list = Vec::new();
        for &item in kernel {
            if self.expressions.wants_operator(self.grammar, item) {
                continue;
            }
            if let Some(part) = self.inlined.at(item) {
                list.push(self.class(part.clone()));
            } else if let Some(Symbol::Nonterminal(rule)) = self.grammar.items[item].next {
                list.extend_from_slice(self.classes_of(rule));
            }
        }
        list.order();
        list.dedup();
        self.drop_needless(&mut list);
        let lists = &mut self.vocabulary.lists;
        *self.list_starts.entry(list).or_insert_with_key(|list| {
            let start = lists.len() as u32;
            lists.push(list.len() as u32);
            lists.extend_from_slice(list);
            start
        })
    }

    /// Takes out the rules that are better called an operator or an expression. Beside an expression, a rule that can
    /// start with hardly more, such as a tuple with no brackets, is only one way to go on from there.
    fn drop_needless(&self, list: &mut Vec<u32>) {
        let part = |class: &u32| &self.parts[*class as usize];
        let expression = list
            .iter()
            .map(part)
            .find(|part| part.phrase == AN_EXPRESSION);
        list.retain(|class| {
            let part = part(class);
            if part.is_labelled || part.phrase == AN_EXPRESSION {
                return true;
            }
            let is_like_expression = expression.is_some_and(|expression| {
                count_outside(&expression.first, &part.first) == 0
                    && count_outside(&part.first, &expression.first) < FEW_TOKENS
            });
            !is_like_expression && count_outside(&part.first, &self.expressions.operators) > 0
        });
    }

    fn classes_of(&mut self, rule: NonterminalId) -> &[u32] {
        if self.rule_classes[rule].is_none() {
            let mut classes = Vec::new();
            for part in self.outermost(rule) {
                classes.push(self.class(part));
            }
            self.rule_classes[rule] = Some(classes);
        }
        self.rule_classes[rule].as_deref().unwrap_or_default()
    }

    /// The rule itself if it has a phrase, and else the nearest ones with a phrase that it can start with.
    fn outermost(&self, rule: NonterminalId) -> Vec<Part> {
        let grammar = self.grammar;
        let mut found: Vec<Part> = Vec::new();
        let mut rules = vec![rule];
        let mut next = 0;
        while let Some(&outer) = rules.get(next) {
            next += 1;
            if let Some(part) = self.phrases.part(grammar, outer) {
                found.push(part);
                continue;
            }
            for &production in grammar.nonterminals[outer]
                .productions
                .iter()
                .take(MOST_VISITS)
            {
                let item = grammar.first_item[production];
                if let Some(part) = self.inlined.at(item) {
                    found.push(part.clone());
                } else if let Some(Symbol::Nonterminal(inner)) = grammar.items[item].next
                    && rules.len() < MOST_VISITS
                    && !rules.contains(&inner)
                {
                    rules.push(inner);
                }
            }
        }
        found
    }
}

/// How many of `tokens` are not among `others`.
fn count_outside(tokens: &TerminalSet, others: &TerminalSet) -> usize {
    let mut rest = tokens.clone();
    bits::subtract(rest.words_mut(), others.words());
    rest.len()
}
