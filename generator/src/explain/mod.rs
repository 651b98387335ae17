//! Explains conflicts. Those with one cause share an explanation: an example, a derivation for each
//! action, a verdict, and fixes that have been tried.
//!
//! All searching is paid for from a budget of steps, so the result never depends on the machine.

mod causes;
mod derivation;
mod fixes;
mod prefix;
mod unify;

use crate::automaton::flow::Flows;
use crate::automaton::{self, Automaton, Choice, StateId};
use crate::grammar::shortest::Shortest;
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, ItemId, Symbol, TerminalId};
use crate::options::{Construction, Options};
use crate::support::source::Sources;
pub use causes::Cause;
use causes::{Conflict, Group};
use derivation::Deriver;
pub use fixes::{Edit, Fix, Remedy};
use prefix::Prefixes;
use unify::{Ambiguity, Unifier};

pub struct Explanation {
    pub cause: Cause,
    /// The readings are those of the first.
    pub members: Vec<Member>,
    pub verdict: Verdict,
    /// One for each action, or under `Ambiguous`, for two of them.
    pub readings: Vec<Reading>,
    pub fixes: Vec<Fix>,
    /// Whether the budget ran out before every fix was tried.
    pub cut_short: bool,
}

pub struct Member {
    pub state: StateId,
    pub token: TerminalId,
    pub kind: &'static str,
    /// Whether a sentential form with two trees was found for this very conflict.
    pub ambiguous: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    /// The readings have the same leaves.
    Ambiguous,
    /// The default construction does not have the conflict.
    Artefact,
    /// The readings have the same leaves up to the token.
    Undecided,
}

/// Why one action is possible.
pub struct Reading {
    /// The token is after its dot, or else it is finished and can be reduced.
    pub item: ItemId,
    /// From a start symbol, with a dot at the conflict.
    pub tree: Tree,
    /// The same, derived down to tokens.
    pub sentence: Tree,
    /// False if only a weak construction believes that the token can follow.
    pub token_follows: bool,
}

/// How many conflicts there are, as `%expect` counts them.
pub fn count(automaton: &Automaton) -> usize {
    automaton.conflicts().map(|(_, choice)| choice.open).sum()
}

/// A shortest stack that has a choice, and if there can be one, such that the token really follows.
pub fn prefix(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
    choice: &Choice,
) -> Vec<Symbol> {
    let flows = Flows::new(grammar, automaton);
    let prefixes = Prefixes::new(grammar, automaton, &flows);
    let finished: Vec<ItemId> = choice
        .reductions
        .iter()
        .take(2)
        .map(|&production| grammar.last_item(production))
        .collect();
    let path = prefixes
        .find(state, choice.token, &finished)
        .unwrap_or_else(|| prefixes.shortest(state));
    path.into_iter()
        .filter_map(|state| automaton.known_suffix(grammar, state).last().copied())
        .collect()
}

pub fn is_unexpected(grammar: &Grammar, automaton: &Automaton) -> bool {
    count(automaton) != grammar.expect.map_or(0, |(expected, _)| expected)
}

/// A conflict may use this many steps of the search, or its share of a budget that allows more.
const STEPS_FOR_A_CONFLICT: usize = 50_000;
const SHARES: usize = 100;
/// How many pairs of actions of one conflict are searched.
const PAIRS: usize = 40;

/// What the search has found for a group.
struct Findings {
    /// By conflict.
    ambiguous: Vec<bool>,
    /// The first ambiguity, with the index of its conflict.
    shown: Option<(usize, Ambiguity)>,
}

struct Explainer<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    prefixes: &'a Prefixes<'a>,
    deriver: &'a Deriver<'a>,
    unifier: Unifier<'a>,
    options: &'a Options,
    steps: usize,
}

