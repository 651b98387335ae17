//! Gathers the declarations of all files that do not depend on rules.

use super::flat::{Interface, Precedence, PrecedenceId, Terminal, TerminalId, Type};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::{Map, Set};
use crate::support::ids::IdVec;
use crate::support::limits::Limits;
use crate::support::source::Span;
use crate::support::words;
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::{Declaration, DeclarationKind, Dialect, File, Text, Token};

#[derive(Default)]
pub struct Declared {
    pub dialect: Dialect,
    pub limits: Limits,
    pub terminals: IdVec<TerminalId, Terminal>,
    /// By name and by alias.
    pub terminal_named: Map<String, TerminalId>,
    pub precedences: IdVec<PrecedenceId, Precedence>,
    precedence_named: Map<String, PrecedenceId>,
    pub eof: Option<TerminalId>,
    pub expect: Option<(usize, Span)>,
    pub end_of_declarations: Option<Span>,
    pub interface: Interface,
}

pub fn collect(files: &[File], limits: Limits, diagnostics: &mut Vec<Diagnostic>) -> Declared {
    let mut declared = Declared {
        dialect: files[0].dialect,
        limits,
        end_of_declarations: files[0].end_of_declarations,
        ..Declared::default()
    };
    let all = || files.iter().flat_map(|file| &file.declarations);
    for declaration in all() {
        if let DeclarationKind::Tokens { ty, tokens } = &declaration.kind {
            diagnostics.extend(
                tokens
                    .iter()
                    .filter_map(|token| declared.token(token, ty.as_ref())),
            );
        }
    }
    for name in [declared.error_name(), "$end"] {
        let span = Span::new(files[0].id, 0, 0);
        let ty = (name == "error").then(|| Type::new(RustType::Recovery, span));
        let terminal = Terminal {
            name: name.into(),
            alias: None,
            ty,
            inserted: None,
            pattern: None,
            precedence: None,
            span,
        };
        declared
            .terminal_named
            .insert(name.into(), declared.terminals.push(terminal));
    }
    for (level, declaration) in all().enumerate() {
        match &declaration.kind {
            DeclarationKind::Precedence {
                associativity,
                symbols,
            } => {
                diagnostics.extend(symbols.iter().filter_map(|name| {
                    declared.precedence(Precedence {
                        name: name.clone(),
                        associativity: *associativity,
                        level,
                        declaration: declaration.span,
                    })
                }));
            }
            _ => diagnostics.extend(declared.option(declaration)),
        }
    }
    declared
        .interface
        .trailers
        .extend(files.iter().filter_map(|file| file.trailer.clone()));
    declared
}

pub fn twice(what: &str, again: Span, first: Span) -> Diagnostic {
    Diagnostic::error(again, format!("{what} twice"))
        .label("again here")
        .also(first, "first here")
}

