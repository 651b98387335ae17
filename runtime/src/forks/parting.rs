//! Finds the stacks that cannot take a token, so that they can be given its `%split` parts or its `%fallback`.
//!
//! A node stands for many stacks, and what lies under a join can decide whether a token is taken. Such a node is
//! taken apart: the links down to the join are copied, once for each link of the join.

use alloc::vec::Vec;

use super::graph::{LinkId, NodeId};
use super::step::{Stepped, Stepper};
use crate::automaton::machine::{Automaton, Terminal};

/// After so many joins are taken apart for one token, the stacks that are still in doubt count as taking it.
const MOST_JOINS: usize = 256;

impl<A: Automaton> Stepper<'_, A> {
    /// Nodes that stand for just those stacks of `heads` which refuse a terminal.
    pub(crate) fn refusing(&mut self, heads: &[LinkId], terminal: Terminal) -> Vec<LinkId> {
        let mut refusing = Vec::new();
        let mut work = heads.to_vec();
        let mut joins = 0;
        let mut index = 0;
        while let Some(&head) = work.get(index) {
            index += 1;
            if let Stepped::Refused(_) = self.try_step(&[head], terminal) {
                refusing.push(head);
                continue;
            }
            let is_several =
                self.scratch.has_crossed_join || self.graph[head].sibling != LinkId::NONE;
            if is_several && self.scratch.refusal.is_some() && joins < MOST_JOINS {
                joins += 1;
                self.take_apart(head, &mut work);
            }
        }
        refusing
    }

    /// Adds a copy of the stacks of `head` to `parts` for each link of the topmost join.
    fn take_apart(&mut self, head: LinkId, parts: &mut Vec<LinkId>) {
        let mut above_join = Vec::new();
        let mut of_join = Vec::new();
        for link in self.graph.first_path(head) {
            if self.graph[link].sibling != LinkId::NONE {
                of_join.extend(self.graph.siblings(link));
                break;
            }
            above_join.push(link);
        }
        for lowest in of_join {
            let mut top = self.copy(lowest, self.graph[lowest].below);
            for &link in above_join.iter().rev() {
                top = self.copy(link, NodeId::of(top));
            }
            parts.push(top);
        }
    }

    fn copy(&mut self, link: LinkId, below: NodeId) -> LinkId {
        self.spend(1);
        let link = self.graph[link];
        self.graph
            .add(link.state, below, link.last_token, link.label)
    }
}
