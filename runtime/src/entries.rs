//! What the public functions of a generated parser call.
//!
//! Each takes the sink, the tokens, the state of the start symbol, and a function that takes the value of that symbol
//! out of the sink.

use crate::automaton::machine::State;
use crate::automaton::tables::{Compiled, Tabulated};
use crate::parser::fast_path::{Grammar, Parser};
use crate::parser::mender::Strategy;
use crate::parser::mistakes::{Syntax, with_reports};
use crate::recovery::Recovered;
use crate::sink::events::{Failure, Sink, stopping_at_first_report};
use crate::source::buffered::Buffered;
use crate::source::mendable::Mendable;
use crate::source::streams::{Lexemes, Stream};

/// A generated parser.
pub trait Generated: Grammar<Automaton = Compiled<Self>> + Tabulated {}

impl<G: Grammar<Automaton = Compiled<G>> + Tabulated> Generated for G {}

pub(crate) type Outcome<G, V> =
    Recovered<V, <G as Sink>::Location, <G as Sink>::Token, <G as Sink>::Error>;

/// Parses up to the first error.
#[inline]
pub fn parse<G: Generated, V>(
    values: G,
    tokens: impl Lexemes<G>,
    start: State,
    take_value: fn(&mut G) -> V,
) -> Result<V, Failure<G>> {
    let values = stopping_at_first_report(values);
    let mut parser = Parser::new(Compiled::default(), values, Stream::new(tokens), start);
    parser.parse_plainly()?;
    Ok(take_value(&mut parser.values))
}

/// As [`parse`], with the hand-written message of an error.
#[inline]
pub fn parse_with_message<G: Generated, V>(
    values: G,
    tokens: impl Lexemes<G>,
    start: State,
    take_value: fn(&mut G) -> V,
) -> Result<V, Syntax<G>> {
    let values = stopping_at_first_report(values);
    let mut parser = Parser::new(Compiled::default(), values, Stream::new(tokens), start);
    parser
        .parse_describing()
        .map_err(|mistake| mistake.into_syntax_error(&Compiled::<G>::default()))?;
    Ok(take_value(&mut parser.values))
}

/// Parses with the grammar's `error` productions.
#[inline]
pub fn parse_recovering<G: Generated<Token: Clone>, V>(
    values: G,
    tokens: impl Lexemes<G>,
    start: State,
    take_value: fn(&mut G) -> V,
) -> Outcome<G, V> {
    parse_past_errors(
        values,
        Buffered::new(tokens),
        start,
        take_value,
        Strategy::ErrorProductions,
    )
}

/// Parses with automatic repair.
#[inline]
pub fn parse_repairing<G: Generated<Token: Clone>, V>(
    values: G,
    tokens: impl Lexemes<G>,
    start: State,
    take_value: fn(&mut G) -> V,
) -> Outcome<G, V> {
    parse_past_errors(
        values,
        Buffered::new(tokens),
        start,
        take_value,
        Strategy::Repair,
    )
}

pub(crate) fn parse_past_errors<G: Generated<Token: Clone>, V>(
    values: G,
    source: impl Mendable<G>,
    start: State,
    take_value: fn(&mut G) -> V,
    strategy: Strategy,
) -> Outcome<G, V> {
    let mut parser = Parser::new(Compiled::default(), values, source, start);
    let mended = parser.parse_past_errors(strategy);
    Recovered {
        stopped: mended.stopped,
        value: mended.accepted.then(|| take_value(&mut parser.values)),
        errors: with_reports(mended.mistakes, &mut parser.values)
            .into_iter()
            .map(|mistake| mistake.into_syntax_error(&Compiled::<G>::default()))
            .collect(),
    }
}
