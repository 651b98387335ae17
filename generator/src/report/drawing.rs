//! Draws a derivation tree as its fringe, with a bracket under what each rule covers:
//!
//! ```text
//! IF expr THEN IF expr THEN expr • ELSE expr
//!              └───── expr ──────┘
//! └───────────────── expr ─────────────────┘
//! ```

use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, Symbol};

/// A taller drawing is cut off, since its size can be quadratic.
const TALLEST: usize = 40;

/// How wide the label of several nodes that share a bracket may be.
const CHAIN: usize = 50;

pub const DOT: &str = "•";

/// A node whose bracket is still to be drawn.
struct Node {
    column: usize,
    /// The row of its lowest descendant's bracket.
    row: usize,
    children: usize,
}

/// With a `hole`, the dot stands for that symbol, in square brackets.
pub fn draw(grammar: &Grammar, steps: &[Step], hole: Option<Symbol>) -> Vec<String> {
    let dot = hole.map_or(DOT.to_string(), |hole| format!("[{}]", grammar.label(hole)));
    let mut rows: Vec<Vec<char>> = vec![Vec::new()];
    let mut open = vec![Node {
        column: 0,
        row: 0,
        children: 0,
    }];
    // The names of the open nodes. A node with one child that is a node shares its bracket.
    let mut names: Vec<&str> = Vec::new();
    let (mut column, mut index) = (0, 0);
    while index < steps.len() {
        let word = match steps[index] {
            Step::Leaf(symbol) => Some(grammar.label(symbol)),
            Step::Dot => Some(&*dot),
            Step::Open(production) => {
                let production = &grammar.productions[production];
                names.push(&grammar.nonterminals[production.lhs].label);
                open.push(Node {
                    column,
                    row: 0,
                    children: production.rhs.len(),
                });
                production.rhs.is_empty().then_some("ε")
            }
            Step::Close => {
                let Some(node) = open.pop() else { break };
                let mut chain = 1;
                while steps.get(index + 1) == Some(&Step::Close)
                    && open
                        .last()
                        .is_some_and(|outer| outer.children == 1 && outer.column == node.column)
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
                        &format!(
                            "└{:─^width$}┘",
                            format!(" {label} "),
                            width = (column - node.column - 3).min(60_000)
                        ),
                    );
                }
                open.last_mut()
                    .into_iter()
                    .for_each(|outer| outer.row = outer.row.max(node.row + 1));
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
    let whole = names.join(" > ");
    let elided = format!("{} > … > {}", names[0], names[names.len() - 1]);
    [whole, elided]
        .into_iter()
        .find(|label| label.chars().count() <= CHAIN)
        .unwrap_or_else(|| names[0].to_string() + if names.len() > 1 { " > …" } else { "" })
}

fn put(row: &mut Vec<char>, column: usize, text: &str) {
    row.resize(column, ' ');
    row.extend(text.chars());
}

/// What some trees have in common, with a dot for the one node in which they differ, and that node's symbol.
pub type Context = (Vec<Step>, Symbol);

/// Splits trees into what they have in common, if they differ below the root, and the rest of each.
pub fn factor<'a>(grammar: &Grammar, trees: &[&'a Tree]) -> (Option<Context>, Vec<&'a [Step]>) {
    let first = &trees[0].0;
    let agreeing = |step: &dyn Fn(&Tree, usize) -> Option<Step>| {
        (0..first.len())
            .take_while(|&index| {
                trees
                    .iter()
                    .all(|tree| step(tree, index) == step(trees[0], index))
            })
            .count()
    };
    let same_start = agreeing(&|tree, index| tree.0.get(index).copied());
    let same_end = agreeing(&|tree, index| tree.0.iter().rev().nth(index).copied());
    let spines: Vec<Vec<(usize, usize)>> = trees.iter().map(|tree| spine(&tree.0)).collect();
    for (depth, &(open, close)) in spines[0].iter().enumerate().skip(1).rev() {
        let after = first.len() - close - 1;
        let is_alike = |(tree, spine): (&&Tree, &Vec<(usize, usize)>)| {
            spine.get(depth) == Some(&(open, tree.0.len().saturating_sub(after + 1)))
                && tree.0[open].symbol(grammar) == first[open].symbol(grammar)
        };
        if open <= same_start && after <= same_end && trees.iter().zip(&spines).all(is_alike) {
            let context = [&first[..open], &[Step::Dot], &first[close + 1..]].concat();
            let parts = trees
                .iter()
                .map(|tree| &tree.0[open..tree.0.len() - after])
                .collect();
            return (
                first[open].symbol(grammar).map(|hole| (context, hole)),
                parts,
            );
        }
    }
    (None, trees.iter().map(|tree| &tree.0[..]).collect())
}

/// Where each node that holds the dot opens and closes, from the root inwards.
fn spine(steps: &[Step]) -> Vec<(usize, usize)> {
    let dot = steps
        .iter()
        .position(|&step| step == Step::Dot)
        .unwrap_or(0);
    let (mut open, mut spine) = (Vec::new(), Vec::new());
    for (index, step) in steps.iter().enumerate() {
        match step {
            Step::Open(_) => open.push(index),
            Step::Close => spine.extend(
                open.pop()
                    .filter(|&start| start < dot && dot < index)
                    .map(|start| (start, index)),
            ),
            Step::Leaf(_) | Step::Dot => {}
        }
    }
    spine.reverse();
    spine
}
