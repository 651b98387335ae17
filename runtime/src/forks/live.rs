//! The stacks that a parser has between two tokens of a fork, and the limit on the work for them.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::graph::{Graph, Label, LinkId, Mark, NodeId, TokenIndex};
use super::lanes::Lanes;
use super::step::{Scratch, Stepper};
use crate::automaton::machine::{Action, Automaton, State, Terminal};
use crate::states::{Frame, States};

/// A fork may take this many steps of work, and `WORK_FOR_A_TOKEN` more for each of its first `PAID_TOKENS` tokens.
pub(crate) const WORK_FOR_A_FORK: usize = 20_000_000;
const WORK_FOR_A_TOKEN: usize = 200;
const PAID_TOKENS: usize = 10_000_000;

#[derive(Clone, Default)]
pub(crate) struct LiveStacks {
    /// While these are open, the graph is still at the start of the fork.
    pub lanes: Lanes,
    pub graph: Graph,
    pub scratch: Scratch,
    /// The top nodes of the parser's stacks. There are none outside a fork.
    pub heads: Vec<LinkId>,
    /// Those that the next token leads to.
    pub shifted: Vec<LinkId>,
    /// How much more work the fork may take.
    pub allowance: usize,
    /// The top nodes of each set of stacks that the simulator has come to.
    pub tried: Vec<Vec<LinkId>>,
    /// How much more work the simulator may put into those.
    pub trial_allowance: usize,
    /// The part of the graph that is the parser's. The rest is the simulator's.
    own: Mark,
}

/// The fields of those names, while a stepper has the graph.
pub(crate) struct Tops<'a> {
    pub heads: &'a [LinkId],
    pub shifted: &'a mut Vec<LinkId>,
}

impl LiveStacks {
    #[cold]
    pub(crate) fn new() -> Box<LiveStacks> {
        Box::new(LiveStacks {
            trial_allowance: WORK_FOR_A_FORK,
            ..LiveStacks::default()
        })
    }

