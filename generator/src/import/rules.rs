//! Lays out the rules of an imported grammar, with their old code beside them as comments.

use super::names::Names;
use super::page::{END_OF_FILE, Page, on_one_line};
use super::productions::{Speller, applied};
use crate::support::hash::Map;
use crate::support::source::Span;
use crate::syntax::tree::{Dialect, File, Rule};

/// Actions are lined up, unless that would put them beyond this column.
const ACTION_COLUMN: usize = 60;

/// The library's versions of these need lists, which a recogniser does not have.
const STAND_INS: [(&str, &str); 3] = [
    ("rev", "(X): X"),
    ("flatten", "(X): X"),
    ("append", "(X, Y): X; Y"),
];

/// A production, which gets a line of its own.
struct Row {
    /// Its place in the original.
    span: Span,
    text: String,
    /// The places of the actions within it and after it.
    old_code: Vec<Span>,
    /// Only the last of the productions that share an action has it.
    has_action: bool,
}

pub fn write(page: &mut Page<'_>, file: &File, names: &Names) {
    // How often each rule is defined. Bison and BNF allow several parts, which need `%public` here.
    let mut definitions: Map<&str, usize> = Map::default();
    for rule in &file.rules {
        *definitions.entry(&rule.name.text).or_default() += 1;
    }
    let mut all_rows = Vec::new();
    for (index, rule) in file.rules.iter().enumerate() {
        let is_public = match file.dialect {
            Dialect::Menhir | Dialect::Lalrpop => rule.public,
            Dialect::Bison | Dialect::Bnf => definitions[rule.name.text.as_str()] > 1,
        };
        // The rules made for Bison's actions in the middle come last, out of the order of the text.
        let end_of_rule = match file.rules.get(index + 1) {
            Some(next) if next.name.span.start > rule.name.span.start => next.name.span.start,
            _ => END_OF_FILE,
        };
        let rows = rows(rule, names);
        write_head(page, rule, is_public, names);
        write_rows(page, &rows, end_of_rule);
        all_rows.extend(rows);
    }
    for (name, definition) in STAND_INS {
        if !definitions.contains_key(name) && all_rows.iter().any(|row| row.calls(name)) {
            page.gap();
            page.line(&format!(
                "%inline {name}{definition} {{ () }} // Remove this once its arguments yield lists."
            ));
        }
    }
}

fn write_head(page: &mut Page<'_>, rule: &Rule, is_public: bool, names: &Names) {
    let mut head = String::new();
    if is_public {
        head += "%public ";
    }
    if rule.inline {
        head += "%inline ";
    }
    let mut parameters = Vec::new();
    for parameter in &rule.parameters {
        parameters.push(names.name(&parameter.text).to_string());
    }
    head += &applied(names.name(&rule.name.text), &parameters);

    page.gap();
    page.comments_before(rule.name.span.start, "");
    page.line(&format!("{head}:"));
    if let Some(ty) = &rule.body.ty {
        page.remark(&format!("-> {}", on_one_line(&ty.text)));
    }
}

fn rows(rule: &Rule, names: &Names) -> Vec<Row> {
    let mut rows = Vec::new();
    for group in &rule.body.groups {
        for (index, production) in group.productions.iter().enumerate() {
            let mut speller = Speller::new(names);
            let mut row = Row {
                span: production.span,
                text: speller.production(production),
                old_code: speller.old_code,
                has_action: index + 1 == group.productions.len(),
            };
            if row.has_action {
                row.old_code.extend(group.action.span());
            }
            rows.push(row);
        }
    }
    rows
}

/// The comments from `end_of_rule` on belong to the next rule.
fn write_rows(page: &mut Page<'_>, rows: &[Row], end_of_rule: u32) {
    let widths = rows.iter().map(|row| row.text.chars().count());
    let width = widths.filter(|&width| width <= ACTION_COLUMN).max();
    let width = width.unwrap_or(0);
    for (index, row) in rows.iter().enumerate() {
        let action = if row.has_action { "  { () }" } else { "" };
        let next = match rows.get(index + 1) {
            Some(next) => next.span.start,
            None => end_of_rule,
        };
        page.comments_before(row.span.start, "  ");
        page.line(&format!("  | {:width$}{action}", row.text));
        write_old_code(page, &row.old_code);
        page.comments_beside(row.end(), next, "    ");
    }
}

/// Puts a single line of code beside its production, and more below it. Code that does nothing is left out.
fn write_old_code(page: &mut Page<'_>, old_code: &[Span]) {
    let mut kept = Vec::new();
    for &span in old_code {
        let inside = page.original(span).trim_matches(['{', '}']).trim();
        if !matches!(inside, "" | "()") {
            kept.push(span);
        }
    }
    if let [only] = kept[..]
        && !page.original(only).contains('\n')
    {
        page.remark(page.original(only));
    } else {
        for span in kept {
            page.quote(span, "    ");
        }
    }
}

impl Row {
    /// Where it ends in the original, with its action.
    fn end(&self) -> u32 {
        match self.old_code.last() {
            Some(last) => last.end.max(self.span.end),
            None => self.span.end,
        }
    }

    /// Whether it gives arguments to the rule `name`.
    fn calls(&self, name: &str) -> bool {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        self.text
            .match_indices(&format!("{name}("))
            .any(|(start, _)| !self.text[..start].ends_with(is_word))
    }
}
