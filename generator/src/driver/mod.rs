//! Runs the pipeline on files. The library's `generate` and the commands share this.

pub mod files;
pub mod outcome;

use std::path::{Path, PathBuf};

use crate::explain::{self, Explanation};
use crate::options::{Dump, Options};
use crate::pipeline::{self, Analysis};
use crate::support::diagnostic::has_errors;
use crate::syntax::tree::Dialect;
use crate::{emit, report};
use outcome::{Diagnostic, Error, Generated};

/// A grammar that has been analysed, with its dumps written.
pub struct Checked {
    pub analysis: Analysis,
    /// Empty unless the conflicts were unexpected or a dump needed them.
    pub explanations: Vec<Explanation>,
}

pub fn check(paths: &[PathBuf], options: &Options) -> Result<Checked, Error> {
    let mut analysis = pipeline::analyse(files::read_grammar(paths, options.limits)?, options);
    let Some((grammar, automaton)) = analysis.built() else {
        return Ok(Checked { analysis, explanations: Vec::new() });
    };
    let base = options.base.clone().unwrap_or_else(|| paths[0].with_extension(""));
    let (automaton_path, conflicts_path) = (files::extended(&base, "automaton"), files::extended(&base, "conflicts"));
    let has_conflicts = automaton.conflicts().next().is_some();

    match options.automaton {
        Dump::Never => {}
        Dump::OnConflict if !has_conflicts => files::remove_if_starts(&automaton_path, report::AUTOMATON_START)?,
        _ => files::write(&automaton_path, &report::automaton(grammar, automaton, &analysis.sources))?,
    }
    let explained = has_conflicts && options.conflicts != Dump::Never;
    let unexpected = explain::is_unexpected(grammar, automaton);
    let explanations = if explained || unexpected { explain::explain(grammar, automaton) } else { Vec::new() };
    if explained {
        files::write(&conflicts_path, &report::conflicts(grammar, automaton, &analysis.sources, &explanations))?;
    } else if !has_conflicts {
        files::remove_if_starts(&conflicts_path, report::CONFLICTS_START)?;
    }
    if unexpected {
        let errors = report::conflict_errors(
            grammar,
            automaton,
            &explanations,
            &conflicts_path.display().to_string(),
            explained,
        );
        analysis.diagnostics.extend(errors);
    }
    Ok(Checked { analysis, explanations })
}

/// Refuses the kinds of grammar that have no Rust code.
pub fn require_rust(paths: &[PathBuf]) -> Result<(), Error> {
    let Some(path) = paths.iter().map(|path| path.to_string_lossy()).find(|path| Dialect::of(path) != Dialect::Menhir)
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
        let Analysis { sources, diagnostics, grammar, automaton } = &mut self.analysis;
        let grammar = grammar.as_ref()?;
        emit::check(grammar, diagnostics);
        let automaton = automaton.as_ref().filter(|_| !has_errors(diagnostics))?;
        Some(emit::emit(grammar, automaton, sources, options.backend))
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
    let paths: Vec<PathBuf> = files.iter().map(|path| path.as_ref().to_path_buf()).collect();
    with_large_stack(|| {
        require_rust(&paths)?;
        let mut checked = check(&paths, options)?;
        let code = checked.emit(options);
        let Analysis { sources, diagnostics, .. } = &checked.analysis;
        let diagnostics = diagnostics.iter().map(|diagnostic| Diagnostic::new(diagnostic, sources)).collect();
        match code {
            Some(code) => Ok(Generated { code, warnings: diagnostics }),
            None => Err(Error::Grammar(diagnostics)),
        }
    })
}

/// Runs `work` where the deepest nesting that the readers let through fits, whatever the caller's
/// stack. Only the pages that are used cost memory.
pub fn with_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| match std::thread::Builder::new().stack_size(128 << 20).spawn_scoped(scope, &work) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        // Some platforms have no threads.
        Err(_) => work(),
    })
}
