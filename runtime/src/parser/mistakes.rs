//! Errors as the engine finds them, in numbers, and as a generated parser hands them over, in words.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use super::fast_path::{Grammar, Parser};
use crate::automaton::machine::{Automaton, State, Symbol, Terminal, Wording};
use crate::automaton::vocabulary::token_trait;
use crate::broken::broken;
use crate::detail::{Cause, Confidence, Detail, Finding, Hints, TokenWords, Unseen};
use crate::errors::ParseError;
use crate::recovery::{Repair, SyntaxError};
use crate::render;
use crate::simulator::expecting::Expectation;
use crate::simulator::questions::Simulator;
use crate::simulator::stacks::StackId;
use crate::sink::events::{Failure, Item, Sink};
use crate::source::streams::Source;

pub type Syntax<G> = SyntaxError<<G as Sink>::Location, <G as Sink>::Token, <G as Sink>::Error>;

/// An error, with all that is known about it.
pub struct Mistake<G: Sink> {
    pub error: Failure<G>,
    /// The tokens that could have come there. `error` has their labels, unless it is the lexer's.
    pub expected: Expectation,
    /// The wrong token, or the end of the input.
    pub found: Option<Terminal>,
    /// The state in which a syntax error is found, which is what a hand-written message belongs to.
    pub state: Option<State>,
    pub repair: Vec<Change<G::Location>>,
    pub detail: Option<Detail<G::Location>>,
    pub finding: Finding<G::Location>,
    pub confidence: Confidence,
}

/// One step of a repair.
pub enum Change<Location> {
    /// The location is the end of the token before it.
    Insert(Terminal, Location),
    Delete(Terminal, Range<Location>),
    /// An error of the lexer was passed over. It is a mistake of its own.
    SkipLexerError(Range<Location>),
    Discard(Symbol),
}

impl<G: Sink> Mistake<G> {
    /// An error that the automaton has no part in.
    pub(crate) fn of(error: Failure<G>) -> Self {
        Mistake {
            error,
            expected: Expectation::default(),
            found: None,
            state: None,
            repair: Vec::new(),
            detail: None,
            finding: Finding::Nothing,
            confidence: Confidence::Sure,
        }
    }

    fn of_action(error: Failure<G>, place: Option<Range<G::Location>>) -> Self {
        let cause = Cause::Unknown;
        Mistake {
            detail: place.map(|span| Detail { span, cause }),
            ..Mistake::of(error)
        }
    }

    /// What it is about. The error of an action or of the caller's own lexer may not say.
    pub(crate) fn span(&self) -> Option<Range<G::Location>> {
        match &self.detail {
            Some(detail) => Some(detail.span.clone()),
            None => render::locations(&self.error),
        }
    }

    /// Puts it into words.
    pub fn into_syntax_error(self, words: &impl Wording) -> Syntax<G> {
        let vocabulary = words.phrases();
        let is_skip = |change: &Change<G::Location>| matches!(change, Change::SkipLexerError(_));
        let skips_lexer_error = self.repair.iter().any(is_skip);
        let mut hints = Hints {
            skips_lexer_error,
            detail: self.detail,
            finding: self.finding,
            confidence: self.confidence,
            expected: self.expected.summary,
            found: self.found.and_then(|token| vocabulary.phrase(token)),
            ..Hints::none()
        };
        // What the lexer has to say about an error of its own counts for more.
        let is_explained = match (&self.error, &hints.detail) {
            (ParseError::User { .. }, _) => true,
            (
                _,
                Some(Detail {
                    cause: Cause::Unknown | Cause::Unmatched,
                    ..
                }),
            ) => match hints.finding {
                Finding::Unfinished(_) => false,
                // The text is right once the token before it has closed a mode.
                Finding::Unclosed(_) => skips_lexer_error,
                _ => true,
            },
            (_, detail) => detail.is_some(),
        };
        if is_explained {
            hints.finding = Finding::Nothing;
        }
        for change in &self.repair {
            if let Change::Insert(token, _) | Change::Delete(token, _) = change {
                add_token(&mut hints, *token, words);
            }
        }

        let mut repair = Vec::new();
        for change in self.repair {
            repair.push(match change {
                Change::Insert(terminal, location) => Repair::Insert {
                    token: words.symbol_label(terminal),
                    location,
                },
                Change::Delete(terminal, span) => Repair::Delete {
                    token: words.deleted_label(terminal),
                    span,
                },
                Change::Discard(symbol) => Repair::Discard {
                    symbol: words.symbol_label(symbol),
                },
                Change::SkipLexerError(_) => continue,
            });
        }
        SyntaxError {
            error: self.error,
            message: self.state.and_then(|state| words.message(state)),
            repair,
            hints: Unseen(Box::new(hints)),
        }
    }
}

/// The mistakes of a parse, with the reports of its actions put among them in the order of the text.
pub(crate) fn with_reports<G: Sink>(mistakes: Vec<Mistake<G>>, sink: &mut G) -> Vec<Mistake<G>> {
    let Some(reports) = sink.reports() else {
        return mistakes;
    };
    let mut all = Vec::new();
    let mut mistakes = mistakes.into_iter().peekable();
    for report in reports.take_all() {
        let comes_first = |mistake: &Mistake<G>| {
            let span = mistake.span();
            span.is_none_or(|span| !reports.is_before(&report.span.start, &span.start))
        };
        while let Some(mistake) = mistakes.next_if(comes_first) {
            all.push(mistake);
        }
        let error = ParseError::User {
            error: report.error,
        };
        all.push(Mistake::of_action(error, Some(report.span)));
    }
    all.extend(mistakes);
    all
}

