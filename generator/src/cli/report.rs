//! `trilith report`.

use serde_json::json;

use super::status::Status;
use super::{arguments, console, json, progress};
use crate::analyze::classes::classes;
use crate::automaton::ll1;
use crate::driver::files;
use crate::explain::Subject;
use crate::report::{Conflicts, html, tables};
use crate::support::diagnostic::Diagnostic;
use crate::{Construction, Error, Options, explain, pipeline};

pub fn report(arguments: &arguments::Report) -> Result<Status, Error> {
    let paths = &arguments.grammar.files;
    let options = Options {
        budget: arguments.budget,
        ..arguments.grammar.options()
    };
    let output = match &arguments.output {
        Some(path) => path.clone(),
        None => paths[0].with_extension("html"),
    };
    let to_console = arguments.grammar.sends_to_console(Some(&output))?;

    let sources = files::read_grammar(paths, options.limits)?;
    let analysis = pipeline::analyse_parser(sources, &options);
    let status = console::show_all(&analysis);
    if arguments.grammar.json {
        console::print_json(&json!({ "diagnostics": json::diagnostics(&analysis) }))?;
    }
    let Some(subject) = Subject::of(&analysis) else {
        return Ok(status);
    };
    match page(subject, &options) {
        Ok(page) if to_console => console::print(&page)?,
        Ok(page) => files::write_generated(&output, &page)?,
        Err(error) => return Ok(console::show(&[*error], &analysis.sources)),
    }
    Ok(status)
}

fn page(subject: Subject<'_>, options: &Options) -> Result<String, Box<Diagnostic>> {
    let Subject {
        grammar, automaton, ..
    } = subject;
    progress::set("analysing the grammar");
    let size = automaton
        .listing_size(grammar)
        .saturating_add(tables::lr(grammar, automaton).cells())
        .saturating_add(tables::ll1(grammar).cells());
    grammar.check_output("the report", size)?;
    let classes = classes(grammar, &ll1::Table::new(grammar).conflicts())?;
    let (explanations, causes) = if automaton.conflicts().next().is_some() {
        explain::explain(subject, options, usize::MAX)
    } else {
        (Vec::new(), 0)
    };

    progress::set("writing the report");
    let conflicts = Conflicts::new(subject, &explanations, causes);
    let construction = construction_name(options.construction);
    Ok(html::report(&conflicts, &classes, construction))
}

fn construction_name(construction: Construction) -> &'static str {
    match construction {
        Construction::Lr0 => "LR(0)",
        Construction::Slr => "SLR(1)",
        Construction::Lalr => "LALR(1)",
        Construction::Minimal => "minimal LR(1)",
        Construction::Canonical => "canonical LR(1)",
    }
}
