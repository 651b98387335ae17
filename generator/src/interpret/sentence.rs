//! Reads a sentence: `[start:] TOKEN TOKEN ...`, with each token by its name or its alias.

use crate::grammar::{Grammar, TerminalId};
use crate::support::hash::Map;
use crate::support::words;
use crate::syntax::tree::Dialect;
use crate::syntax::{self, literal};

pub struct Sentence {
    /// The index of its start symbol.
    pub start: usize,
    /// `None` for a word that is no token.
    pub tokens: Vec<Option<TerminalId>>,
    /// What is wrong with the first such word.
    pub mistake: Option<String>,
}

/// The words by which a sentence can name the tokens of a grammar.
pub struct Vocabulary<'g> {
    grammar: &'g Grammar,
    tokens: Map<String, TerminalId>,
    /// The most parts that spaces cut a name into.
    most_parts: usize,
}

impl<'g> Vocabulary<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        // Later entries win, so a name is never hidden by an alias, nor an alias by one that has
        // lost its quotes.
        let mut tokens = Map::default();
        for (id, token) in grammar.tokens() {
            if grammar.dialect == Dialect::Bison && token.name.starts_with(['"', '\'']) {
                tokens.insert(syntax::unquote(&token.name, grammar.dialect), id);
            }
        }
        for (id, token) in grammar.tokens() {
            if let Some(alias) = &token.alias {
                tokens.insert(syntax::unquote(alias, grammar.dialect), id);
            }
        }
        for (id, token) in grammar.tokens() {
            if let Some(alias) = &token.alias {
                tokens.insert(literal::key(alias).into_owned(), id);
            }
        }
        for (id, token) in grammar.tokens() {
            if let Some(alias) = &token.alias {
                tokens.insert(alias.clone(), id);
            }
        }
        for (id, token) in grammar.tokens() {
            tokens.insert(token.name.clone(), id);
        }

        let mut most_parts = 1;
        for name in tokens.keys() {
            most_parts = most_parts.max(name.split_whitespace().count());
        }
        Vocabulary {
            grammar,
            tokens,
            most_parts,
        }
    }

    /// An alias may be spelled with other escapes than in the grammar.
    pub fn token(&self, name: &str) -> Option<TerminalId> {
        let by_key = || self.tokens.get(&*literal::key(name));
        self.tokens.get(name).or_else(by_key).copied()
    }

    /// `default_start` is the index of the start symbol for a line that names none.
    pub fn read(&self, line: &str, default_start: usize) -> Sentence {
        let named_start = self.strip_start(line);
        let (start, text) = named_start.unwrap_or((default_start, line));
        let mut tokens = Vec::new();
        let mut mistake = None;
        for word in self.split(text) {
            let token = self.token(&word);
            if token.is_none() && mistake.is_none() {
                let could_be_start = tokens.is_empty() && named_start.is_none();
                mistake = Some(match word.strip_suffix(':') {
                    Some(name) if could_be_start => self.unknown_start(name),
                    _ => self.unknown_token(&word),
                });
            }
            tokens.push(token);
        }
        Sentence {
            start,
            tokens,
            mistake,
        }
    }

    /// If a line begins with a start symbol and a colon, gives the index of that symbol and the rest.
    fn strip_start<'t>(&self, line: &'t str) -> Option<(usize, &'t str)> {
        for (index, start) in self.grammar.starts.iter().enumerate() {
            if let Some(after_name) = line.trim_start().strip_prefix(&start.name.text)
                && let Some(rest) = after_name.trim_start().strip_prefix(':')
            {
                return Some((index, rest));
            }
        }
        None
    }

    /// Splits at spaces, but for those within a name such as `"end of file"`.
    fn split(&self, text: &str) -> Vec<String> {
        let parts: Vec<&str> = text.split_whitespace().collect();
        let mut rest = parts.as_slice();
        let mut words = Vec::new();
        while !rest.is_empty() {
            // The longest name wins. A single part is a word even if it is no name.
            let mut length = self.most_parts.min(rest.len());
            while length > 1 && self.token(&rest[..length].join(" ")).is_none() {
                length -= 1;
            }
            words.push(rest[..length].join(" "));
            rest = &rest[length..];
        }
        words
    }

    fn unknown_start(&self, name: &str) -> String {
        let mut starts = Vec::new();
        for start in &self.grammar.starts {
            starts.push(start.name.text.as_str());
        }
        let starts = words::list(&starts, "and");
        format!("`{name}` is not a start symbol; the grammar has {starts}")
    }

    fn unknown_token(&self, word: &str) -> String {
        let names = self.grammar.tokens().map(|(_, token)| token.name.as_str());
        match words::closest(word, names) {
            Some(name) => format!("unknown token `{word}`; did you mean `{name}`?"),
            None => format!("unknown token `{word}`"),
        }
    }
}
