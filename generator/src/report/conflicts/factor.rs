//! Finds the smallest node within which the trees of a conflict differ, so that what lies around it
//! is drawn only once.

use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, Symbol};

pub struct Factored<'a> {
    /// There is none if the trees differ at their root.
    pub context: Option<Context>,
    /// What is left of each tree.
    pub parts: Vec<&'a [Step]>,
}

/// What some trees have in common.
pub struct Context {
    /// A tree with a dot in place of the node in which they differ.
    pub steps: Vec<Step>,
    /// The symbol of that node.
    pub hole: Symbol,
}

/// Where a node lies in a tree. It is measured from both ends, so that it can be the same in trees
/// of different sizes.
#[derive(Clone, Copy, PartialEq)]
struct Place {
    steps_before: usize,
    steps_after: usize,
}

impl Place {
    fn cut_from(self, tree: &Tree) -> &[Step] {
        &tree.0[self.steps_before..tree.0.len() - self.steps_after]
    }
}

pub fn factor<'a>(grammar: &Grammar, trees: &[&'a Tree]) -> Factored<'a> {
    let first = &trees[0].0;
    let mut shared_start = first.len();
    let mut shared_end = first.len();
    for tree in &trees[1..] {
        shared_start = shared_start.min(shared_length(first.iter(), tree.0.iter()));
        shared_end = shared_end.min(shared_length(first.iter().rev(), tree.0.iter().rev()));
    }
    let spines: Vec<Vec<Place>> = trees.iter().map(|tree| spine(&tree.0)).collect();
    // The innermost node is tried first. The root is not tried, as it would leave no context.
    for depth in (1..spines[0].len()).rev() {
        let place = spines[0][depth];
        if place.steps_before > shared_start || place.steps_after > shared_end {
            continue;
        }
        if spines.iter().any(|spine| spine.get(depth) != Some(&place)) {
            continue;
        }
        let symbol_in = |tree: &Tree| tree.0[place.steps_before].symbol(grammar);
        if let Some(hole) = symbol_in(trees[0])
            && trees.iter().all(|tree| symbol_in(tree) == Some(hole))
        {
            let before = &first[..place.steps_before];
            let after = &first[first.len() - place.steps_after..];
            let steps = [before, &[Step::Dot], after].concat();
            return Factored {
                context: Some(Context { steps, hole }),
                parts: trees.iter().map(|tree| place.cut_from(tree)).collect(),
            };
        }
    }
    Factored {
        context: None,
        parts: trees.iter().map(|tree| &tree.0[..]).collect(),
    }
}

/// For how many steps two sequences agree.
fn shared_length<'a>(
    left: impl Iterator<Item = &'a Step>,
    right: impl Iterator<Item = &'a Step>,
) -> usize {
    left.zip(right)
        .take_while(|(left, right)| left == right)
        .count()
}

/// The place of each node that holds the dot, from the root inwards.
fn spine(steps: &[Step]) -> Vec<Place> {
    let Some(dot) = steps.iter().position(|&step| step == Step::Dot) else {
        return Vec::new();
    };
    let mut open = Vec::new();
    let mut spine = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        match step {
            Step::Open(_) => open.push(index),
            Step::Close => {
                if let Some(start) = open.pop()
                    && start < dot
                    && dot < index
                {
                    spine.push(Place {
                        steps_before: start,
                        steps_after: steps.len() - index - 1,
                    });
                }
            }
            Step::Leaf(_) | Step::Dot => {}
        }
    }
    spine.reverse();
    spine
}
