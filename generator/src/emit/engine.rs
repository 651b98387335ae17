//! `__Grammar`, the struct of stacks and parameters, and what the runtime's table engine calls on it.

use codegen::{Function, Impl, Scope};

use super::actions::Reduction;
use super::cells::StackId;
use super::signature::Passing;
use super::tokens::{self, Extractors};
use super::{Context, INLINE, group, number_pattern, tables, tuple};
use crate::grammar::{ProductionId, Symbol};
use crate::support::ids::IdVec;
use crate::syntax::tree::Setting;

/// With more productions than this, each reduction stays a function of its own, and its shape is left
/// to the tables. rustc is slow on the one huge function that inlining would make.
const SMALL: usize = 200;

pub struct Engine {
    pub trait_impl: Impl,
    pub helpers: Impl,
}

const ALLOWED: [&str; 14] = [
    "unreachable_code",
    "unreachable_patterns",
    "clippy::elidable_lifetime_names",
    "clippy::let_and_return",
    "clippy::manual_let_else",
    "clippy::match_single_binding",
    "clippy::match_wildcard_for_single_variants",
    "clippy::single_match",
    "clippy::too_many_arguments",
    "clippy::too_many_lines",
    "clippy::trivially_copy_pass_by_ref",
    "clippy::type_complexity",
    "clippy::unneeded_struct_pattern",
    "clippy::unused_self",
];

pub fn define(
    context: &Context<'_>,
    reductions: &IdVec<ProductionId, Reduction>,
    extractors: &Extractors,
    scope: &mut Scope,
) -> Engine {
    let (mut trait_impl, mut helpers) = (context.block(&ALLOWED), context.block(&ALLOWED));
    helpers.push_fn(structure(context, scope));
    extractors
        .functions(context)
        .for_each(|function| _ = helpers.push_fn(function));

    let (grammar, signature) = (context.grammar, &context.signature);
    trait_impl.impl_trait("__rt::Grammar");
    for (name, ty, setting) in [
        ("Token", &signature.token, Setting::ExternalTokens),
        ("Location", &signature.location, Setting::Location),
        ("Error", &signature.error, Setting::Error),
    ] {
        let place = grammar
            .interface
            .setting(setting)
            .map(|text| format!(" /* {} */", context.sources.place(text.span)));
        trait_impl.associate_type(name, format!("{ty}{}", place.unwrap_or_default()));
    }
    trait_impl.associate_const(
        "TABLES",
        "__rt::Tables",
        tables::expression(context, reductions),
        "",
    );
    trait_impl.associate_const("POSITIONS", "bool", context.cells.positions, "");
    trait_impl.push_fn(tokens::classifier(context));
    if !extractors.groups.is_empty() {
        trait_impl.push_fn(push_token(context, extractors));
    }
    trait_impl.push_fn(reduce(context, reductions, &mut helpers));
    if grammar.interface.setting(Setting::Error).is_some()
        && signature.mentioned_in(&signature.error).is_empty()
    {
        trait_impl
            .new_fn("adopt")
            .arg("__error", "&mut dyn __rt::Any")
            .ret("__rt::Option<Self::Error>")
            .line("__rt::adopt(__error)");
    }
    Engine {
        trait_impl,
        helpers,
    }
}

/// Defines the struct, and returns its constructor.
fn structure(context: &Context<'_>, scope: &mut Scope) -> Function {
    let signature = &context.signature;
    let definition = scope
        .new_struct("__Grammar")
        .doc("The semantic values of a parse, a stack for each type.");
    definition
        .attr(super::UNFORMATTED)
        .allow("dead_code, clippy::struct_field_names, clippy::type_complexity");
    let mut constructor = Function::new("new");
    constructor.attr("inline").ret("Self").line("Self {");
    for (id, stack) in context.cells.stacks.entries() {
        let place = stack
            .span
            .map(|span| format!(" /* {} */", context.sources.place(span)));
        definition.field(
            format!("stack_{id}"),
            format!("__rt::Stack<{}>{}", stack.ty, place.unwrap_or_default()),
        );
        constructor.line(format!("    stack_{id}: __rt::empty(),"));
    }
    for (parameter, (_, written)) in signature
        .parameters
        .iter()
        .zip(&context.grammar.interface.parameters)
    {
        let (ty, name) = (&parameter.field_type, &parameter.name);
        let (held, value) = match parameter.passing {
            Passing::Owned => (format!("__rt::Option<{ty}>"), format!("__rt::Some({name})")),
            Passing::Shared | Passing::Unique => (ty.clone(), name.clone()),
        };
        definition.field(
            format!("parameter_{}", parameter.word),
            format!("{held} /* {} */", context.sources.place(written.span)),
        );
        constructor
            .arg(name, ty)
            .line(format!("    parameter_{}: {value},", parameter.word));
    }
    let mut marks = String::new();
    for generic in &signature.generics {
        definition.generic(&generic.declaration);
        marks += &generic.mark();
    }
    definition.field(
        "generics",
        format!("__rt::PhantomData<({})>", marks.trim_end()),
    );
    constructor
        .line("    generics: __rt::PhantomData,")
        .line("}");
    constructor
}

