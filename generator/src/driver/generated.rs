//! The parser that the library hands back.

use std::ops::Range;
use std::path::Path;

use super::error::{Diagnostic, Error};
use super::files;

/// A parser's source code.
///
/// ```no_run
/// let parser: trilith::Generated = trilith::generate(&["src/parser.mly"], &Default::default())?;
/// # Ok::<(), trilith::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Generated {
    pub(super) code: String,
    /// Where `code` has inner doc comments.
    pub(super) documentation: Range<usize>,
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
    /// for warning in parser.warnings() {
    ///     eprintln!("{warning}");
    /// }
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

    /// As `write`, for a file that `include!` is to read. That takes no inner doc comments, so they are left out.
    #[doc(hidden)]
    pub fn write_for_include(&self, path: &Path) -> Result<(), Error> {
        let mut code = self.code.clone();
        code.replace_range(self.documentation.clone(), "");
        files::write_generated(path, &code)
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
