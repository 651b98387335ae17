//! Writes `.messages` files: new ones, and old ones brought up to date. Only the `##` comments are Trilith's
//! to change.

use std::collections::BTreeMap;

use super::file::{Entry, MessageFile, PLACEHOLDER, is_content};
use super::{Checker, reachability};
use crate::automaton::StateId;
use crate::grammar::{FlatGrammar, Symbol};
use crate::report;
use crate::support::diagnostic::Diagnostic;
use crate::syntax::tree::Text;

pub type Sentences = BTreeMap<StateId, String>;

impl Checker<'_> {
    /// A shortest sentence for every state in which an error can be found.
    pub fn sentences(&self) -> Result<Sentences, Box<Diagnostic>> {
        let grammar = self.grammar;
        let spell = |(state, (start, tokens)): (StateId, reachability::Sentence)| {
            let names: String = tokens
                .iter()
                .map(|&token| format!(" {}", grammar.name(Symbol::Terminal(token))))
                .collect();
            (
                state,
                format!("{}:{names}", grammar.starts[start].name.text),
            )
        };
        Ok(reachability::error_sentences(grammar, self.automaton)?
            .into_iter()
            .map(spell)
            .collect())
    }

    fn comment(&self, state: StateId) -> String {
        let Checker {
            grammar, automaton, ..
        } = *self;
        let kernel = automaton.core(state).kernel.iter();
        let items: String = kernel
            .map(|&item| {
                format!(
                    "## {}\n",
                    report::item_with_lookaheads(grammar, automaton, state, item)
                )
            })
            .collect();
        let suffix: String = automaton
            .known_suffix(grammar, state)
            .iter()
            .map(|&symbol| format!(" {}", FlatGrammar::name(grammar, symbol)))
            .collect();
        format!(
            "##\n## Ends in an error in state: {state}.\n##\n{items}##\n## The known suffix of the stack is as follows:\n##{suffix}\n##\n"
        )
    }

    /// An entry with the placeholder for each sentence.
    pub fn list(&self, sentences: Sentences) -> String {
        let entry =
            |(state, sentence)| format!("{sentence}\n{}\n{PLACEHOLDER}\n\n", self.comment(state));
        sentences.into_iter().map(entry).collect()
    }

    /// An entry with fresh `##` comments, less the sentences that `keep` refuses and the comments on those.
    fn rewrite(
        &self,
        entry: &Entry,
        keep: &mut dyn FnMut(&Text, Option<StateId>) -> bool,
    ) -> Option<String> {
        let (mut text, mut keeping, mut any) = (String::new(), true, false);
        for line in entry.head.iter().filter(|line| !is_generated(line, entry)) {
            if is_content(line) {
                let state = self.state(line);
                keeping = keep(line, state.as_ref().ok().copied());
                any |= keeping;
                let comment = state.map_or_else(
                    |error| format!("##\n## WARNING: {}.\n##\n", error.message),
                    |state| self.comment(state),
                );
                text.extend(keeping.then(|| format!("{}\n{comment}", line.text)));
            } else if keeping {
                text += &format!("{}\n", line.text);
            }
        }
        any.then(|| format!("{}\n\n", (text + &lines(&entry.body)).trim_matches('\n')))
    }

    /// Refreshes the comments, and adds those of `sentences` whose states have no entry.
    pub fn update(&self, file: &MessageFile, mut sentences: Sentences) -> String {
        let mut note = |_: &Text, state: Option<StateId>| {
            state.and_then(|state| sentences.remove(&state));
            true
        };
        let old: String = file
            .entries
            .iter()
            .filter_map(|entry| self.rewrite(entry, &mut note))
            .collect();
        old + &self.list(sentences) + lines(&file.tail).trim_start()
    }

    /// Adds to `reference` what `other` says of states for which it has no message. Where they disagree, both
    /// are kept, for `check` to point out. Also returns how often they do.
    pub fn merge(&self, other: &MessageFile, reference: &MessageFile) -> (String, usize) {
        let messages = |file: &MessageFile| -> BTreeMap<StateId, Option<String>> {
            let sentences = file
                .entries
                .iter()
                .flat_map(|entry| entry.sentences().map(move |sentence| (entry, sentence)));
            sentences
                .filter_map(|(entry, sentence)| Some((self.state(sentence).ok()?, entry.message())))
                .collect()
        };
        let (theirs, ours) = (messages(other), messages(reference));
        let (mut text, mut conflicts) = (String::new(), 0);
        for entry in &reference.entries {
            let is_superseded = |state: StateId| {
                entry.message().is_none()
                    && !has_comments(entry)
                    && theirs.get(&state).is_some_and(Option::is_some)
            };
            text.extend(self.rewrite(entry, &mut |_, state| !state.is_some_and(is_superseded)));
        }
        text += lines(&reference.tail).trim_start();
        for entry in &other.entries {
            let (message, before) = (entry.message(), conflicts);
            let mut keep =
                |_: &Text, state: Option<StateId>| match state.and_then(|state| ours.get(&state)) {
                    None => true,
                    Some(known) if *known == message || message.is_none() => false,
                    Some(known) => {
                        conflicts += usize::from(known.is_some());
                        true
                    }
                };
            match self.rewrite(entry, &mut keep) {
                Some(kept) if conflicts > before => {
                    text += &format!(
                        "# CONFLICT: an earlier entry has another message for the same state.\n{kept}"
                    )
                }
                Some(kept) => text += &kept,
                // Its message is there already, but its comments may not be.
                None => text.extend(
                    own_comments(entry)
                        .filter(|line| !text.contains(&line.text))
                        .map(|line| format!("{}\n\n", line.text))
                        .collect::<Vec<_>>(),
                ),
            }
        }
        (text + lines(&other.tail).trim_start(), conflicts)
    }
}

/// A `##` comment is Trilith's if it follows a sentence.
fn is_generated(line: &Text, entry: &Entry) -> bool {
    line.text.starts_with("##")
        && entry
            .sentences()
            .next()
            .is_some_and(|first| first.span < line.span)
}

fn own_comments(entry: &Entry) -> impl Iterator<Item = &Text> {
    entry
        .head
        .iter()
        .filter(|line| !is_generated(line, entry))
        .chain(&entry.body)
        .filter(|line| line.text.starts_with('#'))
}

fn has_comments(entry: &Entry) -> bool {
    own_comments(entry).next().is_some()
}

fn lines(lines: &[Text]) -> String {
    lines
        .iter()
        .map(|line| format!("{}\n", line.text))
        .collect()
}
