//! What the library hands back.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use super::files;
use crate::support::diagnostic;
use crate::support::render::render;
use crate::support::source::Sources;

/// A parser's source code.
///
/// ```no_run
/// let parser: trilith::Generated = trilith::generate(&["src/parser.mly"], &Default::default())?;
/// # Ok::<(), trilith::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Generated {
    pub(super) code: String,
    pub(super) warnings: Vec<Diagnostic>,
}

impl Generated {
    /// The text of a Rust module.
    ///
    /// ```no_run
    /// # let parser = trilith::generate(&["src/parser.mly"], &trilith::Options::default())?;
    /// print!("{}", parser.code());
    /// # Ok::<(), trilith::Error>(())
    /// ```
    #[must_use]
    pub fn code(&self) -> &str {
        &self.code
    }

    /// The warnings about the grammar.
    ///
    /// ```no_run
    /// # let parser = trilith::generate(&["src/parser.mly"], &trilith::Options::default())?;
    /// parser.warnings().iter().for_each(|warning| eprintln!("{warning}"));
    /// # Ok::<(), trilith::Error>(())
    /// ```
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Writes the code, whole or not at all. A file that already holds it is not touched.
    ///
    /// ```no_run
    /// # let parser = trilith::generate(&["src/parser.mly"], &trilith::Options::default())?;
    /// parser.write("src/parser.rs")?;
    /// # Ok::<(), trilith::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be written, or holds something that Trilith did not generate.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::write_generated(path.as_ref(), &self.code)
    }

    /// Checks that a file holds the code. Line ends do not count.
    ///
    /// ```no_run
    /// # let parser = trilith::generate(&["src/parser.mly"], &trilith::Options::default())?;
    /// let is_stale = matches!(parser.check("src/parser.rs"), Err(trilith::Error::Stale(_)));
    /// # Ok::<(), trilith::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails with [`Error::Stale`] if the file differs or is missing.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        files::compare(path.as_ref(), &self.code)
    }
}

/// An error or a warning about a grammar. `Display` shows it with its source lines and carets.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let grammar = folder.path().join("g.mly");
/// std::fs::write(&grammar, "%token A B\n%start main %% main: A")?;
/// let parser = trilith::generate(&[grammar], &Default::default())?;
/// let warning = &parser.warnings()[0];
/// assert_eq!((&*warning.message, warning.line, warning.column), ("the token `B` is never used", 1, 10));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// False for a warning.
    pub is_error: bool,
    /// One line that says what is wrong.
    pub message: String,
    /// The grammar file, by the path that was given.
    pub file: String,
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
    rendered: String,
}

impl Diagnostic {
    pub(crate) fn new(diagnostic: &diagnostic::Diagnostic, sources: &Sources) -> Diagnostic {
        let span = diagnostic.primary.span;
        let file = &sources.files[span.file];
        Diagnostic {
            is_error: diagnostic.is_error(),
            message: diagnostic.message.clone(),
            file: file.path.clone(),
            line: file.line(span.start),
            column: file.column(span.start),
            rendered: render(diagnostic, sources, false),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.rendered)
    }
}

/// Why there is no parser. `Display` gives the text to show a person.
///
/// ```
/// let error = trilith::generate(&["missing.mly"], &Default::default()).unwrap_err();
/// assert!(matches!(error, trilith::Error::File { .. }));
/// assert!(error.to_string().starts_with("error: cannot read missing.mly"));
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The grammar has errors or unexpected conflicts. Its warnings are here too.
    Grammar(Vec<Diagnostic>),
    /// A file cannot be used.
    #[non_exhaustive]
    File {
        /// The file.
        path: PathBuf,
        /// What was to be done with it, such as "read".
        operation: &'static str,
        /// What went wrong.
        cause: io::Error,
    },
    /// This vendored parser is not what its grammar gives.
    Stale(PathBuf),
    /// The call makes no sense.
    Usage(String),
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Grammar(diagnostics) => formatter.write_str(
                &diagnostics
                    .iter()
                    .map(Diagnostic::to_string)
                    .collect::<Vec<_>>()
                    .join("\n\n"),
            ),
            Error::File {
                path,
                operation,
                cause,
            } => {
                write!(
                    formatter,
                    "error: cannot {operation} {}: {cause}",
                    path.display()
                )
            }
            Error::Stale(path) => write!(
                formatter,
                "error: {} is out of date: generate it again",
                path.display()
            ),
            Error::Usage(message) => write!(formatter, "error: {message}"),
        }
    }
}

impl std::error::Error for Error {}
