//! Which of its public functions a parser is asked to have.

use trilith_runtime::standalone::EXPORTS;

use crate::grammar::Grammar;
use crate::support::diagnostic::Diagnostic;
use crate::support::entry::Entry;
use crate::support::words;

/// How many names an error lists.
const LISTED: usize = 12;

pub struct Selection<'a> {
    /// With none, it has all.
    names: &'a [String],
    /// The kinds of entries that it has, for any start symbol.
    entries: Vec<Entry>,
}

impl<'a> Selection<'a> {
    pub fn new(grammar: &Grammar, has_messages: bool, names: &'a [String]) -> Selection<'a> {
        let mut selection = Selection {
            names,
            entries: Vec::new(),
        };
        for entry in possible_entries(grammar, has_messages) {
            let mut starts = grammar.starts.iter();
            if starts.any(|start| selection.has(&entry.name(&start.name.text))) {
                selection.entries.push(entry);
            }
        }
        selection
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|wanted| wanted == name)
    }

    /// Whether some entry gives more than a `ParseError`.
    pub fn describes_errors(&self) -> bool {
        self.entries.iter().any(|&entry| entry != Entry::Plain)
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }
}

/// Reports the names that the parser could not have.
pub fn check(
    grammar: &Grammar,
    has_messages: bool,
    names: &[String],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let Some(first) = grammar.starts.first() else {
        return;
    };
    let mut functions = Vec::new();
    for start in &grammar.starts {
        for entry in possible_entries(grammar, has_messages) {
            functions.push(entry.name(&start.name.text));
        }
    }
    let entry_count = functions.len();
    if grammar
        .lexicon
        .as_ref()
        .is_some_and(|lexicon| !lexicon.asks())
    {
        functions.push("lex".to_string());
    }
    let mut known: Vec<&str> = functions.iter().map(String::as_str).collect();
    known.extend(EXPORTS.iter().map(|&(_, name)| name));

    let quoted = functions.iter().map(|name| format!("`{name}`")).collect();
    let note = format!("its functions are {}", words::some_of(quoted, LISTED));
    let error = |message| Diagnostic::error(first.name.span, message).note(&note);
    let mut are_all_known = true;
    for name in names {
        if !known.contains(&name.as_str()) {
            are_all_known = false;
            let message = format!("`only` asks for `{name}`, which this parser does not have");
            diagnostics.push(error(message).suggest(name, known.iter().copied()));
        }
    }
    let has_entry = names
        .iter()
        .any(|name| functions[..entry_count].contains(name));
    if are_all_known && !names.is_empty() && !has_entry {
        diagnostics.push(error("`only` asks for no function that parses".to_string()));
    }
}

/// The entries for which a grammar has what they need.
fn possible_entries(grammar: &Grammar, has_messages: bool) -> Vec<Entry> {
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
