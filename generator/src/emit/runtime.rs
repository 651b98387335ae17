//! How generated code calls the runtime. Each of its functions and methods is spelled here and
//! nowhere else, and each function here returns a Rust expression.
//!
//! What a parser *gives* the runtime is spelled once too, in the module that makes it: the traits in
//! `engine`, `ascent`, `recovery` and `lexer`, and the fields of the tables in `tables`, `recovery`,
//! `lexer` and `literals`.
//!
//! The user may have another `Option`, `usize` or `Iterator`, so generated code names none of the prelude's as it is.
//! Types are reached through the aliases in `__rt`, variants through those, as in `__rt::Option::Some`, and traits and
//! functions from `::core`. Any other path to them would set off the lint `unused_qualifications`.

/// The module that a parser imports as `__rt`, unless it has a copy.
pub const PATH: &str = "::trilith_runtime::v2";

/// The macro that every public item is written in, unless the parser is standalone.
pub const PUBLIC: &str = "::trilith_runtime::__public!";

/// For a case that the tables rule out.
pub const UNREACHABLE: &str = "__rt::broken()";

/// The subject of a bound on `ty` that rustc checks only where the item is used.
pub fn deferred(ty: &str) -> String {
    format!("for<'__any> __rt::Deferred<'__any, {ty}>")
}

/// A clone of what a reference points to.
pub fn cloned(reference: &str) -> String {
    format!("__rt::at({reference})")
}

/// The value in a `&mut Option` that is known to have one.
pub fn take(option: &str) -> String {
    format!("__rt::take({option})")
}

/// The next token with its positions, as the runtime's `Input` holds it.
pub mod input {
    /// The type of the argument `__input`.
    pub const TYPE: &str = "&mut __rt::Input<Self::Token, Self::Location>";
    pub const TERMINAL: &str = "__input.terminal";
    pub const TAKE_TOKEN: &str = "__input.take()";

    /// The same type outside the implementation of a trait.
    pub fn type_of(token: &str, location: &str) -> String {
        format!("&mut __rt::Input<{token}, {location}>")
    }

    /// A clone of its `start`, `end` or `before`.
    pub fn position(part: &str) -> String {
        super::cloned(&format!("&__input.{part}"))
    }

    /// Whether the lookahead came from the input. It holds only until its value is taken.
    pub const HAS_TOKEN: &str = "__input.token.is_some()";
    pub const ERROR_SPAN: &str = "__rt::at(&__input.error_span)";

    /// Its `TokenSpan`, given an expression for whether it is real.
    pub fn token_span(is_real: &str) -> String {
        format!("__input.token_span({is_real})")
    }

    /// Pushes the cell of the token, from outside the implementation of `Sink`.
    pub const PUSH_TOKEN: &str = "__rt::Sink::push_token(self, __input)";
}

/// The first value of any field of a `__Grammar` that starts empty.
pub const EMPTY: &str = "__rt::empty()";

/// One of the stacks of values in a `__Grammar`.
#[derive(Clone, Copy)]
pub struct Stack<'a> {
    /// An expression for the `__Grammar`.
    pub owner: &'static str,
    pub field: &'a str,
}

impl Stack<'_> {
    pub fn type_of(cell: &str) -> String {
        format!("__rt::Stack<{cell}>")
    }

    fn call(self, method: &str, argument: &str) -> String {
        format!("{}.{}.{method}({argument})", self.owner, self.field)
    }

    pub fn push(self, cell: &str) -> String {
        self.call("push", cell)
    }

    pub fn pop(self) -> String {
        self.call("pop", "")
    }

    /// The cell of the start symbol, after the parse.
    pub fn finish(self) -> String {
        self.call("finish", "")
    }

    /// Leaves the result of a reduction in the slot, for the state function that its goto calls.
    pub fn fill_slot(self, cell: &str) -> String {
        self.call("set_result", cell)
    }

    pub fn take_slot(self) -> String {
        self.call("take_result", "")
    }

    /// Moves the top of the heap into the slot.
    pub fn heap_to_slot(self) -> String {
        self.call("top_to_result", "")
    }

    /// Moves what is in the slot, if anything, to the heap.
    pub fn slot_to_heap(self) -> String {
        self.call("result_to_top", "")
    }

    /// Gives up a cell that a state function owns.
    pub fn spill(self, cell: &str) -> String {
        self.call("spill", cell)
    }

    /// The same for a cell that is in an `Option` to be lent, and may be gone.
    pub fn spill_lent(self, option: &str) -> String {
        self.call("spill_lent", option)
    }

    /// Puts the spilled cells in order, before the table loop goes on.
    pub fn restore_spilled(self) -> String {
        self.call("restore_spilled", "")
    }
}

