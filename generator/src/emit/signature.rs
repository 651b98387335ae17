//! The types and generic parameters that the whole generated module shares.
//!
//! Types are compared and searched as [`RustType`]s. A `String` here is one that has been spelled for
//! the output, and is only ever copied there.

use super::aliases::{Aliases, Variable};
use super::code::angled;
use super::generics::{self, Generic, GenericKind, declared_generics, mentioned};
use super::runtime;
use super::scope::names::{PublicName, Scope};
use crate::grammar::Grammar;
use crate::lower::flat::Type;
use crate::support::hash::Set;
use crate::support::order::Order;
use crate::support::source::Span;
use crate::syntax::rust;
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::{Setting, Text};

/// How an action gets a `%parameter`.
#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    Shared,
    Unique,
    /// Moved into each action that names it and back out, so that there it is a plain variable.
    Owned,
}

pub struct Parameter {
    /// Its name in the grammar.
    pub word: String,
    /// The same as Rust has to write it.
    pub name: String,
    /// The field of `__Grammar` that holds it.
    pub field: String,
    /// With every lifetime named.
    pub ty: RustType,
    /// `ty`, spelled.
    pub field_type: String,
    /// With the lifetimes left out that the user left out.
    pub written_type: String,
    pub type_span: Span,
    pub passing: Passing,
}

pub struct Signature {
    /// Lifetimes come first.
    pub generics: Vec<Generic>,
    /// Those of the `Token` enum.
    pub token_generics: Vec<Generic>,
    /// Those that the types of tokens, positions and errors use.
    pub lexer_generics: Vec<Generic>,
    pub parameters: Vec<Parameter>,
    pub token: String,
    /// What stands before the name of a variant of `token`.
    pub token_path: String,
    pub location: String,
    pub location_type: RustType,
    pub error: String,
    /// Whether `error` is sure to borrow nothing.
    pub error_is_static: bool,
    /// From `%lexer_error`.
    lexer_error: Option<String>,
    pub aliases: Aliases,
    /// The type of the `error` token.
    recovery: String,
}

impl Signature {
    pub fn new(grammar: &Grammar, scope: &Scope<'_>) -> Signature {
        let setting = |setting| Some(Type::written(grammar.interface.setting(setting)?).rust);
        let external = setting(Setting::ExternalTokens);
        let location = setting(Setting::Location).unwrap_or_else(|| named(&["__rt"], "usize"));
        let error = match setting(Setting::Error) {
            Some(stated) => stated,
            None if grammar.is_glr => {
                RustType::path(&["__rt"], "Ambiguity", vec![location.clone()])
            }
            None => named(&["__rt"], "Infallible"),
        };

        let mut generics = declared_generics(grammar);
        let lexer_error = setting(Setting::LexerError);
        let mut settings: Vec<&RustType> = external.iter().chain([&location, &error]).collect();
        settings.extend(&lexer_error);
        add_used_lifetimes(grammar, &settings, &mut generics);
        generics.order_by_key(|generic| !generic.is_lifetime());
        let aliases = aliases(grammar, &generics);
        let spell_written = |ty: &RustType| aliases.apply(ty).to_rust("");
        let mut parameters = Vec::new();
        for declared in &grammar.interface.parameters {
            parameters.push(parameter(
                &declared.name,
                &declared.ty,
                &aliases,
                &mut generics,
            ));
        }
        generics.order_by_key(|generic| !generic.is_lifetime());

        generics::add_predicates(grammar, &mut generics);

        let token_generics = token_generics(grammar, &generics);
        let token = external.unwrap_or_else(|| {
            let arguments = token_generics
                .iter()
                .map(|generic| RustType::parse(&generic.name));
            RustType::path(&[], &scope.path(&token_name()), arguments.collect())
        });
        let recovery = vec![location.clone(), token.clone(), error.clone()];
        let recovery = RustType::path(&["__rt"], "ErrorRecovery", recovery);
        Signature {
            lexer_generics: mentioned(&generics, &[&recovery]),
            error_is_static: mentioned(&generics, &[&error])
                .iter()
                .all(Generic::is_static),
            lexer_error: lexer_error.as_ref().map(spell_written),
            generics,
            token_generics,
            parameters,
            token_path: aliases
                .apply(&token)
                .path_without_arguments()
                .unwrap_or_else(|| format!("<{}>", spell_written(&token))),
            token: spell_written(&token),
            location: spell_written(&location),
            location_type: location,
            error: spell_written(&error),
            recovery: spell_written(&recovery),
            aliases,
        }
    }

