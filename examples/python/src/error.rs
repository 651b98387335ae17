//! What can be wrong with a text.

use std::ops::Range;

use trilith_runtime::{LineIndex, SyntaxError};

use crate::parser::{Node, Token};

/// A reason why a text is not Python.
#[derive(Clone, Debug)]
pub enum Error {
    /// The lexer or the grammar refuses it.
    Syntax(SyntaxError<usize, Token, &'static str>),
    /// It fits the grammar, but breaks another rule of the language.
    Rule(Finding),
}

impl Error {
    /// The bytes of the text that it is about.
    pub fn span(&self) -> Range<usize> {
        match self {
            Error::Syntax(error) => error.span().unwrap_or_default(),
            Error::Rule(finding) => finding.span.clone(),
        }
    }

    /// Shows it with its line, as a compiler does. `name` is that of the file.
    pub fn render(&self, lines: &LineIndex, name: &str) -> String {
        match self {
            Error::Syntax(error) => lines.render(error, name),
            Error::Rule(finding) => lines.render_message(&finding.message, self.span(), name),
        }
    }
}

/// What a check or the linter has to say about some bytes of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub span: Range<usize>,
    pub message: String,
}

impl Finding {
    pub(crate) fn new(span: Range<usize>, message: impl Into<String>) -> Finding {
        let message = message.into();
        Finding { span, message }
    }

    pub(crate) fn at(node: Node, message: impl Into<String>) -> Finding {
        Finding::new(node.span(), message)
    }
}
