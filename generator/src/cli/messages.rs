//! `trilith messages`.

use super::arguments::{MessageCommand, Messages};
use super::{Status, console, progress};
use crate::driver::files;
use crate::messages::{self, Checker};
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::source::Span;
use crate::support::words;
use crate::{Error, pipeline};

/// How many missing entries are named.
const SHOWN: usize = 10;

pub fn messages(arguments: &Messages) -> Result<Status, Error> {
    let options = arguments.grammar.options();
    let mut analysis = pipeline::analyse_parser(
        files::read_grammar(&arguments.grammar.files, options.limits)?,
        &options,
    );
    analysis.diagnostics.retain(Diagnostic::is_error);
    let files = messages::read_all(&analysis.sources, &mut analysis.diagnostics);
    let wanted = match arguments.command {
        MessageCommand::List => 0,
        MessageCommand::Check | MessageCommand::Update => 1,
        MessageCommand::Merge => 2,
    };
    if files.len() != wanted {
        return Err(Error::Usage(format!(
            "besides the grammar, this takes {}",
            words::count(wanted, "`.messages` file")
        )));
    }
    let (Status::Fine, Some((grammar, automaton))) = (
        console::show(&analysis.diagnostics, &analysis.sources),
        analysis.built(),
    ) else {
        return Ok(Status::Faulty);
    };

    let checker = Checker::new(grammar, automaton);
    progress::set("finding the states that have errors");
    let sentences = if !matches!(arguments.command, MessageCommand::Merge) {
        checker.sentences()
    } else {
        Ok(Default::default())
    };
    let Ok(sentences) = sentences.map_err(|error| console::show(&[*error], &analysis.sources))
    else {
        return Ok(Status::Faulty);
    };
    let (text, conflicts) = match arguments.command {
        MessageCommand::List => (checker.list(sentences), 0),
        MessageCommand::Update => (checker.update(&files[0], sentences), 0),
        MessageCommand::Merge => {
            let merged = checker.merge(&files[0], &files[1]);
            (merged.text, merged.conflicts)
        }
        MessageCommand::Check => {
            let mut diagnostics = Vec::new();
            let covered = checker.check(&files, &mut diagnostics);
            if let Some((span, _)) = covered.values().find(|(_, message)| message.is_none()) {
                let count = words::count(
                    covered
                        .values()
                        .filter(|(_, message)| message.is_none())
                        .count(),
                    "sentence",
                );
                let severity = if options.strict {
                    Severity::Error
                } else {
                    Severity::Warning
                };
                diagnostics.push(Diagnostic {
                    severity,
                    ..Diagnostic::error(
                        *span,
                        format!("the message is still the placeholder for {count}"),
                    )
                    .label("the first")
                });
            }
            let missing: Vec<String> = sentences
                .into_iter()
                .filter(|(state, _)| !covered.contains_key(state))
                .map(|(_, sentence)| sentence)
                .collect();
            if let Some(file) = analysis
                .sources
                .message_files()
                .next()
                .filter(|_| !missing.is_empty())
            {
                let error = Diagnostic::error(
                    Span::new(file, 0, 0),
                    format!(
                        "entries are missing for {}",
                        words::count(missing.len(), "state")
                    ),
                );
                diagnostics.push(
                    missing
                        .iter()
                        .take(SHOWN)
                        .fold(error, Diagnostic::note)
                        .help("`trilith messages update` adds them"),
                );
            }
            return Ok(console::show(&diagnostics, &analysis.sources));
        }
    };
    let text = text.trim_end().to_string() + "\n";
    let is_input = |path| {
        analysis
            .sources
            .message_files()
            .any(|file| files::is_same(analysis.sources.files[file].path.as_ref(), path))
    };
    match &arguments.output {
        Some(path)
            if path.is_file()
                && !is_input(path)
                && !files::read_text(path, options.limits)?.trim().is_empty() =>
        {
            let cause = std::io::Error::other(
                "its messages would be lost; remove it, or give it to `update`",
            );
            return Err(Error::File {
                path: path.clone(),
                operation: "overwrite",
                cause,
            });
        }
        Some(path) => files::write(path, &text)?,
        None => console::print(&text)?,
    }
    if conflicts > 0 {
        console::complain(&format!(
            "error: the files disagree on {}; look for `# CONFLICT`",
            words::count(conflicts, "state")
        ));
    }
    Ok(if conflicts > 0 {
        Status::Faulty
    } else {
        Status::Fine
    })
}
