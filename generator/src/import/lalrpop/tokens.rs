//! Writes the declaration of one terminal, or of one text that is skipped.

use super::context::Context;
use crate::syntax::lalrpop::ast::Key;
use crate::syntax::lalrpop::terminals::{Source, Terminal};
use crate::syntax::lalrpop::token_names;
use crate::syntax::rust;

const TEXT: &str = "&'input str";

/// Its declarations, of which there are two for a literal that goes by a name. `has_value` says that its value is needed.
pub fn declarations(context: &Context<'_>, terminal: &Terminal, has_value: bool) -> Vec<String> {
    let Some(spelling) = &terminal.spelling else {
        return vec![format!("%skip {}", lexing(&terminal.source))];
    };
    let name = context.names.get(&spelling.key).unwrap_or_default();
    let is_aliased = matches!(spelling.key, Key::Literal(_));
    let mut ty = has_value.then(|| TEXT.to_string());
    let mut words = vec![name.to_string()];
    if is_aliased {
        words.push(spelling.alias().text);
    }
    let mut second = None;
    match &terminal.source {
        Source::Literal(_) if is_aliased => {}
        Source::Literal(literal) => second = Some(format!("%match {name} {}", literal.text)),
        Source::Regex(_) => words.push(lexing(&terminal.source)),
        Source::Pattern(pattern) => {
            let external = context.model.grammar.external.as_ref();
            let enum_type =
                external.map_or(String::new(), |external| rust::one_line(&external.ty.text));
            let matched =
                match_variant(name, &rust::one_line(&pattern.text), &enum_type, has_value);
            ty = matched.ty;
            words.extend(matched.pattern.map(|pattern| format!("= {pattern}")));
        }
    }
    let ty = ty.map_or(String::new(), |ty| format!("<{ty}> "));
    let mut lines = vec![format!("%token {ty}{}", words.join(" "))];
    lines.extend(second);
    lines
}

fn lexing(source: &Source) -> String {
    let (Source::Regex(text) | Source::Literal(text) | Source::Pattern(text)) = source;
    if !matches!(source, Source::Regex(_)) {
        return text.text.clone();
    }
    let mut hashes = String::new();
    while text.text.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    format!("r{hashes}\"{}\"{hashes}", text.text)
}

/// How an external token is matched.
struct Matched {
    ty: Option<String>,
    /// There is none if the name of the token says all.
    pattern: Option<String>,
}

/// A pattern with no `<Type>` in it has the whole token as its value.
fn match_variant(name: &str, written: &str, enum_type: &str, has_value: bool) -> Matched {
    let (pattern, types) = with_holes(written);
    let ty = match &types[..] {
        [] if has_value => {
            return Matched {
                ty: Some(enum_type.to_string()),
                pattern: Some(format!("{{ <> @ {pattern} }}")),
            };
        }
        [] => None,
        [only] => Some(only.to_string()),
        _ => Some(format!("({})", types.join(", "))),
    };
    let pattern = match token_names::variant(&pattern, enum_type) {
        Some(variant) if variant == name || variant == format!("{name}(<>)") => None,
        Some(variant) => Some(variant.replacen(" (", "(", 1)),
        None => Some(format!("{{ {pattern} }}")),
    };
    Matched { ty, pattern }
}

/// A pattern with `<>` for each `<Type>`, and those types.
fn with_holes(pattern: &str) -> (String, Vec<&str>) {
    let mut edits = Vec::new();
    let mut types = Vec::new();
    let mut depth = 0;
    let mut start = 0;
    for token in rust::tokens(pattern) {
        match token.text {
            "<" if depth == 0 => (depth, start) = (1, token.start),
            "<" => depth += 1,
            ">" if depth == 1 => {
                depth = 0;
                types.push(pattern[start + 1..token.start].trim());
                edits.push((start..token.end(), "<>".to_string()));
            }
            ">" if depth > 1 => depth -= 1,
            _ => {}
        }
    }
    (rust::splice(pattern, edits), types)
}
