//! The `Token` enum, and the function that tells tokens apart.

use super::code::{Code, Function, Impl, UNFORMATTED};
use super::context::Context;
use super::generics::Declare;
use super::signature::token_name;
use super::writer::Writer;
use super::{names, patterns};
use crate::lower::flat::Terminal;
use crate::syntax::tree::Setting;
use crate::syntax::{literal, rust};

const DERIVED_BY_DEFAULT: &str = "::core::fmt::Debug, ::core::clone::Clone, ::core::cmp::PartialEq";

const ALLOWED_IN_ENUM: [&str; 6] = [
    "dead_code",
    "non_camel_case_types",
    "clippy::enum_variant_names",
    "clippy::large_enum_variant",
    "clippy::upper_case_acronyms",
    "clippy::derive_partial_eq_without_eq",
];

const ALLOWED_IN_FORMAT: [&str; 4] = [
    "unreachable_code",
    "clippy::elidable_lifetime_names",
    "clippy::too_many_lines",
    "clippy::uninhabited_references",
];

/// Writes `Token`, unless the grammar brings its own.
pub fn write(context: &Context<'_>, writer: &mut Writer) {
    if context.has_setting(Setting::ExternalTokens) {
        return;
    }
    let derived = match context.grammar.interface.setting(Setting::Derive) {
        Some(list) => rust::one_line(&list.text),
        None => DERIVED_BY_DEFAULT.to_string(),
    };
    let mut derived = rust::split_commas(&derived);
    let shows_text = derived.contains(&"Display");
    derived.retain(|&name| name != "Display");
    let definition = definition(context, &derived);
    context.scope.define(&token_name(), writer, &|writer| {
        writer.enumeration(&definition)
    });
    if shows_text {
        writer.implementation(&formatting(context, "Display", own_texts(context)));
    } else {
        writer.implementation(&formatting(
            context,
            "Display",
            fixed_texts(context, displayed),
        ));
    }
    let derives_debug = derived
        .iter()
        .any(|path| path.rsplit("::").next() == Some("Debug"));
    if !derives_debug {
        writer.implementation(&formatting(
            context,
            "Debug",
            fixed_texts(context, |token| token.name.clone()),
        ));
    }
}

fn definition(context: &Context<'_>, derived: &[&str]) -> codegen::Enum {
    let mut definition = codegen::Enum::new("Token");
    definition
        .vis("pub")
        .doc("A token of the grammar.")
        .allow(ALLOWED_IN_ENUM.join(", "))
        .r#macro(format!("#[{UNFORMATTED}]"));
    for name in derived {
        definition.derive(name);
    }
    definition.declare(&context.signature.token_generics);
    for (_, token) in context.grammar.tokens() {
        let variant = definition.new_variant(rust::identifier(&token.name).unwrap_or_default());
        variant.doc(names::code_span(token.label()));
        if let Some(ty) = &token.ty {
            variant.tuple(context.with_place(&context.signature.spell(&ty.rust), ty.span));
        }
    }
    definition
}

fn displayed(token: &Terminal) -> String {
    match &token.alias {
        Some(alias) => literal::unquote(alias),
        None => token.name.clone(),
    }
}

/// An expression for `fmt` that shows each token as `text` says.
fn fixed_texts(context: &Context<'_>, text: fn(&Terminal) -> String) -> Code {
    let mut arms = Code::new();
    for (id, token) in context.grammar.tokens() {
        let result = format!(" => {:?},", text(token));
        arms.line(patterns::matching(context, id).followed_by(&result));
    }
    let mut code = Code::new();
    code.block("__formatter.pad(match *self", arms).tail(")");
    code
}

/// The same for `%derive <Display>`: a token shows its value, or else the one literal that it matches.
fn own_texts(context: &Context<'_>) -> Code {
    let rules = context
        .grammar
        .lexicon
        .iter()
        .flat_map(|lexicon| &lexicon.rules);
    let mut arms = Code::new();
    for (id, token) in context.grammar.tokens() {
        if token.ty.is_some() {
            let result = " => ::core::fmt::Display::fmt(__value, __formatter),";
            arms.line(patterns::binding(context, id).followed_by(result));
            continue;
        }
        let mut own = rules.clone().filter(|rule| rule.token == Some(id));
        let text = match (own.next(), own.next()) {
            (Some(only), None) if only.is_literal => literal::unquote(&only.pattern.text),
            _ => displayed(token),
        };
        let result = format!(" => __formatter.pad({text:?}),");
        arms.line(patterns::matching(context, id).followed_by(&result));
    }
    // A reference to an enum with no variants still needs an arm.
    let head = if arms.is_empty() {
        "match *self"
    } else {
        "match self"
    };
    let mut code = Code::new();
    code.block(head, arms);
    code
}

/// The implementation of a trait of `core::fmt`.
fn formatting(context: &Context<'_>, name: &str, body: Code) -> Impl {
    let mut function = Function::new("fmt");
    function
        .head
        .arg_ref_self()
        .arg("__formatter", "&mut ::core::fmt::Formatter<'_>")
        .ret("::core::fmt::Result");
    function.body = body;

    let mut block = Impl::new(&context.signature.token, &ALLOWED_IN_FORMAT);
    block.head.impl_trait(format!("::core::fmt::{name}"));
    block.declare(&context.signature.token_generics);
    block.functions.push(function);
    block
}

/// The `terminal` function of the `Grammar` trait.
pub fn classifier(context: &Context<'_>) -> Function {
    let mut arms = Code::new();
    for (id, token) in context.grammar.tokens() {
        let result = format!(" => {id}, // {}", context.sources.place(token.span));
        arms.line(patterns::matching(context, id).followed_by(&result));
    }
    // A variant that the grammar does not know gets the number after its last terminal.
    if context.has_setting(Setting::ExternalTokens) {
        arms.line(format!("_ => {},", context.grammar.terminals.len()));
    }
    let mut function = Function::new("terminal");
    function
        .head
        .attr("inline")
        .arg("__token", "&Self::Token")
        .ret("__rt::Terminal");
    function.body.block("match *__token", arms);
    function
}
