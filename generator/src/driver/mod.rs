//! Runs the pipeline on files. The library's `generate` and the commands share this.

mod dumps;
pub mod error;
pub mod files;
pub mod generated;

use std::path::{Path, PathBuf};
use std::{panic, thread};

use crate::automaton::ll1;
use crate::emit::Emitted;
#[cfg(feature = "cli")]
use crate::explain::Explanation;
use crate::explain::Subject;
use crate::options::{Backend, Options};
use crate::pipeline::{self, Analysis};
use crate::support::diagnostic::has_errors;
use crate::support::source::Sources;
use crate::syntax::tree::Dialect;
use crate::{emit, messages};
use dumps::{Dumps, Findings};
use error::{Diagnostic, Error};
use generated::Generated;

/// A grammar that has been analysed, with its dumps written.
pub struct Checked {
    pub analysis: Analysis,
    /// Empty unless the conflicts were unexpected or a dump needed them.
    #[cfg(feature = "cli")]
    pub explanations: Vec<Explanation>,
}

/// The path of the dumps, without their extension.
pub fn base(paths: &[PathBuf], options: &Options) -> PathBuf {
    match &options.base {
        Some(base) => base.clone(),
        None => paths[0].with_extension(""),
    }
}

/// Reads and analyses a grammar, and writes its dumps. Its own faults are among the diagnostics, and
/// are no `Error`.
pub fn check(paths: &[PathBuf], options: &Options) -> Result<Checked, Error> {
    check_sources(files::read_grammar(paths, options.limits)?, paths, options)
}

/// As `check`, for a grammar that has been read from `paths`.
pub fn check_sources(
    sources: Sources,
    paths: &[PathBuf],
    options: &Options,
) -> Result<Checked, Error> {
    let mut analysis = pipeline::analyse(sources, options);
    let mut findings = Findings::default();
    if let Some(subject) = Subject::of(&analysis) {
        let dumps = Dumps {
            subject,
            options,
            base: base(paths, options),
        };
        findings = dumps.write()?;
    }
    analysis.judge(&mut findings.warnings, options);
    analysis.diagnostics.extend(findings.warnings);
    analysis.diagnostics.extend(findings.errors);
    Ok(Checked {
        analysis,
        #[cfg(feature = "cli")]
        explanations: findings.explanations,
    })
}

/// Removes the `.conflicts` file of a grammar that no longer has any, even if no dump was asked for.
#[cfg(feature = "cli")]
pub fn remove_old_conflicts(
    analysis: &Analysis,
    paths: &[PathBuf],
    options: &Options,
) -> Result<(), Error> {
    if let Some(automaton) = &analysis.automaton
        && automaton.conflicts().next().is_none()
    {
        let path = files::extended(&base(paths, options), "conflicts");
        files::remove_if_starts(&path, crate::report::CONFLICTS_START)?;
    }
    Ok(())
}

/// Refuses the kinds of grammar that have no Rust code.
pub fn require_rust(paths: &[PathBuf]) -> Result<(), Error> {
    for path in paths {
        let path = path.to_string_lossy();
        if Dialect::of(&path) == Dialect::Lalrpop {
            return Err(Error::Usage(format!(
                "{path} must be ported before a parser is made from it\n  \
                 = help: `trilith import` does that with its actions, and says what else to change"
            )));
        }
        if Dialect::of(&path) != Dialect::Menhir {
            return Err(Error::Usage(format!(
                "{path} has no Rust code to make a parser from\n  \
                 = help: `trilith import` ports it to a `.mly` file, \
                 and `trilith check` takes it as it is"
            )));
        }
    }
    Ok(())
}

impl Checked {
    /// The parser's source, unless the grammar has errors.
    pub fn emit(&mut self, options: &Options) -> Option<Emitted> {
        let Analysis {
            sources,
            diagnostics,
            grammar,
            automaton,
            ..
        } = &mut self.analysis;
        let grammar = grammar.as_ref()?;
        emit::check(grammar, diagnostics);
        if options.backend == Backend::Ll1 {
            diagnostics.extend(ll1::Table::new(grammar).errors());
        }
        if has_errors(diagnostics) {
            return None;
        }
        let automaton = automaton.as_ref()?;
        options.progress.tell("writing the parser");
        if options.backend == Backend::Code {
            let size = automaton.listing_size(grammar);
            if let Err(error) = grammar.check_output("a function for each state", size) {
                diagnostics.push(*error);
            }
        }
        let mut about_messages = Vec::new();
        let messages = messages::compile(sources, grammar, automaton, &mut about_messages);
        emit::check_selection(grammar, messages.is_some(), &options.only, diagnostics);
        self.analysis.judge(&mut about_messages, options);
        self.analysis.diagnostics.extend(about_messages);

        let analysis = &self.analysis;
        if has_errors(&analysis.diagnostics) {
            return None;
        }
        let (grammar, automaton) = analysis.built()?;
        Some(emit::emit(
            grammar,
            automaton,
            analysis.dfa.as_ref(),
            messages.as_ref(),
            &analysis.sources,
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
    with_large_stack(|| generate_on_this_thread(&paths, options))
}

fn generate_on_this_thread(paths: &[PathBuf], options: &Options) -> Result<Generated, Error> {
    require_rust(paths)?;
    let mut checked = check(paths, options)?;
    let code = checked.emit(options);
    let mut diagnostics = Vec::new();
    for diagnostic in &checked.analysis.diagnostics {
        diagnostics.push(Diagnostic::new(diagnostic, &checked.analysis.sources));
    }
    match code {
        Some(emitted) => Ok(Generated {
            code: emitted.code,
            documentation: emitted.documentation,
            warnings: diagnostics,
        }),
        None => Err(Error::Grammar(diagnostics)),
    }
}

/// Runs `work` where the deepest nesting that the readers let through fits, whatever the caller's
/// stack. Only the pages that are used cost memory.
pub fn with_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    const STACK_BYTES: usize = 128 << 20;
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK_BYTES);
        let start = || {
            widen_heap();
            work()
        };
        let Ok(worker) = builder.spawn_scoped(scope, start) else {
            // Some platforms have no threads.
            return work();
        };
        match worker.join() {
            Ok(result) => result,
            Err(payload) => panic::resume_unwind(payload),
        }
    })
}

/// glibc grows the heap of a new thread with a system call for each page, which is an eighth of the time for a grammar of
/// middling size. Freeing one large block makes it take the next from that heap, and keep the room. No page is touched.
fn widen_heap() {
    const BYTES: usize = 24 << 20;
    for _ in 0..2 {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(BYTES)));
    }
}
