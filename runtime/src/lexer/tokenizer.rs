//! Where a lexer is in its text, and how it goes back. `matches`, `alternatives`, `ending` and `tokens` move it on.

use alloc::vec::Vec;
use core::ops::Range;

use super::cursor::{Cursor, Emitted};
use super::layout::{Layout, Match, Repaired};
use super::lexicon::Lexicon;
use super::scan::Memo;
use super::tables::{KEPT, Rule};
use crate::automaton::machine::{State, Terminal};
use crate::detail::Detail;
use crate::errors::ParseError;
use crate::source::upcoming::Presence;

pub(crate) type Lexed<L, T, E> = Result<(L, T, L), ParseError<L, T, E>>;

/// All that decides which tokens come next. A copy goes on from the same place.
pub(crate) struct Tokenizer<'input, X: Lexicon<'input>> {
    pub lexicon: X,
    pub(super) cursor: Cursor<'input, X::Text>,
    /// Matches that are yet to be made into tokens, the next one last.
    pub(super) waiting: Vec<Match>,
    pub(super) emitted: Emitted<X::Token>,
    pub(super) layout: Layout,
    /// The rule for the end of the text runs again only with fewer modes pushed than this.
    pub(super) modes_at_end: usize,
    /// Where the mode was entered that the text has ended in.
    pub(super) unclosed_at: Option<usize>,
    pub(super) mark: Mark,
    pub(super) length: Length,
    /// The last match that the parser has been asked about, for a `%split` or a `%fallback`.
    // GLR only.
    pub(super) resolved: Option<Match>,
}

/// Whether the type of positions can hold the length of the text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Length {
    Fits,
    TooLong,
    /// It is too long, and the error has been given.
    Refused,
}

/// The place after the token before the last.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) offset: usize,
    /// A new line spoils the mark, so this is all that can have changed in the layout.
    pub(super) open_brackets: usize,
    /// Whether nothing else has changed since.
    pub(super) is_valid: bool,
    /// If only the action or the transition of one match has changed more: where that starts, and its mode.
    pub(super) spoiled_by: Option<(usize, State)>,
}

/// What is kept beside a tokenizer, and not copied with it.
pub(crate) struct Notes<Location> {
    pub memo: Memo,
    /// About the last error.
    pub detail: Option<Detail<Location>>,
}

impl<Location> Notes<Location> {
    pub(crate) fn new() -> Self {
        Notes {
            memo: Memo::default(),
            detail: None,
        }
    }
}

