//! Makes the lexicon from the declarations of all files.
//!
//! The rules that the grammar writes out keep their order. Before them come those that `%layout` supplies, and after
//! them those that only a `%split` or a `%fallback` leads to.

mod alternatives;
mod layout;
mod links;
pub mod regexes;
mod rules;
pub mod states;
#[cfg(test)]
mod tests;

use super::declarations::Declared;
use super::end_token;
use super::lexicon::{Lexicon, Trigger};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::Set;
use crate::support::ids::IdVec;
use crate::syntax::rust;
use crate::syntax::tree::{Declaration, DeclarationKind, File, TokenPattern};

/// Returns nothing if the grammar does not ask for a lexer.
pub fn collect(
    files: &[File],
    declared: &Declared,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Lexicon> {
    let declarations: Vec<&Declaration> =
        files.iter().flat_map(|file| &file.declarations).collect();
    let request = declarations
        .iter()
        .find(|declaration| asks_for_lexer(declaration))?;
    let mut lexicon = Lexicon {
        rules: Vec::new(),
        modes: rules::modes(files, request.span),
        case_insensitive: false,
        reads_bytes: false,
        patterns: Vec::new(),
        states: states::collect(&declarations, declared, diagnostics),
        layout: None,
        splits: Vec::new(),
        fallbacks: Vec::new(),
    };
    let layout = layout::collect(&declarations, declared, &mut lexicon, diagnostics);
    rules::collect(files, declared, &mut lexicon, diagnostics);
    if let Some(error) = lack_of_text(&declarations, &lexicon) {
        diagnostics.push(error);
        return Some(lexicon);
    }
    if lexicon.reads_bytes {
        refuse_byte_strings(&declarations, diagnostics);
    }
    if let Some(layout) = layout {
        layout::warn_of_line_breaks(layout, &lexicon, diagnostics);
    }
    alternatives::collect(&declarations, declared, &mut lexicon, diagnostics);
    links::link(declared, &mut lexicon, diagnostics);
    warn_of_unlexed_tokens(declared, &lexicon, diagnostics);
    end_token::warn_of_dropped_alias(files, declared, &lexicon, diagnostics);
    Some(lexicon)
}

fn asks_for_lexer(declaration: &Declaration) -> bool {
    match &declaration.kind {
        DeclarationKind::Tokens { tokens, .. } => {
            tokens.iter().any(|token| !token.lexing.is_empty())
        }
        DeclarationKind::Lexing { .. }
        | DeclarationKind::Modes(_)
        | DeclarationKind::CaseInsensitive => true,
        other => refinement(other).is_some(),
    }
}

/// The keyword of a declaration that means nothing unless the lexer has rules for tokens.
fn refinement(kind: &DeclarationKind) -> Option<&'static str> {
    Some(match kind {
        DeclarationKind::Bytes => "%bytes",
        DeclarationKind::Pattern { .. } => "%pattern",
        DeclarationKind::Fallback { .. } => "%fallback",
        DeclarationKind::Split { .. } => "%split",
        DeclarationKind::Contextual(_) => "%contextual",
        DeclarationKind::Layout { .. } => "%layout",
        DeclarationKind::State { .. } => "%state",
        DeclarationKind::AtEnd { .. } => "%at_end",
        _ => return None,
    })
}

/// The error for a grammar that seems to expect such a declaration to act on the tokens of another lexer.
fn lack_of_text(declarations: &[&Declaration], lexicon: &Lexicon) -> Option<Diagnostic> {
    let gives_token = lexicon
        .rules
        .iter()
        .any(|rule| rule.trigger == Trigger::Match && (rule.token.is_some() || rule.emits()));
    // A rule that is written and wrong has an error of its own.
    let tries_to = declarations
        .iter()
        .any(|declaration| match &declaration.kind {
            DeclarationKind::Tokens { .. } => asks_for_lexer(declaration),
            DeclarationKind::Lexing { token, .. } => token.is_some(),
            _ => false,
        });
    if gives_token || tries_to {
        return None;
    }
    declarations.iter().find_map(|declaration| {
        let keyword = refinement(&declaration.kind)?;
        let message =
            format!("`{keyword}` is for the built-in lexer, but no token has any text to match");
        let error = Diagnostic::error(declaration.span, message)
            .note("it has no effect on the tokens of another lexer")
            .help("give each token an alias, or a regex such as `r\"[a-z]+\"`");
        Some(error)
    })
}

/// `%token MAGIC b"\xff"` declares two tokens, of which the second is named `b`. Under `%bytes` nobody means that.
fn refuse_byte_strings(declarations: &[&Declaration], diagnostics: &mut Vec<Diagnostic>) {
    for declaration in declarations {
        let DeclarationKind::Tokens { tokens, .. } = &declaration.kind else {
            continue;
        };
        for token in tokens {
            if let Some(alias) = &token.alias
                && token.name.text == "b"
                && token.name.span.end == alias.span.start
            {
                let span = token.name.span.to(alias.span);
                let error = Diagnostic::error(span, "an alias cannot be a byte string")
                    .help(r#"leave out the `b`; for bytes that are not UTF-8, write a regex such as `r"\xff"`"#);
                diagnostics.push(error);
            }
        }
    }
}

fn warn_of_unlexed_tokens(
    declared: &Declared,
    lexicon: &Lexicon,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut has_rule = IdVec::filled(false, declared.terminals.len());
    // The words of the actions that may give other tokens than their own.
    let mut emitted = Set::default();
    for rule in &lexicon.rules {
        if let Some(token) = rule.token {
            has_rule[token] = true;
        }
        if rule.emits() {
            emitted.extend(
                rule.code()
                    .iter()
                    .map(|word| word.text.trim_start_matches("r#")),
            );
        }
    }
    for (id, token) in declared.tokens() {
        let variant = match &token.pattern {
            Some(TokenPattern::Variant(pattern)) => rust::tokens(&pattern.text)[0].text,
            _ => &token.name,
        };
        if has_rule[id] || declared.eof == Some(id) || emitted.contains(variant) {
            continue;
        }
        let message = format!("the lexer has no rule for `{}`", token.name);
        let warning = Diagnostic::warning(Lint::UnlexedToken, &token.name, token.span, message)
            .help("give it an alias, or a regex such as `r\"[a-z]+\"`");
        diagnostics.push(warning);
    }
}
