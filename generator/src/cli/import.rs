//! `trilith import`.

use std::hash::Hasher;
use std::path::Path;

use super::{Status, arguments, console};
use crate::driver::files;
use crate::support::hash::Multiplier;
use crate::support::source::{FileId, Sources};
use crate::{Error, Options, explain, import, pipeline, syntax};

pub fn import(arguments: &arguments::Import) -> Result<Status, Error> {
    let options = Options {
        limits: arguments.limits.get(),
        progress: super::progress::set,
        ..Options::default()
    };
    let sources = files::read_grammar(std::slice::from_ref(&arguments.file), options.limits)?;
    let mut diagnostics: Vec<_> = syntax::check_encodings(&sources).collect();
    let (file, comments) =
        syntax::read_foreign(&sources, FileId(0), options.limits, &mut diagnostics);
    if console::show(&diagnostics, &sources) == Status::Faulty {
        return Ok(Status::Faulty);
    }
    let port = |expect| {
        let text = import::port(&sources, &file, &comments, expect);
        format!(
            "{}\n\n{text}",
            heading(sources.files[file.id].name(), &text)
        )
    };

    // The grammar's conflicts are known only once it can be built, which one file of several cannot.
    let mut ported = Sources::default();
    ported.add("the imported grammar", port(None));
    let mut analysis = pipeline::analyse(ported, &options);
    let text = port(analysis.automaton.as_ref().map(explain::count));
    match &arguments.output {
        Some(path) => write(path, &text, arguments.force)?,
        None => console::print(&text)?,
    }
    analysis
        .diagnostics
        .retain(|diagnostic| diagnostic.is_error());
    if let Some(first) = analysis.diagnostics.first() {
        console::complain(&format!(
            "warning: the grammar is imported, but on its own it has errors that `trilith check` will show: {}",
            first.message
        ));
    }
    Ok(Status::Fine)
}

/// The first line, whose checksum tells later whether the rest has been edited.
fn heading(name: &str, text: &str) -> String {
    format!(
        "// Imported from {name} by Trilith, with the old code left in comments. {}",
        checksum(text)
    )
}

fn checksum(text: &str) -> String {
    let mut hasher = Multiplier::default();
    hasher.write(text.as_bytes());
    format!("({:08x})", hasher.finish() >> 32)
}

fn write(path: &Path, text: &str, force: bool) -> Result<(), Error> {
    if path.is_file() && !force {
        let old = files::read_text(path, Options::default().limits)?;
        let unedited = old
            .split_once("\n\n")
            .is_some_and(|(first, rest)| first.ends_with(&checksum(rest)));
        if !unedited && !old.trim().is_empty() {
            let cause = std::io::Error::other(
                "it is not an unedited import; add `--force`, or choose another name",
            );
            return Err(Error::File {
                path: path.to_path_buf(),
                operation: "overwrite",
                cause,
            });
        }
    }
    files::write(path, text)
}
