//! Looks for valid input that a fix makes unparsable, as precedence can. Whether there is any is
//! undecidable, so this tries seeded variations on the examples of the conflict.

use super::subject::Subject;
use crate::automaton::{Action, Automaton, StateId};
use crate::explain::causes::Group;
use crate::explain::explanation::Explanation;
use crate::grammar::shortest::Shortest;
use crate::grammar::tree::Step;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::hash::Set;
use crate::support::ids::Id;
use crate::support::random::Random;

const SAMPLES: usize = 120;
/// A parse that takes more moves than this, trying every open conflict both ways, is given up.
const MOST_MOVES: usize = 3_000;
/// This many moves of a parse cost a step of the budget.
const MOVES_IN_A_STEP: usize = 4;
/// How many conflicts of a group have their productions favoured.
const FAVOURED_CONFLICTS: usize = 50;

pub struct Comparison {
    /// How many valid inputs were tried.
    pub tried: usize,
    /// The shortest of them that the new grammar refuses.
    pub lost: Option<Vec<TerminalId>>,
    /// What the comparison cost.
    pub steps: usize,
}

pub fn compare(
    old: Subject<'_>,
    new: Subject<'_>,
    shortest: &Shortest<'_>,
    group: &Group<'_>,
    explanation: &Explanation,
) -> Comparison {
    let grammar = old.grammar;
    let readings = &explanation.readings;
    let mut sampler = Sampler::new(old, shortest, group);
    let mut tried = Set::default();
    let mut lost: Option<Vec<TerminalId>> = None;
    let mut moves = 0;
    for round in 0..SAMPLES {
        let tree = &readings[round % readings.len()].tree;
        let Some(Symbol::Nonterminal(root)) = tree.root(grammar) else {
            continue;
        };
        let Some(start) = grammar.starts.iter().position(|start| start.symbol == root) else {
            continue;
        };
        // The examples come first as they are. Then come ever longer variations of them, and one
        // time in five, of the whole grammar.
        let form = if round % 5 == 4 {
            vec![Symbol::Nonterminal(root)]
        } else {
            tree.leaves().collect()
        };
        let expansions = if round < readings.len() {
            0
        } else {
            1 + round / 8
        };
        let Some(sentence) = sampler.sentence(form, expansions) else {
            continue;
        };
        if tried.contains(&sentence) || parse(old, start, &sentence, &mut moves) != Parse::Accepted
        {
            continue;
        }
        let is_shortest = lost.as_ref().is_none_or(|lost| sentence.len() < lost.len());
        if parse(new, start, &sentence, &mut moves) == Parse::Rejected && is_shortest {
            lost = Some(sentence.clone());
        }
        tried.insert(sentence);
    }
    Comparison {
        tried: tried.len(),
        lost,
        steps: moves / MOVES_IN_A_STEP,
    }
}

struct Sampler<'a> {
    grammar: &'a Grammar,
    shortest: &'a Shortest<'a>,
    /// The productions of the conflict, which are chosen more often.
    favourites: Vec<ProductionId>,
    random: Random,
}

impl<'a> Sampler<'a> {
    fn new(subject: Subject<'a>, shortest: &'a Shortest<'a>, group: &Group<'_>) -> Self {
        let grammar = subject.grammar;
        let mut favourites = Vec::new();
        for conflict in group.conflicts.iter().take(FAVOURED_CONFLICTS) {
            favourites.extend_from_slice(&conflict.choice.reductions);
            for item in conflict.shifting(grammar, subject.automaton) {
                favourites.push(grammar.items[item].production);
            }
        }
        Sampler {
            grammar,
            shortest,
            favourites,
            random: Random::new(1),
        }
    }

