//! Lays out the productions of a rule, one under another, with their actions in one column.
//!
//! ```text
//! statement:
//!   | "break"                   { Statement::Break }
//!   | "goto"; name = NAME       { Statement::Goto(name) }
//!   | "for"; name = NAME; "in"; values = separated_nonempty_list(",", expr); "do"; body = block; "end"
//!                               { Statement::For { name, values, body } }
//! ```
//!
//! A production that is too long goes on in the next line. A call that is too long even for that has an argument on
//! each line, and an anonymous rule among them is laid out as a rule is.

use super::outline::{Argument, Item, Outline, Production};
use super::page::{Page, Place, STEP, WIDTH};

/// One long production does not push the actions of the others further than this.
const FURTHEST_COLUMN: usize = 72;

/// `indentation` is that of the bars.
pub fn put_body(page: &mut Page<'_>, productions: &[Production], indentation: usize) {
    let inside = indentation + STEP;
    let column = column_of_tails(page.outline, productions, inside);
    for (index, production) in productions.iter().enumerate() {
        let mut place = Place::Line(inside);
        if let Some(bar) = production.bar {
            let is_first = index == 0;
            page.put(
                bar,
                if is_first {
                    Place::Line(indentation)
                } else {
                    Place::Apart(indentation)
                },
            );
            place = Place::Spaced(inside);
        }
        for (index, item) in production.items.iter().enumerate() {
            if index > 0 {
                let fits = page.has_room_for(item.words.clone());
                place = if fits {
                    Place::Follow(inside)
                } else {
                    Place::Line(inside)
                };
            }
            put_item(page, item, place, inside);
        }
        if !production.tail.is_empty() {
            if production.bar.is_some() || !production.items.is_empty() {
                place = place_of_tail(page.outline, production, inside, column);
            }
            page.put_all(production.tail.clone(), place, inside);
        }
    }
}

fn put_item(page: &mut Page<'_>, item: &Item, place: Place, indentation: usize) {
    let Some(first) = item.arguments.first() else {
        return page.put_all(item.words.clone(), place, indentation);
    };
    let mut must_fit = item.words.clone();
    // Nothing is gained by breaking a call such as `midrule({`, whose one action goes on in the next lines anyway.
    if let ([only], 1) = (&first.productions[..], item.arguments.len())
        && !only.tail.is_empty()
        && page.outline.words[only.tail.start].text.contains('\n')
    {
        must_fit.end = only.tail.start;
    }
    if indentation + page.outline.width(must_fit) <= WIDTH {
        return page.put_all(item.words.clone(), place, indentation);
    }
    page.put_all(item.words.start..first.head.start, place, indentation);
    let mut close = 0;
    for (index, argument) in item.arguments.iter().enumerate() {
        if index > 0 {
            page.put(close, Place::Follow(indentation + STEP));
        }
        put_argument(page, argument, indentation + STEP);
        close = argument.end;
    }
    page.put_all(close..item.words.end, Place::Line(indentation), indentation);
}

fn put_argument(page: &mut Page<'_>, argument: &Argument, indentation: usize) {
    page.put_all(argument.head.clone(), Place::Line(indentation), indentation);
    let has_bars = argument.productions.len() > 1;
    let outdent = if has_bars { 0 } else { STEP };
    put_body(page, &argument.productions, indentation - outdent);
}

/// The column in which most tails fit on the lines of their productions, and of those the first.
fn column_of_tails(
    outline: &Outline<'_>,
    productions: &[Production],
    inside: usize,
) -> Option<usize> {
    // Each tail could start in any column of its range.
    let mut ranges = Vec::new();
    for production in productions {
        let front = production.front();
        let mut end = inside - 1;
        if !front.is_empty() {
            end += outline.words[front.start].width_of_lead().max(1) + outline.width(front);
        }
        if let Some(first) = outline.words[production.tail.clone()].first() {
            let comments = first.width_of_lead().saturating_sub(1);
            let last = WIDTH.saturating_sub(outline.width(production.tail.clone()));
            ranges.push(end + comments + STEP..=last);
        }
    }
    let mut best = None;
    let mut most = 0;
    for column in 0..WIDTH {
        if column > FURTHEST_COLUMN && best.is_some_and(|best| best <= FURTHEST_COLUMN) {
            break;
        }
        let count = ranges
            .iter()
            .filter(|range| range.contains(&column))
            .count();
        if count > most {
            best = Some(column);
            most = count;
        }
    }
    best
}

fn place_of_tail(
    outline: &Outline<'_>,
    production: &Production,
    inside: usize,
    column: Option<usize>,
) -> Place {
    let action = outline.words[production.tail.start].text;
    if action.contains('\n') {
        return place_of_block(action, inside);
    }
    match column {
        Some(column) if column + outline.width(production.tail.clone()) <= WIDTH => {
            Place::Column(column)
        }
        _ => Place::Line(inside),
    }
}

/// The lines of an action cannot be moved, so its `{` goes where they would have it: above a `}` that starts a line, or
/// else a little before the code of the second line.
fn place_of_block(action: &str, inside: usize) -> Place {
    let mut later_lines = action
        .lines()
        .skip(1)
        .filter(|line| !line.trim().is_empty());
    let second = later_lines.next().unwrap_or_default();
    let last = later_lines.last().unwrap_or(second);
    if !matches!(last.trim(), "}" | "}?") {
        return Place::Line(indentation_of(second).saturating_sub(STEP).max(inside));
    }
    match indentation_of(last) {
        indentation if indentation < inside => Place::Spaced(inside),
        indentation => Place::Line(indentation),
    }
}

fn indentation_of(line: &str) -> usize {
    const TAB: usize = 4;
    let mut width = 0;
    for character in line.chars() {
        match character {
            ' ' => width += 1,
            '\t' => width += TAB,
            _ => break,
        }
    }
    width
}
