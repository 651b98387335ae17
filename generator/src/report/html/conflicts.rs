//! Each conflict, with its trees side by side.

use crate::explain::Explanation;
use crate::grammar::tree::Step;
use crate::grammar::{Grammar, Symbol};
use crate::report::conflicts::blocks::{Block, blocks};
use crate::report::conflicts::{Conflicts, states_of};
use crate::report::drawing::DOT;
use crate::report::markup::{escape, prose};

/// How many states of a cause are linked. The search finds the rest.
const MOST_LINKS: usize = 30;

/// How many cards are unfolded at first.
const OPEN_CARDS: usize = 3;

pub fn section(conflicts: &Conflicts<'_>) -> String {
    if conflicts.explanations.is_empty() {
        return "<p>None that precedence leaves open.</p>".to_string();
    }
    let mut html = format!("<p>{}.</p>\n", conflicts.summary());
    for (index, explanation) in conflicts.explanations.iter().enumerate() {
        html += &card(conflicts, index, explanation);
    }
    html
}

fn card(conflicts: &Conflicts<'_>, index: usize, explanation: &Explanation) -> String {
    let open = if index < OPEN_CARDS { " open" } else { "" };
    let title = prose(&conflicts.title(explanation));
    let links = state_links(explanation);
    let mut body = String::new();
    for part in blocks(conflicts, explanation) {
        body += &block(conflicts.grammar, part);
    }
    format!(
        "<details class=\"card\" id=\"conflict-{index}\"{open}><summary>{title}</summary>\
         <p>In state{links}</p>\n{body}</details>\n"
    )
}

fn state_links(explanation: &Explanation) -> String {
    let states = states_of(explanation);
    let mut links = String::new();
    for state in states.iter().take(MOST_LINKS) {
        links += &format!(" <a href=\"#state-{state}\">{state}</a>");
    }
    if states.len() > MOST_LINKS {
        links += " …";
    }
    links
}

fn block(grammar: &Grammar, block: Block) -> String {
    match block {
        Block::Paragraph(text) => format!("<p>{}</p>\n", prose(&text)),
        Block::Figure(lines) => format!("<pre>{}</pre>\n", escape(&lines.join("\n"))),
        Block::Context(context) => tree(grammar, &context.steps, Some(context.hole)),
        Block::Readings(readings) => {
            let mut figures = String::new();
            for reading in readings {
                let caption = prose(&reading.caption);
                let tree = tree(grammar, &reading.steps, None);
                figures += &format!("<figure><figcaption>{caption}</figcaption>{tree}</figure>");
            }
            format!("<div class=\"readings\">{figures}</div>\n")
        }
    }
}

/// A tree as nested boxes. With a `hole`, the dot stands for that symbol.
fn tree(grammar: &Grammar, steps: &[Step], hole: Option<Symbol>) -> String {
    let dot = match hole {
        Some(hole) => escape(grammar.label(hole)),
        None => DOT.to_string(),
    };
    let mut html = "<div class=\"tree\">".to_string();
    for &step in steps {
        match step {
            Step::Open(production) => {
                let production = &grammar.productions[production];
                let label = escape(&grammar.nonterminals[production.lhs].label);
                html += &format!("<div><b>{label}</b><div>");
                if production.rhs.is_empty() {
                    html += "<i>ε</i>";
                }
            }
            Step::Close => html += "</div></div>",
            Step::Leaf(symbol) => html += &format!("<i>{}</i>", escape(grammar.label(symbol))),
            Step::Dot => html += &format!("<mark>{dot}</mark>"),
        }
    }
    html + "</div>"
}
