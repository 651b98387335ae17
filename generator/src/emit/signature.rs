//! The types and generic parameters that the whole generated module shares.

use crate::grammar::Grammar;
use crate::syntax::rust::{self, Kind};
use crate::syntax::tree::Setting;

pub struct Generic {
    pub name: String,
    /// The name with its bounds.
    pub declaration: String,
    /// Whether it stands for a lifetime that a `%parameter` leaves out, as the entry functions do too.
    pub elided: bool,
}

impl Generic {
    /// What stands for it in the tuple of a `PhantomData`.
    pub fn mark(&self) -> String {
        match &self.name {
            name if self.is_lifetime() => format!("&{name} (), "),
            _ if self.declaration.starts_with("const ") => String::new(),
            name => format!("fn(&{name}), "),
        }
    }

    pub fn is_lifetime(&self) -> bool {
        self.name.starts_with('\'')
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    Shared,
    Unique,
    /// Moved into each action that names it and back out, so that there it is a plain variable.
    Owned,
}

pub struct Parameter {
    pub word: String,
    /// As Rust has to write it.
    pub name: String,
    pub written_type: String,
    /// With every lifetime named.
    pub field_type: String,
    pub passing: Passing,
}

pub struct Signature {
    /// Lifetimes first.
    pub generics: Vec<Generic>,
    pub parameters: Vec<Parameter>,
    pub token: String,
    pub location: String,
    pub error: String,
}

impl Signature {
    pub fn new(grammar: &Grammar) -> Signature {
        let setting = |setting| {
            grammar
                .interface
                .setting(setting)
                .map(|text| crate::lower::written_type(text).text.to_string())
        };
        let mut signature = Signature {
            generics: declared_generics(grammar),
            parameters: Vec::new(),
            token: setting(Setting::ExternalTokens).unwrap_or_default(),
            location: setting(Setting::Location).unwrap_or_else(|| "usize".to_string()),
            error: setting(Setting::Error).unwrap_or_else(|| "__rt::Infallible".to_string()),
        };

        let mut types = vec![
            signature.token.clone(),
            signature.location.clone(),
            signature.error.clone(),
        ];
        types.extend(
            grammar
                .terminals
                .iter()
                .filter_map(|token| Some(token.ty.as_ref()?.text.to_string())),
        );
        types.extend(
            grammar
                .nonterminals
                .iter()
                .filter_map(|rule| Some(rule.ty.as_ref().ok()?.text.to_string())),
        );
        types.extend(
            grammar
                .interface
                .parameters
                .iter()
                .map(|(_, ty)| ty.text.clone()),
        );
        types.extend(
            signature
                .generics
                .iter()
                .map(|generic| generic.declaration.clone()),
        );
        types.extend(inlined_types(grammar));
        let mut seen = crate::support::hash::Set::default();
        for lifetime in types
            .iter()
            .filter(|ty| seen.insert(*ty))
            .flat_map(|ty| rust::free_lifetimes(ty))
        {
            signature.add_lifetime(lifetime, false);
        }
        for (name, ty) in &grammar.interface.parameters {
            signature.add_parameter(&name.text, rust::one_line(&ty.text));
        }
        signature
            .generics
            .sort_by_key(|generic| !generic.is_lifetime());
        if signature.token.is_empty() {
            let names: Vec<&str> = signature
                .token_generics(grammar)
                .into_iter()
                .map(|(name, _)| name)
                .collect();
            signature.token = format!("Token{}", angled(&names));
        }
        signature
    }

    fn add_lifetime(&mut self, name: &str, elided: bool) {
        if self.generics.iter().all(|generic| generic.name != name) {
            self.generics.push(Generic {
                name: name.to_string(),
                declaration: name.to_string(),
                elided,
            });
        }
    }

    fn add_parameter(&mut self, word: &str, written_type: String) {
        let field_type = rust::name_elided(&written_type, || {
            let name = format!("'__p{}", self.generics.len());
            self.add_lifetime(&name, true);
            name
        });
        let passing = match rust::tokens(&field_type)[..] {
            [reference, _, unique, ..] if reference.text == "&" && unique.text == "mut" => {
                Passing::Unique
            }
            [reference, ..] if reference.text == "&" => Passing::Shared,
            _ => Passing::Owned,
        };
        let name = rust::identifier(word).unwrap_or_default();
        self.parameters.push(Parameter {
            word: word.to_string(),
            name,
            written_type,
            field_type,
            passing,
        });
    }

    /// As in `<'input, T>`, or nothing.
    pub fn arguments(&self) -> String {
        angled(
            &self
                .generics
                .iter()
                .map(|generic| generic.name.as_str())
                .collect::<Vec<_>>(),
        )
    }

    /// The generic parameters that a type or a bound mentions.
    pub fn mentioned_in(&self, text: &str) -> Vec<&Generic> {
        let tokens = if self.generics.is_empty() {
            Vec::new()
        } else {
            rust::tokens(text)
        };
        let mentions = |name: &str| {
            tokens.iter().enumerate().any(|(index, token)| {
                token.text == name && (index == 0 || tokens[index - 1].text != "::")
            })
        };
        self.generics
            .iter()
            .filter(|generic| mentions(&generic.name))
            .collect()
    }

    /// The name and declaration of each parameter of the `Token` enum. It may have only those that it
    /// uses, so a bound that mentions another is left out.
    pub fn token_generics(&self, grammar: &Grammar) -> Vec<(&str, &str)> {
        let mut types: Vec<&str> = grammar
            .terminals
            .iter()
            .filter_map(|token| Some(&*token.ty.as_ref()?.text))
            .collect();
        types.dedup();
        let used = self.mentioned_in(&types.join(","));
        let stands_alone = |generic: &Generic| {
            self.mentioned_in(&generic.declaration)
                .iter()
                .all(|other| used.iter().any(|used| used.name == other.name))
        };
        used.iter()
            .map(|generic| {
                (
                    &*generic.name,
                    if stands_alone(generic) {
                        &*generic.declaration
                    } else {
                        &*generic.name
                    },
                )
            })
            .collect()
    }

    /// The `ParseError` of this grammar.
    pub fn parse_error(&self) -> String {
        format!("__rt::ParseError<{}>", self.triple())
    }

    /// The arguments that most of the runtime's types take.
    pub fn triple(&self) -> String {
        format!("{}, {}, {}", self.location, self.token, self.error)
    }
}

pub fn angled(items: &[&str]) -> String {
    if items.is_empty() {
        String::new()
    } else {
        format!("<{}>", items.join(", "))
    }
}

fn declared_generics(grammar: &Grammar) -> Vec<Generic> {
    let text = grammar
        .interface
        .setting(Setting::Generics)
        .map(|text| rust::one_line(&text.text))
        .unwrap_or_default();
    let generic = |declaration: &str| {
        let name = rust::tokens(declaration)
            .into_iter()
            .find(|token| token.kind != Kind::Mark && token.text != "const")?;
        Some(Generic {
            name: name.text.to_string(),
            declaration: declaration.to_string(),
            elided: false,
        })
    };
    rust::split_commas(&text)
        .into_iter()
        .filter_map(generic)
        .collect()
}

/// The types of inlined rules that mention a lifetime.
fn inlined_types(grammar: &Grammar) -> Vec<String> {
    let mut types = Vec::new();
    for production in grammar.productions.iter() {
        production.for_each_recipe(&mut |recipe, _| {
            types.extend(
                recipe
                    .ty
                    .iter()
                    .filter(|ty| ty.text.contains('\''))
                    .map(|ty| ty.text.to_string()),
            );
        });
    }
    types
}
