//! Moves an error from the place where it shows to the mistake, if the search for its repair has found that.

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use crate::characters::is_quote;
use crate::detail::{Finding, Hints};
use crate::diagnostic::{Diagnostic, Label};
use crate::edits::Patch;

/// No more characters than this open a string or a comment, with any letters before its quote.
const LONGEST_OPENING: usize = 5;

/// Rewords a diagnostic whose span is that of `Finding::place`. `shown` is where the error shows, and `patches` are its
/// repair.
pub(crate) fn reword<L>(
    diagnostic: &mut Diagnostic,
    hints: &Hints<L>,
    shown: Range<usize>,
    patches: &[Patch],
    text: &str,
) {
    let span = diagnostic.span.clone().unwrap_or_default();
    let written = text.get(span.clone()).unwrap_or_default();
    if let Finding::Unfinished(_) = hints.finding {
        return reword_unfinished(diagnostic, span.start, written);
    }
    let Some(patch) = patches.first() else { return };
    let inserted = patch.inserted.first().map(|label| hints.phrase(label));
    let message = match (&hints.finding, inserted) {
        (Finding::Unclosed(_), closer) => {
            if let Some(closer) = closer {
                diagnostic.labels.push(Label::new(
                    patch.span.clone(),
                    format!("expected {closer} here"),
                ));
            }
            if written.ends_with(is_quote) {
                String::from("this string is never closed")
            } else {
                format!("this `{written}` is never closed")
            }
        }
        (Finding::ClosesNothing(_), _) => {
            let message = format!("this `{written}` closes nothing");
            if span == shown {
                diagnostic.message = message;
                return point_at_repair(diagnostic, patch, text);
            }
            message
        }
        (Finding::AtLineEnd, Some(sign)) => format!("expected {sign} at the end of this line"),
        (Finding::Misspelt(_), Some(keyword)) => {
            if patches.len() == 1 && patch.inserted.len() + patch.deleted.len() == 2 {
                diagnostic.help = Some(format!("did you mean {keyword}?"));
            }
            format!("expected {keyword}, found `{written}`")
        }
        (Finding::Earlier(_), Some(token)) if span.is_empty() => format!("expected {token} here"),
        (Finding::Earlier(_), _) => String::from("this does not belong here"),
        _ => return point_at_repair(diagnostic, patch, text),
    };
    let symptom = core::mem::replace(&mut diagnostic.message, message);
    if !are_adjacent(&patch.span, &shown, text) {
        diagnostic.labels.push(Label::new(shown, symptom));
    }
}

/// Says where the help applies, if that is not at the error.
pub(crate) fn point_at_repair(diagnostic: &mut Diagnostic, patch: &Patch, text: &str) {
    let is_apart = |span| !are_adjacent(&patch.span, span, text);
    if diagnostic.help.is_some() && diagnostic.span.as_ref().is_some_and(is_apart) {
        diagnostic
            .labels
            .push(Label::new(patch.span.clone(), "the mistake may be here"));
    }
}

/// Whether there is nothing but white space from the end of one span to the start of a later one.
fn are_adjacent(first: &Range<usize>, second: &Range<usize>, text: &str) -> bool {
    text.get(first.end..second.start)
        .is_none_or(|between| between.trim_start().is_empty())
}

/// Nothing tells for sure where the token should have ended, so there is no help.
fn reword_unfinished(diagnostic: &mut Diagnostic, start: usize, written: &str) {
    let mut signs = written.char_indices().take(LONGEST_OPENING);
    let quote = signs
        .clone()
        .take_while(|&(_, sign)| sign.is_ascii_alphabetic() || is_quote(sign))
        .find(|&(_, sign)| is_quote(sign));
    let length = match quote {
        Some((index, _)) => index + 1,
        None => signs
            .find(|&(_, sign)| !sign.is_ascii_punctuation())
            .map_or(0, |(index, _)| index),
    };
    diagnostic.message = match (quote, &written[..length]) {
        (Some(_), _) => String::from("this string is never closed"),
        (None, "") => String::from("this is never closed"),
        (None, opening) => format!("this `{opening}` is never closed"),
    };
    diagnostic.span = Some(start..start + length);
    diagnostic.help = None;
    diagnostic.edits.clear();
}
