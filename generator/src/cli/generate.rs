//! `trilith generate` and `trilith check`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::{Status, arguments, console, json};
use crate::driver::{self, Checked, files};
use crate::support::words;
use crate::{Dump, Error, Options, report};

pub fn generate(arguments: &arguments::Generate) -> Result<Status, Error> {
    let grammar = &arguments.check.grammar;
    let to_console = arguments
        .output
        .as_ref()
        .is_some_and(|output| output.as_os_str() == "-");
    if to_console && grammar.json {
        return Err(Error::Usage(
            "`--json` and `-o -` cannot both have standard output".to_string(),
        ));
    }
    let named = arguments.output.as_ref().filter(|_| !to_console);
    let base = arguments
        .check
        .base
        .clone()
        .unwrap_or_else(|| named.unwrap_or(&grammar.files[0]).with_extension(""));
    let output = named
        .cloned()
        .unwrap_or_else(|| files::extended(&base, "rs"));
    let options = Options {
        base: Some(base),
        ..arguments.options()
    };

    let mut checked = driver::check(&grammar.files, &options)?;
    if !arguments.compare {
        remove_old_conflicts(&checked, &grammar.files, &options)?;
    }
    driver::require_rust(&grammar.files).inspect_err(|_| {
        _ = console::show(&checked.analysis.diagnostics, &checked.analysis.sources)
    })?;
    let code = checked.emit(&options);
    let status = console::show(&checked.analysis.diagnostics, &checked.analysis.sources);
    match code {
        Some(code) if arguments.compare => files::compare(&output, &code)?,
        Some(code) if to_console => console::print(&code)?,
        Some(code) => files::write_generated(&output, &code)?,
        None => {}
    }
    if grammar.json {
        console::print(&format!("{}\n", figures(&checked, &options)))?;
    }
    Ok(status)
}

pub fn check(arguments: &arguments::Check) -> Result<Status, Error> {
    let options = arguments.options();
    let checked = driver::check(&arguments.grammar.files, &options)?;
    remove_old_conflicts(&checked, &arguments.grammar.files, &options)?;
    let status = console::show(&checked.analysis.diagnostics, &checked.analysis.sources);
    if arguments.grammar.json {
        console::print(&format!("{}\n", figures(&checked, &options)))?;
    } else if let Some((grammar, automaton)) = checked.analysis.built() {
        let (productions, states) = (
            words::count(grammar.own_productions(), "production"),
            words::count(automaton.states.len(), "state"),
        );
        console::print(&format!(
            "{productions}, {states}, {} with conflicts\n",
            automaton.conflict_states()
        ))?;
    }
    Ok(status)
}

/// An old `.conflicts` goes with its conflicts, even if no new one was asked for.
fn remove_old_conflicts(
    checked: &Checked,
    paths: &[PathBuf],
    options: &Options,
) -> Result<(), Error> {
    match &checked.analysis.automaton {
        Some(automaton) if automaton.conflicts().next().is_none() => files::remove_if_starts(
            &files::extended(&driver::base(paths, options), "conflicts"),
            report::CONFLICTS_START,
        ),
        _ => Ok(()),
    }
}

fn figures(checked: &Checked, options: &Options) -> Value {
    let analysis = &checked.analysis;
    let mut object = json!({ "diagnostics": json::diagnostics(analysis) });
    if let Some(grammar) = &analysis.grammar {
        object["productions"] = grammar.own_productions().into();
    }
    if let Some((grammar, automaton)) = analysis.built() {
        object["states"] = automaton.states.len().into();
        object["conflict_states"] = automaton.conflict_states().into();
        if options.conflicts != Dump::Never {
            [object["conflicts"], object["explanations"]] =
                json::explanations(&analysis.sources, grammar, &checked.explanations);
        }
    }
    object
}
