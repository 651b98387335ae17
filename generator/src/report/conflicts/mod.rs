//! The `.conflicts` file, and the errors that point to it. Both are for a reader who has never heard of
//! an LR item: to shift is to "read", and to reduce is to "finish".

mod brief;
mod fixes;
mod wording;

use super::drawing::{draw, factor};
use crate::automaton::Automaton;
use crate::explain::{self, Explanation, Verdict};
use crate::grammar::tree::Step;
use crate::grammar::{Grammar, Symbol};
use crate::support::source::Sources;
use crate::support::words;
pub use brief::BRIEFS;
#[cfg(feature = "cli")]
pub use fixes::remedy;

pub const CONFLICTS_START: &str = "** Conflicts of ";
const WIDTH: usize = 100;
/// How many states or tokens are listed before "and so many more".
const LISTED: usize = 12;

pub struct Conflicts<'a> {
    pub sources: &'a Sources,
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    /// Those of the first so many `causes`.
    pub explanations: &'a [Explanation],
    pub causes: usize,
}

/// A part of an explanation.
pub enum Block {
    Paragraph(String),
    Figure(Vec<String>),
    /// What the readings share, where the dot stands for this symbol.
    Context(Vec<Step>, Symbol),
    /// Each with its caption.
    Readings(Vec<(String, Vec<Step>)>),
}

#[derive(Default)]
struct Page(Vec<Block>);

impl Page {
    fn paragraph(&mut self, text: &str) {
        self.0.push(Block::Paragraph(text.to_string()));
    }

    fn figure(&mut self, lines: Vec<String>) {
        self.0.push(Block::Figure(lines));
    }
}

impl Conflicts<'_> {
    pub fn file(&self) -> String {
        let name = self.sources.files[self.grammar.starts[0].name.span.file].name();
        let mut parts = vec![format!("{CONFLICTS_START}{name}: {}.", self.summary())];
        let figure = |lines: &[String]| {
            lines
                .iter()
                .map(|line| format!("    {line}").trim_end().to_string())
                .collect::<Vec<_>>()
                .join("\n")
        };
        for (explanation, number) in self.explanations.iter().zip(1..) {
            let (title, states) = (self.title(explanation), self.whereabouts(explanation));
            parts.push(format!(
                "{}\n** {number} of {}: {title}\n** {states}",
                "=".repeat(WIDTH),
                self.causes
            ));
            for block in self.blocks(explanation) {
                match block {
                    Block::Paragraph(text) => parts.push(words::wrap(&text, WIDTH)),
                    Block::Figure(lines) => parts.push(figure(&lines)),
                    Block::Context(steps, hole) => {
                        parts.push(figure(&draw(self.grammar, &steps, Some(hole))))
                    }
                    Block::Readings(readings) => {
                        parts.extend(readings.iter().flat_map(|(caption, steps)| {
                            [
                                words::wrap(caption, WIDTH),
                                figure(&draw(self.grammar, steps, None)),
                            ]
                        }))
                    }
                }
            }
        }
        parts.join("\n\n") + "\n"
    }

    pub(super) fn blocks(&self, explanation: &Explanation) -> Vec<Block> {
        let mut page = Page::default();
        self.example(&mut page, explanation);
        self.readings(&mut page, explanation);
        page.paragraph(&self.verdict(explanation));
        self.fixes(&mut page, explanation);
        page.0
    }

    pub(super) fn summary(&self) -> String {
        let (conflicts, states) = (
            explain::count(self.automaton),
            self.automaton.conflict_states(),
        );
        format!(
            "{} in {}, with {}",
            words::count(conflicts, "conflict"),
            words::count(states, "state"),
            words::count(self.causes, "cause")
        )
    }

    fn whereabouts(&self, explanation: &Explanation) -> String {
        let mut states: Vec<_> = explanation
            .members
            .iter()
            .map(|member| member.state)
            .collect();
        states.sort_unstable();
        states.dedup();
        let names = states.iter().map(ToString::to_string).collect();
        format!(
            "In state{} {} of the automaton.",
            if states.len() == 1 { "" } else { "s" },
            words::some_of(names, LISTED)
        )
    }

    fn example(&self, page: &mut Page, explanation: &Explanation) {
        let (readings, token) = (
            &explanation.readings,
            self.token(explanation.members[0].token),
        );
        let mut rows = Vec::new();
        for (index, reading) in
            readings
                .iter()
                .enumerate()
                .take(if explanation.verdict == Verdict::Ambiguous {
                    1
                } else {
                    usize::MAX
                })
        {
            let heading = if explanation.verdict == Verdict::Ambiguous {
                "Example:".to_string()
            } else {
                format!("Example {}:", index + 1)
            };
            let (symbols, tokens) = (self.fringe(&reading.tree), self.fringe(&reading.sentence));
            rows.push(format!("{heading:11}{symbols}"));
            rows.extend((tokens != symbols).then(|| format!("as tokens: {tokens}")));
        }
        page.paragraph(&format!(
            "At the •, with {token} next, the parser cannot choose between {} readings.",
            readings.len()
        ));
        page.figure(rows);
    }

    fn readings(&self, page: &mut Page, explanation: &Explanation) {
        let (common, parts) = factor(
            self.grammar,
            &explanation
                .readings
                .iter()
                .map(|reading| &reading.tree)
                .collect::<Vec<_>>(),
        );
        if let Some((context, hole)) = common {
            page.paragraph(&format!(
                "They differ only within [{}]:",
                self.grammar.label(hole)
            ));
            page.0.push(Block::Context(context, hole));
        }
        let mut readings = Vec::new();
        for (index, (reading, part)) in explanation.readings.iter().zip(parts).enumerate() {
            let origin = self
                .origin(reading)
                .map(|origin| format!(" {origin}"))
                .unwrap_or_default();
            let token = self.token(explanation.members[0].token);
            let doubt = if reading.token_follows {
                String::new()
            } else {
                format!(" No input really has {token} after this.")
            };
            let place = self.sources.place(self.span(reading));
            readings.push((
                format!(
                    "Reading {}: {} ({place}).{origin}{doubt}",
                    index + 1,
                    self.action(reading)
                ),
                part.to_vec(),
            ));
        }
        page.0.push(Block::Readings(readings));
    }
}
