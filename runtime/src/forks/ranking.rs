//! Picks among the derivations of one symbol, by `%dprec`.
//!
//! The number of the top production counts first, and then the sum of the numbers of all productions. What two
//! derivations have in common adds the same to both sums, so those compare as the sums of the parts that differ do.

use alloc::vec::Vec;

use super::graph::{Derivation, Graph, LinkId};
use crate::automaton::machine::Automaton;

#[derive(Default)]
pub(crate) struct Ranking {
    /// By link: the sum of its best derivation, once that is known.
    sums: Vec<Option<u64>>,
    /// The derivations that `rank` has left, in the order of their productions.
    pub best: Vec<Derivation>,
}

impl Ranking {
    /// Makes ready for another graph.
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.sums.clear();
    }

    /// Leaves in `best` the derivations of a link that no other beats.
    pub(crate) fn rank(&mut self, automaton: impl Automaton, graph: &Graph, link: LinkId) {
        let mut best = core::mem::take(&mut self.best);
        best.clear();
        graph.for_each_derivation(link, |derivation| best.push(derivation));
        let top = |derivation: &Derivation| automaton.dynamic_precedence(derivation.production);
        let highest = best.iter().map(top).max();
        best.retain(|derivation| Some(top(derivation)) == highest);
        if best.len() > 1 && automaton.has_dynamic_precedence() {
            let highest = self.find_sums(automaton, graph, link);
            best.retain(|&derivation| self.sum(automaton, graph, derivation) == highest);
        }
        best.reverse();
        best.sort_by_key(|derivation| derivation.production);
        self.best = best;
    }

    /// The sum of a derivation whose children have theirs.
    fn sum(&self, automaton: impl Automaton, graph: &Graph, derivation: Derivation) -> u64 {
        let mut sum = u64::from(automaton.dynamic_precedence(derivation.production));
        graph.for_each_child(automaton, derivation, |child| {
            let known = child.link().and_then(|link| self.sums[link.index()]);
            sum = sum.saturating_add(known.unwrap_or(0));
        });
        sum
    }

    /// Finds the sums of all links under `top`, and gives its own.
    fn find_sums(&mut self, automaton: impl Automaton, graph: &Graph, top: LinkId) -> u64 {
        self.sums.resize(graph.next_id().index(), None);
        let mut work = Vec::from([top]);
        while let Some(&link) = work.last() {
            let waiting = work.len();
            if self.sums[link.index()].is_none() {
                let sums = &self.sums;
                graph.for_each_derivation(link, |derivation| {
                    graph.for_each_child(automaton, derivation, |child| {
                        work.extend(child.link().filter(|child| sums[child.index()].is_none()));
                    });
                });
                if work.len() > waiting {
                    continue;
                }
                let mut best = (0, 0);
                graph.for_each_derivation(link, |derivation| {
                    let own = automaton.dynamic_precedence(derivation.production);
                    best = best.max((own, self.sum(automaton, graph, derivation)));
                });
                self.sums[link.index()] = Some(best.1);
            }
            work.truncate(waiting - 1);
        }
        self.sums[top.index()].unwrap_or(0)
    }
}
