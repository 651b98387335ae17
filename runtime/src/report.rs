//! Errors written out with their lines, which outlive the text.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display};

use crate::errors::ParseError;
use crate::lines::LineIndex;
use crate::recovery::{Recovered, SyntaxError};
use crate::wording::bare_diagnostic;

/// An error as a compiler shows it, with its line of `text` and a caret. `name` is that of the file.
///
/// ```
/// use trilith_runtime::{ParseError, render_error};
///
/// let error: ParseError<usize, (), String> = ParseError::UnrecognizedToken { token: (4, (), 6), expected: vec!["INT".into()] };
/// assert_eq!(
///     render_error(&error, "sum.txt", "1 + **"),
///     "error: expected an integer, found `**`\n --> sum.txt:1:5\n  |\n1 | 1 + **\n  |     ^^"
/// );
/// ```
pub fn render_error<L: Clone + TryInto<usize>, T, E: Display>(
    error: &ParseError<L, T, E>,
    name: &str,
    text: &str,
) -> String {
    LineIndex::new(text).render_error(error, name)
}

impl<L, T, E> SyntaxError<L, T, E> {
    /// As [`render_error`], with the message and the repair.
    ///
    /// ```
    /// # use trilith_runtime::{ParseError, SyntaxError};
    /// # let mut error = SyntaxError::from(ParseError::<usize, char, String>::InvalidToken { location: 0 });
    /// error.message = Some("A sum starts with a number.");
    /// assert!(error.render("in", "?").starts_with("error: A sum starts with a number."));
    /// ```
    pub fn render(&self, name: &str, text: &str) -> String
    where
        L: Clone + TryInto<usize>,
        E: Display,
    {
        LineIndex::new(text).render(self, name)
    }
}

impl LineIndex<'_> {
    /// As [`render_error`], without reading the text again.
    ///
    /// ```
    /// # use trilith_runtime::{LineIndex, ParseError};
    /// let error: ParseError<usize, (), String> = ParseError::InvalidToken { location: 2 };
    /// assert!(LineIndex::new("1 ?").render_error(&error, "in").contains("--> in:1:3"));
    /// ```
    pub fn render_error<L: Clone + TryInto<usize>, T, E: Display>(
        &self,
        error: &ParseError<L, T, E>,
        name: &str,
    ) -> String {
        self.render_diagnostic(&bare_diagnostic(error, self.text), name)
    }

    /// As [`SyntaxError::render`], without reading the text again.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// let text = "f(1";
    /// let lines = trilith_runtime::LineIndex::new(text);
    /// for error in &parser::module_from_str(text).errors {
    ///     assert_eq!(lines.render(error, "a.py"), error.render("a.py", text));
    /// }
    /// ```
    pub fn render<L: Clone + TryInto<usize>, T, E: Display>(
        &self,
        error: &SyntaxError<L, T, E>,
        name: &str,
    ) -> String {
        self.render_diagnostic(&error.diagnostic(self.text), name)
    }
}

/// One error or several, each written out with its line. It borrows nothing, so `?` can pass it on as a
/// `Box<dyn Error>`. `Debug` shows the same as `Display`, which is what a `main` that returns it prints.
///
/// ```
/// use trilith_runtime::{ErrorReport, ParseError};
///
/// fn run(text: &str) -> Result<i64, Box<dyn std::error::Error + Send + Sync>> {
///     let parsed: Result<i64, ParseError<usize, &str, String>> = Err(ParseError::ExtraToken { token: (2, &text[2..], 3) });
///     Ok(parsed.map_err(|error| ErrorReport::new(error, "input", text))?)
/// }
/// assert!(run("1 (").unwrap_err().to_string().contains("1 | 1 ("));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct ErrorReport(String);

impl ErrorReport {
    /// Takes a `ParseError` or a [`SyntaxError`] that was found in `text`. `name` is that of the file.
    ///
    /// ```
    /// # use trilith_runtime::{ErrorReport, ParseError};
    /// let error: ParseError<usize, (), String> = ParseError::InvalidToken { location: 2 };
    /// assert!(ErrorReport::new(error, "in", "1 ?").to_string().contains("--> in:1:3"));
    /// ```
    pub fn new<L: Clone + TryInto<usize>, T, E: Display>(
        error: impl Into<SyntaxError<L, T, E>>,
        name: &str,
        text: &str,
    ) -> ErrorReport {
        ErrorReport(error.into().render(name, text))
    }
}

impl<V, L: Clone + TryInto<usize>, T, E: Display> Recovered<V, L, T, E> {
    /// Every error with its line, with blank lines between them. It takes linear time however many there are.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// let text = "f(1";
    /// assert!(parser::module_from_str(text).render("a.py", text).ends_with("insert `)`"));
    /// ```
    pub fn render(&self, name: &str, text: &str) -> String {
        render_all(&self.errors, self.stopped, name, text)
    }

    /// The value, if the input had no error.
    ///
    /// ```
    /// # use python::parser::{self, Kind, views};
    /// assert!(parser::module_from_str("f(1)").into_result("a.py", "f(1)").is_ok());
    /// assert!(parser::module_from_str("f(1").into_result("a.py", "f(1").is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// Otherwise all errors, as [`render`](Self::render) shows them.
    pub fn into_result(self, name: &str, text: &str) -> Result<V, ErrorReport> {
        let report = ErrorReport(self.render(name, text));
        match self.value {
            Some(value) if self.errors.is_empty() => Ok(value),
            _ => Err(report),
        }
    }
}

/// What `Recovered::render` gives.
#[doc(hidden)]
pub fn render_all<L: Clone + TryInto<usize>, T, E: Display>(
    errors: &[SyntaxError<L, T, E>],
    stopped: bool,
    name: &str,
    text: &str,
) -> String {
    if errors.is_empty() {
        return String::new();
    }
    let lines = LineIndex::new(text);
    let mut parts: Vec<String> = errors
        .iter()
        .map(|error| lines.render(error, name))
        .collect();
    if stopped {
        parts
            .push("error: there are too many errors, so the rest of the input was not read".into());
    }
    parts.join("\n\n")
}

impl Display for ErrorReport {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl Debug for ErrorReport {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl core::error::Error for ErrorReport {}
