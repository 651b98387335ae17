//! Standard output and standard error. `println!` would panic on a closed pipe.

use std::io::{self, IsTerminal, Write};

use super::{Status, progress};
use crate::Error;
use crate::pipeline::Analysis;
use crate::support::diagnostic::{Diagnostic, Lint, has_errors};
use crate::support::render::render;
use crate::support::source::Sources;

pub fn print(text: &str) -> Result<(), Error> {
    progress::set("");
    let mut output = io::stdout().lock();
    let written = output
        .write_all(text.as_bytes())
        .and_then(|()| output.flush());
    written.map_err(|cause| Error::File {
        path: "standard output".into(),
        operation: "write to",
        cause,
    })
}

pub fn complain(line: &str) {
    complain_of(&format!("{line}\n"));
}

/// As `complain`, with no line end added.
pub fn complain_of(text: &str) {
    progress::set("");
    // There is nowhere left to report a failure of standard error.
    _ = io::stderr().write_all(text.as_bytes());
}

/// Asks for a line, if someone is there to type it.
pub fn prompt(is_first: bool) {
    if io::stdin().is_terminal() {
        let hint = if is_first {
            "Type a sentence as tokens with spaces between them. Ctrl-D ends.\n"
        } else {
            ""
        };
        complain_of(&format!("{hint}> "));
    }
}

/// As `show`, for a command whose answer the warnings would bury. One that explains garbled names is kept.
pub fn show_errors(analysis: &Analysis) -> Status {
    let matters = |diagnostic: &&Diagnostic| {
        diagnostic.is_error() || matches!(diagnostic.lint, Some((Lint::UnknownEncoding, _)))
    };
    show(
        &analysis
            .diagnostics
            .iter()
            .filter(matters)
            .cloned()
            .collect::<Vec<_>>(),
        &analysis.sources,
    )
}

/// Shows diagnostics, and says whether any is an error.
pub fn show(diagnostics: &[Diagnostic], sources: &Sources) -> Status {
    let colour = io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
    for diagnostic in diagnostics {
        complain(&(render(diagnostic, sources, colour) + "\n"));
    }
    if has_errors(diagnostics) {
        Status::Faulty
    } else {
        Status::Fine
    }
}