/// Each method that takes in a declaration returns what is wrong with it.
impl Declared {
    /// In a textbook, `error` is a name like any other.
    fn error_name(&self) -> &'static str {
        if self.dialect == Dialect::Bnf {
            "$error"
        } else {
            "error"
        }
    }

    fn token(&mut self, token: &Token, ty: Option<&Text>) -> Option<Diagnostic> {
        let name = &token.name;
        if [self.error_name(), "$end"].contains(&&*name.text) {
            return Some(Diagnostic::error(
                name.span,
                format!("`{}` is built in, and cannot be declared", name.text),
            ));
        }
        if let Some(&first) = self.terminal_named.get(&name.text) {
            return Some(twice(
                &format!("the token `{}` is declared", name.text),
                name.span,
                self.terminals[first].span,
            ));
        }
        let id = self.terminals.push(Terminal {
            name: name.text.clone(),
            alias: token.alias.as_ref().map(|alias| alias.text.clone()),
            ty: ty.map(Type::written),
            pattern: token.pattern.clone(),
            inserted: None,
            precedence: None,
            span: name.span,
        });
        self.terminal_named.insert(name.text.clone(), id);
        let alias = token.alias.as_ref()?;
        let first = *self.terminal_named.entry(alias.text.clone()).or_insert(id);
        (first != id).then(|| {
            twice(
                &format!("the alias `{}` is given", alias.text),
                alias.span,
                self.terminals[first].span,
            )
        })
    }

    fn precedence(&mut self, precedence: Precedence) -> Option<Diagnostic> {
        let name = &precedence.name.clone();
        let terminal = self.terminal_named.get(&name.text).copied();
        if let Some(first) = self.precedence_of(&name.text) {
            let what = format!("`{}` is given a precedence", name.text);
            return Some(twice(&what, name.span, self.precedences[first].name.span));
        }
        let id = self.precedences.push(precedence);
        match terminal {
            Some(terminal) => self.terminals[terminal].precedence = Some(id),
            None => _ = self.precedence_named.insert(name.text.clone(), id),
        }
        (terminal.is_none() && name.text.starts_with('"')).then(|| self.unknown_token(name))
    }

    /// The precedence of a token, or of a name that is only there for `%prec`.
    pub fn precedence_of(&self, name: &str) -> Option<PrecedenceId> {
        match self.terminal_named.get(name) {
            Some(&terminal) => self.terminals[terminal].precedence,
            None => self.precedence_named.get(name).copied(),
        }
    }

    pub fn unknown_token(&self, name: &Text) -> Diagnostic {
        if name.text.starts_with('"') {
            Diagnostic::error(name.span, format!("no token has the alias `{}`", name.text))
                .help(format!("declare one with `%token NAME {}`", name.text))
        } else {
            Diagnostic::error(name.span, format!("unknown token `{}`", name.text)).suggest(
                &name.text,
                self.terminals.iter().map(|terminal| terminal.name.as_str()),
            )
        }
    }

    fn option(&mut self, declaration: &Declaration) -> Option<Diagnostic> {
        let interface = &mut self.interface;
        match &declaration.kind {
            DeclarationKind::Header(code) => interface.headers.push(code.clone()),
            DeclarationKind::Parameter { name, ty } => {
                if let Some((first, _)) = interface
                    .parameters
                    .iter()
                    .find(|(other, _)| other.text == name.text)
                {
                    return Some(twice(
                        &format!("the parameter `{}` is declared", name.text),
                        name.span,
                        first.span,
                    ));
                }
                interface.parameters.push((name.clone(), ty.clone()));
            }
            DeclarationKind::Setting(setting, text) => {
                if let Some(first) = interface.setting(*setting) {
                    return Some(twice(
                        &format!("`{}` is given", setting.keyword()),
                        text.span,
                        first.span,
                    ));
                }
                interface.settings.push((*setting, text.clone()));
            }
            DeclarationKind::Expect(number) => {
                let (_, first) = self.expect.replace((*number, declaration.span))?;
                return Some(twice("`%expect` is given", declaration.span, first));
            }
            DeclarationKind::Insert { token, value } => {
                let Some(&id) = self
                    .terminal_named
                    .get(&token.text)
                    .filter(|_| token.text != "error")
                else {
                    return Some(self.unknown_token(token));
                };
                let first = self.terminals[id].inserted.replace(value.clone())?;
                return Some(twice(
                    &format!("`{}` is given a value", token.text),
                    value.span,
                    first.span,
                ));
            }
            DeclarationKind::Eof(name) => return self.end_token(name),
            _ => {}
        }
        None
    }

    fn end_token(&mut self, name: &Text) -> Option<Diagnostic> {
        let Some(&token) = self
            .terminal_named
            .get(&name.text)
            .filter(|_| name.text != "error")
        else {
            return Some(
                self.unknown_token(name)
                    .help("`%eof` names a token that `%token` declares"),
            );
        };
        if let Some(ty) = self.terminals[token]
            .ty
            .as_ref()
            .filter(|ty| !ty.rust.is_unit())
        {
            let error = Diagnostic::error(name.span, "the `%eof` token cannot carry a value");
            return Some(
                error
                    .label("the parser supplies this token")
                    .also(ty.span, "but has no value of this type"),
            );
        }
        self.eof
            .replace(token)
            .map(|_| Diagnostic::error(name.span, "`%eof` is given twice"))
    }
}

/// The warnings that `%allow` switches off.
#[derive(Default)]
pub struct Allowances {
    /// A warning's name, with a symbol or with "" for all.
    allowed: Set<(&'static str, String)>,
}

impl Allowances {
    pub fn collect(files: &[File], diagnostics: &mut Vec<Diagnostic>) -> Allowances {
        let mut allowed = Set::default();
        for declaration in files.iter().flat_map(|file| &file.declarations) {
            let DeclarationKind::Allow(allowances) = &declaration.kind else {
                continue;
            };
            for allowance in allowances {
                let (name, known) = (&allowance.lint, Lint::ALL.map(Lint::name));
                match known.into_iter().find(|&lint| lint == name.text) {
                    Some(lint) if allowance.symbols.is_empty() => {
                        _ = allowed.insert((lint, String::new()))
                    }
                    Some(lint) => allowed.extend(
                        allowance
                            .symbols
                            .iter()
                            .map(|symbol| (lint, symbol.text.clone())),
                    ),
                    None => diagnostics.push(
                        Diagnostic::error(name.span, format!("unknown warning `{}`", name.text))
                            .note(format!("the warnings are {}", words::list(&known, "and")))
                            .suggest(&name.text, known),
                    ),
                }
            }
        }
        Allowances { allowed }
    }

    pub fn allows(&self, diagnostic: &Diagnostic) -> bool {
        diagnostic.lint.as_ref().is_some_and(|(lint, subject)| {
            [String::new(), subject.clone()]
                .into_iter()
                .any(|symbol| self.allowed.contains(&(lint.name(), symbol)))
        })
    }
}
