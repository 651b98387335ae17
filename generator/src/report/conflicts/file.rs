//! Lays the explanations out as the text of the `.conflicts` file.

use super::blocks::{Block, blocks};
use super::wording::{Conflicts, MOST_LISTED, states_of};
use crate::explain::Explanation;
use crate::grammar::Grammar;
use crate::report::drawing::draw;
use crate::support::words;

/// How the file starts, by which it is told from a file of the user's.
pub const CONFLICTS_START: &str = "** Conflicts of ";

const WIDTH: usize = 100;

impl Conflicts<'_> {
    pub fn file(&self) -> String {
        let name = self.grammar_name();
        let mut paragraphs = vec![format!("{CONFLICTS_START}{name}: {}.", self.summary())];
        for (index, explanation) in self.explanations.iter().enumerate() {
            paragraphs.push(heading(self, index + 1, explanation));
            for block in blocks(self, explanation) {
                add_block(self.grammar, block, &mut paragraphs);
            }
        }
        paragraphs.join("\n\n") + "\n"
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
        format!("** In {noun} {states} of the automaton."),
    ];
    lines.join("\n")
}

fn add_block(grammar: &Grammar, block: Block, paragraphs: &mut Vec<String>) {
    match block {
        Block::Paragraph(text) => paragraphs.push(words::wrap(&text, WIDTH)),
        Block::Figure(lines) => paragraphs.push(indented(&lines)),
        Block::Context(context) => {
            let drawing = draw(grammar, &context.steps, Some(context.hole));
            paragraphs.push(indented(&drawing));
        }
        Block::Readings(readings) => {
            for reading in readings {
                paragraphs.push(words::wrap(&reading.caption, WIDTH));
                paragraphs.push(indented(&draw(grammar, &reading.steps, None)));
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
