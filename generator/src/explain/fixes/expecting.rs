//! Keeps each `%expect` right when a fix takes conflicts away.

use super::draft::Draft;
use super::subject::Subject;
use crate::automaton::expectations::{self, Tally};
use crate::explain::expect::count_unforked;
use crate::lower::flat::Expect;
use crate::support::edit::Edit;

/// The edits to the original, `old`, that make its counts those of `draft`.
pub fn update(old: Subject<'_>, draft: &Draft<'_>) -> Vec<Edit> {
    let new = draft.subject();
    let mut updates = Vec::new();
    if let Some(before) = expectations::tallies(old.grammar, old.automaton) {
        if !before.iter().all(Tally::is_met) {
            return updates;
        }
        for tally in expectations::tallies(new.grammar, new.automaton).unwrap_or_default() {
            let start = draft.start_in_original(tally.span);
            let is_same = |old: &&Tally| old.stated.is_some() && old.span.at_start() == start;
            if !tally.is_met()
                && tally.stated.is_some()
                && let Some(&Tally { span, .. }) = before.iter().find(is_same)
            {
                updates.push(Edit::new(
                    span,
                    format!("{} {}", tally.keyword, tally.found),
                ));
            }
        }
    } else if let Some(Expect { conflicts, span }) = old.grammar.expect
        && old.sources.text(span).starts_with("%expect ")
    {
        // A count that was too low stays, unless it would now be too high.
        let left = count_unforked(new.automaton);
        if conflicts != left && (conflicts == count_unforked(old.automaton) || conflicts > left) {
            updates.push(Edit::new(span, format!("%expect {left}")));
        }
    }
    updates
}
