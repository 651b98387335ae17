//! Writes the declarations of an imported grammar.

use super::names::Names;
use super::page::Page;
use super::rules;
use crate::syntax::tree::{Allowance, Declaration, DeclarationKind, File, Text, Token};

const WIDTH: usize = 100;

pub fn write(page: &mut Page<'_>, file: &File, names: &Names, expect: Option<usize>) {
    let first_rule = file
        .rules
        .first()
        .map_or(u32::MAX, |rule| rule.name.span.start);
    for (index, declaration) in file.declarations.iter().enumerate() {
        // Bison's can stand among the rules, whose comments must wait.
        let span = declaration.span;
        let in_place = span.start < first_rule && span.start < span.end;
        if in_place {
            page.comments_before(span.start, "");
            page.gap_as_before(span.start);
        }
        if !write_one(page, declaration, names) {
            page.quote(span, "");
            page.skip_comments(if in_place { span.end } else { 0 });
        }
        if in_place {
            let next = file
                .declarations
                .get(index + 1)
                .map_or(first_rule, |next| next.span.start);
            page.comments_beside(span.end, next, "");
        }
    }
    if let Some(count) = expect.filter(|&count| count > 0) {
        page.gap();
        page.line(&format!(
            "%expect {count} // As in the original. `trilith check --explain` shows them."
        ));
    }
    page.gap();
    page.line("%%");
}

/// Returns false if the declaration can only be a comment.
fn write_one(page: &mut Page<'_>, declaration: &Declaration, names: &Names) -> bool {
    let references = |symbols: &[Text]| {
        symbols
            .iter()
            .map(|symbol| names.reference(&symbol.text).to_string())
            .collect()
    };
    let (keyword, ty, words): (_, _, Vec<String>) = match &declaration.kind {
        DeclarationKind::Tokens { ty, tokens } => (
            "%token",
            ty,
            tokens
                .iter()
                .map(|token| token_words(token, names))
                .collect(),
        ),
        DeclarationKind::Start { ty, symbols } => ("%start", ty, references(symbols)),
        DeclarationKind::Precedence {
            associativity,
            symbols,
        } => (associativity.keyword(), &None, references(symbols)),
        DeclarationKind::Eof(token) => ("%eof", &None, references(std::slice::from_ref(token))),
        DeclarationKind::Allow(allowances) => (
            "%allow",
            &None,
            allowances.iter().map(allowance_words).collect(),
        ),
        DeclarationKind::OnErrorReduce(actuals) => (
            "%on_error_reduce",
            &None,
            actuals
                .iter()
                .map(|actual| rules::actual(actual, names, &mut Vec::new()))
                .collect(),
        ),
        _ => return false,
    };
    let mut line = keyword.to_string();
    for word in words {
        if line.len() + word.len() >= WIDTH && line != keyword {
            page.line(&line);
            line = " ".repeat(keyword.len());
        }
        line = format!("{line} {word}");
    }
    page.line(&line);
    if let Some(ty) = ty {
        page.remark(&format!(
            "<{}>",
            page.original(ty.span)
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
        ));
    }
    true
}

fn token_words(token: &Token, names: &Names) -> String {
    let name = names.name(&token.name.text);
    let alias = token
        .alias
        .as_ref()
        .map(|alias| &*alias.text)
        .or_else(|| names.alias(&token.name.text));
    alias.map_or_else(|| name.to_string(), |alias| format!("{name} {alias}"))
}

fn allowance_words(allowance: &Allowance) -> String {
    let symbols: Vec<&str> = allowance
        .symbols
        .iter()
        .map(|symbol| &*symbol.text)
        .collect();
    if symbols.is_empty() {
        allowance.lint.text.clone()
    } else {
        format!("{}({})", allowance.lint.text, symbols.join(", "))
    }
}
