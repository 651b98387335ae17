//! The function `x_tree` of each start symbol.

use super::code::{Function, UNFORMATTED, angled};
use super::context::Context;
use super::generics::Declare;
use super::lexer::types::{Generics, INPUT, LexerTypes};
use super::scope::names::PublicName;
use super::writer::Writer;
use super::{entries, runtime, tree, values};
use crate::syntax::rust;
use crate::syntax::tree::Setting;

pub fn write(context: &Context<'_>, writer: &mut Writer) {
    // The first states of the automaton are those of the start symbols, in order.
    for (state, start) in context.grammar.starts.iter().enumerate() {
        let name = format!("{}_tree", start.name.text);
        let mut function = function(context, &name, state);
        function.head.vis(entries::visibility(start)).doc(format!(
            "Gives the lossless tree of any text as `{}`, with every error. It runs no action of the rules.",
            start.name.text
        ));
        let name = PublicName::function(&name).with_visibility(entries::visibility(start));
        context
            .scope
            .define(&name, writer, &|writer| writer.function(&function));
    }
}

fn function(context: &Context<'_>, name: &str, state: usize) -> Function {
    let signature = &context.signature;
    let lexicon = context.grammar.lexicon.as_ref();
    let lexer = lexicon.map(|lexicon| LexerTypes::new(context, lexicon));
    let mut function = Function::new(&rust::identifier(name).unwrap_or_default());
    let head = &mut function.head;
    head.allow(entries::ALLOWED.join(", "))
        .attr(UNFORMATTED)
        .attr("allow(single_use_lifetimes, unused_lifetimes)")
        .attr("must_use")
        .attr("inline")
        .ret(tree::tree_type(context))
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
        return function;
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
    function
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
