//! Conflicts as an editor shows them: on each production that causes one, with a place for each reading.

use super::brief::{SETTLING, verdict_with_examples};
use super::fixes;
use super::wording::Conflicts;
use crate::explain::{Explanation, Fix, Fork};
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Span;

/// How many productions of one cause are marked.
const MOST_PLACES: usize = 40;

impl Conflicts<'_> {
    /// The diagnostics of one cause, which differ only in their places. A harmless fork has none.
    pub fn inline(&self, explanation: &Explanation, has_sought_fixes: bool) -> Vec<Diagnostic> {
        let places = self.culprits(explanation);
        let mut diagnostic = match explanation.fork {
            None => Diagnostic::error(places[0], self.title(explanation)),
            Some(Fork::Unsettled) => self.ambiguity_at(places[0], explanation).help(SETTLING),
            Some(Fork::Harmless) => return Vec::new(),
        };
        for (index, reading) in explanation.readings.iter().enumerate() {
            let caption = format!("reading {}: {}", index + 1, self.action(reading));
            diagnostic = diagnostic.also(self.place(reading), caption);
        }
        diagnostic
            .notes
            .push(verdict_with_examples(self, explanation));
        diagnostic.notes.extend(self.diagnosis(explanation));
        if let Some(fix) = explanation.safe_fix() {
            let consequences = self.consequences(explanation, fix).join(" ");
            diagnostic
                .help
                .push(format!("{}. {consequences}", fixes::remedy(fix)));
        } else if has_sought_fixes && explanation.is_left_to_author() {
            diagnostic
                .notes
                .push(fixes::advice(explanation).to_string());
        }

        let mut diagnostics = Vec::new();
        for place in places {
            diagnostic.primary.span = place;
            diagnostics.push(diagnostic.clone());
        }
        diagnostics
    }

    /// What a fix does, with what speaks against it. A menu has room for no more.
    pub fn title_of_fix(&self, fix: &Fix) -> String {
        let mut title = fixes::remedy(fix);
        title[..1].make_ascii_uppercase();
        if fix.lost().is_some() {
            title += &format!(". {}", self.effect_on_language(fix));
        } else if !fix.is_safe() {
            let caveats: Vec<String> = fix.caveats.iter().map(fixes::caveat).collect();
            title += &format!(". {}", caveats.join(" "));
        }
        title
    }

    /// The productions that the parser could finish at one of the conflicts. There is one at least.
    fn culprits(&self, explanation: &Explanation) -> Vec<Span> {
        let mut places = Vec::new();
        for reading in explanation.readings.iter().rev() {
            if places.is_empty() || self.grammar.items[reading.item].next.is_none() {
                places.push(self.place(reading));
            }
        }
        for member in &explanation.members {
            let choices = &self.automaton.actions[member.state].choices;
            let at_token = choices.iter().filter(|choice| choice.token == member.token);
            for &id in at_token.flat_map(|choice| &choice.reductions) {
                let production = &self.grammar.productions[id];
                // One of the library's has the place of its first call, which may not be the one at fault.
                if places.len() < MOST_PLACES
                    && !production.is_library()
                    && !places.contains(&production.span)
                {
                    places.push(production.span);
                }
            }
        }
        places.sort();
        places.dedup();
        places
    }
}
