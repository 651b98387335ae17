//! Puts a port where it is wanted, and never over one that has been edited.

use std::hash::Hasher;
use std::path::Path;

use super::{arguments, console};
use crate::driver::files;
use crate::support::hash::Multiplier;
use crate::{Error, Options};

/// A port under its first line, whose checksum tells later whether the rest has been edited.
pub fn with_heading(heading: &str, text: &str) -> String {
    format!("// {heading} {}\n\n{text}", checksum(text))
}

pub fn deliver(arguments: &arguments::Import, text: &str) -> Result<(), Error> {
    match &arguments.output {
        Some(path) => write(path, text, arguments.force),
        None => console::print(text),
    }
}

fn checksum(text: &str) -> String {
    let mut hasher = Multiplier::default();
    hasher.write(text.as_bytes());
    format!("({:08x})", hasher.finish() >> 32)
}

fn write(path: &Path, text: &str, force: bool) -> Result<(), Error> {
    if path.is_file() && !force {
        let old = files::read_text(path, Options::default().limits)?;
        if !old.trim().is_empty() && !is_unedited_import(&old) {
            let reason = "it is not an unedited import; add `--force`, or choose another name";
            return Err(Error::File {
                path: path.to_path_buf(),
                operation: "overwrite",
                cause: std::io::Error::other(reason),
            });
        }
    }
    files::write(path, text)
}

fn is_unedited_import(text: &str) -> bool {
    match text.split_once("\n\n") {
        Some((heading, rest)) => heading.ends_with(&checksum(rest)),
        None => false,
    }
}