    pub fn spell(&self, ty: &RustType) -> String {
        self.aliases.apply(ty).to_rust(&self.recovery)
    }

    pub fn generic_names(&self) -> Vec<&str> {
        self.generics.iter().map(|generic| &*generic.name).collect()
    }

    /// As in `__Grammar<'input, T>`.
    pub fn grammar_type(&self) -> String {
        format!("__Grammar{}", angled(&self.generic_names()))
    }

    pub fn parse_error(&self) -> String {
        format!("__rt::ParseError<{}>", self.runtime_arguments())
    }

    /// The error of an action: a whole `ParseError`, or else the `%error` type.
    pub fn action_error(&self, is_parse_error: bool) -> String {
        if is_parse_error {
            self.parse_error()
        } else {
            self.error.clone()
        }
    }

    pub fn syntax_error(&self) -> String {
        format!("__rt::SyntaxError<{}>", self.runtime_arguments())
    }

    /// The result of a parse that goes on after errors.
    pub fn recovered(&self, value: &str) -> String {
        format!("__rt::Recovered<{value}, {}>", self.runtime_arguments())
    }

    /// Anything that a parser takes as a token.
    pub fn lexeme(&self) -> String {
        let arguments = self.runtime_arguments();
        match &self.lexer_error {
            Some(error) => format!("impl __rt::Convertible<{arguments}, {error}>"),
            None => format!("impl __rt::AnyLexeme<{arguments}>"),
        }
    }

    /// The function that such a thing must pass through before the runtime takes it, if any.
    pub fn converter(&self) -> Option<String> {
        let error = self.lexer_error.as_ref()?;
        Some(runtime::entry::converter(&format!(
            "{}, {error}",
            self.runtime_arguments()
        )))
    }

    /// A token between its start and its end.
    pub fn spanned_token(&self) -> String {
        format!("({0}, {1}, {0})", self.location, self.token)
    }

    /// The arguments that most of the runtime's types take.
    pub fn runtime_arguments(&self) -> String {
        format!("{}, {}, {}", self.location, self.token, self.error)
    }
}

fn named(modules: &[&str], name: &str) -> RustType {
    RustType::path(modules, name, Vec::new())
}

/// The name of the generated enum of tokens.
pub fn token_name() -> PublicName {
    PublicName::of_type("Token").reserved()
}

/// Aliases for the types that the grammar states. The lifetimes must be the first of `generics`.
fn aliases(grammar: &Grammar, generics: &[Generic]) -> Aliases {
    let mut types = grammar.symbol_types();
    for (setting, text) in &grammar.interface.settings {
        if !matches!(
            setting,
            Setting::Generics | Setting::Where | Setting::Derive
        ) {
            types.push(Type::written(text));
        }
    }
    for parameter in &grammar.interface.parameters {
        let mut ty = RustType::parse(&parameter.ty.text);
        while let RustType::Reference(reference) = ty {
            ty = reference.target.clone();
        }
        // An alias would change what a `dyn` or an elided lifetime means.
        if matches!(ty, RustType::Path(_)) && ty.name_elided(|| "'elided".to_string()) == ty {
            types.push(Type::new(ty, parameter.ty.span));
        }
    }
    let mut variables = Vec::new();
    for generic in generics {
        let declaration = match generic.kind {
            GenericKind::Constant => &generic.declaration,
            _ => &generic.name,
        };
        variables.push(Variable {
            name: generic.name.clone(),
            declaration: declaration.clone(),
        });
    }
    Aliases::new(types, &variables)
}

