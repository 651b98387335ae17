//! The functions of `Sink` that repairs and `error` productions need. They are `#[inline]`, so rustc makes no code for
//! them unless they are called.

use super::code::{Code, Function, Phrase, number_pattern};
use super::context::Context;
use super::extractors::token_cell;
use super::runtime;
use super::user_code::{self, UserCode};
use crate::grammar::{Symbol, TerminalId};

/// The trait's own functions do for a grammar that needs none of these.
pub fn functions(context: &Context<'_>) -> impl Iterator<Item = Function> {
    [
        discard(context),
        push_inserted(context),
        push_error(context),
    ]
    .into_iter()
    .flatten()
}

/// The function that drops the cell of a symbol which recovery pops.
fn discard(context: &Context<'_>) -> Option<Function> {
    if context.cells.stacks.is_empty() {
        return None;
    }
    let mut arms = Code::new();
    for (id, stack) in context.cells.stacks.entries() {
        let numbers = stack
            .symbols
            .iter()
            .map(|&symbol| context.grammar.symbol_index(symbol) as u32);
        let pop = context.stack("self", id).pop();
        arms.line(format!("{} => _ = {pop},", number_pattern(numbers)));
    }
    arms.line("_ => {}");

    let mut function = Function::new("discard");
    function
        .head
        .attr("inline")
        .arg_mut_self()
        .arg("__symbol", "u32");
    function.body.block("match __symbol", arms);
    Some(function)
}

/// The function that pushes the cell of a token which a repair made up, with its `%insert` value.
fn push_inserted(context: &Context<'_>) -> Option<Function> {
    let sources = context.sources;
    let mut arms = Code::new();
    for (id, token) in context.grammar.tokens() {
        if let Some(inserted) = &token.inserted
            && context.cells.of(Symbol::Terminal(id)).has_value
        {
            let value = Phrase::from(UserCode::block(sources, inserted, Vec::new()));
            let place = user_code::last_place(sources, inserted);
            let mut body = Code::of(value.between("let __value = ", &format!("; // {place}")));
            body.line(push(context, id, "__value")?);
            arms.block(format!("{id} =>"), body).comment(&token.name);
        }
    }
    if arms.is_empty() {
        return None;
    }
    arms.line(format!("_ => {},", runtime::input::PUSH_TOKEN));

    let mut function = Function::new("push_inserted");
    function
        .head
        .attr("inline")
        .arg_mut_self()
        .arg("__input", runtime::input::TYPE);
    function
        .body
        .block(format!("match {}", runtime::input::TERMINAL), arms);
    Some(function)
}

/// The function that pushes the cell of `error`.
fn push_error(context: &Context<'_>) -> Option<Function> {
    let statement = push(context, context.grammar.error(), "__error")?;
    let mut function = Function::new("push_error");
    function
        .head
        .attr("inline")
        .arg_mut_self()
        .arg(
            "__error",
            "__rt::ErrorRecovery<Self::Location, Self::Token, Self::Error>",
        )
        .arg("__input", runtime::input::TYPE);
    function.body.line(statement);
    Some(function)
}

/// A statement that pushes the cell of a token with this value, if it has a cell.
fn push(context: &Context<'_>, token: TerminalId, value: &str) -> Option<String> {
    let cell = context.cells.of(Symbol::Terminal(token));
    let stack = context.stack("self", cell.stack?);
    let is_real = if token == context.grammar.error() {
        runtime::input::ERROR_HAS_TOKENS
    } else {
        "false"
    };
    Some(stack.push(&token_cell(cell, value, is_real)) + ";")
}
