//! Lists the forest under a symbol that `%merge` combines, so that each of its nodes is evaluated once.
//!
//! The graph has a link for a symbol on top of each node that can be under it. Links that are derived alike from the
//! same tokens become one node here.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::graph::{Graph, Label, LinkId, NodeId, TokenIndex};
use super::ranking::Ranking;
use crate::automaton::machine::{Automaton, Production, Symbol};
use crate::states::States;

/// A symbol with two derivations that nothing settles.
pub(crate) struct Tie {
    pub link: LinkId,
    pub productions: [Production; 2],
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Content {
    /// The symbol on top of the parser's stack when it has this height.
    Given(u32),
    Token,
    /// Each production with the indexes of its children. Several are to be merged.
    Derived(Vec<(Production, Vec<usize>)>),
}

pub(crate) struct SharedNode {
    pub content: Content,
    pub symbol: Symbol,
    /// The last token before it, and the last one that is under it or before it.
    pub previous_token: TokenIndex,
    pub last_token: TokenIndex,
    /// How many times its value is needed.
    pub uses: usize,
}

enum Task {
    Enter(NodeId),
    /// Each production has its children, the last one first.
    Leave(LinkId, Vec<(Production, Vec<NodeId>)>),
}

pub(crate) struct Sharer<'a, A> {
    pub automaton: A,
    pub graph: &'a Graph,
    pub real: &'a States,
    pub ranking: &'a mut Ranking,
    /// Whether the first derivation of a tie is taken.
    pub breaks_ties: bool,
}

impl<A: Automaton> Sharer<'_, A> {
    /// The nodes under `root`, each after its children. The last is the root.
    pub(crate) fn share(&mut self, root: LinkId) -> Result<Vec<SharedNode>, Tie> {
        let mut index_of: BTreeMap<NodeId, usize> = BTreeMap::new();
        let mut known: BTreeMap<(TokenIndex, Content), usize> = BTreeMap::new();
        let mut nodes = Vec::new();
        let mut work = Vec::from([Task::Enter(NodeId::of(root))]);
        while let Some(task) = work.pop() {
            let (id, content) = match task {
                Task::Enter(id) if index_of.contains_key(&id) => continue,
                Task::Enter(id) => match self.enter(id, &mut work)? {
                    Some(leaf) => (id, leaf),
                    None => continue,
                },
                Task::Leave(link, derivations) => {
                    (NodeId::of(link), derived(derivations, &index_of))
                }
            };
            let node = self.node_without_content(id);
            let index = *known
                .entry((node.last_token, content))
                .or_insert(nodes.len());
            if index == nodes.len() {
                nodes.push(node);
            }
            _ = index_of.insert(id, index);
        }

        for ((_, content), index) in known {
            if let Content::Derived(derivations) = &content {
                for &child in derivations.iter().flat_map(|(_, children)| children) {
                    nodes[child].uses += 1;
                }
            }
            nodes[index].content = content;
        }
        Ok(nodes)
    }

    /// Gives the content of a leaf. For any other node, it adds the tasks that find its content.
    fn enter(&mut self, id: NodeId, work: &mut Vec<Task>) -> Result<Option<Content>, Tie> {
        let Some(link) = id.link() else {
            return Ok(Some(Content::Given(id.height())));
        };
        match self.graph[link].label {
            Label::Given => return Ok(Some(Content::Given(self.graph[link].below.height() + 1))),
            Label::Token => return Ok(Some(Content::Token)),
            Label::Derived(_) | Label::Rivals(_) => {}
        }
        self.ranking.rank(self.automaton, self.graph, link);
        if let [first, second, ..] = self.ranking.best[..] {
            let (rule, _) = self.automaton.production(first.production);
            if !self.automaton.merges(rule) && !self.breaks_ties {
                let productions = [first.production, second.production];
                return Err(Tie { link, productions });
            } else if !self.automaton.merges(rule) {
                self.ranking.best.truncate(1);
            }
        }
        let mut derivations = Vec::new();
        for &derivation in &self.ranking.best {
            let mut children = Vec::new();
            self.graph
                .for_each_child(self.automaton, derivation, |child| children.push(child));
            derivations.push((derivation.production, children));
        }
        let children = derivations.iter().rev().flat_map(|(_, children)| children);
        let entries: Vec<Task> = children.copied().map(Task::Enter).collect();
        work.push(Task::Leave(link, derivations));
        work.extend(entries);
        Ok(None)
    }

    fn node_without_content(&self, id: NodeId) -> SharedNode {
        let last_token = |node: NodeId| node.link().map_or(0, |link| self.graph[link].last_token);
        let state = self.graph.state(id, self.real);
        SharedNode {
            content: Content::Token,
            symbol: self.automaton.accessing_symbol(state),
            previous_token: id
                .link()
                .map_or(0, |link| last_token(self.graph[link].below)),
            last_token: last_token(id),
            uses: 0,
        }
    }
}

/// Sorting makes equal sets of derivations equal, in whatever order they were found.
fn derived(
    derivations: Vec<(Production, Vec<NodeId>)>,
    index_of: &BTreeMap<NodeId, usize>,
) -> Content {
    let mut numbered = Vec::new();
    for (production, children) in derivations {
        let indexes = children.iter().rev().map(|child| index_of[child]);
        numbered.push((production, indexes.collect()));
    }
    numbered.sort_unstable();
    Content::Derived(numbered)
}
