//! Ends a fork: gives the sink the tokens and reductions of the one stack that is left, in the order of the text.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use super::fast_path::{Grammar, Halt, Parser};
use crate::automaton::machine::{Automaton, Production};
use crate::broken::broken;
use crate::forks::graph::{Derivation, Graph, Label, LinkId, TokenIndex};
use crate::forks::kept::{Fork, Task};
use crate::forks::lanes::{Lane, SHIFT};
use crate::forks::sharing::{Content, SharedNode, Sharer, Tie};
use crate::input::UNREAD;
use crate::source::streams::Source;
use crate::states::Frame;

struct Replay<'a, G: Grammar, S> {
    parser: &'a mut Parser<G, S>,
    graph: &'a Graph,
    fork: &'a mut Fork<G>,
    /// That of the symbol of the stack which is being made.
    depth: u32,
    /// Whether it is making a part of a merged symbol, which is known to have no tie, for a sink with no values.
    is_within_merge: bool,
}

impl<G: Grammar, S: Source<G>> Parser<G, S> {
    /// Replays the first stack of a node, and gives its top frame.
    #[inline]
    pub(super) fn replay_stack(&mut self, top: LinkId) -> ControlFlow<Halt, Frame> {
        let (Some(live), Some(fork)) = (&self.memory.live, &mut self.fork) else {
            broken()
        };
        fork.path.clear();
        fork.path.extend(live.graph.first_path(top));
        self.replay()
    }

    /// Replays the only lane, or else the stack whose links, from the top, are the fork's `path`.
    #[inline(never)]
    pub(super) fn replay(&mut self) -> ControlFlow<Halt, Frame> {
        let (Some(mut live), Some(mut fork)) = (self.memory.live.take(), self.fork.take()) else {
            broken()
        };
        self.input.before.clone_from(&fork.tokens[0].end);
        let mut replay = Replay {
            parser: self,
            graph: &live.graph,
            fork: &mut fork,
            depth: 0,
            is_within_merge: false,
        };
        replay.look_past(0);
        let outcome = match live.lanes.winner() {
            Some(lane) => replay.run_lane(lane, live.lanes.depth),
            None => replay.run_path(),
        };
        self.input.terminal = UNREAD;
        live.close();
        fork.tokens.clear();
        fork.errors.clear();
        fork.ranking.clear();
        fork.has_error = false;
        self.memory.live = Some(live);
        self.fork = Some(fork);
        self.follow_window();
        outcome?;
        Continue(self.states.top())
    }
}

