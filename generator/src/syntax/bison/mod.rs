//! Reads `.y` files: Bison's and grmtools'. Their code is skipped, and noted for `import`.
//!
//! A file is read as Bison reads it. All that grmtools adds is an error there, so a file with errors
//! is read a second time, with Rust for its code, and that reading holds if it finds such additions.

mod builder;
mod declarations;
mod directives;
mod forking;
mod grmtools;
mod lists;
mod mentions;
mod reader;
mod remarks;
mod respell;
mod rules;
mod settings;
mod symbols;
mod tokens;
mod useless;

use pest::Parser as _;

use super::steps::{Bracket, Mismatch, SectionEnd, Steps};
use super::tree::{DeclarationKind, File, Text};
use crate::support::diagnostic::{Diagnostic, has_errors};
use crate::support::source::{FileId, Span};
use builder::Builder;
use declarations::Position;
use reader::{Pair, Reader, Rule, Tool};

const PROLOGUE: Bracket = Bracket::new("prologue", "%{", "%}");
const CODE: Bracket = Bracket::new("code", "{", "}");
const STRING: Bracket = Bracket::new("string", "\"", "\"");
const CHARACTER: Bracket = Bracket::new("character", "'", "'");

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Declarations,
    Rules,
}

pub fn read(id: FileId, text: &str, diagnostics: &mut Vec<Diagnostic>) -> File {
    let (file, mut found) = read_for_its_tool(id, text).finish();
    diagnostics.append(&mut found);
    file
}

/// As `read`, but literals are spelled as in Rust, and the places of the comments are returned too.
pub fn read_for_import(
    id: FileId,
    text: &str,
    diagnostics: &mut Vec<Diagnostic>,
) -> (File, Vec<Span>) {
    let builder = read_for_its_tool(id, text);
    let tool = builder.tool;
    let (mut file, mut found) = builder.finish();
    diagnostics.append(&mut found);
    respell::for_rust(&mut file);
    let comments = comments(&file, text, tool);
    (file, comments)
}

fn read_for_its_tool(id: FileId, text: &str) -> Builder<'_> {
    let for_bison = read_for(Tool::Bison, id, text);
    if has_errors(&for_bison.remarks.diagnostics) {
        let for_grmtools = read_for(Tool::Grmtools, id, text);
        if for_grmtools.extras.is_for_grmtools() {
            return for_grmtools;
        }
    }
    for_bison
}

fn read_for(tool: Tool, id: FileId, text: &str) -> Builder<'_> {
    let mut builder = Builder::new(id, text, tool);
    if section(&mut builder, Section::Declarations) == SectionEnd::Separator {
        let separator = builder.steps.offset - "%%".len();
        builder.file.end_of_declarations = Some(Span::new(id, separator, separator));
        if section(&mut builder, Section::Rules) == SectionEnd::Separator {
            let rest = Span::new(id, builder.steps.offset, text.len());
            builder.file.trailer = Some(Text::at(text, rest));
            if tool == Tool::Bison
                && let Some(error) = unclosed_in_c(&builder.steps, builder.steps.offset)
            {
                builder.remarks.add(error);
            }
        }
    }
    builder
}

/// The comments of a file, outside its code.
fn comments(file: &File, text: &str, tool: Tool) -> Vec<Span> {
    let end = match &file.trailer {
        Some(trailer) => trailer.span.range().start,
        None => text.len(),
    };
    let rule = match tool {
        Tool::Bison => Rule::comments,
        Tool::Grmtools => Rule::grmtools_comments,
    };
    let mut steps = Steps::new(file.id, &text[..end]);
    let mut comments = Vec::new();
    if let Ok(all) = steps.step::<Reader, _>(rule) {
        for pair in all.into_inner() {
            if pair.as_rule() == Rule::comment {
                comments.push(steps.span(&pair));
            }
        }
    }
    comments
}

