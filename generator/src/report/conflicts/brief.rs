//! The first few conflicts in brief, as errors, and a warning for each ambiguity that a fork would come to.

use super::diff::diff;
use super::fixes;
use super::wording::Conflicts;
use crate::automaton::expectations::{self, Tally};
use crate::explain::{self, Explanation, Fix, Fork, Reading, Verdict};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::source::Span;
use crate::support::{render, words};

/// How many causes get an error of their own.
pub const BRIEFS: usize = 3;
/// How many readings an error points to besides its main one.
const MOST_OTHER_READINGS: usize = 3;
/// A longer diff is cut short.
const LONGEST_DIFF: usize = 24;
/// A note or a help starts after the numbers of the lines, and Cargo indents it further.
const NOTE_WIDTH: usize = 84;
/// What the numbers of the lines, the bar after them and Cargo's indentation may take.
const MARGIN: usize = 10;

pub(super) const SETTLING: &str = "`%dprec` can rank the two parses, and `%merge` can keep both";

impl Conflicts<'_> {
    /// The errors refer to the `.conflicts` file at `path`, which may or may not have been written.
    pub fn errors(&self, path: &str, is_written: bool) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for explanation in self.explanations.iter().take(BRIEFS) {
            if explanation.fork.is_none() {
                let error = Diagnostic::error(self.span(explanation), self.title(explanation));
                errors.push(brief(self, explanation, error));
            }
        }
        if let Some(last) = errors.pop() {
            let help = self.closing_help(errors.len() + 1, path, is_written);
            errors.push(last.help(help));
        }
        errors.splice(..0, self.miscounts());
        errors
    }

    /// An error for each `%expect` that is not met. The conflicts must be unexpected.
    pub fn miscounts(&self) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        if let Some(tallies) = expectations::tallies(self.grammar, self.automaton) {
            errors.extend(tallies.iter().filter(|tally| !tally.is_met()).map(miscount));
        } else if let Some(expect) = self.grammar.expect {
            let mut found = words::count(explain::count_unforked(self.automaton), "conflict");
            if self.automaton.has_forks {
                found += " besides its forks";
            }
            let message = format!("the grammar has {found}, but expects {}", expect.conflicts);
            errors.push(Diagnostic::error(expect.span, message));
        }
        errors
    }

    /// Counts the causes, of which `shown` have an error, and says where to go from here.
    fn closing_help(&self, shown: usize, path: &str, is_written: bool) -> String {
        let verb = if explain::count(self.automaton) == 1 {
            "is"
        } else {
            "are"
        };
        let mut count = format!("there {verb} {}", self.summary());
        if self.causes > shown && !self.automaton.has_forks {
            count += &format!("; {} more not shown", self.causes - shown);
        }
        let pointer = if is_written {
            format!("{path} explains each in full")
        } else {
            format!("`--explain` writes {path}, which explains each in full")
        };
        let mut lines = vec![
            words::wrap(&count, NOTE_WIDTH),
            words::wrap(&pointer, NOTE_WIDTH),
        ];
        if self
            .explanations
            .iter()
            .any(|each| each.safe_fix().is_some())
        {
            lines.push("`trilith fix` makes the safe fixes".to_string());
        }
        lines.join("\n")
    }

    pub fn ambiguities(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for explanation in self.explanations {
            if explanation.fork != Some(Fork::Unsettled) {
                continue;
            }
            let warning = self.ambiguity_at(self.span(explanation), explanation);
            warnings.push(brief(self, explanation, warning).help(SETTLING));
        }
        warnings
    }

    /// The heading of the warning about a fork that nothing settles.
    pub(super) fn ambiguity_at(&self, span: Span, explanation: &Explanation) -> Diagnostic {
        let last = &explanation.readings[explanation.readings.len() - 1];
        let rule = &self.grammar.nonterminals[self.production(last).lhs].name;
        let message = "nothing settles this ambiguity, so some input will be an error";
        Diagnostic::warning(Lint::Ambiguity, rule, span, message)
    }

    /// The place to change: what the fix rewrites, or else the production of the last reading.
    fn span(&self, explanation: &Explanation) -> Span {
        let place = self.place(&explanation.readings[explanation.readings.len() - 1]);
        let line = |span: Span| (span.file, self.sources.files[span.file].line(span.start));
        match explanation.safe_fix().and_then(|fix| fix.site) {
            Some(site) if line(site) != line(place) => site,
            _ => place,
        }
    }

    /// What the parser does under a reading, in as many words as fit after its place. There may be room for none.
    fn label(&self, lead: &str, reading: &Reading) -> Option<String> {
        let place = self.place(reading);
        let column = self.sources.files[place.file].column(place.end);
        let short = match self.grammar.items[reading.item].next {
            Some(_) => "read on here",
            None if self.production(reading).rhs.is_empty() => "take this to be empty",
            None => "finish this",
        };
        let mut labels = [&self.action(reading), short]
            .map(|action| format!("{lead} {action}"))
            .into_iter();
        labels.find(|label| MARGIN + column + label.chars().count() <= render::WIDTH)
    }
}

