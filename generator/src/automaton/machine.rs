//! The automaton in memory, as the runtime's engine takes it.

use trilith_runtime::engine;

use super::actions::Action;
use super::settled::Automaton;
use super::skeleton::StateId;
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};

#[derive(Clone, Copy)]
pub struct Machine<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    /// Whether it reduces nothing on a wrong token, as a textbook's table does. Otherwise it finds each error in the
    /// state where a generated parser does.
    pub is_strict: bool,
    /// If not, the `%eof` token is one like any other.
    pub supplies_eof: bool,
    /// Whether the grammar may have a cycle.
    pub may_loop: bool,
    /// What `Automaton::distances` gives. Only repair needs it.
    pub distances: &'a [u32],
    /// Only messages need it.
    pub vocabulary: &'static engine::Vocabulary,
}

impl<'a> Machine<'a> {
    /// A machine that acts as a generated parser does, for a grammar with no cycle.
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        Machine {
            grammar,
            automaton,
            is_strict: false,
            supplies_eof: true,
            may_loop: false,
            distances: &[],
            vocabulary: &engine::Vocabulary::NONE,
        }
    }

    fn convert(self, action: Action) -> engine::Action {
        match action {
            Action::Shift(target) => engine::Action::Shift(target.0),
            Action::Reduce(production) if self.grammar.is_start(production) => {
                engine::Action::Accept
            }
            Action::Reduce(production) => engine::Action::Reduce(production.0),
            Action::Fail => engine::Action::Fail,
        }
    }
}

impl engine::Automaton for Machine<'_> {
    const MAY_FORK: bool = true;

    fn token_count(self) -> u32 {
        self.grammar.error().0
    }

    fn token_label(&self, terminal: engine::Terminal) -> &str {
        self.grammar.terminals[TerminalId(terminal)].label()
    }

    fn eof(self) -> Option<engine::Terminal> {
        if self.supplies_eof {
            self.grammar.eof.map(|eof| eof.0)
        } else {
            None
        }
    }

    fn eof_is_marker(self) -> bool {
        self.grammar.eof_is_marker
    }

    fn action(self, state: engine::State, terminal: engine::Terminal) -> engine::Action {
        if terminal == self.unknown_terminal() {
            return engine::Action::Fail;
        }
        let state = StateId(state);
        let terminal = TerminalId(terminal);
        let action = if self.is_strict {
            self.automaton.action(state, terminal)
        } else {
            self.automaton
                .action_or_fallback(self.grammar, state, terminal)
        };
        self.convert(action)
    }

    fn branch(
        self,
        state: engine::State,
        terminal: engine::Terminal,
        index: u32,
    ) -> engine::Branch {
        let mut branch = engine::Branch {
            action: engine::Action::Fail,
            is_last: true,
        };
        if !self.automaton.has_forks {
            return branch;
        }
        let (id, token) = (StateId(state), TerminalId(terminal));
        if self.automaton.actions[id].fork(token).is_some() {
            let branches = self.automaton.branches(self.grammar, id, token);
            branch.action = self.convert(branches[index as usize]);
            branch.is_last = index as usize + 1 == branches.len();
        } else {
            branch.action = self.action(state, terminal);
        }
        branch
    }

    fn exact_goto(self, state: engine::State, symbol: engine::Nonterminal) -> engine::State {
        self.goto(state, symbol)
    }

    fn dynamic_precedence(self, production: engine::Production) -> u32 {
        self.grammar.productions[ProductionId(production)].rank
    }

    fn has_dynamic_precedence(self) -> bool {
        // To say so of a grammar without one only costs a little time.
        true
    }

    fn merges(self, symbol: engine::Nonterminal) -> bool {
        self.grammar.nonterminals[NonterminalId(symbol)]
            .merge
            .is_some()
    }

    fn forced_reduction(self, state: engine::State) -> Option<engine::Production> {
        // Reductions that go round a cycle are blamed on the next token, so they have to wait for it.
        if self.is_strict || self.may_loop {
            return None;
        }
        let production = self
            .automaton
            .only_reduction(self.grammar, StateId(state))?;
        Some(production.0)
    }

    fn goto(self, state: engine::State, symbol: engine::Nonterminal) -> engine::State {
        self.automaton.states[StateId(state)]
            .goto(NonterminalId(symbol))
            .0
    }

    fn production(self, production: engine::Production) -> (engine::Nonterminal, u32) {
        let production = &self.grammar.productions[ProductionId(production)];
        (production.lhs.0, production.rhs.len() as u32)
    }

    fn has_empty_production(self) -> bool {
        // To say so of a grammar without one only costs a little time.
        true
    }

    fn accessing_symbol(self, state: engine::State) -> engine::Symbol {
        let suffix = self.automaton.known_suffix(self.grammar, StateId(state));
        suffix
            .last()
            .map_or(0, |&symbol| self.grammar.symbol_index(symbol) as u32)
    }

    fn can_insert(self, terminal: engine::Terminal) -> bool {
        self.grammar.can_insert(TerminalId(terminal))
    }

    fn distance(self, state: engine::State) -> u32 {
        self.distances[state as usize]
    }

    fn vocabulary(self) -> &'static engine::Vocabulary {
        self.vocabulary
    }

    fn recovers_as_lalrpop(self) -> bool {
        self.grammar.recovers_as_lalrpop
    }

    fn is_lookahead(
        self,
        start: engine::State,
        state: engine::State,
        terminal: engine::Terminal,
    ) -> bool {
        let tokens = self.automaton.reducing_tokens.as_ref();
        tokens.is_some_and(|tokens| {
            tokens.contains(StateId(start), StateId(state), TerminalId(terminal))
        })
    }

    fn may_loop(self) -> bool {
        self.may_loop
    }
}
