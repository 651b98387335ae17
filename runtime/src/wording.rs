//! Puts an error into words. `SyntaxError::diagnostic` decides all that is said, and the rest are its parts.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display};

use crate::blame;
use crate::characters;
use crate::detail::{Cause, Confidence, Hints};
use crate::diagnostic::Diagnostic;
use crate::edits::{self, Patch};
use crate::errors::ParseError;
use crate::names;
use crate::offsets;
use crate::recovery::{Repair, SyntaxError};
use crate::render::{self, offset};
use crate::summary::{self, END_OF_INPUT};

/// How many characters of the text are quoted.
const LONGEST_QUOTE: usize = 32;

/// How many changes of a repair are named, and how many tokens in one change.
const MOST_CHANGES: usize = 6;

/// What is said of any number of `Discard`s. Their symbols mean nothing to the writer of the text.
const DISCARD: &str = "remove the unfinished part before this";

impl<L: Clone + TryInto<usize>, T, E: Display> SyntaxError<L, T, E> {
    /// The error as data, for a renderer or an editor. `text` is the one that was parsed.
    ///
    /// ```
    /// # use trilith_runtime::{ParseError, SyntaxError};
    /// let error = SyntaxError::from(ParseError::<usize, char, String>::InvalidToken { location: 2 });
    /// assert_eq!(error.diagnostic("1 ?").message, "invalid token starting with `?`");
    /// ```
    #[must_use]
    pub fn diagnostic(&self, text: &str) -> Diagnostic {
        let hints = &*self.hints.0;
        let message = match self.message {
            Some(message) => message.to_string(),
            None => message(&self.error, hints, text),
        };
        let mut diagnostic = Diagnostic::new(message, self.span());

        let patches = edits::patches(&self.repair, text);
        let is_discard = |step: &Repair<L>| matches!(step, Repair::Discard { .. });
        let discards = self.repair.iter().any(is_discard);
        if self.has_help() {
            diagnostic.help = help(&patches, discards, hints, text);
        }
        if hints.confidence != Confidence::Sure {
            diagnostic.help = diagnostic.help.map(|help| format!("perhaps {help}"));
        } else if !discards && !hints.skips_lexer_error {
            diagnostic.edits = edits::edits(&patches, hints, text).unwrap_or_default();
        }
        match (self.message, patches.first(), self.place_of_symptom()) {
            (None, _, Some(shown)) => blame::reword(&mut diagnostic, hints, shown, &patches, text),
            (Some(_), Some(patch), _) => blame::point_at_repair(&mut diagnostic, patch, text),
            _ => {}
        }
        diagnostic
    }
}

impl<L, T, E> SyntaxError<L, T, E> {
    /// Whether its repair is worth telling. One that passes over what the lexer has refused does not say how to mend
    /// that, and a guess is worth less than a hand-written message.
    fn has_help(&self) -> bool {
        let hints = &*self.hints.0;
        let is_of_lexer = matches!(
            self.error,
            ParseError::InvalidToken { .. } | ParseError::User { .. }
        );
        match hints.confidence {
            _ if is_of_lexer && hints.skips_lexer_error => false,
            Confidence::Sure => true,
            Confidence::Guess => self.message.is_none(),
            Confidence::Makeshift => false,
        }
    }
}

/// As `SyntaxError::diagnostic`, for an error of which no more is known.
pub(crate) fn bare_diagnostic<L: Clone + TryInto<usize>, T, E: Display>(
    error: &ParseError<L, T, E>,
    text: &str,
) -> Diagnostic {
    Diagnostic::new(message(error, &Hints::none(), text), render::span(error))
}

/// The message of an error that has no hand-written one.
fn message<L: Clone + TryInto<usize>, T, E: Display>(
    error: &ParseError<L, T, E>,
    hints: &Hints<L>,
    text: &str,
) -> String {
    match error {
        ParseError::User { error } => error.to_string(),
        ParseError::InvalidToken { location } => {
            explained_lexer_error(hints, text).unwrap_or_else(|| invalid_token(location, text))
        }
        ParseError::UnrecognizedEof { expected, .. } => mismatch(expected, hints, END_OF_INPUT),
        ParseError::UnrecognizedToken {
            token: (start, _, end),
            expected,
        } => {
            let found = text.get(offset(start)..offset(end)).unwrap_or_default();
            mismatch(expected, hints, &found_phrase(found, hints.found))
        }
        ParseError::ExtraToken { .. } => "this is nested too deeply".into(),
    }
}