/// What the functions of actions call.
pub mod action {
    /// A list of the library that was built backwards, in its right order.
    pub fn reversed(list: &str) -> String {
        format!("__rt::reversed({list})")
    }

    pub fn offset(position: &str) -> String {
        format!("__rt::offset({position})")
    }

    pub fn span(start: &str, end: &str) -> String {
        format!("__rt::span({start}, {end})")
    }

    /// The `TokenSpan` of no symbols, at a position.
    pub fn empty_span(position: &str) -> String {
        format!("__rt::TokenSpan::empty({position})")
    }

    /// The `TokenSpan` of some symbols, from references to theirs with commas between.
    pub fn joined_spans(spans: &str) -> String {
        format!("__rt::TokenSpan::join([{spans}])")
    }

    pub fn range_of(token_span: &str) -> String {
        format!("{token_span}.range()")
    }

    /// `start` if it differs from `end`, or else `otherwise`.
    pub fn symbol_start(start: &str, end: &str, otherwise: &str) -> String {
        format!("__rt::symbol_start({start}, {end}, {otherwise})")
    }

    /// The start of a call of a closure, which is what a `return` or a `?` in it then leaves. The
    /// body and a `)` must follow.
    pub fn open_closure(result: &str) -> String {
        format!("__rt::run(|| -> {result}")
    }

    /// An error of the lexer as the grammar's own, if that is its type.
    pub fn adopt(error: &str) -> String {
        format!("__rt::adopt({error})")
    }

    /// What `$report` stands for. Its arguments follow.
    pub fn report(reports: &str) -> String {
        format!("{reports}.add")
    }

    pub fn enter(reports: &str, span: &str) -> String {
        format!("{reports}.enter({span})")
    }

    /// A `Result`, which is an error if the entry stops at the first report.
    pub fn check_reports(reports: &str) -> String {
        format!("{reports}.check()")
    }
}

/// What the public functions call. `finish` is a closure that takes the result from the stacks.
pub mod entry {
    /// `function` is `parse`, or one of the runtime's others that take the same arguments.
    pub fn parse(function: &str, state: usize, finish: &str) -> String {
        format!("__rt::{function}(__grammar, __tokens.into_iter(), {state}, {finish})")
    }

    /// The function that converts the items of a lexer under `%lexer_error`, given the arguments of its trait.
    pub fn converter(arguments: &str) -> String {
        format!("__rt::Convertible::<{arguments}>::convert")
    }

    pub fn incremental(state: usize, finish: &str) -> String {
        format!("__rt::Incremental::new(__grammar, {state}, {finish})")
    }

    pub fn incremental_type(grammar: &str, value: &str) -> String {
        format!("__rt::Incremental<{grammar}, {value}>")
    }

    pub fn descend(depth: usize, function: &str, finish: &str) -> String {
        format!(
            "__rt::descend(__grammar, __tokens.into_iter(), {depth}, __Grammar::{function}, {finish})"
        )
    }

    pub fn tree_of_text(grammar: &str, host: &str, lexicon: &str, state: usize) -> String {
        format!(
            "__rt::tree_of_text(::core::marker::PhantomData::<{grammar}>, {host}, {lexicon}, __text, {state})"
        )
    }

    pub fn tree_of_tokens(grammar: &str, state: usize) -> String {
        format!(
            "__rt::tree_of_tokens(::core::marker::PhantomData::<{grammar}>, __text, __tokens.into_iter(), {state})"
        )
    }

