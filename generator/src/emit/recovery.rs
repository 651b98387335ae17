//! The functions of `Sink` that repairs and `error` productions need. They are `#[inline]`, so rustc makes no code for
//! them unless they are called.

use super::cells;
use super::code::{Code, Function, Phrase, number_pattern, tuple};
use super::context::Context;
use super::extractors::token_cell;
use super::places::Part;
use super::user_code::{self, UserCode};
use super::{parameters, runtime};
use crate::grammar::{Symbol, TerminalId};
use crate::support::hash::group;
use crate::syntax::rust;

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

/// The function that drops the cell of a symbol which recovery pops, and extends `error` over it.
fn discard(context: &Context<'_>) -> Option<Function> {
    if context.cells.stacks.is_empty() {
        return None;
    }
    let mut arms = Code::new();
    for (id, stack) in context.cells.stacks.entries() {
        // Symbols that share a stack may still have different parts.
        let cells = stack
            .symbols
            .iter()
            .map(|&symbol| (parts_for_error(context, symbol), symbol));
        for (parts, symbols) in group(cells) {
            let numbers = symbols
                .iter()
                .map(|&symbol| context.grammar.symbol_index(symbol) as u32);
            let pop = context.stack("self", id).pop();
            arms.block(
                format!("{} =>", number_pattern(numbers)),
                extend_error(&parts, &pop),
            );
        }
    }
    arms.line("_ => {}");

    let mut function = Function::new("discard");
    function
        .head
        .attr("inline")
        .arg_mut_self()
        .arg("__symbol", "__rt::Symbol")
        .arg("__extent", runtime::input::TYPE);
    function.body.block("match __symbol", arms);
    Some(function)
}

/// For each field of a symbol's cell, the part of `error` that it gives. The list is empty if none gives any.
fn parts_for_error(context: &Context<'_>, symbol: Symbol) -> Vec<Option<Part>> {
    let error = context.cells.of(Symbol::Terminal(context.grammar.error()));
    let cell = context.cells.of(symbol);
    let start = cells::part_for_error(context.grammar, symbol, Part::Start);
    let mut parts = Vec::new();
    if cell.has_value {
        parts.push(None);
    }
    for &own in &cell.parts {
        let part = match own {
            _ if own == start => Some(Part::Start),
            Part::Before | Part::Span => Some(own),
            Part::Start | Part::End | Part::Left | Part::Right => None,
        };
        parts.push(part.filter(|part| error.parts.contains(part)));
    }
    if parts.iter().all(Option::is_none) {
        parts.clear();
    }
    parts
}

/// Statements that pop a cell, and keep those of its positions which `error` needs.
fn extend_error(parts: &[Option<Part>], pop: &str) -> Code {
    let mut patterns = Vec::new();
    let mut uses = Code::new();
    for &part in parts {
        let Some(part) = part else {
            patterns.push("_".to_string());
            continue;
        };
        let name = part.name();
        patterns.push(format!("__{name}"));
        uses.line(match part {
            Part::Span => "__extent.extend_error_span(&__span);".to_string(),
            _ => format!("__extent.{name} = __{name};"),
        });
    }
    if uses.is_empty() {
        return Code::of(format!("let __popped = {pop};"));
    }
    let mut code = Code::of(format!("let {} = {pop};", tuple(&patterns)));
    code.append(uses);
    code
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
            let mut used: Vec<_> = context.signature.parameters.iter().collect();
            // An `%insert` did not always see the parameters, so an item of the same name comes first.
            used.retain(|parameter| {
                let code = &inserted.text;
                rust::has_word(code, &parameter.word)
                    && !context
                        .scope
                        .hides_parameter(code, &parameter.word, &parameter.ty)
            });
            let loan = parameters::lend(context, &used, "self", inserted.span);
            let mut body = loan.before;
            body.line(value.between("let __value = ", &format!("; // {place}")));
            body.append(loan.after);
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
    let span = if token == context.grammar.error() {
        runtime::input::ERROR_SPAN.to_string()
    } else {
        runtime::input::token_span("false")
    };
    Some(stack.push(&token_cell(cell, value, &span)) + ";")
}
