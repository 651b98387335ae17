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

use super::graph::{Children, Derivation, Graph, Label, Link, LinkId, NodeId, TokenIndex};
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

/// What a step needs while it runs. It is kept to save allocations.
#[derive(Clone, Default)]
pub(crate) struct Scratch {
    /// How much more work may be done.
    pub allowance: usize,
    /// For each state, its node in the present step. An entry may be left over from an earlier one.
    nodes: Vec<LinkId>,
    crowded: BTreeMap<(State, NodeId), LinkId>,
    shifts: Vec<(LinkId, State)>,
    path: Vec<LinkId>,
    /// The rest is about the last step.
    terminal: Terminal,
    first_new: LinkId,
    accepted: Option<LinkId>,
    pub(super) refusal: Option<State>,
    /// Whether a reduction has gone through a join of an earlier step.
    pub(super) has_crossed_join: bool,
    /// Whether an empty production has been reduced.
    has_empty: bool,
    /// The links taken so far that lie on a node of the same step. Only a path from one of these can have a newer link.
    stacked: Vec<LinkId>,
}

pub(crate) struct Stepper<'a, A> {
    pub automaton: A,
    pub real: &'a States,
    pub graph: &'a mut Graph,
    pub scratch: &'a mut Scratch,
}

/// As arguments of their own, the graph and the scratch are known not to overlap, so their fields can stay in registers.
#[inline(never)]
fn step<A: Automaton>(
    automaton: A,
    real: &States,
    graph: &mut Graph,
    scratch: &mut Scratch,
    heads: &[LinkId],
    token: TokenIndex,
    shifted: &mut Vec<LinkId>,
) -> Stepped {
    let mut stepper = Stepper {
        automaton,
        real,
        graph,
        scratch,
    };
    stepper.begin();
    stepper.act_on_all(heads);
    if stepper.scratch.allowance == 0 {
        return Stepped::OverLimit;
    }
    stepper.shift_all(token, shifted)
}

