//! A shared forest, which holds all the trees of a sentence, and how to count and list them.

use num_bigint::BigUint;

use crate::grammar::tree::{LARGEST_TREE, Step, Tree};
use crate::grammar::{Grammar, ItemId, NonterminalId};
use crate::interpret::verdict::Count;
use crate::support::ids::{IdVec, define_id};

/// The sentence needs more memory than is reasonable.
pub struct TooLong;

define_id!(NodeId);

#[derive(Default)]
pub struct Forest {
    pub nodes: IdVec<NodeId, Node>,
}

/// All the ways in which a rule, or an item up to its dot, derives some part of the sentence.
pub struct Node {
    pub label: Label,
    /// The index of its first token.
    pub origin: u32,
    /// The first leads only to older nodes, so it gives a finite tree. An item with its dot at the
    /// start has none.
    pub ways: Vec<Way>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Label {
    Item(ItemId),
    Rule(NonterminalId),
}

/// One way to make a node.
#[derive(Clone, Copy)]
pub struct Way {
    /// For a rule, one of its finished items. For an item, the same with the dot one symbol back.
    pub item: NodeId,
    /// The rule that the dot of an item has passed, unless it has passed a token.
    pub rule: Option<NodeId>,
}

/// A step of the walk that counts trees.
enum Visit {
    Enter(NodeId),
    /// All that the node leads to has been counted.
    Leave(NodeId),
}

/// Which way a tree takes at a node that has several.
struct Fork {
    chosen: usize,
    ways: usize,
}

impl Forest {
    /// Every node has some finite tree, so a cycle that the root leads to gives it infinitely many.
    pub fn count(&self, root: NodeId) -> Count {
        let mut counts: IdVec<NodeId, Option<BigUint>> = IdVec::filled(None, self.nodes.len());
        let mut entered: IdVec<NodeId, bool> = IdVec::filled(false, self.nodes.len());
        let mut work = vec![Visit::Enter(root)];
        while let Some(visit) = work.pop() {
            match visit {
                Visit::Enter(id) if counts[id].is_some() => {}
                Visit::Enter(id) if entered[id] => return Count::Infinite,
                Visit::Enter(id) => {
                    entered[id] = true;
                    work.push(Visit::Leave(id));
                    for way in &self.nodes[id].ways {
                        work.push(Visit::Enter(way.item));
                        if let Some(rule) = way.rule {
                            work.push(Visit::Enter(rule));
                        }
                    }
                }
                Visit::Leave(id) => counts[id] = Some(add_up(&self.nodes[id].ways, &counts)),
            }
        }
        Count::Finite(counts[root].take().expect("the walk leaves the root last"))
    }

    /// The first `wanted` trees. A tree is a row of forks, and the next comes from moving on the last
    /// fork that can, like an odometer.
    pub fn trees(
        &self,
        grammar: &Grammar,
        root: NodeId,
        wanted: usize,
    ) -> Result<Vec<Tree>, TooLong> {
        let mut trees = Vec::new();
        let mut forks = Vec::new();
        while trees.len() < wanted {
            trees.push(self.tree(grammar, root, &mut forks)?);
            let Some(last) = forks.iter().rposition(|fork| fork.chosen + 1 < fork.ways) else {
                break;
            };
            forks.truncate(last + 1);
            forks[last].chosen += 1;
        }
        Ok(trees)
    }

    /// The tree that follows `forks`. Where they run out it takes the first way, and adds a fork.
    fn tree(
        &self,
        grammar: &Grammar,
        root: NodeId,
        forks: &mut Vec<Fork>,
    ) -> Result<Tree, TooLong> {
        // The steps are found from the last to the first.
        let mut steps = Vec::new();
        let mut forks_passed = 0;
        let mut work = vec![root];
        while let Some(id) = work.pop() {
            let node = &self.nodes[id];
            let mut chosen = 0;
            if node.ways.len() > 1 {
                if forks_passed == forks.len() {
                    let ways = node.ways.len();
                    forks.push(Fork { chosen: 0, ways });
                }
                chosen = forks[forks_passed].chosen;
                forks_passed += 1;
            }
            let way = node.ways.get(chosen);
            if let Some(step) = own_step(grammar, node.label, way) {
                steps.push(step);
            }
            if let Some(way) = way {
                work.push(way.item);
                if let Some(rule) = way.rule {
                    work.push(rule);
                }
            }
            if steps.len() > LARGEST_TREE {
                return Err(TooLong);
            }
        }
        steps.reverse();
        Ok(Tree(steps))
    }
}

/// How many trees a node with these ways has.
fn add_up(ways: &[Way], counts: &IdVec<NodeId, Option<BigUint>>) -> BigUint {
    if ways.is_empty() {
        return BigUint::from(1_u8);
    }
    let count_of = |part: NodeId| counts[part].as_ref().expect("the parts are counted first");
    let mut sum = BigUint::ZERO;
    for way in ways {
        match way.rule {
            Some(rule) => sum += count_of(way.item) * count_of(rule),
            None => sum += count_of(way.item),
        }
    }
    sum
}

/// The step that a node adds to a tree, after those of its parts.
fn own_step(grammar: &Grammar, label: Label, way: Option<&Way>) -> Option<Step> {
    let Label::Item(item) = label else {
        return Some(Step::Close);
    };
    match way {
        None => Some(Step::Open(grammar.items[item].production)),
        Some(Way { rule: None, .. }) => grammar.items[item.retreated()].next.map(Step::Leaf),
        Some(Way { rule: Some(_), .. }) => None,
    }
}
