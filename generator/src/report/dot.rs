//! The automaton for Graphviz. States with a conflict are red, and gotos are dashed.

use crate::automaton::{Automaton, StateId};
use crate::grammar::{FlatGrammar, Grammar, Symbol};

/// How the file starts, by which it is told from a file of the user's.
pub const DOT_START: &str = "digraph automaton {";

const SETTINGS: &str = "
  rankdir=LR;
  node [shape=box, fontname=monospace];
  edge [fontname=monospace];
";

const CONFLICT_STYLE: &str = ", color=red, penwidth=2, style=filled, fillcolor=mistyrose";

pub fn dot(grammar: &Grammar, automaton: &Automaton) -> String {
    let mut text = format!("{DOT_START}{SETTINGS}");
    for (id, state) in automaton.states.entries() {
        text += &node(grammar, automaton, id);
        for (symbol, target) in state.transitions() {
            let style = match symbol {
                Symbol::Terminal(token) if !automaton.actions[id].may_ever_shift(token) => continue,
                Symbol::Terminal(_) => "",
                Symbol::Nonterminal(_) => ", style=dashed",
            };
            let label = escape(grammar.label(symbol));
            text += &format!("  {id} -> {target} [label=\"{label}\"{style}];\n");
        }
    }
    text + "}\n"
}

/// Keeps a name from being read as DOT's escapes or as an HTML entity.
pub fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}

fn node(grammar: &Grammar, automaton: &Automaton, state: StateId) -> String {
    let mut lines = vec![format!("State {state}")];
    for item in automaton.shown_items(grammar, state) {
        lines.push(grammar.show_item(item, FlatGrammar::label));
    }
    let mut conflict_tokens = Vec::new();
    for choice in automaton.actions[state].conflicts() {
        conflict_tokens.push(grammar.terminals[choice.token].label());
    }
    let mut style = "";
    if !conflict_tokens.is_empty() {
        lines.push(format!("Conflict on {}", conflict_tokens.join(" ")));
        style = CONFLICT_STYLE;
    }
    let mut label = String::new();
    for line in &lines {
        // In DOT, `\l` ends a line and aligns it to the left.
        label += &escape(line);
        label += "\\l";
    }
    format!("  {state} [label=\"{label}\"{style}];\n")
}
