//! The LR parser of `interpret`. It plans recovery and repairs with the runtime's own code.

use trilith_runtime::v1::{self as runtime, Edit, Move};

use super::sentence::Sentence;
use super::verdict::{Change, Mistake, Verdict};
use crate::automaton::{Action, Automaton, StateId};
use crate::grammar::shortest::Shortest;
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

#[derive(Clone, Copy, PartialEq)]
pub enum OnError {
    Stop,
    Recover,
    Repair,
}

/// A grammar with a cycle can reduce for ever. A token that has set off this many reductions beyond the
/// depth of the stack is taken to be refused.
const REDUCTIONS: usize = 1_000_000;

pub struct Interpreter<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    on_error: OnError,
    distances: Vec<u32>,
}

struct Run<'a> {
    interpreter: &'a Interpreter<'a>,
    states: runtime::Base,
    /// The shifts and reductions so far, which are the tree in postorder, each shift with its token's index.
    moves: Vec<(Step, Option<usize>)>,
    /// Where in `moves` the symbol of each state but the first starts.
    starts: Vec<usize>,
}

impl<'a> Interpreter<'a> {
    /// Recovery needs a grammar with no cycle.
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, on_error: OnError) -> Self {
        let distances = if on_error == OnError::Repair {
            automaton.distances(grammar, &Shortest::new(grammar))
        } else {
            Vec::new()
        };
        Interpreter {
            grammar,
            automaton,
            on_error,
            distances,
        }
    }

    pub fn parse(&self, sentence: &Sentence) -> Verdict {
        let grammar = self.grammar;
        let mut run = Run {
            interpreter: self,
            states: runtime::Base::new(sentence.start as u32),
            moves: Vec::new(),
            starts: Vec::new(),
        };
        let terminal = |at: usize| {
            sentence.tokens.get(at).map_or(grammar.end().0, |token| {
                token.map_or(grammar.end().0 + 1, |token| token.0)
            })
        };
        let (mut at, mut errors) = (0, Vec::new());
        loop {
            let token = sentence
                .tokens
                .get(at)
                .copied()
                .unwrap_or(Some(grammar.end()));
            if at == sentence.tokens.len() && run.finish() {
                let leaves = run
                    .moves
                    .iter()
                    .filter(|(step, _)| matches!(step, Step::Leaf(_)))
                    .map(|&(_, index)| index)
                    .collect();
                return Verdict {
                    tree: Some(run.tree()),
                    leaves,
                    errors,
                    ..Verdict::default()
                };
            } else if at < sentence.tokens.len()
                && token.is_some_and(|token| run.feed(token, Some(at)))
            {
                at += 1;
                continue;
            }
            errors.push(run.mistake(at, token));
            let input = &mut |ahead| terminal(at + ahead);
            let edits = match self.on_error {
                OnError::Stop => None,
                OnError::Repair => runtime::plan_repair(self, &run.states, input),
                OnError::Recover => {
                    runtime::plan_recovery(self, &run.states, input).map(|(popped, dropped)| {
                        [
                            vec![Edit::Discard; popped],
                            vec![Edit::Delete; dropped],
                            vec![Edit::Insert(grammar.error().0)],
                        ]
                        .concat()
                    })
                }
            };
            let Some(edits) = edits else {
                return Verdict {
                    errors,
                    ..Verdict::default()
                };
            };
            let repair = edits
                .into_iter()
                .filter_map(|edit| run.apply(edit, sentence, &mut at))
                .collect();
            if let Some(last) = errors
                .last_mut()
                .filter(|_| self.on_error == OnError::Repair)
            {
                last.repair = repair;
            }
        }
    }
}

impl runtime::Machine for Interpreter<'_> {
    fn tokens(&self) -> runtime::Terminal {
        self.grammar.error().0
    }

    fn eof(&self) -> Option<runtime::Terminal> {
        self.grammar.eof.map(|eof| eof.0)
    }

    fn act(&self, state: runtime::State, terminal: runtime::Terminal) -> Move {
        match (terminal <= self.grammar.end().0)
            .then(|| self.automaton.action(StateId(state), TerminalId(terminal)))
        {
            Some(Action::Shift(target)) => Move::Shift(target.0),
            Some(Action::Reduce(production)) if self.grammar.is_start(production) => Move::Accept,
            Some(Action::Reduce(production)) => Move::Reduce(
                self.grammar.productions[production].lhs.0,
                self.grammar.productions[production].rhs.len() as u32,
            ),
            Some(Action::Fail) | None => Move::Fail,
        }
    }

    fn only_reduction(&self, state: runtime::State) -> Option<(runtime::Nonterminal, u32)> {
        let production = &self.grammar.productions[self
            .automaton
            .only_reduction(self.grammar, StateId(state))?];
        Some((production.lhs.0, production.rhs.len() as u32))
    }

    fn goto(&self, state: runtime::State, symbol: runtime::Nonterminal) -> runtime::State {
        self.automaton.states[StateId(state)]
            .goto(NonterminalId(symbol))
            .0
    }

    fn can_insert(&self, terminal: runtime::Terminal) -> bool {
        self.grammar.can_insert(TerminalId(terminal))
    }

    fn distance(&self, state: runtime::State) -> u32 {
        self.distances[state as usize]
    }
}

