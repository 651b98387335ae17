//! The `Token` enum, and the code that tells tokens apart and takes out their values.

use std::ops::Range;

use codegen::{Function, Scope};

use super::cells::Cell;
use super::{Context, UNFORMATTED, group, tuple};
use crate::grammar::{Symbol, TerminalId};
use crate::support::ids::IdVec;
use crate::syntax::rust;
use crate::syntax::tree::{Setting, TokenPattern};

const DERIVED: &str = "Debug, Clone, PartialEq";

/// Defines `Token`, unless the grammar brings its own.
pub fn define(context: &Context<'_>, scope: &mut Scope) {
    let grammar = context.grammar;
    if grammar.interface.setting(Setting::ExternalTokens).is_some() {
        return;
    }
    let derived = grammar
        .interface
        .setting(Setting::Derive)
        .map_or(DERIVED.to_string(), |text| rust::one_line(&text.text));
    let derived = rust::split_commas(&derived);
    let generics = context.signature.token_generics(grammar);

    let definition = scope
        .new_enum("Token")
        .vis("pub")
        .doc("A token of the grammar.");
    definition.allow("dead_code, non_camel_case_types, clippy::enum_variant_names, clippy::large_enum_variant, clippy::upper_case_acronyms");
    definition.r#macro(format!("#[{UNFORMATTED}]"));
    derived.iter().for_each(|name| _ = definition.derive(name));
    generics
        .iter()
        .for_each(|(_, declaration)| _ = definition.generic(declaration));
    for (_, token) in grammar.tokens() {
        let variant = definition.new_variant(rust::identifier(&token.name).unwrap_or_default());
        variant.doc(if token.label().contains('`') {
            format!("`` {} ``", token.label())
        } else {
            format!("`{}`", token.label())
        });
        if let Some(ty) = &token.ty {
            variant.tuple(format!(
                "{} /* {} */",
                ty.text,
                context.sources.place(ty.span)
            ));
        }
    }

    let has_debug = derived
        .iter()
        .any(|name| name.rsplit("::").next() == Some("Debug"));
    for format in std::iter::once("Display").chain((!has_debug).then_some("Debug")) {
        let block = scope
            .new_impl(&context.signature.token)
            .impl_trait(format!("::core::fmt::{format}"));
        block.r#macro(format!("#[{UNFORMATTED}]")).r#macro(
            "#[allow(unreachable_code, clippy::elidable_lifetime_names, clippy::too_many_lines)]",
        );
        generics
            .iter()
            .for_each(|(_, declaration)| _ = block.generic(declaration));
        let function = block
            .new_fn("fmt")
            .arg_ref_self()
            .arg("__formatter", "&mut ::core::fmt::Formatter<'_>");
        function
            .ret("::core::fmt::Result")
            .line("__formatter.pad(match *self {");
        for (id, token) in grammar.tokens() {
            let alias = token.alias.as_deref().filter(|_| format == "Display");
            function.line(format!(
                "    {} => {:?},",
                pattern(context, id, None),
                alias.map_or(token.name.clone(), rust::unquote)
            ));
        }
        function.line("})");
    }
}

/// Where a pattern has `<>`.
pub fn holes(pattern: &str) -> Vec<Range<usize>> {
    let tokens = rust::tokens(pattern);
    tokens
        .windows(2)
        .filter(|pair| pair[0].text == "<" && pair[1].text == ">")
        .map(|pair| pair[0].start..pair[1].end())
        .collect()
}

/// The pattern that matches a token, and binds its value to `value` if that is given.
fn pattern(context: &Context<'_>, terminal: TerminalId, value: Option<&str>) -> String {
    let token = &context.grammar.terminals[terminal];
    let path = context
        .signature
        .token
        .split('<')
        .next()
        .unwrap_or_default()
        .trim()
        .trim_end_matches("::");
    let fill = |text: &str| {
        rust::one_line(&rust::splice(
            text,
            holes(text)
                .into_iter()
                .map(|hole| (hole, value.unwrap_or("_").to_string())),
        ))
    };
    let name = rust::identifier(&token.name).unwrap_or_default();
    match (&token.pattern, value) {
        (Some(TokenPattern::Whole(whole)), _) => fill(&whole.text),
        (Some(TokenPattern::Variant(variant)), _) if variant.text.ends_with([')', '}']) => {
            format!("{path}::{}", fill(&variant.text))
        }
        (Some(TokenPattern::Variant(variant)), _) => format!("{path}::{} {{ .. }}", variant.text),
        (None, Some(value)) => format!("{path}::{name}({value})"),
        (None, None)
            if context
                .grammar
                .interface
                .setting(Setting::ExternalTokens)
                .is_none() =>
        {
            format!(
                "Token::{name}{}",
                if token.ty.is_some() { "(_)" } else { "" }
            )
        }
        (None, None) => format!("{path}::{name} {{ .. }}"),
    }
}

