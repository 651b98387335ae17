//! Earley's parser (1970), which takes any context-free grammar. It keeps every way to make each item, which is
//! a shared forest, so trees are counted without being listed. Precedence plays no part.
//!
//! A rule is completed only before a token of its FOLLOW set, which keeps most right-recursive lists linear.

use num_bigint::BigUint;

use super::sentence::Sentence;
use super::verdict::{Count, Mistake, Verdict};
use crate::grammar::bits::BitMatrix;
use crate::grammar::tree::{LARGEST_TREE, Step, Tree};
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol, TerminalId};
use crate::support::hash::Map;
use crate::support::ids::{Id, IdVec, define_id};

/// How many ways the forest may hold. An ambiguous sentence needs the cube of its length.
const LARGEST_FOREST: usize = 8_000_000;

/// The sentence needs more memory than is reasonable.
pub struct TooLong;

define_id!(NodeId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Label {
    /// Each way is the item before it, and what the dot has passed unless that is a token.
    Item(ItemId),
    /// Each way is a finished item.
    Rule(NonterminalId),
}

struct Node {
    label: Label,
    /// The index of its first token.
    origin: u32,
    /// The first leads only to older nodes, so it gives a finite tree.
    ways: Vec<(NodeId, Option<NodeId>)>,
}

pub struct Chart<'g> {
    grammar: &'g Grammar,
    follow: BitMatrix,
}

struct Forest<'g> {
    grammar: &'g Grammar,
    nodes: IdVec<NodeId, Node>,
    size: usize,
    /// The nodes that end here.
    current: Map<(Label, u32), NodeId>,
    /// The items that have a symbol after the dot, by the place where they end.
    waiting: Map<(u32, Symbol), Vec<NodeId>>,
}

impl<'g> Chart<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        Chart {
            grammar,
            follow: grammar.follow(),
        }
    }

    /// Gives at most `wanted` trees, and one at least.
    pub fn parse(&self, sentence: &Sentence, wanted: usize) -> Result<Verdict, TooLong> {
        let (grammar, length) = (self.grammar, sentence.tokens.len());
        let (mut forest, mut at) = self.run(sentence.start, &sentence.tokens)?;
        if let Some(eof) = grammar
            .eof
            .filter(|&eof| at == length && forest.expects(at, eof))
        {
            (forest, _) = self.run(
                sentence.start,
                &[&sentence.tokens[..], &[Some(eof)]].concat(),
            )?;
        }
        let root = forest
            .current
            .get(&(Label::Rule(grammar.starts[sentence.start].symbol), 0));
        let Some(&root) = root.filter(|_| at == length) else {
            (forest, at) = self.run(sentence.start, &sentence.tokens[..at])?;
            return Ok(Verdict::rejected(Mistake::new(grammar, at, |token| {
                forest.expects(at, token)
            })));
        };
        let mut others = forest.trees(root, wanted.max(1))?;
        Ok(Verdict {
            count: Some(forest.count(root)),
            others: others.split_off(1),
            ..Verdict::accepted(others.remove(0), length)
        })
    }

    /// Also gives the number of tokens taken. After the last, it completes rules whatever might come next.
    fn run(
        &self,
        start: usize,
        tokens: &[Option<TerminalId>],
    ) -> Result<(Forest<'g>, usize), TooLong> {
        let grammar = self.grammar;
        let mut forest = Forest {
            grammar,
            nodes: IdVec::default(),
            size: 0,
            current: Map::default(),
            waiting: Map::default(),
        };
        forest.add(
            Label::Item(grammar.first_item[grammar.starts[start].production]),
            0,
            None,
        );
        let (mut done, mut at) = (0, 0);
        loop {
            let token = tokens.get(at).copied().flatten();
            while done < forest.nodes.len() {
                let can_follow = |rule: NonterminalId| {
                    at == tokens.len()
                        || token
                            .is_some_and(|token| self.follow.contains(rule.index(), token.index()))
                };
                forest.process(NodeId::new(done), at as u32, can_follow);
                done += 1;
                if forest.size > LARGEST_FOREST + 40 * at {
                    return Err(TooLong);
                }
            }
            let Some(takers) = token
                .and_then(|token| forest.waiting.remove(&(at as u32, Symbol::Terminal(token))))
            else {
                return Ok((forest, at));
            };
            forest.current = Map::default();
            takers
                .into_iter()
                .for_each(|taker| forest.advance(taker, None));
            at += 1;
        }
    }
}

