//! The Rust patterns that match tokens, and the expressions that make them.

use std::ops::Range;

use super::code::Phrase;
use super::context::Context;
use super::user_code::UserCode;
use crate::grammar::TerminalId;
use crate::syntax::rust;
use crate::syntax::tree::{Setting, TokenPattern};

/// Where a pattern of the user's has `<>`.
pub fn holes(pattern: &str) -> Vec<Range<usize>> {
    let mut holes = Vec::new();
    for pair in rust::tokens(pattern).windows(2) {
        if pair[0].text == "<" && pair[1].text == ">" {
            holes.push(pair[0].start..pair[1].end());
        }
    }
    holes
}

/// The pattern that matches a token, whatever its value is.
pub fn matching(context: &Context<'_>, terminal: TerminalId) -> Phrase {
    let token = &context.grammar.terminals[terminal];
    if let Some(pattern) = &token.pattern {
        return users_pattern(context, pattern, "_");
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

/// The pattern that matches a token which has a value, and binds that to `name`.
pub fn binding(context: &Context<'_>, terminal: TerminalId, name: &str) -> Phrase {
    match &context.grammar.terminals[terminal].pattern {
        Some(pattern) => users_pattern(context, pattern, name),
        None => variant(context, terminal).followed_by(&format!("({name})")),
    }
}

/// An expression for a token, with `value` in it if it has one. The user's pattern serves as one.
pub fn expression(context: &Context<'_>, terminal: TerminalId, value: &str) -> Phrase {
    let token = &context.grammar.terminals[terminal];
    match &token.pattern {
        Some(pattern) => filled(context, pattern, without_rest(source(pattern)), value),
        None if token.ty.is_some() => binding(context, terminal, value),
        None => variant(context, terminal),
    }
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

fn users_pattern(context: &Context<'_>, pattern: &TokenPattern, value: &str) -> Phrase {
    let phrase = filled(context, pattern, source(pattern), value);
    match pattern {
        // A bare name matches its variant whatever fields that has.
        TokenPattern::Variant(text) if !text.text.ends_with([')', '}']) => {
            phrase.followed_by(" { .. }")
        }
        _ => phrase,
    }
}

/// The `source` of a pattern with `value` for each `<>`, and with the enum's path if it lacks that.
fn filled(context: &Context<'_>, pattern: &TokenPattern, source: &str, value: &str) -> Phrase {
    let edits = holes(source)
        .into_iter()
        .map(|hole| (hole, value.to_string()))
        .collect();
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
