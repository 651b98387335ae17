//! Writes the files that describe an automaton: `.automaton`, `.dot` and `.conflicts`.

use std::path::PathBuf;

use super::error::Error;
use super::files;
use crate::explain::{self, Subject};
use crate::options::{Dump, Options};
use crate::report;
use crate::support::diagnostic::Diagnostic;

/// The few conflicts that are shown without being asked for get the budget divided by this.
const BRIEF_BUDGET_DIVISOR: usize = 10;

pub struct Dumps<'a> {
    pub subject: Subject<'a>,
    pub options: &'a Options,
    /// The path of the dumps, without their extension.
    pub base: PathBuf,
}

/// What was found while the dumps were written.
#[derive(Default)]
pub struct Findings {
    /// Empty unless the conflicts were unexpected or a dump needed them.
    #[cfg(feature = "cli")]
    pub explanations: Vec<explain::Explanation>,
    /// Those about unexpected conflicts, and about a dump that is too large.
    pub errors: Vec<Diagnostic>,
    /// Those about ambiguities under `%glr`.
    pub warnings: Vec<Diagnostic>,
}

impl Dumps<'_> {
    /// Writes the dumps that the options ask for.
    pub fn write(&self) -> Result<Findings, Error> {
        let too_large = self.check_size().err();
        if too_large.is_none() {
            self.write_states()?;
        }
        let mut findings = self.write_conflicts()?;
        // A dump that only comes with conflicts is left out in silence.
        let was_demanded = [self.options.automaton, self.options.dot].contains(&Dump::Always);
        if was_demanded && let Some(error) = too_large {
            findings.errors.push(*error);
        }
        Ok(findings)
    }

    fn check_size(&self) -> Result<(), Box<Diagnostic>> {
        if self.options.automaton == Dump::Never && self.options.dot == Dump::Never {
            return Ok(());
        }
        let size = self.subject.automaton.listing_size(self.subject.grammar);
        self.subject
            .grammar
            .check_output("the dump of the states", size)
    }

    fn write_states(&self) -> Result<(), Error> {
        let options = self.options;
        options.progress.tell("writing the dumps");
        let listing = || {
            report::automaton(
                self.subject.grammar,
                self.subject.automaton,
                self.subject.sources,
            )
        };
        self.update(
            options.automaton,
            "automaton",
            report::AUTOMATON_START,
            listing,
        )?;
        let drawing = || report::dot(self.subject.grammar, self.subject.automaton);
        self.update(options.dot, "dot", report::DOT_START, drawing)
    }

    /// Explains all conflicts if the options ask for their file, and otherwise a few unexpected ones or the forks.
    fn write_conflicts(&self) -> Result<Findings, Error> {
        let &Dumps {
            subject, options, ..
        } = self;
        let Subject {
            grammar, automaton, ..
        } = subject;
        let wants_file = options.conflicts != Dump::Never;
        let is_unexpected = explain::is_unexpected(grammar, automaton, options.construction);
        let mut brief = options.clone();
        brief.budget /= BRIEF_BUDGET_DIVISOR;
        let (explanations, causes) = if self.has_conflicts() && wants_file {
            explain::explain(subject, options, usize::MAX)
        } else if self.has_conflicts() && is_unexpected {
            explain::explain(subject, &brief, report::BRIEFS)
        } else if automaton.has_forks {
            explain::explain(subject, &brief, usize::MAX)
        } else {
            (Vec::new(), 0)
        };
        let conflicts = report::Conflicts::new(subject, &explanations, causes);
        if wants_file {
            let text = || conflicts.file();
            self.update(Dump::OnConflict, "conflicts", report::CONFLICTS_START, text)?;
        }
        let mut errors = Vec::new();
        if is_unexpected {
            let path = files::extended(&self.base, "conflicts");
            errors.extend(conflicts.errors(&path.to_string_lossy(), wants_file));
        }
        Ok(Findings {
            warnings: conflicts.ambiguities(),
            #[cfg(feature = "cli")]
            explanations,
            errors,
        })
    }

    /// Writes one dump, or removes the old one if it has no cause now. Its text begins with `start`.
    fn update(
        &self,
        when: Dump,
        extension: &str,
        start: &str,
        text: impl FnOnce() -> String,
    ) -> Result<(), Error> {
        let path = files::extended(&self.base, extension);
        match when {
            Dump::Never => Ok(()),
            Dump::OnConflict if !self.has_conflicts() => files::remove_if_starts(&path, start),
            Dump::OnConflict | Dump::Always => files::write(&path, &text()),
        }
    }

    fn has_conflicts(&self) -> bool {
        self.subject.automaton.conflicts().next().is_some()
    }
}
