//! The built-in lexer: `__Lexicon` with the runtime's traits, and its public face.

mod actions;
mod public;
mod scanner;
mod tables;
pub mod types;

use super::code::{Code, Function, INLINE_IF_OPTIMISED, Impl, Phrase, UNFORMATTED, number_pattern};
use super::context::Context;
use super::generics::{Declare, phantom_tuple};
use super::runtime;
use super::user_code::{self, UserCode};
use super::writer::Writer;
use crate::lexer::Dfa;
use crate::lexer::encoding::number;
use crate::lower::flat::Type;
use crate::lower::lexicon::Lexicon;
use crate::support::hash::group;
use crate::syntax::tree::{Setting, Transition};
use types::LexerTypes;

const ALLOWED: [&str; 16] = [
    "dead_code",
    "unreachable_code",
    "clippy::elidable_lifetime_names",
    "clippy::inline_always",
    "clippy::single_match",
    "clippy::unused_self",
    "clippy::diverging_sub_expression",
    "clippy::let_unit_value",
    "clippy::match_same_arms",
    "clippy::match_single_binding",
    "clippy::needless_continue",
    "clippy::needless_return",
    "clippy::never_loop",
    "clippy::single_match_else",
    "clippy::too_many_lines",
    "clippy::unused_unit",
];

pub fn write(context: &Context<'_>, lexicon: &Lexicon, dfa: &Dfa, writer: &mut Writer) {
    let types = LexerTypes::new(context, lexicon);
    let entries = context.selection.entries();
    if lexicon.asks() {
        writer.code(&public::explain_absence());
    } else if context.selection.has("lex") {
        public::write(context, &types, writer);
    }
    if !context.selection.has("lex") && !entries.iter().any(|entry| entry.takes_text()) {
        return;
    }
    writer.structure(&definition(context, lexicon, &types));
    writer.implementation(&constructor(context, lexicon, &types));
    writer.implementation(&clone(lexicon, &types));
    writer.implementation(&lexicon_trait(context, lexicon, dfa, &types));
    writer.implementation(&actions::build(context, lexicon, &types, &ALLOWED));
}

fn definition(context: &Context<'_>, lexicon: &Lexicon, types: &LexerTypes) -> codegen::Struct {
    let mut definition = codegen::Struct::new("__Lexicon");
    definition
        .doc("The state of the lexer's actions.")
        .attr(UNFORMATTED)
        .allow("dead_code, clippy::type_complexity");
    definition.declare(&types.lexicon_generics.0);
    for state in &lexicon.states {
        let ty = context.signature.spell(&Type::written(&state.ty).rust);
        definition.field(
            actions::state_field(state),
            context.with_place(&format!("__rt::Option<{ty}>"), state.ty.span),
        );
    }
    let phantom = phantom_tuple(&types.lexicon_generics.0);
    definition.field("generics", format!("__rt::PhantomData<{phantom}>"));
    definition
}

/// A function that makes a `__Lexicon` with these fields.
fn making(name: &str, mut fields: Code) -> Function {
    fields.line("generics: ::core::marker::PhantomData,");
    let mut function = Function::new(name);
    function.head.attr("inline").ret("Self");
    function.body.block("Self", fields);
    function
}

fn constructor(context: &Context<'_>, lexicon: &Lexicon, types: &LexerTypes) -> Impl {
    let mut fields = Code::new();
    for state in &lexicon.states {
        let (value, place) = match &state.initial {
            Some(initial) => (
                Phrase::from(UserCode::block(context.sources, initial, Vec::new())),
                user_code::last_place(context.sources, initial),
            ),
            None => (
                Phrase::from(runtime::EMPTY),
                context.sources.place(state.ty.span),
            ),
        };
        let head = format!("{}: __rt::Option::Some(", actions::state_field(state));
        fields.line(value.between(&head, &format!("), // {place}")));
    }
    let allowed = [&ALLOWED[..], &["unused_braces"]].concat();
    let mut block = types
        .lexicon_generics
        .implementation(&types.lexicon(), &allowed);
    block.functions.push(making("new", fields));
    block
}

fn clone(lexicon: &Lexicon, types: &LexerTypes) -> Impl {
    let mut fields = Code::new();
    for state in &lexicon.states {
        let field = actions::state_field(state);
        let value = runtime::cloned(&format!("&self.{field}"));
        fields.line(format!(
            "{field}: {value}, // a repair reads ahead on a clone of each `%state`"
        ));
    }
    let mut function = making("clone", fields);
    function.head.arg_ref_self();
    let mut block = types
        .lexicon_generics
        .implementation(&types.lexicon(), &ALLOWED);
    block.head.impl_trait("::core::clone::Clone");
    block.functions.push(function);
    block
}

fn lexicon_trait(context: &Context<'_>, lexicon: &Lexicon, dfa: &Dfa, types: &LexerTypes) -> Impl {
    let signature = &context.signature;
    let mut block = types
        .lexicon_generics
        .implementation(&types.lexicon(), &ALLOWED);
    block
        .head
        .impl_trait("__rt::Lexicon<'input>")
        .associate_type("Text", types.text)
        .associate_type("Token", &signature.token)
        .associate_type("Location", &signature.location)
        .associate_type("Error", &signature.error);
    block
        .functions
        .push(tables::function(context, lexicon, dfa, types));
    block
        .functions
        .extend(scanner::function(context.grammar, lexicon, dfa));
    block.functions.extend(change_mode(lexicon, dfa, types));
    if context.has_setting(Setting::Location) {
        let mut fits = Function::new("fits");
        fits.head
            .attr("inline")
            .arg("__length", "__rt::usize")
            .ret("__rt::bool");
        fits.body.line(runtime::lexer::FITS);
        block.functions.push(fits);
    }
    if types.emits {
        block.functions.push(super::tokens::classifier(context));
    }
    block
}

fn change_mode(lexicon: &Lexicon, dfa: &Dfa, types: &LexerTypes) -> Option<Function> {
    let mut calls = Vec::new();
    for (index, rule) in lexicon.rules.iter().enumerate() {
        let call = match rule.transition {
            Some(Transition::Push(mode)) => {
                runtime::lexer::push_mode(dfa.starts[mode], rule.token.is_none())
            }
            Some(Transition::Switch(mode)) => runtime::lexer::switch_mode(dfa.starts[mode]),
            Some(Transition::Pop) => runtime::lexer::POP_MODE.to_string(),
            None => continue,
        };
        calls.push((call, number(index)));
    }
    if calls.is_empty() {
        return None;
    }
    let mut arms = Code::new();
    for (call, rules) in group(calls) {
        arms.line(format!("{} => {call},", number_pattern(rules)));
    }
    arms.line("_ => {}");

    let mut function = Function::new("change_mode");
    function
        .head
        .attr(INLINE_IF_OPTIMISED)
        .arg_ref_self()
        .arg("__rule", "__rt::Rule")
        .arg("__cursor", types.cursor());
    function.body.block("match __rule", arms);
    Some(function)
}
