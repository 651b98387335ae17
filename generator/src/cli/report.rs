//! `trilith report`.

use serde_json::json;

use super::status::Status;
use super::{arguments, console, json, progress};
use crate::analyze::classes::classes;
use crate::automaton::{Automaton, ll1};
use crate::driver::files;
use crate::grammar::Grammar;
use crate::report::{Conflicts, html, tables};
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Sources;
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
    let Some((grammar, automaton)) = analysis.built() else {
        return Ok(status);
    };
    match page(&analysis.sources, grammar, automaton, &options) {
        Ok(page) if to_console => console::print(&page)?,
        Ok(page) => files::write_generated(&output, &page)?,
        Err(error) => return Ok(console::show(&[*error], &analysis.sources)),
    }
    Ok(status)
}

fn page(
    sources: &Sources,
    grammar: &Grammar,
    automaton: &Automaton,
    options: &Options,
) -> Result<String, Box<Diagnostic>> {
    progress::set("analysing the grammar");
    let size = automaton
        .listing_size(grammar)
        .saturating_add(tables::lr(grammar, automaton).cells())
        .saturating_add(tables::ll1(grammar).cells());
    grammar.check_output("the report", size)?;
    let classes = classes(grammar, &ll1::Table::new(grammar).conflicts())?;
    let (explanations, causes) = if automaton.conflicts().next().is_some() {
        explain::explain(sources, grammar, automaton, options, usize::MAX)
    } else {
        (Vec::new(), 0)
    };

    progress::set("writing the report");
    let conflicts = Conflicts {
        sources,
        grammar,
        automaton,
        explanations: &explanations,
        causes,
    };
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
