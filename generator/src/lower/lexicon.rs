//! Gathers the rules of the built-in lexer.

use super::declarations::Declared;
use super::flat::TerminalId;
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::ids::{IdVec, define_id};
use crate::support::source::Span;
use crate::syntax::tree::{self, DeclarationKind, File, Text, Transition};

define_id!(
    /// The first is `main`.
    ModeId
);

pub struct Lexicon {
    /// In the order of their declarations.
    pub rules: Vec<Rule>,
    pub modes: IdVec<ModeId, Text>,
    pub case_insensitive: bool,
}

pub struct Rule {
    /// None for `%skip`.
    pub token: Option<TerminalId>,
    /// A regex without its quotes, or a literal with them.
    pub pattern: Text,
    pub is_literal: bool,
    pub action: Option<Text>,
    pub transition: Option<Transition<ModeId>>,
    pub modes: Vec<ModeId>,
}

/// Returns nothing if the grammar does not ask for a lexer.
pub fn collect(
    files: &[File],
    declared: &Declared,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Lexicon> {
    let all = || files.iter().flat_map(|file| &file.declarations);
    let asks = |kind: &DeclarationKind| match kind {
        DeclarationKind::Tokens { tokens, .. } => {
            tokens.iter().any(|token| !token.lexing.is_empty())
        }
        other => matches!(
            other,
            DeclarationKind::Lexing { .. }
                | DeclarationKind::Modes(_)
                | DeclarationKind::CaseInsensitive
        ),
    };
    let request = all().find(|declaration| asks(&declaration.kind))?.span;
    let case_insensitive =
        all().any(|declaration| matches!(declaration.kind, DeclarationKind::CaseInsensitive));
    let mut lexicon = Lexicon {
        rules: Vec::new(),
        modes: IdVec::filled(
            Text {
                text: "main".to_string(),
                span: request,
            },
            1,
        ),
        case_insensitive,
    };
    for declaration in all() {
        if let DeclarationKind::Modes(names) = &declaration.kind {
            names
                .iter()
                .filter(|name| name.text != "main")
                .for_each(|name| {
                    _ = lexicon
                        .mode(name)
                        .unwrap_or_else(|_| lexicon.modes.push(name.clone()))
                });
        }
    }
    for file in files {
        let mut modes = vec![ModeId(0)];
        for declaration in &file.declarations {
            let mut add = |token: Option<&Text>, lexing: &tree::Lexing| {
                diagnostics.extend(
                    lexicon
                        .add(declared, token, lexing, &modes, declaration.span)
                        .err()
                        .map(|error| *error),
                )
            };
            match &declaration.kind {
                DeclarationKind::Tokens { tokens, .. } => {
                    let is_lexed = |token: &&tree::Token| {
                        !token.lexing.is_empty()
                            || token.alias.is_some()
                                && declared.terminal_named.get(&token.name.text).copied()
                                    != declared.eof
                    };
                    tokens
                        .iter()
                        .filter(is_lexed)
                        .for_each(|token| add(Some(&token.name), &token.lexing));
                }
                DeclarationKind::Lexing { token, lexing } => add(token.as_ref(), lexing),
                DeclarationKind::Modes(names) => {
                    modes = names
                        .iter()
                        .filter_map(|name| lexicon.mode(name).ok())
                        .collect()
                }
                _ => {}
            }
        }
    }

    let mut has_rule = IdVec::filled(false, declared.terminals.len());
    lexicon
        .rules
        .iter()
        .filter_map(|rule| rule.token)
        .chain(declared.eof)
        .for_each(|token| has_rule[token] = true);
    for (_, token) in declared
        .terminals
        .entries()
        .take(declared.terminals.len() - 2)
        .filter(|&(id, _)| !has_rule[id])
    {
        let warning = Diagnostic::warning(
            Lint::UnlexedToken,
            &token.name,
            token.span,
            format!("the lexer has no rule for `{}`", token.name),
        );
        diagnostics.push(warning.help("give it an alias, or a regex such as `r\"[a-z]+\"`"));
    }
    Some(lexicon)
}

impl Lexicon {
    fn mode(&self, name: &Text) -> Result<ModeId, Box<Diagnostic>> {
        self.modes
            .entries()
            .find(|(_, mode)| mode.text == name.text)
            .map(|(id, _)| id)
            .ok_or_else(|| {
                let error = Diagnostic::error(name.span, format!("unknown mode `{}`", name.text));
                error
                    .suggest(&name.text, self.modes.iter().map(|mode| &*mode.text))
                    .into()
            })
    }

    fn add(
        &mut self,
        declared: &Declared,
        name: Option<&Text>,
        lexing: &tree::Lexing,
        modes: &[ModeId],
        whole: Span,
    ) -> Result<(), Box<Diagnostic>> {
        let find = |name: &Text| {
            declared
                .terminal_named
                .get(&name.text)
                .copied()
                .filter(|_| name.text != "error")
                .ok_or_else(|| Box::new(declared.unknown_token(name)))
        };
        let (token, span) = (
            name.map(find).transpose()?,
            name.map_or(whole, |name| name.span),
        );
        let alias = token
            .and_then(|token| declared.terminals[token].alias.clone())
            .map(|text| Text { text, span });
        let Some(pattern) = lexing.regex.clone().or(lexing.literal.clone()).or(alias) else {
            return Err(
                Diagnostic::error(span, "this rule of the lexer has nothing to match")
                    .help("give it a regex, as in `r\"[0-9]+\"`")
                    .into(),
            );
        };
        let transition = match &lexing.transition {
            None => None,
            Some(Transition::Pop) => Some(Transition::Pop),
            Some(Transition::Push(mode)) => Some(Transition::Push(self.mode(mode)?)),
            Some(Transition::Switch(mode)) => Some(Transition::Switch(self.mode(mode)?)),
        };
        self.rules.push(Rule {
            token,
            pattern,
            is_literal: lexing.regex.is_none(),
            action: lexing.action.clone(),
            transition,
            modes: modes.to_vec(),
        });
        Ok(())
    }
}

impl Rule {
    /// Whether its action may consume input by hand.
    pub fn steers(&self) -> bool {
        self.action.as_ref().is_some_and(|action| {
            crate::syntax::rust::tokens(&action.text)
                .iter()
                .any(|token| token.text == "lexer")
        })
    }
}
