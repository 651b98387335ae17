//! The errors and warnings that the library hands back.

use std::path::PathBuf;
use std::{fmt, io};

use crate::support::diagnostic;
use crate::support::render::render;
use crate::support::source::Sources;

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
            Error::Grammar(diagnostics) => {
                let texts: Vec<String> = diagnostics.iter().map(Diagnostic::to_string).collect();
                formatter.write_str(&texts.join("\n\n"))
            }
            Error::File {
                path,
                operation,
                cause,
            } => {
                let path = path.display();
                write!(formatter, "error: cannot {operation} {path}: {cause}")
            }
            Error::Stale(path) => {
                let path = path.display();
                write!(formatter, "error: {path} is out of date: generate it again")
            }
            Error::Usage(message) => write!(formatter, "error: {message}"),
        }
    }
}

impl std::error::Error for Error {}
