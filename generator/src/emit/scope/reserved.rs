//! Decides which of the names that parsers have had since the first release the user's code needs for itself.
//!
//! A grammar that has a claim on one did not compile with that release. One that has none must keep its meaning.

use super::mentions::{Mentions, is_scalar};
use super::misfits::{self, Callee};
use super::outline::{Namespace, Outline};
use crate::grammar::Grammar;
use crate::support::entry::Entry;
use crate::support::hash::Map;
use crate::syntax::rust;
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::Setting;

/// Why the user's code needs a reserved name.
#[derive(Clone, Copy, PartialEq)]
pub enum Claim {
    /// A header, a trailer or `%generics` declares it.
    Declared,
    /// It is used for something that only a glob can have brought.
    Imported,
}

pub fn claims(grammar: &Grammar, outline: &Outline, mentions: &Mentions) -> Map<String, Claim> {
    let mut claims = Map::default();
    let has_globs = !outline.globs.is_empty();
    let generics = grammar.interface.setting(Setting::Generics);

    let mut types = vec!["IncrementalParser"];
    if grammar.interface.setting(Setting::ExternalTokens).is_none() {
        types.push("Token");
    }
    for name in types {
        let declared = outline.declared.get(name);
        if declared.is_some_and(|item| item.namespace != Some(Namespace::Values))
            || outline.defined_in_macros.contains(name)
            || generics.is_some_and(|list| rust::has_word(&list.text, name))
        {
            claims.insert(name.to_string(), Claim::Declared);
        } else if has_globs {
            let is_misfit = match name {
                "Token" => misfits::of_token(mentions, grammar),
                _ => misfits::of_incremental_parser(mentions),
            };
            if is_misfit {
                claims.insert(name.to_string(), Claim::Imported);
            }
        }
    }

    for callee in functions(grammar) {
        let name = &callee.name;
        if let Some(declared) = outline.declared.get(name) {
            // An import may be that of a module or a macro, which can share the name of a function.
            let is_value = match declared.namespace {
                Some(namespace) => namespace == Namespace::Values,
                None => {
                    !mentions.is_module_or_macro(name) || misfits::of_function(mentions, &callee)
                }
            };
            if is_value {
                claims.insert(callee.name, Claim::Declared);
            }
        } else if outline.defined_in_macros.contains(name) {
            claims.insert(callee.name, Claim::Declared);
        } else if has_globs && misfits::of_function(mentions, &callee) {
            claims.insert(callee.name, Claim::Imported);
        }
    }
    claims
}

/// The functions with reserved names.
fn functions(grammar: &Grammar) -> Vec<Callee> {
    let parameters = grammar.interface.parameters.len();
    let has_type_parameters = grammar.interface.setting(Setting::Generics).is_some();
    let external = grammar.interface.setting(Setting::ExternalTokens);
    let has_scalar_tokens = external.is_some_and(|ty| is_scalar(&RustType::parse(&ty.text)));
    let mut functions = Vec::new();
    if grammar.lexicon.is_some() {
        functions.push(Callee {
            name: "lex".to_string(),
            arities: vec![1, parameters + 1],
            refuses_scalars: false,
            is_plain_entry: false,
            has_type_parameters,
        });
    }
    for start in &grammar.starts {
        for entry in Entry::RESERVED {
            let takes_tokens = entry != Entry::Incremental;
            functions.push(Callee {
                name: entry.name(&start.name.text),
                arities: vec![parameters + usize::from(takes_tokens)],
                refuses_scalars: takes_tokens && !has_scalar_tokens,
                is_plain_entry: entry == Entry::Plain,
                has_type_parameters,
            });
        }
    }
    functions
}
