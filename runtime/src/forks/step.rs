//! Gives one token to a set of stacks: makes every reduction that it calls for, and then every shift.
//!
//! Links are taken in the order in which they are made. For each, the reductions of its state are made along all paths
//! that start with it. A reduction makes a new node, a new link of a node, or a new derivation of a link. So with
//! `e: e "+" e | N`, the stacks `e + e + e` and `e + e` after `1 + 2 + 3` both come down to one link for `e` above the
//! start state, and that has two derivations.
//!
//! An empty production puts a link on top of a node of the same step, and that node may gain links later. A path is
//! therefore followed when the *newest* of its links is taken, wherever in the path that is (after Nozohoor-Farshi,
//! 1991). This handles hidden left recursion, which shows as a loop in the graph. Scott and Johnstone's RNGLR has the
//! same effect through reductions that skip empty symbols, but those would also skip the precedence of their rules.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::graph::{Children, Derivation, Graph, Label, LinkId, NodeId, TokenIndex};
use crate::automaton::machine::{Action, Automaton, Production, State, Terminal};
use crate::states::States;

/// So many links of a node are searched in turn. Any others are found through a map.
const SEARCHED_SIBLINGS: usize = 4;

/// How a step ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stepped {
    Shifted,
    /// This is the link of the start symbol.
    Accepted(LinkId),
    /// The first stack to die did so in this state.
    Refused(State),
    OverLimit,
}

/// What steps need only while they run, and keep to save allocations.
#[derive(Clone, Default)]
pub(crate) struct Scratch {
    /// For each state, its node in the present step. An entry may be left over from an earlier one.
    nodes: Vec<LinkId>,
    crowded: BTreeMap<(State, NodeId), LinkId>,
    shifts: Vec<(LinkId, State)>,
    path: Vec<LinkId>,
}

pub(crate) struct Stepper<'a, A> {
    pub graph: &'a mut Graph,
    scratch: &'a mut Scratch,
    automaton: A,
    real: &'a States,
    /// How much more work may be done.
    pub allowance: usize,
    /// The rest is about the last step.
    terminal: Terminal,
    first_new: LinkId,
    accepted: Option<LinkId>,
    pub(super) refusal: Option<State>,
    /// Whether a reduction has gone through a join of an earlier step.
    pub(super) has_crossed_join: bool,
    /// Whether an empty production has been reduced.
    has_empty: bool,
}

impl<'a, A: Automaton> Stepper<'a, A> {
    #[inline(always)]
    pub(crate) fn new(
        automaton: A,
        real: &'a States,
        graph: &'a mut Graph,
        scratch: &'a mut Scratch,
        allowance: usize,
    ) -> Self {
        Stepper {
            graph,
            scratch,
            automaton,
            real,
            allowance,
            terminal: 0,
            first_new: LinkId::NONE,
            accepted: None,
            refusal: None,
            has_crossed_join: false,
            has_empty: false,
        }
    }

    /// Adds the nodes that the shifts of a token lead to from `heads` to `shifted`.
    #[inline(never)]
    pub(crate) fn step(
        &mut self,
        heads: &[LinkId],
        terminal: Terminal,
        token: TokenIndex,
        shifted: &mut Vec<LinkId>,
    ) -> Stepped {
        self.begin(terminal);
        // The links of `heads` come first, and then the new ones.
        let mut heads = heads.iter();
        let mut old = LinkId::NONE;
        let mut new = self.first_new;
        while self.allowance > 0 {
            let mut is_first = false;
            if old == LinkId::NONE {
                old = heads.next().copied().unwrap_or(LinkId::NONE);
                is_first = true;
            }
            let mut link = old;
            if old != LinkId::NONE {
                old = self.graph[old].sibling;
            } else if new < self.graph.next_id() {
                link = new;
                new = new.next();
                is_first = self.scratch.nodes[self.graph[link].state as usize] == link;
                if !is_first && self.has_empty {
                    self.reduce_through(link);
                }
            } else {
                return self.shift_all(token, shifted);
            }
            self.act(link, is_first);
        }
        Stepped::OverLimit
    }