    pub fn parse_text(lexicon: &str, state: usize, finish: &str) -> String {
        format!("__rt::parse_text(__grammar, {lexicon}, __text, {state}, {finish})")
    }
}

/// What the state functions call. `__p` is the parser, `__here` the frame of the function, and
/// `__below` that of its caller.
pub mod ascent {
    use crate::automaton::StateId;
    use crate::grammar::NonterminalId;

    pub const PARSER_TYPE: &str = "&mut __rt::Parser<Self, impl __rt::Source<Self>>";
    pub const FRAME_TYPE: &str = "__rt::Frame";
    pub const EXIT_TYPE: &str = "__rt::Exit";

    /// The `__Grammar`.
    pub const VALUES: &str = "__p.values";
    pub const INPUT: &str = "&mut __p.input";
    /// The end of the last token that was shifted.
    pub const LAST_POSITION: &str = "&__p.input.before";

    /// Reads a token that is known to be unread, without storing which it is.
    pub const READ: &str = "__p.read()";
    /// Stores the `__terminal` that `READ` gave, for the states after a reduction.
    pub const STORE_LOOKAHEAD: &str = "__p.set_lookahead(__terminal)";
    /// Whether an action may run. It may not on a wrong token, if the parse can go on after that.
    pub const CONFIRM: &str = "__p.confirm(__here)";
    /// The same for the `__terminal` that `READ` gave, which it also stores.
    pub const CONFIRM_READ: &str = "__p.confirm_new(__here, __terminal)";
    /// The next terminal, whether or not it has been read.
    pub const PEEK: &str = "__p.peek()";
    /// The next terminal, if it is known to have been read and stored.
    pub const LOOKAHEAD: &str = "__p.input.terminal";

    /// Writes the state of a goto to the stack, before an empty reduction.
    pub const RECORD_STATE: &str = "__p.record_before_empty(__here)";
    /// The parser, ready to shift what `READ` gave from a state that a goto led to.
    pub const BEFORE_SHIFT_OF_READ: &str = "__p.record_state(__here)";

    /// The parser, ready to shift the stored lookahead from the state of `frame`.
    pub fn before_shift_of_lookahead(frame: &str) -> String {
        format!("__p.consume_lookahead({frame})")
    }

    pub fn frame_after_shift(state: StateId) -> String {
        format!("__p.shift(__below, {state})")
    }

    pub fn frame_after_goto(state: StateId) -> String {
        format!("__below.goto({state})")
    }

    pub const IS_TOO_DEEP: &str = "__p.is_too_deep(__here)";

    /// The exit that hands the parse over to the table loop.
    pub const SUSPEND: &str = "__p.suspend(__here)";
    /// The same for a wrong token that `READ` gave.
    pub const REFUSE: &str = "__p.suspend_on(__here, __terminal)";
    pub const ACCEPT: &str = "__p.accept()";
    /// The exit for the `__error` of an action.
    pub const FAIL: &str = "__p.fail(__error)";

    /// The exit of a reduction of `length` symbols.
    pub fn reduce(length: usize, made: NonterminalId) -> String {
        format!("__here.reduce({length}, {made})")
    }

    /// Whether `__exit` is a reduction that uncovers this frame.
    pub const EXIT_IS_FOR_HERE: &str = "__exit.returns_to(__here)";
    /// The nonterminal that it made.
    pub const EXIT_SYMBOL: &str = "__exit.symbol";

    pub fn size_of(ty: &str) -> String {
        format!("::core::mem::size_of::<{ty}>()")
    }

    /// A constant function from a slice of sizes to the largest.
    pub const LARGEST: &str = "__rt::largest";
}

/// What the functions of the `ll1` back end call. `__p` is the parser.
pub mod descent {
    use crate::grammar::ProductionId;

    pub const PARSER_TYPE: &str = "&mut __rt::Descent<Self, impl __rt::Source<Self>>";
    pub const RESULT_TYPE: &str = "__rt::Step";

