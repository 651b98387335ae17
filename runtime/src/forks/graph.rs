//! The graph of stacks, which is also the forest of derivations.
//!
//! A *link* is a symbol on top of some node, with the state that it leads to. Links that are made for one token and
//! have one state are *siblings*, and together they are a *node*, which goes by the id of the first. A node with
//! several links is a *join*. Once the step that made a link is over, neither it nor its node changes.

use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

use crate::automaton::machine::{Automaton, Production, State};
use crate::states::{DEPTH_LIMIT, States};

/// The index of a token among those that the parser has kept. 0 stands for the last one before the fork.
pub(crate) type TokenIndex = u32;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LinkId(u32);

impl LinkId {
    pub(crate) const NONE: LinkId = LinkId(u32::MAX);

    #[inline(always)]
    pub(crate) fn next(self) -> LinkId {
        LinkId(self.0 + 1)
    }

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A link, or some lower part of the parser's stack. As a child in a derivation, it is the symbol on top of that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NodeId(u32);

impl NodeId {
    /// The lowest `height` states of the parser's stack.
    #[inline(always)]
    pub(crate) fn real(height: u32) -> NodeId {
        NodeId(height)
    }

    #[inline(always)]
    pub(crate) fn of(link: LinkId) -> NodeId {
        NodeId(DEPTH_LIMIT + link.0)
    }

    #[inline(always)]
    pub(crate) fn link(self) -> Option<LinkId> {
        self.0.checked_sub(DEPTH_LIMIT).map(LinkId)
    }

    /// The height of a node that is a part of the parser's stack.
    #[inline(always)]
    pub(crate) fn height(self) -> u32 {
        debug_assert!(self.link().is_none());
        self.0
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub state: State,
    pub below: NodeId,
    /// The next link of the same node.
    pub sibling: LinkId,
    /// The last token that is under this symbol or before it.
    pub last_token: TokenIndex,
    pub label: Label,
    /// Whether it is the first link of its node.
    pub is_first: bool,
    /// Whether it is known that there is a join under it.
    pub covers_join: bool,
}

/// Where a symbol comes from.
#[derive(Clone, Copy)]
pub(crate) enum Label {
    /// It was on the stack when that forked.
    Given,
    Token,
    Derived(Derivation),
    /// It has several derivations. This is the index of the latest among the graph's rivals.
    Rivals(u32),
}

#[derive(Clone, Copy)]
pub(crate) struct Derivation {
    pub production: Production,
    pub children: Children,
}

#[derive(Clone, Copy)]
pub(crate) enum Children {
    /// This link is the last child, and the others are the first links of the nodes under it.
    Chain(LinkId),
    /// They are in the graph's list from this index on, the last one first.
    Listed(u32),
}

#[derive(Clone, Copy)]
struct Rival {
    derivation: Derivation,
    earlier: Option<u32>,
}

/// The size of the graph at some time.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    links: usize,
    listed: usize,
    rivals: usize,
}

#[derive(Clone, Default)]
pub(crate) struct Graph {
    links: Vec<Link>,
    listed: Vec<NodeId>,
    rivals: Vec<Rival>,
}

impl Index<LinkId> for Graph {
    type Output = Link;

    #[inline(always)]
    fn index(&self, id: LinkId) -> &Link {
        &self.links[id.index()]
    }
}

impl IndexMut<LinkId> for Graph {
    #[inline(always)]
    fn index_mut(&mut self, id: LinkId) -> &mut Link {
        &mut self.links[id.index()]
    }
}

// The limit on the work of a fork keeps every index far below 2^31.
#[allow(clippy::cast_possible_truncation)]
impl Graph {
    /// The id that the next link will get.
    #[inline(always)]
    pub(crate) fn next_id(&self) -> LinkId {
        LinkId(self.links.len() as u32)
    }

    /// Adds a link with no sibling.
    #[inline(always)]
    pub(crate) fn add(
        &mut self,
        state: State,
        below: NodeId,
        last_token: TokenIndex,
        label: Label,
    ) -> LinkId {
        let id = self.next_id();
        self.links.push(Link {
            state,
            below,
            sibling: LinkId::NONE,
            last_token,
            label,
            is_first: true,
            covers_join: false,
        });
        id
    }

    /// Gives a link one more derivation.
    pub(crate) fn add_rival(&mut self, link: LinkId, derivation: Derivation) {
        let earlier = match self[link].label {
            Label::Rivals(latest) => latest,
            Label::Derived(first) => self.push_rival(first, None),
            Label::Given | Label::Token => return,
        };
        self[link].label = Label::Rivals(self.push_rival(derivation, Some(earlier)));
    }

