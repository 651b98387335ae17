//! A parse tree in each notation, and as a derivation. Nothing here recurses, since a list is a deep tree.

use serde_json::json;

use super::{dot, markup};
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, ProductionId, Symbol};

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

/// Deeper nodes are not indented further, or the size of the output would be quadratic.
const DEEPEST_INDENT: usize = 100;

/// For the same reason, a sentential form shows only this many symbols on each side of its last change.
const MOST_SYMBOLS: usize = 100;

/// `texts` has the text of each leaf that has one. The result has no last line end.
pub fn write<'a>(
    grammar: &Grammar,
    tree: &Tree,
    notation: Notation,
    mut texts: impl Iterator<Item = Option<&'a str>>,
) -> String {
    let mut writer = Writer {
        notation,
        output: String::new(),
        open: Vec::new(),
    };
    for (index, &step) in tree.0.iter().enumerate() {
        match (step, step.symbol(grammar)) {
            (Step::Leaf(symbol), _) => {
                writer.leaf(index, grammar.name(symbol), texts.next().flatten());
            }
            (_, Some(symbol)) => writer.open_node(index, grammar.name(symbol)),
            (_, None) => writer.close_node(),
        }
    }
    if notation == Notation::Dot {
        format!("digraph tree {{\n  ordering=out;\n{}}}", writer.output)
    } else {
        writer.output.trim_end_matches('\n').to_string()
    }
}

/// A node goes by the index of its first step.
struct Writer {
    notation: Notation,
    output: String,
    /// The nodes that have begun and not ended, from the root inwards.
    open: Vec<usize>,
}

impl Writer {
    fn leaf(&mut self, index: usize, name: &str, text: Option<&str>) {
        self.separate_from_sibling();
        let written = match (self.notation, text) {
            (Notation::Text, _) => self.line(&with_text(name, text)),
            (Notation::Sexp, Some(text)) => format!("({} {})", atom(name), json!(text)),
            (Notation::Sexp, None) => atom(name),
            (Notation::Json, Some(text)) => {
                format!(r#"{{"symbol":{},"text":{}}}"#, json!(name), json!(text))
            }
            (Notation::Json, None) => format!(r#"{{"symbol":{}}}"#, json!(name)),
            (Notation::Xml, _) => {
                let name = markup::escape(name);
                let text = markup::escape(text.unwrap_or_default());
                self.line(&format!(r#"<token name="{name}">{text}</token>"#))
            }
            (Notation::Dot, _) => self.dot_node(index, &with_text(name, text), ", shape=box"),
        };
        self.output += &written;
    }

    fn open_node(&mut self, index: usize, name: &str) {
        self.separate_from_sibling();
        let written = match self.notation {
            Notation::Text => self.line(name),
            Notation::Sexp => format!("({}", atom(name)),
            Notation::Json => format!(r#"{{"symbol":{},"children":["#, json!(name)),
            Notation::Xml => self.line(&format!(r#"<rule name="{}">"#, markup::escape(name))),
            Notation::Dot => self.dot_node(index, name, ""),
        };
        self.output += &written;
        self.open.push(index);
    }

    fn close_node(&mut self) {
        self.open.pop();
        match self.notation {
            Notation::Text | Notation::Dot => {}
            Notation::Sexp => self.output += ")",
            Notation::Json => self.output += "]}",
            Notation::Xml => self.output += &self.line("</rule>"),
        }
    }

    fn separate_from_sibling(&mut self) {
        match self.notation {
            Notation::Sexp if !self.output.is_empty() => self.output.push(' '),
            Notation::Json if self.output.ends_with('}') => self.output.push(','),
            _ => {}
        }
    }

    /// `text` as a line that is indented for the current depth.
    fn line(&self, text: &str) -> String {
        let indent = "  ".repeat(self.open.len().min(DEEPEST_INDENT));
        format!("{indent}{text}\n")
    }

    /// A node for Graphviz, and the edge from its parent.
    fn dot_node(&self, index: usize, label: &str, style: &str) -> String {
        let mut text = format!("  {index} [label=\"{}\"{style}];\n", dot::escape(label));
        if let Some(parent) = self.open.last() {
            text += &format!("  {parent} -> {index};\n");
        }
        text
    }
}

/// As in `INT "42"`.
fn with_text(name: &str, text: Option<&str>) -> String {
    match text {
        Some(text) => format!("{name} {}", json!(text)),
        None => name.to_string(),
    }
}

/// A name in an S-expression. It is quoted if a Lisp reader would not take it for one symbol.
fn atom(name: &str) -> String {
    let is_special = |c: char| c.is_whitespace() || "()[]{}\"'`,;|#\\".contains(c);
    if name == "." || name.contains(is_special) {
        json!(name).to_string()
    } else {
        name.to_string()
    }
}

/// Each sentential form, from the start symbol to the sentence.
pub fn derivation(grammar: &Grammar, tree: &Tree, order: Order) -> Vec<String> {
    let mut form = SententialForm {
        order,
        finished: Vec::new(),
        pending: tree.root(grammar).into_iter().collect(),
    };
    let mut forms = vec![form.show(grammar)];
    for production in productions_in_order(tree, order) {
        form.expand(&grammar.productions[production].rhs);
        forms.push(form.show(grammar));
    }
    forms
}

/// A leftmost derivation takes the nodes as they open. A rightmost one takes them as they close, but
/// backwards.
fn productions_in_order(tree: &Tree, order: Order) -> Vec<ProductionId> {
    let mut open = Vec::new();
    let mut productions = Vec::new();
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
    productions
}

/// Two stacks, whose tops meet at the place of the last change.
struct SententialForm {
    order: Order,
    /// The tokens at the end that the derivation has left behind.
    finished: Vec<Symbol>,
    /// The other symbols.
    pending: Vec<Symbol>,
}

impl SententialForm {
    /// Replaces the next nonterminal by `rhs`.
    fn expand(&mut self, rhs: &[Symbol]) {
        // The last turn pops the nonterminal.
        while let Some(token @ Symbol::Terminal(_)) = self.pending.pop() {
            self.finished.push(token);
        }
        match self.order {
            Order::Leftmost => self.pending.extend(rhs.iter().rev()),
            Order::Rightmost => self.pending.extend(rhs),
        }
    }

    fn show(&self, grammar: &Grammar) -> String {
        let mut words = top_labels(grammar, &self.finished);
        words.extend(top_labels(grammar, &self.pending).into_iter().rev());
        if self.order == Order::Rightmost {
            words.reverse();
        }
        if words.is_empty() {
            "ε".to_string()
        } else {
            words.join(" ")
        }
    }
}

/// The labels of a stack from its bottom, with an ellipsis for those that lie too deep.
fn top_labels<'a>(grammar: &'a Grammar, stack: &[Symbol]) -> Vec<&'a str> {
    let hidden = stack.len().saturating_sub(MOST_SYMBOLS);
    let mut labels = Vec::new();
    if hidden > 0 {
        labels.push("…");
    }
    for &symbol in &stack[hidden..] {
        labels.push(grammar.label(symbol));
    }
    labels
}
