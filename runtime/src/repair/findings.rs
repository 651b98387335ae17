//! Says what a repair means to the person who wrote the input.

use core::ops::Range;

use super::candidates::{Candidate, Field, Mistake};
use super::vocabulary::{Class, alias};
use crate::automaton::machine::{Automaton, Terminal};
use crate::detail::Finding;
use crate::source::upcoming::Gap;

/// How many symbols under the start of its production the keyword of a phrase is looked for, as `function` is for a body.
const KEYWORD_DEPTH: usize = 3;

/// The first change of a candidate.
fn first_change<'c, A>(field: &'c Field<'_, '_, '_, A>, mut index: usize) -> &'c Candidate {
    while let Some(parent) = field.candidates[index].cut.site.parent {
        index = parent;
    }
    &field.candidates[index]
}

/// Whether two candidates say the same, if perhaps of different places.
pub(super) fn are_alike<A>(field: &Field<'_, '_, '_, A>, left: usize, right: usize) -> bool {
    let (left, right) = (first_change(field, left), first_change(field, right));
    let gist = |change: &Candidate| {
        (
            change.inserted,
            change.cut.deleted.map(|[first, _]| first.terminal),
        )
    };
    match (left.mistake, right.mistake) {
        (Mistake::Unfinished(_), Mistake::Unfinished(_)) => true,
        _ => gist(left) == gist(right),
    }
}

pub(super) fn finding<A: Automaton>(
    field: &mut Field<'_, '_, '_, A>,
    best: usize,
    is_guess: bool,
) -> Finding<usize> {
    let change = *first_change(field, best);
    let deleted = change
        .cut
        .deleted
        .map(|[first, last]| first.start..last.end);
    if let (Mistake::Unfinished(end), Some(token)) = (change.mistake, &deleted) {
        return Finding::Unfinished(token.start..end);
    }
    if is_guess {
        return Finding::Guess;
    }
    if field.upcoming.text().is_empty() {
        return Finding::Nothing;
    }
    let is_closer = |terminal: Terminal| field.scout.closers.contains(&terminal);
    let is_behind = change.cut.site.origin < field.scout.history.len();
    let gap = change.cut.site.before.end..change.cut.site.before.end;
    match (change.inserted, change.cut.deleted, deleted) {
        (_, _, Some(word)) if change.mistake == Mistake::Misspelling => Finding::Misspelt(word),
        (None, Some([token, _]), Some(span))
            if change.cut.count == 1 && is_closer(token.terminal) =>
        {
            Finding::ClosesNothing(span)
        }
        (_, _, Some(span)) if is_behind => Finding::Earlier(span),
        (Some(terminal), None, _) => match opener(field, &change, terminal) {
            Some(opener) => Finding::Unclosed(opener),
            None if ends_line(field, &change, terminal) => Finding::AtLineEnd,
            None if is_behind => Finding::Earlier(gap),
            None => Finding::Nothing,
        },
        _ => Finding::Nothing,
    }
}

/// Whether a token that is inserted is a sign at the end of a line.
fn ends_line<A: Automaton>(
    field: &Field<'_, '_, '_, A>,
    change: &Candidate,
    terminal: Terminal,
) -> bool {
    let automaton = field.scout.simulator.automaton();
    let is_last = |(gap, next)| gap == Gap::Line || next == automaton.end_terminal();
    let class = field.scout.vocabulary.class(terminal);
    matches!(class, Class::Separator | Class::Closer) && change.following[0].is_some_and(is_last)
}

/// Where the bracket or the keyword is that an inserted token closes, if it does.
fn opener<A: Automaton>(
    field: &mut Field<'_, '_, '_, A>,
    change: &Candidate,
    closer: Terminal,
) -> Option<Range<usize>> {
    let before = change.cut.site.before;
    let scout = &mut *field.scout;
    let automaton = scout.simulator.automaton();
    let partner = match alias(&automaton, closer)? {
        ")" => Some("("),
        "]" => Some("["),
        "}" => Some("{"),
        _ if scout.vocabulary.class(closer) == Class::Keyword => None,
        _ => return None,
    };
    let phrase = scout.simulator.phrase_ended_by(before.stack, closer)?;
    let mut symbols = phrase.symbols.into_iter();
    let (height, _) = match partner {
        Some(partner) => symbols.find(|&(_, symbol)| alias(&automaton, symbol) == Some(partner))?,
        None if phrase.length < 3 => return None,
        None => {
            let mut outer = symbols.skip(phrase.length - 2).take(KEYWORD_DEPTH + 1);
            outer.find(|&(_, symbol)| scout.vocabulary.class(symbol) == Class::Keyword)?
        }
    };
    scout.indentation.token_at(before.anchors, height)
}
