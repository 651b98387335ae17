//! A parse tree in each notation, and as a derivation. Nothing here recurses, since a list is a deep tree.

use serde_json::json;

use super::{dot, html};
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, Symbol};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Notation {
    Text,
    Sexp,
    Xml,
    Json,
    Dot,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Order {
    Leftmost,
    Rightmost,
}

/// Indentation stops here, and a sentential form shows this many symbols on each side of its last change.
const DEEPEST: usize = 100;

/// `texts` has the text of each leaf that has one. The result has no last line end.
pub fn write<'a>(
    grammar: &Grammar,
    tree: &Tree,
    notation: Notation,
    mut texts: impl Iterator<Item = Option<&'a str>>,
) -> String {
    let mut out = if notation == Notation::Dot {
        "digraph tree {\n  ordering=out;\n"
    } else {
        ""
    }
    .to_string();
    let mut open: Vec<usize> = Vec::new();
    for (index, &step) in tree.0.iter().enumerate() {
        let Some(symbol) = step.symbol(grammar) else {
            open.pop();
            out += &match notation {
                Notation::Text | Notation::Dot => String::new(),
                Notation::Sexp => ")".to_string(),
                Notation::Json => "]}".to_string(),
                Notation::Xml => format!("{}</rule>\n", indent(open.len())),
            };
            continue;
        };
        let (name, is_leaf) = (grammar.name(symbol), matches!(step, Step::Leaf(_)));
        let text = if is_leaf {
            texts.next().flatten()
        } else {
            None
        };
        let quoted = text
            .map(|text| format!(" {}", json!(text)))
            .unwrap_or_default();
        out += &match notation {
            Notation::Text => format!("{}{name}{quoted}\n", indent(open.len())),
            Notation::Sexp => {
                let (space, is_bare) =
                    (if index == 0 { "" } else { " " }, is_leaf && text.is_none());
                format!(
                    "{space}{}{}{quoted}{}",
                    if is_bare { "" } else { "(" },
                    atom(name),
                    if text.is_some() { ")" } else { "" }
                )
            }
            Notation::Json => {
                let (comma, text) = (
                    if out.ends_with('}') { "," } else { "" },
                    text.map(|text| format!(",\"text\":{}", json!(text))),
                );
                format!(
                    "{comma}{{\"symbol\":{}{}{}",
                    json!(name),
                    text.unwrap_or_default(),
                    if is_leaf { "}" } else { ",\"children\":[" }
                )
            }
            Notation::Xml if is_leaf => format!(
                "{}<token name=\"{}\">{}</token>\n",
                indent(open.len()),
                html::escape(name),
                html::escape(text.unwrap_or_default())
            ),
            Notation::Xml => format!(
                "{}<rule name=\"{}\">\n",
                indent(open.len()),
                html::escape(name)
            ),
            Notation::Dot => {
                let edge = open
                    .last()
                    .map(|parent| format!("  {parent} -> {index};\n"))
                    .unwrap_or_default();
                format!(
                    "  {index} [label=\"{}\"{}];\n{edge}",
                    dot::escape(&format!("{name}{quoted}")),
                    if is_leaf { ", shape=box" } else { "" }
                )
            }
        };
        open.extend((!is_leaf).then_some(index));
    }
    if notation == Notation::Dot {
        out + "}"
    } else {
        out.trim_end_matches('\n').to_string()
    }
}

fn indent(depth: usize) -> String {
    "  ".repeat(depth.min(DEEPEST))
}

fn atom(name: &str) -> String {
    let is_plain = name != "."
        && !name.contains(|c: char| c.is_whitespace() || "()[]{}\"'`,;|#\\".contains(c));
    if is_plain {
        name.to_string()
    } else {
        json!(name).to_string()
    }
}

/// Each sentential form, from the start symbol to the sentence.
pub fn derivation(grammar: &Grammar, tree: &Tree, order: Order) -> Vec<String> {
    let (mut open, mut productions) = (Vec::new(), Vec::new());
    for &step in &tree.0 {
        match (step, order) {
            (Step::Open(production), Order::Leftmost) => productions.push(production),
            (Step::Open(production), Order::Rightmost) => open.push(production),
            (Step::Close, Order::Rightmost) => productions.extend(open.pop()),
            _ => {}
        }
    }
    if order == Order::Rightmost {
        productions.reverse();
    }
    // The tokens at the finished end, and the other symbols. In both, the last is nearest to the next change.
    let (mut done, mut rest): (Vec<Symbol>, Vec<Symbol>) =
        (Vec::new(), tree.root(grammar).into_iter().collect());
    let form = |done: &[Symbol], rest: &[Symbol]| {
        let side = |symbols: &[Symbol]| -> Vec<&str> {
            let shown = symbols[symbols.len().saturating_sub(DEEPEST)..]
                .iter()
                .map(|&symbol| grammar.label(symbol));
            (symbols.len() > DEEPEST)
                .then_some("…")
                .into_iter()
                .chain(shown)
                .collect()
        };
        let (left, right) = if order == Order::Leftmost {
            (done, rest)
        } else {
            (rest, done)
        };
        let words: Vec<&str> = side(left)
            .into_iter()
            .chain(side(right).into_iter().rev())
            .collect();
        if words.is_empty() {
            "ε".to_string()
        } else {
            words.join(" ")
        }
    };
    let mut forms = vec![form(&done, &rest)];
    for production in productions {
        while let Some(token @ Symbol::Terminal(_)) = rest.pop() {
            done.push(token);
        }
        let rhs = grammar.productions[production].rhs.iter();
        if order == Order::Leftmost {
            rest.extend(rhs.rev())
        } else {
            rest.extend(rhs)
        }
        forms.push(form(&done, &rest));
    }
    forms
}
