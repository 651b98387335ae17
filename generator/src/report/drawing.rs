//! Draws a derivation tree as its fringe, with a bracket under what each rule covers:
//!
//! ```text
//! IF expr THEN IF expr THEN expr • ELSE expr
//!              └───── expr ──────┘
//! └───────────────── expr ─────────────────┘
//! ```

use crate::grammar::Grammar;
use crate::grammar::tree::Step;

/// A taller drawing is cut off, since its size can be quadratic.
const TALLEST: usize = 40;

pub const DOT: &str = "•";

/// A node whose bracket is still to be drawn.
struct Node {
    column: usize,
    /// The row of its lowest descendant's bracket.
    row: usize,
    children: usize,
}

pub fn draw(grammar: &Grammar, steps: &[Step]) -> Vec<String> {
    let mut rows: Vec<Vec<char>> = vec![Vec::new()];
    let mut open = vec![Node { column: 0, row: 0, children: 0 }];
    // The names of the open nodes. A node with one child that is a node shares its bracket.
    let mut names: Vec<&str> = Vec::new();
    let (mut column, mut index) = (0, 0);
    while index < steps.len() {
        let word = match steps[index] {
            Step::Leaf(symbol) => Some(grammar.label(symbol)),
            Step::Dot => Some(DOT),
            Step::Open(production) => {
                let production = &grammar.productions[production];
                names.push(&grammar.nonterminals[production.lhs].name);
                open.push(Node { column, row: 0, children: production.rhs.len() });
                production.rhs.is_empty().then_some("ε")
            }
            Step::Close => {
                let Some(node) = open.pop() else { break };
                let mut chain = 1;
                while steps.get(index + 1) == Some(&Step::Close)
                    && open.last().is_some_and(|outer| outer.children == 1 && outer.column == node.column)
                {
                    open.pop();
                    (chain, index) = (chain + 1, index + 1);
                }
                let label = chain_label(&names.split_off(names.len() - chain));
                column = column.max(node.column + label.chars().count() + 5);
                if node.row < TALLEST {
                    rows.resize(rows.len().max(node.row + 2), Vec::new());
                    put(
                        &mut rows[node.row + 1],
                        node.column,
                        &format!("└{:─^width$}┘", format!(" {label} "), width = (column - node.column - 3).min(60_000)),
                    );
                }
                open.last_mut().into_iter().for_each(|outer| outer.row = outer.row.max(node.row + 1));
                None
            }
        };
        if let Some(word) = word {
            put(&mut rows[0], column, word);
            column += word.chars().count() + 1;
        }
        index += 1;
    }
    rows.into_iter().map(String::from_iter).collect()
}

fn chain_label(names: &[&str]) -> String {
    match names {
        [outer, _, _, .., inner] => format!("{outer} > … > {inner}"),
        _ => names.join(" > "),
    }
}

fn put(row: &mut Vec<char>, column: usize, text: &str) {
    row.resize(column, ' ');
    row.extend(text.chars());
}
