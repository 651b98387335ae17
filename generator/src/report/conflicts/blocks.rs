//! The full explanation of a cause, as blocks that can be laid out as text or as HTML.

use super::diff::diff;
use super::factor::{Context, factor};
use super::fixes;
use super::wording::Conflicts;
use crate::explain::{Caveat, Explanation, Fork, Reading, Verdict};
use crate::grammar::tree::{Step, Tree};
use crate::support::words;

/// How wide a figure may be.
pub const FIGURE_WIDTH: usize = 96;

pub enum Block {
    /// Backquotes mark code in it.
    Paragraph(String),
    /// Lines that are shown as they are.
    Figure(Vec<String>),
    /// What the trees of the readings share.
    Context(Context),
    Readings(Vec<CaptionedTree>),
}

pub struct CaptionedTree {
    pub caption: String,
    pub steps: Vec<Step>,
}

pub fn blocks(conflicts: &Conflicts<'_>, explanation: &Explanation) -> Vec<Block> {
    let mut page = Page {
        conflicts,
        explanation,
        token: conflicts.token(explanation.members[0].token),
        blocks: Vec::new(),
    };
    page.add_examples();
    page.add_readings();
    page.add_verdict();
    page.add_fixes();
    page.blocks
}

struct Page<'a> {
    conflicts: &'a Conflicts<'a>,
    explanation: &'a Explanation,
    /// The token that comes next in the examples.
    token: &'a str,
    blocks: Vec<Block>,
}

impl Page<'_> {
    fn add_paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    fn add_examples(&mut self) {
        let readings = &self.explanation.readings;
        let mut lines = Vec::new();
        if self.explanation.verdict == Verdict::Ambiguous {
            // All readings have the same example.
            self.add_example("Example:", &readings[0], &mut lines);
        } else {
            for (index, reading) in readings.iter().enumerate() {
                self.add_example(&format!("Example {}:", index + 1), reading, &mut lines);
            }
        }
        self.add_paragraph(format!(
            "At the •, with {} next, the parser cannot choose between {} readings.",
            self.token,
            readings.len()
        ));
        self.blocks.push(Block::Figure(lines));
    }

    fn add_example(&self, heading: &str, reading: &Reading, lines: &mut Vec<String>) {
        let symbols = self.conflicts.fringe(&reading.tree);
        let tokens = self.conflicts.fringe(&reading.sentence);
        let fold = |line: String| words::fold(&line, FIGURE_WIDTH, &" ".repeat(11));
        lines.extend(fold(format!("{heading:11}{symbols}")));
        if tokens != symbols {
            lines.extend(fold(format!("as tokens: {tokens}")));
        }
    }

    fn add_readings(&mut self) {
        let grammar = self.conflicts.grammar;
        let readings = &self.explanation.readings;
        let trees: Vec<&Tree> = readings.iter().map(|reading| &reading.tree).collect();
        let factored = factor(grammar, &trees);
        if let Some(context) = factored.context {
            let hole = grammar.label(context.hole);
            self.add_paragraph(format!("They differ only within [{hole}]:"));
            self.blocks.push(Block::Context(context));
        }
        let mut captioned = Vec::new();
        for (index, reading) in readings.iter().enumerate() {
            captioned.push(CaptionedTree {
                caption: self.caption(index + 1, reading),
                steps: factored.parts[index].to_vec(),
            });
        }
        self.blocks.push(Block::Readings(captioned));
    }

    fn caption(&self, number: usize, reading: &Reading) -> String {
        let conflicts = self.conflicts;
        let action = conflicts.action(reading);
        let place = conflicts.sources.place(conflicts.place(reading));
        let mut sentences = vec![format!("Reading {number}: {action} ({place}).")];
        if let Some(origin) = conflicts.origin(reading) {
            sentences.push(origin);
        }
        if !reading.token_follows {
            sentences.push(format!("No input really has {} after this.", self.token));
        }
        sentences.join(" ")
    }

    fn add_verdict(&mut self) {
        let mut text = match self.explanation.verdict {
            Verdict::Ambiguous => {
                "The grammar is ambiguous: the example has both of these trees.".to_string()
            }
            Verdict::Artefact => {
                "This is an artefact of the construction that was asked for. The default one has \
                 no conflict here: leave out `--lalr`, `--slr` or `--lr0`."
                    .to_string()
            }
            Verdict::Undecided => format!(
                "The grammar was not shown to be ambiguous. The examples agree up to {}, so the \
                 parser would have to look further ahead to tell them apart.",
                self.token
            ),
        };
        if let Some(diagnosis) = self.conflicts.diagnosis(self.explanation) {
            text += &format!(" {diagnosis}");
        }
        self.add_paragraph(text);
        if let Some(fork) = self.explanation.fork {
            self.add_paragraph(fate_of_fork(fork, self.explanation.verdict));
        }
    }

    fn add_fixes(&mut self) {
        let explanation = self.explanation;
        if explanation.is_left_to_author() {
            self.add_paragraph(fixes::advice(explanation));
        }
        for (index, fix) in explanation.fixes.iter().enumerate() {
            let lead = match (fix.is_safe(), fix.lost(), index) {
                (true, _, 0) => "Fix",
                (true, ..) => "Or",
                (false, None, _) => "With a change to your code",
                (false, Some(_), _) => "Only if you can do without some input",
            };
            self.add_paragraph(format!("{lead}: {}.", fixes::remedy(fix)));
            self.blocks.push(Block::Figure(diff(
                self.conflicts.sources,
                &fix.edits,
                FIGURE_WIDTH,
            )));

            let check = if fix.forks() {
                "Checked: the parser forks on this conflict, and has no new one that it does not fork on."
            } else if fix
                .caveats
                .iter()
                .any(|caveat| matches!(caveat, Caveat::OthersLeft(_)))
            {
                "Checked: the conflicts between the operators are gone."
            } else {
                "Checked: this conflict is gone, and there is no new one."
            };
            let consequences = self.conflicts.consequences(explanation, fix).join(" ");
            self.add_paragraph(format!("{check} {consequences}"));
        }
    }
}

fn fate_of_fork(fork: Fork, verdict: Verdict) -> &'static str {
    match (fork, verdict) {
        (Fork::Unsettled, _) => {
            "Under `%glr` the parser follows both readings. Nothing settles which counts, so the \
             example is an error. `%dprec` can rank them, and `%merge` can keep both."
        }
        (Fork::Harmless, Verdict::Ambiguous) => {
            "Under `%glr` the parser follows both readings, and the example gives no ambiguity \
             error."
        }
        (Fork::Harmless, _) => {
            "Under `%glr` the parser follows each reading until the input rules it out."
        }
    }
}
