//! `IncrementalParser`, the public face of the runtime's push parser. All of it is generic or
//! `#[inline]`, so rustc makes no code for a part that the program does not call.

use super::code::{Code, Function, Impl, UNFORMATTED};
use super::context::Context;
use super::generics::Declare;
use super::scope::names::PublicName;
use super::signature::{Passing, Signature};
use super::writer::Writer;
use super::{runtime, values};
use crate::support::entry::Entry;
use crate::support::hash::Set;
use crate::support::order::Order;

const ALLOWED: [&str; 6] = [
    "dead_code",
    "private_bounds",
    "clippy::elidable_lifetime_names",
    "clippy::missing_errors_doc",
    "clippy::result_large_err",
    "clippy::type_complexity",
];

const CLONE: &str = "::core::clone::Clone";

pub fn write(context: &Context<'_>, writer: &mut Writer) {
    let bounded = types_to_clone(context);
    // A lexer that uses a `%parameter` has a `__Grammar` too.
    let is_wanted = context.selection.entries().contains(&Entry::Incremental);
    if let Some(bounded) = &bounded
        && (is_wanted || !context.signature.parameters.is_empty())
    {
        writer.implementation(&clone_of_grammar(context, bounded));
    }
    if !is_wanted {
        return;
    }
    let definition = definition(context);
    context
        .scope
        .define(&name(), writer, &|writer| writer.structure(&definition));
    let mut block = parser_impl(context);
    block.has_public_functions = true;
    for method in methods(&context.signature) {
        block.functions.push(method.function());
    }
    writer.implementation(&block);
    writer.implementation(&debug(context));
    if bounded.is_some() {
        writer.implementation(&clone_of_parser(context));
    }
}

/// As in `IncrementalParser<'input, i64>`.
pub fn parser_type(context: &Context<'_>, value: &str) -> String {
    let mut arguments = context.signature.generic_names();
    arguments.push(value);
    format!("{}<{}>", context.scope.path(&name()), arguments.join(", "))
}

/// An expression for one, given one for the runtime's parser.
pub fn new_parser(context: &Context<'_>, inner: &str) -> String {
    format!("{} {{ inner: {inner} }}", context.scope.path(&name()))
}

fn name() -> PublicName {
    PublicName::of_type("IncrementalParser").reserved()
}

fn definition(context: &Context<'_>) -> codegen::Struct {
    let signature = &context.signature;
    let inner = runtime::entry::incremental_type(&signature.grammar_type(), "__Value");
    let mut definition = codegen::Struct::new("IncrementalParser");
    definition
        .vis("pub")
        .doc("A parser that is given its tokens one at a time.")
        .attr(UNFORMATTED)
        .allow("dead_code")
        .field(context.scope.private_field(&name(), "inner"), inner);
    definition.declare(&signature.generics);
    definition.generic("__Value");
    definition
}

fn parser_impl(context: &Context<'_>) -> Impl {
    let mut block = context.generic_impl(&parser_type(context, "__Value"), &ALLOWED);
    block.head.generic("__Value");
    block
}

enum Receiver {
    Shared,
    Unique,
    Owned,
}

/// A method that calls the runtime's method of the same name.
struct Method {
    name: &'static str,
    documentation: &'static str,
    receiver: Receiver,
    /// Its type, and the expression that passes it on.
    argument: Option<(String, String)>,
    result: String,
}

