//! Ports the action of an alternative, and decides which of its symbols need a name.

use super::bindings;
use super::context::Context;
use super::instances::Site;
use super::markers::Markers;
use super::variables::Code;
use crate::syntax::lalrpop::ast::{self, Alternative};
use crate::syntax::rust;
use crate::syntax::tree::Pattern;

pub struct Ported {
    /// One for each symbol that is not a marker.
    pub bindings: Vec<Option<String>>,
    /// Statements that come before the code.
    pub lets: Vec<String>,
    /// Without braces. Its lines are indented as they were.
    pub code: String,
    pub is_fallible: bool,
}

pub fn port(context: &Context<'_>, site: Site) -> Ported {
    let grammar = &context.model.grammar;
    let rule = &grammar.rules[site.rule];
    let alternative = &rule.alternatives[site.alternative];
    let symbols = &alternative.symbols;
    let parameters: Vec<&str> = grammar
        .parameters
        .iter()
        .map(|parameter| &*parameter.name.text)
        .collect();
    let patterns = bindings::patterns(rule, alternative, &context.names, &parameters);
    let markers = Markers {
        symbols,
        patterns: &patterns,
        positions: (0..symbols.len())
            .filter_map(|index| Some((index, context.positions.get(&(site, index))?)))
            .collect(),
    };

    let mut lets = Vec::new();
    let code = match &alternative.action {
        None if context.values.rules[site.rule] => default_action(alternative, &markers),
        None => "()".to_string(),
        Some(action) => {
            let replaced = markers.replace(&bindings::fill(
                without_braces(&action.code.text),
                symbols,
                &patterns,
            ));
            lets = replaced.lets;
            if action.is_fallible {
                replaced.code
            } else {
                confine(replaced.code)
            }
        }
    };

    let whole = format!("{} {code}", lets.concat());
    let whole = Code::new(&whole);
    let mut bindings = Vec::new();
    for (symbol, pattern) in symbols.iter().zip(&patterns) {
        if symbol.marker().is_none() {
            bindings.push(bindings::spell(pattern, &|name| whole.may_use(name)));
        }
    }
    Ported {
        bindings,
        lets,
        code,
        is_fallible: alternative
            .action
            .as_ref()
            .is_some_and(|action| action.is_fallible),
    }
}

/// The value of the one selected symbol, or a tuple of them.
fn default_action(alternative: &Alternative, markers: &Markers<'_>) -> String {
    let mut parts = Vec::new();
    for index in ast::selected(&alternative.symbols) {
        let pattern: &Pattern = &markers.patterns[index];
        parts.push(
            match markers
                .positions
                .iter()
                .find(|(marker, _)| *marker == index)
            {
                Some((_, position)) => markers.expression(position),
                None => bindings::value(pattern),
            },
        );
    }
    match &parts[..] {
        [only] => only.clone(),
        _ => format!("({})", parts.join(", ")),
    }
}

/// What is inside an action that is one block, and otherwise all of it.
fn without_braces(text: &str) -> &str {
    let code = Code::new(text);
    if text.starts_with('{') && code.end_of_part(0, &[]) + 1 == code.tokens.len() {
        &text[1..text.len() - 1]
    } else {
        text
    }
}

/// After `=>`, a `return` or a `?` gives the value of the action. Under `%error` they would give a `Result`.
fn confine(text: String) -> String {
    let code = Code::new(&text);
    if !code.has("return") && !code.has("?") {
        return text;
    }
    match returns_with_ok(&code) {
        Some(edits) => rust::splice(&text, edits),
        None if text.contains('\n') => format!("(|| {{{text}}})()"),
        None => format!("(|| {{ {} }})()", text.trim()),
    }
}

/// Edits that put an `Ok` round the value of each `return`, if all of those are plainly the action's own.
fn returns_with_ok(code: &Code<'_>) -> Option<Vec<(std::ops::Range<usize>, String)>> {
    let count = code.tokens.len();
    if code.has("?")
        || code.has("fn")
        || code.has("async")
        || (0..count).any(|index| code.opens_closure(index))
    {
        return None;
    }
    let mut edits = Vec::new();
    for index in (0..count).filter(|&index| code.tokens[index].text == "return") {
        let end = code.end_of_part(index, &[";", ","]);
        // The comma may be one between generic arguments.
        if code.end_of_part(index, &["<"]) < end {
            return None;
        }
        let last = code.tokens[end - 1].end();
        if end == index + 1 {
            edits.push((last..last, " Ok(())".to_string()));
        } else {
            let first = code.tokens[index + 1].start;
            edits.extend([
                (first..first, "Ok(".to_string()),
                (last..last, ")".to_string()),
            ]);
        }
    }
    edits.sort_by_key(|(range, _)| range.start);
    Some(edits)
}
