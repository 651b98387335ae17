//! Makes the parts of the syntax tree that all items have: names, pieces of Rust and attributes.

use super::ast::{Key, Side, Spelling};
use super::reader::{Pair, Rule};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::Limits;
use crate::support::source::Span;
use crate::syntax::cfg::Condition;
use crate::syntax::rust;
use crate::syntax::steps::Steps;
use crate::syntax::tree::Text;

pub struct Builder<'a, 'd> {
    pub steps: Steps<'a>,
    pub limits: Limits,
    pub diagnostics: &'d mut Vec<Diagnostic>,
}

/// What the attributes of an item or an alternative say.
#[derive(Default)]
pub struct Attributes {
    pub conditions: Vec<Condition>,
    pub is_inline: bool,
    pub level: Option<u32>,
    pub side: Option<Side>,
}

impl<'a> Builder<'a, '_> {
    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(span, message));
    }

    /// The text of a pair, without the white space and the comments at its end.
    pub fn text(&self, pair: &Pair<'a>) -> Text {
        let whole = self.steps.text(pair);
        let end = rust::tokens(&whole.text).last().map_or(0, rust::Token::end);
        whole.part(0..end)
    }

    pub fn span(&self, pair: &Pair<'a>) -> Span {
        self.text(pair).span
    }

    /// A name without its backquotes or its `r#`.
    pub fn name(&self, pair: &Pair<'a>) -> Text {
        let mut name = self.steps.text(pair);
        name.text = name
            .text
            .trim_matches('`')
            .trim_start_matches("r#")
            .to_string();
        name
    }

    pub fn spelling(&self, pair: &Pair<'a>) -> Spelling {
        let written = self.steps.text(pair);
        match pair.as_rule() {
            Rule::literal => Spelling::literal(written),
            Rule::regex => Spelling {
                key: Key::Regex(
                    written.text[1..].trim_matches('#')[1..]
                        .strip_suffix('"')
                        .unwrap_or_default()
                        .to_string(),
                ),
                written,
            },
            _ => Spelling::name(self.name(pair)),
        }
    }

    /// Adds what an attribute says to `all`. Only those that are `allowed` can stand there.
    pub fn attribute(&mut self, pair: &Pair<'a>, allowed: &[&str], all: &mut Attributes) {
        let attribute = self.steps.text(pair);
        let tokens = rust::tokens(&attribute.text);
        let words: Vec<&str> = tokens[2..tokens.len() - 1]
            .iter()
            .map(|token| token.text)
            .collect();
        let name = words.first().copied().unwrap_or_default();
        if !allowed.contains(&name) {
            let error = Diagnostic::error(
                attribute.span,
                format!("LALRPOP has no attribute `{name}` in this place"),
            );
            return self
                .diagnostics
                .push(error.suggest(name, allowed.iter().copied()));
        }
        match words[..] {
            ["cfg", ..] => match Condition::read(&attribute) {
                Ok(condition) => all.conditions.push(condition),
                Err(error) => {
                    let note = "LALRPOP takes any other condition to be false";
                    self.diagnostics.push(error.note(note));
                }
            },
            ["inline"] => all.is_inline = true,
            ["precedence", "(", "level", "=", level, ")"] => {
                match level.trim_matches('"').parse() {
                    Ok(level) => all.level = Some(level),
                    Err(_) => self.error(
                        attribute.span,
                        "the level of a precedence is a whole number",
                    ),
                }
            }
            ["assoc", "(", "side", "=", side, ")"] => match side.trim_matches('"') {
                "left" => all.side = Some(Side::Left),
                "right" => all.side = Some(Side::Right),
                "none" => all.side = Some(Side::None),
                "all" => all.side = Some(Side::All),
                _ => self.error(
                    attribute.span,
                    "the side is `left`, `right`, `none` or `all`",
                ),
            },
            ["precedence", ..] => {
                self.error(attribute.span, r#"expected `#[precedence(level="1")]`"#)
            }
            ["assoc", ..] => self.error(attribute.span, r#"expected `#[assoc(side="left")]`"#),
            // The rest choose how LALRPOP builds and writes its automaton.
            _ => {}
        }
    }
}