/// Explains the first `wanted` causes, and also says how many there are.
pub fn explain(
    sources: &Sources,
    grammar: &Grammar,
    automaton: &Automaton,
    options: &Options,
    wanted: usize,
) -> (Vec<Explanation>, usize) {
    let is_weak = matches!(
        options.construction,
        Construction::Lr0 | Construction::Slr | Construction::Lalr
    );
    let minimal = is_weak
        .then(|| automaton::build(grammar, Construction::Minimal).ok())
        .flatten();
    let mut groups = causes::groups(grammar, automaton, minimal.as_ref());
    let causes = groups.len();
    groups.truncate(wanted);

    let (flows, shortest) = (Flows::new(grammar, automaton), Shortest::new(grammar));
    let (prefixes, deriver) = (
        Prefixes::new(grammar, automaton, &flows),
        Deriver::new(grammar, automaton, &shortest),
    );
    let unifier = Unifier::new(grammar, automaton, &prefixes.predecessors, &deriver);
    let mut explainer = Explainer {
        grammar,
        automaton,
        prefixes: &prefixes,
        deriver: &deriver,
        unifier,
        options,
        steps: options.budget,
    };
    let findings = explainer.search_all(&groups, STEPS_FOR_A_CONFLICT.max(options.budget / SHARES));
    let mut explanations: Vec<Explanation> = groups
        .iter()
        .zip(findings)
        .map(|(group, found)| explainer.explanation(group, found))
        .collect();
    fixes::find(
        sources,
        grammar,
        automaton,
        &shortest,
        options,
        &groups,
        &mut explanations,
    );
    (explanations, causes)
}

fn report_progress(work: &str, steps_left: usize, options: &Options) {
    let spent = 100.0 - 100.0 * steps_left as f64 / options.budget as f64;
    (options.progress)(&format!("{work}, with {spent:.0}% of the budget spent"));
}

