//! `trilith fmt`.

use std::path::Path;

use super::status::Status;
use super::{arguments, console};
use crate::driver::files;
use crate::support::original::Original;
use crate::support::source::{self, Sources};
use crate::syntax::tree::Dialect;
use crate::{Error, Options, format};

/// Each file is formatted by itself, so one that cannot be does not hold back the others.
pub fn fmt(arguments: &arguments::Fmt) -> Result<Status, Error> {
    let mut status = Status::Fine;
    let mut failure = None;
    for path in &arguments.files {
        match format_file(path, arguments) {
            Ok(outcome) => status = status.max(outcome),
            Err(error) => {
                if let Some(earlier) = failure.replace(error) {
                    console::complain(&earlier.to_string());
                }
            }
        }
    }
    failure.map_or(Ok(status), Err)
}

fn format_file(path: &Path, arguments: &arguments::Fmt) -> Result<Status, Error> {
    let name = path.to_string_lossy();
    if Dialect::of(&name) != Dialect::Menhir || source::is_messages(&name) {
        return Err(Error::Usage(format!(
            "{name} cannot be formatted, as it is no `.mly` file"
        )));
    }
    let options = Options {
        limits: arguments.limits.get(),
        ..Options::default()
    };
    let bytes = files::read_bytes(path, options.limits)?;
    let mut sources = Sources::default();
    let file = sources.add_bytes(&name, &bytes);
    let edits = match format::format(&sources, file, &options) {
        Ok(edits) => edits,
        Err(errors) => return Ok(console::show(&errors, &sources)),
    };
    let Some(first) = edits.first() else {
        return Ok(Status::Fine);
    };
    if arguments.check {
        let line = sources.files[file].line(first.span.start);
        console::print(&format!("{name}:{line}: not formatted\n"))?;
        return Ok(Status::Faulty);
    }
    let mut original = Original::new(bytes);
    original.apply(&edits);
    files::write_back(&[(path.to_path_buf(), original)])?;
    Ok(Status::Fine)
}
