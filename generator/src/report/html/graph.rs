//! A small automaton as a picture, with a column for each distance from the start. Every way into a state is on
//! one symbol, so the state carries that and the arrows need no labels.

use super::escape;
use crate::automaton::{Automaton, Skeleton, StateId};
use crate::grammar::{FlatGrammar, Grammar};
use crate::support::ids::IdVec;

const MOST_STATES: usize = 60;
const HEIGHT: usize = 26;
const GAP: [usize; 2] = [70, 30];
const MARGIN: usize = 40;

pub fn draw(grammar: &Grammar, automaton: &Automaton) -> String {
    if automaton.states.len() > MOST_STATES {
        return String::new();
    }
    let label = |state: StateId| {
        let symbol = automaton.known_suffix(grammar, state).last();
        format!(
            "{state} {:.24}",
            symbol.map_or("start", |&symbol| grammar.label(symbol))
        )
    };
    // The left, the right and the middle height of each state.
    let mut boxes: IdVec<StateId, Option<[usize; 3]>> = IdVec::filled(None, automaton.states.len());
    let (mut column, mut left, mut bottom): (Vec<StateId>, _, _) =
        (Skeleton::starts(grammar).collect(), 10, 0);
    while let Some(width) = column
        .iter()
        .map(|&state| 16 + 8 * label(state).chars().count())
        .max()
    {
        for (row, &state) in column.iter().enumerate() {
            boxes[state] = Some([left, left + width, MARGIN + row * (HEIGHT + GAP[1])]);
        }
        (left, bottom) = (
            left + width + GAP[0],
            bottom.max(MARGIN + column.len() * (HEIGHT + GAP[1])),
        );
        let targets: Vec<StateId> = column
            .drain(..)
            .flat_map(|state| {
                automaton.states[state]
                    .transitions()
                    .map(|(_, target)| target)
            })
            .collect();
        for target in targets
            .into_iter()
            .filter(|&target| boxes[target].is_none())
        {
            column.extend((!column.contains(&target)).then_some(target));
        }
        column.sort_unstable();
    }

    let (mut arrows, mut nodes) = (String::new(), String::new());
    for (state, &[start, end, y]) in boxes
        .entries()
        .filter_map(|(state, place)| Some((state, place.as_ref()?)))
    {
        let gotos = automaton.states[state]
            .gotos
            .iter()
            .map(|&(_, target)| target);
        for target in automaton
            .shifts(state)
            .map(|(_, target)| target)
            .chain(gotos)
        {
            let [near, far, level] = boxes[target].unwrap_or_default();
            let (class, path) = match target == state {
                true => (
                    "back",
                    format!("M{} {} c0 -24 20 -24 20 0", start + 8, y - HEIGHT / 2),
                ),
                false if near > start => (
                    "on",
                    format!(
                        "M{end} {y} C{0} {y} {0} {level} {near} {level}",
                        (end + near) / 2
                    ),
                ),
                false if near == start => (
                    "back",
                    format!(
                        "M{end} {y} C{0} {y} {0} {level} {far} {level}",
                        end + GAP[0] / 2
                    ),
                ),
                false => (
                    "back",
                    format!(
                        "M{start} {} C{} {} {} {} {far} {}",
                        y + 8,
                        start - 40,
                        y + 30,
                        far + 40,
                        level + 30,
                        level + 8
                    ),
                ),
            };
            arrows += &format!("<path class=\"{class}\" data-from=\"{state}\" d=\"{path}\"/>\n");
        }
        let items: Vec<String> = automaton
            .shown_items(grammar, state)
            .map(|item| grammar.show_item(item, FlatGrammar::label))
            .collect();
        nodes += &format!(
            "<a href=\"#state-{state}\" data-state=\"{state}\"{}><title>{}</title><rect x=\"{start}\" y=\"{}\" width=\"{}\" height=\"{HEIGHT}\" rx=\"6\"/><text x=\"{}\" y=\"{}\">{}</text></a>\n",
            if automaton.actions[state].conflicts().next().is_some() {
                " class=\"conflict\""
            } else {
                ""
            },
            escape(&items.join("\n")),
            y - HEIGHT / 2,
            end - start,
            start + 8,
            y + 4,
            escape(&label(state))
        );
    }
    format!(
        "<p>Each state has the symbol that leads to it. Point at one to see its items and its arrows.</p>\n<div class=\"scroll\"><svg id=\"graph\" width=\"{left}\" height=\"{bottom}\">\
         <marker id=\"tip\" viewBox=\"0 0 8 8\" refX=\"8\" refY=\"4\" markerUnits=\"userSpaceOnUse\" markerWidth=\"8\" markerHeight=\"8\" orient=\"auto\"><polygon points=\"0,0 8,4 0,8\"/></marker>\n{arrows}{nodes}</svg></div>"
    )
}
