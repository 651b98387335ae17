//! The sink that builds the tree of a sentence.

use std::ops::Range;

use trilith_runtime::engine::{self, Input, Reduced, Sink, Starts, Terminal};

use super::text::Log;
use super::tokens::Stopped;
use crate::automaton::machine::Machine;
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};

/// A token that has set off this many reductions, beyond the depth of the stack, is going round a cycle.
const REDUCTIONS: usize = 1_000_000;

#[derive(Clone)]
enum Move {
    /// A token, with its positions unless it was made up.
    Shift(TerminalId, Option<Range<usize>>),
    Reduce(ProductionId),
}

pub struct TreeBuilder<'a> {
    machine: Machine<'a>,
    /// The moves so far, which are the tree in postorder.
    moves: Vec<Move>,
    /// For each symbol on the stack, where it starts in `moves`.
    starts: Vec<usize>,
    /// How many more reductions may come before the next shift.
    allowance: usize,
    /// The tokens of a text, as the lexer gives them.
    pub log: Log,
    /// The start of the first token of each symbol on the stack, which the engine keeps up.
    first_tokens: Box<Starts<usize>>,
}

impl AsMut<Log> for TreeBuilder<'_> {
    fn as_mut(&mut self) -> &mut Log {
        &mut self.log
    }
}

impl<'a> TreeBuilder<'a> {
    pub fn new(machine: Machine<'a>) -> Self {
        TreeBuilder {
            machine,
            moves: Vec::new(),
            starts: Vec::new(),
            allowance: REDUCTIONS,
            log: Log::default(),
            first_tokens: Box::default(),
        }
    }

    /// For each leaf of the tree, the positions of its token, unless it was made up.
    pub fn leaves(&self) -> Vec<Option<Range<usize>>> {
        let mut leaves = Vec::new();
        for step in &self.moves {
            if let Move::Shift(_, span) = step {
                leaves.push(span.clone());
            }
        }
        leaves
    }

    /// Postorder read backwards meets each node before its children, last child first.
    pub fn tree(&self, grammar: &Grammar) -> Tree {
        struct OpenNode {
            production: ProductionId,
            missing_children: usize,
        }
        let mut steps = Vec::new();
        let mut open: Vec<OpenNode> = Vec::new();
        for step in self.moves.iter().rev() {
            if let Some(parent) = open.last_mut() {
                parent.missing_children -= 1;
            }
            match *step {
                Move::Shift(token, _) => steps.push(Step::Leaf(Symbol::Terminal(token))),
                Move::Reduce(production) => {
                    let missing_children = grammar.productions[production].rhs.len();
                    open.push(OpenNode {
                        production,
                        missing_children,
                    });
                    steps.push(Step::Close);
                }
            }
            while let Some(node) = open.pop_if(|node| node.missing_children == 0) {
                steps.push(Step::Open(node.production));
            }
        }
        steps.reverse();
        Tree(steps)
    }
}

impl<'a> engine::Grammar for TreeBuilder<'a> {
    type Automaton = Machine<'a>;

    fn starts(&mut self) -> Option<&mut Starts<usize>> {
        Some(&mut self.first_tokens)
    }
}

impl Sink for TreeBuilder<'_> {
    type Token = Terminal;
    type Location = usize;
    type Error = Stopped;
    type ActionError = Stopped;

    const POSITIONS: bool = false;

    fn terminal(token: &Terminal) -> Terminal {
        *token
    }

    fn push_token(&mut self, input: &mut Input<Terminal, usize>) {
        let span = input.token.take().map(|_| input.start..input.end);
        self.starts.push(self.moves.len());
        self.moves
            .push(Move::Shift(TerminalId(input.terminal), span));
        self.allowance = REDUCTIONS + self.starts.len();
    }

    fn push_error(&mut self, _error: engine::Recovery<Self>, input: &mut Input<Terminal, usize>) {
        self.push_token(input);
    }

    fn reduce(&mut self, production: engine::Production, _last: &usize) -> Reduced<Stopped> {
        if self.machine.may_loop {
            self.allowance = self
                .allowance
                .checked_sub(1)
                .ok_or(Stopped::EndlessReductions)?;
        }
        let production = ProductionId(production);
        let length = self.machine.grammar.productions[production].rhs.len();
        if length == 0 {
            self.starts.push(self.moves.len());
        } else {
            self.starts.truncate(self.starts.len() - length + 1);
        }
        self.moves.push(Move::Reduce(production));
        Ok(None)
    }

    /// It does as a generated parser would, so that it makes the same repairs.
    fn can_restart(&self) -> bool {
        self.machine.grammar.interface.parameters.is_empty()
    }

    fn restart(&mut self) {
        *self = TreeBuilder::new(self.machine);
    }

    fn ambiguity(span: Range<usize>, productions: Option<[engine::Production; 2]>) -> Stopped {
        Stopped::ambiguous(span, productions)
    }

    fn discard(&mut self, _symbol: engine::Symbol, _extent: &mut Input<Terminal, usize>) {
        if let Some(start) = self.starts.pop() {
            self.moves.truncate(start);
        }
    }
}
