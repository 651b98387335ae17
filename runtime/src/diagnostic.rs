//! An error as data, for any renderer or editor to show.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// An error in words, with the bytes of the text that it is about.
///
/// ```
/// use trilith_runtime::{ParseError, SyntaxError};
///
/// let error: ParseError<usize, (), String> = ParseError::UnrecognizedToken { token: (4, (), 5), expected: vec!["NAME".into()] };
/// let diagnostic = SyntaxError::from(error).diagnostic("let = 1");
/// assert_eq!(diagnostic.message, "expected a name, found `=`");
/// assert_eq!(diagnostic.span, Some(4..5));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is wrong.
    pub message: String,
    /// Where. The error of an action or of your own lexer may have no place.
    pub span: Option<Range<usize>>,
    /// What to write under `span`. It may be empty.
    pub label: String,
    /// Other places that have a part in it.
    pub labels: Vec<Label>,
    /// What else is worth knowing.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
    /// The changes that do so, if text can be found for all of them. They are in order, and do not overlap.
    pub edits: Vec<TextEdit>,
}

/// A remark on a second place in a [`Diagnostic`].
///
/// ```
/// let label = trilith_runtime::Label::new(0..1, "opened here");
/// assert_eq!(label.span, 0..1);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The bytes that it is about.
    pub span: Range<usize>,
    /// What to write under them.
    pub message: String,
}

/// One change to a text. Spans are those of the text as it was, so apply the last edit first.
///
/// ```
/// fn apply(diagnostic: &trilith_runtime::Diagnostic, text: &mut String) {
///     for edit in diagnostic.edits.iter().rev() {
///         text.replace_range(edit.span.clone(), &edit.text);
///     }
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextEdit {
    /// The bytes to take out. It is empty for an insertion.
    pub span: Range<usize>,
    /// What to put in their place.
    pub text: String,
}

impl Diagnostic {
    /// One with only a message and a place, such as for an error that your program finds after parsing.
    ///
    /// ```
    /// let mut diagnostic = trilith_runtime::Diagnostic::new("no such name", Some(4..5));
    /// diagnostic.help = Some("declare it first".into());
    /// ```
    pub fn new(message: impl Into<String>, span: Option<Range<usize>>) -> Diagnostic {
        Diagnostic {
            message: message.into(),
            span,
            label: String::new(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
            edits: Vec::new(),
        }
    }
}

impl Label {
    /// A remark on the bytes `span`.
    ///
    /// ```
    /// let mut diagnostic = trilith_runtime::Diagnostic::new("declared twice", Some(8..9));
    /// diagnostic.labels.push(trilith_runtime::Label::new(0..1, "first here"));
    /// ```
    pub fn new(span: Range<usize>, message: impl Into<String>) -> Label {
        Label {
            span,
            message: message.into(),
        }
    }
}
