//! The functions of `Sink` that repairs and `error` productions need. They are `#[inline]`, so rustc makes no code for
//! them unless they are called.

use super::cells::Cell;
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
            .map(|&symbol| (context.cells.of(symbol), symbol));
        for (cell, symbols) in group(cells) {
            let numbers = symbols
                .iter()
                .map(|&symbol| context.grammar.symbol_index(symbol) as u32);
            let pop = context.stack("self", id).pop();
            arms.block(
                format!("{} =>", number_pattern(numbers)),
                extend_error(context, cell, &pop),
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

/// Statements that pop a cell, and keep those of its positions which `error` needs.
fn extend_error(context: &Context<'_>, cell: &Cell, pop: &str) -> Code {
    let error = context.cells.of(Symbol::Terminal(context.grammar.error()));
    let mut patterns = Vec::new();
    let mut uses = Code::new();
    if cell.has_value {
        patterns.push("_".to_string());
    }
    for &part in &cell.parts {
        if part == Part::End || !error.parts.contains(&part) {
            patterns.push("_".to_string());
            continue;
        }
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
