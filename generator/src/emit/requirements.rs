//! What a grammar needs to become Rust, and does not need for any other command.

use super::aliases;
use super::holes::Holes;
use crate::grammar::Grammar;
use crate::lower::action::reserved;
use crate::lower::flat::Untyped;
use crate::support::diagnostic::Diagnostic;
use crate::support::entry::Entry;
use crate::support::hash::{Map, Set};
use crate::support::order::Order;
use crate::support::words;
use crate::syntax::rust;
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::{Setting, Text, TokenPattern};

pub fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    if let Some(error) = missing_types(grammar) {
        diagnostics.push(error);
    }
    reserved_names(grammar, diagnostics);
    unusable_actions(grammar, diagnostics);
    reports(grammar, diagnostics);
    token_patterns(grammar, diagnostics);
    lexer_error(grammar, diagnostics);
    function_names(grammar, diagnostics);
    parameter_types(grammar, diagnostics);
    where_clause(grammar, diagnostics);
}

fn where_clause(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let Some(clause) = grammar.interface.setting(Setting::Where) else {
        return;
    };
    for predicate in rust::split_commas(&clause.text) {
        if rust::split_bounds(predicate).is_none() {
            let message = format!(
                "expected a `:` and bounds after `{}`",
                rust::one_line(predicate)
            );
            let help = "`%where` is written as in `%where <T::Item: Clone, Vec<T>: Debug>`";
            diagnostics.push(Diagnostic::error(clause.span, message).help(help));
        }
    }
}

/// `$report` and an action with a `?` after it make errors of the grammar's own type, so there must be one.
fn reports(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    if grammar.interface.setting(Setting::Error).is_some() {
        return;
    }
    let mut first = None;
    for production in grammar.productions.iter() {
        production.for_each_recipe(&mut |recipe, _| {
            if let Some(used) = recipe.action.report() {
                first.get_or_insert((
                    "`$report`",
                    recipe.action.code.span.part(used.range.clone()),
                ));
            } else if recipe.action.is_fallible {
                first.get_or_insert(("an action with a `?` after it", recipe.action.code.span));
            }
        });
    }
    if let Some((what, span)) = first {
        let error = Diagnostic::error(span, format!("{what} needs an `%error` type"))
            .help("declare the type of the errors, as in `%error <String>`");
        diagnostics.push(error);
    }
}

/// No start symbol may have the name of another generated function.
fn function_names(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut made_for = Map::default();
    for start in &grammar.starts {
        for entry in Entry::RESERVED {
            if entry != Entry::Plain {
                made_for
                    .entry(entry.name(&start.name.text))
                    .or_insert(start.name.span);
            }
        }
    }
    for start in &grammar.starts {
        let name = &start.name;
        if let Some(&other) = made_for.get(&name.text) {
            let message = format!("`{}` is the name of another generated function", name.text);
            let error = Diagnostic::error(name.span, message);
            diagnostics.push(error.also(other, "made for this start symbol"));
        }
        if name.text == "lex" && grammar.lexicon.is_some() {
            let error = Diagnostic::error(name.span, "`lex` is the name of the built-in lexer");
            diagnostics.push(error.help("give this start symbol another"));
        }
    }
}

fn parameter_types(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    for parameter in &grammar.interface.parameters {
        let ty = &parameter.ty;
        let tokens = rust::tokens(&ty.text);
        if let Some(token) = tokens.iter().find(|token| token.text == "impl") {
            let error = Diagnostic::error(
                ty.span.part(token.range()),
                "the type of a `%parameter` cannot use `impl`",
            );
            diagnostics.push(error.help("name the type with `%generics <T: Trait>`, or use `dyn`"));
        }
    }
}

fn missing_types(grammar: &Grammar) -> Option<Diagnostic> {
    let mut untyped: Vec<&Untyped> = grammar
        .nonterminals
        .iter()
        .filter_map(|nonterminal| nonterminal.ty.as_ref().err())
        .collect();
    untyped.order();
    untyped.dedup();
    let (first, rest) = untyped.split_first()?;
    let mut names = Vec::new();
    for untyped in &untyped {
        names.push(match &untyped.rule {
            Some(name) => format!("`{name}`"),
            None => "an anonymous rule".to_string(),
        });
    }
    let message = format!(
        "{} {} a type",
        words::list(&names, "and"),
        if rest.is_empty() { "needs" } else { "need" }
    );
    let mut error =
        Diagnostic::error(first.span, message).label("no action shows what this yields");
    for untyped in rest {
        error = error.also(untyped.span, "nor this");
    }
    // One example of each type is enough.
    let mut shown = Set::default();
    for untyped in &untyped {
        if shown.insert((untyped.rule.is_some(), untyped.likely_type)) {
            error = error.help(how_to_state_type(untyped));
        }
    }
    Some(error)
}

