//! Runs the pipeline on files. The library's `generate` and the commands share this.

pub mod files;
pub mod outcome;

use std::path::{Path, PathBuf};

use crate::automaton::ll1;
use crate::explain::{self, Explanation};
use crate::options::{Backend, Dump, Options};
use crate::pipeline::{self, Analysis};
use crate::support::diagnostic::has_errors;
use crate::syntax::tree::Dialect;
use crate::{emit, messages, report};
use outcome::{Diagnostic, Error, Generated};

/// A grammar that has been analysed, with its dumps written.
pub struct Checked {
    pub analysis: Analysis,
    /// Empty unless the conflicts were unexpected or a dump needed them.
    pub explanations: Vec<Explanation>,
}

/// The few conflicts that are shown without being asked for get this fraction of the budget.
const BRIEF: usize = 10;

/// The path of the dumps, without their extension.
pub fn base(paths: &[PathBuf], options: &Options) -> PathBuf {
    options
        .base
        .clone()
        .unwrap_or_else(|| paths[0].with_extension(""))
}

pub fn check(paths: &[PathBuf], options: &Options) -> Result<Checked, Error> {
    let mut analysis = pipeline::analyse(files::read_grammar(paths, options.limits)?, options);
    let Some((grammar, automaton)) = analysis.built() else {
        return Ok(Checked {
            analysis,
            explanations: Vec::new(),
        });
    };
    let base = base(paths, options);
    let (sources, has_conflicts) = (&analysis.sources, automaton.conflicts().next().is_some());
    let dump = |when: Dump, extension: &str, start: &str, text: &dyn Fn() -> String| match when {
        Dump::Never => Ok(()),
        Dump::OnConflict if !has_conflicts => {
            files::remove_if_starts(&files::extended(&base, extension), start)
        }
        _ => files::write(&files::extended(&base, extension), &text()),
    };
    let fits = match (options.automaton, options.dot) {
        (Dump::Never, Dump::Never) => Ok(()),
        _ => grammar.check_output("the dump of the states", automaton.listing_size(grammar)),
    };
    if fits.is_ok() {
        (options.progress)("writing the dumps");
        dump(
            options.automaton,
            "automaton",
            report::AUTOMATON_START,
            &|| report::automaton(grammar, automaton, sources),
        )?;
        dump(options.dot, "dot", report::DOT_START, &|| {
            report::dot(grammar, automaton)
        })?;
    }

    let (explained, unexpected) = (
        options.conflicts != Dump::Never,
        explain::is_unexpected(grammar, automaton),
    );
    let (explanations, causes) = match (has_conflicts, explained, unexpected) {
        (true, true, _) => explain::explain(sources, grammar, automaton, options, usize::MAX),
        (true, false, true) => explain::explain(
            sources,
            grammar,
            automaton,
            &Options {
                budget: options.budget / BRIEF,
                ..options.clone()
            },
            report::BRIEFS,
        ),
        _ => (Vec::new(), 0),
    };
    let conflicts = report::Conflicts {
        sources,
        grammar,
        automaton,
        explanations: &explanations,
        causes,
    };
    let when = if explained {
        Dump::OnConflict
    } else {
        Dump::Never
    };
    dump(when, "conflicts", report::CONFLICTS_START, &|| {
        conflicts.file()
    })?;
    if unexpected {
        let errors = conflicts.errors(
            &files::extended(&base, "conflicts").to_string_lossy(),
            explained,
        );
        analysis.diagnostics.extend(errors);
    }
    if [options.automaton, options.dot].contains(&Dump::Always) {
        analysis.diagnostics.extend(fits.err().map(|error| *error));
    }
    Ok(Checked {
        analysis,
        explanations,
    })
}

/// Refuses the kinds of grammar that have no Rust code.
pub fn require_rust(paths: &[PathBuf]) -> Result<(), Error> {
    let Some(path) = paths
        .iter()
        .map(|path| path.to_string_lossy())
        .find(|path| Dialect::of(path) != Dialect::Menhir)
    else {
        return Ok(());
    };
    Err(Error::Usage(format!(
        "{path} has no Rust code to make a parser from\n  = help: `trilith import` ports it to a `.mly` file, and `trilith check` takes it as it is"
    )))
}

impl Checked {
    /// The parser's source, unless the grammar has errors.
    pub fn emit(&mut self, options: &Options) -> Option<String> {
        let Analysis {
            sources,
            diagnostics,
            grammar,
            automaton,
            dfa,
            ..
        } = &mut self.analysis;
        let grammar = grammar.as_ref()?;
        emit::check(grammar, diagnostics);
        if options.backend == Backend::Ll1 {
            diagnostics.extend(ll1::Table::new(grammar).errors());
        }
        let automaton = automaton.as_ref().filter(|_| !has_errors(diagnostics))?;
        (options.progress)("writing the parser");
        if options.backend == Backend::Code {
            diagnostics.extend(
                grammar
                    .check_output("a function for each state", automaton.listing_size(grammar))
                    .err()
                    .map(|error| *error),
            );
        }
        let messages = messages::compile(sources, grammar, automaton, diagnostics);
        if has_errors(diagnostics) {
            return None;
        }
        Some(emit::emit(
            grammar,
            automaton,
            dfa.as_ref(),
            messages.as_ref(),
            sources,
            options,
        ))
    }
}

/// Generates a parser from the files of one grammar, and writes the dumps that `options` asks for.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let grammar = folder.path().join("pair.mly");
/// # let output = folder.path().join("pair.rs");
/// std::fs::write(&grammar, "%token <u8> N %start main %% main: a = N; b = N { (a, b) }")?;
/// let parser = trilith::generate(&[&grammar], &trilith::Options::default())?;
/// assert!(parser.code().contains("pub fn main"));
/// parser.write(&output)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Fails if a file cannot be read or written, or if the grammar has errors or unexpected conflicts.
/// Conflicts do not keep the dumps from being written.
pub fn generate(files: &[impl AsRef<Path>], options: &Options) -> Result<Generated, Error> {
    let paths: Vec<PathBuf> = files
        .iter()
        .map(|path| path.as_ref().to_path_buf())
        .collect();
    with_large_stack(|| {
        require_rust(&paths)?;
        let mut checked = check(&paths, options)?;
        let code = checked.emit(options);
        let Analysis {
            sources,
            diagnostics,
            ..
        } = &checked.analysis;
        let diagnostics = diagnostics
            .iter()
            .map(|diagnostic| Diagnostic::new(diagnostic, sources))
            .collect();
        match code {
            Some(code) => Ok(Generated {
                code,
                warnings: diagnostics,
            }),
            None => Err(Error::Grammar(diagnostics)),
        }
    })
}

/// Runs `work` where the deepest nesting that the readers let through fits, whatever the caller's
/// stack. Only the pages that are used cost memory.
pub fn with_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        match std::thread::Builder::new()
            .stack_size(128 << 20)
            .spawn_scoped(scope, &work)
        {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            // Some platforms have no threads.
            Err(_) => work(),
        }
    })
}