/// Lets the wording of an error name a token of its repair.
fn add_token<L>(hints: &mut Hints<L>, token: Terminal, words: &impl Wording) {
    let vocabulary = words.phrases();
    let Some(phrase) = vocabulary.phrase(token) else {
        return;
    };
    let label = words.symbol_label(token);
    if hints.tokens.iter().all(|known| known.label != label) {
        hints.tokens.push(TokenWords {
            label,
            phrase,
            is_literal: vocabulary.has_trait(token, token_trait::LITERAL),
            is_layout: vocabulary.has_trait(token, token_trait::LAYOUT),
        });
    }
}

pub(super) fn labels(automaton: impl Automaton, terminals: &[Terminal]) -> Vec<String> {
    terminals
        .iter()
        .map(|&terminal| automaton.token_label(terminal).to_string())
        .collect()
}

/// What the simulator has to say about an item that a stack does not take. The fields are those of a `Mistake`.
pub(crate) struct Refusal {
    pub expected: Expectation,
    found: Option<Terminal>,
    state: Option<State>,
}

impl Refusal {
    /// With no item, it is the end of the input that is refused.
    pub(crate) fn new<G: Sink, A: Automaton>(
        simulator: &mut Simulator<'_, A>,
        stack: StackId,
        item: Option<&Item<G>>,
    ) -> Refusal {
        let found = match item {
            Some(Ok((_, token, _))) => Some(G::terminal(token)),
            Some(Err(_)) => None,
            None => Some(simulator.automaton().end_terminal()),
        };
        let state = found.and_then(|terminal| simulator.refusal(stack, terminal));
        Refusal {
            expected: simulator.expectation(stack),
            found,
            state,
        }
    }

    pub(crate) fn into_mistake<G: Sink>(self, error: Failure<G>) -> Mistake<G> {
        Mistake {
            expected: self.expected,
            found: self.found,
            state: self.state,
            ..Mistake::of(error)
        }
    }
}

/// The error for an item that cannot be taken, or with none, for the end of the input at `last_end`.
///
/// `is_last` says whether the input ends after the item. It may have to read on, so it is called only for the `%eof` token.
pub(crate) fn parse_error<G: Sink>(
    automaton: impl Automaton,
    found: Option<Item<G>>,
    last_end: &G::Location,
    expected: &[Terminal],
    is_last: impl FnOnce() -> bool,
) -> Failure<G> {
    let expected = labels(automaton, expected);
    match found {
        Some(Err(error)) => error,
        Some(Ok((location, token, _)))
            if Some(G::terminal(&token)) == automaton.eof() && is_last() =>
        {
            ParseError::UnrecognizedEof { location, expected }
        }
        Some(Ok(token)) => ParseError::UnrecognizedToken { token, expected },
        None => ParseError::UnrecognizedEof {
            location: last_end.clone(),
            expected,
        },
    }
}

/// The `parse_error` for the item that a source has just given.
pub(super) fn unexpected<G: Sink>(
    automaton: impl Automaton,
    source: &mut impl Source<G>,
    values: &mut G,
    found: Option<Item<G>>,
    last_end: &G::Location,
    expected: &[Terminal],
) -> Failure<G> {
    let is_last = || source.ends_after_eof(values, automaton);
    parse_error::<G>(automaton, found, last_end, expected, is_last)
}

impl<G: Grammar, S: Source<G>> Parser<G, S> {
    /// Describes an item, or the end of the input, that the parser does not take after its last shift.
    #[cold]
    pub(super) fn describe(&mut self, found: Option<Item<G>>) -> Mistake<G> {
        let refusal = self.ask(|simulator| {
            let stack = simulator.whole_stack();
            Refusal::new::<G, _>(simulator, stack, found.as_ref())
        });
        let error = self.failure(found, &refusal.expected.tokens);
        refusal.into_mistake(error)
    }

    /// The `ParseError` of `describe`.
    pub(super) fn failure(&mut self, found: Option<Item<G>>, expected: &[Terminal]) -> Failure<G> {
        let last_end = if S::CONFIRMS {
            &self.input.before
        } else {
            &self.input.end
        };
        unexpected::<G>(
            self.automaton,
            &mut self.source,
            &mut self.values,
            found,
            last_end,
            expected,
        )
    }

    /// The error of the action that has failed, or that of an ambiguity.
    #[cold]
    pub(super) fn take_action_error(&mut self) -> Mistake<G> {
        let Some(error) = self.action_error.take() else {
            broken()
        };
        // GLR only.
        if let Some(span) = self.fork.as_mut().and_then(|fork| fork.ambiguous.take()) {
            return Mistake::of_action(error, Some(span));
        }
        let (error, place) = match self.values.reports() {
            Some(reports) => reports.blame(error),
            None => (error, None),
        };
        Mistake::of_action(error, place)
    }
}