    /// Expands random nonterminals of `form` so many times, and the rest as briefly as can be. Gives
    /// nothing if the result is no real input.
    fn sentence(&mut self, mut form: Vec<Symbol>, expansions: usize) -> Option<Vec<TerminalId>> {
        for _ in 0..expansions {
            let Some((index, rule)) = self.pick_nonterminal(&form) else {
                break;
            };
            let production = self.pick_production(rule);
            let rhs = &self.grammar.productions[production].rhs;
            form.splice(index..=index, rhs.iter().copied());
        }
        let mut steps = Vec::new();
        for symbol in form {
            self.shortest.derive(symbol, &mut steps);
        }
        let mut tokens = Vec::new();
        for step in steps {
            match step {
                Step::Leaf(Symbol::Terminal(token)) if token != self.grammar.error() => {
                    tokens.push(token)
                }
                Step::Leaf(_) => return None,
                Step::Open(_) | Step::Close | Step::Dot => {}
            }
        }
        Some(tokens)
    }

    /// The first nonterminal from a random place on, going round at the end, and its index.
    fn pick_nonterminal(&mut self, form: &[Symbol]) -> Option<(usize, NonterminalId)> {
        let from = self.random.below(form.len().max(1));
        for index in (from..form.len()).chain(0..from) {
            if let Symbol::Nonterminal(rule) = form[index] {
                return Some((index, rule));
            }
        }
        None
    }

    /// Half of the time this is one of the rule's favourites, if it has any.
    fn pick_production(&mut self, rule: NonterminalId) -> ProductionId {
        let mut favourites = self.favourites.clone();
        favourites.retain(|&production| self.grammar.productions[production].lhs == rule);
        let choices = if favourites.is_empty() || self.random.below(2) == 0 {
            &self.grammar.nonterminals[rule].productions
        } else {
            &favourites
        };
        choices[self.random.below(choices.len())]
    }
}

#[derive(PartialEq)]
enum Parse {
    Accepted,
    Rejected,
    GivenUp,
}

/// The top of a stack. Stacks share their lower parts.
struct Entry {
    state: StateId,
    /// The index of the entry under this one.
    below: usize,
    /// How many tokens had been shifted when it was pushed.
    position: usize,
}

/// Finds out by backtracking whether some way of settling the open conflicts accepts a sentence.
/// Adds the moves that it makes to `moves`.
fn parse(subject: Subject<'_>, start: usize, sentence: &[TerminalId], moves: &mut usize) -> Parse {
    let grammar = subject.grammar;
    let automaton = subject.automaton;
    let mut entries = vec![Entry {
        state: StateId::new(start),
        below: 0,
        position: 0,
    }];
    let mut tops = vec![0];
    let limit = *moves + MOST_MOVES;
    while let Some(top) = tops.pop() {
        *moves += 1;
        if *moves > limit {
            return Parse::GivenUp;
        }
        let Entry {
            state, position, ..
        } = entries[top];
        let token = sentence.get(position).copied().unwrap_or(grammar.end());
        for action in possible_actions(automaton, state, token) {
            let entry = match action {
                Action::Fail => continue,
                Action::Shift(state) => Entry {
                    state,
                    below: top,
                    position: position + 1,
                },
                Action::Reduce(production) if grammar.is_start(production) => {
                    return Parse::Accepted;
                }
                Action::Reduce(production) => {
                    let production = &grammar.productions[production];
                    let mut below = top;
                    for _ in &production.rhs {
                        below = entries[below].below;
                    }
                    let state = automaton.states[entries[below].state].goto(production.lhs);
                    Entry {
                        state,
                        below,
                        position,
                    }
                }
            };
            tops.push(entries.len());
            entries.push(entry);
        }
    }
    Parse::Rejected
}

/// Every action of an open conflict, or else the one that the parser takes.
fn possible_actions(automaton: &Automaton, state: StateId, token: TerminalId) -> Vec<Action> {
    let choice = automaton.actions[state].choice(token);
    let Some(conflict) = choice.filter(|choice| choice.open > 0) else {
        return vec![automaton.action(state, token)];
    };
    let mut actions = Vec::new();
    for &production in &conflict.reductions {
        actions.push(Action::Reduce(production));
    }
    if let Some(target) = automaton.states[state].shift(token) {
        actions.push(Action::Shift(target));
    }
    actions
}
