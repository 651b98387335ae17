//! Looks for valid input that a fix makes unparsable, as precedence can. Whether there is any is
//! undecidable, so this tries seeded variations on the examples of the conflict.

use super::Subject;
use crate::automaton::{Action, StateId};
use crate::explain::Explanation;
use crate::explain::causes::Group;
use crate::grammar::shortest::Shortest;
use crate::grammar::tree::Step;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::support::hash::Set;
use crate::support::ids::Id;
use crate::support::random::Random;

const SAMPLES: usize = 120;
/// A parse that takes more moves than this, trying every open conflict both ways, is given up.
const MOVES: usize = 3_000;

/// Returns how many valid inputs were tried, and the shortest that is lost.
pub fn compare(
    old: Subject<'_>,
    new: Subject<'_>,
    shortest: &Shortest<'_>,
    group: &Group<'_>,
    explanation: &Explanation,
    steps: &mut usize,
) -> (usize, Option<Vec<TerminalId>>) {
    let grammar = old.grammar;
    let mut favourites: Vec<ProductionId> = Vec::new();
    for conflict in group.conflicts.iter().take(50) {
        favourites.extend(&conflict.choice.reductions);
        favourites.extend(
            conflict
                .shifting(grammar, old.automaton)
                .iter()
                .map(|&item| grammar.items[item].production),
        );
    }
    let mut sampler = Sampler {
        grammar,
        shortest,
        favourites,
        random: Random::new(1),
    };
    let (mut tried, mut lost, mut moves) = (Set::default(), None::<Vec<TerminalId>>, 0);
    for round in 0..SAMPLES {
        let tree = &explanation.readings[round % explanation.readings.len()].tree;
        let root = tree.root(grammar);
        let Some(start) = grammar
            .starts
            .iter()
            .position(|start| Some(Symbol::Nonterminal(start.symbol)) == root)
        else {
            continue;
        };
        // The examples come first as they are. Then come variations of them, and of the whole grammar.
        let form: Vec<Symbol> = if round % 5 == 4 {
            root.into_iter().collect()
        } else {
            tree.leaves().collect()
        };
        let Some(sentence) = sampler.sentence(
            &form,
            if round < explanation.readings.len() {
                0
            } else {
                1 + round / 8
            },
        ) else {
            continue;
        };
        if tried.contains(&sentence) || accepts(old, start, &sentence, &mut moves) != Some(true) {
            continue;
        }
        if accepts(new, start, &sentence, &mut moves) == Some(false)
            && lost.as_ref().is_none_or(|lost| sentence.len() < lost.len())
        {
            lost = Some(sentence.clone());
        }
        tried.insert(sentence);
    }
    *steps = steps.saturating_sub(moves / 4);
    (tried.len(), lost)
}

struct Sampler<'a> {
    grammar: &'a Grammar,
    shortest: &'a Shortest<'a>,
    /// The productions of the conflict, which are chosen more often.
    favourites: Vec<ProductionId>,
    random: Random,
}

impl Sampler<'_> {
    /// Expands random nonterminals of `form` so many times, and the rest as briefly as can be.
    fn sentence(&mut self, form: &[Symbol], expansions: usize) -> Option<Vec<TerminalId>> {
        let (grammar, mut form) = (self.grammar, form.to_vec());
        for _ in 0..expansions {
            let from = self.random.below(form.len().max(1));
            let nonterminal = |index: usize| {
                if let Symbol::Nonterminal(rule) = form[index] {
                    Some((index, rule))
                } else {
                    None
                }
            };
            let Some((index, rule)) = (from..form.len()).chain(0..from).find_map(nonterminal)
            else {
                break;
            };
            let mut choices = self.favourites.clone();
            choices.retain(|&production| grammar.productions[production].lhs == rule);
            let choices = if choices.is_empty() || self.random.below(2) == 0 {
                &grammar.nonterminals[rule].productions
            } else {
                &choices
            };
            form.splice(
                index..=index,
                grammar.productions[choices[self.random.below(choices.len())]]
                    .rhs
                    .iter()
                    .copied(),
            );
        }
        let mut steps = Vec::new();
        form.into_iter()
            .for_each(|symbol| self.shortest.derive(symbol, &mut steps));
        let token = |step: Step| match step {
            Step::Leaf(Symbol::Terminal(token)) if token != grammar.error() => Some(Some(token)),
            Step::Leaf(_) => Some(None),
            _ => None,
        };
        steps.into_iter().filter_map(token).collect()
    }
}

/// Whether some way of settling the open conflicts accepts a sentence, if that can be told in time.
fn accepts(
    Subject {
        grammar, automaton, ..
    }: Subject<'_>,
    start: usize,
    sentence: &[TerminalId],
    moves: &mut usize,
) -> Option<bool> {
    // Stacks share their lower parts: each entry is a state and the index of the one below.
    let mut entries = vec![(StateId::new(start), 0)];
    let mut work = vec![(0, 0)];
    let limit = *moves + MOVES;
    while let Some((top, position)) = work.pop() {
        *moves += 1;
        if *moves > limit {
            return None;
        }
        let (state, token) = (
            entries[top].0,
            sentence.get(position).copied().unwrap_or(grammar.end()),
        );
        let actions: Vec<Action> = match automaton.actions[state]
            .choice(token)
            .filter(|choice| choice.open > 0)
        {
            Some(choice) => choice
                .reductions
                .iter()
                .map(|&production| Action::Reduce(production))
                .chain(automaton.states[state].shift(token).map(Action::Shift))
                .collect(),
            None => vec![automaton.action(state, token)],
        };
        for action in actions {
            let (entry, position) = match action {
                Action::Fail => continue,
                Action::Shift(target) => ((target, top), position + 1),
                Action::Reduce(production) if grammar.is_start(production) => return Some(true),
                Action::Reduce(production) => {
                    let production = &grammar.productions[production];
                    let below = production.rhs.iter().fold(top, |entry, _| entries[entry].1);
                    (
                        (
                            automaton.states[entries[below].0].goto(production.lhs),
                            below,
                        ),
                        position,
                    )
                }
            };
            work.push((entries.len(), position));
            entries.push(entry);
        }
    }
    Some(false)
}