    /// Makes ready for steps that may take `allowance`. What is left of that is in the scratch afterwards.
    #[inline(always)]
    pub(crate) fn stepper<'a, A>(
        &'a mut self,
        automaton: A,
        real: &'a States,
        allowance: usize,
    ) -> (Stepper<'a, A>, Tops<'a>) {
        self.scratch.allowance = allowance;
        let stepper = Stepper {
            automaton,
            real,
            graph: &mut self.graph,
            scratch: &mut self.scratch,
        };
        let tops = Tops {
            heads: &self.heads,
            shifted: &mut self.shifted,
        };
        (stepper, tops)
    }

    /// Begins a fork in a frame that need not be recorded.
    #[inline]
    pub(crate) fn open(&mut self, here: Frame) {
        self.close();
        let below = NodeId::real(here.depth);
        let given = self.graph.add(here.state, below, 0, Label::Given);
        self.heads.push(given);
        self.own = self.graph.mark();
        self.allowance = WORK_FOR_A_FORK;
    }

    #[inline]
    pub(crate) fn close(&mut self) {
        self.lanes.close();
        self.heads.clear();
        self.own = Mark::default();
        self.graph.truncate(self.own);
        self.allowance = 0;
    }

    /// Gives a terminal to the lanes. If this is false, the graph is up to date and has to take it.
    #[inline(always)]
    pub(crate) fn step_lanes(
        &mut self,
        automaton: impl Automaton,
        real: &States,
        terminal: Terminal,
    ) -> bool {
        if !self.lanes.are_open() {
            return false;
        }
        let is_taken = self.lanes.step(automaton, real, terminal);
        if !is_taken {
            self.close_lanes(automaton, real);
        }
        is_taken
    }

    /// Gives the graph the terminals that the lanes have taken.
    #[inline(never)]
    pub(crate) fn close_lanes(&mut self, automaton: impl Automaton, real: &States) {
        let mut token: TokenIndex = 0;
        while let Some(&terminal) = self.lanes.terminals.get(token as usize) {
            token += 1;
            self.undo();
            let (mut stepper, tops) = self.stepper(automaton, real, self.allowance);
            _ = stepper.step(tops.heads, terminal, token, tops.shifted);
            self.advance(token as usize);
        }
        self.lanes.close();
    }

    /// Drops all that the parser has not made its own by `advance`.
    #[inline(always)]
    pub(crate) fn undo(&mut self) {
        self.graph.truncate(self.own);
        self.shifted.clear();
    }

    /// Makes ready for new questions to the simulator.
    pub(crate) fn forget_trials(&mut self) {
        self.undo();
        self.tried.clear();
        self.trial_allowance = self.allowance + WORK_FOR_A_FORK;
    }

    /// Makes the nodes in `shifted` the heads. The fork has `tokens` tokens by now, and the allowance that its step left.
    #[inline(always)]
    pub(crate) fn advance(&mut self, tokens: usize) {
        core::mem::swap(&mut self.heads, &mut self.shifted);
        self.own = self.graph.mark();
        self.allowance = self.scratch.allowance;
        if tokens <= PAID_TOKENS {
            self.allowance += WORK_FOR_A_TOKEN;
        }
    }

    /// The top of the only stack, if just one is left.
    #[inline(always)]
    pub(crate) fn only_stack(&mut self) -> Option<LinkId> {
        match self.heads[..] {
            [head] if self.graph.is_single_stack(head) => Some(head),
            _ => None,
        }
    }

    /// The links of the stack that can shift `error` soonest as it is popped, from the top, if any can.
    pub(crate) fn stack_with_error(
        &self,
        automaton: impl Automaton,
        real: &States,
    ) -> Option<Vec<LinkId>> {
        let ways = self.ways_down();
        let shifts_error = |state| shifts_error(automaton, state);
        // Later nodes have greater ids, and so have higher parts of the parser's stack.
        let mut nodes = ways.keys().rev().copied();
        let node = nodes.find(|&node| match node.link() {
            Some(link) => shifts_error(self.graph[link].state),
            None => true,
        })?;
        if node.link().is_none() && !(0..node.height()).any(|depth| shifts_error(real.get(depth))) {
            return None;
        }

        let mut path = Vec::new();
        let mut current = node;
        while let Some((above, link)) = ways[&current] {
            path.push(link);
            current = above;
        }
        path.reverse();
        if let Some(link) = node.link() {
            path.extend(self.graph.first_path(link));
        }
        Some(path)
    }

    /// Each node of some stack. Unless it is a head, it has a node above it, and the link of that one which leads to it.
    fn ways_down(&self) -> BTreeMap<NodeId, Option<(NodeId, LinkId)>> {
        let mut ways = BTreeMap::new();
        for &head in &self.heads {
            _ = ways.insert(NodeId::of(head), None);
        }
        let mut work = self.heads.clone();
        while let Some(node) = work.pop() {
            for link in self.graph.siblings(node) {
                let below = self.graph[link].below;
                _ = ways.entry(below).or_insert_with(|| {
                    work.extend(below.link());
                    Some((NodeId::of(node), link))
                });
            }
        }
        ways
    }

    /// For a trace: the top `depth` states, from the bottom, of each stack that has looked at the last token.
    pub(crate) fn stacks_in_step(
        &self,
        first_new: LinkId,
        real: &States,
        depth: usize,
    ) -> Vec<Vec<State>> {
        let mut tops = Vec::new();
        for &head in &self.heads {
            tops.extend(self.graph.siblings(head));
        }
        let mut link = first_new;
        while link < self.graph.next_id() && !matches!(self.graph[link].label, Label::Token) {
            tops.push(link);
            link = link.next();
        }
        let mut stacks = Vec::new();
        for top in tops {
            let mut states = Vec::new();
            let mut node = NodeId::of(top);
            while states.len() < depth && node != NodeId::real(0) {
                states.push(self.graph.state(node, real));
                node = match node.link() {
                    Some(link) => self.graph[link].below,
                    None => NodeId::real(node.height() - 1),
                };
            }
            states.reverse();
            stacks.push(states);
        }
        stacks
    }
}

fn shifts_error(automaton: impl Automaton, state: State) -> bool {
    // The shift of a fork comes first.
    let branch = automaton.branch(state, automaton.error_terminal(), 0);
    matches!(branch.action, Action::Shift(_))
}