/// Declares the lifetimes that the grammar's types use, in the order of their first uses. That order
/// is public, since `IncrementalParser` and `Token` take them as arguments.
fn add_used_lifetimes(grammar: &Grammar, settings: &[&RustType], generics: &mut Vec<Generic>) {
    let mut declared = Vec::new();
    for parameter in &grammar.interface.parameters {
        declared.push(RustType::parse(&parameter.ty.text));
    }
    declared.extend(generics.iter().map(Generic::parsed));
    if let Some(clause) = grammar.interface.setting(Setting::Where) {
        declared.extend(
            rust::split_commas(&clause.text)
                .into_iter()
                .map(RustType::parse),
        );
    }

    let mut types = settings.to_vec();
    types.extend(token_types(grammar));
    for rule in grammar.nonterminals.iter() {
        if let Ok(ty) = &rule.ty {
            types.push(&ty.rust);
        }
    }
    types.extend(&declared);
    for production in grammar.productions.iter() {
        production.for_each_recipe(&mut |recipe, _| {
            if let Some(ty) = &recipe.ty {
                types.push(&ty.rust);
            }
        });
    }

    // The productions of a rule come together, so this spares most of the hashing.
    types.dedup();
    let mut seen = Set::default();
    for ty in types {
        if seen.insert(ty) {
            for lifetime in ty.free_lifetimes() {
                add_lifetime(lifetime, GenericKind::Lifetime, generics);
            }
        }
    }
}

fn add_lifetime(name: &str, kind: GenericKind, generics: &mut Vec<Generic>) {
    if generics.iter().all(|generic| generic.name != name) {
        generics.push(Generic::plain(name, kind));
    }
}

/// Adds a lifetime to `generics` for each that the type leaves out.
fn parameter(name: &Text, ty: &Text, aliases: &Aliases, generics: &mut Vec<Generic>) -> Parameter {
    let written = RustType::parse(&ty.text);
    let full = written.name_elided(|| {
        let lifetime = format!("'__p{}", generics.len());
        add_lifetime(&lifetime, GenericKind::ElidedLifetime, generics);
        lifetime
    });
    let passing = match &full {
        RustType::Reference(reference) if reference.mutable => Passing::Unique,
        RustType::Reference(_) => Passing::Shared,
        _ => Passing::Owned,
    };
    Parameter {
        word: name.text.clone(),
        name: rust::identifier(&name.text).unwrap_or_default(),
        field: format!("parameter_{}", name.text.trim_start_matches("r#")),
        field_type: aliases.apply(&full).to_rust(""),
        ty: full,
        written_type: aliases.apply(&written).to_rust(""),
        type_span: ty.span,
        passing,
    }
}

/// The types of the tokens' values.
fn token_types(grammar: &Grammar) -> Vec<&RustType> {
    let mut types = Vec::new();
    for token in grammar.terminals.iter() {
        if let Some(ty) = &token.ty {
            types.push(&ty.rust);
        }
    }
    types.dedup();
    types
}

/// The `Token` enum may have only the parameters that it uses, so one whose bounds mention any other
/// loses its bounds.
fn token_generics(grammar: &Grammar, generics: &[Generic]) -> Vec<Generic> {
    let used = mentioned(generics, &token_types(grammar));
    let is_used = |other: &Generic| used.iter().any(|generic| generic.name == other.name);
    let mut result = used.clone();
    for generic in &mut result {
        if !mentioned(generics, &[&generic.parsed()])
            .iter()
            .all(is_used)
        {
            generic.declaration = generic.name.clone();
        }
    }
    result
}
