//! Joins the files: decides which rule a name means in each of them.
//!
//! A file sees its own private rules first, then the public ones, then the library. The library sees
//! only itself, so a user's `list` does not change `separated_list`.

use super::declarations::{Declared, twice};
use super::resolved::RuleId;
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::{Map, Set};
use crate::support::ids::IdVec;
use crate::support::source::{FileId, Span};
use crate::syntax::tree::{DeclarationKind, File, Modifier, Rule, Text};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Visibility {
    /// A `%public` rule or a start symbol.
    Public,
    /// Any other rule, and each of the library's.
    Within(FileId),
}

#[derive(Default)]
pub struct Scope<'a> {
    /// The definitions of each named rule. Only a public rule has several.
    pub definitions: IdVec<RuleId, Vec<&'a Rule>>,
    named: Map<(Visibility, &'a str), RuleId>,
    files: Vec<FileId>,
    library: Option<FileId>,
}

impl<'a> Scope<'a> {
    pub fn new(
        files: &'a [File],
        library: Option<&'a File>,
        declared: &Declared,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let starts = start_names(files);
        let mut scope = Scope {
            files: files.iter().map(|file| file.id).collect(),
            ..Scope::default()
        };
        for rule in files.iter().flat_map(|file| &file.rules) {
            check_not_token(&rule.name, declared, diagnostics);
            let visibility = if rule.public || starts.contains(&*rule.name.text) {
                Visibility::Public
            } else {
                Visibility::Within(rule.name.span.file)
            };
            scope.define(rule, visibility, diagnostics);
        }
        if let Some(library) = library {
            scope.library = Some(library.id);
            for rule in &library.rules {
                scope.define(rule, Visibility::Within(library.id), diagnostics);
            }
        }
        scope
    }

    fn define(
        &mut self,
        rule: &'a Rule,
        visibility: Visibility,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let key = (visibility, &*rule.name.text);
        let Some(&id) = self.named.get(&key) else {
            self.named.insert(key, self.definitions.push(vec![rule]));
            return;
        };
        match why_not_joined(self.definitions[id][0], rule, visibility) {
            Some(error) => diagnostics.push(error),
            None => self.definitions[id].push(rule),
        }
    }

    /// The rule that `name` means in `file`.
    pub fn find(&self, file: FileId, name: &str) -> Option<RuleId> {
        for visibility in [Visibility::Within(file), Visibility::Public] {
            if let Some(&id) = self.named.get(&(visibility, name)) {
                return Some(id);
            }
        }
        self.find_in_library(name)
    }

    /// The private rule called `name`, if just one file has such a rule.
    pub fn find_anywhere(&self, name: &str) -> Option<RuleId> {
        let mut found = self
            .files
            .iter()
            .filter_map(|&file| self.named.get(&(Visibility::Within(file), name)));
        let first = *found.next()?;
        found.next().is_none().then_some(first)
    }

    /// As in Menhir, `X*` is the user's `list(X)` if there is one.
    pub fn find_modifier(&self, file: FileId, modifier: Modifier) -> Option<RuleId> {
        match self.find(file, modifier.rule()) {
            Some(own) if self.definitions[own][0].parameters.len() == 1 => Some(own),
            _ => self.find_in_library(modifier.rule()),
        }
    }

    fn find_in_library(&self, name: &str) -> Option<RuleId> {
        let visibility = Visibility::Within(self.library?);
        self.named.get(&(visibility, name)).copied()
    }

    pub fn is_in_library(&self, span: Span) -> bool {
        self.library == Some(span.file)
    }

    /// The first definition of every named rule.
    pub fn rules(&self) -> impl Iterator<Item = &'a Rule> {
        self.definitions.iter().map(|parts| parts[0])
    }
}

fn start_names(files: &[File]) -> Set<&str> {
    let mut names = Set::default();
    for declaration in files.iter().flat_map(|file| &file.declarations) {
        if let DeclarationKind::Start { symbols, .. } = &declaration.kind {
            names.extend(symbols.iter().map(|name| &*name.text));
        }
    }
    names
}

fn check_not_token(name: &Text, declared: &Declared, diagnostics: &mut Vec<Diagnostic>) {
    let Some(token) = declared.terminal(&name.text) else {
        return;
    };
    let message = format!("`{}` is a token, and cannot have a rule", name.text);
    let mut error = Diagnostic::error(name.span, message);
    if name.text != "error" {
        error = error.also(declared.terminals[token].span, "declared here");
    }
    diagnostics.push(error);
}

/// The error if two definitions with one name cannot be parts of one rule.
fn why_not_joined(first: &Rule, again: &Rule, visibility: Visibility) -> Option<Diagnostic> {
    let name = &again.name;
    if visibility != Visibility::Public {
        let what = format!("the rule `{}` is defined", name.text);
        let error = twice(&what, name.span, first.name.span);
        return Some(error.help("join the two with `|`, or mark both `%public`"));
    }
    let difference = if first.inline != again.inline {
        "`%inline`"
    } else if first.parameters.len() != again.parameters.len() {
        "the number of parameters"
    } else {
        return None;
    };
    let message = format!("the parts of `{}` disagree on {difference}", name.text);
    Some(Diagnostic::error(name.span, message).also(first.name.span, "the first part"))
}