/// Reads the declarations or the rules, one at a time.
fn section(builder: &mut Builder<'_>, section: Section) -> SectionEnd {
    let step = match (builder.tool, section) {
        (Tool::Bison, Section::Declarations) => Rule::declaration_step,
        (Tool::Bison, Section::Rules) => Rule::rule_step,
        (Tool::Grmtools, Section::Declarations) => Rule::grmtools_declaration_step,
        (Tool::Grmtools, Section::Rules) => Rule::grmtools_rule_step,
    };
    loop {
        let pair = match builder.steps.step::<Reader, _>(step) {
            Ok(pair) => pair,
            Err(mismatch) => {
                let error = explain(&builder.steps, &mismatch, builder.tool);
                builder.remarks.add(error);
                builder.steps.resume_after(mismatch.offset, |line| {
                    starts_declaration(line) || section == Section::Rules && starts_rule(line)
                });
                if builder.steps.at_end() {
                    return SectionEnd::EndOfFile;
                }
                continue;
            }
        };
        check_spacing(builder, &pair);
        let mut parts = reader::parts(pair).into_iter();
        let Some(item) = parts.next() else {
            return SectionEnd::EndOfFile;
        };
        match item.as_rule() {
            Rule::separator => return SectionEnd::Separator,
            Rule::prologue => {
                builder.extras.has_bisons_own = true;
                builder.declare(DeclarationKind::Foreign, builder.steps.span(&item));
            }
            Rule::declaration => {
                let has_semicolon = parts.next().is_some();
                let position = match section {
                    Section::Declarations => Position::BeforeRules,
                    Section::Rules => Position::AmongRules { has_semicolon },
                };
                declarations::add(builder, item, position);
            }
            Rule::definition => rules::add(builder, item),
            _ => return SectionEnd::EndOfFile,
        }
    }
}

/// Reports the commas and the misplaced `#line`s that a step has skipped as white space.
fn check_spacing<'a>(builder: &mut Builder<'a>, step: &Pair<'a>) {
    for pair in step.clone().into_inner().flatten() {
        let span = builder.steps.span(&pair);
        let before = &builder.steps.text[..span.range().start];
        match pair.as_rule() {
            Rule::comma => builder.remarks.warn(span, "this `,` is read as a space"),
            Rule::line_directive if !before.is_empty() && !before.ends_with('\n') => {
                builder.remarks.error(span, "`#line` must start its line");
            }
            _ => {}
        }
    }
}

/// The error for the first quote or comment that is not closed in the C code from `offset` on.
fn unclosed_in_c(steps: &Steps<'_>, offset: usize) -> Option<Diagnostic> {
    let closed = Reader::parse(Rule::c_text, &steps.text[offset..]).ok()?;
    let end = offset + closed.as_str().len();
    let bracket = steps.bracket_at(end, &[Bracket::COMMENT, STRING, CHARACTER])?;
    Some(steps.unclosed(end, bracket))
}

fn starts_declaration(text: &str) -> bool {
    text.starts_with('%') && !text.starts_with("%}")
}

fn starts_rule(text: &str) -> bool {
    let line = text.lines().next().unwrap_or_default();
    Reader::parse(Rule::any_rule_head, line).is_ok()
}

fn explain(steps: &Steps<'_>, mismatch: &Mismatch<Rule>, tool: Tool) -> Diagnostic {
    const BRACKETS: [Bracket; 6] = [
        Bracket::COMMENT,
        PROLOGUE,
        CODE,
        Bracket::TYPE,
        STRING,
        CHARACTER,
    ];
    let rest = &steps.text[mismatch.offset..];
    // A bracket that is closed is only in the wrong place.
    let is_closed = [
        Rule::string,
        Rule::character,
        Rule::code,
        Rule::prologue,
        Rule::tag,
    ]
    .into_iter()
    .any(|rule| Reader::parse(rule, rest).is_ok());
    match steps.bracket_at(mismatch.offset, &BRACKETS) {
        Some(bracket @ (PROLOGUE | CODE)) if !is_closed && tool == Tool::Bison => {
            let within = unclosed_in_c(steps, mismatch.offset);
            within.unwrap_or_else(|| steps.unclosed(mismatch.offset, bracket))
        }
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
        Rule::declaration_step | Rule::grmtools_declaration_step => &["a declaration", "`%%`"],
        Rule::rule_step | Rule::grmtools_rule_step => &["a rule"],
        _ => &[],
    }
}
