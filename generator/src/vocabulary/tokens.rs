//! What messages call each token, and what part it plays in the constructs of the grammar.

use trilith_runtime::engine::{names, token_trait};

use crate::grammar::bits::TerminalSet;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::lower::flat::Terminal;
use crate::lower::lexicon::{Lexicon, Trigger};
use crate::support::ids::Id;
use crate::syntax::literal;
use crate::syntax::tree::Dialect;

const END_OF_LINE: &str = "the end of the line";

pub struct TokenWords {
    pub phrase: String,
    /// Whether the phrase quotes a text that is known to be this token.
    is_literal: bool,
    is_layout: bool,
}

impl TokenWords {
    fn described(phrase: String) -> TokenWords {
        TokenWords {
            phrase,
            is_literal: false,
            is_layout: false,
        }
    }

    /// Nothing for a text that cannot be shown between backquotes.
    fn of_text(text: &str) -> Option<TokenWords> {
        if matches!(text, "\n" | "\r\n") {
            return Some(TokenWords::described(END_OF_LINE.to_string()));
        }
        if text.trim().is_empty() || text.contains(char::is_control) {
            return None;
        }
        Some(TokenWords {
            is_literal: true,
            ..TokenWords::described(format!("`{text}`"))
        })
    }

    /// The text in its phrase, which may be a guess from its name.
    pub fn quoted(&self) -> Option<&str> {
        self.phrase.strip_prefix('`')?.strip_suffix('`')
    }
}

/// The words for each declared token.
pub fn words(grammar: &Grammar) -> Vec<TokenWords> {
    let texts = match &grammar.lexicon {
        Some(lexicon) => lexed_texts(grammar, lexicon),
        None => aliased_texts(grammar),
    };
    let mut all = Vec::new();
    for ((_, token), text) in grammar.tokens().zip(texts) {
        let literal = text.and_then(|text| TokenWords::of_text(&text));
        all.push(literal.unwrap_or_else(|| TokenWords::described(description(token))));
    }
    if let Some(lexicon) = &grammar.lexicon
        && let Some(layout) = &lexicon.layout
    {
        for (rule, phrase) in [
            (layout.newline, END_OF_LINE),
            (layout.indent, "an indented block"),
            (layout.dedent, "the end of the block"),
        ] {
            if let Some(token) = lexicon.rules[rule].token {
                all[token.index()] = TokenWords {
                    is_layout: true,
                    ..TokenWords::described(phrase.to_string())
                };
            }
        }
    }
    // A token with a text keeps that as its own phrase, for a repair and for where the rest of its group does not fit.
    for group in &grammar.token_labels {
        for token in &group.tokens {
            if !all[token.index()].is_literal {
                all[token.index()].phrase.clone_from(&group.phrase);
            }
        }
    }
    all
}

fn has_value(token: &Terminal) -> bool {
    token.ty.as_ref().is_some_and(|ty| !ty.rust.is_unit())
}

/// By token: its first literal in the built-in lexer. With a regex as well, a literal is only a special case, unless
/// it is the alias.
fn lexed_texts(grammar: &Grammar, lexicon: &Lexicon) -> Vec<Option<String>> {
    let mut texts = vec![None; grammar.terminals.len()];
    let mut has_regex = vec![false; grammar.terminals.len()];
    for rule in &lexicon.rules {
        let (Some(token), Trigger::Match) = (rule.token, rule.trigger) else {
            continue;
        };
        let pattern = &rule.pattern.text;
        if rule.is_literal {
            texts[token.index()].get_or_insert_with(|| literal::unquote(pattern));
        } else if let Some(text) = only_match(pattern) {
            texts[token.index()].get_or_insert(text);
        } else {
            has_regex[token.index()] = true;
        }
    }
    for (id, token) in grammar.tokens() {
        if has_value(token) || (has_regex[id.index()] && token.alias.is_none()) {
            texts[id.index()] = None;
        }
    }
    texts
}

/// The text of a regex that is no more than a text.
fn only_match(regex: &str) -> Option<String> {
    let mut text = String::new();
    let mut characters = regex.chars();
    while let Some(character) = characters.next() {
        if character == '\\' {
            text.push(characters.next().filter(char::is_ascii_punctuation)?);
        } else if ".*+?()[]{}|^$".contains(character) {
            return None;
        } else {
            text.push(character);
        }
    }
    Some(text)
}

/// By token: with a lexer of the user's own, the alias of a token with no value is taken for its text.
fn aliased_texts(grammar: &Grammar) -> Vec<Option<String>> {
    let mut texts = Vec::new();
    for (_, token) in grammar.tokens() {
        let mut text = None;
        if grammar.dialect == Dialect::Bnf {
            text = Some(token.name.clone());
        } else if !has_value(token) {
            text = alias_text(token).filter(|text| !is_prose(text));
        }
        texts.push(text);
    }
    texts
}

fn alias_text(token: &Terminal) -> Option<String> {
    let label = token.label();
    if label.starts_with('"') {
        return Some(literal::unquote(label));
    }
    Some(label.strip_prefix('\'')?.strip_suffix('\'')?.to_string())
}

/// Whether an alias is several words, such as "end of file".
fn is_prose(alias: &str) -> bool {
    alias.contains(' ') && is_words(alias)
}

fn is_words(alias: &str) -> bool {
    alias.len() > 1 && alias.chars().all(|c| c.is_alphabetic() || c == ' ')
}

/// The phrase of a token with no fixed text. The alias of one with a value may be an example, as in `INT "42"`.
fn description(token: &Terminal) -> String {
    let Some(alias) = alias_text(token) else {
        return names::token_phrase(&token.name);
    };
    let words = names::split(&alias);
    let is_complete = |first: &String| ["a", "an", "the", "end"].contains(&first.as_str());
    if is_prose(&alias) && words.first().is_some_and(is_complete) {
        alias
    } else if is_prose(&alias) || (has_value(token) && is_words(&alias)) {
        names::noun_phrase(&words)
    } else if has_value(token) {
        names::token_phrase(&token.name)
    } else {
        names::token_phrase(token.label())
    }
}

/// By token: its bits of `token_trait`.
pub fn traits(grammar: &Grammar, words: &[TokenWords], operators: &TerminalSet) -> Vec<u32> {
    let mut roles = vec![0; grammar.terminals.len()];
    for production in grammar.productions.iter() {
        for index in 1..production.rhs.len() {
            if let Symbol::Terminal(token) = production.rhs[index] {
                let is_last = index + 1 == production.rhs.len();
                roles[token.index()] |= if is_last {
                    token_trait::FINISHES
                } else {
                    token_trait::CONTINUES
                };
            }
        }
    }
    let mut all = Vec::new();
    for (index, token) in words.iter().enumerate() {
        let mut bits = match token.quoted() {
            Some(",") => token_trait::SEPARATES,
            Some(";" | ")" | "]" | "}") => token_trait::FINISHES,
            Some("=" | "(" | "[" | "{") if roles[index] != 0 => token_trait::CONTINUES,
            Some(_) => roles[index],
            None if token.is_layout || token.phrase == END_OF_LINE => roles[index],
            // A name or a number can stand anywhere in a construct without marking it.
            None => 0,
        };
        if operators.contains(TerminalId::new(index)) {
            bits |= token_trait::OPERATOR;
        }
        if token.is_literal {
            bits |= token_trait::LITERAL;
        }
        if token.is_layout {
            bits |= token_trait::LAYOUT;
        }
        all.push(bits);
    }
    all
}
