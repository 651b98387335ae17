//! The function `x_tree` of each start symbol.

use super::code::{Function, angled};
use super::context::Context;
use super::generics::Declare;
use super::lexer::types::{Generics, INPUT, LexerTypes};
use super::{runtime, values};
use crate::syntax::tree::Setting;

/// Adds the arguments and the body, for the start symbol of `state`.
pub fn complete(context: &Context<'_>, state: usize, function: &mut Function) {
    let signature = &context.signature;
    let lexicon = context.grammar.lexicon.as_ref();
    let lexer = lexicon.map(|lexicon| LexerTypes::new(context, lexicon));
    let head = &mut function.head;
    head.attr("allow(single_use_lifetimes, unused_lifetimes)")
        .attr("must_use")
        .attr("inline")
        .bound(runtime::deferred(&signature.token), "::core::clone::Clone");
    let generics = Generics::with_input(&signature.generics).0;
    head.declare(generics.iter().filter(|generic| !generic.is_elided()));

    let mut host = "()".to_string();
    if lexer.as_ref().is_some_and(|lexer| lexer.uses_parameters) {
        for parameter in &signature.parameters {
            head.arg(&parameter.name, &parameter.written_type);
        }
        host = values::new_grammar(context);
    }
    let text = runtime::lexer::text_type(lexicon.is_some_and(|lexicon| lexicon.reads_bytes));
    head.arg("__text", format!("&{INPUT} {text}"));

    let grammar = grammar_type(context);
    // rustc quotes this line if the positions are of another kind.
    let mut note = "";
    if context.has_setting(Setting::Location) {
        note = " // a tree needs positions that are byte offsets, with `TryInto<usize>`";
    }
    if let Some(lexer) = lexer {
        let call = runtime::entry::tree_of_text(&grammar, &host, &lexer.new_lexicon(), state);
        function.body.line(call + note);
        return;
    }
    let tokens = format!(
        "impl ::core::iter::IntoIterator<Item = {}>",
        signature.lexeme()
    );
    head.arg("__tokens", tokens);
    if let Some(converter) = signature.converter() {
        let line = format!("let __tokens = __tokens.into_iter().map({converter});");
        function.body.line(line);
    }
    function
        .body
        .line(runtime::entry::tree_of_tokens(&grammar, state) + note);
}

/// `__Grammar`, within a function that does not name the lifetimes that the `%parameter`s elide.
fn grammar_type(context: &Context<'_>) -> String {
    let mut arguments = Vec::new();
    for generic in &context.signature.generics {
        arguments.push(if generic.is_elided() {
            "'_"
        } else {
            &*generic.name
        });
    }
    format!("__Grammar{}", angled(&arguments))
}
