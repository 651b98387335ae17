//! Lets the simulator read ahead in a text, and leaves the parser's own tokenizer where it is.
//!
//! Which token comes next can depend on what the parser takes, so each stack that a repair tries may read the text in
//! another way. The places form a tree, with a copy of the tokenizer at each node. It is a line if nothing is asked.

use alloc::vec;
use alloc::vec::Vec;

use super::lexicon::{Actions, Lexicon};
use super::scan::Memo;
use super::tokenizer::{Answers, Tokenizer};
use crate::automaton::machine::{Automaton, Terminal};
use crate::source::upcoming::{Place, Presence, Upcoming};

/// Fewer nodes than this are not worth freeing, since their tokens may be needed again.
const KEPT_NODES: usize = 1_024;

pub(crate) struct Trials<'a, 'input, X: Lexicon<'input>, Host> {
    host: &'a mut Host,
    memo: &'a mut Memo,
    end: Terminal,
    unknown: Terminal,
    nodes: Vec<Node<'input, X>>,
}

/// The tokens that have been made for good, and that the parser has refused.
#[derive(Clone, Copy)]
pub(crate) struct Refused {
    /// It comes before those of the tokenizer.
    pub held: Option<Terminal>,
    /// It comes where the tokenizer first gives none.
    pub kept: Option<Terminal>,
}

struct Node<'input, X: Lexicon<'input>> {
    tokenizer: Tokenizer<'input, X>,
    refused: Refused,
    distance: usize,
    readings: Vec<Reading>,
    repairs: Vec<(Terminal, Presence, Place)>,
}

/// The next token, for a parser that gives these answers.
struct Reading {
    answers: Answers,
    terminal: Terminal,
    after: Place,
}

impl<'a, 'input, X: Actions<'input, Host, Token: Clone> + Clone, Host> Trials<'a, 'input, X, Host> {
    pub(crate) fn new(
        tokenizer: &Tokenizer<'input, X>,
        refused: Refused,
        host: &'a mut Host,
        memo: &'a mut Memo,
        automaton: impl Automaton,
    ) -> Self {
        let root = Node::new(tokenizer.copy(Clone::clone), refused, 0);
        Trials {
            host,
            memo,
            end: automaton.end_terminal(),
            unknown: automaton.unknown_terminal(),
            nodes: vec![root],
        }
    }

    fn add(&mut self, node: Node<'input, X>) -> Place {
        self.nodes.push(node);
        Place(self.nodes.len() - 1)
    }
}

impl<'input, X: Lexicon<'input>> Node<'input, X> {
    fn new(tokenizer: Tokenizer<'input, X>, refused: Refused, distance: usize) -> Self {
        Node {
            tokenizer,
            refused,
            distance,
            readings: Vec::new(),
            repairs: Vec::new(),
        }
    }
}

impl<'input, X: Actions<'input, Host, Token: Clone> + Clone, Host> Upcoming
    for Trials<'_, 'input, X, Host>
{
    fn read(&mut self, place: Place, takes: &mut dyn FnMut(Terminal) -> bool) -> (Terminal, Place) {
        let node = &self.nodes[place.0];
        for reading in &node.readings {
            if reading.answers.agree_with(takes) {
                return (reading.terminal, reading.after);
            }
        }

        let mut tokenizer = node.tokenizer.copy(Clone::clone);
        let distance = node.distance + 1;
        let mut answers = Answers::default();
        let mut ask = |terminal| answers.ask(terminal, &mut *takes);
        let mut refused = node.refused;
        let mut found = refused.held.take();
        if found.is_none() {
            found = tokenizer
                .next_terminal(self.host, self.memo, &mut ask, self.unknown)
                .or_else(|| refused.kept.take());
        }
        let (terminal, after) = match found {
            Some(terminal) => (terminal, self.add(Node::new(tokenizer, refused, distance))),
            None => (self.end, place),
        };
        self.nodes[place.0].readings.push(Reading {
            answers,
            terminal,
            after,
        });
        (terminal, after)
    }

    fn after_repair(&mut self, place: Place, terminal: Terminal, presence: Presence) -> Place {
        let node = &self.nodes[place.0];
        // Recovery relies on getting the same place back where nothing changes.
        if !node.tokenizer.is_changed_by(terminal, presence) {
            return place;
        }
        for &(known, known_presence, after) in &node.repairs {
            if known == terminal && known_presence == presence {
                return after;
            }
        }
        let mut changed = Node::new(
            node.tokenizer.copy(Clone::clone),
            node.refused,
            node.distance,
        );
        changed.tokenizer.follow_repair(terminal, presence);
        let after = self.add(changed);
        self.nodes[place.0]
            .repairs
            .push((terminal, presence, after));
        after
    }

    fn forget_all_but(&mut self, place: Place) -> Place {
        if self.nodes.len() < KEPT_NODES {
            return place;
        }
        let kept = self.nodes.swap_remove(place.0);
        self.nodes.clear();
        self.add(Node::new(kept.tokenizer, kept.refused, kept.distance))
    }

    fn distance(&self, place: Place) -> usize {
        self.nodes[place.0].distance
    }
}
