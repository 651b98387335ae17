//! Reads `.mly` files.

mod declarations;
mod errors;
mod reader;
mod rules;

use super::steps::Steps;
use super::tree::{Dialect, File};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::Limits;
use crate::support::source::FileId;
pub(super) use reader::{Reader, Rule};

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Builds the tree from pest's pairs.
struct Builder<'a, 'd> {
    steps: Steps<'a>,
    diagnostics: &'d mut Vec<Diagnostic>,
    /// How many arguments or patterns enclose the one being built.
    depth: usize,
    limits: Limits,
}

pub fn read(id: FileId, text: &str, limits: Limits, diagnostics: &mut Vec<Diagnostic>) -> File {
    let mut builder = Builder {
        steps: Steps::new(id, text),
        diagnostics,
        depth: 0,
        limits,
    };
    let mut file = File::new(id, Dialect::Menhir);
    let has_rules = builder.declarations(&mut file.declarations);
    file.end_of_declarations = has_rules.then(|| builder.steps.before(2));
    if has_rules && builder.rules(&mut file.rules) {
        file.trailer = Some(builder.steps.rest());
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
                let (diagnostic, fatal) = errors::explain(&self.steps, &mismatch, self.limits);
                self.diagnostics.push(diagnostic);
                // The offending text may itself start the next item, if it starts a line.
                let at_line_start =
                    mismatch.offset > start && self.steps.text[..mismatch.offset].ends_with('\n');
                let offset = mismatch.offset - usize::from(at_line_start);
                self.steps
                    .resume_after(offset, |line| !fatal && restarts(line));
                None
            }
        }
    }
}
