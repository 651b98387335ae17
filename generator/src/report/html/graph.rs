//! A small automaton as a picture, with a column for each distance from the start. Every way into a state is on
//! one symbol, so the state carries that and the arrows need no labels.

use crate::automaton::{Automaton, Skeleton, StateId};
use crate::grammar::{FlatGrammar, Grammar};
use crate::report::markup::escape;
use crate::support::ids::IdVec;

/// A larger automaton is not drawn.
const MOST_STATES: usize = 60;

// These are in pixels.
const BOX_HEIGHT: usize = 26;
const BOX_PADDING: usize = 8;
const CHARACTER_WIDTH: usize = 8;
const COLUMN_GAP: usize = 70;
const ROW_GAP: usize = 30;
const LEFT_MARGIN: usize = 10;
const TOP_MARGIN: usize = 40;

const ARROW_TIP: &str = "<marker id=\"tip\" viewBox=\"0 0 8 8\" refX=\"8\" refY=\"4\" \
    markerUnits=\"userSpaceOnUse\" markerWidth=\"8\" markerHeight=\"8\" orient=\"auto\">\
    <polygon points=\"0,0 8,4 0,8\"/></marker>";

/// Where the box of a state is.
#[derive(Clone, Copy, Default)]
struct Place {
    left: usize,
    right: usize,
    /// The height of its middle, from the top of the picture.
    y: usize,
}

struct Layout {
    places: IdVec<StateId, Option<Place>>,
    width: usize,
    height: usize,
}

pub fn draw(grammar: &Grammar, automaton: &Automaton) -> String {
    if automaton.states.len() > MOST_STATES {
        return String::new();
    }
    let layout = lay_out(grammar, automaton);
    let mut arrows = String::new();
    let mut boxes = String::new();
    for (state, &place) in layout.places.entries() {
        let Some(place) = place else { continue };
        for (_, target) in automaton.possible_shifts(state) {
            arrows += &arrow(&layout, state, target);
        }
        for &(_, target) in automaton.states[state].gotos.iter() {
            arrows += &arrow(&layout, state, target);
        }
        boxes += &state_box(grammar, automaton, state, place);
    }
    let Layout { width, height, .. } = layout;
    format!(
        "<p>Each state has the symbol that leads to it. \
         Point at one to see its items and its arrows.</p>\n\
         <div class=\"scroll\"><svg id=\"graph\" width=\"{width}\" height=\"{height}\">\
         {ARROW_TIP}\n{arrows}{boxes}</svg></div>"
    )
}

/// Places the states breadth first, a column at a time.
fn lay_out(grammar: &Grammar, automaton: &Automaton) -> Layout {
    let mut layout = Layout {
        places: IdVec::filled(None, automaton.states.len()),
        width: LEFT_MARGIN,
        height: 0,
    };
    let mut column: Vec<StateId> = Skeleton::starts(grammar).collect();
    while !column.is_empty() {
        let mut longest_label = 0;
        for &state in &column {
            longest_label = longest_label.max(label(grammar, automaton, state).chars().count());
        }
        let left = layout.width;
        let right = left + longest_label * CHARACTER_WIDTH + 2 * BOX_PADDING;
        let mut y = TOP_MARGIN;
        for &state in &column {
            layout.places[state] = Some(Place { left, right, y });
            y += BOX_HEIGHT + ROW_GAP;
        }
        layout.width = right + COLUMN_GAP;
        layout.height = layout.height.max(y);

        let mut next_column = Vec::new();
        for &state in &column {
            for (_, target) in automaton.states[state].transitions() {
                if layout.places[target].is_none() {
                    next_column.push(target);
                }
            }
        }
        next_column.sort_unstable();
        next_column.dedup();
        column = next_column;
    }
    layout
}

/// The number of a state, and the start of the symbol that leads to it.
fn label(grammar: &Grammar, automaton: &Automaton, state: StateId) -> String {
    match automaton.known_suffix(grammar, state).last() {
        Some(&symbol) => format!("{state} {:.24}", grammar.label(symbol)),
        None => format!("{state} start"),
    }
}

fn arrow(layout: &Layout, source: StateId, target: StateId) -> String {
    let from = layout.places[source].unwrap_or_default();
    let to = layout.places[target].unwrap_or_default();
    let path = if source == target {
        // A small loop stands on top of the box.
        let top = from.y - BOX_HEIGHT / 2;
        format!("M{} {top} c0 -24 20 -24 20 0", from.left + BOX_PADDING)
    } else if to.left > from.left {
        let bend = (from.right + to.left) / 2;
        curve(
            [from.right, bend, bend, to.left],
            [from.y, from.y, to.y, to.y],
        )
    } else if to.left == from.left {
        // Within a column, an arrow bulges into the gap on the right.
        let bend = from.right + COLUMN_GAP / 2;
        curve(
            [from.right, bend, bend, to.right],
            [from.y, from.y, to.y, to.y],
        )
    } else {
        // An arrow to an earlier column sags below those that go forward.
        curve(
            [from.left, from.left - 40, to.right + 40, to.right],
            [from.y + 8, from.y + 30, to.y + 30, to.y + 8],
        )
    };
    let class = if to.left > from.left { "on" } else { "back" };
    format!("<path class=\"{class}\" data-from=\"{source}\" d=\"{path}\"/>\n")
}

/// A Bézier curve, from the coordinates of its start, its two control points and its end.
fn curve([x0, x1, x2, x3]: [usize; 4], [y0, y1, y2, y3]: [usize; 4]) -> String {
    format!("M{x0} {y0} C{x1} {y1} {x2} {y2} {x3} {y3}")
}

/// The box links to the state, and has its items as a tooltip.
fn state_box(grammar: &Grammar, automaton: &Automaton, state: StateId, place: Place) -> String {
    let mut items = Vec::new();
    for item in automaton.shown_items(grammar, state) {
        items.push(grammar.show_item(item, FlatGrammar::label));
    }
    let items = escape(&items.join("\n"));
    let class = match automaton.actions[state].conflicts().next() {
        Some(_) => " class=\"conflict\"",
        None => "",
    };
    let label = escape(&label(grammar, automaton, state));
    let left = place.left;
    let top = place.y - BOX_HEIGHT / 2;
    let width = place.right - left;
    let text_left = left + BOX_PADDING;
    let baseline = place.y + 4;
    format!(
        "<a href=\"#state-{state}\" data-state=\"{state}\"{class}><title>{items}</title>\
         <rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{BOX_HEIGHT}\" rx=\"6\"/>\
         <text x=\"{text_left}\" y=\"{baseline}\">{label}</text></a>\n"
    )
}
