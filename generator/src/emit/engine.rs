//! The implementations of `Sink` and `Grammar`: what the runtime's engine calls on `__Grammar`.

use super::actions::Reductions;
use super::code::{Function, Impl};
use super::context::Context;
use super::extractors::Extractors;
use super::{forking, recovery, reductions, reports, runtime, tokens, values};
use crate::syntax::tree::Setting;

const ALLOWED: [&str; 16] = [
    "unreachable_code",
    "unreachable_patterns",
    "clippy::elidable_lifetime_names",
    "clippy::let_and_return",
    "clippy::manual_let_else",
    "clippy::match_single_binding",
    "clippy::match_wildcard_for_single_variants",
    "clippy::result_large_err",
    "clippy::single_match",
    "clippy::too_many_arguments",
    "clippy::too_many_lines",
    "clippy::trivially_copy_pass_by_ref",
    "clippy::type_complexity",
    "clippy::unneeded_struct_pattern",
    "clippy::unused_self",
    "clippy::uninhabited_references",
];

pub struct Engine {
    pub sink_trait: Impl,
    /// The `code` back end adds to this.
    pub grammar_trait: Impl,
    /// The constructor, and the functions that those of the trait call.
    pub helpers: Impl,
}

pub fn build(context: &Context<'_>, reductions: &Reductions, extractors: &Extractors) -> Engine {
    let mut helpers = context.grammar_impl(&ALLOWED);
    helpers.functions.push(values::constructor(context));
    helpers.functions.extend(extractors.functions(context));

    let mut block = context.grammar_impl(&ALLOWED);
    block.head.impl_trait("__rt::Sink");
    associate_types(context, &mut block);
    let positions = context.cells.uses_positions;
    block
        .constants
        .line(format!("const POSITIONS: __rt::bool = {positions};"));

    block.functions.push(tokens::classifier(context));
    if let Some(function) = extractors.push_token(context) {
        block.functions.push(function);
    }
    block
        .functions
        .push(reductions::dispatcher(context, reductions, &mut helpers));
    // `Any` takes only types that are `'static`.
    if context.has_setting(Setting::Error) && context.signature.error_is_static {
        block.functions.push(adopt());
    }
    if context.cells.has_reports {
        block.functions.push(reports::accessor());
    }
    if context.grammar.looks_ahead {
        block
            .constants
            .line("const LOOKS_AHEAD: __rt::bool = true;");
        block.functions.push(values::set_next());
    }
    if context.has_details() {
        if context.grammar.lexicon.is_some() && context.signature.parameters.is_empty() {
            block.functions.extend(restart());
        }
        block.functions.extend(recovery::functions(context));
    }
    forking::add_to_sink(context, &mut block);

    let mut grammar_trait = context.grammar_impl(&ALLOWED);
    grammar_trait
        .head
        .impl_trait("__rt::Grammar")
        .associate_type("Automaton", "__rt::Compiled<Self>");
    if context.automaton.has_forks {
        grammar_trait.functions.push(forking::starts());
    }
    Engine {
        sink_trait: block,
        grammar_trait,
        helpers,
    }
}

fn associate_types(context: &Context<'_>, block: &mut Impl) {
    let signature = &context.signature;
    for (name, ty, setting) in [
        ("Token", &signature.token, Setting::ExternalTokens),
        ("Location", &signature.location, Setting::Location),
        ("Error", &signature.error, Setting::Error),
    ] {
        let ty = match context.grammar.interface.setting(setting) {
            Some(written) => context.with_place(ty, written.span),
            None => ty.clone(),
        };
        block.head.associate_type(name, ty);
    }
    let action_error = signature.action_error(context.cells.has_fallible_actions);
    block.head.associate_type("ActionError", action_error);
}

/// Without a `%parameter`, the actions may run again.
fn restart() -> [Function; 2] {
    let mut question = Function::new("can_restart");
    question.head.arg_ref_self().ret("__rt::bool");
    question.body.line("true");
    let mut function = Function::new("restart");
    function.head.arg_mut_self();
    function.body.line("*self = Self::new();");
    [question, function]
}

fn adopt() -> Function {
    let mut function = Function::new("adopt");
    function
        .head
        .arg("__error", "&mut dyn ::core::any::Any")
        .ret("__rt::Option<Self::Error>");
    function.body.line(runtime::action::adopt("__error"));
    function
}
