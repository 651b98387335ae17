//! Gathers the rules that the grammar writes out, with their modes, and the `%pattern`s.

use crate::lower::declarations::{Declared, twice};
use crate::lower::end_token::describes_the_end;
use crate::lower::flat::Type;
use crate::lower::ids::TerminalId;
use crate::lower::lexicon::{Lexicon, ModeId, NamedPattern, Rule, Trigger};
use crate::lower::tree_marks;
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::IdVec;
use crate::support::source::Span;
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::{Declaration, DeclarationKind, File, Lexing, Text, Token, Transition};

type Outcome<T> = Result<T, Box<Diagnostic>>;

const MAIN_MODE: ModeId = ModeId(0);

pub fn collect(
    files: &[File],
    declared: &Declared,
    lexicon: &mut Lexicon,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut collector = Collector {
        declared,
        lexicon,
        current_modes: Vec::new(),
        diagnostics,
    };
    for file in files {
        collector.current_modes = vec![MAIN_MODE];
        for declaration in &file.declarations {
            collector.declaration(declaration);
        }
    }
}

/// `main`, which is given the span `request`, and then the other modes in order. They are gathered
/// first, because a rule may enter a mode that is declared after it.
pub fn modes(files: &[File], request: Span) -> IdVec<ModeId, Text> {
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

/// Whether `FromStr` is sure to refuse a text. That is known only of the primitive types.
pub fn can_never_convert(ty: &Type, text: &str) -> bool {
    let is_among = |names: &[&str]| names.iter().any(|name| ty.rust == RustType::parse(name));
    if is_among(&["u8", "u16", "u32", "u64", "u128", "usize"]) {
        text.parse::<u128>().is_err()
    } else if is_among(&["i8", "i16", "i32", "i64", "i128", "isize"]) {
        text.parse::<i128>().is_err()
    } else if is_among(&["f32", "f64"]) {
        text.parse::<f64>().is_err()
    } else if is_among(&["bool"]) {
        text.parse::<bool>().is_err()
    } else if is_among(&["char"]) {
        text.parse::<char>().is_err()
    } else {
        false
    }
}

struct Collector<'a> {
    declared: &'a Declared,
    lexicon: &'a mut Lexicon,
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
            DeclarationKind::Bytes => self.lexicon.reads_bytes = true,
            DeclarationKind::Pattern { name, regex } => self.add_pattern(name, regex),
            DeclarationKind::AtEnd { token, lexing } => {
                match self.rule_at_end(token.as_ref(), lexing, declaration.span) {
                    Ok(rule) => self.lexicon.rules.push(rule),
                    Err(error) => self.diagnostics.push(*error),
                }
            }
            _ => {}
        }
    }

    /// Adds the rule of a `%token`, if it has one. An alias is a rule too, unless it only describes the `%eof` token
    /// or one of `%layout`.
    fn token(&mut self, token: &Token, declaration: Span) {
        let name = &token.name;
        let id = self.declared.terminal(&name.text);
        let is_eof = id == self.declared.eof;
        let is_laid_out = id.is_some_and(|id| self.lexicon.lays_out(id));
        match &token.alias {
            None if token.lexing.is_empty() => {}
            Some(_) if token.lexing.is_empty() && is_laid_out => {}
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
            Ok(mut rule) => {
                if name.is_none() && self.declared.tree.is_some() {
                    rule.kind = tree_marks::name(&lexing.names, self.diagnostics);
                }
                self.lexicon.rules.push(rule);
            }
            Err(error) => self.diagnostics.push(*error),
        }
    }

    fn rule(&self, name: Option<&Text>, lexing: &Lexing, declaration: Span) -> Outcome<Rule> {
        let token = match name {
            Some(name) => Some(self.declared.find_token(name)?),
            None => None,
        };
        let span = name.map_or(declaration, |name| name.span);
        if let Some(token) = token
            && self.lexicon.lays_out(token)
        {
            let name = &self.declared.terminals[token].name;
            let message = format!("`%layout` supplies `{name}`, so it cannot have a rule");
            let help = "leave line breaks and indentation to a `%skip`, which is where `%layout` finds them";
            return Err(Diagnostic::error(span, message).help(help).into());
        }
        if let (Some(join), None) = (lexing.join, &self.lexicon.layout) {
            let error = Diagnostic::error(join, "`join` means nothing without a `%layout`");
            return Err(error
                .help("to skip this text like any other, remove `-> join`")
                .into());
        }
        let pattern = self.pattern(token, lexing, span)?;
        Ok(Rule {
            is_literal: lexing.regex.is_none(),
            action: lexing.action.clone(),
            transition: self.transition(lexing)?,
            joins: lexing.join.is_some(),
            modes: self.current_modes.clone(),
            ..Rule::new(token, Trigger::Match, pattern)
        })
    }

    fn rule_at_end(&self, name: Option<&Text>, lexing: &Lexing, span: Span) -> Outcome<Rule> {
        let token = match name {
            Some(name) => Some(self.declared.find_lexed_token(name)?),
            None if lexing.is_empty() => {
                let error =
                    Diagnostic::error(span, "`%at_end` needs a token, an action or a transition");
                return Err(error.help("as in `%at_end TOKEN { action } -> pop`").into());
            }
            None => None,
        };
        if let (Some(name), Some(token), None) = (name, token, &lexing.action)
            && let Some(ty) = &self.declared.terminals[token].ty
            && can_never_convert(ty, "")
        {
            let message = format!("the end of the text gives `{}` no value", name.text);
            let error = Diagnostic::error(name.span, message)
                .also(
                    ty.span,
                    "`FromStr` for this type does not accept an empty text",
                )
                .help(format!(
                    "give it an action, as in `%at_end {} {{ value }}`",
                    name.text
                ));
            return Err(error.into());
        }
        for other in &self.lexicon.rules {
            if other.trigger == Trigger::End
                && let Some(&mode) = other
                    .modes
                    .iter()
                    .find(|mode| self.current_modes.contains(mode))
            {
                let what = format!(
                    "the mode `{}` is given an `%at_end`",
                    self.lexicon.modes[mode].text
                );
                return Err(twice(&what, span, other.pattern.span).into());
            }
        }
        Ok(Rule {
            action: lexing.action.clone(),
            transition: self.transition(lexing)?,
            modes: self.current_modes.clone(),
            ..Rule::without_pattern(token, Trigger::End, span)
        })
    }

    fn add_pattern(&mut self, name: &Text, regex: &Text) {
        let patterns = &mut self.lexicon.patterns;
        if let Some(first) = patterns.iter().find(|other| other.name.text == name.text) {
            let what = format!("the pattern `{}` is declared", name.text);
            self.diagnostics
                .push(twice(&what, name.span, first.name.span));
            return;
        }
        patterns.push(NamedPattern {
            name: name.clone(),
            regex: regex.clone(),
        });
    }

    fn transition(&self, lexing: &Lexing) -> Outcome<Option<Transition<ModeId>>> {
        Ok(match &lexing.transition {
            None => None,
            Some(Transition::Pop) => Some(Transition::Pop),
            Some(Transition::Push(mode)) => Some(Transition::Push(self.mode(mode)?)),
            Some(Transition::Switch(mode)) => Some(Transition::Switch(self.mode(mode)?)),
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
}
