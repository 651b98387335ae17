//! Earley's parser (1970), which takes any context-free grammar. It keeps every way to make each item,
//! which is a shared forest, so trees are counted without being listed. Precedence plays no part.
//!
//! A rule is completed only before a token of its FOLLOW set, which keeps most right-recursive lists
//! linear.

mod forest;

use super::sentence::Sentence;
use super::verdict::{Mistake, Verdict};
use crate::grammar::bits::BitMatrix;
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol, TerminalId};
use crate::support::hash::Map;
use crate::support::ids::Id;
pub use forest::TooLong;
use forest::{Forest, Label, Node, NodeId, Way};

/// How many ways the forest may hold. An ambiguous sentence needs the cube of its length.
const LARGEST_FOREST: usize = 8_000_000;
/// How many more it may hold for each token, so that a long and plain sentence is not refused.
const WAYS_FOR_A_TOKEN: usize = 40;

pub struct Chart<'g> {
    grammar: &'g Grammar,
    follow: BitMatrix,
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
        let grammar = self.grammar;
        let length = sentence.tokens.len();
        let mut run = self.run(sentence.start, &sentence.tokens)?;
        if run.taken < length {
            return self.reject(sentence, run.taken);
        }
        let start_symbol = grammar.starts[sentence.start].symbol;
        if let Some(eof) = grammar.eof
            && run.expects(eof)
        {
            let mut tokens = sentence.tokens.clone();
            tokens.push(Some(eof));
            let with_eof = self.run(sentence.start, &tokens)?;
            if with_eof.completed(start_symbol, 0).is_some() {
                run = with_eof;
            }
        }
        let Some(root) = run.completed(start_symbol, 0) else {
            return self.reject(sentence, length);
        };

        let mut trees = run.forest.trees(grammar, root, wanted.max(1))?;
        let mut verdict = Verdict::accepted(trees.remove(0), length);
        verdict.count = Some(run.forest.count(root));
        verdict.others = trees;
        Ok(verdict)
    }

    /// The verdict on a sentence that goes wrong at the index `at`. What comes before is parsed
    /// again, since the wrong token has kept rules from being completed.
    fn reject(&self, sentence: &Sentence, at: usize) -> Result<Verdict, TooLong> {
        let run = self.run(sentence.start, &sentence.tokens[..at])?;
        let mistake = Mistake::new(self.grammar, at, |token| run.expects(token));
        Ok(Verdict::rejected(mistake))
    }

    /// Takes as many of `tokens` as can begin a sentence.
    fn run(&self, start: usize, tokens: &[Option<TerminalId>]) -> Result<Run<'_>, TooLong> {
        let grammar = self.grammar;
        let mut run = Run {
            chart: self,
            forest: Forest::default(),
            size: 0,
            processed: 0,
            taken: 0,
            ending_here: Map::default(),
            waiting: Map::default(),
        };
        let start_item = grammar.first_item[grammar.starts[start].production];
        run.add(Label::Item(start_item), 0, None);
        for &token in tokens {
            let Some(token) = token else {
                run.process_new_nodes(Next::UnknownWord)?;
                return Ok(run);
            };
            run.process_new_nodes(Next::Token(token))?;
            if !run.expects(token) {
                return Ok(run);
            }
            run.scan(token);
        }
        run.process_new_nodes(Next::Anything)?;
        Ok(run)
    }
}

/// What comes after the tokens that have been taken.
#[derive(Clone, Copy)]
enum Next {
    Token(TerminalId),
    UnknownWord,
    /// The input is over. Every rule is completed, so as to learn all that could have come.
    Anything,
}

/// The parse of one row of tokens.
struct Run<'c> {
    chart: &'c Chart<'c>,
    forest: Forest,
    /// How many ways and predictions have been added.
    size: usize,
    /// How many nodes have been processed. That is done in the order in which they were made.
    processed: usize,
    /// How many tokens have been taken.
    taken: usize,
    /// The nodes that end after those tokens, by their labels and origins.
    ending_here: Map<(Label, u32), NodeId>,
    /// The items that have a symbol after the dot, by the place where they end and that symbol.
    waiting: Map<(u32, Symbol), Vec<NodeId>>,
}