fn miscount(tally: &Tally) -> Diagnostic {
    let subject = if tally.is_of_production {
        "this production"
    } else {
        "the grammar"
    };
    let found = words::count(tally.found, tally.noun);
    let message = format!("{subject} has {found}, but expects {}", tally.expected());
    let error = Diagnostic::error(tally.span, message);
    match tally.stated {
        Some(_) => error,
        None => error.label("this counts only the other kind"),
    }
}

/// Adds the readings, the example and the best fix to a `heading`.
fn brief(conflicts: &Conflicts<'_>, explanation: &Explanation, heading: Diagnostic) -> Diagnostic {
    let (last, others) = explanation
        .readings
        .split_last()
        .expect("a conflict has two actions");
    let mut error = heading;
    let leads = std::iter::once("the parser can").chain(std::iter::repeat("or"));
    let readings: Vec<&Reading> = std::iter::once(last)
        .chain(others.iter().take(MOST_OTHER_READINGS))
        .collect();
    let labels: Option<Vec<String>> = readings
        .iter()
        .zip(leads.clone())
        .map(|(each, lead)| conflicts.label(lead, each))
        .collect();
    for (index, (reading, lead)) in readings.into_iter().zip(leads).enumerate() {
        let label = labels.as_ref().map_or("", |labels| &labels[index]);
        let place = conflicts.place(reading);
        if index == 0 && place == error.primary.span {
            error = error.label(label);
        } else {
            error = error.also(place, label);
        }
        if labels.is_none() {
            error = error.note(words::wrap(
                &format!("{lead} {}", conflicts.action(reading)),
                NOTE_WIDTH,
            ));
        }
    }
    if error.primary.span != conflicts.place(last) && labels.is_some() {
        error = error.label("change this");
    }
    error = error.note(verdict_with_examples(conflicts, explanation));
    if let Some(diagnosis) = conflicts.diagnosis(explanation) {
        error = error.note(words::wrap(&diagnosis, NOTE_WIDTH));
    }
    if let Some(fix) = explanation.safe_fix() {
        return error.help(help(conflicts, explanation, fix));
    }
    if explanation.is_left_to_author() {
        error = error.note(words::wrap(fixes::advice(explanation), NOTE_WIDTH));
    }
    if let Some(fix) = explanation.fixes.first() {
        let mut sentences = vec![format!("It is not safe to just {}.", fixes::remedy(fix))];
        for caveat in &fix.caveats {
            if fix.lost().is_none() || caveat.shows_a_way_out() {
                sentences.push(fixes::caveat(caveat));
            }
        }
        if fix.lost().is_some() {
            sentences.push(conflicts.effect_on_language(fix));
        }
        error = error.note(words::wrap(&sentences.join(" "), NOTE_WIDTH));
    }
    error
}

pub(super) fn verdict_with_examples(
    conflicts: &Conflicts<'_>,
    explanation: &Explanation,
) -> String {
    let example = |index: usize| {
        let fringe = conflicts.fringe(&explanation.readings[index].sentence);
        words::fold(&fringe, NOTE_WIDTH, "    ").join("\n")
    };
    let (first, second) = (example(0), example(1));
    match explanation.verdict {
        Verdict::Ambiguous => {
            format!("the grammar is ambiguous: at the •, this can be read in two ways\n{first}")
        }
        Verdict::Artefact => format!(
            "the default construction does not have this conflict, which is at the •\n{second}"
        ),
        Verdict::Undecided => {
            format!("one token after the • is not enough to tell these apart\n{first}\n{second}")
        }
    }
}

fn help(conflicts: &Conflicts<'_>, explanation: &Explanation, fix: &Fix) -> String {
    let mut lines = vec![words::wrap(&fixes::remedy(fix), NOTE_WIDTH)];
    let mut diff = diff(conflicts.sources, &fix.edits, NOTE_WIDTH);
    if diff.len() > LONGEST_DIFF + 1 {
        let rest = format!("and {} more lines", diff.len() - LONGEST_DIFF);
        diff.truncate(LONGEST_DIFF);
        diff.push(rest);
    }
    lines.extend(diff);
    for sentence in conflicts.consequences(explanation, fix) {
        lines.push(words::wrap(&sentence, NOTE_WIDTH));
    }
    lines.join("\n")
}
