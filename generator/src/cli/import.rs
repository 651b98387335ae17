//! `trilith import`.

use super::status::Status;
use super::{arguments, console, import_lalrpop, imported_file, progress};
use crate::automaton::precedence::{self, Outcome};
use crate::automaton::{Automaton, Choice};
use crate::driver::files;
use crate::grammar::{FlatGrammar, Grammar};
use crate::support::source::{FileId, Sources};
use crate::syntax::tree::{Dialect, File};
use crate::{Error, Options, explain, import, pipeline, syntax};

pub fn import(arguments: &arguments::Import) -> Result<Status, Error> {
    let options = Options {
        limits: arguments.limits.get(),
        features: arguments.features.clone(),
        progress: progress::listener(),
        ..Options::default()
    };
    let sources = files::read_grammar(std::slice::from_ref(&arguments.file), options.limits)?;
    if Dialect::of(&sources.files[FileId(0)].path) == Dialect::Lalrpop {
        return import_lalrpop::import(arguments, sources, &options);
    }
    let mut diagnostics: Vec<_> = syntax::check_encodings(&sources).collect();
    let (mut file, comments) =
        syntax::read_foreign(&sources, FileId(0), options.limits, &mut diagnostics);
    if console::show(&diagnostics, &sources) == Status::Faulty {
        return Ok(Status::Faulty);
    }
    let port = |file: &File, expected_conflicts| {
        let text = import::port(&sources, file, &comments, expected_conflicts);
        let name = sources.files[file.id].name();
        let heading =
            format!("Imported from {name} by Trilith, with the old code left in comments.");
        imported_file::with_heading(&heading, &text)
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
    imported_file::deliver(arguments, &text)?;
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
