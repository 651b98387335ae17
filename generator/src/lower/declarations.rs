//! Gathers the declarations of all files that do not depend on rules.
//!
//! The tokens are taken first, so that any other declaration may name one that is declared after it.

use std::borrow::Cow;

use super::flat::{
    Expect, Interface, Parameter, Precedence, PrecedenceId, Terminal, TerminalId, Type,
};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::{Map, Set};
use crate::support::ids::{Id, IdVec};
use crate::support::limits::Limits;
use crate::support::source::Span;
use crate::syntax::literal;
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::{
    BisonSettings, Declaration, DeclarationKind, Dialect, File, Setting, Text, Token,
};

type Outcome<T> = Result<T, Box<Diagnostic>>;

/// The name of the terminal for the end of the input.
const END_NAME: &str = "$end";

#[derive(Default)]
pub struct Declared {
    pub dialect: Dialect,
    pub limits: Limits,
    pub terminals: IdVec<TerminalId, Terminal>,
    /// By name, and by the `key` of the alias.
    terminal_named: Map<String, TerminalId>,
    pub precedences: IdVec<PrecedenceId, Precedence>,
    /// The names that have a precedence but are not tokens.
    precedence_named: Map<String, PrecedenceId>,
    /// The keys of the symbols that a `#[cfg]` leaves out somewhere.
    dormant: Set<String>,
    pub eof: Option<TerminalId>,
    pub expect: Option<Expect>,
    pub bison: Option<BisonSettings>,
    pub no_default_prec: bool,
    /// Where the grammar says `%tree`.
    pub tree: Option<Span>,
    /// Where it says `%lalrpop_recovery`.
    pub lalrpop_recovery: Option<Span>,
    pub end_of_declarations: Option<Span>,
    pub interface: Interface,
}

pub fn collect(files: &[File], limits: Limits, diagnostics: &mut Vec<Diagnostic>) -> Declared {
    let mut declared = Declared {
        dialect: files[0].dialect,
        limits,
        bison: files[0].bison.clone(),
        end_of_declarations: files[0].end_of_declarations,
        ..Declared::default()
    };
    for symbol in files.iter().flat_map(|file| &file.dormant) {
        declared
            .dormant
            .insert(declared.key(&symbol.text).into_owned());
    }
    let declarations = || files.iter().flat_map(|file| &file.declarations);
    for declaration in declarations() {
        if let DeclarationKind::Tokens { ty, tokens } = &declaration.kind {
            let ty = ty.as_ref().map(Type::written);
            for token in tokens {
                report(declared.add_token(token, ty.clone()), diagnostics);
            }
        }
    }
    for declaration in declarations() {
        if let DeclarationKind::Layout { tokens, .. } = &declaration.kind {
            declared.add_layout_tokens(tokens);
        }
    }
    declared.add_built_in_terminals(Span::new(files[0].id, 0, 0));
    for (index, declaration) in declarations().enumerate() {
        declared.add_declaration(declaration, index, diagnostics);
    }
    for file in &files[1..] {
        if let (Some(all), Some(more)) = (&mut declared.bison, &file.bison) {
            all.expectations.extend(&more.expectations);
        }
    }
    if let Some(span) = declared.lalrpop_recovery {
        diagnostics.extend(declarations().find_map(|other| clash_with_lalrpop(span, other)));
    }
    for file in files {
        declared
            .interface
            .features
            .extend(file.features.iter().cloned());
        if let Some(trailer) = &file.trailer {
            declared.interface.trailers.push(trailer.clone());
        }
    }
    declared
}

/// The error for something that may be there only once. `what` is as in "`%eof` is given".
pub fn twice(what: &str, again: Span, first: Span) -> Diagnostic {
    Diagnostic::error(again, format!("{what} twice"))
        .label("again here")
        .also(first, "first here")
}

/// The error for a declaration that cannot go with the `%lalrpop_recovery` at `span`, if `other` is one.
fn clash_with_lalrpop(span: Span, other: &Declaration) -> Option<Diagnostic> {
    let (keyword, reason) = match other.kind {
        DeclarationKind::Glr(_) => ("%glr", "it searches one stack, and a fork has several"),
        DeclarationKind::Layout { .. } => (
            "%layout",
            "it does not tell the layout of the brackets and blocks that it drops",
        ),
        _ => return None,
    };
    let error = Diagnostic::error(
        span,
        format!("`%lalrpop_recovery` cannot go with `{keyword}`"),
    )
    .also(other.span, "")
    .note(reason)
    .help("remove it, and `error` productions work as in yacc");
    Some(error)
}

