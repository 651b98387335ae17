//! The generic parameters of a grammar, with their bounds from `%generics` and `%where`.

use crate::grammar::Grammar;
use crate::syntax::rust::{self, Kind};
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::Setting;

#[derive(Clone, Copy, PartialEq)]
pub enum GenericKind {
    Lifetime,
    /// It stands for a lifetime that a `%parameter` leaves out, as the entry functions do too.
    ElidedLifetime,
    Type,
    Constant,
}

#[derive(Clone)]
pub struct Generic {
    pub name: String,
    /// The name with its bounds.
    pub declaration: String,
    pub kind: GenericKind,
    /// Those of `%where` that mention it, and none of the parameters before it.
    predicates: Vec<Predicate>,
}

/// One `subject: bounds` of `%where`.
#[derive(Clone)]
struct Predicate {
    subject: String,
    bounds: String,
    /// The names of the parameters that it mentions.
    parameters: Vec<String>,
}

impl Generic {
    /// One with no bounds.
    pub fn plain(name: &str, kind: GenericKind) -> Generic {
        Generic {
            name: name.to_string(),
            declaration: name.to_string(),
            kind,
            predicates: Vec::new(),
        }
    }

    pub fn is_lifetime(&self) -> bool {
        matches!(
            self.kind,
            GenericKind::Lifetime | GenericKind::ElidedLifetime
        )
    }

    pub fn is_elided(&self) -> bool {
        self.kind == GenericKind::ElidedLifetime
    }

    pub fn is_static(&self) -> bool {
        match self.kind {
            GenericKind::Constant => true,
            GenericKind::Type => self
                .declaration
                .split([':', '+'])
                .any(|bound| bound.trim() == "'static"),
            GenericKind::Lifetime | GenericKind::ElidedLifetime => false,
        }
    }

    /// The declaration as one opaque type, which is enough to find the names in it.
    pub fn parsed(&self) -> RustType {
        RustType::parse(&self.declaration)
    }
}

/// The head of an item that can have generic parameters.
pub trait Declare {
    fn add_generic(&mut self, declaration: &str);

    fn add_bound(&mut self, subject: &str, bounds: &str);

    /// Adds some parameters, and each predicate that mentions no others.
    fn declare<'a>(&mut self, generics: impl IntoIterator<Item = &'a Generic>) {
        let generics: Vec<&Generic> = generics.into_iter().collect();
        let is_declared = |name: &String| generics.iter().any(|generic| generic.name == *name);
        for generic in &generics {
            self.add_generic(&generic.declaration);
            for predicate in &generic.predicates {
                if predicate.parameters.iter().all(is_declared) {
                    self.add_bound(&predicate.subject, &predicate.bounds);
                }
            }
        }
    }
}

/// `codegen` has the same two methods for each kind of item, but no trait for them.
macro_rules! declare_through_codegen {
    ($($item:ty),*) => {$(
        impl Declare for $item {
            fn add_generic(&mut self, declaration: &str) {
                self.generic(declaration);
            }

            fn add_bound(&mut self, subject: &str, bounds: &str) {
                self.bound(subject, bounds);
            }
        }
    )*};
}

declare_through_codegen!(codegen::Function, codegen::Struct, codegen::Enum);

pub fn declared_generics(grammar: &Grammar) -> Vec<Generic> {
    let Some(list) = grammar.interface.setting(Setting::Generics) else {
        return Vec::new();
    };
    let mut generics = Vec::new();
    for declaration in rust::split_commas(&rust::one_line(&list.text)) {
        let mut words = rust::tokens(declaration);
        words.retain(|token| token.kind != Kind::Mark);
        let (name, kind) = match words[..] {
            [first, name, ..] if first.text == "const" => (name, GenericKind::Constant),
            [name, ..] if name.kind == Kind::Lifetime => (name, GenericKind::Lifetime),
            [name, ..] => (name, GenericKind::Type),
            [] => continue,
        };
        generics.push(Generic {
            declaration: declaration.to_string(),
            ..Generic::plain(name.text, kind)
        });
    }
    generics
}

/// Gives each predicate of `%where` to the first of `generics` that it mentions. One that mentions none says nothing.
pub fn add_predicates(grammar: &Grammar, generics: &mut [Generic]) {
    let Some(clause) = grammar.interface.setting(Setting::Where) else {
        return;
    };
    for text in rust::split_commas(&rust::one_line(&clause.text)) {
        let Some((subject, bounds)) = rust::split_bounds(text) else {
            continue;
        };
        let tokens = rust::tokens(text);
        let mut parameters: Vec<String> = generics
            .iter()
            .map(|generic| generic.name.clone())
            .collect();
        parameters.retain(|name| tokens.iter().any(|token| token.text == name));
        if let Some(first) = generics
            .iter_mut()
            .find(|generic| parameters.contains(&generic.name))
        {
            first.predicates.push(Predicate {
                subject: subject.to_string(),
                bounds: bounds.to_string(),
                parameters,
            });
        }
    }
}

/// Those of `generics` that any of `types` uses.
pub fn mentioned(generics: &[Generic], types: &[&RustType]) -> Vec<Generic> {
    let mut used = generics.to_vec();
    used.retain(|generic| types.iter().any(|ty| ty.mentions(&generic.name)));
    used
}

/// A tuple type for a `PhantomData`, which uses each of `generics` that has to be used.
pub fn phantom_tuple(generics: &[Generic]) -> String {
    let mut parts = Vec::new();
    for generic in generics {
        if generic.is_lifetime() {
            parts.push(format!("&{} (),", generic.name));
        } else if generic.kind == GenericKind::Type {
            parts.push(format!("fn(&{}),", generic.name));
        }
    }
    format!("({})", parts.join(" "))
}
