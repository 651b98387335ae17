//! What `%tree` adds: the enum `Kind` with its `Shapes`, the aliases `Tree` and `Node`, and the module `views`.

use super::code::{Code, Function, Impl, UNFORMATTED, angled};
use super::context::Context;
use super::lexer::types::{Generics, INPUT};
use super::literals::Fields;
use super::names::code_span;
use super::runtime;
use super::scope::names::PublicName;
use super::writer::Writer;
use crate::lower::tree_plan::{KindOrigin, Method, TreePlan, View};
use crate::syntax::rust;

const KINDS_ON_A_LINE: usize = 6;

const DERIVED_BY_VIEWS: &str = "::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, \
    ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash";

const ALLOWED_IN_KIND: &str =
    "dead_code, non_camel_case_types, clippy::enum_variant_names, clippy::upper_case_acronyms";

const ALLOWED_IN_VIEWS: [&str; 5] = [
    "dead_code",
    "non_snake_case",
    "clippy::elidable_lifetime_names",
    "clippy::should_implement_trait",
    "clippy::wrong_self_convention",
];

pub fn write(context: &Context<'_>, plan: &TreePlan, writer: &mut Writer) {
    let scope = &context.scope;
    let kind = kind_path(context);
    scope.define(&kind_name(), writer, &|writer| {
        writer.enumeration(&kind_enum(plan));
    });
    writer.implementation(&kinds_trait(context, plan));

    let generics = Generics::with_input(&context.signature.lexer_generics);
    let parameters: Vec<&str> = generics.0.iter().map(|each| &*each.declaration).collect();
    let aliases = [
        (
            "Tree",
            "Every byte of a text, in the shape that the grammar gives it.",
            angled(&parameters),
            tree_type(context),
        ),
        (
            "Node",
            "A node or a leaf of a `Tree`.",
            "<'tree>".to_string(),
            format!("__rt::AnyNode<'tree, {kind}>"),
        ),
    ];
    for (name, documentation, parameters, ty) in aliases {
        let mut code = Code::of(format!("/// {documentation}"));
        code.attribute(UNFORMATTED);
        code.attribute("allow(dead_code, type_alias_bounds)");
        code.line(format!("pub type {name}{parameters} = {ty};"));
        scope.define(&PublicName::of_type(name), writer, &|writer| {
            writer.code(&code)
        });
    }
    scope.define(&PublicName::of_type("views"), writer, &|writer| {
        write_views(plan, &kind, writer);
    });
}

/// What `x_tree` returns.
pub fn tree_type(context: &Context<'_>) -> String {
    let arguments = context.signature.runtime_arguments();
    format!(
        "__rt::AnyTree<{INPUT}, {}, {arguments}>",
        kind_path(context)
    )
}

fn kind_name() -> PublicName {
    PublicName::of_type("Kind")
}

fn kind_path(context: &Context<'_>) -> String {
    context.scope.path(&kind_name())
}

fn identifier(name: &str) -> String {
    rust::identifier(name).unwrap_or_default()
}

fn kind_enum(plan: &TreePlan) -> codegen::Enum {
    let mut definition = codegen::Enum::new("Kind");
    definition
        .vis("pub")
        .doc("What a node or a leaf of a `Tree` is.")
        .derive(DERIVED_BY_VIEWS)
        .derive("::core::cmp::PartialOrd, ::core::cmp::Ord")
        .allow(ALLOWED_IN_KIND)
        .r#macro(format!("#[{UNFORMATTED}]"));
    for kind in plan.kinds.iter() {
        let variant = definition.new_variant(identifier(&kind.name));
        match &kind.origin {
            KindOrigin::Written(written) => variant.doc(code_span(written)),
            KindOrigin::BuiltIn(purpose) => variant.doc(*purpose),
        };
    }
    definition
}

