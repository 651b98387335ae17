//! `trilith import`.

use std::hash::Hasher;
use std::path::Path;

use super::status::Status;
use super::{arguments, console, progress};
use crate::automaton::precedence::{self, Outcome};
use crate::automaton::{Automaton, Choice};
use crate::driver::files;
use crate::grammar::{FlatGrammar, Grammar};
use crate::support::hash::Multiplier;
use crate::support::source::{FileId, Sources};
use crate::syntax::tree::{Dialect, File};
use crate::{Error, Options, explain, import, pipeline, syntax};

pub fn import(arguments: &arguments::Import) -> Result<Status, Error> {
    let options = Options {
        limits: arguments.limits.get(),
        progress: progress::set,
        ..Options::default()
    };
    let sources = files::read_grammar(std::slice::from_ref(&arguments.file), options.limits)?;
    let mut diagnostics: Vec<_> = syntax::check_encodings(&sources).collect();
    let (mut file, comments) =
        syntax::read_foreign(&sources, FileId(0), options.limits, &mut diagnostics);
    if console::show(&diagnostics, &sources) == Status::Faulty {
        return Ok(Status::Faulty);
    }
    let port = |file: &File, expected_conflicts| {
        let text = import::port(&sources, file, &comments, expected_conflicts);
        let heading = heading(sources.files[file.id].name(), &text);
        format!("{heading}\n\n{text}")
    };

    // The number for `%expect` comes from building a first port. That fails for one file of several.
    let analyse = |file: &File| {
        let mut first_port = Sources::default();
        first_port.add("the imported grammar", port(file, None));
        pipeline::analyse(first_port, &options)
    };
    let mut analysis = analyse(&file);
    if file.dialect == Dialect::Bison
        && let Some((grammar, automaton)) = analysis.built()
        && import::order::matters(grammar, automaton)
    {
        import::order::as_in_bison(&mut file);
        analysis = analyse(&file);
    }
    let text = port(
        &file,
        analysis.automaton.as_ref().map(explain::count_unforked),
    );
    match &arguments.output {
        Some(path) => write(path, &text, arguments.force)?,
        None => console::print(&text)?,
    }
    if let Some(error) = analysis.diagnostics.iter().find(|each| each.is_error()) {
        console::complain(&format!(
            "warning: the grammar is imported, but on its own it has errors that `trilith check` \
             will show: {}",
            error.message
        ));
    }
    if file.dialect == Dialect::Bison
        && let Some((grammar, automaton)) = analysis.built()
    {
        warn_of_other_winner(grammar, automaton);
    }
    Ok(Status::Fine)
}

/// Names the first conflict of a port in which Bison would reduce another production.
fn warn_of_other_winner(grammar: &Grammar, automaton: &Automaton) {
    for (_, choice) in automaton.unforked_conflicts() {
        let &Choice { token, shifts, .. } = choice;
        let bisons =
            precedence::outcome(grammar, token, shifts, &choice.reductions, Dialect::Bison);
        if let Outcome::Reduce(production) = bisons
            && bisons != choice.outcome
        {
            return console::complain(&format!(
                "warning: in a conflict on `{}`, Bison reduces `{}`, which has lost here for want \
                 of a precedence; give it a `%prec`",
                grammar.terminals[token].label(),
                grammar.show(production, None, FlatGrammar::label)
            ));
        }
    }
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
