//! `__Grammar`, the struct that holds the stacks of values and the `%parameter`s during a parse.

use super::code::{Code, Function, UNFORMATTED, angled};
use super::context::Context;
use super::generics::{Declare, phantom_tuple};
use super::signature::Passing;
use super::{forking, names, reports, runtime};

const ALLOWED: &str = "dead_code, clippy::struct_field_names, clippy::type_complexity";

/// The field that has the start of the lookahead, for `$leftpos` and `$rightpos`.
pub const NEXT: &str = "next";

pub fn definition(context: &Context<'_>) -> codegen::Struct {
    let signature = &context.signature;
    let mut definition = codegen::Struct::new("__Grammar");
    definition
        .doc("The semantic values of a parse, a stack for each type.")
        .attr(UNFORMATTED)
        .allow(ALLOWED);
    definition.declare(&signature.generics);
    for stack in context.cells.stacks.iter() {
        let mut ty = runtime::Stack::type_of(&stack.spelled);
        if let Some(span) = stack.span {
            ty = context.with_place(&ty, span);
        }
        let symbols: Vec<&str> = stack
            .symbols
            .iter()
            .map(|&symbol| context.grammar.name(symbol))
            .collect();
        definition
            .new_field(&stack.field, ty)
            .doc(names::listing("For", &symbols));
    }
    for (stack, _) in forking::shelved(context) {
        let ty = runtime::forks::shelf_type(&context.cells.stacks[stack].spelled);
        definition.field(forking::shelf_field(context, stack), ty);
    }
    if context.automaton.has_forks {
        let ty = runtime::forks::starts_type(&signature.location);
        definition.field(forking::STARTS, ty);
    }
    if context.cells.has_reports {
        definition.field(reports::FIELD, reports::field_type(context));
    }
    if context.grammar.looks_ahead {
        definition.field(NEXT, &signature.location);
    }
    for parameter in &signature.parameters {
        let ty = match parameter.passing {
            Passing::Owned => format!("__rt::Option<{}>", parameter.field_type),
            Passing::Shared | Passing::Unique => parameter.field_type.clone(),
        };
        definition.field(
            &parameter.field,
            context.with_place(&ty, parameter.type_span),
        );
    }
    let phantom = phantom_tuple(&signature.generics);
    definition.field("generics", format!("__rt::PhantomData<{phantom}>"));
    definition
}

/// `new`, which takes the parameters.
pub fn constructor(context: &Context<'_>) -> Function {
    let mut function = Function::new("new");
    function.head.attr("inline").ret("Self");
    let mut fields = Code::new();
    for stack in context.cells.stacks.iter() {
        fields.line(format!("{}: {},", stack.field, runtime::EMPTY));
    }
    if context.automaton.has_forks {
        fields.line(format!("{}: {},", forking::STARTS, runtime::EMPTY));
    }
    if context.cells.has_reports {
        fields.line(format!("{}: {},", reports::FIELD, runtime::EMPTY));
    }
    for parameter in &context.signature.parameters {
        function.head.arg(&parameter.name, &parameter.field_type);
        let value = match parameter.passing {
            Passing::Owned => format!("__rt::Option::Some({})", parameter.name),
            Passing::Shared | Passing::Unique => parameter.name.clone(),
        };
        fields.line(format!("{}: {value},", parameter.field));
    }
    function.body = struct_expression(context, fields);
    function
}

/// An expression for a `__Grammar` that has the function's parameters.
pub fn new_grammar(context: &Context<'_>) -> String {
    let signature = &context.signature;
    let mut types = Vec::new();
    for generic in &signature.generics {
        if !generic.is_lifetime() {
            types.push(generic.name.as_str());
        }
    }
    let separator = if types.is_empty() { "" } else { "::" };
    let arguments: Vec<&str> = signature
        .parameters
        .iter()
        .map(|parameter| parameter.name.as_str())
        .collect();
    format!(
        "__Grammar{separator}{}::new({})",
        angled(&types),
        arguments.join(", ")
    )
}

/// The function of the trait `Clone`.
pub fn clone_function(context: &Context<'_>) -> Function {
    let stacks = context.cells.stacks.iter().map(|stack| &stack.field);
    let parameters = context
        .signature
        .parameters
        .iter()
        .map(|parameter| &parameter.field);
    let mut fields = Code::new();
    for field in stacks.chain(parameters) {
        let value = runtime::cloned(&format!("&self.{field}"));
        fields.line(format!("{field}: {value},"));
    }
    if context.automaton.has_forks {
        let value = runtime::cloned(&format!("&self.{}", forking::STARTS));
        fields.line(format!("{}: {value},", forking::STARTS));
    }
    if context.cells.has_reports {
        let value = runtime::cloned(&format!("&self.{}", reports::FIELD));
        fields.line(format!("{}: {value},", reports::FIELD));
    }
    let mut function = Function::new("clone");
    function.head.attr("inline").arg_ref_self().ret("Self");
    function.body = struct_expression(context, fields);
    function
}

/// Adds the fields that are the same in a new `__Grammar` and in a clone. Between two tokens, a shelf is empty and there
/// is no lookahead.
fn struct_expression(context: &Context<'_>, mut fields: Code) -> Code {
    for (stack, _) in forking::shelved(context) {
        let field = forking::shelf_field(context, stack);
        fields.line(format!("{field}: {},", runtime::EMPTY));
    }
    if context.grammar.looks_ahead {
        fields.line(format!("{NEXT}: {},", runtime::EMPTY));
    }
    fields.line("generics: ::core::marker::PhantomData,");
    let mut code = Code::new();
    code.block("Self", fields);
    code
}

/// The function of the trait `Sink` that keeps the start of the lookahead.
pub fn set_next() -> Function {
    let mut function = Function::new("set_next");
    function
        .head
        .attr("inline")
        .arg_mut_self()
        .arg("__start", "&Self::Location");
    function
        .body
        .line(format!("self.{NEXT} = {};", runtime::cloned("__start")));
    function
}

/// The function of the trait `Debug`, for a public struct that shows only its name.
pub fn opaque_debug_function(name: &str) -> Function {
    let mut function = Function::new("fmt");
    function
        .head
        .attr("inline")
        .arg_ref_self()
        .arg("__formatter", "&mut ::core::fmt::Formatter<'_>")
        .ret("::core::fmt::Result");
    function.body.line(format!(
        "__formatter.debug_struct({name:?}).finish_non_exhaustive()"
    ));
    function
}
