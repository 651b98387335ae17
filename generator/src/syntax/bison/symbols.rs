//! What has been said of each symbol so far, to find what contradicts it.

use super::remarks::Remarks;
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Map;
use crate::support::source::Span;
use crate::syntax::c;
use crate::syntax::tree::Text;

/// The name that the end of the input has unless another token has the number 0.
pub const DEFAULT_END: &str = "YYEOF";
/// The token for what a lexer does not know.
pub const UNDEFINED: &str = "YYUNDEF";

#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Token,
    Nonterminal,
}

#[derive(Default)]
pub struct Symbols {
    facts: Map<String, Facts>,
    /// The name of the token that each alias belongs to.
    owners: Map<String, String>,
    /// The token that has each number.
    numbered: Map<u32, Text>,
}

#[derive(Default)]
struct Facts {
    /// With the place that first shows it.
    class: Option<(Class, Span)>,
    number: Option<(u32, Span)>,
    has_alias: bool,
    /// What it can be given only once, such as "a type", each with its place.
    properties: Vec<(&'static str, Span)>,
    /// Whether a `%token` or an `%nterm` has named it.
    is_declared: bool,
}

impl Symbols {
    fn facts(&mut self, symbol: &str) -> &mut Facts {
        let name = self.owners.get(symbol).map_or(symbol, String::as_str);
        self.facts.entry(name.to_string()).or_default()
    }

    pub fn class(&self, name: &str) -> Option<Class> {
        if is_literal(name) || ["error", UNDEFINED].contains(&name) {
            return Some(Class::Token);
        }
        let (class, _) = self.facts.get(name)?.class?;
        Some(class)
    }

    /// The token that has been given the number 0.
    pub fn end(&self) -> Option<&Text> {
        self.numbered.get(&0)
    }

    /// Notes that a symbol stands where only one of `class` can.
    pub fn classify(&mut self, symbol: &Text, class: Class, remarks: &mut Remarks) {
        if self.class(&symbol.text).is_none_or(|known| known == class) {
            let facts = self.facts(&symbol.text);
            facts.class.get_or_insert((class, symbol.span));
            return;
        }
        let (known, wanted) = match class {
            Class::Token => ("a nonterminal", "a token"),
            Class::Nonterminal => ("a token", "a nonterminal"),
        };
        let message = format!("`{}` is {known}, and cannot be {wanted}", symbol.text);
        let mut error = Diagnostic::error(symbol.span, message);
        if let Some((_, first)) = self.facts(&symbol.text).class {
            error = error.also(first, format!("this makes it {known}"));
        }
        remarks.add(error);
    }

    /// As `classify`, for a symbol in a `%token` or an `%nterm`.
    pub fn declare(&mut self, symbol: &Text, class: Class, remarks: &mut Remarks) {
        self.classify(symbol, class, remarks);
        let was_declared = std::mem::replace(&mut self.facts(&symbol.text).is_declared, true);
        if was_declared && self.class(&symbol.text) == Some(class) {
            remarks.warn(symbol.span, format!("`{}` is declared again", symbol.text));
        }
    }

    /// Gives a symbol something that it can have only once.
    pub fn give(&mut self, symbol: &Text, property: &'static str, remarks: &mut Remarks) {
        let properties = &mut self.facts(&symbol.text).properties;
        if let Some(&(_, first)) = properties.iter().find(|(other, _)| *other == property) {
            let what = format!("`{}` is given {property}", symbol.text);
            remarks.twice(&what, symbol.span, first);
        } else {
            properties.push((property, symbol.span));
        }
    }

    pub fn number(&mut self, token: &Text, number: u32, span: Span, remarks: &mut Remarks) {
        let (known, first) = *self.facts(&token.text).number.get_or_insert((number, span));
        if known != number {
            let message = format!("`{}` already has the number {known}", token.text);
            remarks.add(Diagnostic::error(span, message).also(first, "since here"));
        } else if first == span {
            let owner = self.numbered.entry(number).or_insert_with(|| token.clone());
            if owner.text != token.text {
                let message = format!(
                    "`{}` and `{}` both have the number {number}",
                    owner.text, token.text
                );
                remarks.add(Diagnostic::error(span, message).also(owner.span, "the first"));
            }
        }
    }

    /// Whether the string becomes the token's alias. A token keeps its first alias, and an alias its
    /// first token. A string that does not become one is a token of its own.
    pub fn alias(&mut self, token: &Text, alias: &Text, remarks: &mut Remarks) -> bool {
        let name = token.text.as_str();
        if let Some(owner) = self.owners.get(&alias.text) {
            let message = format!("`{}` is already the alias of `{owner}`", alias.text);
            remarks.warn(alias.span, message);
            return false;
        }
        if self.facts(name).has_alias || ["error", UNDEFINED].contains(&name) {
            remarks.warn(alias.span, format!("`{name}` already has an alias"));
            return false;
        }
        if name == DEFAULT_END && self.end().is_none() {
            remarks.warn(alias.span, format!("`{name}` needs a 0 before its alias"));
        }
        self.facts(name).has_alias = true;
        let earlier = self.facts.remove(&alias.text).unwrap_or_default();
        self.owners.insert(alias.text.clone(), name.to_string());
        for (property, span) in earlier.properties {
            let text = name.to_string();
            self.give(&Text { text, span }, property, remarks);
        }
        true
    }

    /// Notes a literal of one byte, which is also its number, and spells it as Bison does.
    pub fn character(&mut self, byte: u8, span: Span, remarks: &mut Remarks) -> Text {
        let text = c::character(byte);
        let token = Text { text, span };
        self.number(&token, byte.into(), span, remarks);
        token
    }
}

pub fn is_literal(symbol: &str) -> bool {
    symbol.starts_with(['"', '\''])
}
