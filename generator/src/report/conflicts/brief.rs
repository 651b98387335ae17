//! The first few conflicts in brief, as errors.

use super::{Conflicts, fixes};
use crate::explain::{self, Explanation, Verdict};
use crate::support::diagnostic::Diagnostic;
use crate::support::words;

/// How many causes get an error of their own.
pub const BRIEFS: usize = 3;
/// A longer fix is left to the file.
const DIFF_LINES: usize = 12;

impl Conflicts<'_> {
    /// `written` says whether the file at `path` was.
    pub fn errors(&self, path: &str, written: bool) -> Vec<Diagnostic> {
        let mut errors: Vec<Diagnostic> = self
            .explanations
            .iter()
            .take(BRIEFS)
            .map(|explanation| self.brief(explanation))
            .collect();
        if let Some(last) = errors.pop() {
            let help = if written {
                format!("{path} explains each in full")
            } else {
                format!("`--explain` writes {path}, which explains each in full")
            };
            errors.push(last.help(format!(
                "there {} {}; {help}",
                if explain::count(self.automaton) == 1 {
                    "is"
                } else {
                    "are"
                },
                self.summary()
            )));
        }
        if let Some((expected, span)) = self.grammar.expect {
            let message = format!(
                "the grammar has {}, but expects {expected}",
                words::count(explain::count(self.automaton), "conflict")
            );
            errors.insert(0, Diagnostic::error(span, message));
        }
        errors
    }

    fn brief(&self, explanation: &Explanation) -> Diagnostic {
        let (last, others) = explanation
            .readings
            .split_last()
            .expect("a conflict has two actions");
        let mut error = Diagnostic::error(self.span(last), self.title(explanation))
            .label(format!("the parser can {}", self.action(last)));
        for reading in others.iter().take(BRIEFS) {
            error = error.also(self.span(reading), format!("or {}", self.action(reading)));
        }
        let (first, second) = (
            self.fringe(&explanation.readings[0].sentence),
            self.fringe(&explanation.readings[1].sentence),
        );
        error = error.note(match explanation.verdict {
            Verdict::Ambiguous => format!("the grammar is ambiguous: at the •, this can be read in two ways\n{first}"),
            Verdict::Artefact => {
                format!("the default construction does not have this conflict, which is at the •\n{second}")
            }
            Verdict::Undecided => format!("one token after the • is not enough to tell these apart\n{first}\n{second}"),
        });
        error.notes.extend(self.diagnosis(explanation));
        if let Some(fix) = explanation.fixes.first() {
            let mut lines = vec![fixes::remedy(fix)];
            lines.extend(
                Some(self.diff(&fix.edits))
                    .filter(|diff| diff.len() <= DIFF_LINES)
                    .unwrap_or_default(),
            );
            lines.extend(
                self.consequences(fix)
                    .into_iter()
                    .filter(|sentence| !sentence.starts_with("The example"))
                    .map(|sentence| words::wrap(&sentence, 90)),
            );
            error = error.help(lines.join("\n"));
        }
        error
    }
}
