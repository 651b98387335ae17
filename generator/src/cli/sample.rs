//! `trilith sample`.

use serde_json::json;

use super::interpret::start_symbol;
use super::status::Status;
use super::{arguments, console, progress};
use crate::driver::files;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::interpret::sample::{Lengths, Sampler};
use crate::report::tables;
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::source::Sources;
use crate::support::words;
use crate::{Error, pipeline};

/// How many productions that no sentence uses are named.
const MOST_NAMED: usize = 10;

pub fn sample(arguments: &arguments::Sample) -> Result<Status, Error> {
    let options = arguments.grammar.options();
    let sources = files::read_grammar(&arguments.grammar.files, options.limits)?;
    let analysis = pipeline::analyse_parser(sources, &options);
    let status = console::show_errors(&analysis);
    let Some(grammar) = &analysis.grammar else {
        return Ok(status);
    };
    // The parser of a grammar with errors may loop, so it is not asked to check the sentences.
    let automaton = match status {
        Status::Fine => analysis.automaton.as_ref(),
        Status::Faulty => None,
    };
    progress::set("making up sentences");
    let mut sampler = Sampler::new(grammar, automaton, arguments.seed);
    let printer = Printer {
        arguments,
        sources: &analysis.sources,
        grammar,
    };
    let sampling = if arguments.cover {
        printer.print_cover(&mut sampler)?
    } else {
        printer.print_random(&mut sampler)?
    };
    Ok(status.max(sampling))
}

struct Printer<'a> {
    arguments: &'a arguments::Sample,
    sources: &'a Sources,
    grammar: &'a Grammar,
}

impl Printer<'_> {
    fn print_cover(&self, sampler: &mut Sampler<'_>) -> Result<Status, Error> {
        let cover = match sampler.cover() {
            Ok(cover) => cover,
            Err(error) => return Ok(console::show(&[*error], self.sources)),
        };
        for (start, tokens) in &cover.sentences {
            self.print_sentence(*start, tokens)?;
        }
        if !cover.missing.is_empty() {
            self.warn(uncovered(self.grammar, &cover.missing));
        }
        Ok(Status::Fine)
    }

    fn print_random(&self, sampler: &mut Sampler<'_>) -> Result<Status, Error> {
        let start_index = start_symbol(self.grammar, self.arguments.start.as_deref())?;
        let start = &self.grammar.starts[start_index];
        let name = &start.name.text;
        let wanted = self.arguments.length as usize;
        let wanted_tokens = words::count(wanted, "token");
        let lengths = Lengths::new(self.grammar, wanted);
        let nearest = lengths.nearest(start.symbol, wanted);

        let mut all_as_wanted = true;
        for _ in 0..self.arguments.count {
            let tokens = nearest.and_then(|length| sampler.sentence(&lengths, start_index, length));
            let Some(tokens) = tokens else {
                let message = format!("found no sentence of `{name}` near {wanted_tokens}");
                let error = Diagnostic::error(start.name.span, message);
                return Ok(console::show(&[error], self.sources));
            };
            all_as_wanted &= tokens.len() == wanted;
            self.print_sentence(start_index, &tokens)?;
        }
        if !all_as_wanted {
            let cause = match nearest {
                Some(length) if length != wanted => {
                    format!("the nearest length that it has is {length}")
                }
                _ => "the parser refused those that were drawn, so they were repaired".to_string(),
            };
            let message = format!("not every sentence of `{name}` here has {wanted_tokens}");
            self.warn(Diagnostic::error(start.name.span, message).note(cause));
        }
        Ok(Status::Fine)
    }

    /// Prints it as `interpret` reads it, or as JSON.
    fn print_sentence(&self, start_index: usize, tokens: &[TerminalId]) -> Result<(), Error> {
        let start = &self.grammar.starts[start_index].name.text;
        let mut names = Vec::new();
        for &token in tokens {
            names.push(self.grammar.name(Symbol::Terminal(token)));
        }
        if self.arguments.grammar.json {
            console::print_json(&json!({ "start": start, "tokens": names }))
        } else if self.grammar.starts.len() > 1 {
            console::print(&format!("{start}: {}\n", names.join(" ")))
        } else {
            console::print(&format!("{}\n", names.join(" ")))
        }
    }

    /// Shows a diagnostic as a warning that has no name, and so cannot be switched off.
    fn warn(&self, mut diagnostic: Diagnostic) {
        diagnostic.severity = Severity::Warning;
        console::show(&[diagnostic], self.sources);
    }
}

fn uncovered(grammar: &Grammar, missing: &[ProductionId]) -> Diagnostic {
    let count = words::count(missing.len(), "production");
    let span = grammar.productions[missing[0]].span;
    let mut diagnostic = Diagnostic::error(span, format!("no sentence uses {count}"));
    for &id in missing.iter().take(MOST_NAMED) {
        diagnostic = diagnostic.note(tables::production(grammar, id));
    }
    diagnostic.help(
        "such a production has `error` in it, derives nothing, or loses its conflicts in every \
         context that was tried",
    )
}