fn how_to_state_type(untyped: &Untyped) -> String {
    match (&untyped.rule, untyped.likely_type) {
        (Some(name), likely) => {
            let ty = likely.unwrap_or("i64");
            format!("state it in the rule, as in `{name} -> {ty}:`, or with `%type <{ty}> {name}`")
        }
        (None, Some(ty)) => {
            format!("an anonymous rule states it first, as in `list(-> {ty}: ...)`")
        }
        (None, None) => {
            "an anonymous rule states it first, as in `list(-> i64: n = INT { n + 1 })`".to_string()
        }
    }
}

fn reserved_names(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut check = |name: &Text, role: &str| {
        if rust::identifier(&name.text).is_none() {
            diagnostics.push(reserved(name, role));
        }
    };
    for (_, token) in grammar.tokens() {
        if token.pattern.is_none() {
            let name = Text {
                text: token.name.clone(),
                span: token.span,
            };
            check(&name, "a variant");
        }
    }
    for start in &grammar.starts {
        check(&start.name, "a function");
    }
    for parameter in &grammar.interface.parameters {
        check(&parameter.name, "an argument");
    }
}

/// An action may have been inlined in many places, but is reported once.
fn unusable_actions(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut reported = Set::default();
    for production in grammar.productions.iter() {
        production.for_each_recipe(&mut |recipe, _| {
            if let Some(error) = &recipe.action.unusable
                && reported.insert(error.primary.span)
            {
                diagnostics.push(error.clone());
            }
        });
    }
}

fn token_patterns(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let external = grammar.interface.setting(Setting::ExternalTokens);
    if let (Some(external), Some(derive)) = (external, grammar.interface.setting(Setting::Derive)) {
        let error = Diagnostic::error(
            derive.span,
            "there is no `Token` enum for `%derive` to apply to",
        );
        diagnostics.push(error.also(external.span, "this one is used in its place"));
    }
    for (_, token) in grammar.tokens() {
        let Some(TokenPattern::Variant(pattern) | TokenPattern::Whole(pattern)) = &token.pattern
        else {
            continue;
        };
        let holes = Holes::of(&pattern.text);
        let problem = match (holes.parts, &token.ty) {
            _ if external.is_none() => "a token can have a pattern only under `%external_tokens`",
            (0, Some(_)) => "this pattern needs a `<>` where the token's value is",
            (1.., None) => "this pattern has a `<>`, but the token has no type",
            _ if holes.has_hole_in_guard => "a `<>` cannot stand in the guard of a pattern",
            (2.., _) if holes.is_uneven => {
                "each alternative of a `|` must have as many `<>` as the others"
            }
            (parts @ 2.., Some(ty)) if !may_be_tuple(&ty.rust, parts) => {
                let message =
                    format!("this pattern has {parts} `<>`, so it gives a tuple of {parts} parts");
                let error = Diagnostic::error(pattern.span, message);
                diagnostics.push(error.also(ty.span, "but the token has this type"));
                continue;
            }
            _ => continue,
        };
        diagnostics.push(Diagnostic::error(pattern.span, problem));
    }
}

/// A name of the user's may be an alias of any type.
fn may_be_tuple(ty: &RustType, parts: usize) -> bool {
    match ty {
        RustType::Tuple(found) => found.len() == parts,
        RustType::Reference(_) => false,
        _ => !ty
            .path_without_arguments()
            .is_some_and(|path| aliases::is_plain(&path)),
    }
}

/// `%lexer_error` says what is converted to the `%error` type, from a lexer of the user's.
fn lexer_error(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let Some(ty) = grammar.interface.setting(Setting::LexerError) else {
        return;
    };
    if grammar.lexicon.is_some() {
        let error = Diagnostic::error(ty.span, "`%lexer_error` is for a lexer of your own");
        diagnostics
            .push(error.help("in the built-in lexer, `?` converts an error to the `%error` type"));
    } else if grammar.interface.setting(Setting::Error).is_none() {
        let error = Diagnostic::error(ty.span, "there is no `%error` type to convert this to");
        diagnostics.push(error.help(format!("to get it as it is, add `%error <{}>`", ty.text)));
    }
}
