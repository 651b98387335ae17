//! What grmtools adds to Bison's language, and how to tell that a file is written for it.

use super::remarks::Remarks;
use super::symbols::is_literal;
use super::tokens::without_quotes;
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::{Map, Set};
use crate::support::source::Span;
use crate::syntax::tree::{Allowance, Declaration, DeclarationKind, File, Text, Token};

#[derive(Default)]
pub struct Extras {
    /// Whether the file has a directive or a rule's type that only grmtools knows.
    pub has_its_own: bool,
    /// Whether it has a prologue, a directive, a type or a token's number, as only Bison does.
    pub has_bisons_own: bool,
    /// Whether it has a name in quotes where Bison allows none, as in `'INT'` or `%token "INT"`.
    pub has_quoted_name: bool,
    wordings: Vec<Wording>,
    /// The symbols of each `%expect-unused`, and its place.
    unused: Vec<(Vec<Text>, Span)>,
}

/// An `%epp`, which says how messages show a token.
struct Wording {
    token: Text,
    /// Without quotes.
    text: Text,
    span: Span,
}

impl Extras {
    pub fn is_for_grmtools(&self) -> bool {
        self.has_its_own || (self.has_quoted_name && !self.has_bisons_own)
    }

    pub fn add_wording(&mut self, arguments: Vec<Text>, span: Span, remarks: &mut Remarks) {
        match <[Text; 2]>::try_from(arguments) {
            Ok([token, mut text]) if is_literal(&text.text) => {
                text.text = without_quotes(&text.text);
                self.wordings.push(Wording { token, text, span });
            }
            _ => remarks.error(span, "`%epp` takes a token and a string"),
        }
    }

    pub fn add_unused(&mut self, symbols: Vec<Text>, span: Span) {
        self.unused.push((symbols, span));
    }

    /// Adds what the directives say to a file that has all its tokens.
    pub fn apply(self, file: &mut File, remarks: &mut Remarks) {
        let mut tokens: Map<String, &mut Token> = Map::default();
        for declaration in &mut file.declarations {
            if let DeclarationKind::Tokens { tokens: line, .. } = &mut declaration.kind {
                for token in line {
                    tokens.insert(without_quotes(&token.name.text), token);
                }
            }
        }
        let mut added = make_aliases(&self.wordings, &mut tokens, remarks);
        for (symbols, span) in self.unused {
            let kind = DeclarationKind::Allow(allowances(symbols, &tokens));
            added.push(Declaration { kind, span });
        }
        file.declarations.append(&mut added);
        file.declarations
            .sort_by_key(|declaration| declaration.span.start);
    }
}

/// Makes each wording the alias of its token. An alias names one token only, so a wording that is
/// taken is returned as foreign text. `tokens` has them by their names without quotes.
fn make_aliases(
    wordings: &[Wording],
    tokens: &mut Map<String, &mut Token>,
    remarks: &mut Remarks,
) -> Vec<Declaration> {
    let mut foreign = Vec::new();
    let mut worded: Map<String, Span> = Map::default();
    let mut taken: Set<&str> = Set::default();
    for Wording { token, text, span } in wordings {
        let name = without_quotes(&token.text);
        if let Some(first) = worded.insert(name.clone(), *span) {
            remarks.twice(&format!("`{name}` has `%epp`"), *span, first);
        }
        let names_another = text.text != name && tokens.contains_key(&text.text);
        let Some(known) = tokens.get_mut(&name) else {
            let error = Diagnostic::error(token.span, format!("unknown token `{name}`"));
            remarks.add(error);
            continue;
        };
        let alias = format!(
            "\"{}\"",
            text.text.replace('\\', r"\\").replace('"', "\\\"")
        );
        let is_free = !names_another && taken.insert(&text.text);
        if is_free && alias != known.name.text && !text.text.contains(char::is_control) {
            known.alias = Some(Text {
                text: alias,
                span: text.span,
            });
        } else {
            foreign.push(Declaration {
                kind: DeclarationKind::Foreign,
                span: *span,
            });
        }
    }
    foreign
}

/// `%expect-unused` as the parts of an `%allow`.
fn allowances(symbols: Vec<Text>, tokens: &Map<String, &mut Token>) -> Vec<Allowance> {
    let mut allowances = Vec::new();
    for symbol in symbols {
        let span = symbol.span;
        let (lint, subject) = match tokens.get(&without_quotes(&symbol.text)) {
            Some(token) => (Lint::UnusedToken, token.name.clone()),
            None if is_literal(&symbol.text) => continue,
            None => (Lint::UnreachableRule, symbol),
        };
        let text = lint.name().to_string();
        allowances.push(Allowance {
            lint: Text { text, span },
            symbols: vec![subject],
        });
    }
    allowances
}
