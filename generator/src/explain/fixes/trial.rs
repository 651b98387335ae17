//! Tries a candidate: edits a copy of the text, builds its automaton, and sees whether the conflicts
//! have gone without new ones coming.

use super::subject::{Candidate, Subject};
use super::{language, operators};
use crate::automaton::expectations::{self, Tally};
use crate::automaton::precedence::{self, Outcome};
use crate::automaton::{Automaton, Choice};
use crate::explain::causes::{Group, Written};
use crate::explain::explanation::{Edit, Effect, Explanation, Fix, Reading, Remedy};
use crate::explain::{expect, progress};
use crate::grammar::shortest::Shortest;
use crate::grammar::{self, Grammar, TerminalId};
use crate::lower::flat::Expect;
use crate::options::Options;
use crate::pipeline::{self, Analysis};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Set;
use crate::support::source::{Sources, Span};
use crate::syntax::rust;

/// Building this much of an automaton costs about as much as a step of the search for ambiguity.
const WORK_IN_A_STEP: usize = 4;
/// Reading a byte of the grammar costs about this much work.
const WORK_IN_A_BYTE: usize = 4;

pub struct Trials<'a> {
    subject: Subject<'a>,
    shortest: &'a Shortest<'a>,
    options: &'a Options,
    /// The conflicts that the grammar has to begin with.
    known_conflicts: Set<Signature>,
    /// How many errors it has to begin with, for its cycles.
    known_errors: usize,
    steps_left: usize,
}

impl<'a> Trials<'a> {
    pub fn new(subject: Subject<'a>, shortest: &'a Shortest<'a>, options: &'a Options) -> Self {
        let mut known_conflicts = Set::default();
        for (_, choice) in subject.automaton.conflicts() {
            known_conflicts.insert(Signature::of(subject.grammar, choice, &[]));
        }
        let mut defects = Vec::new();
        grammar::check(subject.grammar, &mut defects);
        Trials {
            subject,
            shortest,
            options,
            known_conflicts,
            known_errors: count_errors(&defects),
            steps_left: options.budget,
        }
    }

    /// Whether the budget allows another trial.
    pub fn can_afford_one(&self) -> bool {
        self.steps_left >= self.price(self.subject.automaton)
    }

    /// The steps that it takes to read the grammar and build `automaton`.
    fn price(&self, automaton: &Automaton) -> usize {
        let files = self.subject.sources.files.iter();
        let bytes: usize = files.map(|file| file.text.len()).sum();
        (automaton.work + WORK_IN_A_BYTE * bytes) / WORK_IN_A_STEP
    }

    /// Makes a candidate a fix, if it works.
    pub fn attempt(
        &mut self,
        candidate: Candidate,
        group: &Group<'_>,
        explanation: &Explanation,
    ) -> Option<Fix> {
        let Candidate { remedy, mut edits } = candidate;
        edits.sort_by_key(|edit| edit.span);
        if edits.is_empty() || overlap(&edits) {
            return None;
        }
        let analysis = self.remove_conflicts(&remedy, &mut edits, group)?;
        let rebuilt = Subject::of(&analysis)?;

        let by_precedence = matches!(
            remedy,
            Remedy::RankOperators | Remedy::PreferShift | Remedy::PreferReduce
        );
        if by_precedence && !keeps_what_was_settled(self.subject, rebuilt) {
            return None;
        }
        // Inlining can hand a conflict to precedence too.
        let mut effect = None;
        if by_precedence || settled(rebuilt).count() > settled(self.subject).count() {
            let comparison =
                language::compare(self.subject, rebuilt, self.shortest, group, explanation);
            self.steps_left = self.steps_left.saturating_sub(comparison.steps);
            let reading = if by_precedence {
                chosen_reading(self.subject, rebuilt, explanation)
            } else {
                None
            };
            effect = Some(Effect {
                reading,
                tried: comparison.tried,
                lost: comparison.lost,
            });
        }
        edits.extend(self.update_expect(rebuilt, &edits));
        edits.sort_by_key(|edit| edit.span);
        Some(Fix {
            remedy,
            edits,
            effect,
        })
    }

