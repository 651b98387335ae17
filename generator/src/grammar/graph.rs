//! Directed graphs over `0..n`, their strongly connected components, and set equations along them.
//!
//! These graphs can have an edge for each transition of an automaton. So the loops index slices by
//! hand, which is several times quicker than iterators in an unoptimised build script.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use super::bits::BitMatrix;
use crate::support::hash::Map;

pub struct Graph {
    /// Where the edges of each node start in `targets`, and after the last node, where they end.
    starts: Vec<u32>,
    targets: Vec<u32>,
}

/// A node whose edges the search for components is going through.
struct Visit {
    node: usize,
    /// Its index among the open nodes.
    place: u32,
    /// The index in `targets` of its next edge.
    edge: u32,
}

impl Graph {
    /// Each edge is a source and a target. The successors of a node keep the order of `edges`.
    pub fn new(nodes: usize, edges: &[(u32, u32)]) -> Graph {
        let mut graph = Graph {
            starts: vec![0; nodes + 1],
            targets: vec![0; edges.len()],
        };
        let starts = graph.starts.as_mut_slice();
        let targets = graph.targets.as_mut_slice();
        // This is a counting sort. Summing the counts gives where the edges of each node end.
        let mut index = 0;
        while index < edges.len() {
            starts[edges[index].0 as usize] += 1;
            index += 1;
        }
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        // Filling each node's part from its end leaves its entry at the start.
        while index > 0 {
            index -= 1;
            let (from, to) = edges[index];
            starts[from as usize] -= 1;
            targets[starts[from as usize] as usize] = to;
        }
        graph
    }

    pub fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub fn successors(&self, node: usize) -> &[u32] {
        let starts = self.starts.as_slice();
        &self.targets.as_slice()[starts[node] as usize..starts[node + 1] as usize]
    }

    /// Calls `on_component` on each component, after all those that it leads to. This is Tarjan's
    /// algorithm with a stack of its own, since a chain of rules can be longer than the native one
    /// allows.
    pub fn for_each_component(&self, mut on_component: impl FnMut(&[u32])) {
        const UNSEEN: u32 = u32::MAX;
        const DONE: u32 = UNSEEN - 1;
        let starts = self.starts.as_slice();
        let targets = self.targets.as_slice();
        // The nodes that have been seen and are in no component yet.
        let mut open: Vec<u32> = Vec::new();
        // For an open node, the lowest place in `open` that it is known to lead to.
        let mut lowest = vec![UNSEEN; self.nodes()];
        let lowest = lowest.as_mut_slice();
        let mut suspended: Vec<Visit> = Vec::new();
        for root in 0..self.nodes() {
            if lowest[root] != UNSEEN {
                continue;
            }
            let mut visit = Visit {
                node: root,
                place: 0,
                edge: starts[root],
            };
            lowest[root] = 0;
            open.push(root as u32);
            loop {
                if visit.edge < starts[visit.node + 1] {
                    let next = targets[visit.edge as usize] as usize;
                    if lowest[next] == UNSEEN {
                        // This edge is looked at again when the visit to `next` is over.
                        suspended.push(visit);
                        visit = Visit {
                            node: next,
                            place: open.len() as u32,
                            edge: starts[next],
                        };
                        lowest[next] = visit.place;
                        open.push(next as u32);
                    } else {
                        if lowest[next] < lowest[visit.node] {
                            lowest[visit.node] = lowest[next];
                        }
                        visit.edge += 1;
                    }
                    continue;
                }
                // A node that leads to nothing older is the first of a component.
                if lowest[visit.node] == visit.place {
                    let members = &open[visit.place as usize..];
                    on_component(members);
                    for &member in members {
                        lowest[member as usize] = DONE;
                    }
                    open.truncate(visit.place as usize);
                }
                let Some(caller) = suspended.pop() else { break };
                visit = caller;
            }
        }
    }

    /// For each node, a number that it shares with just the others of its component.
    pub fn components(&self) -> Vec<u32> {
        let mut numbers = vec![0; self.nodes()];
        self.for_each_component(|members| {
            for &member in members {
                numbers[member as usize] = members[0];
            }
        });
        numbers
    }

    /// Adds to the set of each node the sets of all that it leads to: the digraph algorithm of
    /// DeRemer and Pennello, with one union an edge.
    pub fn propagate(&self, sets: &mut BitMatrix) {
        if self.targets.is_empty() {
            return;
        }
        self.for_each_component(|members| {
            let leader = members[0] as usize;
            for &member in members {
                // Every member of a larger component is the successor of another.
                for &successor in self.successors(member as usize) {
                    sets.union_rows(leader, successor as usize);
                }
            }
            for &member in &members[1..] {
                sets.union_rows(member as usize, leader);
            }
        });
    }

    /// The nodes of a shortest path, with both its ends.
    pub fn path(&self, from: u32, to: u32) -> Option<Vec<u32>> {
        let mut previous = Map::from_iter([(from, from)]);
        let mut queue = VecDeque::from([from]);
        while !previous.contains_key(&to) {
            let node = queue.pop_front()?;
            for &next in self.successors(node as usize) {
                if let Entry::Vacant(entry) = previous.entry(next) {
                    entry.insert(node);
                    queue.push_back(next);
                }
            }
        }
        let mut path = vec![to];
        let mut node = to;
        while node != from {
            node = previous[&node];
            path.push(node);
        }
        path.reverse();
        Some(path)
    }
}
