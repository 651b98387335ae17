//! `trilith sample`.

use serde_json::json;

use super::interpret::start_symbol;
use super::{Status, arguments, console, progress};
use crate::driver::files;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::interpret::sample::{Lengths, Sampler};
use crate::report::tables;
use crate::support::diagnostic::{Diagnostic, Severity, has_errors};
use crate::support::words;
use crate::{Error, pipeline};

/// How many productions that no sentence uses are named.
const SHOWN: usize = 10;

pub fn sample(arguments: &arguments::Sample) -> Result<Status, Error> {
    let options = arguments.grammar.options();
    let analysis = pipeline::analyse_parser(
        files::read_grammar(&arguments.grammar.files, options.limits)?,
        &options,
    );
    let status = console::show_errors(&analysis);
    let Some(grammar) = &analysis.grammar else {
        return Ok(status);
    };
    progress::set("making up sentences");
    let mut sampler = Sampler::new(
        grammar,
        analysis
            .automaton
            .as_ref()
            .filter(|_| !has_errors(&analysis.diagnostics)),
        arguments.seed,
    );
    let print = |start: usize, tokens: &[TerminalId]| {
        console::print(&line(grammar, start, tokens, arguments.grammar.json))
    };
    let warn = |error: Diagnostic| {
        _ = console::show(
            &[Diagnostic {
                severity: Severity::Warning,
                ..error
            }],
            &analysis.sources,
        )
    };
    if arguments.cover {
        let Ok(cover) = sampler
            .cover()
            .map_err(|error| console::show(&[*error], &analysis.sources))
        else {
            return Ok(Status::Faulty);
        };
        cover
            .sentences
            .iter()
            .try_for_each(|(start, tokens)| print(*start, tokens))?;
        if let Some(&first) = cover.missing.first() {
            let message = format!(
                "no sentence uses {}",
                words::count(cover.missing.len(), "production")
            );
            let named = cover
                .missing
                .iter()
                .take(SHOWN)
                .map(|&id| tables::production(grammar, id));
            let warning = named.fold(
                Diagnostic::error(grammar.productions[first].span, message),
                Diagnostic::note,
            );
            warn(warning.help("such a production has `error` in it, derives nothing, or loses its conflicts in every context that was tried"));
        }
        return Ok(status);
    }

    let (index, wanted) = (
        start_symbol(grammar, arguments.start.as_deref())?,
        arguments.length as usize,
    );
    let (start, lengths) = (&grammar.starts[index], Lengths::new(grammar, wanted));
    let about_start = |message: String| Diagnostic::error(start.name.span, message);
    let (length, mut exact) = (lengths.nearest(start.symbol, wanted), true);
    for _ in 0..arguments.count {
        let Some(tokens) = length.and_then(|length| sampler.sentence(&lengths, index, length))
        else {
            let error = about_start(format!(
                "found no sentence of `{}` near {}",
                start.name.text,
                words::count(wanted, "token")
            ));
            return Ok(console::show(&[error], &analysis.sources));
        };
        exact &= tokens.len() == wanted;
        print(index, &tokens)?;
    }
    if !exact {
        let cause = match length.filter(|&length| length != wanted) {
            Some(length) => format!("the nearest length that it has is {length}"),
            None => "the parser refused those that were drawn, so they were repaired".to_string(),
        };
        warn(
            about_start(format!(
                "not every sentence of `{}` here has {}",
                start.name.text,
                words::count(wanted, "token")
            ))
            .note(cause),
        );
    }
    Ok(status)
}

/// As `interpret` reads it, or as JSON.
fn line(grammar: &Grammar, start: usize, tokens: &[TerminalId], as_json: bool) -> String {
    let (start, names): (_, Vec<&str>) = (
        &grammar.starts[start].name.text,
        tokens
            .iter()
            .map(|&token| grammar.name(Symbol::Terminal(token)))
            .collect(),
    );
    match as_json {
        true => format!("{}\n", json!({ "start": start, "tokens": names })),
        false if grammar.starts.len() > 1 => format!("{start}: {}\n", names.join(" ")),
        false => names.join(" ") + "\n",
    }
}
