//! Hand-written error messages, in Menhir's `.messages` format.
//!
//! A message belongs to the state in which an error is found, and the file names that state by a sentence
//! which goes wrong there. So the file outlives changes to the grammar that renumber the states.

#[cfg(feature = "cli")]
pub mod edit;
pub mod file;
#[cfg(feature = "cli")]
mod reachability;

use std::collections::BTreeMap;

use crate::automaton::{Action, Automaton, StateId};
use crate::grammar::{Grammar, TerminalId};
use crate::interpret::sentence::Vocabulary;
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::Id;
use crate::support::source::{FileId, Sources, Span};
use crate::syntax::tree::Text;
use file::MessageFile;

pub type Messages = BTreeMap<StateId, String>;

pub struct Checker<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    vocabulary: Vocabulary<'a>,
}

impl<'a> Checker<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        Checker {
            grammar,
            automaton,
            vocabulary: Vocabulary::new(grammar),
        }
    }

    /// The state in which a sentence goes wrong: at its last token, or else at the end of the input.
    pub fn state(&self, line: &Text) -> Result<StateId, Box<Diagnostic>> {
        let sentence = self.vocabulary.read(&line.text, 0);
        let wrong = |message: String| Box::new(Diagnostic::error(line.span, message));
        if let Some(mistake) = sentence.mistake {
            return Err(wrong(mistake));
        }
        let tokens: Vec<TerminalId> = sentence.tokens.into_iter().flatten().collect();
        let mut stack = vec![StateId::new(sentence.start)];
        for (index, &token) in tokens.iter().chain([&self.grammar.end()]).enumerate() {
            match self.feed(&mut stack, token) {
                Some(state) if index + 1 >= tokens.len() => return Ok(state),
                Some(_) => {
                    return Err(wrong(format!(
                        "this sentence goes wrong too early, at its token {}",
                        index + 1
                    )));
                }
                None => {}
            }
        }
        Err(wrong("this sentence has no error".to_string()))
    }

    /// Returns the state that refuses the token, if one does.
    fn feed(&self, stack: &mut Vec<StateId>, token: TerminalId) -> Option<StateId> {
        loop {
            let state = stack[stack.len() - 1];
            match self
                .automaton
                .action_or_fallback(self.grammar, state, token)
            {
                Action::Fail => return Some(state),
                Action::Reduce(production) if !self.grammar.is_start(production) => {
                    let production = &self.grammar.productions[production];
                    stack.truncate(stack.len() - production.rhs.len());
                    stack.push(self.automaton.states[stack[stack.len() - 1]].goto(production.lhs));
                }
                Action::Reduce(_) => return None,
                Action::Shift(target) => {
                    stack.push(target);
                    return None;
                }
            }
        }
    }

    /// Reports the sentences that are wrong or redundant. Gives each state that has a sentence, with its
    /// message unless that is still the placeholder.
    pub fn check(
        &self,
        files: &[MessageFile],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> BTreeMap<StateId, (Span, Option<String>)> {
        let mut covered: BTreeMap<StateId, (Span, Option<String>)> = BTreeMap::new();
        for entry in files.iter().flat_map(|file| &file.entries) {
            for sentence in entry.sentences() {
                match self.state(sentence) {
                    Err(error) => diagnostics.push(*error),
                    Ok(state) => {
                        let (first, _) = *covered
                            .entry(state)
                            .or_insert((sentence.span, entry.message()));
                        let redundant = || {
                            Diagnostic::error(
                                sentence.span,
                                format!("two sentences go wrong in state {state}"),
                            )
                            .also(first, "the first")
                            .help("remove one")
                        };
                        diagnostics.extend((first != sentence.span).then(redundant));
                    }
                }
            }
        }
        covered
    }
}

pub fn read_all(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Vec<MessageFile> {
    let ids: Vec<FileId> = sources.message_files().collect();
    ids.into_iter()
        .map(|id| file::read(id, &sources.files[id].text, diagnostics))
        .collect()
}

/// The messages of the grammar's `.messages` files, if it has any such file. The grammar must have no cycle.
pub fn compile(
    sources: &Sources,
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Messages> {
    let files = Some(read_all(sources, diagnostics)).filter(|files| !files.is_empty())?;
    let covered = Checker::new(grammar, automaton).check(&files, diagnostics);
    Some(
        covered
            .into_iter()
            .filter_map(|(state, (_, message))| Some((state, message?)))
            .collect(),
    )
}
