//! Writes all that comes before the `%%`.

use super::context::Context;
use super::page::{Page, WIDTH};
use super::tokens;
use super::variables::Code;
use crate::support::words;
use crate::syntax::cfg::Condition;
use crate::syntax::lalrpop::ast::{Grammar, Key, Visibility};
use crate::syntax::lalrpop::terminals::Source;
use crate::syntax::rust;

/// `allowances` are the parts of an `%allow`.
pub fn write(page: &mut Page<'_>, context: &Context<'_>, allowances: &[String]) {
    header(page, &context.model.grammar);
    page.gap();
    signature(page, context);
    page.gap();
    terminals(page, context);
    page.gap();
    starts(page, context);
    if context.model.grammar.recovers() {
        page.line("%lalrpop_recovery");
    }
    for allowance in allowances {
        page.line(&words::fold(&format!("%allow {allowance}"), WIDTH, "    ").join("\n"));
    }
    page.gap();
    page.line("%%");
}

/// The attributes for some conditions, each followed by `separator`.
pub fn cfg(conditions: &[Condition], separator: &str) -> String {
    let attributes = conditions
        .iter()
        .map(|condition| format!("#[cfg({})]{separator}", condition.spell()));
    attributes.collect()
}

fn header(page: &mut Page<'_>, grammar: &Grammar) {
    // LALRPOP's module declares this crate, so actions may count on it.
    let needs_alloc = grammar.actions().chain(&grammar.imports).any(|text| {
        let code = Code::new(&text.text);
        (0..code.tokens.len()).any(|index| {
            code.near(index, -1) != "::"
                && code.near(index, 0) == "alloc"
                && code.near(index, 1) == "::"
        })
    });
    if grammar.imports.is_empty() && !needs_alloc {
        return;
    }
    if let Some(first) = grammar.imports.first() {
        page.comments_before(first.span, "");
    }
    page.line("%{");
    for (index, import) in grammar.imports.iter().enumerate() {
        if index > 0 {
            page.keep_gap(import.span);
        }
        page.anchored(import.span, "", &import.text);
    }
    if needs_alloc {
        page.line("extern crate alloc;");
    }
    page.line("%}");
}

/// Writes the types that all functions of the parser have.
fn signature(page: &mut Page<'_>, context: &Context<'_>) {
    let grammar = &context.model.grammar;
    let mut lines = generics(grammar);
    for parameter in &grammar.parameters {
        lines.push(format!(
            "%parameter <{}: {}>",
            parameter.name.text,
            rust::one_line(&parameter.ty.text)
        ));
    }
    if context.uses_input() {
        lines.push("%parameter <input: &'input str>".to_string());
    }
    if let Some(head) = grammar.head {
        page.comments_before(head, "");
        if !lines.is_empty() {
            page.anchored(head, "", &lines.join("\n"));
        }
    }
    match &grammar.location {
        // LALRPOP's own lexer has offsets, whatever the grammar says.
        Some(ty) if context.has_lexer() || ty.text == "usize" => page.comments_before(ty.span, ""),
        Some(ty) => page.anchored(
            ty.span,
            "",
            &format!("%location <{}>", rust::one_line(&ty.text)),
        ),
        None if context.has_unit_location() => page.line("%location <()>"),
        None => {}
    }
    match &grammar.error {
        Some(ty) => page.anchored(
            ty.span,
            "",
            &format!("%error <{}>", rust::one_line(&ty.text)),
        ),
        None => page.line("%error <&'static str>"),
    }
    if context.has_lexer() {
        // With these, a token in an error shows its text, as LALRPOP's does.
        page.line("%derive <Debug, Display, Clone, PartialEq, Eq>");
    }
    if let Some(external) = &grammar.external {
        page.anchored(
            external.ty.span,
            "",
            &format!("%external_tokens <{}>", rust::one_line(&external.ty.text)),
        );
    }
}

/// The `%generics`, with the bounds that can stand there, and a `%where` for the rest.
fn generics(grammar: &Grammar) -> Vec<String> {
    let mut parameters = grammar.generics.clone();
    let mut rest = Vec::new();
    for predicate in &grammar.predicates {
        let own = rust::split_bounds(predicate).and_then(|(subject, bounds)| {
            let index = grammar
                .generics
                .iter()
                .position(|parameter| parameter == subject)?;
            Some((index, bounds))
        });
        match own {
            Some((index, bounds)) if parameters[index].contains(':') => {
                parameters[index] += &format!(" + {bounds}")
            }
            Some((index, bounds)) => parameters[index] += &format!(": {bounds}"),
            None => rest.push(predicate.as_str()),
        }
    }
    let mut lines = Vec::new();
    if !parameters.is_empty() {
        lines.push(format!("%generics <{}>", parameters.join(", ")));
    }
    if !rest.is_empty() {
        lines.push(format!("%where <{}>", rest.join(", ")));
    }
    lines
}

fn terminals(page: &mut Page<'_>, context: &Context<'_>) {
    let terminals = &context.model.terminals;
    // LALRPOP's `Token` has a lifetime, and the generated one has it only if some token has a text.
    let has_text = |key: &Key, source: &Source| {
        context.values.tokens.contains(key) || matches!(source, Source::Regex(_))
    };
    let mut needs_text = context.has_lexer() && Code::new(context.text).has("Token");
    for terminal in terminals
        .iter()
        .filter(|terminal| terminal.conditions.is_empty())
    {
        needs_text &= !terminal
            .spelling
            .as_ref()
            .is_some_and(|spelling| has_text(&spelling.key, &terminal.source));
    }
    for terminal in terminals {
        let mut has_value = false;
        if let Some(spelling) = &terminal.spelling {
            has_value = has_text(&spelling.key, &terminal.source);
            has_value |= terminal.conditions.is_empty() && std::mem::take(&mut needs_text);
        }
        let attributes = cfg(&terminal.conditions, " ");
        let lines = tokens::declarations(context, terminal, has_value);
        let lines: Vec<String> = lines
            .into_iter()
            .map(|line| format!("{attributes}{line}"))
            .collect();
        if terminal.is_declared {
            page.keep_gap(terminal.span);
            page.anchored(terminal.span, "", &lines.join("  "));
        } else {
            page.line(&lines.join("  "));
        }
    }
}

fn starts(page: &mut Page<'_>, context: &Context<'_>) {
    for rule in context
        .model
        .grammar
        .rules
        .iter()
        .filter(|rule| rule.is_start())
    {
        let visibility = if rule.visibility == Visibility::Restricted {
            "pub(crate) "
        } else {
            ""
        };
        page.line(&format!(
            "{}%start {visibility}{}",
            cfg(&rule.conditions, " "),
            context.names.of_rule(rule)
        ));
    }
}
