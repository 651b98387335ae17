//! Each conflict, with its trees side by side.

use super::{escape, prose};
use crate::explain::Explanation;
use crate::grammar::tree::Step;
use crate::grammar::{Grammar, Symbol};
use crate::report::Conflicts;
use crate::report::conflicts::Block;
use crate::report::drawing::DOT;

/// How many states of a cause are linked. The search finds the rest.
const LINKED: usize = 30;

pub fn section(conflicts: &Conflicts<'_>) -> String {
    if conflicts.explanations.is_empty() {
        return "<p>None that precedence leaves open.</p>".to_string();
    }
    let cards = conflicts
        .explanations
        .iter()
        .enumerate()
        .map(|(index, explanation)| card(conflicts, index, explanation));
    format!(
        "<p>{}.</p>\n{}",
        conflicts.summary(),
        cards.collect::<String>()
    )
}

fn card(conflicts: &Conflicts<'_>, index: usize, explanation: &Explanation) -> String {
    let grammar = conflicts.grammar;
    let states: std::collections::BTreeSet<_> = explanation
        .members
        .iter()
        .map(|member| member.state)
        .collect();
    let links: String = states
        .iter()
        .take(LINKED)
        .map(|state| format!(" <a href=\"#state-{state}\">{state}</a>"))
        .collect();
    let reading = |(caption, steps): &(String, Vec<Step>)| {
        format!(
            "<figure><figcaption>{}</figcaption>{}</figure>",
            prose(caption),
            tree(grammar, steps, None)
        )
    };
    let block = |block: Block| match block {
        Block::Paragraph(text) => format!("<p>{}</p>\n", prose(&text)),
        Block::Figure(lines) => format!("<pre>{}</pre>\n", escape(&lines.join("\n"))),
        Block::Context(steps, hole) => tree(grammar, &steps, Some(hole)),
        Block::Readings(readings) => {
            format!(
                "<div class=\"readings\">{}</div>\n",
                readings.iter().map(reading).collect::<String>()
            )
        }
    };
    format!(
        "<details class=\"card\" id=\"conflict-{index}\"{}><summary>{}</summary><p>In state{links}{}</p>\n{}</details>\n",
        if index < 3 { " open" } else { "" },
        prose(&conflicts.title(explanation)),
        if states.len() > LINKED { " …" } else { "" },
        conflicts
            .blocks(explanation)
            .into_iter()
            .map(block)
            .collect::<String>()
    )
}

fn tree(grammar: &Grammar, steps: &[Step], hole: Option<Symbol>) -> String {
    let step = |&step: &Step| match (
        step,
        step.symbol(grammar)
            .map(|symbol| escape(grammar.label(symbol)))
            .unwrap_or_default(),
    ) {
        (Step::Open(id), name) => {
            format!(
                "<div><b>{name}</b><div>{}",
                if grammar.productions[id].rhs.is_empty() {
                    "<i>ε</i>"
                } else {
                    ""
                }
            )
        }
        (Step::Close, _) => "</div></div>".to_string(),
        (Step::Leaf(_), name) => format!("<i>{name}</i>"),
        (Step::Dot, _) => format!(
            "<mark>{}</mark>",
            hole.map_or(DOT.to_string(), |hole| escape(grammar.label(hole)))
        ),
    };
    format!(
        "<div class=\"tree\">{}</div>",
        steps.iter().map(step).collect::<String>()
    )
}
