//! Writes `.messages` files: new ones, and old ones brought up to date. Only the `##` comments are
//! Trilith's to change.

use std::collections::BTreeMap;

use super::checker::Checker;
use super::file::{Entry, MessageFile, PLACEHOLDER, is_comment, is_content};
use super::reachability;
use crate::automaton::StateId;
use crate::grammar::Symbol;
use crate::report;
use crate::support::diagnostic::Diagnostic;
use crate::syntax::tree::Text;

/// For some states, a sentence that goes wrong there, as a file would spell it.
pub type Sentences = BTreeMap<StateId, String>;

/// The states that a file has a sentence for, each with its message unless that is the placeholder.
type Coverage = BTreeMap<StateId, Option<String>>;

pub struct Merged {
    pub text: String,
    /// How many sentences of one file have another message in the other.
    pub conflicts: usize,
}

impl Checker<'_> {
    /// A shortest sentence for every state in which an error can be found.
    pub fn sentences(&self) -> Result<Sentences, Box<Diagnostic>> {
        let grammar = self.grammar;
        let mut sentences = Sentences::new();
        for (state, sentence) in reachability::error_sentences(grammar, self.automaton)? {
            let mut text = format!("{}:", grammar.starts[sentence.start].name.text);
            for token in sentence.tokens {
                text.push(' ');
                text += grammar.name(Symbol::Terminal(token));
            }
            sentences.insert(state, text);
        }
        Ok(sentences)
    }

    /// An entry with the placeholder for each sentence.
    pub fn list(&self, sentences: Sentences) -> String {
        let mut text = String::new();
        for (state, sentence) in sentences {
            text += &format!("{sentence}\n{}\n{PLACEHOLDER}\n\n", self.comment(state));
        }
        text
    }

    /// Refreshes the comments, and adds those of `sentences` whose states have no entry.
    pub fn update(&self, file: &MessageFile, mut sentences: Sentences) -> String {
        let mut text = String::new();
        for entry in &file.entries {
            text += &self.rewrite(entry, |state| {
                sentences.remove(&state);
                true
            });
        }
        text += &self.list(sentences);
        text += join_lines(&file.tail).trim_start();
        text
    }

    /// Adds to `reference` what `other` says of states for which it has no message. Where they
    /// disagree, both are kept, for `check` to point out.
    pub fn merge(&self, other: &MessageFile, reference: &MessageFile) -> Merged {
        let mut merged = Merged {
            text: String::new(),
            conflicts: 0,
        };
        let in_other = self.coverage(other);
        for entry in &reference.entries {
            // An entry in which the user has written nothing gives way to a real message.
            let is_untouched = entry.message().is_none() && own_comments(entry).is_empty();
            merged.text += &self.rewrite(entry, |state| {
                let other_has_message = matches!(in_other.get(&state), Some(Some(_)));
                !(is_untouched && other_has_message)
            });
        }
        merged.text += join_lines(&reference.tail).trim_start();

        let in_reference = self.coverage(reference);
        for entry in &other.entries {
            self.merge_entry(entry, &in_reference, &mut merged);
        }
        merged.text += join_lines(&other.tail).trim_start();
        merged
    }

    /// Appends what an entry says that the reference does not.
    fn merge_entry(&self, entry: &Entry, in_reference: &Coverage, merged: &mut Merged) {
        let message = entry.message();
        let mut conflicts = 0;
        let kept = self.rewrite(entry, |state| {
            let Some(known) = in_reference.get(&state) else {
                return true;
            };
            if message.is_none() || message == *known {
                return false;
            }
            if known.is_some() {
                conflicts += 1;
            }
            true
        });
        if conflicts > 0 {
            merged.conflicts += conflicts;
            merged.text += "# CONFLICT: an earlier entry has another message for the same state.\n";
        }
        merged.text += &kept;

        if kept.is_empty() {
            // Its message is there already, but its comments may not be.
            let mut comments = own_comments(entry);
            comments.retain(|comment| !merged.text.contains(comment));
            for comment in comments {
                merged.text += &format!("{comment}\n\n");
            }
        }
    }

    fn coverage(&self, file: &MessageFile) -> Coverage {
        let mut coverage = Coverage::new();
        for entry in &file.entries {
            for sentence in entry.sentences() {
                if let Ok(state) = self.state(sentence) {
                    coverage.insert(state, entry.message());
                }
            }
        }
        coverage
    }

    /// The text of an entry with fresh `##` comments. A sentence whose state `keep` refuses is left
    /// out, with the comments after it, and if no sentence is left, the text is empty. A sentence
    /// that leads to no state is always kept, with a warning.
    fn rewrite(&self, entry: &Entry, mut keep: impl FnMut(StateId) -> bool) -> String {
        let mut text = String::new();
        let mut is_keeping = true;
        let mut has_sentence = false;
        for line in own_head(entry) {
            let mut comment = String::new();
            if is_content(line) {
                match self.state(line) {
                    Ok(state) => {
                        is_keeping = keep(state);
                        comment = self.comment(state);
                    }
                    Err(error) => {
                        is_keeping = true;
                        comment = format!("##\n## WARNING: {}.\n##\n", error.message);
                    }
                }
                has_sentence |= is_keeping;
            }
            if is_keeping {
                text += &format!("{}\n{comment}", line.text);
            }
        }
        if !has_sentence {
            return String::new();
        }
        text += &join_lines(&entry.body);
        format!("{}\n\n", text.trim_matches('\n'))
    }

    /// The `##` lines that describe the state in which a sentence goes wrong.
    fn comment(&self, state: StateId) -> String {
        let grammar = self.grammar;
        let automaton = self.automaton;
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
        text
    }
}

/// The lines of an entry's head that are the user's. A `##` comment is Trilith's if it comes after
/// a sentence.
fn own_head(entry: &Entry) -> Vec<&Text> {
    let mut lines = Vec::new();
    let mut is_after_sentence = false;
    for line in &entry.head {
        is_after_sentence |= is_content(line);
        let is_generated = is_after_sentence && line.text.starts_with("##");
        if !is_generated {
            lines.push(line);
        }
    }
    lines
}

/// The comments that the user wrote in an entry.
fn own_comments(entry: &Entry) -> Vec<&str> {
    let mut comments = Vec::new();
    for line in own_head(entry).into_iter().chain(&entry.body) {
        if is_comment(line) {
            comments.push(line.text.as_str());
        }
    }
    comments
}

fn join_lines(lines: &[Text]) -> String {
    let mut text = String::new();
    for line in lines {
        text += &line.text;
        text.push('\n');
    }
    text
}