    /// Checks the depth, and gives the `__mark` for `LEAVE`.
    pub const ENTER: &str = "__p.enter()?";
    /// Makes the reductions that were deferred since `ENTER`.
    pub const LEAVE: &str = "__p.leave(__mark)";
    pub const PEEK: &str = "__p.peek()";

    pub fn expect(token: &str) -> String {
        format!("__p.expect(&[{token}])?")
    }

    /// Notes tokens that could have come, for the list in a later error.
    pub fn pass(tokens: &str) -> String {
        format!("__p.pass(&[{tokens}])")
    }

    pub fn refuse(tokens: &str) -> String {
        format!("__p.refuse(&[{tokens}])")
    }

    pub fn reduce(production: ProductionId) -> String {
        format!("__p.reduce({production})?")
    }

    pub fn defer(production: ProductionId) -> String {
        format!("__p.defer({production})")
    }
}

/// What the built-in lexer calls.
pub mod lexer {
    use crate::lexer::DfaStateId;

    /// The text that the rule matched.
    pub const TEXT: &str = "__cursor.text()";
    pub const TEXT_AS_UTF8: &str = "__rt::utf8(__cursor.text())?";
    /// What an action knows as `lexer`.
    pub const STEERING: &str = "&mut __rt::Steering::new(__cursor, __emitted)";
    /// The positions of the bytes `__span`.
    pub const LOCATE: &str = "__rt::locate(__span)";

    /// Whether there are positions for a text of `__length` bytes.
    pub const FITS: &str = "__rt::fits::<Self::Location>(__length)";

    pub fn text_type(reads_bytes: bool) -> &'static str {
        if reads_bytes {
            "[__rt::u8]"
        } else {
            "__rt::str"
        }
    }

    /// A `str` as the type of the token's value.
    pub fn converted(text: &str) -> String {
        format!("__rt::convert({text})?")
    }

    /// The fault of a text that is no token, and the constructor of that of an action's own error.
    pub const INVALID: &str = "__rt::Fault::Invalid";
    pub const USER_FAULT: &str = "__rt::Fault::User";
    /// What an action fails with in a grammar that has no `%error`.
    pub const INVALID_TYPE: &str = "__rt::Invalid";

    pub fn push_mode(start: DfaStateId, is_skipped: bool) -> String {
        format!("__rt::push_mode(__cursor, {start}, {is_skipped})")
    }

    pub fn switch_mode(start: DfaStateId) -> String {
        format!("__rt::switch_mode(__cursor, {start})")
    }

    pub const POP_MODE: &str = "__cursor.pop_mode()";

    /// What the scanner returns to leave a token to the tables.
    pub const UNDECIDED: &str = "__rt::UNDECIDED";

    /// The byte at `__at`, or past the end a number that no byte of the text can be.
    pub fn next_byte(reads_bytes: bool) -> &'static str {
        if reads_bytes {
            "__rt::any_byte(__bytes, __at)"
        } else {
            "__rt::byte(__bytes, __at)"
        }
    }

    /// The offset after all bytes whose entries in `table` have the bit of `mask`.
    pub fn skip(table: &str, mask: u8) -> String {
        format!("__rt::skip(__bytes, __at, {table}, {mask})")
    }
}

/// What the sink of a `%glr` grammar calls.
pub mod forks {
    pub const NEW_AMBIGUITY: &str = "__rt::new_ambiguity(__span, __productions, __NAMES)";
    pub const MERGE: &str = "__rt::merge";

    pub fn starts_type(location: &str) -> String {
        format!("__rt::Starts<{location}>")
    }

    pub fn shelf_type(cell: &str) -> String {
        format!("__rt::Shelf<{cell}>")
    }

    /// `shelf` and `stack` are fields of `self`.
    pub fn put(shelf: &str, stack: &str) -> String {
        format!("self.{shelf}.put(&mut self.{stack})")
    }

    pub fn fetch(shelf: &str, stack: &str) -> String {
        format!("self.{shelf}.fetch(&mut self.{stack}, __slot, __is_last)")
    }
}