    /// As `step`, but it leaves the graph as it was.
    pub(crate) fn try_step(&mut self, heads: &[LinkId], terminal: Terminal) -> Stepped {
        let mark = self.graph.mark();
        let stepped = self.step(heads, terminal, 0, &mut Vec::new());
        self.graph.truncate(mark);
        stepped
    }

    #[inline(always)]
    fn begin(&mut self, terminal: Terminal) {
        self.terminal = terminal;
        self.first_new = self.graph.next_id();
        self.accepted = None;
        self.refusal = None;
        self.has_crossed_join = false;
        self.has_empty = false;
        self.scratch.shifts.clear();
        if !self.scratch.crowded.is_empty() {
            self.scratch.crowded.clear();
        }
    }

    #[inline(always)]
    fn spend(&mut self, work: usize) {
        self.allowance = self.allowance.saturating_sub(work);
    }

    /// Takes the actions of a link's state. Those that pop nothing are for its node, and so only for its first link.
    #[inline(always)]
    fn act(&mut self, link: LinkId, is_first: bool) {
        let state = self.graph[link].state;
        for index in 0.. {
            self.spend(1);
            let branch = self.automaton.branch(state, self.terminal, index);
            match branch.action {
                Action::Reduce(production) => self.reduce(link, production, is_first),
                Action::Shift(target) if is_first => self.scratch.shifts.push((link, target)),
                Action::Shift(_) => {}
                Action::Accept => self.accepted = Some(link),
                Action::Fail => self.refusal = self.refusal.or(Some(state)),
            }
            if branch.is_last {
                break;
            }
        }
    }

    #[inline(always)]
    fn reduce(&mut self, top: LinkId, production: Production, is_first: bool) {
        let (symbol, length) = self.automaton.production(production);
        let mut below = self.graph[top].below;
        if length == 0 {
            if !is_first {
                return;
            }
            self.has_empty = true;
            below = NodeId::of(top);
        }
        for popped in 1..length {
            let Some(link) = below.link() else {
                below = NodeId::real(below.height() - (length - popped));
                break;
            };
            if self.graph[link].sibling != LinkId::NONE {
                return self.reduce_along_all_paths(top, production, top);
            }
            below = self.graph[link].below;
        }
        let derivation = Derivation {
            production,
            children: Children::Chain(top),
        };
        let uncovered = self.graph.state(below, self.real);
        let state = self.automaton.exact_goto(uncovered, symbol);
        let last_token = self.graph[top].last_token;
        _ = self.add_link(state, below, last_token, Label::Derived(derivation));
    }

    /// Makes the reductions whose paths start with an earlier link of this step, and go on through a new one.
    #[inline(never)]
    fn reduce_through(&mut self, new: LinkId) {
        let mut top = self.first_new;
        while top < new && self.allowance > 0 {
            self.spend(1);
            let state = self.graph[top].state;
            let mut is_done = self.graph[top].below < NodeId::of(self.first_new);
            let mut index = 0;
            while !is_done {
                let branch = self.automaton.branch(state, self.terminal, index);
                if let Action::Reduce(production) = branch.action {
                    self.reduce_along_all_paths(top, production, new);
                }
                is_done = branch.is_last;
                index += 1;
            }
            top = top.next();
        }
    }

    /// Reduces along each path from `top` that has the link `newest`, and no link of this step that was made after it.
    #[inline(never)]
    fn reduce_along_all_paths(&mut self, top: LinkId, production: Production, newest: LinkId) {
        let (symbol, length) = self.automaton.production(production);
        let last_token = self.graph[top].last_token;
        let mut path = core::mem::take(&mut self.scratch.path);
        path.clear();
        let mut next = Some(top).filter(|_| length > 0);
        while let (Some(link), true) = (next, self.allowance > 0) {
            self.spend(length as usize);
            let below = self.extend_path(&mut path, link, length);
            if path.contains(&newest) {
                let derivation = Derivation {
                    production,
                    children: self.graph.list(&path, length),
                };
                let uncovered = self.graph.state(below, self.real);
                let state = self.automaton.exact_goto(uncovered, symbol);
                _ = self.add_link(state, below, last_token, Label::Derived(derivation));
            }
            next = self.backtrack(&mut path, newest.max(self.first_new));
        }
        self.scratch.path = path;
    }

