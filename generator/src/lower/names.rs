//! Looks names up as this stage does, for an editor, whose grammar may have any number of errors.

use super::bindings::{self, Variable};
use super::declarations::{self, Declared};
use super::scope::Scope;
use crate::support::limits::Limits;
use crate::support::source::{FileId, Span};
use crate::syntax::tree::{File, Modifier, Producer, Rule, Text};

pub struct Names<'a> {
    declared: Declared,
    scope: Scope<'a>,
}

impl<'a> Names<'a> {
    /// There must be one file at least.
    pub fn new(files: &'a [File], library: Option<&'a File>) -> Names<'a> {
        let declared = declarations::collect(files, Limits::default(), &mut Vec::new());
        let scope = Scope::new(files, library, &declared, &mut Vec::new());
        Names { declared, scope }
    }

    /// The name and the first declaration of the token with a name or an alias. That of `error` is empty.
    pub fn token(&self, symbol: &str) -> Option<(&str, Span)> {
        let token = &self.declared.terminals[self.declared.terminal(symbol)?];
        Some((&token.name, token.span))
    }

    /// Where a name is first given a precedence.
    pub fn level(&self, name: &str) -> Option<Span> {
        Some(
            self.declared.precedences[self.declared.precedence_of(name)?]
                .name
                .span,
        )
    }

    /// The first part of the rule that a name means in a file.
    pub fn rule(&self, file: FileId, name: &str) -> Option<&'a Rule> {
        Some(self.scope.definitions[self.scope.find(file, name)?][0])
    }

    /// As `rule`, for a name in a declaration, which also sees the private rules of other files.
    pub fn declared_rule(&self, name: &Text) -> Option<&'a Rule> {
        let elsewhere = || Some(self.scope.definitions[self.scope.find_anywhere(&name.text)?][0]);
        self.rule(name.span.file, &name.text).or_else(elsewhere)
    }

    /// The rule that a `?`, a `*` or a `+` stands for in a file.
    pub fn modifier(&self, file: FileId, modifier: Modifier) -> Option<&'a Rule> {
        Some(self.scope.definitions[self.scope.find_modifier(file, modifier)?][0])
    }
}

/// The names that a production binds. That of a `~` has the span of the `~`.
pub fn variables(producers: &[Producer]) -> Vec<Variable> {
    bindings::bind(producers, &mut Vec::new()).variables
}
