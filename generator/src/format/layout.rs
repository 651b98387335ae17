//! Lays out the parts of a file: a declaration on each line, and a blank line before each rule and `%%`.

use super::outline::{Outline, Part, Words};
use super::page::{Page, Place, STEP, WIDTH};
use super::productions;
use crate::support::edit::Edit;
use crate::support::source::FileId;

/// The indentation of what goes on from the line before.
const CONTINUED: usize = 2 * STEP;

pub fn lay_out(outline: &Outline<'_>, file: FileId, text: &str) -> Vec<Edit> {
    let mut page = Page::new(outline, file, text);
    for part in &outline.parts {
        match part {
            Part::Declaration {
                head,
                items,
                has_rich_items,
            } => {
                page.put_all(head.clone(), Place::Apart(0), CONTINUED);
                put_list(&mut page, items, *has_rich_items);
            }
            Part::Separator(word) => page.put(*word, Place::Paragraph),
            Part::Rule {
                conditions,
                head,
                productions,
            } => {
                let mut place = Place::Paragraph;
                for condition in conditions.clone() {
                    page.put(condition, place);
                    place = Place::Line(0);
                }
                page.put_all(head.clone(), place, CONTINUED);
                productions::put_body(&mut page, productions, STEP);
            }
            Part::Trailer(word) => page.put(*word, Place::Follow(0)),
        }
        page.is_after_rule = matches!(part, Part::Rule { .. });
    }
    page.finish()
}

/// A list that does not fit after its keyword fills further lines, or has an item on each.
fn put_list(page: &mut Page<'_>, items: &[Words], has_rich_items: bool) {
    let (Some(first), Some(last)) = (items.first(), items.last()) else {
        return;
    };
    let is_alone = items.len() == 1;
    let is_column = has_rich_items && !is_alone && !page.has_room_for(first.start..last.end);
    for item in items {
        let gains_by_break =
            page.column() > CONTINUED && CONTINUED + page.outline.width(item.clone()) <= WIDTH;
        let is_crowded = !is_alone && gains_by_break && !page.has_room_for(item.clone());
        let place = if is_column || is_crowded {
            Place::Line(CONTINUED)
        } else {
            Place::Follow(CONTINUED)
        };
        page.put_all(item.clone(), place, CONTINUED);
    }
}