    /// Adds `link` and first links under it until the path pops `length` symbols, and gives the node that it uncovers.
    #[allow(clippy::cast_possible_truncation)]
    fn extend_path(&mut self, path: &mut Vec<LinkId>, link: LinkId, length: u32) -> NodeId {
        path.push(link);
        let mut below = self.graph[link].below;
        while (path.len() as u32) < length {
            let Some(first) = below.link() else {
                return NodeId::real(below.height() - (length - path.len() as u32));
            };
            let is_join = self.graph[first].sibling != LinkId::NONE;
            self.has_crossed_join |= is_join && first < self.first_new;
            path.push(first);
            below = self.graph[first].below;
        }
        below
    }

    /// Shortens a path to where it can take another link that is no newer than `newest`, and gives that link.
    fn backtrack(&mut self, path: &mut Vec<LinkId>, newest: LinkId) -> Option<LinkId> {
        while path.len() > 1 {
            let mut sibling = self.graph[path.pop()?].sibling;
            while sibling != LinkId::NONE {
                if sibling <= newest {
                    return Some(sibling);
                }
                self.spend(1);
                sibling = self.graph[sibling].sibling;
            }
        }
        None
    }

    #[inline(always)]
    fn shift_all(&mut self, token: TokenIndex, shifted: &mut Vec<LinkId>) -> Stepped {
        if self.scratch.shifts.is_empty() {
            return match self.accepted {
                Some(link) => Stepped::Accepted(link),
                None => Stepped::Refused(self.refusal.unwrap_or_default()),
            };
        }
        for index in 0..self.scratch.shifts.len() {
            let (below, state) = self.scratch.shifts[index];
            shifted.extend(self.add_link(state, NodeId::of(below), token, Label::Token));
        }
        Stepped::Shifted
    }

    /// Puts a symbol on top of a node. It gives the node that this leads to, if that is new.
    #[inline(always)]
    fn add_link(
        &mut self,
        state: State,
        below: NodeId,
        last_token: TokenIndex,
        label: Label,
    ) -> Option<LinkId> {
        let nodes = &mut self.scratch.nodes;
        if nodes.len() <= state as usize {
            nodes.resize(state as usize + 1, LinkId::NONE);
        }
        let node = nodes[state as usize];
        let is_present = self.first_new <= node && node < self.graph.next_id();
        if is_present && self.graph[node].state == state {
            self.add_to_node(node, below, last_token, label);
            return None;
        }
        nodes[state as usize] = self.graph.next_id();
        Some(self.graph.add(state, below, last_token, label))
    }

    #[inline(never)]
    fn add_to_node(&mut self, node: LinkId, below: NodeId, last_token: TokenIndex, label: Label) {
        let state = self.graph[node].state;
        let mut last = node;
        let mut searched = 1;
        while self.graph[last].below != below
            && self.graph[last].sibling != LinkId::NONE
            && searched < SEARCHED_SIBLINGS
        {
            last = self.graph[last].sibling;
            searched += 1;
        }
        let new = self.graph.next_id();
        let mut found = new;
        if self.graph[last].below == below {
            found = last;
        } else if searched == SEARCHED_SIBLINGS {
            found = *self.scratch.crowded.entry((state, below)).or_insert(new);
        }
        if found == new {
            _ = self.graph.add(state, below, last_token, label);
            self.graph[new].sibling = core::mem::replace(&mut self.graph[last].sibling, new);
        } else if let Label::Derived(derivation) = label {
            self.graph.add_rival(found, derivation);
        }
    }
}
