//! `lex` and its type `Lexer`, for a lexer that can run without the parser.

use super::types::LexerTypes;
use crate::emit::code::{Code, Function, Impl, UNFORMATTED};
use crate::emit::context::Context;
use crate::emit::generics::Declare;
use crate::emit::scope::names::PublicName;
use crate::emit::writer::Writer;
use crate::emit::{runtime, values};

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
    let scope = &context.scope;
    let lex = PublicName::function("lex").reserved();
    scope.define(&lex, writer, &|writer| {
        writer.function(&entry(context, types))
    });
    scope.define(&type_name(), writer, &|writer| {
        writer.structure(&definition(context, types))
    });
    writer.implementation(&iterator(context, types));
    writer.implementation(&clone(context, types));
    writer.implementation(&debug(context, types));
}

/// An item that is never compiled. If the user calls `lex`, rustc quotes its line.
pub fn explain_absence() -> Code {
    let mut code = Code::new();
    code.attribute(UNFORMATTED);
    code.attribute("cfg(any())");
    code.line("fn lex() {} // This lexer asks the parser what it can take. Call a start symbol's `_from_str` function.");
    code
}

fn type_name() -> PublicName {
    PublicName::of_type("Lexer")
}

fn lexer_type(context: &Context<'_>, types: &LexerTypes) -> String {
    types.generics.apply(&context.scope.path(&type_name()))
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
        .ret(lexer_type(context, types));
    function.head.declare(&types.generics.0);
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
        "{} {{ inner: __rt::Lexer::new({}, {host}, __text) }}",
        context.scope.path(&type_name()),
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
        .field(
            context.scope.private_field(&type_name(), "inner"),
            format!("__rt::Lexer<'input, {}, {host}>", types.lexicon()),
        );
    definition.declare(&types.generics.0);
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
    function
        .body
        .line("::core::iter::Iterator::next(&mut self.inner)");

    let mut block = types
        .generics
        .implementation(&lexer_type(context, types), &ALLOWED);
    block
        .head
        .impl_trait("::core::iter::Iterator")
        .associate_type("Item", item);
    block.functions.push(function);
    block
}

/// With a `for`, rustc checks a bound only where the lexer is cloned.
fn clone(context: &Context<'_>, types: &LexerTypes) -> Impl {
    let mut block = types
        .generics
        .implementation(&lexer_type(context, types), &ALLOWED);
    block.head.impl_trait(CLONE);
    if types.uses_parameters {
        block
            .head
            .bound(runtime::deferred(&context.signature.grammar_type()), CLONE);
    }
    let mut copy_token = "__rt::no_token".to_string();
    if types.emits {
        block
            .head
            .bound(runtime::deferred(&context.signature.token), CLONE);
        copy_token = format!("{CLONE}::clone");
    }
    let mut function = Function::new("clone");
    function.head.attr("inline").arg_ref_self().ret("Self");
    function
        .body
        .line(format!("Self {{ inner: self.inner.copy({copy_token}) }}"));
    block.functions.push(function);
    block
}

fn debug(context: &Context<'_>, types: &LexerTypes) -> Impl {
    let mut block = types
        .generics
        .implementation(&lexer_type(context, types), &ALLOWED);
    block.head.impl_trait("::core::fmt::Debug");
    block.functions.push(values::opaque_debug_function("Lexer"));
    block
}
