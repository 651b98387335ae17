//! Warns of the code in a grammar that counts on something which the port does not have.

use super::context::Context;
use super::variables::Code;
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::syntax::rust::Kind;
use crate::syntax::tree::Text;

pub fn warn(context: &Context<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let grammar = &context.model.grammar;
    for text in grammar.actions().chain(&grammar.imports) {
        let code = Code::new(&text.text);
        for index in 0..code.tokens.len() {
            diagnostics.extend(difference(context, text, &code, index));
        }
    }
}

/// The warning for the token at `index` of some code, if there is one.
fn difference(
    context: &Context<'_>,
    text: &Text,
    code: &Code<'_>,
    index: usize,
) -> Option<Diagnostic> {
    let token = code.tokens[index];
    let is_lalrpops_token = token.text == "Token" && context.has_lexer() && {
        let is_imported = code.has("use") && code.has("lalrpop_util");
        is_imported || code.near(index, 1) == "(" && code.near(index, -1) != "::"
    };
    let is_parser = token.text.strip_suffix("Parser").is_some_and(|start| {
        let mut rules = context.model.grammar.rules.iter();
        code.near(index, -1) != "::" && rules.any(|rule| rule.is_start() && rule.name.text == start)
    });
    let (message, help) = if is_parser {
        (
            "the port has a function for each start symbol, and no such type",
            "change this call in the port as in the other callers",
        )
    } else if is_lalrpops_token {
        (
            "the port has a `Token` of its own, which is an enum",
            "match its variants, or get a token's text with `to_string`",
        )
    } else if matches!(token.text, "__lookahead" | "__lookbehind") {
        (
            "the port does not have LALRPOP's private variables",
            "write `$leftpos` or `$rightpos`",
        )
    } else if token.kind == Kind::Literal && token.text.replace("{<>", "").contains("<>") {
        (
            "LALRPOP replaces this `<>` by the name of a variable, and so does the port",
            "if the string was meant as it is, write it so in the port",
        )
    } else {
        return None;
    };
    Some(Diagnostic::warning(Lint::Port, "", text.span.part(token.range()), message).help(help))
}