impl Explainer<'_> {
    /// Searches everything a little before anything a lot, so that hard conflicts cannot starve easy ones.
    /// The conflicts of one cause are about as hard as each other, so after a few failures in a row the
    /// rest of them wait for the next round.
    fn search_all(&mut self, groups: &[Group<'_>], most: usize) -> Vec<Findings> {
        let mut findings: Vec<Findings> = groups
            .iter()
            .map(|group| Findings {
                ambiguous: vec![false; group.conflicts.len()],
                shown: None,
            })
            .collect();
        // How many conflicts of each cause to try, for how many steps, and how many failures to put up with.
        let rounds = [
            (1, most / 200, 1),
            (1, most / 20, 1),
            (usize::MAX, most / 200, 30),
            (1, most, 1),
            (usize::MAX, most / 20, 8),
            (usize::MAX, most, 2),
        ];
        for (count, allowance, patience) in rounds {
            for (group, found) in groups
                .iter()
                .zip(&mut findings)
                .filter(|(group, _)| !group.artefact)
            {
                let mut failures = 0;
                for (index, conflict) in group
                    .conflicts
                    .iter()
                    .enumerate()
                    .take(count)
                    .skip(usize::from(count > 1))
                {
                    if !found.ambiguous[index] && failures < patience {
                        let ambiguity = self.search(conflict, allowance);
                        found.ambiguous[index] = ambiguity.is_some();
                        failures = if ambiguity.is_some() { 0 } else { failures + 1 };
                        found.shown = found
                            .shown
                            .take()
                            .or(ambiguity.map(|ambiguity| (index, ambiguity)));
                    }
                }
            }
        }
        findings
    }

    fn search(&mut self, conflict: &Conflict<'_>, allowance: usize) -> Option<Ambiguity> {
        let allowance = Some(allowance.min(self.steps)).filter(|&allowance| allowance > 0)?;
        let (shifting, finished) = (
            conflict.shifting(self.grammar, self.automaton),
            conflict.finished(self.grammar),
        );
        let rivals = |(index, &item): (usize, &ItemId)| {
            finished[..index]
                .iter()
                .chain(&shifting)
                .map(move |&rival| [rival, item])
        };
        let pairs: Vec<[ItemId; 2]> = finished
            .iter()
            .enumerate()
            .flat_map(rivals)
            .take(PAIRS)
            .collect();
        let mut left = allowance;
        report_progress("looking for ambiguities", self.steps, self.options);
        let found = self
            .unifier
            .search(conflict.state, conflict.choice.token, &pairs, &mut left);
        self.steps -= allowance - left;
        found
    }

    fn explanation(
        &self,
        group: &Group<'_>,
        Findings { ambiguous, shown }: Findings,
    ) -> Explanation {
        let member = |(Conflict { state, choice }, ambiguous): (&Conflict<'_>, bool)| Member {
            state: *state,
            token: choice.token,
            kind: choice.kind(),
            ambiguous,
        };
        let mut members: Vec<Member> = group.conflicts.iter().zip(ambiguous).map(member).collect();
        let (verdict, readings) = match shown {
            Some((index, ambiguity)) => {
                members.swap(0, index);
                (
                    Verdict::Ambiguous,
                    self.in_context(&ambiguity, members[0].token),
                )
            }
            None => (
                if group.artefact {
                    Verdict::Artefact
                } else {
                    Verdict::Undecided
                },
                self.readings(&group.conflicts[0]),
            ),
        };
        Explanation {
            cause: group.cause.clone(),
            members,
            verdict,
            readings,
            fixes: Vec::new(),
            cut_short: false,
        }
    }

    fn reading(&self, item: ItemId, steps: Vec<Step>, token_follows: bool) -> Reading {
        let tree = Tree(steps).without_start(self.grammar);
        let mut sentence = Vec::new();
        for &step in &tree.0 {
            match step {
                Step::Leaf(symbol) => self.deriver.shortest.derive(symbol, &mut sentence),
                _ => sentence.push(step),
            }
        }
        Reading {
            item,
            tree,
            sentence: Tree(sentence),
            token_follows,
        }
    }

    /// Puts both trees of an ambiguity into one derivation from a start symbol.
    fn in_context(&self, ambiguity: &Ambiguity, token: TerminalId) -> Vec<Reading> {
        let item =
            self.grammar.first_item[self.grammar.nonterminals[ambiguity.root].productions[0]];
        let mut origins = ambiguity.origins.clone();
        origins.sort_by_key(|&state| self.prefixes.distance(state));
        let followed = origins
            .iter()
            .filter(|_| !ambiguity.has_token)
            .find_map(|&state| self.prefixes.find(state, token, &[item]));
        let (lacking, token_follows) = (
            followed.as_ref().map(|_| token),
            followed.is_some() || ambiguity.has_token,
        );
        let path = followed.unwrap_or_else(|| self.prefixes.shortest(origins[0]));
        let (_, before, after) = self.deriver.context(&path, &[item], lacking);
        let whole = |(&item, tree): (&ItemId, &Tree)| {
            self.reading(item, [&before[..], &tree.0, &after].concat(), token_follows)
        };
        ambiguity
            .items
            .iter()
            .zip(&ambiguity.trees)
            .map(whole)
            .collect()
    }

    /// A derivation for each action, after one prefix if the token can follow two reductions there.
    fn readings(&self, conflict: &Conflict<'_>) -> Vec<Reading> {
        let (grammar, state, token) = (self.grammar, conflict.state, conflict.choice.token);
        let (shifting, mut finished) = (
            conflict.shifting(grammar, self.automaton),
            conflict.finished(grammar),
        );
        let pairs =
            || (0..finished.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let pair = |(first, second): (usize, usize)| {
            Some((
                vec![finished[first], finished[second]],
                self.prefixes
                    .find(state, token, &[finished[first], finished[second]])?,
            ))
        };
        let shared = self
            .prefixes
            .find(state, token, &finished)
            .map(|path| (finished.clone(), path))
            .or_else(|| pairs().take(PAIRS).find_map(pair));
        let (together, shared) = shared.unzip();
        let together = together.unwrap_or_default();
        finished.sort_by_cached_key(|&item| {
            (
                !together.contains(&item),
                self.prefixes.find(state, token, &[item]).is_none(),
            )
        });

        let derive = |path: &[StateId],
                      items: &[ItemId],
                      lacking: Option<TerminalId>,
                      token_follows: bool| {
            let (item, before, after) = self.deriver.context(path, items, lacking);
            let rest = grammar.rest(item).iter().map(|&symbol| Step::Leaf(symbol));
            let own = derivation::opening(grammar, item)
                .chain([Step::Dot])
                .chain(rest)
                .chain([Step::Close]);
            self.reading(
                item,
                before.into_iter().chain(own).chain(after).collect(),
                token_follows,
            )
        };
        let mut readings = Vec::new();
        for item in finished {
            let followed = shared
                .clone()
                .filter(|_| together.contains(&item))
                .or_else(|| self.prefixes.find(state, token, &[item]));
            let lacking = followed.as_ref().map(|_| token);
            let path = followed.unwrap_or_else(|| self.prefixes.shortest(state));
            if readings.is_empty() && !shifting.is_empty() {
                readings.push(derive(&path, &shifting, None, true));
            }
            readings.push(derive(&path, &[item], lacking, lacking.is_some()));
        }
        readings
    }
}
