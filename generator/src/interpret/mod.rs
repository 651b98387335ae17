//! Parses sentences straight from the automaton, with nothing compiled.

pub mod sentence;
pub mod text;

use crate::automaton::{Action, Automaton, StateId};
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::support::ids::Id;
use sentence::Sentence;

pub enum Verdict {
    Accepted(Tree),
    /// At the token with this index, or at the end if it is the length of the sentence.
    Rejected {
        at: usize,
        expected: Vec<TerminalId>,
    },
}

/// A grammar with a cycle can reduce for ever. A token that has set off this many reductions beyond
/// the depth of the stack is taken to be refused.
const REDUCTIONS: usize = 1_000_000;

struct Machine<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    states: Vec<StateId>,
    /// The shifts and reductions so far, which are the tree in postorder.
    moves: Vec<Step>,
}

pub fn parse(grammar: &Grammar, automaton: &Automaton, sentence: &Sentence) -> Verdict {
    let mut machine = Machine { grammar, automaton, states: vec![StateId::new(sentence.start)], moves: Vec::new() };
    for (at, &token) in sentence.tokens.iter().enumerate() {
        if !token.is_some_and(|token| machine.feed(token)) {
            return machine.reject(at);
        }
    }
    if let Some(eof) = grammar.eof {
        machine.feed(eof);
    }
    if machine.feed(grammar.end()) { Verdict::Accepted(machine.tree()) } else { machine.reject(sentence.tokens.len()) }
}

/// The reductions that lead up to taking a token, and what they do to the stack.
struct Plan {
    reductions: Vec<ProductionId>,
    kept: usize,
    pushed: Vec<StateId>,
}

impl Machine<'_> {
    /// Works out how `token` would be taken, if it would, without changing anything.
    fn plan(&self, token: TerminalId) -> Option<Plan> {
        let mut plan = Plan { reductions: Vec::new(), kept: self.states.len(), pushed: Vec::new() };
        let top = |plan: &Plan| plan.pushed.last().copied().unwrap_or(self.states[plan.kept - 1]);
        while plan.reductions.len() < REDUCTIONS + self.states.len() {
            match self.automaton.action(top(&plan), token) {
                Action::Fail => return None,
                Action::Shift(target) => {
                    plan.pushed.push(target);
                    return Some(plan);
                }
                Action::Reduce(production) if self.grammar.is_start(production) => return Some(plan),
                Action::Reduce(id) => {
                    let production = &self.grammar.productions[id];
                    let own = production.rhs.len().min(plan.pushed.len());
                    plan.pushed.truncate(plan.pushed.len() - own);
                    plan.kept -= production.rhs.len() - own;
                    plan.pushed.push(self.automaton.states[top(&plan)].goto(production.lhs));
                    plan.reductions.push(id);
                }
            }
        }
        None
    }

    fn feed(&mut self, token: TerminalId) -> bool {
        let Some(plan) = self.plan(token) else { return false };
        self.states.truncate(plan.kept);
        self.states.extend(plan.pushed);
        self.moves.extend(plan.reductions.into_iter().map(Step::Open));
        self.moves.extend((token != self.grammar.end()).then_some(Step::Leaf(Symbol::Terminal(token))));
        true
    }

    fn reject(&self, at: usize) -> Verdict {
        let tokens = self.grammar.tokens().map(|(token, _)| token).filter(|&token| Some(token) != self.grammar.eof);
        Verdict::Rejected { at, expected: tokens.filter(|&token| self.plan(token).is_some()).collect() }
    }

    /// Postorder read backwards meets each node before its children, last child first.
    fn tree(&self) -> Tree {
        let mut steps = Vec::new();
        let mut open: Vec<(ProductionId, usize)> = Vec::new();
        for &step in self.moves.iter().rev() {
            open.last_mut().into_iter().for_each(|(_, missing)| *missing -= 1);
            if let Step::Open(production) = step {
                open.push((production, self.grammar.productions[production].rhs.len()));
                steps.push(Step::Close);
            } else {
                steps.push(step);
            }
            while let Some((production, _)) = open.pop_if(|(_, missing)| *missing == 0) {
                steps.push(Step::Open(production));
            }
        }
        steps.reverse();
        Tree(steps)
    }
}
