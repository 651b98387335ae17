//! `trilith report`.

use serde_json::json;

use super::{Status, arguments, console, json, progress};
use crate::analyze::classes::classes;
use crate::automaton::ll1;
use crate::driver::files;
use crate::report::{Conflicts, html, tables};
use crate::{Construction, Error, Options, explain, pipeline};

pub fn report(arguments: &arguments::Report) -> Result<Status, Error> {
    let (paths, options) = (
        &arguments.grammar.files,
        Options {
            budget: arguments.budget,
            ..arguments.grammar.options()
        },
    );
    let output = arguments
        .output
        .clone()
        .unwrap_or_else(|| paths[0].with_extension("html"));
    let to_console = output.as_os_str() == "-";
    if to_console && arguments.grammar.json {
        return Err(Error::Usage(
            "`--json` and `-o -` cannot both have standard output".to_string(),
        ));
    }
    let analysis = pipeline::analyse_parser(files::read_grammar(paths, options.limits)?, &options);
    let (sources, status) = (
        &analysis.sources,
        console::show(&analysis.diagnostics, &analysis.sources),
    );
    if arguments.grammar.json {
        console::print(&format!(
            "{}\n",
            json!({ "diagnostics": json::diagnostics(&analysis) })
        ))?;
    }
    let Some((grammar, automaton)) = analysis.built() else {
        return Ok(status);
    };
    progress::set("analysing the grammar");
    let size = [
        tables::lr(grammar, automaton).cells(),
        tables::ll1(grammar).cells(),
        automaton.listing_size(grammar),
    ];
    let fits = grammar.check_output(
        "the report",
        size.into_iter().fold(0, usize::saturating_add),
    );
    let classes = match fits.and_then(|()| classes(grammar, &ll1::Table::new(grammar).conflicts()))
    {
        Ok(classes) => classes,
        Err(error) => return Ok(console::show(&[*error], sources)),
    };
    let has_conflicts = automaton.conflicts().next().is_some();
    let (explanations, causes) = if has_conflicts {
        explain::explain(sources, grammar, automaton, &options, usize::MAX)
    } else {
        (Vec::new(), 0)
    };
    let construction = match options.construction {
        Construction::Lr0 => "LR(0)",
        Construction::Slr => "SLR(1)",
        Construction::Lalr => "LALR(1)",
        Construction::Minimal => "minimal LR(1)",
        Construction::Canonical => "canonical LR(1)",
    };
    progress::set("writing the report");
    let page = html::report(
        &Conflicts {
            sources,
            grammar,
            automaton,
            explanations: &explanations,
            causes,
        },
        &classes,
        construction,
    );
    if to_console {
        console::print(&page)
    } else {
        files::write_generated(&output, &page)
    }
    .map(|()| status)
}
