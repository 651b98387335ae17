//! Writes the declarations of an imported grammar.

use super::names::Names;
use super::page::{END_OF_FILE, Page, on_one_line};
use super::productions::{self, Speller};
use crate::syntax::tree::{Allowance, Declaration, DeclarationKind, File, Text, Token};

/// A list of symbols goes on in the next line before it is this wide.
const WIDTH: usize = 100;

pub fn write(page: &mut Page<'_>, file: &File, names: &Names, expect: Option<usize>) {
    let first_rule = match file.rules.first() {
        Some(rule) => rule.name.span.start,
        None => END_OF_FILE,
    };
    for (index, declaration) in file.declarations.iter().enumerate() {
        // Bison's can stand among the rules, whose comments must wait. One that the reader has made
        // up has an empty span.
        let span = declaration.span;
        let takes_comments = span.start < first_rule && span.start < span.end;
        if takes_comments {
            page.comments_before(span.start, "");
            page.gap_as_before(span.start);
        }
        if let Some(ported) = port(declaration, names) {
            ported.write(page);
        } else {
            page.quote(span, "");
            if takes_comments {
                page.skip_comments(span.end);
            }
        }
        if let DeclarationKind::Layout { tokens, .. } = &declaration.kind {
            declare_layout_tokens(page, file, tokens);
        }
        if takes_comments {
            let next = match file.declarations.get(index + 1) {
                Some(next) => next.span.start,
                None => first_rule,
            };
            page.comments_beside(span.end, next, "");
        }
    }
    if let Some(count @ 1..) = expect {
        page.gap();
        page.line(&format!(
            "%expect {count} // As in the original. `trilith check --explain` shows them."
        ));
    }
    page.gap();
    page.line("%%");
}

/// No part of the lexer is ported, so the tokens that only `%layout` declares need a `%token`.
fn declare_layout_tokens(page: &mut Page<'_>, file: &File, symbols: &[Text]) {
    let mut names: Vec<&str> = symbols.iter().map(|symbol| &*symbol.text).collect();
    names.retain(|name| !name.starts_with('"'));
    for declaration in &file.declarations {
        if let DeclarationKind::Tokens { tokens, .. } = &declaration.kind {
            names.retain(|name| tokens.iter().all(|token| token.name.text != *name));
        }
    }
    if !names.is_empty() {
        page.line(&format!("%token {}", names.join(" ")));
    }
}

/// A declaration in the language of `.mly` files.
struct Ported<'f> {
    keyword: &'static str,
    words: Vec<String>,
    /// The type that it had, or the function of a `%merge`, which becomes a comment.
    old_type: Option<&'f Text>,
}

/// Returns nothing if the declaration can only be a comment.
fn port<'f>(declaration: &'f Declaration, names: &Names) -> Option<Ported<'f>> {
    let reference = |symbol: &Text| names.reference(&symbol.text).to_string();
    let mut old_type = None;
    let (keyword, words) = match &declaration.kind {
        DeclarationKind::Tokens { ty, tokens } => {
            old_type = ty.as_ref();
            let words = tokens.iter().map(|token| token_text(token, names));
            ("%token", words.collect())
        }
        DeclarationKind::Start { ty, symbols, .. } => {
            old_type = ty.as_ref();
            ("%start", symbols.iter().map(reference).collect())
        }
        DeclarationKind::Precedence {
            associativity,
            symbols,
        } => {
            let words = symbols.iter().map(reference);
            (associativity.keyword(), words.collect())
        }
        DeclarationKind::Tree => ("%tree", Vec::new()),
        DeclarationKind::NoDefaultPrec => ("%no_default_prec", Vec::new()),
        DeclarationKind::Glr(rules) => ("%glr", rules.iter().map(reference).collect()),
        DeclarationKind::Merge { rule, function } => {
            old_type = Some(function);
            let closure = "{ |first, _second| first }".to_string();
            ("%merge", vec![reference(rule), closure])
        }
        DeclarationKind::Eof(token) => ("%eof", vec![reference(token)]),
        DeclarationKind::Allow(allowances) => {
            let words = allowances.iter().map(|each| allowance_text(each, names));
            ("%allow", words.collect())
        }
        DeclarationKind::OnErrorReduce(actuals) => {
            ("%on_error_reduce", Speller::new(names).actuals(actuals))
        }
        _ => return None,
    };
    Some(Ported {
        keyword,
        words,
        old_type,
    })
}

impl Ported<'_> {
    fn write(&self, page: &mut Page<'_>) {
        let mut line = self.keyword.to_string();
        for word in &self.words {
            if line.len() + word.len() >= WIDTH && line != self.keyword {
                page.line(&line);
                line = " ".repeat(self.keyword.len());
            }
            line.push(' ');
            line += word;
        }
        page.line(&line);
        if let Some(ty) = self.old_type {
            page.remark(&format!("<{}>", on_one_line(page.original(ty.span))));
        }
    }
}

/// The name of a token, and its alias if it had one or has been given one.
fn token_text(token: &Token, names: &Names) -> String {
    let name = names.name(&token.name.text);
    let alias = token.alias.as_ref().map(|old| names.reference(&old.text));
    if let Some(alias) = alias.filter(|&alias| alias != name) {
        format!("{name} {alias}")
    } else if let Some(alias) = names.alias(&token.name.text) {
        format!("{name} {alias}")
    } else {
        name.to_string()
    }
}

fn allowance_text(allowance: &Allowance, names: &Names) -> String {
    let mut symbols = Vec::new();
    for symbol in &allowance.symbols {
        symbols.push(names.name(&symbol.text).to_string());
    }
    productions::applied(&allowance.lint.text, &symbols)
}