impl<G: Grammar, S: Source<G>> Replay<'_, G, S> {
    /// `depth` is that of the top of the stack when it forked.
    #[inline(always)]
    fn run_lane(&mut self, lane: &Lane, depth: u32) -> ControlFlow<Halt> {
        self.depth = depth;
        let mut token = 0;
        for &production in &lane.moves {
            if production == SHIFT {
                self.begin_symbol();
                token += 1;
                self.push_token(token);
                continue;
            }
            match self.parser.automaton.production(production) {
                (_, 0) => self.begin_symbol(),
                (_, length) => self.depth -= length - 1,
            }
            self.reduce(production)?;
        }
        for (depth, &state) in (lane.shared..).zip(&lane.states) {
            self.parser.states.commit(Frame { depth, state });
        }
        Continue(())
    }

    /// Goes on to a new symbol on top of the stack.
    #[inline(always)]
    fn begin_symbol(&mut self) {
        self.depth += 1;
        if let Some(starts) = self.parser.values.starts() {
            starts.begin(self.depth);
        }
    }

    #[inline(never)]
    fn run_path(&mut self) -> ControlFlow<Halt> {
        while let Some(link) = self.fork.path.pop() {
            let below = self.graph[link].below;
            if below.link().is_none() {
                self.depth = below.height();
            } else {
                self.begin_symbol();
            }
            self.make_symbol(link)?;
            self.parser.states.commit(Frame {
                depth: self.depth,
                state: self.graph[link].state,
            });
        }
        Continue(())
    }

    /// Has the sink make the cell of a link. Any symbols that it starts with which are older than the fork are there.
    #[inline(always)]
    fn make_symbol(&mut self, top: LinkId) -> ControlFlow<Halt> {
        let mut link = top;
        loop {
            let first_child = match self.graph[link].label {
                Label::Given => None,
                Label::Token => {
                    self.push_token(self.graph[link].last_token);
                    None
                }
                Label::Derived(derivation) => self.expand(derivation),
                Label::Rivals(_) => match self.choose(link)? {
                    Some(derivation) => self.expand(derivation),
                    None => None,
                },
            };
            match first_child {
                Some(child) => link = child,
                None => match self.next_link()? {
                    Some(next) => link = next,
                    None => return Continue(()),
                },
            }
        }
    }

    /// Does the tasks that come before the next link to visit, and gives that.
    #[inline(always)]
    fn next_link(&mut self) -> ControlFlow<Halt, Option<LinkId>> {
        while let Some(task) = self.fork.tasks.pop() {
            match task {
                Task::Visit(link) => return Continue(Some(link)),
                Task::Reduce(production) => self.reduce(production)?,
                Task::LeaveMerge => self.is_within_merge = false,
            }
        }
        Continue(None)
    }

    /// Gives the first child of a derivation that the sink has yet to make, and adds tasks for all that follows it.
    #[inline(always)]
    fn expand(&mut self, derivation: Derivation) -> Option<LinkId> {
        let automaton = self.parser.automaton;
        let tasks = &mut self.fork.tasks;
        if !automaton.is_rename(derivation.production) {
            tasks.push(Task::Reduce(derivation.production));
        }
        let mut first = None;
        self.graph.for_each_child(automaton, derivation, |child| {
            if let Some(later) = child.link().and_then(|link| first.replace(link)) {
                tasks.push(Task::Visit(later));
            }
        });
        first
    }

    #[inline]
    fn reduce(&mut self, production: Production) -> ControlFlow<Halt> {
        let parser = &mut *self.parser;
        match parser.values.reduce(production, &parser.input.before) {
            Ok(_) => Continue(()),
            Err(error) => parser.action_failed(error),
        }
    }

    #[inline(always)]
    fn push_token(&mut self, index: TokenIndex) {
        let parser = &mut *self.parser;
        let kept = &mut self.fork.tokens[index as usize];
        parser.input.terminal = kept.terminal;
        parser.input.token = kept.token.take();
        parser.input.start.clone_from(&kept.start);
        parser.input.end.clone_from(&kept.end);
        if let Some(starts) = parser.values.starts() {
            starts.extend(self.depth, &kept.start);
        }
        if kept.was_paused && parser.input.token.is_none() {
            let errors = &mut self.fork.errors;
            if let Ok(found) = errors.binary_search_by_key(&(index as usize), |error| error.index) {
                parser.recovery = errors[found].recovery.take();
                parser.input.error_span = errors[found].span.clone();
            }
            parser.push_made_up();
        } else {
            parser.values.push_token(&mut parser.input);
        }
        parser.input.before.clone_from(&parser.input.end);
        self.look_past(index);
    }

    /// Tells the sink where the token after this one starts.
    #[inline(always)]
    fn look_past(&mut self, index: TokenIndex) {
        if !G::LOOKS_AHEAD {
            return;
        }
        let tokens = &self.fork.tokens[index as usize..];
        let end = self.parser.automaton.end_terminal();
        self.parser.values.set_next(match tokens {
            [_, next, ..] if next.terminal != end => &next.start,
            _ => &tokens[0].end,
        });
    }

    /// Picks the derivation to replay for a symbol that has several. There is none if it has made the cell itself.
    #[inline(never)]
    fn choose(&mut self, link: LinkId) -> ControlFlow<Halt, Option<Derivation>> {
        let automaton = self.parser.automaton;
        self.fork.ranking.rank(automaton, self.graph, link);
        let first = self.fork.ranking.best[0];
        if let (Some(second), false) = (self.fork.ranking.best.get(1), self.is_within_merge) {
            let (rule, _) = automaton.production(first.production);
            if automaton.merges(rule) {
                self.merge(link)?;
                return Continue(Some(first).filter(|_| !G::MERGES));
            } else if !self.fork.has_error {
                let productions = [first.production, second.production];
                self.report(&Tie { link, productions })?;
            }
        }
        Continue(Some(first))
    }

    /// Makes the cell of a symbol from all of its best derivations. For a sink with no values, it only looks for a tie.
    fn merge(&mut self, root: LinkId) -> ControlFlow<Halt> {
        let mut sharer = Sharer {
            automaton: self.parser.automaton,
            graph: self.graph,
            real: &self.parser.states,
            ranking: &mut self.fork.ranking,
            breaks_ties: self.fork.has_error,
        };
        match sharer.share(root) {
            Ok(nodes) if G::MERGES => self.evaluate(nodes),
            Ok(_) => {
                self.is_within_merge = true;
                self.fork.tasks.push(Task::LeaveMerge);
                Continue(())
            }
            Err(tie) => self.report(&tie),
        }
    }

    /// Evaluates each node once. Its cell waits on the sink's shelf, and is cloned for all of its uses but the last.
    fn evaluate(&mut self, mut nodes: Vec<SharedNode>) -> ControlFlow<Halt> {
        let mut slots = vec![0; nodes.len()];
        // The symbols that are older than the fork are on top of the sink's stacks, the last one topmost.
        for (index, node) in nodes.iter().enumerate().rev() {
            if let Content::Given(_) = node.content {
                slots[index] = self.parser.values.shelve(node.symbol);
            }
        }
        for index in 0..nodes.len() {
            match core::mem::replace(&mut nodes[index].content, Content::Token) {
                Content::Given(_) => continue,
                Content::Token => {
                    self.go_after(nodes[index].previous_token);
                    self.push_token(nodes[index].last_token);
                }
                Content::Derived(derivations) => {
                    self.go_after(nodes[index].last_token);
                    self.derive(&derivations, &mut nodes, &slots)?;
                }
            }
            if index + 1 < nodes.len() {
                slots[index] = self.parser.values.shelve(nodes[index].symbol);
            }
        }
        Continue(())
    }

    /// Leaves one cell for all derivations of a node on the sink's stack.
    fn derive(
        &mut self,
        derivations: &[(Production, Vec<usize>)],
        nodes: &mut [SharedNode],
        slots: &[usize],
    ) -> ControlFlow<Halt> {
        for (count, (production, children)) in derivations.iter().enumerate() {
            for &child in children {
                let node = &mut nodes[child];
                node.uses -= 1;
                self.parser
                    .values
                    .unshelve(node.symbol, slots[child], node.uses == 0);
            }
            self.reduce(*production)?;
            if count > 0 {
                let (rule, _) = self.parser.automaton.production(*production);
                self.parser.values.merge(rule);
            }
        }
        Continue(())
    }

    /// Makes a token the last one that was shifted, as far as positions go.
    fn go_after(&mut self, token: TokenIndex) {
        let end = &self.fork.tokens[token as usize].end;
        self.parser.input.before.clone_from(end);
        self.parser.input.end.clone_from(end);
        self.look_past(token);
    }

    #[cold]
    fn report(&mut self, tie: &Tie) -> ControlFlow<Halt> {
        let span = self.span(tie.link);
        if self
            .parser
            .values
            .note_ambiguity(span.clone(), tie.productions)
        {
            return Continue(());
        }
        self.fork.ambiguous = Some(span.clone());
        _ = self.parser.fail(G::ambiguity(span, Some(tie.productions)));
        Break(Halt::ActionFailed)
    }

    /// From the first token under a link to the last. With none, it is empty at the end of the one before.
    fn span(&mut self, link: LinkId) -> Range<G::Location> {
        let tokens = &self.fork.tokens;
        let end = &tokens[self.graph[link].last_token as usize].end;
        let below = self.graph[link].below;
        let mut start = None;
        if let (None, Some(starts)) = (below.link(), self.parser.values.starts()) {
            start = starts.get(below.height());
        }
        if start.is_none() {
            let first = self.graph.first_token(self.parser.automaton, link);
            start = first.map(|index| tokens[index as usize].start.clone());
        }
        start.unwrap_or_else(|| end.clone())..end.clone()
    }
}
