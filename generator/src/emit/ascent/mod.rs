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
//! frame spills the cells that it owns onto the heap stacks, and the table engine goes on from there.
//! It calls them again at the states listed in `enter`, so a deep input is not slow for long.

mod function;
mod gotos;
mod plan;

use codegen::{Function, Impl};

use super::Context;
use super::actions::Reduction;
use super::renames::Renames;
use super::tokens::Extractors;
use crate::automaton::StateId;
use crate::grammar::{ProductionId, Symbol};
use crate::support::ids::IdVec;
use plan::Plan;

const ALLOWED: [&str; 11] = [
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
];

const PARSER: &str = "&mut __rt::Parser<Self, impl __rt::Tokens<Self>>";

/// Returns the state functions, and adds their hooks to the implementation of `Grammar`.
pub fn define(
    context: &Context<'_>,
    reductions: &IdVec<ProductionId, Reduction>,
    extractors: &Extractors,
    hooks: &mut Impl,
) -> Impl {
    let plan = Plan::new(context, Renames::new(context, reductions));
    let mut block = context.block(&ALLOWED);
    for (state, _) in plan.states() {
        block.push_fn(function::write(
            context, &plan, reductions, extractors, state,
        ));
    }

    let sizes: Vec<String> = context
        .cells
        .stacks
        .iter()
        .map(|stack| format!("\n    __rt::size_of::<{}>(),", stack.ty))
        .collect();
    let frame = format!(
        "{} * (32 + __rt::largest(&[{}\n]))",
        plan.temporaries,
        sizes.concat()
    );
    hooks.associate_const("FRAME", "usize", frame, "");
    hooks.push_fn(enter(context, &plan));
    let settle = hooks.new_fn("settle").arg_mut_self();
    context
        .cells
        .stacks
        .ids()
        .for_each(|stack| _ = settle.line(format!("self.stack_{stack}.settle();")));
    block
}

fn enter(context: &Context<'_>, plan: &Plan<'_>) -> Function {
    let mut function = Function::new("enter");
    function
        .attr("inline")
        .arg("__p", PARSER)
        .arg("__below", "__rt::Frame")
        .arg("__state", "__rt::State");
    function
        .ret("__rt::Option<__rt::Exit>")
        .line("__rt::Some(match __state {");
    for (state, _) in plan.states().filter(|(_, shape)| shape.entry) {
        function.line(format!("    {state} => {{"));
        entry_lines(context, plan, state)
            .iter()
            .for_each(|line| _ = function.line(format!("        {line}")));
        function.line("    }");
    }
    function.line("    _ => return __rt::None,").line("})");
    function
}

/// Moves the cells of a state from the heap into a call, and its result back.
fn entry_lines(context: &Context<'_>, plan: &Plan<'_>, state: StateId) -> Vec<String> {
    let (cells, shape) = (&context.cells, plan.shape(state));
    let mut lines = Vec::new();
    match shape.suffix.last() {
        Some(&Symbol::Nonterminal(top)) => lines.extend(
            cells
                .result(top)
                .map(|stack| format!("__p.values.stack_{stack}.lift();")),
        ),
        Some(Symbol::Terminal(_)) => lines.push("__p.consume(__below);".to_string()),
        None => {}
    }
    lines.extend(
        cells
            .carried(shape.arguments())
            .rev()
            .map(|(index, stack)| format!("let __v{index} = __p.values.stack_{stack}.pop();")),
    );
    let arguments: Vec<String> = cells
        .carried(shape.arguments())
        .map(|(index, _)| format!(", __v{index}"))
        .collect();
    lines.push(format!(
        "let __exit = Self::state_{state}(__p, __below{});",
        arguments.concat()
    ));
    let kernel = context
        .automaton
        .core(state)
        .kernel
        .iter()
        .map(|&item| context.grammar.items[item]);
    let own = kernel.filter(|item| !context.grammar.is_start(item.production));
    let mut results: Vec<_> = own.filter_map(|item| cells.result(item.lhs)).collect();
    results.sort_unstable();
    results.dedup();
    lines.extend(
        results
            .iter()
            .map(|stack| format!("__p.values.stack_{stack}.lower();")),
    );
    lines.push("__exit".to_string());
    lines
}