fn methods(signature: &Signature) -> [Method; 7] {
    let lexeme = signature.lexeme();
    let error = signature.syntax_error();
    let spanned = signature.spanned_token();
    let (item, items) = match signature.converter() {
        Some(converter) => (
            format!("{converter}(__input)"),
            format!("__input.map({converter})"),
        ),
        None => ("__input".to_string(), "__input".to_string()),
    };
    [
        Method {
            name: "feed",
            documentation: "Takes the next token. A wrong one changes nothing. After an error from an action, every token is wrong.",
            receiver: Receiver::Unique,
            argument: Some((lexeme.clone(), item)),
            result: format!("__rt::Result<(), {error}>"),
        },
        Method {
            name: "accepts",
            documentation: "Whether `feed` would take this token.",
            receiver: Receiver::Shared,
            argument: Some((format!("&{}", signature.token), "__input".to_string())),
            result: "__rt::bool".to_string(),
        },
        Method {
            name: "expected",
            documentation: "The tokens that `feed` would take, as in an error.",
            receiver: Receiver::Shared,
            argument: None,
            result: "__rt::Vec<__rt::String>".to_string(),
        },
        Method {
            name: "can_finish",
            documentation: "Whether the tokens so far are a whole sentence.",
            receiver: Receiver::Shared,
            argument: None,
            result: "__rt::bool".to_string(),
        },
        Method {
            name: "finish",
            documentation: "Ends the input.",
            receiver: Receiver::Owned,
            argument: None,
            result: format!("__rt::Result<__Value, {error}>"),
        },
        Method {
            name: "finish_prefix",
            documentation: "Takes tokens for as long as they fit, and finishes. It gives back the first that did not, if it read one.",
            receiver: Receiver::Owned,
            argument: Some((
                format!("impl ::core::iter::Iterator<Item = {lexeme}>"),
                items,
            )),
            result: format!("__rt::Result<(__Value, __rt::Option<{spanned}>), {error}>"),
        },
        Method {
            name: "stack",
            documentation: "The symbols on the stack from the bottom, each with the state that it led to.",
            receiver: Receiver::Shared,
            argument: None,
            result: "__rt::Vec<(__rt::usize, &'static __rt::str)>".to_string(),
        },
    ]
}

impl Method {
    fn function(self) -> Function {
        let mut head = codegen::Function::new(self.name);
        head.vis("pub").doc(self.documentation).ret(self.result);
        match self.receiver {
            Receiver::Shared => head.attr("must_use").arg_ref_self(),
            Receiver::Unique => head.arg_mut_self(),
            Receiver::Owned => head.arg_self(),
        };
        let mut argument = String::new();
        if let Some((ty, passed)) = self.argument {
            argument = passed;
            head.arg("__input", ty);
        }
        let body = Code::of(format!("self.inner.{}({argument})", self.name));
        Function { head, body }
    }
}

/// The types that must be `Clone` for the parser to be, or `None` if it cannot be. A `&mut` parameter
/// rules that out. So do two types that differ only in their lifetimes, since rustc cannot choose
/// between their bounds.
fn types_to_clone(context: &Context<'_>) -> Option<Vec<String>> {
    let mut held: Vec<_> = context.cells.stacks.iter().map(|stack| &stack.ty).collect();
    for parameter in &context.signature.parameters {
        match parameter.passing {
            Passing::Shared => {}
            Passing::Unique => return None,
            Passing::Owned => held.push(&parameter.ty),
        }
    }
    let mut seen = Set::default();
    held.retain(|&ty| seen.insert(ty));
    let erased: Set<_> = held.iter().map(|ty| ty.erase_lifetimes()).collect();
    if erased.len() < held.len() {
        return None;
    }
    let mut spelled: Vec<String> = held.iter().map(|ty| context.signature.spell(ty)).collect();
    spelled.order();
    Some(spelled)
}

/// With a `for`, rustc checks a bound only where the parser is cloned.
fn clone_of_grammar(context: &Context<'_>, bounded: &[String]) -> Impl {
    let mut block = context.grammar_impl(&ALLOWED);
    block.head.impl_trait(CLONE);
    for ty in bounded {
        block.head.bound(runtime::deferred(ty), CLONE);
    }
    block.functions.push(values::clone_function(context));
    block
}

fn debug(context: &Context<'_>) -> Impl {
    let mut block = parser_impl(context);
    block.head.impl_trait("::core::fmt::Debug");
    block
        .functions
        .push(values::opaque_debug_function("IncrementalParser"));
    block
}

fn clone_of_parser(context: &Context<'_>) -> Impl {
    let mut function = Function::new("clone");
    function.head.arg_ref_self().ret("Self");

    let grammar = context.signature.grammar_type();
    let mut block = parser_impl(context);
    let mut method = "clone";
    // A fork keeps tokens.
    if context.automaton.has_forks {
        method = "clone_with_tokens";
        block
            .head
            .bound(runtime::deferred(&context.signature.token), CLONE);
    }
    let copy = format!("Self {{ inner: self.inner.{method}() }}");
    function.body.line(copy);
    block
        .head
        .impl_trait(CLONE)
        .bound(runtime::deferred(&grammar), CLONE);
    block.functions.push(function);
    block
}
