//! Draws a derivation tree as its fringe, with a bracket under what each rule covers:
//!
//! ```text
//! IF expr THEN IF expr THEN expr • ELSE expr
//!              └───── expr ──────┘
//! └───────────────── expr ─────────────────┘
//! ```
//!
//! The tree is read once from left to right. A bracket is drawn when its node closes, one row below
//! the lowest bracket inside it. A node whose only child is a node shares that child's bracket, which
//! is then labelled as in `expr > term`.

use crate::grammar::tree::Step;
use crate::grammar::{Grammar, Symbol};

/// Marks the point of a conflict.
pub const DOT: &str = "•";

/// A taller drawing is cut off, since its size can be quadratic.
const MOST_BRACKET_ROWS: usize = 40;

/// `format!` panics on a width that does not fit in 16 bits.
const WIDEST_BRACKET: usize = 60_000;

/// How wide the label of several nodes that share a bracket may be.
const WIDEST_SHARED_LABEL: usize = 50;

/// Returns the rows of the drawing. With a `hole`, the dot stands for that symbol, in square brackets.
pub fn draw(grammar: &Grammar, steps: &[Step], hole: Option<Symbol>) -> Vec<String> {
    let dot = match hole {
        Some(hole) => format!("[{}]", grammar.label(hole)),
        None => DOT.to_string(),
    };
    let mut canvas = Canvas {
        rows: vec![Vec::new()],
        column: 0,
        open: Vec::new(),
    };
    let mut steps = steps.iter().copied().peekable();
    while let Some(step) = steps.next() {
        match step {
            Step::Leaf(symbol) => canvas.add_word(grammar.label(symbol)),
            Step::Dot => canvas.add_word(&dot),
            Step::Open(production) => {
                let production = &grammar.productions[production];
                canvas.open.push(Node {
                    label: &grammar.nonterminals[production.lhs].label,
                    children: production.rhs.len(),
                    column: canvas.column,
                    lowest_row: 0,
                });
                if production.rhs.is_empty() {
                    canvas.add_word("ε");
                }
            }
            Step::Close => {
                let Some(node) = canvas.open.pop() else { break };
                let mut labels = vec![node.label];
                while let Some(parent) = canvas.open.last()
                    && parent.children == 1
                    && parent.column == node.column
                    && steps.next_if_eq(&Step::Close).is_some()
                {
                    labels.push(parent.label);
                    canvas.open.pop();
                }
                labels.reverse();
                canvas.add_bracket(&node, &shared_label(&labels));
            }
        }
    }
    canvas.rows.into_iter().map(String::from_iter).collect()
}

/// Cuts a drawing that is wider than `width` into bands, one under another, between the words of its fringe.
pub fn in_bands(rows: &[String], width: usize) -> Vec<String> {
    let rows: Vec<Vec<char>> = rows.iter().map(|row| row.chars().collect()).collect();
    let whole = rows.iter().map(Vec::len).max().unwrap_or(0);
    let is_in_word =
        |row: &Vec<char>, column: usize| row.get(column).is_some_and(|&each| !" ─┘".contains(each));
    let mut lines = Vec::new();
    let mut start = 0;
    while start < whole {
        let mut end = whole.min(start + width);
        let is_gap = |&column: &usize| {
            !rows
                .iter()
                .any(|row| is_in_word(row, column - 1) && is_in_word(row, column))
        };
        if end < whole {
            end = (start + width / 2..=end).rfind(is_gap).unwrap_or(end);
        }
        if start > 0 {
            lines.push("continued:".to_string());
        }
        for row in &rows {
            lines.push(row.iter().take(end).skip(start).collect());
        }
        start = end;
    }
    lines
}

/// A node whose bracket is still to be drawn.
struct Node<'a> {
    label: &'a str,
    children: usize,
    /// Where its first word starts.
    column: usize,
    /// The lowest row that its descendants have used so far.
    lowest_row: usize,
}

struct Canvas<'a> {
    /// The fringe, and then the rows of brackets.
    rows: Vec<Vec<char>>,
    /// Where the next word of the fringe goes.
    column: usize,
    /// The nodes that have begun and not ended, from the root inwards.
    open: Vec<Node<'a>>,
}

impl Canvas<'_> {
    fn add_word(&mut self, word: &str) {
        self.put(0, self.column, word);
        self.column += word.chars().count() + 1;
    }

    /// Draws a bracket from the start of `node` to the last word, or further if the label needs it.
    fn add_bracket(&mut self, node: &Node<'_>, label: &str) {
        // The two corners, and the space before the next word.
        const FRAME: usize = 3;
        let label = format!(" {label} ");
        self.column = self.column.max(node.column + label.chars().count() + FRAME);
        let row = node.lowest_row + 1;
        if row <= MOST_BRACKET_ROWS {
            let width = (self.column - node.column - FRAME).min(WIDEST_BRACKET);
            self.put(row, node.column, &format!("└{label:─^width$}┘"));
        }
        if let Some(parent) = self.open.last_mut() {
            parent.lowest_row = parent.lowest_row.max(row);
        }
    }

    fn put(&mut self, row: usize, column: usize, text: &str) {
        if row >= self.rows.len() {
            self.rows.resize(row + 1, Vec::new());
        }
        self.rows[row].resize(column, ' ');
        self.rows[row].extend(text.chars());
    }
}

/// Names the nodes of one bracket, from the outermost, as fully as there is room for.
fn shared_label(labels: &[&str]) -> String {
    let outermost = labels[0];
    let innermost = labels[labels.len() - 1];
    let whole = labels.join(" > ");
    if labels.len() == 1 || whole.chars().count() <= WIDEST_SHARED_LABEL {
        return whole;
    }
    let ends = format!("{outermost} > … > {innermost}");
    if ends.chars().count() <= WIDEST_SHARED_LABEL {
        return ends;
    }
    format!("{outermost} > …")
}
