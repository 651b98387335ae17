//! Reads `.mly` files.

mod declarations;
mod errors;
mod rules;

use pest_derive::Parser;

use super::steps::Steps;
use super::tree::{File, Text};
use crate::support::diagnostic::Diagnostic;
use crate::support::source::{FileId, Span};

#[derive(Parser)]
#[grammar = "src/syntax/rust.pest"]
#[grammar = "src/syntax/menhir/menhir.pest"]
pub(super) struct Reader;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Builds the tree from pest's pairs.
struct Builder<'a, 'd> {
    steps: Steps<'a>,
    diagnostics: &'d mut Vec<Diagnostic>,
    /// How many arguments or patterns enclose the one being built.
    depth: usize,
}

pub fn read(id: FileId, text: &str, diagnostics: &mut Vec<Diagnostic>) -> File {
    let mut builder = Builder { steps: Steps::new(id, text), diagnostics, depth: 0 };
    let mut file = File { id, declarations: Vec::new(), rules: Vec::new(), trailer: None };
    if builder.declarations(&mut file.declarations) && builder.rules(&mut file.rules) {
        let start = builder.steps.offset;
        file.trailer = Some(Text { text: text[start..].to_string(), span: Span::new(id, start, text.len()) });
    }
    file
}

impl<'a> Builder<'a, '_> {
    /// Matches `rule`, or reports why not and moves to the next line that `restarts` accepts.
    fn step(&mut self, rule: Rule, restarts: fn(&str) -> bool) -> Option<Pair<'a>> {
        let start = self.steps.offset;
        match self.steps.step::<Reader, _>(rule) {
            Ok(pair) => Some(pair),
            Err(mismatch) => {
                let (diagnostic, fatal) = errors::explain(&self.steps, &mismatch);
                self.diagnostics.push(diagnostic);
                // The offending text may itself start the next item, if it starts a line.
                let at_line_start = mismatch.offset > start && self.steps.text[..mismatch.offset].ends_with('\n');
                let offset = mismatch.offset - usize::from(at_line_start);
                self.steps.resume_after(offset, |line| !fatal && restarts(line));
                None
            }
        }
    }

    fn at_end(&self) -> bool {
        self.steps.offset == self.steps.text.len()
    }
}
