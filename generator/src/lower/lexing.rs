//! Gathers the rules of the built-in lexer from the declarations of all files.

use super::declarations::Declared;
use super::end_token::describes_the_end;
use super::ids::TerminalId;
use super::lexicon::{Lexicon, ModeId, Rule, Trigger};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::ids::IdVec;
use crate::support::source::Span;
use crate::syntax::tree::{Declaration, DeclarationKind, File, Lexing, Text, Token, Transition};

type Outcome<T> = Result<T, Box<Diagnostic>>;

const MAIN_MODE: ModeId = ModeId(0);

/// Returns nothing if the grammar does not ask for a lexer.
pub fn collect(
    files: &[File],
    declared: &Declared,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Lexicon> {
    let declarations = || files.iter().flat_map(|file| &file.declarations);
    let request = declarations().find(|declaration| asks_for_lexer(declaration))?;
    let mut collector = Collector {
        declared,
        lexicon: Lexicon {
            rules: Vec::new(),
            modes: modes(files, request.span),
            case_insensitive: false,
            reads_bytes: false,
            patterns: Vec::new(),
            states: Vec::new(),
            layout: None,
        },
        current_modes: Vec::new(),
        diagnostics,
    };
    for file in files {
        collector.current_modes = vec![MAIN_MODE];
        for declaration in &file.declarations {
            collector.declaration(declaration);
        }
    }
    collector.warn_of_unlexed_tokens();
    Some(collector.lexicon)
}

fn asks_for_lexer(declaration: &Declaration) -> bool {
    match &declaration.kind {
        DeclarationKind::Tokens { tokens, .. } => {
            tokens.iter().any(|token| !token.lexing.is_empty())
        }
        DeclarationKind::Lexing { .. }
        | DeclarationKind::Modes(_)
        | DeclarationKind::CaseInsensitive => true,
        _ => false,
    }
}

/// `main`, which is given the span `request`, and then the other modes in order. They are gathered
/// first, because a rule may enter a mode that is declared after it.
fn modes(files: &[File], request: Span) -> IdVec<ModeId, Text> {
    let mut modes: IdVec<ModeId, Text> = IdVec::default();
    modes.push(Text {
        text: "main".to_string(),
        span: request,
    });
    for declaration in files.iter().flat_map(|file| &file.declarations) {
        let DeclarationKind::Modes(names) = &declaration.kind else {
            continue;
        };
        for name in names {
            if modes.iter().all(|mode| mode.text != name.text) {
                modes.push(name.clone());
            }
        }
    }
    modes
}

struct Collector<'a> {
    declared: &'a Declared,
    lexicon: Lexicon,
    /// The modes that the next rule belongs to.
    current_modes: Vec<ModeId>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Collector<'_> {
    fn declaration(&mut self, declaration: &Declaration) {
        match &declaration.kind {
            DeclarationKind::Tokens { tokens, .. } => {
                for token in tokens {
                    self.token(token, declaration.span);
                }
            }
            DeclarationKind::Lexing { token, lexing } => {
                self.add(token.as_ref(), lexing, declaration.span);
            }
            DeclarationKind::Modes(names) => {
                self.current_modes = names
                    .iter()
                    .filter_map(|name| self.mode(name).ok())
                    .collect();
            }
            DeclarationKind::CaseInsensitive => self.lexicon.case_insensitive = true,
            _ => {}
        }
    }

    /// Adds the rule of a `%token`, if it has one. An alias is a rule too, unless it only describes the `%eof` token.
    fn token(&mut self, token: &Token, declaration: Span) {
        let name = &token.name;
        let is_eof = self.declared.terminal(&name.text) == self.declared.eof;
        match &token.alias {
            None if token.lexing.is_empty() => {}
            Some(alias) if token.lexing.is_empty() && is_eof => {
                if !describes_the_end(&name.text, &alias.text)
                    && let Ok(mut rule) = self.rule(Some(name), &token.lexing, declaration)
                {
                    rule.is_alias_of_eof = true;
                    self.lexicon.rules.push(rule);
                }
            }
            _ => self.add(Some(name), &token.lexing, declaration),
        }
    }

    /// Adds a rule for the token `name`, or with no name, for a `%skip`.
    fn add(&mut self, name: Option<&Text>, lexing: &Lexing, declaration: Span) {
        match self.rule(name, lexing, declaration) {
            Ok(rule) => self.lexicon.rules.push(rule),
            Err(error) => self.diagnostics.push(*error),
        }
    }

    fn rule(&self, name: Option<&Text>, lexing: &Lexing, declaration: Span) -> Outcome<Rule> {
        let token = match name {
            Some(name) => Some(self.declared.find_token(name)?),
            None => None,
        };
        let span = name.map_or(declaration, |name| name.span);
        let pattern = self.pattern(token, lexing, span)?;
        let transition = match &lexing.transition {
            None => None,
            Some(Transition::Pop) => Some(Transition::Pop),
            Some(Transition::Push(mode)) => Some(Transition::Push(self.mode(mode)?)),
            Some(Transition::Switch(mode)) => Some(Transition::Switch(self.mode(mode)?)),
        };
        Ok(Rule {
            is_literal: lexing.regex.is_none(),
            action: lexing.action.clone(),
            transition,
            modes: self.current_modes.clone(),
            ..Rule::new(token, Trigger::Match, pattern)
        })
    }

    /// What a rule matches: its regex or its literal, or else the alias of its token.
    fn pattern(&self, token: Option<TerminalId>, lexing: &Lexing, span: Span) -> Outcome<Text> {
        if let Some(pattern) = lexing.regex.as_ref().or(lexing.literal.as_ref()) {
            return Ok(pattern.clone());
        }
        if let Some(token) = token
            && let Some(alias) = &self.declared.terminals[token].alias
        {
            return Ok(Text {
                text: alias.clone(),
                span,
            });
        }
        let error = Diagnostic::error(span, "this rule of the lexer has nothing to match");
        Err(error.help("give it a regex, as in `r\"[0-9]+\"`").into())
    }

    fn mode(&self, name: &Text) -> Outcome<ModeId> {
        let modes = &self.lexicon.modes;
        for (id, mode) in modes.entries() {
            if mode.text == name.text {
                return Ok(id);
            }
        }
        let known = modes.iter().map(|mode| &*mode.text);
        let error = Diagnostic::error(name.span, format!("unknown mode `{}`", name.text));
        Err(error.suggest(&name.text, known).into())
    }

    fn warn_of_unlexed_tokens(&mut self) {
        let declared = self.declared;
        let mut has_rule = IdVec::filled(false, declared.terminals.len());
        for rule in &self.lexicon.rules {
            if let Some(token) = rule.token {
                has_rule[token] = true;
            }
        }
        for (id, token) in declared.tokens() {
            if has_rule[id] || declared.eof == Some(id) {
                continue;
            }
            let message = format!("the lexer has no rule for `{}`", token.name);
            let warning = Diagnostic::warning(Lint::UnlexedToken, &token.name, token.span, message)
                .help("give it an alias, or a regex such as `r\"[a-z]+\"`");
            self.diagnostics.push(warning);
        }
    }
}
