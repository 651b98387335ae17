//! Joins the files: decides which rule a name means in each of them.
//!
//! A file sees its own private rules first, then the public ones, then the library. The library sees
//! only itself, so a user's `list` does not change `separated_list`.

use super::declarations::{Declared, twice};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::{Map, Set};
use crate::support::ids::{IdVec, define_id};
use crate::support::source::FileId;
use crate::syntax::tree::{DeclarationKind, File, Rule};

define_id!(RuleId);

#[derive(Default)]
pub struct Scope<'a> {
    /// The definitions of each named rule. Only a public rule has several.
    pub definitions: IdVec<RuleId, Vec<&'a Rule>>,
    /// Private and library rules are under their file, public ones under none.
    named: Map<(Option<FileId>, &'a str), RuleId>,
    pub library: Option<FileId>,
}

impl<'a> Scope<'a> {
    pub fn new(
        files: &'a [File],
        library: Option<&'a File>,
        declared: &Declared,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut starts = Set::default();
        for declaration in files.iter().flat_map(|file| &file.declarations) {
            if let DeclarationKind::Start { symbols, .. } = &declaration.kind {
                starts.extend(symbols.iter().map(|name| name.text.as_str()));
            }
        }
        let mut scope = Scope {
            library: library.map(|file| file.id),
            ..Scope::default()
        };
        for rule in files.iter().flat_map(|file| &file.rules) {
            let name = &rule.name;
            if let Some(&token) = declared.terminal_named.get(&name.text) {
                let error = Diagnostic::error(
                    name.span,
                    format!("`{}` is a token, and cannot have a rule", name.text),
                );
                let built_in = name.text == "error";
                diagnostics.push(if built_in {
                    error
                } else {
                    error.also(declared.terminals[token].span, "declared here")
                });
            }
            let public = rule.public || starts.contains(name.text.as_str());
            diagnostics.extend(scope.define(rule, (!public).then_some(name.span.file)));
        }
        for rule in library.iter().flat_map(|file| &file.rules) {
            diagnostics.extend(scope.define(rule, scope.library));
        }
        scope
    }

    fn define(&mut self, rule: &'a Rule, file: Option<FileId>) -> Option<Diagnostic> {
        let name = &rule.name;
        let id = *self
            .named
            .entry((file, &name.text))
            .or_insert_with(|| self.definitions.push(Vec::new()));
        if let Some(first) = self.definitions[id].first() {
            if file.is_some() {
                let error = twice(
                    &format!("the rule `{}` is defined", name.text),
                    name.span,
                    first.name.span,
                );
                return Some(error.help("join the two with `|`, or mark both `%public`"));
            }
            if first.parameters.len() != rule.parameters.len() || first.inline != rule.inline {
                let what = if first.inline == rule.inline {
                    "the number of parameters"
                } else {
                    "`%inline`"
                };
                let error = Diagnostic::error(
                    name.span,
                    format!("the parts of `{}` disagree on {what}", name.text),
                );
                return Some(error.also(first.name.span, "the first part"));
            }
        }
        self.definitions[id].push(rule);
        None
    }

    pub fn find(&self, file: FileId, name: &str) -> Option<RuleId> {
        let under = |file: Option<FileId>| self.named.get(&(file, name)).copied();
        under(Some(file))
            .or_else(|| under(None))
            .or_else(|| self.in_library(name))
    }

    pub fn in_library(&self, name: &str) -> Option<RuleId> {
        self.named.get(&(Some(self.library?), name)).copied()
    }

    /// The first definition of every named rule.
    pub fn rules(&self) -> impl Iterator<Item = &'a Rule> {
        self.definitions.iter().map(|parts| parts[0])
    }
}
