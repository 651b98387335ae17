//! `__Grammar`, the struct of stacks and parameters, and what the runtime's table engine calls on it.

use codegen::{Function, Impl, Scope};

use super::actions::Reduction;
use super::signature::Passing;
use super::tokens::{self, Extractors};
use super::{Context, group, number_pattern, tables};
use crate::grammar::{ProductionId, Symbol};
use crate::support::ids::IdVec;
use crate::syntax::tree::Setting;

/// With more reductions than this, each stays a function of its own. rustc is slow on the one huge
/// function that inlining would make.
const INLINED_REDUCTIONS: usize = 150;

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
    extractors.functions(context).for_each(|function| _ = helpers.push_fn(function));

    let (grammar, signature) = (context.grammar, &context.signature);
    trait_impl.impl_trait("__rt::Grammar");
    for (name, ty, setting) in [
        ("Token", &signature.token, Setting::ExternalTokens),
        ("Location", &signature.location, Setting::Location),
        ("Error", &signature.error, Setting::Error),
    ] {
        let place =
            grammar.interface.setting(setting).map(|text| format!(" /* {} */", context.sources.place(text.span)));
        trait_impl.associate_type(name, format!("{ty}{}", place.unwrap_or_default()));
    }
    trait_impl.associate_const("TABLES", "__rt::Tables", tables::expression(grammar, context.automaton), "");
    trait_impl.associate_const("POSITIONS", "bool", context.cells.positions, "");
    trait_impl.push_fn(tokens::classifier(context));
    if !extractors.groups.is_empty() {
        trait_impl.push_fn(push_token(context, extractors));
    }
    trait_impl.push_fn(reduce(context, reductions, &mut helpers));
    if grammar.interface.setting(Setting::Error).is_some() && signature.mentioned_in(&signature.error).is_empty() {
        trait_impl
            .new_fn("adopt")
            .arg("__error", "&mut dyn __rt::Any")
            .ret("__rt::Option<Self::Error>")
            .line("__rt::adopt(__error)");
    }
    Engine { trait_impl, helpers }
}

/// Defines the struct, and returns its constructor.
fn structure(context: &Context<'_>, scope: &mut Scope) -> Function {
    let signature = &context.signature;
    let definition = scope.new_struct("__Grammar").doc("The semantic values of a parse, a stack for each type.");
    definition.allow("dead_code, clippy::struct_field_names, clippy::type_complexity");
    let mut constructor = Function::new("new");
    constructor.attr("inline").ret("Self").line("Self {");
    for (id, stack) in context.cells.stacks.entries() {
        let place = stack.span.map(|span| format!(" /* {} */", context.sources.place(span)));
        definition.field(format!("stack_{id}"), format!("__rt::Stack<{}>{}", stack.ty, place.unwrap_or_default()));
        constructor.line(format!("    stack_{id}: __rt::empty(),"));
    }
    for (parameter, (_, written)) in signature.parameters.iter().zip(&context.grammar.interface.parameters) {
        let (ty, name) = (&parameter.field_type, &parameter.name);
        let (held, value) = match parameter.passing {
            Passing::Owned => (format!("__rt::Option<{ty}>"), format!("__rt::Some({name})")),
            Passing::Shared | Passing::Unique => (ty.clone(), name.clone()),
        };
        definition.field(
            format!("parameter_{}", parameter.word),
            format!("{held} /* {} */", context.sources.place(written.span)),
        );
        constructor.arg(name, ty).line(format!("    parameter_{}: {value},", parameter.word));
    }
    let mut marks = String::new();
    for generic in &signature.generics {
        definition.generic(&generic.declaration);
        if generic.is_lifetime() {
            marks += &format!("&{} (), ", generic.name);
        } else if !generic.declaration.starts_with("const ") {
            marks += &format!("*const {}, ", generic.name);
        }
    }
    definition.field("generics", format!("__rt::PhantomData<({})>", marks.trim_end()));
    constructor.line("    generics: __rt::PhantomData,").line("}");
    constructor
}

fn push_token(context: &Context<'_>, extractors: &Extractors) -> Function {
    let mut function = Function::new("push_token");
    function.attr("inline").arg_mut_self().arg("__input", "&mut __rt::Input<Self::Token, Self::Location>");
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
fn reduce(context: &Context<'_>, reductions: &IdVec<ProductionId, Reduction>, helpers: &mut Impl) -> Function {
    let bodies = reductions.entries().map(|(id, &reduction)| (reduction_lines(context, id, reduction), id));
    let own = bodies.take(context.grammar.own_productions());
    let groups = group(own.filter(|(lines, _)| !lines.is_empty()));

    let mut dispatch = Function::new("reduce");
    dispatch.attr("inline").arg_mut_self().arg("__production", "__rt::Production").arg("__last", "&Self::Location");
    dispatch.ret("__rt::Result<(), Self::Error>").line("match __production {");
    for (lines, productions) in &groups {
        let name = format!("reduce_{}", productions[0]);
        let function = helpers.new_fn(&name).arg_mut_self();
        if groups.len() > INLINED_REDUCTIONS {
            function.attr("inline(never)");
        }
        lines.iter().for_each(|line| _ = function.line(line));
        let (uses_last, fallible) = match reductions[productions[0]] {
            Reduction::Call(call) => (call.uses_last, call.fallible),
            Reduction::Forward(_) => (false, false),
        };
        if uses_last {
            function.arg("__last", format!("&{}", context.signature.location));
        }
        if fallible {
            function.ret(format!("__rt::Result<(), {}>", context.signature.error)).line("__rt::Ok(())");
        }
        let call =
            format!("{}self.{name}({})", if fallible { "return " } else { "" }, if uses_last { "__last" } else { "" });
        dispatch.line(format!("    {} => {call},", number_pattern(productions.iter().map(|production| production.0))));
    }
    dispatch.line("    _ => {}").line("}").line("__rt::Ok(())");
    dispatch
}

/// The statements that replace the cells of a right-hand side, if any are needed.
fn reduction_lines(context: &Context<'_>, id: ProductionId, reduction: Reduction) -> Vec<String> {
    let (production, cells) = (&context.grammar.productions[id], &context.cells);
    let mut carried: Vec<_> = cells.carried(&production.rhs).collect();
    let mut made = cells.result(production.lhs);
    // A cell that is passed on can stay where it is, unless one to be dropped lies under it.
    if let Reduction::Forward(Some(kept)) = reduction
        && carried.iter().all(|&(index, stack)| index >= kept || Some(stack) != made)
    {
        carried.retain(|&(index, _)| index != kept);
        made = None;
    }
    // Numbering the cells afresh lets productions of one shape share a function.
    let mut lines: Vec<String> = carried
        .iter()
        .enumerate()
        .rev()
        .map(|(count, (_, stack))| format!("let __v{count} = self.stack_{stack}.pop();"))
        .collect();
    let value = match reduction {
        Reduction::Forward(kept) => {
            carried.iter().position(|&(index, _)| Some(index) == kept).map(|count| format!("__v{count}"))
        }
        Reduction::Call(call) => {
            let arguments = (0..carried.len()).map(|count| format!("__v{count}"));
            Some(call.expression("self", "__last", arguments) + if call.fallible { "?" } else { "" })
        }
    };
    match (value, made) {
        (Some(value), Some(stack)) => {
            lines.extend([format!("let __made = {value};"), format!("self.stack_{stack}.push(__made);")])
        }
        (Some(value), None) => lines.push(format!("{value};")),
        (None, _) => {}
    }
    lines
}
