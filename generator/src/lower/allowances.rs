//! The warnings that `%allow` switches off.

use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::{Map, Set};
use crate::support::words;
use crate::syntax::literal;
use crate::syntax::tree::{Allowance, DeclarationKind, File};

/// Warnings go by their names here.
#[derive(Default)]
pub struct Allowances {
    everywhere: Set<&'static str>,
    /// A warning, and a symbol for which it is off.
    for_symbol: Set<(&'static str, String)>,
    /// The name of the token that has each alias, by the alias's key.
    token_names: Map<String, String>,
}

impl Allowances {
    pub fn collect(files: &[File], diagnostics: &mut Vec<Diagnostic>) -> Allowances {
        let mut all = Allowances::default();
        for declaration in files.iter().flat_map(|file| &file.declarations) {
            if let DeclarationKind::Tokens { tokens, .. } = &declaration.kind {
                for token in tokens {
                    if let Some(alias) = &token.alias {
                        let key = literal::key(&alias.text).into_owned();
                        all.token_names.insert(key, token.name.text.clone());
                    }
                }
            }
        }
        for declaration in files.iter().flat_map(|file| &file.declarations) {
            if let DeclarationKind::Allow(allowances) = &declaration.kind {
                for allowance in allowances {
                    all.add(allowance, diagnostics);
                }
            }
        }
        for symbol in files.iter().flat_map(|file| &file.dormant) {
            for lint in [
                Lint::UnusedToken,
                Lint::UnusedPrecedence,
                Lint::UnreachableRule,
            ] {
                all.for_symbol
                    .insert((lint.name(), all.name_of(&symbol.text)));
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
            self.for_symbol.insert((lint, self.name_of(&symbol.text)));
        }
    }

    /// A token is the same symbol under its name and under each spelling of its alias.
    fn name_of(&self, symbol: &str) -> String {
        let name = self.token_names.get(&*literal::key(symbol));
        name.map_or(symbol, String::as_str).to_string()
    }

    pub fn allows(&self, diagnostic: &Diagnostic) -> bool {
        let Some((lint, subject)) = &diagnostic.lint else {
            return false;
        };
        self.everywhere.contains(lint.name())
            || self
                .for_symbol
                .contains(&(lint.name(), self.name_of(subject)))
    }
}
