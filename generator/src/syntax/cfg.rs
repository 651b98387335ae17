//! The conditions of `#[cfg(...)]`, which ask about the features of the crate that a parser is generated for.

use super::rust::{self, Kind, Token};
use super::tree::Text;
use crate::support::diagnostic::Diagnostic;

/// Conditions may lie this many levels within each other.
const DEEPEST: isize = 32;

#[derive(Clone, PartialEq)]
pub enum Condition {
    Feature(String),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    /// Reads a whole attribute, as in `#[cfg(not(feature = "x"))]`.
    pub fn read(attribute: &Text) -> Result<Condition, Box<Diagnostic>> {
        let tokens = rust::tokens(&attribute.text);
        let mut depth = 0;
        for token in &tokens {
            depth += token.nesting();
            // The attribute and `cfg` have a bracket each.
            if depth > DEEPEST + 2 {
                let error = Diagnostic::error(
                    attribute.span.part(token.range()),
                    "this condition is nested too deeply",
                )
                .note(format!(
                    "the limit is {DEEPEST} levels, and cannot be raised"
                ));
                return Err(error.into());
            }
        }
        let mut rest = &tokens[..];
        if skip(&mut rest, &["#", "[", "cfg", "("])
            && let Some(condition) = read_condition(&mut rest)
            && skip(&mut rest, &[")", "]"])
        {
            return Ok(condition);
        }
        let span = match rest.first() {
            Some(token) => attribute.span.part(token.range()),
            None => attribute.span,
        };
        let error = Diagnostic::error(span, "expected a condition on features")
            .help(r#"write `#[cfg(feature = "name")]`, with `not`, `all` and `any` as in Rust"#);
        Err(error.into())
    }

    /// The condition that some conditions hold together.
    #[cfg(feature = "cli")]
    pub fn all_of(mut parts: Vec<Condition>) -> Condition {
        match parts.len() {
            1 => parts.remove(0),
            _ => Condition::All(parts),
        }
    }

    /// As it stands in `cfg(...)`.
    #[cfg(feature = "cli")]
    pub fn spell(&self) -> String {
        let list = |parts: &[Condition]| {
            parts
                .iter()
                .map(Condition::spell)
                .collect::<Vec<_>>()
                .join(", ")
        };
        match self {
            Condition::Feature(name) => format!("feature = \"{name}\""),
            Condition::Not(inner) => format!("not({})", inner.spell()),
            Condition::All(parts) => format!("all({})", list(parts)),
            Condition::Any(parts) => format!("any({})", list(parts)),
        }
    }

    /// `features` are those that are switched on. Each of them that is asked about is added to `asked`.
    pub fn holds(&self, features: &[String], asked: &mut Vec<String>) -> bool {
        let mut count_holding = |parts: &[Condition]| {
            let holding = parts.iter().filter(|part| part.holds(features, asked));
            holding.count()
        };
        match self {
            Condition::Not(inner) => count_holding(std::slice::from_ref(inner)) == 0,
            Condition::All(parts) => count_holding(parts) == parts.len(),
            Condition::Any(parts) => count_holding(parts) > 0,
            Condition::Feature(name) => {
                let wanted = as_in_cargo(name);
                let is_on = features.iter().any(|other| as_in_cargo(other) == wanted);
                if is_on && !asked.contains(name) {
                    asked.push(name.clone());
                }
                is_on
            }
        }
    }
}

/// A feature's name as Cargo tells it to a build script.
fn as_in_cargo(name: &str) -> String {
    name.to_uppercase().replace('-', "_")
}

/// Moves past some tokens, if they come next.
fn skip(rest: &mut &[Token<'_>], texts: &[&str]) -> bool {
    let next = rest.iter().take(texts.len()).map(|token| token.text);
    let are_next = next.eq(texts.iter().copied());
    if are_next {
        *rest = &rest[texts.len()..];
    }
    are_next
}

/// If there is no condition, `rest` is left at the mistake.
fn read_condition(rest: &mut &[Token<'_>]) -> Option<Condition> {
    if skip(rest, &["feature", "="]) {
        let literal = rest.first().filter(|token| token.kind == Kind::Literal)?;
        let name = literal.text.strip_prefix('"')?.strip_suffix('"')?;
        *rest = &rest[1..];
        return Some(Condition::Feature(name.to_string()));
    }
    if skip(rest, &["not", "("]) {
        let inner = read_condition(rest)?;
        skip(rest, &[")"]).then(|| Condition::Not(Box::new(inner)))
    } else if skip(rest, &["all", "("]) {
        read_list(rest).map(Condition::All)
    } else if skip(rest, &["any", "("]) {
        read_list(rest).map(Condition::Any)
    } else {
        None
    }
}

/// Reads conditions with commas between them, and the parenthesis that ends them.
fn read_list(rest: &mut &[Token<'_>]) -> Option<Vec<Condition>> {
    let mut parts = Vec::new();
    while !skip(rest, &[")"]) {
        parts.push(read_condition(rest)?);
        if !skip(rest, &[","]) && rest.first()?.text != ")" {
            return None;
        }
    }
    Some(parts)
}