/// As in "expected an expression, found `)`". `labels` is the exact list.
fn mismatch<L>(labels: &[String], hints: &Hints<L>, found: &str) -> String {
    let expected = match &hints.expected {
        Some(summary) => summary::alternatives(&summary.phrases, summary.others),
        None => some_tokens(labels),
    };
    if expected.is_empty() {
        format!("did not expect {found}")
    } else {
        format!("expected {expected}, found {found}")
    }
}

/// A handful of some tokens of which only the labels are known. Those that close or separate go first.
fn some_tokens(labels: &[String]) -> String {
    const FIRST: [&str; 7] = [
        "`)`",
        "`]`",
        "`}`",
        "`end`",
        "`;`",
        "the end of the line",
        "`,`",
    ];
    let mut phrases: Vec<String> = labels
        .iter()
        .map(|label| names::token_phrase(label))
        .collect();
    phrases.sort_by_key(|phrase| {
        let place = FIRST.iter().position(|first| first == phrase);
        // Words say more than signs do.
        place.unwrap_or(FIRST.len() + usize::from(!phrase.contains(char::is_alphabetic)))
    });
    phrases.truncate(summary::how_many_to_name(labels.len()));
    summary::alternatives(&phrases, labels.len() - phrases.len())
}

/// What to call a token with the text `found`. Its own phrase serves if the text cannot be seen.
fn found_phrase(found: &str, phrase: Option<&str>) -> String {
    match (quote(found), phrase) {
        (Some(quoted), _) => quoted,
        (None, Some(phrase)) => phrase.into(),
        (None, None) if found.contains(['\n', '\r']) => "the end of the line".into(),
        (None, None) => "this token".into(),
    }
}

/// The start of some text between backquotes, unless nothing in it can be seen.
fn quote(text: &str) -> Option<String> {
    let text = text.trim();
    let line = text.chars().take_while(|c| !c.is_control());
    let shown: String = line.take(LONGEST_QUOTE).collect();
    if shown.chars().all(characters::is_invisible) {
        None
    } else if shown.len() < text.len() {
        Some(format!("`{}...`", shown.trim_end()))
    } else {
        Some(format!("`{shown}`"))
    }
}

fn invalid_token<L: Clone + TryInto<usize>>(location: &L, text: &str) -> String {
    let start = offset(location);
    if let (Some(name), true) = (offsets::exhausted_type::<L>(start), start < text.len()) {
        return format!("the text is too long for positions of type `{name}`");
    }
    // The error does not say whether this character is wrong or only opens something that is.
    match text.get(start..).and_then(|rest| rest.chars().next()) {
        Some(first) => format!("invalid token starting with {}", characters::name(first)),
        None => "invalid token".into(),
    }
}

/// A better message than `invalid_token` can give, if the built-in lexer has told the cause.
fn explained_lexer_error<L: Clone + TryInto<usize>>(
    hints: &Hints<L>,
    text: &str,
) -> Option<String> {
    let detail = hints.detail.as_ref()?;
    let span = offset(&detail.span.start)..offset(&detail.span.end);
    let found = text.get(span.clone()).unwrap_or_default();
    match detail.cause {
        Cause::Unmatched => {
            let mut all = found.chars();
            let first = characters::name(all.next()?);
            Some(match all.next() {
                None => format!("unexpected character {first}"),
                Some(_) => format!("unexpected characters, starting with {first}"),
            })
        }
        Cause::Rejected => Some(format!("invalid token {}", quote(found)?)),
        Cause::Unclosed => Some("this is never closed".into()),
        Cause::Misaligned => Some(misalignment(text.get(..span.start)?).into()),
        Cause::Unknown => None,
    }
}

/// Why the indentation at the end of `before` is wrong. Tabs and spaces look alike, so a mix of them is named.
fn misalignment(before: &str) -> &'static str {
    let mut lines = before.rsplit(['\n', '\r']);
    let own = lines.next().unwrap_or_default();
    let above = lines
        .find(|line| !line.trim().is_empty())
        .unwrap_or_default();
    match (own.bytes().next(), above.bytes().next()) {
        (Some(b'\t'), Some(b' ')) => {
            "this line is indented with a tab, and the one above it with spaces"
        }
        (Some(b' '), Some(b'\t')) => {
            "this line is indented with spaces, and the one above it with a tab"
        }
        _ => "this indentation matches that of no open block",
    }
}

