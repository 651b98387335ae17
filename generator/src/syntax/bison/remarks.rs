//! The errors and warnings of one reading of a file.

use super::reader::Tool;
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::source::Span;

pub struct Remarks {
    tool: Tool,
    pub diagnostics: Vec<Diagnostic>,
}

impl Remarks {
    pub fn new(tool: Tool) -> Remarks {
        let diagnostics = Vec::new();
        Remarks { tool, diagnostics }
    }

    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.add(Diagnostic::error(span, message));
    }

    /// The error for something that may be there only once. `what` is as in "`A` is given a type".
    pub fn twice(&mut self, what: &str, again: Span, first: Span) {
        let error = Diagnostic::error(again, format!("{what} twice"));
        self.add(error.label("again here").also(first, "first here"));
    }

    /// Gives a warning that Bison gives, unless the file is not for Bison.
    pub fn warn(&mut self, span: Span, message: impl Into<String>) {
        if self.tool == Tool::Bison {
            self.add(Diagnostic::warning(Lint::Bison, "", span, message));
        }
    }

    pub fn deprecated(&mut self, span: Span, old: &str, new: &str) {
        self.warn(span, format!("`{old}` is deprecated, in favour of `{new}`"));
    }
}
