//! Reads a sentence: `[start:] TOKEN TOKEN ...`, with each token by its name or its alias.

use crate::grammar::{Grammar, TerminalId};
use crate::support::hash::Map;
use crate::support::words;
use crate::syntax::{rust, tree::Dialect};

pub struct Sentence {
    /// The index of its start symbol.
    pub start: usize,
    /// `None` for a word that is no token.
    pub tokens: Vec<Option<TerminalId>>,
    /// What is wrong with the first such word.
    pub mistake: Option<String>,
}

pub struct Vocabulary<'g> {
    grammar: &'g Grammar,
    tokens: Map<String, TerminalId>,
    /// The most words in a name.
    longest: usize,
}

impl<'g> Vocabulary<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        // Later entries win, so a name is never hidden by an alias.
        let aliases = || {
            grammar
                .tokens()
                .filter_map(|(id, token)| Some((token.alias.as_deref()?, id)))
        };
        let bare = aliases().map(|(alias, id)| (rust::unquote(alias), id));
        let quoted = aliases().map(|(alias, id)| (alias.to_string(), id));
        let names = grammar.tokens().map(|(id, token)| (token.name.clone(), id));
        let literals = names
            .clone()
            .filter(|(name, _)| grammar.dialect == Dialect::Bison && name.starts_with(['"', '\'']));
        let literals = literals.map(|(name, id)| (rust::unquote(&name), id));
        let tokens: Map<String, TerminalId> =
            literals.chain(bare).chain(quoted).chain(names).collect();
        let longest = tokens
            .keys()
            .map(|name| name.split_whitespace().count())
            .max()
            .unwrap_or(1);
        Vocabulary {
            grammar,
            tokens,
            longest,
        }
    }

    pub fn token(&self, name: &str) -> Option<TerminalId> {
        self.tokens.get(name).copied()
    }

    /// Splits at spaces, but for those within a name such as `"end of file"`.
    fn split(&self, text: &str) -> Vec<String> {
        let (all, mut words) = (text.split_whitespace().collect::<Vec<_>>(), Vec::new());
        let mut rest = &all[..];
        while !rest.is_empty() {
            let is_name = |&length: &usize| self.tokens.contains_key(&rest[..length].join(" "));
            let length = (2..=self.longest.min(rest.len()))
                .rev()
                .find(is_name)
                .unwrap_or(1);
            words.push(rest[..length].join(" "));
            rest = &rest[length..];
        }
        words
    }

    pub fn read(&self, line: &str, default_start: usize) -> Sentence {
        let starts = || {
            self.grammar
                .starts
                .iter()
                .map(|start| start.name.text.as_str())
        };
        let named = starts().enumerate().find_map(|(index, name)| {
            Some((
                index,
                line.trim_start()
                    .strip_prefix(name)?
                    .trim_start()
                    .strip_prefix(':')?,
            ))
        });
        let (start, rest) = named.unwrap_or((default_start, line));
        let words = self.split(rest);
        let tokens: Vec<Option<TerminalId>> = words
            .iter()
            .map(|word| self.tokens.get(word).copied())
            .collect();
        let mistake = tokens.iter().position(Option::is_none).map(|index| {
            match words[index].strip_suffix(':') {
                Some(name) if index == 0 && named.is_none() => {
                    format!(
                        "`{name}` is not a start symbol; the grammar has {}",
                        words::list(&starts().collect::<Vec<_>>(), "and")
                    )
                }
                _ => {
                    let close = words::closest(
                        &words[index],
                        self.grammar.tokens().map(|(_, token)| token.name.as_str()),
                    );
                    format!(
                        "unknown token `{}`{}",
                        words[index],
                        close
                            .map(|name| format!("; did you mean `{name}`?"))
                            .unwrap_or_default()
                    )
                }
            }
        });
        Sentence {
            start,
            tokens,
            mistake,
        }
    }
}
