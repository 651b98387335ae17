//! Writes `.messages` files: new ones, and old ones brought up to date. Only the `##` comments that
//! follow a sentence are Trilith's to change.

use super::checker::{Checker, Refusal};
use super::file::{Line, MessageFile, PLACEHOLDER, Sample};
use super::reachability::Example;
use crate::grammar::Symbol;
use crate::report;

/// An entry with the placeholder for each example.
pub fn list(checker: &Checker<'_>, examples: &[Example]) -> String {
    let mut text = String::new();
    for example in examples {
        let sentence = &example.sentence;
        text += &example.spell(checker.grammar);
        text.push('\n');
        text += &comment(checker, checker.run(sentence.start, &sentence.tokens));
        if !example.is_required {
            text += "## This entry is optional: Menhir finds no error here.\n##\n";
        }
        text += &format!("\n{PLACEHOLDER}\n\n");
    }
    text
}

/// Refreshes the comments, and adds the `missing` entries.
pub fn update(checker: &Checker<'_>, file: &MessageFile<'_>, missing: &[Example]) -> String {
    let mut text = String::new();
    for entry in &file.entries {
        push_lines(&mut text, &entry.lead);
        for sample in &entry.samples {
            text += &refreshed(checker, sample);
        }
        push_lines(&mut text, &entry.body);
    }
    push_lines(&mut text, &file.tail);
    if !missing.is_empty() {
        end_paragraph(&mut text);
        text += &list(checker, missing);
    }
    text
}

/// A sentence with fresh `##` comments, and then the user's.
pub fn refreshed(checker: &Checker<'_>, sample: &Sample<'_>) -> String {
    let outcome = checker.refusal(&sample.sentence);
    let mut text = format!("{}\n", sample.sentence.text);
    text += &comment(checker, outcome.map_err(|error| error.message));
    push_lines(&mut text, own_comments(sample));
    text
}

/// The comments that the user wrote after a sentence.
pub fn own_comments<'s>(sample: &'s Sample<'_>) -> impl Iterator<Item = &'s Line<'s>> {
    let is_own = |line: &&Line<'_>| !line.text.trim_start().starts_with("##");
    sample.comments.iter().filter(is_own)
}

pub fn push_lines<'l>(text: &mut String, lines: impl IntoIterator<Item = &'l Line<'l>>) {
    for line in lines {
        *text += line.text;
        text.push('\n');
    }
}

/// Adds a blank line, unless the text is empty or ends with one.
pub fn end_paragraph(text: &mut String) {
    if !text.is_empty() && !text.ends_with("\n\n") {
        text.push('\n');
    }
}

/// The `##` lines that describe the state in which a sentence goes wrong, or say why there is none.
fn comment(checker: &Checker<'_>, outcome: Result<Refusal, String>) -> String {
    let Refusal { state, spurious } = match outcome {
        Ok(refusal) => refusal,
        Err(mistake) => return format!("##\n## WARNING: {mistake}.\n##\n"),
    };
    let grammar = checker.grammar;
    let automaton = checker.automaton;
    let mut text = format!("##\n## Ends in an error in state: {state}.\n##\n");
    for &item in &automaton.core(state).kernel {
        let item = report::item_with_lookaheads(grammar, automaton, state, item);
        text += &format!("## {item}\n");
    }
    text += "##\n## The known suffix of the stack is as follows:\n##";
    for &symbol in automaton.known_suffix(grammar, state) {
        text.push(' ');
        text += grammar.name(symbol);
    }
    text += "\n##\n";
    if spurious.is_empty() {
        return text;
    }
    text += "## WARNING: This example involves spurious reductions.\n\
             ## The items above are right about what has been read, but the reductions\n\
             ## below may have ruled out some of the tokens that could have come next.\n";
    for reduction in spurious {
        let production = &grammar.productions[reduction.production];
        text += &format!(
            "## In state {}, spurious reduction of production {} ->",
            reduction.state,
            grammar.name(Symbol::Nonterminal(production.lhs))
        );
        for &symbol in &production.rhs {
            text.push(' ');
            text += grammar.name(symbol);
        }
        text.push('\n');
    }
    text + "##\n"
}
