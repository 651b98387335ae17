//! Looks for a sentence that a fix loses. Whether there is one is undecidable, so this tries the `probes` of each
//! action that the fix takes away, and of each action of a fork.

use super::probes::{self, Action, Extent, Probe};
use super::runs::{Outcome as Run, Runs};
use super::{stacks, usage};
use crate::automaton::StateId;
use crate::automaton::precedence::Outcome;
use crate::explain::causes::Conflict;
use crate::explain::fix::Language;
use crate::explain::fixes::subject::Subject;
use crate::grammar::{ItemId, ProductionId, TerminalId, bits};
use crate::support::hash::Set;
use crate::support::order::Order;

/// This many moves of a parse, or symbols of a probe, cost a step of the budget.
const WORK_IN_A_STEP: usize = 4;

/// One search may take this much work. It does not depend on the budget, so a fix is judged alike under any.
const MOST_WORK: usize = 8_000_000;

/// The actions to search through.
#[derive(Default)]
pub struct Suspects {
    /// Of the grammar before the fix.
    pub old: Vec<Action>,
    pub new: Vec<Action>,
    /// Sentences to try as they are.
    pub examples: Vec<Probe>,
    /// Forks that are taken to need only more lookahead. If a probe has a parse for two actions of one, nothing is
    /// shown, even if some other `%dprec` happens to settle it.
    pub lookahead_only: Set<(StateId, TerminalId)>,
    /// Whether an ambiguity counts even if the old parser had it too.
    pub must_settle: bool,
}

/// The actions of a choice, but for the one that precedence has picked.
pub fn losing_actions(subject: Subject<'_>, conflict: Conflict<'_>) -> Vec<Action> {
    let grammar = subject.grammar;
    let Conflict { state, choice } = conflict;
    let winner = (choice.open == 0).then_some(choice.outcome);
    let mut items: Vec<ItemId> = conflict.finished(grammar);
    items.retain(|&item| winner != Some(Outcome::Reduce(grammar.items[item].production)));
    if winner != Some(Outcome::Shift) {
        items.extend(conflict.shifting(grammar, subject.automaton));
    }
    let token = choice.token;
    items
        .into_iter()
        .map(|item| Action { state, item, token })
        .collect()
}

/// The reductions of a production in the states that have other items too, whether or not they are in a conflict.
pub fn reductions_beside_others(subject: Subject<'_>, production: ProductionId) -> Vec<Action> {
    let Subject {
        grammar, automaton, ..
    } = subject;
    let item = grammar.last_item(production);
    let mut actions = Vec::new();
    for state in automaton.states.ids() {
        let kernel = &automaton.core(state).kernel;
        if kernel.len() > 1 && kernel.contains(&item) {
            let tokens = bits::terminals(automaton.lookahead(grammar, state, item));
            actions.extend(tokens.map(|token| Action { state, item, token }));
        }
    }
    actions
}

/// Gives nothing if no probe could be tried, or if a production is left unused. Adds what the search costs to `steps`.
pub fn search(
    old: Subject<'_>,
    new: Subject<'_>,
    suspects: &Suspects,
    steps: &mut usize,
) -> Option<Language> {
    if suspects.old.is_empty() && suspects.new.is_empty() {
        return Some(Language::Same);
    }
    let mut before = Runs::new(old);
    let mut after = Runs::new(new);
    let mut sentences = suspects.examples.clone();
    let mut endangered = Vec::new();
    if !suspects.old.is_empty() {
        let probes = probes::through(old, &suspects.old, Extent::WithVariations);
        sentences.extend(probes.sentences);
        before.work += probes.work;
    }
    if !suspects.new.is_empty() {
        let probes = probes::through(new, &suspects.new, Extent::WithVariations);
        sentences.extend(probes.sentences);
        after.work += probes.work;
        endangered = probes.providers;
        endangered.extend(
            suspects
                .new
                .iter()
                .map(|action| new.grammar.items[action.item].production),
        );
    }
    // An empty production that always loses had nothing of its own to read.
    endangered.retain(|&id| !new.grammar.productions[id].rhs.is_empty());
    sentences.order_by_key(|probe| probe.tokens.len());

    let mut language = compare(&mut before, &mut after, sentences, suspects);
    if matches!(language, Some(Language::Searched { .. }))
        && !usage::are_used(&mut after, &endangered)
    {
        language = None;
    }
    *steps += (before.work + after.work) / WORK_IN_A_STEP;
    language
}

fn compare(
    before: &mut Runs<'_>,
    after: &mut Runs<'_>,
    sentences: Vec<Probe>,
    suspects: &Suspects,
) -> Option<Language> {
    let mut tried = 0;
    for probe in sentences {
        // A search that cannot be finished shows nothing.
        if before.work + after.work > MOST_WORK {
            return None;
        }
        match after.run(&probe) {
            Run::Accepted
                if stacks::parts_at(
                    after.subject,
                    &probe,
                    &suspects.lookahead_only,
                    &mut after.work,
                ) =>
            {
                return None;
            }
            Run::Accepted => tried += 1,
            // No input has `error` in it, so such a probe is no loss.
            _ if probe.tokens.contains(&before.subject.grammar.error()) => {}
            Run::Refused if before.run(&probe) == Run::Accepted => {
                return Some(Language::Refuses(probe.tokens));
            }
            Run::Ambiguous if suspects.must_settle || before.run(&probe) != Run::Ambiguous => {
                return Some(Language::Ambiguous(probe.tokens));
            }
            Run::Refused | Run::Ambiguous | Run::Unknown => {}
        }
    }
    (tried > 0).then_some(Language::Searched { tried })
}
