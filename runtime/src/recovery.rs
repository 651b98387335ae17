//! What a parser that goes on after errors hands back.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display};
use core::ops::Range;

use crate::detail::Unseen;
use crate::errors::ParseError;
use crate::lines::LineIndex;
use crate::render;

/// A [`ParseError`] with its hand-written message, and what was done about it.
///
/// ```
/// use trilith_runtime::{ParseError, SyntaxError};
///
/// let error = SyntaxError::from(ParseError::<usize, char, String>::InvalidToken { location: 2 });
/// assert_eq!(error.render("in", "1 ?"), "error: invalid token starting with `?`\n --> in:1:3\n  |\n1 | 1 ?\n  |   ^");
/// ```
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError<L, T, E> {
    /// What went wrong.
    pub error: ParseError<L, T, E>,
    /// From the grammar's `.messages` file, if it has one for this place.
    pub message: Option<&'static str>,
    /// The changes that automatic repair made to the input, in order.
    pub repair: Vec<Repair<L>>,
    pub(crate) detail: Unseen<L>,
}

/// One change to the input. A token goes by its alias in double quotes, or else by its name.
///
/// ```
/// let repair = trilith_runtime::Repair::Insert { token: "\")\"", location: 7 };
/// assert_eq!(repair.to_string(), "insert `)`");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair<L> {
    /// A token was made up.
    Insert {
        /// Which.
        token: &'static str,
        /// The end of the token before it.
        location: L,
    },
    /// A token was passed over.
    Delete {
        /// Which.
        token: &'static str,
        /// Where it is.
        span: Range<L>,
    },
    /// As a last resort, something that had been parsed was thrown away.
    Discard {
        /// The token or the rule.
        symbol: &'static str,
    },
}

/// The outcome of a parse that goes on after errors.
///
/// ```
/// # use trilith_runtime::Recovered;
/// fn strictly(outcome: Recovered<i64, usize, char, String>) -> Option<i64> {
///     outcome.value.filter(|_| outcome.errors.is_empty())
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recovered<V, L, T, E> {
    /// The value, unless the parser had to give up.
    pub value: Option<V>,
    /// Every error, in order. There is one at least if there is no value.
    pub errors: Vec<SyntaxError<L, T, E>>,
    /// Whether there were so many errors that the rest of the input was not read.
    pub stopped: bool,
}

impl<L, T, E> SyntaxError<L, T, E> {
    /// As [`render_error`](crate::render_error), with the message and the repair.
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

    /// The bytes that [`render`](Self::render) points at. The error of an action or of your own lexer may have none.
    ///
    /// ```
    /// # use trilith_runtime::{ParseError, SyntaxError};
    /// let error = SyntaxError::from(ParseError::<usize, char, String>::ExtraToken { token: (2, '?', 3) });
    /// assert_eq!(error.span(), Some(2..3));
    /// ```
    #[must_use]
    pub fn span(&self) -> Option<Range<usize>>
    where
        L: Clone + TryInto<usize>,
    {
        match &self.detail.0 {
            Some(detail) => {
                Some(render::offset(&detail.span.start)..render::offset(&detail.span.end))
            }
            None => render::span(&self.error),
        }
    }

    fn repair_text(&self) -> String {
        const SHOWN: usize = 6;
        let mut steps = Vec::new();
        for step in self.repair.iter().take(SHOWN) {
            steps.push(step.to_string());
        }
        if self.repair.len() > SHOWN {
            steps.push("...".to_string());
        }
        steps.join(", ")
    }
}

impl LineIndex<'_> {
    /// As [`SyntaxError::render`], without reading the text again.
    pub fn render<L: Clone + TryInto<usize>, T, E: Display>(
        &self,
        error: &SyntaxError<L, T, E>,
        name: &str,
    ) -> String {
        let (message, span) = headline(error, self.text);
        let shown = self.render_anywhere(&message, span, name);
        if error.repair.is_empty() {
            shown
        } else {
            format!("{shown}\n  = help: {}", error.repair_text())
        }
    }
}

/// What an error says, and the bytes that it is about.
#[doc(hidden)]
pub fn headline<L: Clone + TryInto<usize>, T, E: Display>(
    error: &SyntaxError<L, T, E>,
    text: &str,
) -> (String, Option<Range<usize>>) {
    let span = error.span();
    let mut words = None;
    if let (Some(detail), Some(bytes)) = (&error.detail.0, &span) {
        let found = text.get(bytes.clone()).unwrap_or_default();
        words = render::words_for_cause(&error.error, detail.cause, found);
    }
    let message = match error.message {
        Some(message) => message.to_string(),
        None => words.unwrap_or_else(|| render::words(&error.error, text)),
    };
    (message, span)
}

/// The same error with another type for those of the user.
#[doc(hidden)]
pub fn map_error<L, T, E, F>(
    error: SyntaxError<L, T, E>,
    map: impl FnOnce(E) -> F,
) -> SyntaxError<L, T, F> {
    SyntaxError {
        error: error.error.map_error(map),
        message: error.message,
        repair: error.repair,
        detail: error.detail,
    }
}

impl<L, T, E> From<ParseError<L, T, E>> for SyntaxError<L, T, E> {
    fn from(error: ParseError<L, T, E>) -> Self {
        SyntaxError {
            error,
            message: None,
            repair: Vec::new(),
            detail: Unseen(None),
        }
    }
}

impl<L: Debug, T: Debug, E: Debug> Debug for SyntaxError<L, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("SyntaxError")
            .field("error", &self.error)
            .field("message", &self.message)
            .field("repair", &self.repair)
            .finish()
    }
}

impl<L: Display, T: Display, E: Display> Display for SyntaxError<L, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.message {
            Some(message) => formatter.write_str(message)?,
            None => Display::fmt(&self.error, formatter)?,
        }
        if self.repair.is_empty() {
            Ok(())
        } else {
            write!(formatter, " ({})", self.repair_text())
        }
    }
}

impl<L: Debug + Display, T: Debug + Display, E: Debug + Display> core::error::Error
    for SyntaxError<L, T, E>
{
}

impl<L> Display for Repair<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (verb, label) = match self {
            Repair::Insert { token, .. } => ("insert", token),
            Repair::Delete { token, .. } => ("delete", token),
            Repair::Discard { symbol } => ("discard", symbol),
        };
        match label
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
        {
            Some(alias) => write!(formatter, "{verb} `{alias}`"),
            None => write!(formatter, "{verb} {label}"),
        }
    }
}