impl Run<'_> {
    fn here(&self) -> u32 {
        self.taken as u32
    }

    fn expects(&self, token: TerminalId) -> bool {
        let key = (self.here(), Symbol::Terminal(token));
        self.waiting.contains_key(&key)
    }

    /// The node of a rule that reaches from `origin` to here, if there is one.
    fn completed(&self, rule: NonterminalId, origin: u32) -> Option<NodeId> {
        self.ending_here.get(&(Label::Rule(rule), origin)).copied()
    }

    /// Takes a token, and moves the dot over it in the items that wait for it.
    fn scan(&mut self, token: TerminalId) {
        let key = (self.here(), Symbol::Terminal(token));
        let takers = self.waiting.remove(&key).unwrap_or_default();
        self.taken += 1;
        self.ending_here = Map::default();
        for taker in takers {
            self.advance(taker, None);
        }
    }

    /// Predicts and completes until no new node ends here.
    fn process_new_nodes(&mut self, next: Next) -> Result<(), TooLong> {
        while self.processed < self.forest.nodes.len() {
            let id = NodeId::new(self.processed);
            let Node { label, origin, .. } = self.forest.nodes[id];
            match label {
                Label::Item(item) => self.process_item(id, item, next),
                Label::Rule(rule) => self.complete(id, rule, origin),
            }
            self.processed += 1;
            if self.size > LARGEST_FOREST + WAYS_FOR_A_TOKEN * self.taken {
                return Err(TooLong);
            }
        }
        Ok(())
    }

    /// A finished item makes its rule, and any other waits for its next symbol.
    fn process_item(&mut self, id: NodeId, item: ItemId, next: Next) {
        let grammar = self.chart.grammar;
        let item = grammar.items[item];
        let Some(symbol) = item.next else {
            if self.can_follow(item.lhs, next) {
                let way = Way {
                    item: id,
                    rule: None,
                };
                let origin = self.forest.nodes[id].origin;
                self.add(Label::Rule(item.lhs), origin, Some(way));
            }
            return;
        };
        let here = self.here();
        let takers = self.waiting.entry((here, symbol)).or_default();
        takers.push(id);
        let is_first_to_wait = takers.len() == 1;
        let Symbol::Nonterminal(rule) = symbol else {
            return;
        };
        if is_first_to_wait {
            for &production in &grammar.nonterminals[rule].productions {
                self.add(Label::Item(grammar.first_item[production]), here, None);
            }
        }
        // An item and an empty rule that it waits for are joined when the later of them is processed.
        if let Some(empty) = self.completed(rule, here)
            && empty < id
        {
            self.advance(id, Some(empty));
        }
    }

    fn can_follow(&self, rule: NonterminalId, next: Next) -> bool {
        match next {
            Next::Token(token) => self.chart.follow.contains(rule.index(), token.index()),
            Next::UnknownWord => false,
            Next::Anything => true,
        }
    }

    /// Moves the dot over a rule in the items that wait for it at its origin.
    fn complete(&mut self, id: NodeId, rule: NonterminalId, origin: u32) {
        let Some(takers) = self.waiting.get(&(origin, Symbol::Nonterminal(rule))) else {
            return;
        };
        for taker in takers.clone() {
            self.advance(taker, Some(id));
        }
    }

    /// Moves the dot of the node `item` over the node `rule`, or else over a token.
    fn advance(&mut self, item: NodeId, rule: Option<NodeId>) {
        let Node { label, origin, .. } = self.forest.nodes[item];
        let Label::Item(before) = label else {
            unreachable!("only items wait for a symbol");
        };
        let way = Way { item, rule };
        self.add(Label::Item(before.advanced()), origin, Some(way));
    }

    /// Gives a way to the node that reaches from `origin` to here, which is made if it is new.
    fn add(&mut self, label: Label, origin: u32, way: Option<Way>) {
        let nodes = &mut self.forest.nodes;
        let id = *self.ending_here.entry((label, origin)).or_insert_with(|| {
            nodes.push(Node {
                label,
                origin,
                ways: Vec::new(),
            })
        });
        if let Some(way) = way {
            nodes[id].ways.push(way);
        }
        self.size += 1;
    }
}