    fn push_rival(&mut self, derivation: Derivation, earlier: Option<u32>) -> u32 {
        self.rivals.push(Rival {
            derivation,
            earlier,
        });
        self.rivals.len() as u32 - 1
    }

    /// Keeps `length` children, the last one first. Those that `path` lacks are on the parser's stack.
    pub(crate) fn list(&mut self, path: &[LinkId], length: u32) -> Children {
        let start = self.listed.len();
        let mut below = NodeId::real(0);
        for &link in path {
            self.listed.push(NodeId::of(link));
            below = self[link].below;
        }
        for popped in 0..length - path.len() as u32 {
            self.listed.push(NodeId::real(below.height() - popped));
        }
        Children::Listed(start as u32)
    }

    #[inline(always)]
    pub(crate) fn mark(&self) -> Mark {
        Mark {
            links: self.links.len(),
            listed: self.listed.len(),
            rivals: self.rivals.len(),
        }
    }

    /// Undoes the steps since a mark.
    #[inline(always)]
    pub(crate) fn truncate(&mut self, mark: Mark) {
        self.links.truncate(mark.links);
        self.listed.truncate(mark.listed);
        self.rivals.truncate(mark.rivals);
    }

    #[inline(always)]
    pub(crate) fn state(&self, node: NodeId, real: &States) -> State {
        match node.link() {
            Some(link) => self[link].state,
            None => real.get(node.height() - 1),
        }
    }

    /// The links of a node.
    pub(crate) fn siblings(&self, first: LinkId) -> impl Iterator<Item = LinkId> + '_ {
        core::iter::successors(Some(first), move |&link| {
            Some(self[link].sibling).filter(|&sibling| sibling != LinkId::NONE)
        })
    }

    /// A link and the first links of the nodes under it, down to the parser's stack. They are one of its stacks.
    #[inline]
    pub(crate) fn first_path(&self, top: LinkId) -> impl Iterator<Item = LinkId> + '_ {
        core::iter::successors(Some(top), move |&link| self[link].below.link())
    }

    /// Calls `visit` on each derivation of a link, the latest first.
    #[inline]
    pub(crate) fn for_each_derivation(&self, link: LinkId, mut visit: impl FnMut(Derivation)) {
        match self[link].label {
            Label::Given | Label::Token => {}
            Label::Derived(derivation) => visit(derivation),
            Label::Rivals(latest) => {
                let mut next = Some(latest);
                while let Some(index) = next {
                    let rival = self.rivals[index as usize];
                    visit(rival.derivation);
                    next = rival.earlier;
                }
            }
        }
    }

    /// Calls `visit` on each child of a derivation, the last one first.
    #[inline(always)]
    pub(crate) fn for_each_child(
        &self,
        automaton: impl Automaton,
        derivation: Derivation,
        mut visit: impl FnMut(NodeId),
    ) {
        let (_, length) = automaton.production(derivation.production);
        match derivation.children {
            Children::Listed(start) => {
                for &child in &self.listed[start as usize..][..length as usize] {
                    visit(child);
                }
            }
            Children::Chain(last) => {
                let mut child = NodeId::of(last);
                for _ in 0..length {
                    visit(child);
                    child = match child.link() {
                        Some(link) => self[link].below,
                        None => NodeId::real(child.height() - 1),
                    };
                }
            }
        }
    }

    /// Whether a node is the top of just one stack. No link is looked at twice in finding a join.
    #[inline]
    pub(crate) fn is_single_stack(&mut self, top: LinkId) -> bool {
        let is_joined = |link: &Link| link.sibling != LinkId::NONE || link.covers_join;
        let Some(join) = self.first_path(top).find(|&link| is_joined(&self[link])) else {
            return true;
        };
        let mut next = Some(top);
        while let Some(link) = next.filter(|&link| link != join) {
            self[link].covers_join = true;
            next = self[link].below.link();
        }
        false
    }

    /// The first token under a link, unless it has none.
    pub(crate) fn first_token(&self, automaton: impl Automaton, top: LinkId) -> Option<TokenIndex> {
        let mut work = Vec::from([top]);
        while let Some(link) = work.pop() {
            if let Label::Token = self[link].label {
                return Some(self[link].last_token);
            }
            let mut first = None;
            self.for_each_derivation(link, |derivation| first = Some(derivation));
            if let Some(derivation) = first {
                self.for_each_child(automaton, derivation, |child| work.extend(child.link()));
            }
        }
        None
    }
}
