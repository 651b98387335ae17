//! `trilith fix`, which makes the safe fixes of a grammar's conflicts one after another.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::status::Status;
use super::{arguments, console, json};
use crate::driver::{self, files};
use crate::explain::{self, Explanation, Subject, edits};
use crate::pipeline::{self, Analysis};
use crate::support::diagnostic::has_errors;
use crate::support::original::Original;
use crate::support::source::{self, Sources};
use crate::support::words;
use crate::{Error, Options, report};

/// Each fix removes conflicts, so this is only a guard.
const MOST_FIXES: usize = 1_000;
/// The other causes are looked at only if none of this many has a fix that keeps the parser deterministic.
const FIRST_CAUSES: usize = 8;

pub fn fix(arguments: &arguments::Fix) -> Result<Status, Error> {
    let paths = &arguments.grammar.files;
    let options = Options {
        budget: arguments.budget,
        ..arguments.grammar.options()
    };
    let lenient = Options {
        strict: false,
        ..options.clone()
    };
    let mut originals = Vec::new();
    let sources = files::read_grammar_with(paths, options.limits, |path, bytes| {
        if !source::is_messages(&path.to_string_lossy()) {
            originals.push((path.to_path_buf(), Original::new(bytes)));
        }
    })?;
    let mut analysis = pipeline::analyse(sources, &lenient);
    let mut fixer = Fixer {
        options: &lenient,
        originals,
        made: Vec::new(),
        prints: !arguments.grammar.json,
    };
    if !has_errors(&analysis.diagnostics) {
        while let Some(fixed) = fixer.make_best_fix(&analysis)? {
            analysis = pipeline::analyse(fixed, &lenient);
        }
    }
    if !arguments.dry_run {
        files::write_back(&fixer.originals)?;
    }

    let fixed = edits::apply(&analysis.sources, &[]);
    let analysis = driver::check_sources(fixed, paths, &options)?.analysis;
    if !arguments.dry_run {
        driver::remove_old_conflicts(&analysis, paths, &options)?;
    }
    let status = console::show_all(&analysis);
    let left = analysis.automaton.as_ref().map(explain::count_unforked);
    if arguments.grammar.json {
        let diagnostics = json::diagnostics(&analysis);
        console::print_json(
            &json!({ "fixes": fixer.made, "conflicts_left": left, "diagnostics": diagnostics }),
        )?;
    } else if let Some(left) = left {
        console::print(&summary(fixer.made.len(), left, arguments.dry_run))?;
    }
    Ok(status)
}

fn summary(made: usize, left: usize, is_dry_run: bool) -> String {
    let fixes = if made == 1 {
        "1 fix".to_string()
    } else {
        format!("{made} fixes")
    };
    let conflicts = words::count(left, "conflict");
    if is_dry_run {
        format!("{fixes} would be made, with {conflicts} left. Nothing was written.\n")
    } else {
        format!("{fixes} made, with {conflicts} left.\n")
    }
}

struct Fixer<'a> {
    options: &'a Options,
    /// The files of the grammar, with the fixes so far.
    originals: Vec<(PathBuf, Original)>,
    /// The JSON of those fixes.
    made: Vec<Value>,
    prints: bool,
}

impl Fixer<'_> {
    /// Shows a fix and gives the text after it, if there is a safe one. Those that fork come last, as another fix may
    /// leave them with less to do.
    fn make_best_fix(&mut self, analysis: &Analysis) -> Result<Option<Sources>, Error> {
        let Some(subject) = Subject::of(analysis) else {
            return Ok(None);
        };
        if subject.automaton.conflicts().next().is_none() || self.made.len() == MOST_FIXES {
            return Ok(None);
        }
        let (mut explanations, causes) = explain::explain(subject, self.options, FIRST_CAUSES);
        let is_deterministic = |each: &Explanation| each.safe_fix().is_some_and(|fix| !fix.forks());
        if causes > FIRST_CAUSES && !explanations.iter().any(is_deterministic) {
            (explanations, _) = explain::explain(subject, self.options, usize::MAX);
        }
        let fixable = explanations.iter().filter(|each| each.safe_fix().is_some());
        let forks = |explanation: &&Explanation| explanation.fixes[0].forks();
        let Some(explanation) = fixable.min_by_key(forks) else {
            return Ok(None);
        };
        let fix = &explanation.fixes[0];
        if self.prints {
            let conflicts = report::Conflicts::new(subject, &explanations, causes);
            console::print(&conflicts.account_of_fix(self.made.len() + 1, explanation, fix))?;
        }
        self.made
            .push(json::fix(subject.sources, subject.grammar, fix));
        for ((id, _), (_, original)) in subject.sources.grammar_files().zip(&mut self.originals) {
            original.apply(fix.edits.iter().filter(|edit| edit.span.file == id));
        }
        Ok(Some(edits::apply(subject.sources, &fix.edits)))
    }
}
