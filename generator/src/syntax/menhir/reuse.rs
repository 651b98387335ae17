//! Finds the rules of an earlier version of a text that need not be read again, which after one keystroke is nearly all.
//!
//! The step that reads a rule starts where the item before it ends, and looks ahead into the item after it. If none of
//! that text has changed, and none of the three had an error, the step would give the same nodes again.

use crate::support::edit::Change;
use crate::support::hash::Map;
use crate::syntax::concrete::{ConcreteTree, Kind, Node};

#[derive(Clone, Copy)]
pub struct Earlier<'a> {
    pub text: &'a str,
    pub tree: &'a ConcreteTree,
}

#[derive(Clone, Copy)]
pub struct Reusable<'a> {
    pub rule: Node<'a>,
    /// Where it starts in the new text.
    pub start: usize,
}

/// The rules by the places in the new text from which a step would read them.
pub fn reusable_rules<'a>(earlier: Earlier<'a>, text: &str) -> Map<usize, Reusable<'a>> {
    let change = Change::between(earlier.text, text);
    let items: Vec<Node<'a>> = earlier
        .tree
        .root()
        .children()
        .filter(|node| !node.kind().is_trivia())
        .collect();
    let mut rules = Map::default();
    for three in items.windows(3) {
        let [before, rule, after] = [three[0], three[1], three[2]];
        // The character after an item is what shows that it ends.
        let seen = before.span().range().end..after.span().range().end + 1;
        let is_damaged = earlier.tree.errors.iter().any(|error| {
            let damaged = error.damaged.range();
            damaged.start <= seen.end && seen.start <= damaged.end
        });
        if rule.kind() == Kind::Rule
            && !is_damaged
            && let Some(moved) = change.follow(seen.clone())
        {
            let start = moved.start + rule.span().range().start - seen.start;
            // A step may or may not have taken the white space after its item.
            for from in [moved.start, start] {
                rules.insert(from, Reusable { rule, start });
            }
        }
    }
    rules
}
