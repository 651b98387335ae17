//! The `code` back end: typed recursive ascent (after Pennello, "Very Fast LR Parsing", 1986).
//!
//! Each state is a function, and each transition a call. The cells that the state's items know to be
//! on the stack are its arguments. A reduction leaves its result in the slot of its stack and returns
//! an `Exit`, which says what was made and which caller is to take it.
//!
//! A state with the items `sum -> sum "+" term .` and `term -> term . "*" atom` is sure to use up
//! `term`, so it *owns* that cell. It may or may not use `sum`, so that one is *lent* to it, as a
//! `&mut Option`.
//!
//! The functions handle only valid input at a moderate depth. Otherwise they return `suspend`, each
//! frame spills the cells that it owns onto the heap stacks, and the table loop goes on from there.
//! It calls them again at the states listed in `enter`, so a deep input is not slow for long.

mod function;
mod gotos;
mod plan;
mod steps;

use super::actions::Reductions;
use super::code::{Code, Function, Impl};
use super::context::Context;
use super::extractors::Extractors;
use super::renames::Renames;
use super::runtime::ascent as parser;
use crate::automaton::StateId;
use crate::grammar::Symbol;
use crate::support::order::Order;
use plan::{Plan, Shape};

/// A temporary is reckoned to take this many bytes more than the largest cell.
const TEMPORARY_OVERHEAD: usize = 32;

const ALLOWED: [&str; 12] = [
    "clippy::elidable_lifetime_names",
    "clippy::let_and_return",
    "clippy::manual_let_else",
    "clippy::match_same_arms",
    "clippy::match_single_binding",
    "clippy::mut_mut",
    "clippy::needless_return",
    "clippy::single_match_else",
    "clippy::too_many_arguments",
    "clippy::too_many_lines",
    "clippy::type_complexity",
    "clippy::unnecessary_semicolon",
];

/// Returns the state functions, and adds their hooks to the implementation of `Grammar`.
pub fn build(
    context: &Context<'_>,
    reductions: &Reductions,
    extractors: &Extractors,
    hooks: &mut Impl,
) -> Impl {
    let plan = Plan::new(context, Renames::new(context, reductions));
    let mut block = context.grammar_impl(&ALLOWED);
    for (state, _) in plan.states() {
        block.functions.push(function::build(
            context, &plan, reductions, extractors, state,
        ));
    }
    hooks.constants.append(frame_constant(context, &plan));
    hooks.functions.push(enter(context, &plan));
    hooks.functions.push(restore_spilled(context));
    block
}

/// The constant `FRAME`: how many bytes of the call stack may be used between two checks of the depth.
fn frame_constant(context: &Context<'_>, plan: &Plan<'_>) -> Code {
    let mut sizes = Code::new();
    for stack in context.cells.stacks.iter() {
        sizes.line(parser::size_of(&stack.spelled) + ",");
    }
    let head = format!(
        "const FRAME: __rt::usize = {} * ({TEMPORARY_OVERHEAD} + {}(&",
        plan.temporaries,
        parser::LARGEST
    );
    let mut code = Code::new();
    code.array(&head, sizes, "));");
    code
}

/// The function that puts the spilled cells of every stack in order.
fn restore_spilled(context: &Context<'_>) -> Function {
    let mut function = Function::new("restore_spilled");
    function.head.arg_mut_self();
    for stack in context.cells.stacks.ids() {
        function
            .body
            .line(context.stack("self", stack).restore_spilled() + ";");
    }
    function
}

/// The function through which the table loop calls a state function.
fn enter(context: &Context<'_>, plan: &Plan<'_>) -> Function {
    let mut arms = Code::new();
    for (state, shape) in plan.states() {
        if shape.is_entry {
            arms.block(
                format!("{state} =>"),
                call_from_engine(context, state, shape),
            );
        }
    }
    arms.line("_ => return __rt::Option::None,");

    let mut function = Function::new("enter");
    function
        .head
        .attr("inline")
        .arg("__p", parser::PARSER_TYPE)
        .arg("__below", parser::FRAME_TYPE)
        .arg("__state", "__rt::State")
        .ret(format!("__rt::Option<{}>", parser::EXIT_TYPE));
    function
        .body
        .block("__rt::Option::Some(match __state", arms)
        .tail(")");
    function
}

/// Moves the cells of a state from the heap into a call, and its result back.
fn call_from_engine(context: &Context<'_>, state: StateId, shape: &Shape<'_>) -> Code {
    let cells = &context.cells;
    let stack = |id| context.stack(parser::VALUES, id);
    let mut code = Code::new();
    match shape.suffix.last() {
        Some(&Symbol::Nonterminal(top)) => {
            if let Some(id) = cells.result(top) {
                code.line(stack(id).heap_to_slot() + ";");
            }
        }
        Some(Symbol::Terminal(_)) => code.line(format!(
            "_ = {};",
            parser::before_shift_of_lookahead("__below")
        )),
        None => {}
    }
    for (index, id) in cells.carried(shape.arguments()).rev() {
        code.line(format!("let __v{index} = {};", stack(id).pop()));
    }
    let mut arguments = "__p, __below".to_string();
    for (index, _) in cells.carried(shape.arguments()) {
        arguments += &format!(", __v{index}");
    }
    code.line(format!("let __exit = Self::state_{state}({arguments});"));

    let mut results = Vec::new();
    for &item in context.automaton.core(state).kernel.iter() {
        let item = context.grammar.items[item];
        if !context.grammar.is_start(item.production)
            && let Some(id) = cells.result(item.lhs)
        {
            results.push(id);
        }
    }
    results.order();
    results.dedup();
    for id in results {
        code.line(stack(id).slot_to_heap() + ";");
    }
    code.line("__exit");
    code
}