    /// The grammar after `edits`, if they remove the conflicts of `group` and add none. Inlining an
    /// operator rule is half a fix if the operators have no precedence yet, so the other half may be
    /// added to `edits`.
    fn remove_conflicts(
        &mut self,
        remedy: &Remedy,
        edits: &mut Vec<Edit>,
        group: &Group<'_>,
    ) -> Option<Analysis> {
        let analysis = self.rebuild(edits)?;
        let rebuilt = Subject::of(&analysis)?;
        let remaining = self.remaining(rebuilt, edits, group);
        if remaining.is_empty() {
            return Some(analysis);
        }
        if !group.is_about_operators() || !matches!(remedy, Remedy::Inline(_)) {
            return None;
        }
        // These have spans in the edited text, which is the same as the original only up to the
        // first edit.
        let declarations = operators::rank(rebuilt, &remaining)?;
        let first = edits[0].span;
        if declarations
            .iter()
            .any(|edit| edit.span.file != first.file || edit.span > first)
        {
            return None;
        }
        edits.splice(..0, declarations);
        let analysis = self.rebuild(edits)?;
        let remaining = self.remaining(Subject::of(&analysis)?, edits, group);
        remaining.is_empty().then_some(analysis)
    }

    /// The grammar after `edits`, unless the budget is spent or they add errors.
    fn rebuild(&mut self, edits: &[Edit]) -> Option<Analysis> {
        if !self.can_afford_one() {
            return None;
        }
        let mut sources = Sources::default();
        for (id, file) in self.subject.sources.grammar_files() {
            let own_edits = edits.iter().filter(|edit| edit.span.file == id);
            let replacements = own_edits.map(|edit| (edit.span.range(), edit.text.clone()));
            sources.add(&file.path, rust::splice(&file.text, replacements));
        }
        progress::report("trying fixes", self.steps_left, self.options);
        let quiet = Options {
            strict: false,
            progress: |_| {},
            ..self.options.clone()
        };
        let analysis = pipeline::analyse_parser(sources, &quiet);
        let built = analysis
            .automaton
            .as_ref()
            .unwrap_or(self.subject.automaton);
        self.steps_left = self.steps_left.saturating_sub(self.price(built));
        if count_errors(&analysis.diagnostics) > self.known_errors {
            return None;
        }
        Some(analysis)
    }

    /// The conflicts of a rebuilt grammar that are new, or that were to go.
    fn remaining<'b>(
        &self,
        rebuilt: Subject<'b>,
        edits: &[Edit],
        group: &Group<'_>,
    ) -> Vec<&'b Choice> {
        let mut targets = Set::default();
        for conflict in &group.conflicts {
            targets.insert(Signature::of(self.subject.grammar, conflict.choice, &[]));
        }
        let mut remaining = Vec::new();
        for (_, choice) in rebuilt.automaton.conflicts() {
            let signature = Signature::of(rebuilt.grammar, choice, edits);
            if targets.contains(&signature) || !self.known_conflicts.contains(&signature) {
                remaining.push(choice);
            }
        }
        remaining
    }

    /// The edits that keep each `%expect` right, if they were right before. `edits` have made `rebuilt`.
    fn update_expect(&self, rebuilt: Subject<'_>, edits: &[Edit]) -> Vec<Edit> {
        let old = self.subject;
        let mut updates = Vec::new();
        if let Some(before) = expectations::tallies(old.grammar, old.automaton) {
            if !before.iter().all(Tally::is_met) {
                return updates;
            }
            let after = expectations::tallies(rebuilt.grammar, rebuilt.automaton);
            for tally in after.unwrap_or_default() {
                let start = start_before_edits(tally.span, edits);
                let is_same = |old: &&Tally| old.stated.is_some() && old.span.at_start() == start;
                if !tally.is_met()
                    && tally.stated.is_some()
                    && let Some(&Tally { span, .. }) = before.iter().find(is_same)
                {
                    let text = format!("{} {}", tally.keyword, tally.found);
                    updates.push(Edit { span, text });
                }
            }
        } else if let Some(Expect { conflicts, span }) = old.grammar.expect
            && conflicts == expect::count_unforked(old.automaton)
            && old.sources.text(span).starts_with("%expect ")
        {
            let text = format!("%expect {}", expect::count_unforked(rebuilt.automaton));
            updates.push(Edit { span, text });
        }
        updates
    }
}