/// An expression for a token with `value` in it, if it has one. A pattern serves as one too.
pub fn expression(context: &Context<'_>, terminal: TerminalId, value: &str) -> String {
    let text = pattern(
        context,
        terminal,
        context.grammar.terminals[terminal]
            .ty
            .as_ref()
            .map(|_| value),
    );
    text.strip_suffix(" { .. }").unwrap_or(&text).to_string()
}

/// The `terminal` function of the `Grammar` trait.
pub fn classifier(context: &Context<'_>) -> Function {
    let grammar = context.grammar;
    let mut function = Function::new("terminal");
    function
        .attr("inline")
        .arg("__token", "&Self::Token")
        .ret("__rt::Terminal")
        .line("match *__token {");
    for (id, token) in grammar.tokens() {
        function.line(format!(
            "    {} => {id}, // {}",
            pattern(context, id, None),
            context.sources.place(token.span)
        ));
    }
    if grammar.interface.setting(Setting::ExternalTokens).is_some() {
        function.line(format!("    _ => {},", grammar.terminals.len()));
    }
    function.line("}");
    function
}

/// The functions that make the cell of a token. Tokens with like cells share one.
pub struct Extractors {
    pub groups: Vec<Vec<TerminalId>>,
    /// The index of each token's group, if it has a cell.
    group_of: IdVec<TerminalId, Option<usize>>,
}

impl Extractors {
    pub fn new(context: &Context<'_>) -> Extractors {
        let grammar = context.grammar;
        let keyed = grammar.tokens().filter_map(|(id, token)| {
            let cell = context.cells.of(Symbol::Terminal(id));
            // The user's patterns may overlap or have guards, so each is matched alone.
            let alone = (cell.value && token.pattern.is_some()).then_some(id);
            cell.stack.map(|_| ((cell, alone), id))
        });
        let groups: Vec<Vec<TerminalId>> = group(keyed)
            .into_iter()
            .map(|(_, members)| members)
            .collect();
        let mut group_of = IdVec::filled(None, grammar.terminals.len());
        for (index, members) in groups.iter().enumerate() {
            members
                .iter()
                .for_each(|&member| group_of[member] = Some(index));
        }
        Extractors { groups, group_of }
    }

    /// An expression for the cell of `terminal`, given one for the runtime's `Input`.
    pub fn call(&self, terminal: TerminalId, input: &str) -> Option<String> {
        Some(format!("Self::token_{}({input})", self.group_of[terminal]?))
    }

    pub fn functions<'a>(
        &'a self,
        context: &'a Context<'_>,
    ) -> impl Iterator<Item = Function> + 'a {
        self.groups.iter().enumerate().map(|(index, members)| {
            let Cell {
                value,
                parts,
                stack,
            } = context.cells.of(Symbol::Terminal(members[0]));
            let mut function = Function::new(format!("token_{index}"));
            let input = format!(
                "&mut __rt::Input<{}, {}>",
                context.signature.token, context.signature.location
            );
            function
                .attr("inline")
                .arg("__input", input)
                .ret(&context.cells.stacks[stack.expect("it has a cell")].ty);
            let mut made = Vec::new();
            if *value {
                function.line("let __value = match __input.take() {");
                for (count, &member) in members.iter().enumerate() {
                    let (bar, arrow) = (
                        if count == 0 { "" } else { "| " },
                        if count + 1 == members.len() {
                            " => __value,"
                        } else {
                            ""
                        },
                    );
                    let place = context
                        .sources
                        .place(context.grammar.terminals[member].span);
                    function.line(format!(
                        "    {bar}{}{arrow} // {place}",
                        pattern(context, member, Some("__value"))
                    ));
                }
                function.line("    _ => __rt::broken(),").line("};");
                made.push("__value".to_string());
            }
            made.extend(
                parts
                    .iter()
                    .map(|part| format!("__rt::at(&__input.{})", part.name())),
            );
            function.line(tuple(&made));
            function
        })
    }
}