fn push_token(context: &Context<'_>, extractors: &Extractors) -> Function {
    let mut function = Function::new("push_token");
    function
        .attr(INLINE)
        .arg_mut_self()
        .arg("__input", "&mut __rt::Input<Self::Token, Self::Location>");
    function.line("match __input.terminal {");
    for members in &extractors.groups {
        let cell = context.cells.of(Symbol::Terminal(members[0]));
        if let Some((stack, call)) = cell.stack.zip(extractors.call(members[0], "__input")) {
            function.line(format!(
                "    {} => self.stack_{stack}.push({call}),",
                number_pattern(members.iter().map(|member| member.0))
            ));
        }
    }
    function.line("    _ => {}").line("}");
    function
}

/// Adds a function to `helpers` for each different reduction, and returns the one that picks among them.
fn reduce(
    context: &Context<'_>,
    reductions: &IdVec<ProductionId, Reduction>,
    helpers: &mut Impl,
) -> Function {
    let grammar = context.grammar;
    let small = grammar.own_productions() <= SMALL;
    let bodies = reductions
        .entries()
        .take(grammar.own_productions())
        .map(|(id, &reduction)| (reduction_lines(context, id, reduction), id));
    let mut arms = Vec::new();
    for (lines, productions) in group(bodies) {
        let call = (!lines.is_empty()).then(|| {
            let (mut function, call) =
                reduction_function(context, productions[0], reductions[productions[0]], &lines);
            if !small {
                function.attr("inline(never)");
            }
            helpers.push_fn(function);
            call
        });
        arms.extend(productions.into_iter().filter_map(|id| {
            let production = &grammar.productions[id];
            let shape = format!("({}, {})", production.lhs, production.rhs.len());
            let arm = match (&call, small) {
                (Some(call), true) => format!("{{ {call}; {shape} }}"),
                (None, true) => shape,
                (call, false) => call.clone()?,
            };
            Some((arm, id.0))
        }));
    }

    let mut dispatch = Function::new("reduce");
    dispatch
        .attr(INLINE)
        .arg_mut_self()
        .arg("__production", "__rt::Production")
        .arg("__last", "&Self::Location");
    dispatch.ret("__rt::Reduced<Self::Error>").line(if small {
        "__rt::Ok(__rt::Some(match __production {"
    } else {
        "match __production {"
    });
    for (arm, productions) in group(arms) {
        dispatch.line(format!("    {} => {arm},", number_pattern(productions)));
    }
    dispatch.line(if small {
        "    _ => __rt::broken(),\n}))"
    } else {
        "    _ => {}\n}\n__rt::Ok(__rt::None)"
    });
    dispatch
}

/// The function with these statements, and a call of it.
fn reduction_function(
    context: &Context<'_>,
    id: ProductionId,
    reduction: Reduction,
    lines: &[String],
) -> (Function, String) {
    let mut function = Function::new(format!("reduce_{id}"));
    function.arg_mut_self();
    lines.iter().for_each(|line| _ = function.line(line));
    let (uses_last, fallible) = match reduction {
        Reduction::Call(call) => (call.uses_last, call.fallible),
        Reduction::Forward(_) => (false, false),
    };
    if uses_last {
        function.arg("__last", format!("&{}", context.signature.location));
    }
    if fallible {
        function
            .ret(format!("__rt::Result<(), {}>", context.signature.error))
            .line("__rt::Ok(())");
    }
    (
        function,
        format!(
            "self.reduce_{id}({}){}",
            if uses_last { "__last" } else { "" },
            if fallible { "?" } else { "" }
        ),
    )
}

/// The statements that replace the cells of a right-hand side, if any are needed.
fn reduction_lines(context: &Context<'_>, id: ProductionId, reduction: Reduction) -> Vec<String> {
    let (production, cells) = (&context.grammar.productions[id], &context.cells);
    let mut carried: Vec<_> = cells.carried(&production.rhs).collect();
    let mut made = cells.result(production.lhs);
    // A cell that is passed on can stay where it is, unless one to be dropped lies under it.
    if let Reduction::Forward(Some(kept)) = reduction
        && carried
            .iter()
            .all(|&(index, stack)| index >= kept || Some(stack) != made)
    {
        carried.retain(|&(index, _)| index != kept);
        made = None;
    }
    // Numbering the cells afresh lets productions of one shape share a function.
    let pop = |(count, (_, stack)): (usize, &(usize, StackId))| {
        (format!("__v{count}"), format!("self.stack_{stack}.pop()"))
    };
    let (names, pops): (Vec<String>, Vec<String>) =
        carried.iter().enumerate().rev().map(pop).unzip();
    let mut lines = Vec::from_iter(
        (!names.is_empty()).then(|| format!("let {} = {};", tuple(&names), tuple(&pops))),
    );
    let value = match reduction {
        Reduction::Forward(kept) => carried
            .iter()
            .position(|&(index, _)| Some(index) == kept)
            .map(|count| format!("__v{count}")),
        Reduction::Call(call) => {
            let arguments = (0..carried.len()).map(|count| format!("__v{count}"));
            Some(
                call.expression("self", "__last", arguments) + if call.fallible { "?" } else { "" },
            )
        }
    };
    match (value, made) {
        (Some(value), Some(stack)) if !matches!(reduction, Reduction::Call(call) if call.uses_parameters) => {
            lines.push(format!("self.stack_{stack}.push({value});"))
        }
        (Some(value), Some(stack)) => lines.extend([
            format!("let __made = {value};"),
            format!("self.stack_{stack}.push(__made);"),
        ]),
        (Some(value), None) => lines.push(format!("{value};")),
        (None, _) => {}
    }
    lines
}
