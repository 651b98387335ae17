//! Standard output and standard error. `println!` would panic on a closed pipe.

use std::io::{self, IsTerminal, Write};

use serde_json::Value;

use super::progress;
use super::status::Status;
use crate::Error;
use crate::pipeline::Analysis;
use crate::support::diagnostic::{Diagnostic, Lint, has_errors};
use crate::support::render::render;
use crate::support::source::Sources;

/// Writes to standard output.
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

/// Prints a value as one line.
pub fn print_json(value: &Value) -> Result<(), Error> {
    print(&format!("{value}\n"))
}

/// Writes a line to standard error.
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
    if !io::stdin().is_terminal() {
        return;
    }
    if is_first {
        complain("Type a sentence as tokens with spaces between them. Ctrl-D ends.");
    }
    complain_of("> ");
}

/// Shows the errors and the warnings of a grammar.
pub fn show_all(analysis: &Analysis) -> Status {
    show(&analysis.diagnostics, &analysis.sources)
}

/// As `show_all`, for a command whose answer the warnings would bury. The warning about an unknown
/// encoding is kept, since it explains garbled names.
pub fn show_errors(analysis: &Analysis) -> Status {
    let mut shown = Vec::new();
    for diagnostic in &analysis.diagnostics {
        if diagnostic.is_error() || matches!(diagnostic.lint, Some((Lint::UnknownEncoding, _))) {
            shown.push(diagnostic.clone());
        }
    }
    show(&shown, &analysis.sources)
}

/// Shows diagnostics, and says whether any is an error.
pub fn show(diagnostics: &[Diagnostic], sources: &Sources) -> Status {
    let colour = wants_colour();
    for diagnostic in diagnostics {
        complain(&(render(diagnostic, sources, colour) + "\n"));
    }
    if has_errors(diagnostics) {
        Status::Faulty
    } else {
        Status::Fine
    }
}

fn wants_colour() -> bool {
    io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}