impl<A: Automaton> Stepper<'_, A> {
    /// Adds the nodes that the shifts of a token lead to from `heads` to `shifted`.
    #[inline(always)]
    pub(crate) fn step(
        &mut self,
        heads: &[LinkId],
        terminal: Terminal,
        token: TokenIndex,
        shifted: &mut Vec<LinkId>,
    ) -> Stepped {
        self.scratch.terminal = terminal;
        step(
            self.automaton,
            self.real,
            self.graph,
            self.scratch,
            heads,
            token,
            shifted,
        )
    }

    /// As `step`, but it leaves the graph as it was.
    pub(crate) fn try_step(&mut self, heads: &[LinkId], terminal: Terminal) -> Stepped {
        let mark = self.graph.mark();
        let stepped = self.step(heads, terminal, 0, &mut Vec::new());
        self.graph.truncate(mark);
        stepped
    }

    /// A copy for a call that is not inlined. If that had the address of this one, this would have to be in memory.
    #[inline(always)]
    fn lend(&mut self) -> Stepper<'_, A> {
        Stepper {
            automaton: self.automaton,
            real: self.real,
            graph: self.graph,
            scratch: self.scratch,
        }
    }

    #[inline(always)]
    fn begin(&mut self) {
        let scratch = &mut *self.scratch;
        scratch.first_new = self.graph.next_id();
        scratch.accepted = None;
        scratch.refusal = None;
        scratch.has_crossed_join = false;
        scratch.has_empty = false;
        scratch.stacked.clear();
        scratch.shifts.clear();
        if !scratch.crowded.is_empty() {
            scratch.crowded.clear();
        }
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, work: usize) {
        self.scratch.allowance = self.scratch.allowance.saturating_sub(work);
    }

    /// Takes the links of `heads`, and then each new one. Only joins can make the work of one step large, so it is
    /// counted as it is done only for those.
    #[inline(always)]
    fn act_on_all(&mut self, heads: &[LinkId]) {
        for &head in heads {
            let mut link = head;
            while link != LinkId::NONE {
                self.act(link);
                link = self.graph[link].sibling;
            }
        }
        let mut link = self.scratch.first_new;
        while link < self.graph.next_id() {
            if !self.graph[link].is_first {
                if self.scratch.allowance == 0 {
                    return;
                }
                if self.scratch.has_empty {
                    self.lend().reduce_through(link);
                }
            }
            if self.scratch.has_empty
                && self.graph[link].below >= NodeId::of(self.scratch.first_new)
            {
                self.scratch.stacked.push(link);
            }
            self.act(link);
            link = link.next();
        }
        self.spend(heads.len() + link.index() - self.scratch.first_new.index());
    }

    /// Takes the actions of a link's state. Those that pop nothing are for its node, and so only for its first link.
    #[inline(always)]
    fn act(&mut self, id: LinkId) {
        let Link {
            state,
            below,
            last_token,
            is_first,
            ..
        } = self.graph[id];
        let mut index = 0;
        loop {
            let branch = self.automaton.branch(state, self.scratch.terminal, index);
            match branch.action {
                Action::Reduce(production) => self.reduce(id, below, last_token, production),
                Action::Shift(target) if is_first => self.scratch.shifts.push((id, target)),
                Action::Shift(_) => {}
                Action::Accept => self.scratch.accepted = Some(id),
                Action::Fail => _ = self.scratch.refusal.get_or_insert(state),
            }
            if branch.is_last {
                return;
            }
            index += 1;
        }
    }

    /// `below` and `last_token` are those of the link `top`.
    #[inline(always)]
    fn reduce(
        &mut self,
        top: LinkId,
        mut below: NodeId,
        last_token: TokenIndex,
        production: Production,
    ) {
        let (symbol, length) = self.automaton.production(production);
        if length == 0 {
            if !self.graph[top].is_first {
                return;
            }
            self.scratch.has_empty = true;
            below = NodeId::of(top);
        }
        for popped in 1..length {
            let Some(link) = below.link() else {
                below = NodeId::real(below.height() - (length - popped));
                break;
            };
            if self.graph[link].sibling != LinkId::NONE {
                return self.lend().reduce_along_all_paths(top, production, top);
            }
            below = self.graph[link].below;
        }
        let derivation = Derivation {
            production,
            children: Children::Chain(top),
        };
        let uncovered = self.graph.state(below, self.real);
        let state = self.automaton.exact_goto(uncovered, symbol);
        _ = self.add_link(state, below, last_token, || Label::Derived(derivation));
    }

    /// Makes the reductions whose paths start with an earlier link of this step, and go on through a new one.
    #[inline(never)]
    fn reduce_through(&mut self, new: LinkId) {
        for place in 0..self.scratch.stacked.len() {
            if self.scratch.allowance == 0 {
                return;
            }
            self.spend(1);
            let top = self.scratch.stacked[place];
            let state = self.graph[top].state;
            for index in 0.. {
                let branch = self.automaton.branch(state, self.scratch.terminal, index);
                if let Action::Reduce(production) = branch.action {
                    self.reduce_along_all_paths(top, production, new);
                }
                if branch.is_last {
                    break;
                }
            }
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
        while let (Some(link), true) = (next, self.scratch.allowance > 0) {
            self.spend(length as usize);
            let below = self.extend_path(&mut path, link, length);
            if path.contains(&newest) {
                let derivation = Derivation {
                    production,
                    children: self.graph.list(&path, length),
                };
                let uncovered = self.graph.state(below, self.real);
                let state = self.automaton.exact_goto(uncovered, symbol);
                _ = self.add_link(state, below, last_token, || Label::Derived(derivation));
            }
            next = self.backtrack(&mut path, newest.max(self.scratch.first_new));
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
            self.scratch.has_crossed_join |= is_join && first < self.scratch.first_new;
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
            return match self.scratch.accepted {
                Some(link) => Stepped::Accepted(link),
                None => Stepped::Refused(self.scratch.refusal.unwrap_or_default()),
            };
        }
        for index in 0..self.scratch.shifts.len() {
            let (below, state) = self.scratch.shifts[index];
            shifted.extend(self.add_link(state, NodeId::of(below), token, || Label::Token));
        }
        Stepped::Shifted
    }

    /// Puts a symbol on top of a node. It gives the node that this leads to, if that is new. The label is made only
    /// where it is used, since one that was made before would have to pass through memory.
    #[inline(always)]
    fn add_link(
        &mut self,
        state: State,
        below: NodeId,
        last_token: TokenIndex,
        label: impl Fn() -> Label,
    ) -> Option<LinkId> {
        if self.scratch.nodes.len() <= state as usize {
            self.lend().make_room_for(state);
        }
        let new = self.graph.next_id();
        let node = self.scratch.nodes[state as usize];
        if self.scratch.first_new <= node && node < new && self.graph[node].state == state {
            self.lend().add_to_node(node, below, last_token, label());
            return None;
        }
        self.scratch.nodes[state as usize] = new;
        Some(self.graph.add(state, below, last_token, label()))
    }

    #[cold]
    #[inline(never)]
    fn make_room_for(&mut self, state: State) {
        self.scratch.nodes.resize(state as usize + 1, LinkId::NONE);
    }

    #[inline(never)]
    fn add_to_node(&mut self, node: LinkId, below: NodeId, last_token: TokenIndex, label: Label) {
        self.spend(1);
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
            self.graph[new].is_first = false;
            self.graph[new].sibling = core::mem::replace(&mut self.graph[last].sibling, new);
        } else if let Label::Derived(derivation) = label {
            self.graph.add_rival(found, derivation);
        }
    }
}
