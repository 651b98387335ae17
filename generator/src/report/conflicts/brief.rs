//! The first few conflicts in brief, as errors, and a warning for each ambiguity that a fork would come to.

use super::fixes;
use super::wording::Conflicts;
use crate::automaton::expectations::{self, Tally};
use crate::explain::{self, Explanation, Fix, Fork, Verdict};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::source::Span;
use crate::support::words;

/// How many causes get an error of their own.
pub const BRIEFS: usize = 3;
/// How many readings an error points to besides its main one.
const MOST_OTHER_READINGS: usize = 3;
/// A fix with more lines is left to the file.
const LONGEST_DIFF: usize = 12;
const HELP_WIDTH: usize = 90;

impl Conflicts<'_> {
    /// The errors refer to the `.conflicts` file at `path`, which may or may not have been written.
    pub fn errors(&self, path: &str, is_written: bool) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for explanation in self.explanations.iter().take(BRIEFS) {
            if explanation.fork.is_none() {
                let error = Diagnostic::error(self.span(explanation), self.title(explanation));
                errors.push(brief(self, explanation, error));
            }
        }
        if let Some(last) = errors.pop() {
            let count = explain::count(self.automaton);
            let verb = if count == 1 { "is" } else { "are" };
            let pointer = if is_written {
                format!("{path} explains each in full")
            } else {
                format!("`--explain` writes {path}, which explains each in full")
            };
            errors.push(last.help(format!("there {verb} {}; {pointer}", self.summary())));
        }
        if let Some(tallies) = expectations::tallies(self.grammar, self.automaton) {
            let unmet = tallies.iter().filter(|tally| !tally.is_met());
            errors.splice(..0, unmet.map(miscount));
        } else if let Some(expect) = self.grammar.expect {
            let mut found = words::count(explain::count_unforked(self.automaton), "conflict");
            if self.automaton.has_forks {
                found += " besides its forks";
            }
            let message = format!("the grammar has {found}, but expects {}", expect.conflicts);
            errors.insert(0, Diagnostic::error(expect.span, message));
        }
        errors
    }

    pub fn ambiguities(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for explanation in self.explanations {
            if explanation.fork != Some(Fork::Unsettled) {
                continue;
            }
            let last = &explanation.readings[explanation.readings.len() - 1];
            let rule = &self.grammar.nonterminals[self.production(last).lhs].name;
            let message = "nothing settles this ambiguity, so some input will be an error";
            let warning =
                Diagnostic::warning(Lint::Ambiguity, rule, self.span(explanation), message);
            let help = "`%dprec` can rank the two parses, and `%merge` can keep both";
            warnings.push(brief(self, explanation, warning).help(help));
        }
        warnings
    }

    /// The place of the production of the last reading.
    fn span(&self, explanation: &Explanation) -> Span {
        let readings = &explanation.readings;
        self.production(&readings[readings.len() - 1]).span
    }
}

fn miscount(tally: &Tally) -> Diagnostic {
    let subject = if tally.is_of_production {
        "this production"
    } else {
        "the grammar"
    };
    let found = words::count(tally.found, tally.noun);
    let message = format!("{subject} has {found}, but expects {}", tally.expected());
    let error = Diagnostic::error(tally.span, message);
    match tally.stated {
        Some(_) => error,
        None => error.label("this counts only the other kind"),
    }
}

/// Adds the readings, the example and the best fix to a `heading`.
fn brief(conflicts: &Conflicts<'_>, explanation: &Explanation, heading: Diagnostic) -> Diagnostic {
    let (last, others) = explanation
        .readings
        .split_last()
        .expect("a conflict has two actions");
    let mut error = heading.label(format!("the parser can {}", conflicts.action(last)));
    for reading in others.iter().take(MOST_OTHER_READINGS) {
        let label = format!("or {}", conflicts.action(reading));
        error = error.also(conflicts.production(reading).span, label);
    }
    error = error.note(verdict_with_examples(conflicts, explanation));
    if let Some(diagnosis) = conflicts.diagnosis(explanation) {
        error = error.note(diagnosis);
    }
    if let Some(fix) = explanation.fixes.first() {
        error = error.help(help(conflicts, fix));
    }
    error
}

fn verdict_with_examples(conflicts: &Conflicts<'_>, explanation: &Explanation) -> String {
    let first = conflicts.fringe(&explanation.readings[0].sentence);
    let second = conflicts.fringe(&explanation.readings[1].sentence);
    match explanation.verdict {
        Verdict::Ambiguous => {
            format!("the grammar is ambiguous: at the •, this can be read in two ways\n{first}")
        }
        Verdict::Artefact => format!(
            "the default construction does not have this conflict, which is at the •\n{second}"
        ),
        Verdict::Undecided => {
            format!("one token after the • is not enough to tell these apart\n{first}\n{second}")
        }
    }
}

fn help(conflicts: &Conflicts<'_>, fix: &Fix) -> String {
    let mut lines = vec![fixes::remedy(fix)];
    let diff = fixes::diff(conflicts.sources, &fix.edits);
    if diff.len() <= LONGEST_DIFF {
        lines.extend(diff);
    }
    for sentence in fixes::consequences(conflicts, fix) {
        lines.push(words::wrap(&sentence, HELP_WIDTH));
    }
    lines.join("\n")
}
