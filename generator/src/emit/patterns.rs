//! The Rust patterns that match tokens, and the expressions that make them.

use super::code::{Phrase, tuple};
use super::context::Context;
use super::holes::Holes;
use super::user_code::UserCode;
use crate::grammar::TerminalId;
use crate::syntax::rust;
use crate::syntax::tree::{Setting, TokenPattern};

/// The pattern that matches a token, whatever its value is.
pub fn matching(context: &Context<'_>, terminal: TerminalId) -> Phrase {
    let token = &context.grammar.terminals[terminal];
    if let Some(pattern) = &token.pattern {
        return users_pattern(context, pattern, &[]);
    }
    let fields = if context.has_setting(Setting::ExternalTokens) {
        " { .. }"
    } else if token.ty.is_some() {
        "(_)"
    } else {
        ""
    };
    variant(context, terminal).followed_by(fields)
}

/// The pattern that matches a token which has a value, and binds the names that [`bound_value`] uses.
pub fn binding(context: &Context<'_>, terminal: TerminalId) -> Phrase {
    match &context.grammar.terminals[terminal].pattern {
        Some(pattern) => users_pattern(context, pattern, &part_names(Some(pattern))),
        None => variant(context, terminal).followed_by("(__value)"),
    }
}

/// An expression for the value that [`binding`] has matched.
pub fn bound_value(context: &Context<'_>, terminal: TerminalId) -> String {
    tuple(&part_names(
        context.grammar.terminals[terminal].pattern.as_ref(),
    ))
}

/// A variable for each part of a token's value.
fn part_names(pattern: Option<&TokenPattern>) -> Vec<String> {
    let parts = pattern.map_or(1, |pattern| Holes::of(source(pattern)).parts);
    if parts <= 1 {
        return vec!["__value".to_string()];
    }
    (0..parts).map(|part| format!("__part{part}")).collect()
}

/// An expression for a token, with `value` in it if it has one. The user's pattern serves as one.
pub fn expression(context: &Context<'_>, terminal: TerminalId, value: &str) -> Phrase {
    let token = &context.grammar.terminals[terminal];
    let Some(pattern) = &token.pattern else {
        let fields = if token.ty.is_some() {
            format!("({value})")
        } else {
            String::new()
        };
        return variant(context, terminal).followed_by(&fields);
    };
    let source = without_rest(source(pattern));
    let parts = part_names(Some(pattern));
    if parts.len() == 1 {
        return filled(context, pattern, source, &[value.to_string()]);
    }
    let opening = format!("{{ let {} = {value}; ", tuple(&parts));
    filled(context, pattern, source, &parts).between(&opening, " }")
}

/// The path of the variant that has a token's own name.
fn variant(context: &Context<'_>, terminal: TerminalId) -> Phrase {
    let name = rust::identifier(&context.grammar.terminals[terminal].name).unwrap_or_default();
    format!("{}::{name}", context.signature.token_path).into()
}

fn source(pattern: &TokenPattern) -> &str {
    match pattern {
        TokenPattern::Whole(text) | TokenPattern::Variant(text) => &text.text,
    }
}

fn users_pattern(context: &Context<'_>, pattern: &TokenPattern, parts: &[String]) -> Phrase {
    let phrase = filled(context, pattern, source(pattern), parts);
    match pattern {
        // A bare name matches its variant whatever fields that has.
        TokenPattern::Variant(text) if !text.text.ends_with([')', '}']) => {
            phrase.followed_by(" { .. }")
        }
        _ => phrase,
    }
}

/// The `source` of a pattern with the enum's path if it lacks that, and with one of `parts` for each `<>`. If there are
/// none, it binds nothing.
fn filled(context: &Context<'_>, pattern: &TokenPattern, source: &str, parts: &[String]) -> Phrase {
    let mut edits = Vec::new();
    for hole in Holes::of(source).all {
        edits.push(match (parts.get(hole.part), hole.end_of_binding) {
            (Some(part), _) => (hole.range, part.clone()),
            (None, Some(end)) => (hole.range.start..end, String::new()),
            (None, None) => (hole.range, "_".to_string()),
        });
    }
    let phrase = Phrase::from(UserCode::pattern(source, edits));
    match pattern {
        TokenPattern::Whole(_) => phrase,
        TokenPattern::Variant(_) => {
            phrase.between(&format!("{}::", context.signature.token_path), "")
        }
    }
}

/// A pattern without a final `{ .. }`, which an expression cannot have.
fn without_rest(pattern: &str) -> &str {
    if let [.., open, first, second, close] = rust::tokens(pattern)[..]
        && [open.text, first.text, second.text, close.text] == ["{", ".", ".", "}"]
    {
        return &pattern[..open.start];
    }
    pattern
}
