//! `trilith generate` and `trilith check`.

use serde_json::{Value, json};

use super::status::Status;
use super::{arguments, console, json};
use crate::driver::{self, Checked, files};
use crate::support::words;
use crate::{Dump, Error, Options};

pub fn generate(arguments: &arguments::Generate) -> Result<Status, Error> {
    let grammar = &arguments.check.grammar;
    let to_console = grammar.sends_to_console(arguments.output.as_deref())?;
    let named_output = if to_console {
        None
    } else {
        arguments.output.as_ref()
    };
    let base = match &arguments.check.base {
        Some(base) => base.clone(),
        None => named_output.unwrap_or(&grammar.files[0]).with_extension(""),
    };
    let output = match named_output {
        Some(path) => path.clone(),
        None => files::extended(&base, "rs"),
    };
    let options = Options {
        base: Some(base),
        ..arguments.options()
    };

    let mut checked = driver::check(&grammar.files, &options)?;
    if !arguments.compare {
        driver::remove_old_conflicts(&checked.analysis, &grammar.files, &options)?;
    }
    if let Err(error) = driver::require_rust(&grammar.files) {
        console::show_all(&checked.analysis);
        return Err(error);
    }
    let code = checked.emit(&options).map(|emitted| emitted.code);
    let status = console::show_all(&checked.analysis);
    match code {
        Some(code) if arguments.compare => files::compare(&output, &code)?,
        Some(code) if to_console => console::print(&code)?,
        Some(code) => files::write_generated(&output, &code)?,
        None => {}
    }
    if grammar.json {
        console::print_json(&figures(&checked, &options))?;
    }
    // The process is about to end, and freeing the many small parts of a grammar takes time.
    std::mem::forget(checked);
    Ok(status)
}

pub fn check(arguments: &arguments::Check) -> Result<Status, Error> {
    let options = arguments.options();
    let checked = driver::check(&arguments.grammar.files, &options)?;
    driver::remove_old_conflicts(&checked.analysis, &arguments.grammar.files, &options)?;
    let status = console::show_all(&checked.analysis);
    if arguments.grammar.json {
        console::print_json(&figures(&checked, &options))?;
    } else if let Some((grammar, automaton)) = checked.analysis.built() {
        console::print(&format!(
            "{}, {}, {} with conflicts\n",
            words::count(grammar.own_productions(), "production"),
            words::count(automaton.states.len(), "state"),
            automaton.conflict_states()
        ))?;
    }
    Ok(status)
}

/// The output of `--json`. It has the keys for as much as could be built.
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
            let explanations = &checked.explanations;
            object["conflicts"] = json::conflicts(grammar, explanations);
            object["explanations"] = json::explanations(&analysis.sources, grammar, explanations);
        }
    }
    object
}
