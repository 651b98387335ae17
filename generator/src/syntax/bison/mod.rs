//! Reads `.y` files: Bison's and grmtools'. Their code is skipped, and noted for `import`.

mod builder;
mod declarations;
mod reader;
mod rules;
mod tokens;
mod useless;

use pest::Parser as _;

use super::steps::{Bracket, Mismatch, SectionEnd, Steps};
use super::tree::{DeclarationKind, File, Text};
use crate::support::diagnostic::Diagnostic;
use crate::support::source::{FileId, Span};
use builder::Builder;
use reader::{Reader, Rule};

pub fn read(id: FileId, text: &str, diagnostics: &mut Vec<Diagnostic>) -> File {
    let mut builder = Builder::new(id, text, diagnostics);
    if section(&mut builder, Rule::declaration_step) == SectionEnd::Separator {
        let separator = builder.steps.offset - "%%".len();
        builder.file.end_of_declarations = Some(Span::new(id, separator, separator));
        if section(&mut builder, Rule::rule_step) == SectionEnd::Separator {
            let rest = Span::new(id, builder.steps.offset, text.len());
            builder.file.trailer = Some(Text::at(text, rest));
        }
    }
    builder.finish()
}

/// The comments of a file that `read` has accepted, outside its code.
pub fn comments(file: &File, text: &str) -> Vec<Span> {
    let end = match &file.trailer {
        Some(trailer) => trailer.span.range().start,
        None => text.len(),
    };
    let mut steps = Steps::new(file.id, &text[..end]);
    let mut comments = Vec::new();
    if let Ok(all) = steps.step::<Reader, _>(Rule::comments) {
        for pair in all.into_inner() {
            if pair.as_rule() == Rule::comment {
                comments.push(steps.span(&pair));
            }
        }
    }
    comments
}

/// Reads the declarations or the rules, by repeating `step`.
fn section(builder: &mut Builder<'_, '_>, step: Rule) -> SectionEnd {
    loop {
        let parts = match builder.steps.step::<Reader, _>(step) {
            Ok(pair) => reader::parts(pair),
            Err(mismatch) => {
                builder.diagnostics.push(explain(&builder.steps, &mismatch));
                builder.steps.resume_after(mismatch.offset, |line| {
                    starts_declaration(line) || step == Rule::rule_step && starts_rule(line)
                });
                if builder.steps.at_end() {
                    return SectionEnd::EndOfFile;
                }
                continue;
            }
        };
        let Some(item) = parts.into_iter().next() else {
            return SectionEnd::EndOfFile;
        };
        match item.as_rule() {
            Rule::separator => return SectionEnd::Separator,
            Rule::prologue => builder.declare(DeclarationKind::Foreign, builder.steps.span(&item)),
            Rule::declaration => declarations::add(builder, item),
            Rule::definition => rules::add(builder, item),
            _ => return SectionEnd::EndOfFile,
        }
    }
}

fn starts_declaration(text: &str) -> bool {
    text.starts_with('%') && !text.starts_with("%}")
}

fn starts_rule(text: &str) -> bool {
    let line = text.lines().next().unwrap_or_default();
    Reader::parse(Rule::rule_head, line).is_ok()
}

fn explain(steps: &Steps<'_>, mismatch: &Mismatch<Rule>) -> Diagnostic {
    const BRACKETS: [Bracket; 6] = [
        Bracket::COMMENT,
        Bracket::new("prologue", "%{", "%}"),
        Bracket::new("code", "{", "}"),
        Bracket::TYPE,
        Bracket::new("string", "\"", "\""),
        Bracket::new("character", "'", "'"),
    ];
    let rest = &steps.text[mismatch.offset..];
    // A bracket that is closed is only in the wrong place.
    let is_closed = [Rule::string, Rule::character, Rule::code, Rule::tag]
        .into_iter()
        .any(|rule| Reader::parse(rule, rest).is_ok());
    match steps.bracket_at(mismatch.offset, &BRACKETS) {
        Some(bracket) if !is_closed => steps.unclosed(mismatch.offset, bracket),
        _ => steps.unexpected(mismatch.offset, &mismatch.words(describe)),
    }
}

/// What to call a rule that was expected.
fn describe(rule: Rule) -> &'static [&'static str] {
    match rule {
        Rule::name | Rule::character | Rule::string => &["a symbol"],
        Rule::code => &["an action"],
        Rule::number => &["a number"],
        Rule::colon => &["`:`"],
        Rule::bar => &["`|`"],
        Rule::next_rule => &["`;`"],
        Rule::declaration_step => &["a declaration", "`%%`"],
        Rule::rule_step => &["a rule"],
        _ => &[],
    }
}
