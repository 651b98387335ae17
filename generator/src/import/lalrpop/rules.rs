//! Writes the rules.

use super::actions::{self, Ported};
use super::context::Context;
use super::declarations::cfg;
use super::instances::Site;
use super::layout;
use super::page::{Page, WIDTH};
use crate::syntax::lalrpop::ast::{Alternative, Rule};
use crate::syntax::lalrpop::names;
use crate::syntax::lalrpop::terms::Term;
use crate::syntax::rust;

/// Actions are lined up after the symbols of a rule, as far as this column.
const LAST_COLUMN: usize = 56;

pub fn write(page: &mut Page<'_>, context: &Context<'_>) {
    for (index, rule) in context.model.grammar.rules.iter().enumerate() {
        page.gap();
        if rule.is_helper() {
            page.line(&head(context, rule));
        } else {
            page.anchored(rule.head, "", &head(context, rule));
        }
        write_productions(page, context, rule, index);
    }
}

fn head(context: &Context<'_>, rule: &Rule) -> String {
    let mut head = cfg(&rule.conditions, "\n");
    if rule.is_inline {
        head += "%inline ";
    }
    head += context.names.of_rule(rule);
    if !rule.parameters.is_empty() {
        let parameters: Vec<String> = rule
            .parameters
            .iter()
            .map(|name| names::of_parameter(&name.text))
            .collect();
        head += &format!("({})", parameters.join(", "));
    }
    if let Some(ty) = &rule.ty {
        head += &format!(" -> {}", rust::one_line(&ty.text));
    }
    head + ":"
}

fn write_productions(page: &mut Page<'_>, context: &Context<'_>, rule: &Rule, index: usize) {
    let mut productions = Vec::new();
    for (number, alternative) in rule.alternatives.iter().enumerate() {
        let action = actions::port(
            context,
            Site {
                rule: index,
                alternative: number,
            },
        );
        productions.push((symbols(context, rule, alternative, &action), action));
    }
    let mut column = 0;
    for (symbols, action) in &productions {
        let start = symbols.chars().count() + 2;
        if start <= LAST_COLUMN
            && layout::on_one_line(action).is_some_and(|line| start + line.chars().count() <= WIDTH)
        {
            column = column.max(start);
        }
    }
    // A production with no action shares the next one's, so either all have one or none.
    let has_actions = context.values.rules[index]
        || rule
            .alternatives
            .iter()
            .any(|alternative| alternative.action.is_some());
    for (number, (alternative, (symbols, action))) in
        rule.alternatives.iter().zip(&productions).enumerate()
    {
        let text = if has_actions {
            layout::production(symbols, action, column)
        } else {
            symbols.clone()
        };
        if rule.is_helper() || rule.head.contains(alternative.span) {
            page.line(&text);
            continue;
        }
        if number > 0 {
            page.keep_gap(alternative.span);
        }
        page.anchored(alternative.span, "  ", &text);
    }
}

/// A production from its bar up to its action.
fn symbols(
    context: &Context<'_>,
    rule: &Rule,
    alternative: &Alternative,
    action: &Ported,
) -> String {
    let terms = context
        .model
        .helpers
        .terms_without_markers(&alternative.symbols);
    let separator = if action.bindings.iter().any(Option::is_some) {
        ";"
    } else {
        ""
    };
    let mut parts = Vec::new();
    for (index, (term, binding)) in terms.iter().zip(&action.bindings).enumerate() {
        let binding = binding
            .as_ref()
            .map_or(String::new(), |pattern| format!("{pattern} = "));
        let separator = if index + 1 < terms.len() {
            separator
        } else {
            ""
        };
        parts.push(format!(
            "{binding}{}{separator}",
            spell(context, rule, term)
        ));
    }
    if let Some(guard) = &alternative.guard {
        let comparison = if guard.is_negated { "!=" } else { "==" };
        let aliases: Vec<String> = guard
            .literals
            .iter()
            .map(|literal| literal.alias().text)
            .collect();
        parts.push(format!(
            "%if {} {comparison} {}",
            names::of_parameter(&guard.parameter.text),
            aliases.join(" ")
        ));
    }

    let mut lines = vec![
        format!("  | {}", cfg(&alternative.conditions, " "))
            .trim_end()
            .to_string(),
    ];
    for part in parts {
        let last = lines.len() - 1;
        if lines[last].len() > "  |".len()
            && lines[last].chars().count() + 1 + part.chars().count() > WIDTH
        {
            lines.push(format!("    {part}"));
        } else {
            lines[last] += &format!(" {part}");
        }
    }
    lines.join("\n")
}

fn spell(context: &Context<'_>, rule: &Rule, term: &Term) -> String {
    let head = context.names.spell(&term.head, rule);
    if term.arguments.is_empty() {
        return head;
    }
    let arguments: Vec<String> = term
        .arguments
        .iter()
        .map(|argument| spell(context, rule, argument))
        .collect();
    format!("{head}({})", arguments.join(", "))
}
