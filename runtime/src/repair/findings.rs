//! Says what a repair means to the person who wrote the input.

use core::ops::Range;

use super::candidates::{Candidate, ENOUGH, Field, Mistake};
use super::plan::Cost;
use super::vocabulary::{Class, alias};
use crate::automaton::machine::{Automaton, Terminal};
use crate::characters::is_quote;
use crate::detail::Finding;
use crate::source::upcoming::Gap;

/// How many symbols under the start of its production the keyword of a phrase is looked for, as `function` is for a body.
const KEYWORD_DEPTH: usize = 3;

/// From this cost on, a change is odd. The second is for a token that is put in where the text was right so far.
const ODD: Cost = 100;
const ODD_BEHIND: Cost = 55;

/// The first change of a candidate.
fn first_change<'c, A>(field: &'c Field<'_, '_, '_, A>, mut index: usize) -> &'c Candidate {
    while let Some(parent) = field.candidates[index].cut.site.parent {
        index = parent;
    }
    &field.candidates[index]
}

/// What a change says is wrong, wherever that may be.
#[derive(PartialEq)]
enum Gist {
    /// An opening bracket has no partner, so either one is missing or it is one too many.
    Unclosed,
    Unopened,
    Other(Option<Terminal>, Option<Terminal>),
}

/// The tokens that a change inserts and deletes first.
fn tokens(change: &Candidate) -> (Option<Terminal>, Option<Terminal>) {
    (
        change.inserted,
        change.cut.deleted.map(|[first, _]| first.terminal),
    )
}

/// Whether a token opens or closes a string that the parser reads in parts.
fn is_quote_token<A: Automaton>(field: &Field<'_, '_, '_, A>, token: Terminal) -> bool {
    alias(&field.scout.simulator.automaton(), token).is_some_and(|text| text.ends_with(is_quote))
}

fn gist<A: Automaton>(field: &Field<'_, '_, '_, A>, index: usize) -> Gist {
    let change = first_change(field, index);
    let is_opener = |token| field.scout.vocabulary.class(token) == Class::Opener;
    let is_quote = |token| is_quote_token(field, token);
    let is_closer = |token| field.scout.closers.contains(&token);
    match tokens(change) {
        (Some(token), None) if is_closer(token) || is_quote(token) && change.ends_phrase => {
            Gist::Unclosed
        }
        (None, Some(token)) if change.cut.count == 1 && (is_opener(token) || is_quote(token)) => {
            Gist::Unclosed
        }
        (None, Some(token)) if change.cut.count == 1 && is_closer(token) => Gist::Unopened,
        (Some(token), None) if is_opener(token) && is_closer(field.wrong.terminal) => {
            Gist::Unopened
        }
        (inserted, deleted) => Gist::Other(inserted, deleted),
    }
}

/// Whether a repair is so unlikely that a mistake which no candidate undoes would explain the error as well. That may
/// be a construct of another language, or a text that is not finished. Several changes are odd together, unless all
/// close what is open.
pub(super) fn is_odd<A: Automaton>(field: &Field<'_, '_, '_, A>, best: usize) -> bool {
    let closes = |change: &Candidate| {
        let Some(token) = change.inserted.filter(|_| change.cut.count == 0) else {
            return false;
        };
        let is_further = change.cut.site.parent.is_some();
        field.scout.closers.contains(&token)
            || is_further && field.scout.vocabulary.class(token) == Class::Separator
            || change.ends_phrase && is_quote_token(field, token)
    };
    let last = &field.candidates[best];
    let mut changes = core::iter::successors(Some(last), |change| {
        field.candidates.get(change.cut.site.parent?)
    });
    if changes.all(closes) {
        return false;
    }
    if last.cut.site.parent.is_some() {
        return true;
    }
    if last.cut.count == 0 && last.cut.site.origin < field.scout.history.len() {
        // Where the text ends soon after the error, little speaks for such a repair.
        return last.cost >= ODD_BEHIND || last.passed < ENOUGH;
    }
    last.cost >= ODD
}

/// Whether one of the `rivals`, which cost little more than the best, does something else.
pub(super) fn is_guess<A>(field: &Field<'_, '_, '_, A>, best: usize, rivals: &[usize]) -> bool {
    let own = tokens(first_change(field, best));
    rivals
        .iter()
        .any(|&rival| tokens(first_change(field, rival)) != own)
}

/// It says no more than the `rivals` agree with.
pub(super) fn finding<A: Automaton>(
    field: &mut Field<'_, '_, '_, A>,
    best: usize,
    rivals: &[usize],
) -> Finding<usize> {
    let change = *first_change(field, best);
    let deleted = change
        .cut
        .deleted
        .map(|[first, last]| first.start..last.end);
    if let (Mistake::Unfinished(end), Some(token)) = (change.mistake, &deleted) {
        return Finding::Unfinished(token.start..end);
    }
    if let Some(span) = field.unfinished.clone() {
        return Finding::Unfinished(span);
    }
    let own = gist(field, best);
    if field.upcoming.text().is_empty() || rivals.iter().any(|&rival| gist(field, rival) != own) {
        return Finding::Nothing;
    }
    let is_behind = change.cut.site.origin < field.scout.history.len();
    let gap = change.cut.site.before.end..change.cut.site.before.end;
    // A quote that is one too many may be a sign of its own, as in `a'`.
    let deletes_quote = tokens(&change)
        .1
        .is_some_and(|token| is_quote_token(field, token));
    match (own, change.inserted, deleted) {
        (_, _, Some(word)) if change.mistake == Mistake::Misspelling => Finding::Misspelt(word),
        (Gist::Unclosed, _, Some(opener)) if !deletes_quote => Finding::Unclosed(opener),
        (Gist::Unopened, _, closer) => {
            Finding::ClosesNothing(closer.unwrap_or(field.wrong.start..field.wrong.end))
        }
        (_, _, Some(span)) if is_behind => Finding::Earlier(span),
        (_, Some(terminal), None) => match opener(field, &change, terminal) {
            Some(opener) => Finding::Unclosed(opener),
            None if ends_line(field, &change, terminal) => Finding::AtLineEnd,
            // What is missing at the start of a line belongs to the token that is there.
            None if is_behind && change.following[0].is_some_and(|(gap, _)| gap == Gap::Line) => {
                let next = field.token(change.cut.site.origin).start;
                Finding::Earlier(next..next)
            }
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
        quote if change.ends_phrase && quote.ends_with(is_quote) => Some(quote),
        _ if scout.vocabulary.class(closer) == Class::Keyword => None,
        _ => return None,
    };
    let phrase = scout.simulator.phrase_ended_by(before.stack, closer)?;
    let mut symbols = phrase.symbols.into_iter();
    let (height, _) = match partner {
        Some(partner) => symbols.find(|&(_, symbol)| {
            // The partner may have a prefix, as `${` has.
            alias(&automaton, symbol).is_some_and(|text| text.ends_with(partner))
        })?,
        None if phrase.length < 3 => return None,
        None => {
            let mut outer = symbols.skip(phrase.length - 2).take(KEYWORD_DEPTH + 1);
            outer.find(|&(_, symbol)| scout.vocabulary.class(symbol) == Class::Keyword)?
        }
    };
    scout.indentation.token_at(before.anchors, height)
}
