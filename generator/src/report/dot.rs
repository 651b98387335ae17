//! The automaton for Graphviz. States with a conflict are red, and gotos are dashed.

use crate::automaton::{Automaton, StateId};
use crate::grammar::{FlatGrammar, Grammar, Symbol};

pub const DOT_START: &str = "digraph automaton {";

/// Keeps a name from being read as DOT's escapes or as an HTML entity.
pub fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}

pub fn dot(grammar: &Grammar, automaton: &Automaton) -> String {
    let mut text = format!(
        "{DOT_START}\n  rankdir=LR;\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n"
    );
    for (id, state) in automaton.states.entries() {
        text += &node(grammar, automaton, id);
        for (symbol, target) in state.transitions() {
            let style = match symbol {
                Symbol::Terminal(token) if !automaton.actions[id].may_shift(token) => continue,
                Symbol::Terminal(_) => "",
                Symbol::Nonterminal(_) => ", style=dashed",
            };
            text += &format!(
                "  {id} -> {target} [label=\"{}\"{style}];\n",
                escape(grammar.label(symbol))
            );
        }
    }
    text + "}\n"
}

fn node(grammar: &Grammar, automaton: &Automaton, state: StateId) -> String {
    let mut lines = vec![format!("State {state}")];
    lines.extend(
        automaton
            .shown_items(grammar, state)
            .map(|item| grammar.show_item(item, FlatGrammar::label)),
    );
    let tokens: Vec<&str> = automaton.actions[state]
        .conflicts()
        .map(|choice| grammar.terminals[choice.token].label())
        .collect();
    lines.extend((!tokens.is_empty()).then(|| format!("Conflict on {}", tokens.join(" "))));
    let style = if tokens.is_empty() {
        ""
    } else {
        ", color=red, penwidth=2, style=filled, fillcolor=mistyrose"
    };
    format!(
        "  {state} [label=\"{}\"{style}];\n",
        lines
            .iter()
            .map(|line| escape(line) + "\\l")
            .collect::<String>()
    )
}
