//! What a grammar needs to become Rust, and does not need for any other command.

use super::entries::Entry;
use crate::grammar::Grammar;
use crate::lower::action::reserved;
use crate::lower::flat::{Start, Untyped};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Set;
use crate::support::words;
use crate::syntax::rust;
use crate::syntax::tree::{Setting, Text, TokenPattern};

pub fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.extend(missing_types(grammar));
    names(grammar, diagnostics);
    patterns(grammar, diagnostics);
    for start in &grammar.starts {
        let is_made = |other: &&Start| {
            Entry::ALL[1..]
                .iter()
                .any(|entry| start.name.text.strip_suffix(entry.suffix()) == Some(&other.name.text))
        };
        if let Some(other) = grammar.starts.iter().find(is_made) {
            let error = Diagnostic::error(
                start.name.span,
                format!(
                    "`{}` is the name of another generated function",
                    start.name.text
                ),
            );
            diagnostics.push(error.also(other.name.span, "made for this start symbol"));
        }
    }
    if let Some(start) = grammar
        .starts
        .iter()
        .find(|start| start.name.text == "lex" && grammar.lexicon.is_some())
    {
        diagnostics.push(
            Diagnostic::error(start.name.span, "`lex` is the name of the built-in lexer")
                .help("give this start symbol another"),
        );
    }
    for (_, ty) in &grammar.interface.parameters {
        if let Some(token) = rust::tokens(&ty.text)
            .iter()
            .find(|token| token.text == "impl")
        {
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
    untyped.sort();
    untyped.dedup();
    let (first, rest) = untyped.split_first()?;
    let name = |untyped: &Untyped| {
        untyped
            .rule
            .as_ref()
            .map_or("an anonymous rule".to_string(), |name| format!("`{name}`"))
    };
    let names: Vec<String> = untyped.iter().map(|untyped| name(untyped)).collect();
    let message = format!(
        "{} {} a type",
        words::list(&names, "and"),
        if rest.is_empty() { "needs" } else { "need" }
    );
    let mut error =
        Diagnostic::error(first.span, message).label("no action shows what this yields");
    error = rest
        .iter()
        .fold(error, |error, untyped| error.also(untyped.span, "nor this"));
    if let Some(name) = untyped.iter().find_map(|untyped| untyped.rule.as_ref()) {
        error = error.help(format!(
            "state it in the rule, as in `{name} -> i64:`, or with `%type <i64> {name}`"
        ));
    }
    if untyped.iter().any(|untyped| untyped.rule.is_none()) {
        error = error
            .help("an anonymous rule states it first, as in `list(-> i64: n = INT { n + 1 })`");
    }
    Some(error)
}

fn names(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let tokens = grammar
        .tokens()
        .filter(|(_, token)| token.pattern.is_none());
    let tokens = tokens.map(|(_, token)| {
        (
            Text {
                text: token.name.clone(),
                span: token.span,
            },
            "a variant",
        )
    });
    let starts = grammar
        .starts
        .iter()
        .map(|start| (start.name.clone(), "a function"));
    let parameters = grammar
        .interface
        .parameters
        .iter()
        .map(|(name, _)| (name.clone(), "an argument"));
    for (name, role) in tokens.chain(starts).chain(parameters) {
        if rust::identifier(&name.text).is_none() {
            diagnostics.push(reserved(&name, role));
        }
    }
    let mut reported = Set::default();
    for production in grammar.productions.iter() {
        production.for_each_recipe(&mut |recipe, _| {
            diagnostics.extend(
                recipe
                    .action
                    .unusable
                    .iter()
                    .filter(|error| reported.insert(error.primary.span))
                    .cloned(),
            );
        });
    }
}

fn patterns(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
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
        let problem = match (super::tokens::holes(&pattern.text).len(), &token.ty) {
            _ if external.is_none() => "a token can have a pattern only under `%external_tokens`",
            (0, Some(_)) => "this pattern needs a `<>` where the token's value is",
            (1.., None) => "this pattern has a `<>`, but the token has no type",
            (2.., _) if !pattern.text.contains('|') => "this pattern has more than one `<>`",
            _ => continue,
        };
        diagnostics.push(Diagnostic::error(pattern.span, problem));
    }
}
