//! The `.conflicts` file, and the errors that point to it.

use super::drawing::{DOT, draw};
use crate::automaton::Automaton;
use crate::explain::{self, Explanation, Reading};
use crate::grammar::{FlatGrammar, Grammar, Symbol};
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Sources;
use crate::support::words;

pub const CONFLICTS_START: &str = "** Conflicts of ";

/// How many conflicts get an error of their own.
const SHOWN: usize = 3;

pub fn conflicts(grammar: &Grammar, automaton: &Automaton, sources: &Sources, explanations: &[Explanation]) -> String {
    let file = sources.files[grammar.starts[0].name.span.file].name();
    let mut lines = vec![format!("{CONFLICTS_START}{file}: {}.", summary(automaton))];
    for explanation in explanations {
        let token = grammar.terminals[explanation.token].label();
        lines.push(format!(
            "\n** Conflict ({}) in state {}.\n** Token involved: {token}",
            explanation.kind, explanation.state
        ));
        let mut prefix = None;
        for reading in &explanation.readings {
            if prefix.replace(&reading.prefix) != Some(&reading.prefix) {
                lines.push(format!(
                    "** This state is reached after reading:\n\n    {}\n",
                    symbols(grammar, &reading.prefix)
                ));
            }
            let place = sources.place(grammar.productions[grammar.items[reading.item].production].span);
            lines.push(format!("** It can {} ({place}):\n", action(grammar, reading)));
            lines.extend(draw(grammar, &reading.tree.0).iter().map(|row| format!("    {row}")));
            lines.push(String::new());
            if !reading.token_follows {
                lines.push(format!(
                    "** No input has {token} after this reduction. The default construction knows that.\n"
                ));
            }
        }
    }
    lines.join("\n")
}

fn summary(automaton: &Automaton) -> String {
    format!(
        "{} in {}",
        words::count(explain::count(automaton), "conflict"),
        words::count(automaton.conflict_states(), "state")
    )
}

fn symbols(grammar: &Grammar, symbols: &[Symbol]) -> String {
    symbols.iter().map(|&symbol| grammar.label(symbol)).collect::<Vec<_>>().join(" ")
}

fn action(grammar: &Grammar, reading: &Reading) -> String {
    let item = grammar.items[reading.item];
    match item.next {
        Some(_) => format!("shift, to go on with {}", grammar.show_item(reading.item, FlatGrammar::label)),
        None => format!("reduce {}", grammar.show(item.production, None, FlatGrammar::label)),
    }
}

/// The errors for conflicts that `%expect` does not count. `written` says whether the file at `path` was.
pub fn conflict_errors(
    grammar: &Grammar,
    automaton: &Automaton,
    explanations: &[Explanation],
    path: &str,
    written: bool,
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    if let Some((expected, span)) = grammar.expect {
        let message =
            format!("the grammar has {}, but expects {expected}", words::count(explain::count(automaton), "conflict"));
        errors.push(Diagnostic::error(span, message));
    }
    for explanation in explanations.iter().take(SHOWN) {
        let span = |reading: &Reading| grammar.productions[grammar.items[reading.item].production].span;
        let (last, others) = explanation.readings.split_last().expect("a conflict has two actions");
        let token = grammar.terminals[explanation.token].label();
        let error = Diagnostic::error(span(last), format!("{} conflict on {token}", explanation.kind))
            .label(format!("the parser can {}", action(grammar, last)))
            .note(format!(
                "it happens at: {}",
                format!("{} {DOT} {token}", symbols(grammar, &last.prefix)).trim_start()
            ));
        errors.push(
            others
                .iter()
                .fold(error, |error, reading| error.also(span(reading), format!("or {}", action(grammar, reading)))),
        );
    }
    if let Some(last) = errors.pop_if(|_| !explanations.is_empty()) {
        let help = if written {
            format!("{path} explains each one")
        } else {
            format!("`--explain` writes {path}, which explains each one")
        };
        errors.push(last.note(format!("the grammar has {}", summary(automaton))).help(help));
    }
    errors
}