impl Run<'_> {
    fn top(&self) -> StateId {
        StateId(self.states[self.states.len() - 1])
    }

    /// The reductions before `token` is taken, or else the state that refuses it. It changes nothing.
    fn plan(&self, token: TerminalId) -> Result<Vec<ProductionId>, StateId> {
        let Interpreter {
            grammar, automaton, ..
        } = *self.interpreter;
        let (mut reductions, mut kept, mut pushed) = (Vec::new(), self.states.len(), Vec::new());
        loop {
            let top = |pushed: &[StateId], kept: usize| {
                pushed
                    .last()
                    .copied()
                    .unwrap_or(StateId(self.states[kept - 1]))
            };
            match automaton.action_or_fallback(grammar, top(&pushed, kept), token) {
                Action::Reduce(id)
                    if !grammar.is_start(id)
                        && reductions.len() < REDUCTIONS + self.states.len() =>
                {
                    let production = &grammar.productions[id];
                    let own = production.rhs.len().min(pushed.len());
                    pushed.truncate(pushed.len() - own);
                    kept -= production.rhs.len() - own;
                    pushed.push(automaton.states[top(&pushed, kept)].goto(production.lhs));
                    reductions.push(id);
                }
                Action::Shift(_) => return Ok(reductions),
                Action::Reduce(id) if grammar.is_start(id) => return Ok(reductions),
                _ => return Err(top(&pushed, kept)),
            }
        }
    }

    fn takes(&self, token: TerminalId) -> bool {
        match self.interpreter.on_error {
            // Only `plan` is safe from a cycle, and only the runtime stays linear over many errors.
            OnError::Stop => self.plan(token).is_ok(),
            _ => runtime::refusal(self.interpreter, &self.states, token.0).is_none(),
        }
    }

    fn reduce(&mut self, id: ProductionId) {
        let production = &self.interpreter.grammar.productions[id];
        let kept = self.starts.len() - production.rhs.len();
        let start = self.starts.get(kept).copied().unwrap_or(self.moves.len());
        self.starts.splice(kept.., [start]);
        self.states.truncate(kept + 1);
        self.states.push(
            self.interpreter.automaton.states[self.top()]
                .goto(production.lhs)
                .0,
        );
        self.moves.push((Step::Open(id), None));
    }

    fn feed(&mut self, token: TerminalId, index: Option<usize>) -> bool {
        let Interpreter {
            grammar,
            automaton,
            on_error,
            ..
        } = *self.interpreter;
        let Ok(reductions) = self.plan(token) else {
            return false;
        };
        reductions
            .into_iter()
            .for_each(|production| self.reduce(production));
        if let Some(target) = automaton.states[self.top()].shift(token) {
            self.starts.push(self.moves.len());
            self.states.push(target.0);
            self.moves
                .push((Step::Leaf(Symbol::Terminal(token)), index));
        }
        // As in a compiled parser, so that recovery starts from the same stack.
        while let Some(production) = automaton
            .only_reduction(grammar, self.top())
            .filter(|_| on_error != OnError::Stop)
        {
            self.reduce(production);
        }
        true
    }

    /// Takes the end of the input, after the `%eof` token if that can come, or else changes nothing.
    fn finish(&mut self) -> bool {
        let grammar = self.interpreter.grammar;
        if let Some(eof) = grammar.eof.filter(|&eof| self.plan(eof).is_ok()) {
            let mut trial = Run {
                states: self.states.clone(),
                moves: self.moves.clone(),
                starts: self.starts.clone(),
                ..*self
            };
            return trial.feed(eof, None) && trial.feed(grammar.end(), None) && {
                *self = trial;
                true
            };
        }
        self.feed(grammar.end(), None)
    }

    fn mistake(&self, at: usize, token: Option<TerminalId>) -> Mistake {
        let grammar = self.interpreter.grammar;
        let token = token.map(|token| {
            grammar
                .eof
                .filter(|_| token == grammar.end())
                .unwrap_or(token)
        });
        Mistake {
            state: token.and_then(|token| self.plan(token).err()),
            ..Mistake::new(grammar, at, |token| self.takes(token))
        }
    }

    fn apply(
        &mut self,
        edit: Edit,
        sentence: &Sentence,
        at: &mut usize,
    ) -> Option<(Change, usize)> {
        let (here, next) = (*at, sentence.tokens.get(*at).copied().flatten());
        *at += usize::from(matches!(edit, Edit::Shift | Edit::Delete));
        let change = match edit {
            Edit::Shift => {
                self.feed(next?, Some(here));
                return None;
            }
            Edit::Delete => Change::Delete(next),
            Edit::Insert(token) => self
                .feed(TerminalId(token), None)
                .then_some(Change::Insert(TerminalId(token)))?,
            Edit::Discard => {
                let symbol = self.moves.last()?.0.symbol(self.interpreter.grammar)?;
                self.states.truncate(self.states.len() - 1);
                self.moves.truncate(self.starts.pop()?);
                Change::Discard(symbol)
            }
        };
        Some((change, here))
    }

    /// Postorder read backwards meets each node before its children, last child first.
    fn tree(&self) -> Tree {
        let mut steps = Vec::new();
        let mut open: Vec<(ProductionId, usize)> = Vec::new();
        for &(step, _) in self.moves.iter().rev() {
            open.last_mut()
                .into_iter()
                .for_each(|(_, missing)| *missing -= 1);
            if let Step::Open(production) = step {
                open.push((
                    production,
                    self.interpreter.grammar.productions[production].rhs.len(),
                ));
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
