//! Rewrites the literals of a `.y` file, which have C's escapes, with Rust's. `import` needs them so.

use super::mentions;
use super::symbols::is_literal;
use crate::support::hash::{Map, Set};
use crate::syntax::c;
use crate::syntax::tree::{DeclarationKind, File, Token};

pub fn for_rust(file: &mut File) {
    let mut speller = Speller::default();
    for declaration in &mut file.declarations {
        if let DeclarationKind::Tokens { tokens, .. } = &mut declaration.kind {
            for token in tokens {
                speller.respell(token);
            }
        }
    }
    let mut symbols = Vec::new();
    for declaration in &mut file.declarations {
        if let DeclarationKind::Allow(allowances) = &mut declaration.kind {
            symbols.extend(allowances.iter_mut().flat_map(|each| &mut each.symbols));
        }
    }
    for symbol in symbols {
        speller.update(&mut symbol.text);
    }
    for mention in mentions::all(file) {
        speller.update(&mut mention.symbol.text);
    }
}

/// To Bison, `"A"` and `"\101"` are two tokens. Only the first of such literals stays one.
#[derive(Default)]
struct Speller {
    /// What each old spelling has become.
    respelled: Map<String, String>,
    taken: Set<String>,
}

impl Speller {
    fn respell(&mut self, token: &mut Token) {
        let name = &mut token.name.text;
        if is_literal(name) {
            // No name of Bison's has a `#`, and `import` makes this one usable.
            let number = self.respelled.len();
            let made_up = || format!("TOKEN#{number}");
            let new = self.claim(name).unwrap_or_else(made_up);
            self.respelled.insert(name.clone(), new.clone());
            *name = new;
        }
        if let Some(mut alias) = token.alias.take() {
            let new = self.claim(&alias.text);
            let reference = new.as_ref().unwrap_or(name);
            self.respelled.insert(alias.text, reference.clone());
            if let Some(new) = new {
                alias.text = new;
                token.alias = Some(alias);
            }
        }
    }

    /// The literal as Rust writes it, unless another has been written so.
    fn claim(&mut self, literal: &str) -> Option<String> {
        let text = c::unquote(literal);
        let new = match text.parse::<char>() {
            Ok(character) if literal.starts_with('\'') => format!("{character:?}"),
            _ => format!("{text:?}"),
        };
        self.taken.insert(new.clone()).then_some(new)
    }

    fn update(&self, symbol: &mut String) {
        if let Some(new) = self.respelled.get(symbol) {
            symbol.clone_from(new);
        }
    }
}