fn report(outcome: Outcome<()>, diagnostics: &mut Vec<Diagnostic>) {
    if let Err(error) = outcome {
        diagnostics.push(*error);
    }
}

impl Declared {
    /// The terminals besides the two that are built in.
    pub fn tokens(&self) -> impl Iterator<Item = (TerminalId, &Terminal)> {
        self.terminals.entries().take(self.terminals.len() - 2)
    }

    pub fn error(&self) -> TerminalId {
        TerminalId::new(self.terminals.len() - 2)
    }

    /// Looks up a terminal by its name, or by any spelling of its alias.
    pub fn terminal(&self, symbol: &str) -> Option<TerminalId> {
        self.terminal_named.get(&*self.key(symbol)).copied()
    }

    /// Only `.mly` and `.lalrpop` files have Rust's escapes.
    fn key<'a>(&self, symbol: &'a str) -> Cow<'a, str> {
        match self.dialect {
            Dialect::Menhir | Dialect::Lalrpop => literal::key(symbol),
            Dialect::Bison | Dialect::Bnf => Cow::Borrowed(symbol),
        }
    }

    /// Looks up a token by its name or its alias, where `error` makes no sense.
    pub fn find_token(&self, name: &Text) -> Outcome<TerminalId> {
        match self.terminal(&name.text) {
            Some(token) if name.text != "error" => Ok(token),
            _ => Err(self.unknown_token(name).into()),
        }
    }

    /// As `find_token`, for a declaration of the lexer.
    pub fn find_lexed_token(&self, name: &Text) -> Outcome<TerminalId> {
        if name.text == self.error_name() {
            let error = Diagnostic::error(name.span, "the lexer never gives `error`");
            return Err(error
                .note("only the parser makes it, to recover from a mistake")
                .into());
        }
        self.find_token(name)
    }

    /// The precedence of a token, or of a name that is only there for `%prec`.
    pub fn precedence_of(&self, name: &str) -> Option<PrecedenceId> {
        match self.terminal(name) {
            Some(terminal) => self.terminals[terminal].precedence,
            None => self.precedence_named.get(name).copied(),
        }
    }

    pub fn unknown_token(&self, name: &Text) -> Diagnostic {
        let Text { text, span } = name;
        if text.starts_with('"') {
            return Diagnostic::error(*span, format!("no token has the alias `{text}`"))
                .help(format!("declare one with `%token NAME {text}`"));
        }
        let known = self.terminals.iter().map(|terminal| &*terminal.name);
        Diagnostic::error(*span, format!("unknown token `{text}`")).suggest(text, known)
    }

    /// In a textbook, `error` is a name like any other.
    fn error_name(&self) -> &'static str {
        if self.dialect == Dialect::Bnf {
            "$error"
        } else {
            "error"
        }
    }

    fn add_token(&mut self, token: &Token, ty: Option<Type>) -> Outcome<()> {
        let name = &token.name;
        if name.text == self.error_name() || name.text == END_NAME {
            let message = format!("`{}` is built in, and cannot be declared", name.text);
            return Err(Diagnostic::error(name.span, message).into());
        }
        if let Some(first) = self.terminal(&name.text) {
            let what = format!("the token `{}` is declared", name.text);
            return Err(twice(&what, name.span, self.terminals[first].span).into());
        }
        let id = self.add_terminal(&name.text, ty, name.span);
        self.terminals[id].pattern = token.pattern.clone();
        if let Some(alias) = &token.alias {
            self.terminals[id].alias = Some(match self.dialect {
                Dialect::Menhir | Dialect::Lalrpop => literal::readable(&alias.text),
                Dialect::Bison | Dialect::Bnf => alias.text.clone(),
            });
            let key = self.key(&alias.text).into_owned();
            let owner = *self.terminal_named.entry(key).or_insert(id);
            if owner != id {
                let what = format!("the alias `{}` is given", alias.text);
                return Err(twice(&what, alias.span, self.terminals[owner].span).into());
            }
        }
        Ok(())
    }

    /// Declares those of the names that no `%token` has.
    fn add_layout_tokens(&mut self, symbols: &[Text]) {
        for Text { text, span } in symbols {
            let is_name = !text.starts_with('"') && text != self.error_name();
            if is_name && self.terminal(text).is_none() {
                self.add_terminal(text, None, *span);
            }
        }
    }

    fn add_built_in_terminals(&mut self, span: Span) {
        let error_type = match self.dialect {
            Dialect::Menhir | Dialect::Bison | Dialect::Lalrpop => {
                Some(Type::new(RustType::Recovery, span))
            }
            Dialect::Bnf => None,
        };
        self.add_terminal(self.error_name(), error_type, span);
        self.add_terminal(END_NAME, None, span);
    }

    fn add_terminal(&mut self, name: &str, ty: Option<Type>, span: Span) -> TerminalId {
        let id = self.terminals.push(Terminal {
            name: name.to_string(),
            alias: None,
            ty,
            pattern: None,
            inserted: None,
            precedence: None,
            span,
        });
        self.terminal_named.insert(name.to_string(), id);
        id
    }

    /// Takes in any declaration but `%token`. Its `index` among them all is its level of precedence.
    fn add_declaration(
        &mut self,
        declaration: &Declaration,
        index: usize,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        match &declaration.kind {
            DeclarationKind::Precedence {
                associativity,
                symbols,
            } => {
                for name in symbols {
                    let precedence = Precedence {
                        name: name.clone(),
                        associativity: *associativity,
                        level: index,
                        declaration: declaration.span,
                    };
                    report(self.add_precedence(name, precedence), diagnostics);
                }
            }
            DeclarationKind::NoDefaultPrec => self.no_default_prec = true,
            DeclarationKind::Tree => self.tree = Some(declaration.span),
            DeclarationKind::LalrpopRecovery => self.lalrpop_recovery = Some(declaration.span),
            DeclarationKind::Header(code) => self.interface.headers.push(code.clone()),
            DeclarationKind::Parameter { name, ty } => {
                report(self.add_parameter(name, ty), diagnostics)
            }
            DeclarationKind::Setting(setting, text) => {
                report(self.add_setting(*setting, text), diagnostics)
            }
            DeclarationKind::Expect(count) => {
                report(self.set_expect(*count, declaration.span), diagnostics)
            }
            DeclarationKind::Insert { token, value } => {
                report(self.set_inserted(token, value), diagnostics)
            }
            DeclarationKind::Eof(name) => report(self.set_eof(name), diagnostics),
            _ => {}
        }
    }

    fn add_precedence(&mut self, name: &Text, precedence: Precedence) -> Outcome<()> {
        if let Some(first) = self.precedence_of(&name.text) {
            let what = format!("`{}` is given a precedence", name.text);
            return Err(twice(&what, name.span, self.precedences[first].name.span).into());
        }
        let id = self.precedences.push(precedence);
        if let Some(terminal) = self.terminal(&name.text) {
            self.terminals[terminal].precedence = Some(id);
            return Ok(());
        }
        self.precedence_named.insert(name.text.clone(), id);
        // A new name is there for `%prec`, but an alias must be a token's, at least with other features.
        if name.text.starts_with('"') && !self.dormant.contains(&*self.key(&name.text)) {
            return Err(self.unknown_token(name).into());
        }
        Ok(())
    }

    fn add_parameter(&mut self, name: &Text, ty: &Text) -> Outcome<()> {
        for other in &self.interface.parameters {
            if other.name.text == name.text {
                let what = format!("the parameter `{}` is declared", name.text);
                return Err(twice(&what, name.span, other.name.span).into());
            }
        }
        self.interface.parameters.push(Parameter {
            name: name.clone(),
            ty: ty.clone(),
        });
        Ok(())
    }

    fn add_setting(&mut self, setting: Setting, text: &Text) -> Outcome<()> {
        if let Some(first) = self.interface.setting(setting) {
            let what = format!("`{}` is given", setting.keyword());
            return Err(twice(&what, text.span, first.span).into());
        }
        self.interface.settings.push((setting, text.clone()));
        Ok(())
    }

    fn set_expect(&mut self, conflicts: usize, span: Span) -> Outcome<()> {
        if let Some(first) = self.expect.replace(Expect { conflicts, span }) {
            return Err(twice("`%expect` is given", span, first.span).into());
        }
        Ok(())
    }

    fn set_inserted(&mut self, name: &Text, value: &Text) -> Outcome<()> {
        let token = self.find_token(name)?;
        if let Some(first) = self.terminals[token].inserted.replace(value.clone()) {
            let what = format!("`{}` is given a value", name.text);
            return Err(twice(&what, value.span, first.span).into());
        }
        Ok(())
    }

    fn set_eof(&mut self, name: &Text) -> Outcome<()> {
        let token = self
            .find_token(name)
            .map_err(|error| error.help("`%eof` names a token that `%token` declares"))?;
        if let Some(ty) = &self.terminals[token].ty
            && !ty.rust.is_unit()
        {
            let error = Diagnostic::error(name.span, "the `%eof` token cannot carry a value")
                .label("the parser supplies this token")
                .also(ty.span, "but has no value of this type");
            return Err(error.into());
        }
        if self.eof.replace(token).is_some() {
            return Err(Diagnostic::error(name.span, "`%eof` is given twice").into());
        }
        Ok(())
    }
}
