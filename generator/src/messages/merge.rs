//! Merges one `.messages` file, the *delta*, into another, the *reference*, by the rules of Menhir's manual.
//!
//! The reference is copied as it is, but that a placeholder gives way to a message. The placeholders
//! of the delta are ignored. Each of its other sentences is compared with its *peers*: the same
//! sentence in the reference, or if there is none, those that go wrong in the same state.

use super::checker::Checker;
use super::edit::{end_paragraph, own_comments, push_lines, refreshed};
use super::file::{Entry, Kind, Line, MessageFile, Sample};
use crate::automaton::StateId;
use crate::support::hash::{Map, Set};

const CONFLICT: &str = "# CONFLICT: an earlier entry has another message for the same state.\n";

pub struct Merged {
    pub text: String,
    /// How many sentences of one file have another message in the other.
    pub conflicts: usize,
}

/// A sentence of the reference, by its indices.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Peer {
    entry: usize,
    sample: usize,
}

/// What becomes of a sentence of the delta.
enum Fate {
    /// The reference has its message already.
    Known,
    New,
    Fills(Peer),
    Contradicts(Peer),
}

struct Merger<'a> {
    checker: &'a Checker<'a>,
    reference: &'a MessageFile<'a>,
    by_state: Map<StateId, Vec<Peer>>,
    /// The sentences whose placeholders have given way.
    filled: Set<Peer>,
    /// The text that goes after each entry of the reference.
    inserted: Vec<String>,
    appended: String,
    /// The comments of the reference.
    comments: Set<&'a str>,
    conflicts: usize,
}

pub fn merge(
    checker: &Checker<'_>,
    delta: &MessageFile<'_>,
    reference: &MessageFile<'_>,
) -> Merged {
    let mut merger = Merger::new(checker, reference);
    for entry in &delta.entries {
        if let Some(message) = entry.message() {
            merger.add(entry, &message);
        }
    }
    let tail = merger.new_comments(&delta.tail);
    merger.appended += &tail;
    merger.finish()
}

impl<'a> Merger<'a> {
    fn new(checker: &'a Checker<'a>, reference: &'a MessageFile<'a>) -> Self {
        let mut merger = Merger {
            checker,
            reference,
            by_state: Map::default(),
            filled: Set::default(),
            inserted: vec![String::new(); reference.entries.len()],
            appended: String::new(),
            comments: reference.tail.iter().map(|line| line.text).collect(),
            conflicts: 0,
        };
        for (entry_index, entry) in reference.entries.iter().enumerate() {
            for line in entry.lead.iter().chain(&entry.body) {
                merger.comments.insert(line.text);
            }
            for (sample_index, sample) in entry.samples.iter().enumerate() {
                let comments = own_comments(sample).map(|line| line.text);
                merger.comments.extend(comments);
                if let Ok(refusal) = checker.refusal(&sample.sentence) {
                    let peers = merger.by_state.entry(refusal.state).or_default();
                    peers.push(Peer {
                        entry: entry_index,
                        sample: sample_index,
                    });
                }
            }
        }
        merger
    }

    /// The sentences that add something stay one entry, which goes to the first placeholder that it
    /// fills. Each that disagrees goes after the entry that it disagrees with.
    fn add(&mut self, entry: &'a Entry<'a>, message: &str) {
        let mut sentences = String::new();
        let mut place = None;
        let mut comments = String::new();
        let mut has_conflict = false;
        for sample in &entry.samples {
            match self.fate(sample, message) {
                Fate::Known => comments += &self.new_comments(own_comments(sample)),
                Fate::New => sentences += &refreshed(self.checker, sample),
                Fate::Fills(peer) => {
                    sentences += &refreshed(self.checker, sample);
                    self.filled.insert(peer);
                    place.get_or_insert(peer.entry);
                }
                Fate::Contradicts(peer) => {
                    self.conflicts += 1;
                    has_conflict = true;
                    let text = &mut self.inserted[peer.entry];
                    *text += CONFLICT;
                    *text += &refreshed(self.checker, sample);
                    push_lines(text, &entry.body);
                    end_paragraph(text);
                }
            }
        }

        let mut text = self.new_comments(&entry.lead);
        if !sentences.is_empty() {
            text += &sentences;
            push_lines(&mut text, &entry.body);
        } else if !has_conflict {
            comments += &self.new_comments(&entry.body);
        }
        end_paragraph(&mut text);
        text += &comments;
        end_paragraph(&mut text);
        match place {
            Some(index) => self.inserted[index] += &text,
            None => self.appended += &text,
        }
    }

    fn fate(&self, sample: &Sample<'_>, message: &str) -> Fate {
        let peers = self.peers(sample);
        let mut placeholder = None;
        let mut other_message = None;
        for peer in peers {
            match self.reference.entries[peer.entry].message() {
                Some(known) if known == message => return Fate::Known,
                Some(_) => other_message = other_message.or(Some(peer)),
                None => placeholder = placeholder.or(Some(peer)),
            }
        }
        match (other_message, placeholder) {
            (Some(peer), _) => Fate::Contradicts(peer),
            (None, Some(peer)) => Fate::Fills(peer),
            (None, None) => Fate::New,
        }
    }

    fn peers(&self, sample: &Sample<'_>) -> Vec<Peer> {
        let refusal = self.checker.refusal(&sample.sentence).ok();
        let Some(in_state) = refusal.and_then(|refusal| self.by_state.get(&refusal.state)) else {
            return Vec::new();
        };
        let mut same = Vec::new();
        for &peer in in_state {
            let known = &self.reference.entries[peer.entry].samples[peer.sample];
            let words = known.sentence.text.split_whitespace();
            if words.eq(sample.sentence.text.split_whitespace()) {
                same.push(peer);
            }
        }
        if same.is_empty() {
            in_state.clone()
        } else {
            same
        }
    }

    /// The comments among some lines of the delta, unless the reference has them all.
    fn new_comments(&self, lines: impl IntoIterator<Item = &'a Line<'a>>) -> String {
        let mut comments = Vec::new();
        for line in lines {
            if line.kind == Kind::Comment {
                comments.push(line);
            }
        }
        let mut text = String::new();
        if !comments
            .iter()
            .all(|line| self.comments.contains(line.text))
        {
            push_lines(&mut text, comments);
        }
        text
    }

    fn finish(self) -> Merged {
        let mut text = String::new();
        for (index, inserted) in self.inserted.iter().enumerate() {
            self.copy_entry(index, &mut text);
            if !inserted.is_empty() {
                end_paragraph(&mut text);
                text += inserted.trim_end_matches('\n');
                text.push('\n');
            }
        }
        push_lines(&mut text, &self.reference.tail);
        end_paragraph(&mut text);
        text += &self.appended;
        Merged {
            text,
            conflicts: self.conflicts,
        }
    }

    /// Copies an entry of the reference. Of what has given way, only the user's comments are left.
    fn copy_entry(&self, index: usize, text: &mut String) {
        let entry = &self.reference.entries[index];
        push_lines(text, &entry.lead);
        let mut has_sentence = false;
        for (sample_index, sample) in entry.samples.iter().enumerate() {
            let peer = Peer {
                entry: index,
                sample: sample_index,
            };
            if self.filled.contains(&peer) {
                push_lines(text, own_comments(sample));
            } else {
                has_sentence = true;
                push_lines(text, [&sample.sentence]);
                push_lines(text, &sample.comments);
            }
        }
        let is_kept = |line: &&Line<'_>| has_sentence || line.kind == Kind::Comment;
        push_lines(text, entry.body.iter().filter(is_kept));
    }
}
