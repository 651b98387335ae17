//! The reductions of the table loop. Each pops the cells of a right-hand side, calls the action and
//! pushes its result. Productions that would have the same function share it.

use super::actions::{Call, Reduction, Reductions};
use super::cells::StackId;
use super::code::{Code, Function, INLINE_IF_OPTIMISED, Impl, number_pattern, tuple};
use super::context::Context;
use super::{names, runtime};
use crate::grammar::ProductionId;
use crate::support::hash::group;

/// Up to this many productions, reductions are inlined and each arm says what it made. With more,
/// rustc would be slow on the one huge function, so they are not, and the tables say that.
const FEW_PRODUCTIONS: usize = 200;

/// Returns the `reduce` function of the `Grammar` trait, and adds those that it calls to `helpers`.
pub fn dispatcher(context: &Context<'_>, reductions: &Reductions, helpers: &mut Impl) -> Function {
    let grammar = context.grammar;
    let is_small = grammar.own_productions() <= FEW_PRODUCTIONS;
    let own = grammar.productions.ids().take(grammar.own_productions());
    let bodies = own.map(|id| (statements(context, id, &reductions[id]), id));

    let mut results = Vec::new();
    for (body, productions) in group(bodies) {
        let mut call = None;
        if !body.is_empty() {
            let mut helper = helper(context, &productions, &reductions[productions[0]], body);
            if !is_small {
                helper.function.head.attr("inline(never)");
            }
            helpers.functions.push(helper.function);
            call = Some(helper.call);
        }
        for id in productions {
            if is_small {
                results.push((with_shape(context, id, call.as_deref()), id.0));
            } else if let Some(call) = &call {
                results.push((call.clone(), id.0));
            }
        }
    }
    let mut arms = Code::new();
    for (result, productions) in group(results) {
        arms.line(format!("{} => {result},", number_pattern(productions)));
    }

    let mut function = Function::new("reduce");
    function
        .head
        .attr(INLINE_IF_OPTIMISED)
        .arg_mut_self()
        .arg("__production", "__rt::Production")
        .arg("__last", "&Self::Location")
        .ret("__rt::Reduced<Self::ActionError>");
    let body = &mut function.body;
    if is_small {
        arms.line(format!("_ => {},", runtime::UNREACHABLE));
        body.block(
            "__rt::Result::Ok(__rt::Option::Some(match __production",
            arms,
        )
        .tail("))");
    } else {
        arms.line("_ => {}");
        body.block("match __production", arms);
        body.line("__rt::Result::Ok(__rt::Option::None)");
    }
    function
}

/// An expression that makes `call`, and gives the nonterminal and the length of a production.
fn with_shape(context: &Context<'_>, id: ProductionId, call: Option<&str>) -> String {
    let production = &context.grammar.productions[id];
    let shape = format!("({}, {})", production.lhs, production.rhs.len());
    match call {
        Some(call) => format!("{{ {call}; {shape} }}"),
        None => shape,
    }
}

struct Helper {
    function: Function,
    call: String,
}

/// The function that some productions share. It is named after the first.
fn helper(
    context: &Context<'_>,
    productions: &[ProductionId],
    reduction: &Reduction,
    body: Code,
) -> Helper {
    let grammar = context.grammar;
    let mut rules: Vec<&str> = productions
        .iter()
        .map(|&id| &*grammar.nonterminals[grammar.productions[id].lhs].name)
        .collect();
    rules.dedup();
    let name = format!("reduce_{}_{}", names::snake_case(rules[0]), productions[0]);

    let mut function = Function::new(&name);
    function.head.arg_mut_self();
    function.body = body;
    if rules.len() > 1 {
        function.head.doc(names::listing("Also for", &rules[1..]));
    }
    let mut argument = "";
    let mut question_mark = "";
    if let Reduction::Call(call) = reduction {
        let signature = &context.signature;
        if call.needs.last_position {
            function
                .head
                .arg("__last", format!("&{}", signature.location));
            argument = "__last";
        }
        if call.needs.result {
            let error = signature.action_error(call.needs.parse_error);
            function.head.ret(format!("__rt::Result<(), {error}>"));
            function.body.line("__rt::Result::Ok(())");
            question_mark = "?";
        }
    }
    Helper {
        function,
        call: format!("self.{name}({argument}){question_mark}"),
    }
}

/// The statements that replace the cells of a right-hand side. There may be none.
fn statements(context: &Context<'_>, id: ProductionId, reduction: &Reduction) -> Code {
    let production = &context.grammar.productions[id];
    let mut popped: Vec<(usize, StackId)> = context.cells.carried(&production.rhs).collect();
    let made = context.cells.result(production.lhs);
    let kept = match reduction {
        Reduction::Call(call) => {
            let mut code = pops(context, &popped);
            code.append(call_and_push(context, call, popped.len(), made));
            return code;
        }
        Reduction::Forward(None) => return pops(context, &popped),
        Reduction::Forward(Some(kept)) => *kept,
    };

    // A cell that is passed on can stay where it is, unless one to be dropped lies under it.
    let covers_another = popped
        .iter()
        .any(|&(index, stack)| index < kept && Some(stack) == made);
    if !covers_another {
        popped.retain(|&(index, _)| index != kept);
    }
    let mut code = pops(context, &popped);
    if let Some(number) = popped.iter().position(|&(index, _)| index == kept) {
        let stack = context.stack("self", popped[number].1);
        code.line(stack.push(&format!("__v{number}")) + ";");
    }
    code
}

/// Pops cells into `__v0` and so on. Numbering them afresh lets productions of one shape share a
/// function.
fn pops(context: &Context<'_>, cells: &[(usize, StackId)]) -> Code {
    if cells.is_empty() {
        return Code::new();
    }
    let mut variables = Vec::new();
    let mut values = Vec::new();
    for (number, &(_, stack)) in cells.iter().enumerate().rev() {
        variables.push(format!("__v{number}"));
        values.push(context.stack("self", stack).pop());
    }
    Code::of(format!("let {} = {};", tuple(&variables), tuple(&values)))
}

fn call_and_push(context: &Context<'_>, call: &Call, cells: usize, made: Option<StackId>) -> Code {
    let arguments = (0..cells).map(|number| format!("__v{number}"));
    let mut value = call.expression("self", "__last", arguments);
    if call.needs.result {
        value.push('?');
    }
    let Some(made) = made else {
        return Code::of(value + ";");
    };
    let stack = context.stack("self", made);
    if !call.needs.parameters {
        return Code::of(stack.push(&value) + ";");
    }
    // The action borrows all of `self`, so it has to be over before the stack is borrowed.
    let mut code = Code::of(format!("let __made = {value};"));
    code.line(stack.push("__made") + ";");
    code
}
