//! Writes the rules of an imported grammar, all in the old syntax.

use super::names::{self, Names};
use super::page::Page;
use crate::support::hash::Map;
use crate::support::source::Span;
use crate::syntax::tree::{Actual, ActualKind, Dialect, File, Group, Pattern, Production, Rule};

/// Actions are lined up, unless that would put them beyond this column.
const ACTION_COLUMN: usize = 60;

/// The library's versions of these need lists, which a recogniser does not have.
const STAND_INS: [(&str, &str); 3] = [
    ("rev", "(X): X"),
    ("flatten", "(X): X"),
    ("append", "(X, Y): X; Y"),
];

pub fn write(page: &mut Page<'_>, file: &File, names: &Names) {
    let mut parts: Map<&str, usize> = Map::default();
    file.rules
        .iter()
        .for_each(|rule| *parts.entry(&rule.name.text).or_default() += 1);
    let mut written = String::new();
    for (index, rule) in file.rules.iter().enumerate() {
        page.gap();
        page.comments_before(rule.name.span.start, "");
        let public = if file.dialect == Dialect::Menhir {
            rule.public
        } else {
            parts[&*rule.name.text] > 1
        };
        page.line(&head(rule, public, names));
        rule.body.ty.iter().for_each(|ty| {
            page.remark(&format!(
                "-> {}",
                ty.text.split_whitespace().collect::<Vec<_>>().join(" ")
            ))
        });
        let next_rule = file
            .rules
            .get(index + 1)
            .map(|next| next.name.span.start)
            .filter(|&next| next > rule.name.span.start);
        written += &body(
            page,
            &rule.body.groups,
            next_rule.unwrap_or(u32::MAX),
            names,
        );
    }
    for (name, definition) in STAND_INS {
        let is_call = |(start, _): (usize, &str)| {
            !written[..start].ends_with(|c: char| c.is_alphanumeric() || c == '_')
        };
        if !parts.contains_key(name) && written.match_indices(&format!("{name}(")).any(is_call) {
            page.gap();
            page.line(&format!(
                "%inline {name}{definition} {{ () }} // Remove this once its arguments yield lists."
            ));
        }
    }
}

fn head(rule: &Rule, public: bool, names: &Names) -> String {
    let flags = [
        public.then_some("%public "),
        rule.inline.then_some("%inline "),
    ];
    let parameters: Vec<&str> = rule
        .parameters
        .iter()
        .map(|parameter| names.name(&parameter.text))
        .collect();
    format!(
        "{}{}:",
        flags.into_iter().flatten().collect::<String>(),
        applied(names.name(&rule.name.text), &parameters)
    )
}

fn applied(name: &str, arguments: &[impl AsRef<str>]) -> String {
    let arguments: Vec<&str> = arguments.iter().map(AsRef::as_ref).collect();
    if arguments.is_empty() {
        name.to_string()
    } else {
        format!("{name}({})", arguments.join(", "))
    }
}

/// Returns the text of the productions.
fn body(page: &mut Page<'_>, groups: &[Group], limit: u32, names: &Names) -> String {
    // Each production with its text, the old code within and after it, and whether it ends its group.
    let mut rows = Vec::new();
    for group in groups {
        for (index, written) in group.productions.iter().enumerate() {
            let (mut code, last) = (Vec::new(), index + 1 == group.productions.len());
            let text = production(written, names, &mut code);
            code.extend(group.action.span().filter(|_| last));
            rows.push((written.span, text, code, last));
        }
    }
    let width = rows
        .iter()
        .map(|(_, text, ..)| text.chars().count())
        .filter(|&width| width <= ACTION_COLUMN)
        .max()
        .unwrap_or(0);
    for (index, (span, text, code, last)) in rows.iter().enumerate() {
        page.comments_before(span.start, "  ");
        page.line(&format!(
            "  | {text:width$}{}",
            if *last { "  { () }" } else { "" }
        ));
        let mut code = code.clone();
        let end = code.last().map_or(span.end, |last| last.end.max(span.end));
        code.retain(|&old| {
            !matches!(
                page.original(old).trim_matches(['{', '}']).trim(),
                "" | "()"
            )
        });
        match code[..] {
            [only] if !page.original(only).contains('\n') => page.remark(page.original(only)),
            _ => code.iter().for_each(|&old| page.quote(old, "    ")),
        }
        page.comments_beside(
            end,
            rows.get(index + 1).map_or(limit, |(next, ..)| next.start),
            "    ",
        );
    }
    rows.into_iter().map(|(_, text, ..)| text + "\n").collect()
}

fn production(production: &Production, names: &Names, code: &mut Vec<Span>) -> String {
    let mut words = Vec::new();
    for producer in &production.producers {
        let symbol = actual(&producer.actual, names, code);
        words.push(match &producer.pattern {
            Some(Pattern::Name { name, .. }) => {
                format!("{} = {symbol}", names::identifier(&name.text))
            }
            Some(pattern @ (Pattern::Tuple(_) | Pattern::Pun(_))) => {
                format!("/* {} = */ {symbol}", pattern_text(pattern))
            }
            Some(Pattern::Wildcard) | None => symbol,
        });
    }
    let has_bindings = production
        .producers
        .iter()
        .any(|producer| producer.pattern.is_some());
    let symbols = words.join(if has_bindings { "; " } else { " " });
    let precedence = production
        .precedence
        .as_ref()
        .map(|symbol| format!(" %prec {}", names.reference(&symbol.text)));
    (symbols + &precedence.unwrap_or_default())
        .trim_start()
        .to_string()
}

fn pattern_text(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Name { name, .. } => name.text.clone(),
        Pattern::Wildcard => "_".to_string(),
        Pattern::Pun(_) => "~".to_string(),
        Pattern::Tuple(parts) => format!(
            "({})",
            parts
                .iter()
                .map(pattern_text)
                .collect::<Vec<_>>()
                .join(", ")
        ),
    }
}

/// Adds the places of the actions of any anonymous rules to `code`.
pub fn actual(written: &Actual, names: &Names, code: &mut Vec<Span>) -> String {
    match &written.kind {
        ActualKind::Apply(name, arguments) => applied(
            names.reference(&name.text),
            &arguments
                .iter()
                .map(|argument| actual(argument, names, code))
                .collect::<Vec<_>>(),
        ),
        ActualKind::Modified(inner, modifier) => actual(inner, names, code) + modifier.sign(),
        ActualKind::Anonymous(body) => {
            let group = |group: &Group| {
                let productions: Vec<String> = group
                    .productions
                    .iter()
                    .map(|inner| production(inner, names, code))
                    .collect();
                code.extend(group.action.span());
                format!("{} {{ () }}", productions.join(" | "))
                    .trim_start()
                    .to_string()
            };
            // A first production that is empty needs its bar.
            let text = body
                .groups
                .iter()
                .map(group)
                .collect::<Vec<_>>()
                .join(" | ");
            if text.starts_with('|') {
                format!("| {text}")
            } else {
                text
            }
        }
    }
}
