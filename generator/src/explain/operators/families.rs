//! Finds the rules that make up one kind of operand, and the conflicts in which two operators want one operand.

use std::cell::OnceCell;

use crate::automaton::{Automaton, Choice, StateId};
use crate::grammar::graph::Graph;
use crate::grammar::{
    Grammar, ItemId, NonterminalId, Production, ProductionId, Symbol, TerminalId, bits,
};
use crate::lower::flat::Origin;
use crate::support::hash::Set;
use crate::support::ids::{Id, IdVec};

pub struct Families<'a> {
    grammar: &'a Grammar,
    /// Rules that can end with each other have one number.
    numbers: Vec<u32>,
    /// For each rule, the bit set of the rules that can be all of it.
    wrapped: IdVec<NonterminalId, OnceCell<Vec<u64>>>,
}

impl<'a> Families<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut edges = Vec::new();
        for item in grammar.items.iter() {
            if let Some(Symbol::Nonterminal(last)) = item.next
                && item.transparent
            {
                edges.push((item.lhs.0, last.0));
            }
        }
        let rules = &grammar.nonterminals;
        Families {
            grammar,
            numbers: Graph::new(rules.len(), &edges).components(),
            wrapped: rules.iter().map(|_| OnceCell::new()).collect(),
        }
    }

    pub fn are_related(&self, one: NonterminalId, other: NonterminalId) -> bool {
        self.numbers[one.index()] == self.numbers[other.index()]
    }

    /// The rule by which a family is known: its first operand, or failing that, `rule`.
    pub fn head(&self, rule: NonterminalId) -> NonterminalId {
        let grammar = self.grammar;
        for production in grammar.productions.iter() {
            if let [_, .., Symbol::Nonterminal(last)] = production.rhs[..]
                && self.are_related(last, rule)
                && self.wraps(last, production.lhs)
                && grammar.nonterminals[last].origin == Origin::Own
            {
                return last;
            }
        }
        let mut rules = grammar.nonterminals.ids();
        rules
            .find(|&other| self.are_related(other, rule))
            .unwrap_or(rule)
    }

    /// Whether an `outer` can be just an `inner`. Every rule wraps itself.
    pub fn wraps(&self, outer: NonterminalId, inner: NonterminalId) -> bool {
        let wrapped = self.wrapped[outer].get_or_init(|| self.find_wrapped(outer));
        bits::contains(wrapped, inner.index())
    }

    fn find_wrapped(&self, outer: NonterminalId) -> Vec<u64> {
        let grammar = self.grammar;
        let mut wrapped = bits::empty(grammar.nonterminals.len());
        bits::insert(&mut wrapped, outer.index());
        let mut work = vec![outer];
        while let Some(rule) = work.pop() {
            for &production in &grammar.nonterminals[rule].productions {
                let mut item = grammar.first_item[production];
                while let Some(Symbol::Nonterminal(inner)) = grammar.items[item].next
                    && grammar.items[item].leading
                {
                    if grammar.items[item].transparent && !bits::contains(&wrapped, inner.index()) {
                        bits::insert(&mut wrapped, inner.index());
                        work.push(inner);
                    }
                    item = item.advanced();
                }
            }
        }
        wrapped
    }

    /// Whether `symbol` is an operand of a production of `rule`: what that production makes can stand there too.
    pub fn is_operand(&self, symbol: Symbol, rule: NonterminalId) -> bool {
        matches!(symbol, Symbol::Nonterminal(operand) if self.wraps(operand, rule))
    }

    /// Whether a production starts with an operand, and has more after it.
    pub fn is_left_open(&self, production: &Production) -> bool {
        production.rhs.len() > 1 && self.is_operand(production.rhs[0], production.lhs)
    }

    /// Whether a production belongs to a layer above its last symbol, as `sum: sum "+" term` and `sum: term` do.
    pub fn is_layer(&self, production: &Production) -> bool {
        matches!(production.rhs.last(), Some(&Symbol::Nonterminal(last))
            if self.wraps(production.lhs, last) && !self.wraps(last, production.lhs))
    }

    /// The rules that operators contend for, whether or not precedence has settled that.
    pub fn operands(&self, automaton: &Automaton) -> Set<NonterminalId> {
        let mut operands = Set::default();
        for (state, actions) in automaton.actions.entries() {
            for choice in actions.choices.iter().filter(|choice| choice.shifts) {
                let production = choice.reductions[0];
                if let Some(Symbol::Nonterminal(last)) =
                    self.grammar.productions[production].rhs.last()
                    && !operands.contains(last)
                {
                    operands.extend(self.contested_by(automaton, state, choice.token, production));
                }
            }
        }
        operands
    }

    /// Whether an item has had just an operand, and goes on with `token`, as `e -> e • "*" e` does.
    pub fn continues(&self, item: ItemId, token: TerminalId) -> bool {
        let grammar = self.grammar;
        let details = &grammar.items[item];
        details.dot == 1
            && grammar.beginner(grammar.rest(item), token).is_some()
            && self.is_left_open(&grammar.productions[details.production])
    }

    /// The operand that `production` has ended with, if the token is an operator that would take it too.
    pub fn contested_by(
        &self,
        automaton: &Automaton,
        state: StateId,
        token: TerminalId,
        production: ProductionId,
    ) -> Option<NonterminalId> {
        let production = &self.grammar.productions[production];
        let &Symbol::Nonterminal(operand) = production.rhs.last()? else {
            return None;
        };
        if !self.are_related(operand, production.lhs) {
            return None;
        }
        let mut kernel = automaton.core(state).kernel.iter();
        kernel
            .any(|&item| self.continues(item, token))
            .then_some(operand)
    }

    /// The operand that two operators want, if that is all there is to a choice.
    pub fn contested_operand(
        &self,
        automaton: &Automaton,
        state: StateId,
        choice: &Choice,
    ) -> Option<NonterminalId> {
        match choice.reductions[..] {
            [only] if choice.shifts => self.contested_by(automaton, state, choice.token, only),
            _ => None,
        }
    }

    /// Whether a rule has only a few fixed rows of tokens, as `op: "+" | "not" "in" | comparison` has.
    pub fn is_operator_rule(&self, rule: NonterminalId) -> bool {
        /// This bounds the recursion, and so rules out a rule that uses itself.
        const DEEPEST: usize = 4;
        self.has_only_tokens(rule, DEEPEST)
    }

    /// Whether a rule is the `op` of some `e op e`.
    pub fn is_infix_rule(&self, rule: NonterminalId) -> bool {
        let is_use = |production: &Production| {
            matches!(production.rhs[..], [_, middle, last]
                if middle == Symbol::Nonterminal(rule) && self.is_operand(last, production.lhs))
                && self.is_left_open(production)
        };
        self.is_operator_rule(rule) && self.grammar.productions.iter().any(is_use)
    }

    fn has_only_tokens(&self, rule: NonterminalId, levels_left: usize) -> bool {
        if levels_left == 0 {
            return false;
        }
        for production in self.grammar.productions_of(rule) {
            for &symbol in &production.rhs {
                if let Symbol::Nonterminal(inner) = symbol
                    && !self.has_only_tokens(inner, levels_left - 1)
                {
                    return false;
                }
            }
        }
        true
    }
}