impl Forest<'_> {
    fn expects(&self, at: usize, token: TerminalId) -> bool {
        self.waiting
            .contains_key(&(at as u32, Symbol::Terminal(token)))
    }

    fn add(&mut self, label: Label, origin: u32, way: Option<(NodeId, Option<NodeId>)>) {
        let node = *self.current.entry((label, origin)).or_insert_with(|| {
            self.nodes.push(Node {
                label,
                origin,
                ways: Vec::new(),
            })
        });
        self.nodes[node].ways.extend(way);
        self.size += 1;
    }

    fn advance(&mut self, from: NodeId, over: Option<NodeId>) {
        if let Node {
            label: Label::Item(item),
            origin,
            ..
        } = self.nodes[from]
        {
            self.add(Label::Item(item.advanced()), origin, Some((from, over)));
        }
    }

    /// An item and an empty rule that it waits for are joined when the later of them is processed.
    fn process(&mut self, id: NodeId, at: u32, can_follow: impl Fn(NonterminalId) -> bool) {
        let (grammar, Node { label, origin, .. }) = (self.grammar, &self.nodes[id]);
        let (origin, item) = match *label {
            Label::Item(item) => (*origin, grammar.items[item]),
            Label::Rule(rule) => {
                let takers = self
                    .waiting
                    .get(&(*origin, Symbol::Nonterminal(rule)))
                    .cloned()
                    .unwrap_or_default();
                return takers
                    .into_iter()
                    .for_each(|taker| self.advance(taker, Some(id)));
            }
        };
        let Some(symbol) = item.next else {
            if can_follow(item.lhs) {
                self.add(Label::Rule(item.lhs), origin, Some((id, None)));
            }
            return;
        };
        let takers = self.waiting.entry((at, symbol)).or_default();
        takers.push(id);
        let Symbol::Nonterminal(rule) = symbol else {
            return;
        };
        if takers.len() == 1 {
            grammar.nonterminals[rule]
                .productions
                .iter()
                .for_each(|&production| {
                    self.add(Label::Item(grammar.first_item[production]), at, None)
                });
        }
        if let Some(&empty) = self
            .current
            .get(&(Label::Rule(rule), at))
            .filter(|&&empty| empty < id)
        {
            self.advance(id, Some(empty));
        }
    }

    /// Every node has some finite tree, so a cycle that the root leads to gives it infinitely many.
    fn count(&self, root: NodeId) -> Count {
        let mut counts: IdVec<NodeId, Option<BigUint>> = IdVec::filled(None, self.nodes.len());
        let mut open: IdVec<NodeId, bool> = IdVec::filled(false, self.nodes.len());
        let (mut work, one) = (vec![(root, false)], BigUint::from(1_u8));
        while let Some((id, is_ready)) = work.pop() {
            let ways = &self.nodes[id].ways;
            if is_ready {
                let of = |node: Option<NodeId>| {
                    node.and_then(|node| counts[node].as_ref()).unwrap_or(&one)
                };
                counts[id] = Some(
                    ways.iter()
                        .map(|&(left, right)| of(Some(left)) * of(right))
                        .sum::<BigUint>()
                        .max(one.clone()),
                );
            } else if counts[id].is_none() {
                if std::mem::replace(&mut open[id], true) {
                    return Count::Infinite;
                }
                work.push((id, true));
                work.extend(
                    ways.iter()
                        .flat_map(|&(left, right)| std::iter::once(left).chain(right))
                        .map(|node| (node, false)),
                );
            }
        }
        Count::Finite(counts[root].take().unwrap_or(one))
    }

    /// A tree is a row of choices. The next comes from moving on the last choice that can, like an odometer.
    fn trees(&self, root: NodeId, wanted: usize) -> Result<Vec<Tree>, TooLong> {
        let (mut trees, mut choices) = (Vec::new(), Vec::new());
        while trees.len() < wanted {
            trees.push(self.tree(root, &mut choices)?);
            while choices.pop_if(|(chosen, of)| *chosen + 1 == *of).is_some() {}
            let Some((chosen, _)) = choices.last_mut() else {
                break;
            };
            *chosen += 1;
        }
        Ok(trees)
    }

    /// Follows `choices`, and beyond them makes and notes the first. It builds the tree from the right.
    fn tree(&self, root: NodeId, choices: &mut Vec<(usize, usize)>) -> Result<Tree, TooLong> {
        let (mut steps, mut work, mut used) = (Vec::new(), vec![root], 0);
        while let Some(id) = work.pop() {
            let Node { label, ways, .. } = &self.nodes[id];
            if ways.len() > 1 {
                choices.extend((used == choices.len()).then_some((0, ways.len())));
                used += 1;
            }
            let way = ways.get(if ways.len() > 1 {
                choices[used - 1].0
            } else {
                0
            });
            steps.extend(match (*label, way) {
                (Label::Rule(_), _) => Some(Step::Close),
                (Label::Item(item), None) => Some(Step::Open(self.grammar.items[item].production)),
                (Label::Item(item), Some((_, None))) => {
                    self.grammar.items[item.retreated()].next.map(Step::Leaf)
                }
                (Label::Item(_), Some(_)) => None,
            });
            work.extend(
                way.into_iter()
                    .flat_map(|&(left, right)| std::iter::once(left).chain(right)),
            );
            if steps.len() > LARGEST_TREE {
                return Err(TooLong);
            }
        }
        steps.reverse();
        Ok(Tree(steps))
    }
}