fn kinds_trait(context: &Context<'_>, plan: &TreePlan) -> Impl {
    let encoded = plan.encode(context.grammar);
    let mut block = Impl::new(&kind_path(context), &["dead_code"]);
    block
        .head
        .impl_trait("__rt::Kinds")
        .associate_type("Text", runtime::lexer::text_type(!encoded.is_utf8));

    let mut variants = Code::new();
    for line in encoded.kinds.chunks(KINDS_ON_A_LINE) {
        let paths: Vec<String> = line
            .iter()
            .map(|name| format!("Self::{},", identifier(name)))
            .collect();
        variants.line(paths.join(" "));
    }
    block
        .constants
        .array("const ALL: &'static [Self] = &", variants, ";");

    let mut fields = Fields::default();
    fields.value("tokens", encoded.tokens);
    fields.value("first_node", plan.first_node);
    fields.strings("kinds", &encoded.kinds);
    fields.strings("fields", &encoded.fields);
    fields.numbers("first_steps", &encoded.first_steps);
    fields.numbers("steps", &encoded.steps);
    fields.numbers("skips", &encoded.skips);
    fields.value("is_utf8", encoded.is_utf8);
    block
        .constants
        .append(fields.into_reference("SHAPES", "__rt::Shapes"));
    block
}

/// `kind` is what the parser's module calls `Kind`. A view may have that name, and any of the prelude's.
fn write_views(plan: &TreePlan, kind: &str, writer: &mut Writer) {
    let mut head = Code::of(
        "/// The nodes of a `Tree` with their types. `node.cast()` gives one, and it dereferences to the node.",
    );
    head.attribute(UNFORMATTED);
    head.attribute("allow(unused_imports)");
    writer.open_module(&head, "pub mod views");
    writer.code(&Code::of(format!("use super::{{__rt, {kind} as __Kind}};")));
    for view in plan.views.iter() {
        let mut code = Code::of(format!("/// {}", code_span(&view.written)));
        code.attribute(&format!("derive({DERIVED_BY_VIEWS})"));
        code.attribute("allow(dead_code, non_camel_case_types, clippy::upper_case_acronyms)");
        code.line(format!("pub struct {}<'tree>({NODE});", view.name));
        writer.public(&|writer| writer.code(&code));
        writer.implementation(&view_trait(plan, view));
        writer.implementation(&dereference(view));
        if !view.methods.is_empty() {
            let mut block = view_impl(view);
            block.has_public_functions = true;
            for method in &view.methods {
                block.functions.push(accessor(plan, method));
            }
            writer.implementation(&block);
        }
    }
    writer.close_module();
}

const NODE: &str = "__rt::AnyNode<'tree, __Kind>";

fn view_impl(view: &View) -> Impl {
    let mut block = Impl::new(&format!("{}<'tree>", view.name), &ALLOWED_IN_VIEWS);
    block.head.generic("'tree");
    block
}

fn view_trait(plan: &TreePlan, view: &View) -> Impl {
    let mut patterns = Vec::new();
    for &kind in &view.kinds {
        patterns.push(format!("__Kind::{}", plan.kinds[kind].name));
    }
    let mut arms = Code::new();
    if !patterns.is_empty() {
        arms.line(format!(
            "{} => __rt::Option::Some(Self(node)),",
            patterns.join(" | ")
        ));
    }
    arms.line("_ => __rt::Option::None,");

    let mut function = Function::new("of");
    function
        .head
        .attr("inline")
        .arg("node", NODE)
        .ret("__rt::Option<Self>");
    function.body.block("match node.kind()", arms);
    let mut block = view_impl(view);
    block.head.impl_trait("__rt::View<'tree, __Kind>");
    block.functions.push(function);
    block
}

fn dereference(view: &View) -> Impl {
    let mut function = Function::new("deref");
    function
        .head
        .attr("inline")
        .arg_ref_self()
        .ret("&Self::Target");
    function.body.line("&self.0");
    let mut block = view_impl(view);
    block
        .head
        .impl_trait("::core::ops::Deref")
        .associate_type("Target", NODE);
    block.functions.push(function);
    block
}

fn accessor(plan: &TreePlan, method: &Method) -> Function {
    let name = &plan.fields[method.field];
    let result = match method.result {
        Some(view) => format!("{}<'tree>", plan.views[view].name),
        None => NODE.to_string(),
    };
    let children = format!("__rt::named(self.0, {})", method.field);
    let mut function = Function::new(&identifier(name));
    function.head.vis("pub").attr("inline").arg_self();
    if method.gives_many {
        function
            .head
            .doc(format!("The children that are bound to `{name}`."))
            .ret(format!(
                "impl ::core::iter::Iterator<Item = {result}> + ::core::clone::Clone"
            ));
        function.body.line(children);
    } else {
        function
            .head
            .doc(format!("The child that is bound to `{name}`."))
            .attr("must_use")
            .ret(format!("__rt::Option<{result}>"));
        function
            .body
            .line(format!("::core::iter::Iterator::next(&mut {children})"));
    }
    function
}
