//! Finds out what a draft does to the language and to the trees, and makes a fix of it.

use super::baseline::Review;
use super::checks::loss::{self, Suspects};
use super::checks::picking::picked_reading;
use super::checks::probes::Probe;
use super::checks::usage;
use super::draft::Draft;
use super::expecting;
use super::steps::{forking, tokens};
use super::subject::distinct;
use super::text::edits;
use super::trial::Trial;
use crate::explain::explanation::Verdict;
use crate::explain::fix::{Caveat, Fix, Language, Remedy};
use crate::support::edit::Edit;

pub struct Judge {
    /// The budget of the search for lost sentences.
    pub steps_left: usize,
    /// How many productions are never reduced to begin with.
    never_reduced: Option<usize>,
    /// What has been found for earlier drafts, by their edits.
    verdicts: Vec<(Vec<Edit>, Option<Language>)>,
}

impl Judge {
    pub fn new(budget: usize) -> Judge {
        Judge {
            steps_left: budget,
            never_reduced: None,
            verdicts: Vec::new(),
        }
    }

    /// Gives nothing if the draft is of no use even with a warning. `can_run` is whether the parser is sure not to loop.
    pub fn fix(
        &mut self,
        trial: &Trial<'_, '_>,
        draft: &Draft<'_>,
        review: &Review<'_>,
        can_run: bool,
    ) -> Option<Fix> {
        let (old, new) = (trial.subject, draft.subject());
        if new.automaton.has_forks && !can_run {
            return None;
        }
        for group in trial.ambiguous_groups(review) {
            let explanation = &trial.explanations[group];
            let winner = forking::winning_reading(old.grammar, explanation);
            if picked_reading(old, new, explanation).is_some_and(|picked| picked != winner) {
                return None;
            }
        }
        let language = self.language(trial, draft, review)?;
        let mut edits = draft.edits.clone();
        edits.extend(expecting::update(old, draft));
        let mut caveats = distinct(draft.steps.iter().flat_map(|step| step.caveats.clone()));
        if !matches!(language, Language::Refuses(_)) {
            caveats.retain(|caveat| !matches!(caveat, Caveat::EndsOperand(_)));
        }
        if !review.left.is_empty() {
            caveats.push(Caveat::OthersLeft(review.left.len()));
        }
        let fix = Fix {
            remedies: join_remedies(draft),
            edits: edits::tidy(&mut edits).then_some(edits)?,
            site: draft.steps[0].site,
            reading: reading(trial, draft, can_run),
            language,
            caveats,
        };
        let before = *self
            .never_reduced
            .get_or_insert_with(|| usage::never_reduced(old));
        (fix.lost().is_some() || usage::never_reduced(new) <= before).then_some(fix)
    }

    fn language(
        &mut self,
        trial: &Trial<'_, '_>,
        draft: &Draft<'_>,
        review: &Review<'_>,
    ) -> Option<Language> {
        if let Some((_, known)) = self
            .verdicts
            .iter()
            .find(|(edits, _)| *edits == draft.edits)
        {
            return known.clone();
        }
        let mut cost = 0;
        let language = loss::search(
            trial.subject,
            draft.subject(),
            &suspects(trial, draft, review),
            &mut cost,
        );
        self.steps_left = self.steps_left.saturating_sub(cost);
        self.verdicts.push((draft.edits.clone(), language.clone()));
        language
    }
}

/// The actions through which a draft could lose a sentence.
fn suspects(trial: &Trial<'_, '_>, draft: &Draft<'_>, review: &Review<'_>) -> Suspects {
    let (old, new) = (trial.subject, draft.subject());
    let group = &trial.groups[trial.group];
    let mut suspects = Suspects {
        must_settle: group.forks,
        ..Suspects::default()
    };
    for &conflict in &review.newly_settled {
        suspects.new.extend(loss::losing_actions(new, conflict));
    }
    let is_ranked = draft.remedies().any(|remedy| {
        matches!(
            remedy,
            Remedy::Fork {
                is_ranked: true,
                ..
            }
        )
    });
    for &(conflict, _) in &review.forks {
        suspects.new.extend(loss::losing_actions(new, conflict));
        if !is_ranked {
            suspects
                .lookahead_only
                .insert((conflict.state, conflict.choice.token));
        }
    }
    // A parse that an open conflict has hidden from a fork may now come to light.
    if old.automaton.has_forks && !group.forks {
        for conflict in new.conflicts().filter(|each| each.choice.fork.is_some()) {
            suspects.new.extend(loss::losing_actions(new, conflict));
        }
    }
    let takes_away = |remedy: &Remedy| {
        matches!(
            remedy,
            Remedy::FactorOperands(_)
                | Remedy::TightenOperand(_)
                | Remedy::Fallback(_)
                | Remedy::Split(_)
        )
    };
    if old.automaton.has_forks || draft.remedies().any(takes_away) {
        for &conflict in &group.conflicts {
            suspects.old.extend(loss::losing_actions(old, conflict));
        }
    }
    if draft
        .remedies()
        .any(|remedy| matches!(remedy, Remedy::Fallback(_)))
    {
        for (production, _) in tokens::soft_keywords(old.grammar, &group.conflicts) {
            suspects
                .old
                .extend(loss::reductions_beside_others(old, production));
        }
    }
    for group in trial.ambiguous_groups(review) {
        let example = &trial.explanations[group].readings[0].sentence;
        suspects.examples.extend(Probe::of(old.grammar, example));
    }
    suspects
}

/// The reading that the example gets, if it has two.
pub fn reading(trial: &Trial<'_, '_>, draft: &Draft<'_>, can_run: bool) -> Option<usize> {
    let explanation = &trial.explanations[trial.group];
    if explanation.verdict != Verdict::Ambiguous {
        return None;
    }
    if can_run && let Some(picked) = picked_reading(trial.subject, draft.subject(), explanation) {
        return Some(picked);
    }
    // Another open conflict can keep the parser from getting through the example.
    let grammar = trial.subject.grammar;
    let winner = forking::winning_reading(grammar, explanation);
    // Where both readings finish something, to read on says nothing about which is left.
    let winner_reads_on = grammar.items[explanation.readings[winner].item]
        .next
        .is_some();
    match draft.remedies().last()? {
        Remedy::Fork { .. } => Some(winner),
        Remedy::PreferShift if winner_reads_on => Some(winner),
        Remedy::PreferReduce if winner_reads_on => Some(1 - winner),
        _ => None,
    }
}

/// The remedies of all the steps, with those of one kind made one.
fn join_remedies(draft: &Draft<'_>) -> Vec<Remedy> {
    let mut joined: Vec<Remedy> = Vec::new();
    for remedy in draft.remedies() {
        if !joined.iter_mut().any(|earlier| earlier.absorb(remedy)) {
            joined.push(remedy.clone());
        }
    }
    joined
}