/// What identifies a conflict across edits.
#[derive(PartialEq, Eq, Hash)]
struct Signature {
    token: TerminalId,
    /// Where each of its productions started before the edits, in order.
    productions: Vec<Written>,
}

impl Signature {
    /// `grammar` is the one that has had `edits` made.
    fn of(grammar: &Grammar, choice: &Choice, edits: &[Edit]) -> Signature {
        let mut productions = Vec::new();
        for &production in &choice.reductions {
            let mut written = Written::of(&grammar.productions[production]);
            written.span = start_before_edits(written.span, edits);
            productions.push(written);
        }
        productions.sort_unstable();
        Signature {
            token: choice.token,
            productions,
        }
    }
}

/// Where a span of the edited text started in the original, as an empty span. A place inside new
/// text counts as the start of its edit.
fn start_before_edits(span: Span, edits: &[Edit]) -> Span {
    let mut start = span.start;
    for edit in edits {
        let is_insertion = edit.span.start == edit.span.end;
        let is_moved = start > edit.span.start || (start == edit.span.start && is_insertion);
        if edit.span.file != span.file || !is_moved {
            continue;
        }
        let end_of_new_text = edit.span.start + edit.text.len() as u32;
        start = if start < end_of_new_text {
            edit.span.start
        } else {
            edit.span.end + (start - end_of_new_text)
        };
    }
    Span {
        start,
        end: start,
        ..span
    }
}

/// Whether any two of `edits`, which are in order, touch the same text.
fn overlap(edits: &[Edit]) -> bool {
    edits
        .windows(2)
        .any(|pair| pair[0].span.file == pair[1].span.file && pair[0].span.end > pair[1].span.start)
}

fn count_errors(diagnostics: &[Diagnostic]) -> usize {
    diagnostics.iter().filter(|found| found.is_error()).count()
}

/// The choices that precedence settles.
fn settled(subject: Subject<'_>) -> impl Iterator<Item = &Choice> {
    subject
        .automaton
        .choices()
        .filter(|choice| choice.open == 0)
}

/// Whether each choice that `old` settles goes the same way in `new`. The two must have the same
/// productions, and differ only in precedence.
fn keeps_what_was_settled(old: Subject<'_>, new: Subject<'_>) -> bool {
    for choice in settled(old) {
        for &production in &choice.reductions {
            let before = precedence::compare(old.grammar, choice.token, production);
            let after = precedence::compare(new.grammar, choice.token, production);
            if before != after {
                return false;
            }
        }
    }
    true
}

/// The index of the reading that the precedence of `new` gives to the example.
fn chosen_reading(old: Subject<'_>, new: Subject<'_>, explanation: &Explanation) -> Option<usize> {
    if old.grammar.productions.len() != new.grammar.productions.len() {
        return None;
    }
    let readings = &explanation.readings;
    let reduces = |reading: &Reading| old.grammar.items[reading.item].next.is_none();
    let reduction = readings.iter().position(reduces)?;
    let production = old.grammar.items[readings[reduction].item].production;
    match precedence::compare(new.grammar, explanation.members[0].token, production)? {
        Outcome::Shift => readings.iter().position(|reading| !reduces(reading)),
        Outcome::Reduce(_) => Some(reduction),
        Outcome::Fail => None,
    }
}