/// What a repair does, if there is one.
fn help<L>(patches: &[Patch], discards: bool, hints: &Hints<L>, text: &str) -> Option<String> {
    let mut changes = Vec::new();
    if discards {
        changes.push(DISCARD.to_string());
    }
    for patch in patches.iter().take(MOST_CHANGES + 1) {
        changes.push(change(patch, hints, text));
    }
    if changes.is_empty() {
        return None;
    }
    Some(shortened(changes).join(", "))
}

fn change<L>(patch: &Patch, hints: &Hints<L>, text: &str) -> String {
    let inserted = insertion(&patch.inserted, hints);
    let Some(first) = patch.deleted.first() else {
        return match inserted.as_str() {
            "an indented block" => "indent this line".into(),
            "the end of the block" => "indent this line less".into(),
            _ => format!("insert {inserted}"),
        };
    };
    let found = text.get(patch.span.clone()).unwrap_or_default();
    let deleted = match hints.phrase(first).as_str() {
        // Only the start of the block is deleted.
        "an indented block" => "the indentation".into(),
        phrase => found_phrase(found, Some(phrase)),
    };
    if inserted.is_empty() {
        format!("delete {deleted}")
    } else {
        format!("replace {deleted} with {inserted}")
    }
}

/// As in "a name and `);`". Tokens in a row that have a text are quoted together.
fn insertion<L>(labels: &[&'static str], hints: &Hints<L>) -> String {
    let mut parts: Vec<String> = Vec::new();
    let mut previous: Option<&str> = None;
    for label in labels.iter().take(MOST_CHANGES) {
        let text = hints.text(label);
        match (parts.last_mut(), previous, text) {
            (Some(quoted), Some(left), Some(right)) => {
                _ = quoted.pop();
                if edits::needs_space(left.chars().next_back(), right.chars().next()) {
                    quoted.push(' ');
                }
                *quoted += right;
                quoted.push('`');
            }
            _ => parts.push(hints.phrase(label)),
        }
        previous = text;
    }
    if labels.len() > MOST_CHANGES {
        parts.push("more".into());
    }
    match parts.split_last() {
        Some((last, before)) if !before.is_empty() => format!("{} and {last}", before.join(", ")),
        _ => parts.concat(),
    }
}

fn shortened(mut changes: Vec<String>) -> Vec<String> {
    if changes.len() > MOST_CHANGES {
        changes.truncate(MOST_CHANGES);
        changes.push("...".into());
    }
    changes
}

/// One line, for a caller who has no text to quote.
impl<L: Display, T: Display, E: Display> Display for SyntaxError<L, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hints = &*self.hints.0;
        match (self.message, &self.error) {
            (Some(message), _) => formatter.write_str(message)?,
            (None, ParseError::UnrecognizedToken { token, expected }) => {
                let (start, token, end) = token;
                let found = hints
                    .found
                    .map_or_else(|| format!("`{token}`"), String::from);
                write!(
                    formatter,
                    "{} at {start}:{end}",
                    mismatch(expected, hints, &found)
                )?;
            }
            (None, ParseError::UnrecognizedEof { location, expected }) => {
                write!(
                    formatter,
                    "{} at {location}",
                    mismatch(expected, hints, END_OF_INPUT)
                )?;
            }
            (None, error) => Display::fmt(error, formatter)?,
        }
        let mut changes = Vec::new();
        for step in self.repair.iter().filter(|_| self.has_help()) {
            match step {
                Repair::Insert { token, .. } => {
                    changes.push(format!("insert {}", hints.phrase(token)))
                }
                Repair::Delete { token, .. } => {
                    changes.push(format!("delete {}", hints.phrase(token)))
                }
                Repair::Discard { .. } if changes.last().is_some_and(|last| last == DISCARD) => {}
                Repair::Discard { .. } => changes.push(DISCARD.into()),
            }
        }
        if changes.is_empty() {
            return Ok(());
        }
        write!(formatter, " ({})", shortened(changes).join(", "))
    }
}

impl<L: Debug + Display, T: Debug + Display, E: Debug + Display> core::error::Error
    for SyntaxError<L, T, E>
{
}

/// A step knows only the label of its token. `SyntaxError` has the grammar's words for that.
impl<L> Display for Repair<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (verb, label) = match self {
            Repair::Insert { token, .. } => ("insert", token),
            Repair::Delete { token, .. } => ("delete", token),
            Repair::Discard { symbol } => ("discard", symbol),
        };
        let alias = label
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        match alias {
            Some(alias) => write!(formatter, "{verb} `{alias}`"),
            None if label.contains('(') => write!(formatter, "{verb} an unfinished part"),
            None => write!(formatter, "{verb} {label}"),
        }
    }
}
