//! `lex` and its type `Lexer`, for a lexer that can run without the parser.

use super::types::LexerTypes;
use crate::emit::code::{Code, Function, Impl, UNFORMATTED};
use crate::emit::context::Context;
use crate::emit::values;
use crate::emit::writer::Writer;

const ALLOWED: [&str; 7] = [
    "dead_code",
    "private_bounds",
    "clippy::elidable_lifetime_names",
    "clippy::needless_lifetimes",
    "clippy::extra_unused_lifetimes",
    "clippy::too_many_arguments",
    "clippy::type_complexity",
];

const CLONE: &str = "::core::clone::Clone";

pub fn write(context: &Context<'_>, types: &LexerTypes, writer: &mut Writer) {
    writer.function(&entry(context, types));
    writer.structure(&definition(context, types));
    writer.implementation(&iterator(context, types));
    writer.implementation(&clone(context, types));
    writer.implementation(&debug(types));
}

/// An item that is never compiled. If the user calls `lex`, rustc quotes its line.
pub fn explain_absence() -> Code {
    let mut code = Code::new();
    code.attribute(UNFORMATTED);
    code.attribute("cfg(any())");
    code.line("fn lex() {} // This lexer asks the parser what it can take. Call a start symbol's `_from_str` function.");
    code
}

fn lexer_type(types: &LexerTypes) -> String {
    types.generics.apply("Lexer")
}

fn entry(context: &Context<'_>, types: &LexerTypes) -> Function {
    let mut function = Function::new("lex");
    function
        .head
        .vis("pub")
        .doc("The tokens of a text, each between its start and its end in bytes. It goes on after an error.")
        .attr(UNFORMATTED)
        .attr("must_use")
        .allow(ALLOWED.join(", "))
        .ret(lexer_type(types));
    for generic in &types.generics.0 {
        function.head.generic(&generic.declaration);
    }
    let mut host = "()".to_string();
    if types.uses_parameters {
        for parameter in &context.signature.parameters {
            function.head.arg(&parameter.name, &parameter.field_type);
        }
        host = values::new_grammar(context);
    }
    function
        .head
        .arg("__text", format!("&'input {}", types.text));
    function.body.line(format!(
        "Lexer(__rt::Lexer::new({}, {host}, __text))",
        types.new_lexicon()
    ));
    function
}

fn definition(context: &Context<'_>, types: &LexerTypes) -> codegen::Struct {
    let host = if types.uses_parameters {
        context.signature.grammar_type()
    } else {
        "()".to_string()
    };
    let mut definition = codegen::Struct::new("Lexer");
    definition
        .vis("pub")
        .doc("What `lex` returns. A clone goes on from the same place.")
        .attr(UNFORMATTED)
        .allow("dead_code")
        .tuple_field(format!("__rt::Lexer<'input, {}, {host}>", types.lexicon()));
    for generic in &types.generics.0 {
        definition.generic(&generic.declaration);
    }
    definition
}

fn iterator(context: &Context<'_>, types: &LexerTypes) -> Impl {
    let signature = &context.signature;
    let item = format!(
        "__rt::Result<{}, {}>",
        signature.spanned_token(),
        signature.parse_error()
    );
    let mut function = Function::new("next");
    function
        .head
        .attr("inline")
        .arg_mut_self()
        .ret("__rt::Option<Self::Item>");
    function.body.line("__rt::Iterator::next(&mut self.0)");

    let mut block = types.generics.implementation(&lexer_type(types), &ALLOWED);
    block
        .head
        .impl_trait("__rt::Iterator")
        .associate_type("Item", item);
    block.functions.push(function);
    block
}

/// With a `for`, rustc checks a bound only where the lexer is cloned.
fn clone(context: &Context<'_>, types: &LexerTypes) -> Impl {
    let mut block = types.generics.implementation(&lexer_type(types), &ALLOWED);
    block.head.impl_trait(CLONE);
    if types.uses_parameters {
        block.head.bound(
            format!("for<'__any> {}", context.signature.grammar_type()),
            CLONE,
        );
    }
    let mut copy_token = "__rt::no_token".to_string();
    if types.emits {
        block
            .head
            .bound(format!("for<'__any> {}", context.signature.token), CLONE);
        copy_token = format!("{CLONE}::clone");
    }
    let mut function = Function::new("clone");
    function.head.attr("inline").arg_ref_self().ret("Self");
    function
        .body
        .line(format!("Self(self.0.copy({copy_token}))"));
    block.functions.push(function);
    block
}

fn debug(types: &LexerTypes) -> Impl {
    let mut function = Function::new("fmt");
    function
        .head
        .attr("inline")
        .arg_ref_self()
        .arg("__formatter", "&mut ::core::fmt::Formatter<'_>")
        .ret("::core::fmt::Result");
    function
        .body
        .line("__formatter.debug_struct(\"Lexer\").finish_non_exhaustive()");
    let mut block = types.generics.implementation(&lexer_type(types), &ALLOWED);
    block.head.impl_trait("::core::fmt::Debug");
    block.functions.push(function);
    block
}
