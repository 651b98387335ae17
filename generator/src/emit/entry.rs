//! The kinds of public functions that a start symbol can have.

use crate::grammar::Grammar;

#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    Plain,
    WithMessage,
    Recovering,
    Repairing,
    Incremental,
    FromStr,
    FromBytes,
    Tree,
}

impl Entry {
    /// Those that parsers have had since the first release. Their names yield to none of the user's.
    pub const RESERVED: [Entry; 5] = [
        Entry::Plain,
        Entry::WithMessage,
        Entry::Recovering,
        Entry::Repairing,
        Entry::Incremental,
    ];

    /// Those for which a grammar has what they need.
    pub fn possible(grammar: &Grammar, has_messages: bool) -> Vec<Entry> {
        let mut entries = vec![Entry::Plain];
        if has_messages {
            entries.push(Entry::WithMessage);
        }
        if grammar.uses_error() || grammar.recovers_as_lalrpop {
            entries.push(Entry::Recovering);
        }
        entries.extend([Entry::Repairing, Entry::Incremental]);
        match &grammar.lexicon {
            Some(lexicon) if lexicon.reads_bytes => entries.push(Entry::FromBytes),
            Some(_) => entries.push(Entry::FromStr),
            None => {}
        }
        if grammar.tree.is_some() {
            entries.push(Entry::Tree);
        }
        entries
    }

    /// The name of the function for the start symbol `start`.
    pub fn name(self, start: &str) -> String {
        let suffix = match self {
            Entry::Plain => "",
            Entry::WithMessage => "_with_message",
            Entry::Recovering => "_recovering",
            Entry::Repairing => "_repairing",
            Entry::Incremental => "_incremental",
            Entry::FromStr => "_from_str",
            Entry::FromBytes => "_from_bytes",
            Entry::Tree => "_tree",
        };
        format!("{start}{suffix}")
    }

    pub fn takes_text(self) -> bool {
        matches!(self, Entry::FromStr | Entry::FromBytes | Entry::Tree)
    }
}
