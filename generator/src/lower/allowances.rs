//! The warnings that `%allow` switches off.

use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::Set;
use crate::support::words;
use crate::syntax::tree::{Allowance, DeclarationKind, File};

/// Warnings go by their names here.
#[derive(Default)]
pub struct Allowances {
    everywhere: Set<&'static str>,
    /// A warning, and a symbol for which it is off.
    for_symbol: Set<(&'static str, String)>,
}

impl Allowances {
    pub fn collect(files: &[File], diagnostics: &mut Vec<Diagnostic>) -> Allowances {
        let mut all = Allowances::default();
        for declaration in files.iter().flat_map(|file| &file.declarations) {
            if let DeclarationKind::Allow(allowances) = &declaration.kind {
                for allowance in allowances {
                    all.add(allowance, diagnostics);
                }
            }
        }
        all
    }

    fn add(&mut self, allowance: &Allowance, diagnostics: &mut Vec<Diagnostic>) {
        let name = &allowance.lint;
        let known = Lint::ALL.map(Lint::name);
        let Some(lint) = known.into_iter().find(|&lint| lint == name.text) else {
            let error = Diagnostic::error(name.span, format!("unknown warning `{}`", name.text))
                .note(format!("the warnings are {}", words::list(&known, "and")))
                .suggest(&name.text, known);
            diagnostics.push(error);
            return;
        };
        if allowance.symbols.is_empty() {
            self.everywhere.insert(lint);
        }
        for symbol in &allowance.symbols {
            self.for_symbol.insert((lint, symbol.text.clone()));
        }
    }

    pub fn allows(&self, diagnostic: &Diagnostic) -> bool {
        let Some((lint, subject)) = &diagnostic.lint else {
            return false;
        };
        self.everywhere.contains(lint.name())
            || self.for_symbol.contains(&(lint.name(), subject.clone()))
    }
}
