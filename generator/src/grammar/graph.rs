//! Directed graphs over `0..n`, their strongly connected components, and set equations along them.

use std::collections::VecDeque;

use super::bits::BitMatrix;

pub struct Graph {
    /// Where the edges of each node start in `targets`, and after the last node, where they end.
    starts: Vec<u32>,
    targets: Vec<u32>,
}

const UNSEEN: u32 = u32::MAX;

impl Graph {
    pub fn new(nodes: usize, edges: &[(u32, u32)]) -> Graph {
        let mut graph = Graph {
            starts: vec![0; nodes + 1],
            targets: vec![0; edges.len()],
        };
        let (starts, targets) = (graph.starts.as_mut_slice(), graph.targets.as_mut_slice());
        let mut index = 0;
        while index < edges.len() {
            starts[edges[index].0 as usize] += 1;
            index += 1;
        }
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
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

    /// Calls `visit` on each component, after all those that it leads to. This is Tarjan's algorithm
    /// with a stack of its own, since a chain of rules can be longer than the native one allows.
    pub fn for_each_component(&self, mut visit: impl FnMut(&[u32])) {
        const DONE: u32 = UNSEEN - 1;
        let (starts, targets) = (self.starts.as_slice(), self.targets.as_slice());
        let mut lowest = vec![UNSEEN; self.nodes()];
        let lowest = lowest.as_mut_slice();
        let mut open: Vec<u32> = Vec::new();
        // A node, its place in `open`, and its next edge.
        let mut path: Vec<(usize, u32, u32)> = Vec::new();
        for root in 0..self.nodes() {
            if lowest[root] != UNSEEN {
                continue;
            }
            let (mut node, mut place, mut edge) = (root, 0, starts[root]);
            lowest[root] = 0;
            open.push(root as u32);
            loop {
                if edge < starts[node + 1] {
                    let next = targets[edge as usize] as usize;
                    if lowest[next] == UNSEEN {
                        path.push((node, place, edge));
                        (node, place, edge) = (next, open.len() as u32, starts[next]);
                        lowest[next] = place;
                        open.push(next as u32);
                    } else {
                        if lowest[next] < lowest[node] {
                            lowest[node] = lowest[next];
                        }
                        edge += 1;
                    }
                    continue;
                }
                if lowest[node] == place {
                    let members = &open[place as usize..];
                    visit(members);
                    for &member in members {
                        lowest[member as usize] = DONE;
                    }
                    open.truncate(place as usize);
                }
                let Some(caller) = path.pop() else { break };
                (node, place, edge) = caller;
            }
        }
    }

    /// For each node, a number that it shares with just the others of its component.
    pub fn components(&self) -> Vec<u32> {
        let mut numbers = vec![0; self.nodes()];
        self.for_each_component(|members| {
            members
                .iter()
                .for_each(|&member| numbers[member as usize] = members[0])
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
        let mut previous = crate::support::hash::Map::from_iter([(from, from)]);
        let mut queue = VecDeque::from([from]);
        while let Some(node) = queue.pop_front() {
            if node == to {
                let mut path: Vec<u32> =
                    std::iter::successors(Some(to), |node| (*node != from).then(|| previous[node]))
                        .collect();
                path.reverse();
                return Some(path);
            }
            for &next in self.successors(node as usize) {
                previous.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    node
                });
            }
        }
        None
    }
}
