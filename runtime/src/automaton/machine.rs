//! What the engine asks of an automaton.

use super::vocabulary::Vocabulary;

/// The number of a state of the automaton.
pub type State = u32;
/// The number of a token. The declared tokens come first, then `error`, the end of the input, and one for
/// whatever the grammar does not know.
pub type Terminal = u32;
/// The number of a nonterminal.
pub type Nonterminal = u32;
/// The number of a production.
pub type Production = u32;
/// The number of a terminal, or that of a nonterminal counted on from the end of the input.
pub type Symbol = u32;

/// What a state does on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(State),
    Reduce(Production),
    Accept,
    Fail,
}

/// One of the actions that a state has for a token. Only a fork has more than one.
#[derive(Clone, Copy)]
pub struct Branch {
    pub action: Action,
    pub is_last: bool,
}

/// An LR automaton with its conflicts settled. A conflict that is left to GLR is a *fork*, and its `action` is `Fail`.
///
/// Two automata of one grammar may differ in the reductions that they make on a wrong token, and in passing by
/// states that only rename a symbol. No error and no repair depends on either.
pub trait Automaton: Copy {
    /// Whether it may have forks. If not, no code for them is compiled.
    const MAY_FORK: bool = false;

    /// How many tokens the grammar declares.
    fn token_count(self) -> u32;

    /// How `expected` lists spell a declared token.
    fn token_label(&self, terminal: Terminal) -> &str;

    /// The `%eof` token.
    fn eof(self) -> Option<Terminal>;

    /// Whether the `%eof` token can come only last, and so just marks the end. Otherwise it is a token like any other,
    /// such as a line end, that may also be supplied.
    fn eof_is_marker(self) -> bool;

    fn action(self, state: State, terminal: Terminal) -> Action;

    /// The reduction of a state that has no other action, and so needs no token.
    fn forced_reduction(self, state: State) -> Option<Production>;

    fn goto(self, state: State, symbol: Nonterminal) -> State;

    /// The left-hand side and the length of a production.
    fn production(self, production: Production) -> (Nonterminal, u32);

    /// Whether some production is empty.
    fn has_empty_production(self) -> bool;

    /// The symbol that leads to a state.
    fn accessing_symbol(self, state: State) -> Symbol;

    /// Whether a repair may make up this token.
    fn can_insert(self, terminal: Terminal) -> bool;

    /// The fewest tokens that finish one of the productions that a state is in the middle of.
    fn distance(self, state: State) -> u32;

    /// The words in which `expectation` sums up.
    fn vocabulary(self) -> &'static Vocabulary;

    /// Whether the terminal is known to be taken in this state, whatever lies under it on the stack.
    #[inline(always)]
    fn always_takes(self, _state: State, _terminal: Terminal) -> bool {
        false
    }

    /// Whether the sink is known to do nothing for a production, and so need not hear of it.
    #[inline(always)]
    fn is_rename(self, _production: Production) -> bool {
        false
    }

    /// Whether a production is none of the grammar's, and only stands for a row of renames. No sink knows it.
    #[inline(always)]
    fn is_leap(self, _production: Production) -> bool {
        false
    }

    /// Whether the grammar has `%lalrpop_recovery`.
    #[inline(always)]
    fn recovers_as_lalrpop(self) -> bool {
        false
    }

    /// Whether a terminal is among the lookaheads of a state's reductions, in an automaton that has only the start state
    /// `start`. It is asked only if `recovers_as_lalrpop`.
    fn is_lookahead(self, start: State, state: State, terminal: Terminal) -> bool;

    /// Whether reductions can go on for ever. No parser is generated for such a grammar, but one can be interpreted.
    #[inline(always)]
    fn may_loop(self) -> bool {
        false
    }

    /// The action at an index among all that a state has for a terminal. A shift comes first. These actions pass no
    /// state by, and are the same in every automaton of a grammar. In a grammar with no fork, they are all `Fail`.
    fn branch(self, state: State, terminal: Terminal, index: u32) -> Branch;

    /// As `goto`, but it passes no state by.
    fn exact_goto(self, state: State, symbol: Nonterminal) -> State;

    /// The `%dprec` of a production.
    fn dynamic_precedence(self, production: Production) -> u32;

    /// Whether any production has a `%dprec`.
    fn has_dynamic_precedence(self) -> bool;

    /// Whether a nonterminal has a `%merge`.
    fn merges(self, symbol: Nonterminal) -> bool;

    /// Whether a state whose `action` is `Fail` may yet have a way to go on.
    #[inline]
    fn is_fork(self, state: State, terminal: Terminal) -> bool {
        self.branch(state, terminal, 0).action != Action::Fail
    }

    /// Whether a terminal stands for the end of the input, which no `expected` list names and no repair inserts.
    fn is_marker(self, terminal: Terminal) -> bool {
        self.eof() == Some(terminal) && self.eof_is_marker()
    }

    #[inline(always)]
    fn error_terminal(self) -> Terminal {
        self.token_count()
    }

    #[inline(always)]
    fn end_terminal(self) -> Terminal {
        self.token_count() + 1
    }

    /// The terminal of an error of the lexer, and of an external token that the grammar does not name.
    #[inline(always)]
    fn unknown_terminal(self) -> Terminal {
        self.token_count() + 2
    }
}

/// What errors call the parts of a grammar.
pub trait Wording {
    /// How a symbol is named in a repair, and on the stack of a push parser.
    fn symbol_label(&self, symbol: Symbol) -> &'static str;

    /// The same for a token of the input, which the grammar may not know.
    fn deleted_label(&self, terminal: Terminal) -> &'static str;

    /// The hand-written message for an error that is found in a state.
    fn message(&self, state: State) -> Option<&'static str>;

    /// The vocabulary of the automaton.
    fn phrases(&self) -> &'static Vocabulary;
}
