//! Canonical LR(1), straight from the definitions and with no care for speed. It shares no code with
//! the generator, which has to agree with it.

use std::collections::{BTreeMap, BTreeSet};

use crate::random::{Grammar, Symbol};

/// A production, a dot and a lookahead. The production after the last is the start production, and the
/// token after the last is the end of input.
type Item = (usize, usize, usize);
type State = BTreeSet<Item>;

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Shift(usize),
    Reduce(usize),
    Accept,
    Fail,
}

/// A shift or a reduction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move {
    Shift(usize),
    Reduce(usize),
}

/// The index of the wrong token, and the tokens that could have come there.
pub type Rejection = (usize, Vec<usize>);

pub struct Reference<'g> {
    grammar: &'g Grammar,
    pub nullable: BTreeSet<usize>,
    pub first: Vec<BTreeSet<usize>>,
    states: Vec<State>,
    transitions: BTreeMap<(usize, Symbol), usize>,
    actions: Vec<Vec<Action>>,
    pub has_conflicts: bool,
}

impl<'g> Reference<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let (nullable, states, transitions, actions) = Default::default();
        let first = vec![BTreeSet::new(); grammar.rules];
        let mut reference = Reference {
            grammar,
            nullable,
            first,
            states,
            transitions,
            actions,
            has_conflicts: false,
        };
        for _ in 0..=grammar.rules * (grammar.tokens + 1) {
            for production in &grammar.productions {
                let mut first = reference.first_of(&production.rhs, usize::MAX);
                if first.remove(&usize::MAX) {
                    reference.nullable.insert(production.lhs);
                }
                reference.first[production.lhs].extend(first);
            }
        }
        reference
            .states
            .push(reference.close([(grammar.productions.len(), 0, grammar.tokens)].into()));
        while reference.actions.len() < reference.states.len() {
            let state = reference.actions.len();
            reference.add_transitions(state);
            let row = (0..=grammar.tokens)
                .map(|token| reference.decide(state, token))
                .collect();
            reference.actions.push(row);
        }
        reference
    }

    pub fn states(&self) -> usize {
        self.states.len()
    }

    fn rhs(&self, production: usize) -> &'g [Symbol] {
        self.grammar
            .productions
            .get(production)
            .map_or(&[Symbol::Rule(0)], |production| &production.rhs)
    }

    fn first_of(&self, symbols: &[Symbol], then: usize) -> BTreeSet<usize> {
        match symbols {
            [] => [then].into(),
            [Symbol::Token(token), ..] => [*token].into(),
            [Symbol::Rule(rule), rest @ ..] if self.nullable.contains(rule) => {
                &self.first[*rule] | &self.first_of(rest, then)
            }
            [Symbol::Rule(rule), ..] => self.first[*rule].clone(),
        }
    }

    fn close(&self, mut items: State) -> State {
        let mut work: Vec<Item> = items.iter().copied().collect();
        while let Some((production, dot, lookahead)) = work.pop() {
            let [Symbol::Rule(rule), rest @ ..] = &self.rhs(production)[dot..] else {
                continue;
            };
            for token in self.first_of(rest, lookahead) {
                let own = self
                    .grammar
                    .productions
                    .iter()
                    .enumerate()
                    .filter(|(_, inner)| inner.lhs == *rule);
                work.extend(
                    own.map(|(index, _)| (index, 0, token))
                        .filter(|&item| items.insert(item)),
                );
            }
        }
        items
    }

    fn add_transitions(&mut self, state: usize) {
        let mut kernels: BTreeMap<Symbol, State> = BTreeMap::new();
        for &(production, dot, lookahead) in &self.states[state] {
            if let Some(&symbol) = self.rhs(production).get(dot) {
                kernels
                    .entry(symbol)
                    .or_default()
                    .insert((production, dot + 1, lookahead));
            }
        }
        for (symbol, kernel) in kernels {
            let next = self.close(kernel);
            let target = self
                .states
                .iter()
                .position(|known| *known == next)
                .unwrap_or(self.states.len());
            if target == self.states.len() {
                self.states.push(next);
            }
            self.transitions.insert((state, symbol), target);
        }
    }

    /// The first reduction that beats or blocks the shift decides. Failing that, the shift wins.
    fn decide(&mut self, state: usize, token: usize) -> Action {
        let finished = self.states[state]
            .iter()
            .filter(|item| item.1 == self.rhs(item.0).len() && item.2 == token);
        let reductions: Vec<usize> = finished.map(|item| item.0).collect();
        let Some(&target) = self.transitions.get(&(state, Symbol::Token(token))) else {
            self.has_conflicts |= reductions.len() > 1;
            let accepts = reductions.contains(&self.grammar.productions.len());
            return if accepts {
                Action::Accept
            } else {
                reductions
                    .first()
                    .map_or(Action::Fail, |&first| Action::Reduce(first))
            };
        };
        let verdicts: Vec<Option<Action>> = reductions
            .iter()
            .map(|&production| self.compare(token, target, production))
            .collect();
        self.has_conflicts |= verdicts
            .iter()
            .any(|verdict| verdict.is_none() || *verdict != verdicts[0]);
        verdicts
            .into_iter()
            .flatten()
            .find(|&verdict| verdict != Action::Shift(target))
            .unwrap_or(Action::Shift(target))
    }

    fn compare(&self, token: usize, target: usize, index: usize) -> Option<Action> {
        let production = &self.grammar.productions[index];
        let last = production.rhs.iter().rev().find_map(|symbol| {
            if let Symbol::Token(last) = symbol {
                Some(*last)
            } else {
                None
            }
        });
        let (shift, reduce) = (
            self.grammar.level(token)?,
            self.grammar.level(production.precedence.or(last)?)?,
        );
        match self.grammar.levels[shift].0 {
            _ if shift > reduce => Some(Action::Shift(target)),
            _ if shift < reduce => Some(Action::Reduce(index)),
            "%left" => Some(Action::Reduce(index)),
            "%right" => Some(Action::Shift(target)),
            "%nonassoc" => Some(Action::Fail),
            _ => None,
        }
    }

    /// Returns whether the token was shifted or accepted.
    fn feed(&self, stack: &mut Vec<usize>, token: usize, moves: &mut Vec<Move>) -> bool {
        loop {
            match self.actions[*stack.last().unwrap()][token] {
                Action::Shift(target) => {
                    stack.push(target);
                    moves.push(Move::Shift(token));
                    return true;
                }
                Action::Reduce(production) => {
                    stack.truncate(stack.len() - self.rhs(production).len());
                    stack.push(
                        self.transitions[&(
                            *stack.last().unwrap(),
                            Symbol::Rule(self.grammar.productions[production].lhs),
                        )],
                    );
                    moves.push(Move::Reduce(production));
                }
                action => return action == Action::Accept,
            }
        }
    }

    pub fn parse(&self, sentence: &[usize]) -> Result<Vec<Move>, Rejection> {
        let (mut stack, mut moves) = (vec![0], Vec::new());
        let Some(at) = sentence
            .iter()
            .chain([&self.grammar.tokens])
            .position(|&token| !self.feed(&mut stack, token, &mut moves))
        else {
            return Ok(moves);
        };
        let mut stack = vec![0];
        sentence[..at]
            .iter()
            .for_each(|&token| _ = self.feed(&mut stack, token, &mut moves));
        Err((
            at,
            (0..self.grammar.tokens)
                .filter(|&token| self.feed(&mut stack.clone(), token, &mut moves))
                .collect(),
        ))
    }
}