impl<'input, X: Lexicon<'input>> Tokenizer<'input, X> {
    #[inline]
    pub(crate) fn new(lexicon: X, input: &'input X::Text) -> Self {
        let mut cursor = Cursor::new(input, lexicon.tables().dfa.main);
        let mut length = Length::Fits;
        if !X::fits(cursor.bytes().len()) {
            length = Length::TooLong;
            cursor.end = cursor.bytes().len();
        }
        let layout = Layout::new(cursor.bytes());
        let mark = Mark {
            offset: 0,
            open_brackets: 0,
            is_valid: false,
            spoiled_by: None,
        };
        Tokenizer {
            lexicon,
            cursor,
            waiting: Vec::new(),
            emitted: Emitted::new(),
            layout,
            modes_at_end: usize::MAX,
            unclosed_at: None,
            mark,
            length,
            // GLR only.
            resolved: None,
        }
    }

    /// A lexer that emits nothing can be copied even if its tokens cannot.
    pub(crate) fn copy(&self, copy_token: fn(&X::Token) -> X::Token) -> Self
    where
        X: Clone,
    {
        let mut emitted = Emitted::new();
        for (token, span) in &self.emitted.tokens {
            emitted.tokens.push_back((copy_token(token), span.clone()));
        }
        Tokenizer {
            lexicon: self.lexicon.clone(),
            cursor: self.cursor.clone(),
            waiting: self.waiting.clone(),
            emitted,
            layout: self.layout.clone(),
            ..*self
        }
    }

    #[inline(always)]
    pub(super) fn set_mark(&mut self) {
        if self.lexicon.tables().depends_on_repairs() {
            let is_valid = self.waiting.is_empty();
            self.mark = Mark {
                offset: self.cursor.end,
                open_brackets: self.layout.line.open_brackets,
                is_valid,
                spoiled_by: None,
            };
        }
    }

    /// Goes back to the end of the token before the last, unless something has happened since that cannot be undone.
    pub(crate) fn go_back(&mut self) -> bool {
        if !core::mem::take(&mut self.mark.is_valid) {
            return false;
        }
        self.cursor.end = self.mark.offset;
        self.layout.line.open_brackets = self.mark.open_brackets;
        true
    }

    /// As `go_back`, where the action of the last token cannot run again. Only the skipped text before that token is
    /// read again, which can give a line end once a bracket is closed. `next` then gives `None` once in the token's place.
    pub(crate) fn go_back_keeping_token(&mut self) -> bool {
        let Range { start, end } = self.cursor.span();
        let is_possible = self.mark.spoiled_by.take() == Some((start, self.cursor.mode))
            && self.mark.open_brackets == self.layout.line.open_brackets
            && self.waiting.is_empty()
            && self.emitted.tokens.is_empty();
        if is_possible {
            self.waiting.push(Match {
                rule: KEPT,
                start,
                end,
            });
            self.cursor.end = self.mark.offset;
        }
        is_possible
    }

    /// Has the text end here.
    pub(crate) fn cut_off(&mut self) {
        self.waiting.clear();
        self.emitted.tokens.clear();
        self.cursor.outer.clear();
        self.cursor.end = self.cursor.bytes().len();
    }

    /// Passes over the text up to an offset, and gives its bytes.
    pub(crate) fn skip_to(&mut self, offset: usize) -> Range<usize> {
        let start = self.cursor.end;
        self.cursor.end = start.max(offset);
        start..self.cursor.end
    }

    /// Runs the DFA from a state over some bytes, from an offset on. Gives the last state that is alive, and its offset.
    fn run_dfa(&self, mut state: State, bytes: &[u8], mut at: usize) -> (State, usize) {
        while at < bytes.len() {
            let (next, length) = self.lexicon.tables().step(state, bytes, at);
            if next == 0 {
                break;
            }
            state = next;
            at += length;
        }
        (state, at)
    }

    /// Where the DFA stops if it starts at an offset, whether or not it has a match there.
    pub(crate) fn reach_of_token(&self, start: usize) -> usize {
        self.run_dfa(self.cursor.mode, self.cursor.bytes(), start).1
    }

    /// See `Upcoming::token_if_closed`.
    pub(crate) fn token_if_closed(&self, span: Range<usize>) -> Option<Terminal> {
        let tables = self.lexicon.tables();
        let text = self.cursor.bytes().get(span)?;
        let quote = text
            .iter()
            .find(|byte| !byte.is_ascii_alphabetic())
            .filter(|byte| byte.is_ascii())?;
        let (inside, _) = self.run_dfa(self.cursor.mode, text, 0);
        let entry = tables.dfa.rules.get(tables.step(inside, &[*quote], 0).0);
        match tables.choice(entry) {
            Some(candidates) => tables.token(candidates.first()?.rule),
            None => tables.token(entry),
        }
    }

    /// Whether a repair of this token can matter to the lexer, wherever it is made.
    #[inline]
    pub(crate) fn may_be_changed_by(&self, terminal: Terminal) -> bool {
        let tables = self.lexicon.tables();
        Repaired::of(tables, terminal).is_some()
            || tables
                .transitions
                .iter()
                .any(|&(_, token, _)| token == terminal)
    }

    /// Tells `%layout` and the modes of a token that a repair has put in or taken out.
    pub(crate) fn follow_repair(&mut self, terminal: Terminal, presence: Presence) {
        let tables = self.lexicon.tables();
        if let (Some(layout), Some(change)) = (&tables.layout, Repaired::of(tables, terminal)) {
            self.layout
                .follow_repair(layout, change, presence, &mut self.waiting);
        }
        match (self.transition_of_repair(terminal, presence), presence) {
            (Some(rule), Presence::Inserted) => self.lexicon.change_mode(rule, &mut self.cursor),
            (Some(_), Presence::Removed) => self.cursor.pop_mode(),
            (None, _) => {}
        }
    }

    /// The rule whose transition a repair makes or takes back. Only the `push` of the last match can be taken back.
    fn transition_of_repair(&self, terminal: Terminal, presence: Presence) -> Option<Rule> {
        let mode = match presence {
            Presence::Inserted => self.cursor.mode,
            Presence::Removed => {
                let outer = self.cursor.outer.last();
                outer
                    .filter(|outer| outer.left_at == self.cursor.start)?
                    .mode
            }
        };
        self.lexicon.tables().transition(mode, terminal)
    }

    /// Whether `follow_repair` may change anything.
    pub(crate) fn is_changed_by(&self, terminal: Terminal, presence: Presence) -> bool {
        Repaired::of(self.lexicon.tables(), terminal)
            .is_some_and(|change| self.layout.is_changed_by(change, presence))
            || self.transition_of_repair(terminal, presence).is_some()
    }

    /// Notes that a match cannot be taken back.
    #[inline(always)]
    pub(super) fn spoil_mark(&mut self, found: Match) {
        if self.mark.is_valid {
            self.mark.is_valid = false;
            self.mark.spoiled_by = Some((found.start, self.cursor.mode));
        }
    }
}

/// What a parser has said that it can take, which holds for as long as it does not move.
///
/// One answer can take time in proportion to the parser's stack, and the lexer may ask the same for each of many
/// skipped lines before it gives a token.
#[derive(Default)]
pub(super) struct Answers {
    known: Vec<(Terminal, bool)>,
}

impl Answers {
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.known.clear();
    }

    /// Whether the parser can take a token. `takes` is asked only the first time.
    #[inline]
    pub(super) fn ask(&mut self, terminal: Terminal, takes: impl FnOnce(Terminal) -> bool) -> bool {
        for &(asked, answer) in &self.known {
            if asked == terminal {
                return answer;
            }
        }
        let answer = takes(terminal);
        self.known.push((terminal, answer));
        answer
    }

    pub(super) fn all(&self) -> &[(Terminal, bool)] {
        &self.known
    }
}
