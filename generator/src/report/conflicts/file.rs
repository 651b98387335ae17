//! Lays the explanations out as the text of the `.conflicts` file.

use super::blocks::{Block, FIGURE_WIDTH, blocks};
use super::wording::{Conflicts, MOST_LISTED, states_of};
use crate::explain::Explanation;
use crate::grammar::Grammar;
use crate::report::drawing::{draw, in_bands};
use crate::support::words;

/// How the file starts, by which it is told from a file of the user's.
pub const CONFLICTS_START: &str = "** Conflicts of ";

const WIDTH: usize = 100;

impl Conflicts<'_> {
    pub fn file(&self) -> String {
        let name = self.grammar_name();
        let start = format!("{CONFLICTS_START}{name}: {}.", self.summary());
        let mut paragraphs = vec![words::fold(&start, WIDTH, "** ").join("\n")];
        for (index, explanation) in self.explanations.iter().enumerate() {
            paragraphs.push(heading(self, index + 1, explanation));
            for block in blocks(self, explanation) {
                add_block(self.grammar, block, &mut paragraphs);
            }
        }
        paragraphs.join("\n\n") + "\n"
    }

    /// What `trilith fix` says of a fix that it makes.
    #[cfg(feature = "cli")]
    pub fn account_of_fix(
        &self,
        number: usize,
        explanation: &Explanation,
        fix: &crate::explain::Fix,
    ) -> String {
        let mut lines = vec![format!("Fix {number}: {}", self.title(explanation))];
        if fix.reading.is_some() {
            let example = self.fringe(&explanation.readings[0].sentence);
            lines.extend(words::fold(&format!("Example: {example}"), WIDTH, "    "));
        }
        lines.push(words::wrap(
            &format!("Change: {}.", super::fixes::remedy(fix)),
            WIDTH,
        ));
        lines.push(indented(&super::diff::diff(
            self.sources,
            &fix.edits,
            FIGURE_WIDTH,
        )));
        lines.push(words::wrap(
            &self.consequences(explanation, fix).join(" "),
            WIDTH,
        ));
        lines.join("\n") + "\n\n"
    }
}

fn heading(conflicts: &Conflicts<'_>, number: usize, explanation: &Explanation) -> String {
    let states = states_of(explanation);
    let noun = if states.len() == 1 { "state" } else { "states" };
    let states = states.iter().map(ToString::to_string).collect();
    let states = words::some_of(states, MOST_LISTED);
    let title = conflicts.title(explanation);
    let lines = [
        "=".repeat(WIDTH),
        format!("** {number} of {}: {title}", conflicts.causes),
        words::fold(
            &format!("** In {noun} {states} of the automaton."),
            WIDTH,
            "** ",
        )
        .join("\n"),
    ];
    lines.join("\n")
}

fn add_block(grammar: &Grammar, block: Block, paragraphs: &mut Vec<String>) {
    match block {
        Block::Paragraph(text) => paragraphs.push(words::wrap(&text, WIDTH)),
        Block::Figure(lines) => paragraphs.push(indented(&lines)),
        Block::Context(context) => {
            let mut drawing = draw(grammar, &context.steps, Some(context.hole));
            // In several bands, the brackets of what the readings share would bury the readings.
            if drawing.iter().any(|row| row.chars().count() > FIGURE_WIDTH) {
                let fringe: Vec<&str> = drawing[0].split_whitespace().collect();
                drawing = words::fold(&fringe.join(" "), FIGURE_WIDTH, "");
            }
            paragraphs.push(indented(&drawing));
        }
        Block::Readings(readings) => {
            for reading in readings {
                paragraphs.push(words::wrap(&reading.caption, WIDTH));
                let drawing = draw(grammar, &reading.steps, None);
                paragraphs.push(indented(&in_bands(&drawing, FIGURE_WIDTH)));
            }
        }
    }
}

fn indented(lines: &[String]) -> String {
    let mut indented = Vec::new();
    for line in lines {
        indented.push(format!("    {line}").trim_end().to_string());
    }
    indented.join("\n")
}
