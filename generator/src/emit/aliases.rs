//! Gives each of the user's types a name, so that it is written in the output once.
//!
//! rustc reports a misspelt type wherever it is written, and a parser repeats its types many times. Behind an alias there
//! is one error, on a line that has the place in the grammar. Messages and rustdoc still show the type itself.

use std::cell::Cell;

use super::code::{Code, UNFORMATTED, angled};
use crate::lower::flat::Type;
use crate::support::hash::Map;
use crate::support::order::Order;
use crate::support::source::{Sources, Span};
use crate::syntax::rust_type::RustType;

/// A type that has no other words than these, numbers and generated names is written as it is.
const PLAIN_WORDS: [&str; 20] = [
    "bool", "char", "str", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16",
    "u32", "u64", "u128", "usize", "mut", "as", "Option",
];

/// These mean nothing in an alias.
const CONTEXTUAL_WORDS: [&str; 3] = ["_", "impl", "Self"];

/// Whether a word is one of Rust's own, such as `u8`.
pub fn is_plain(word: &str) -> bool {
    PLAIN_WORDS.contains(&word)
}

/// A generic parameter of the grammar.
pub struct Variable {
    pub name: String,
    /// How an alias declares it, which is without bounds.
    pub declaration: String,
}

struct Alias {
    /// The name with its generic parameters.
    declaration: String,
    /// The same with them as arguments.
    reference: RustType,
    ty: RustType,
    span: Span,
    /// Only those that are used are written, since a grammar may never need a type that it states.
    is_used: Cell<bool>,
}

#[derive(Default)]
pub struct Aliases {
    /// A type comes after its parts.
    all: Vec<Alias>,
    index_of: Map<RustType, usize>,
}

impl Aliases {
    /// The lifetimes must be the first of the `variables`.
    pub fn new(mut types: Vec<Type>, variables: &[Variable]) -> Aliases {
        types.order_by_key(|ty| ty.rust.token_count());
        let mut aliases = Aliases::default();
        for ty in types {
            if !aliases.index_of.contains_key(&ty.rust) && aliases.is_wanted(&ty.rust, variables) {
                aliases.add(ty, variables);
            }
        }
        aliases
    }

    fn is_wanted(&self, ty: &RustType, variables: &[Variable]) -> bool {
        let is_variable = |word: &str| variables.iter().any(|variable| variable.name == word);
        // `T::Item` needs the bounds of `T`, and the type of `error` has generic parameters that are not in sight.
        if ty.has_recovery()
            || variables
                .iter()
                .any(|variable| ty.projects_from(&variable.name))
        {
            return false;
        }
        let rest = ty.replace_parts(&|part| self.index_of.contains_key(part).then(RustType::unit));
        let words = rest.first_words();
        let is_known = |word: &&str| {
            is_plain(word)
                || is_variable(word)
                || word.starts_with("__")
                || word.starts_with(|first: char| first.is_ascii_digit())
        };
        // The name is known, but without its argument it is an error wherever it is written.
        let is_incomplete = *ty == RustType::path(&[], "Option", Vec::new());
        (is_incomplete || !words.iter().all(is_known))
            && !words.iter().any(|word| CONTEXTUAL_WORDS.contains(word))
    }

    fn add(&mut self, ty: Type, variables: &[Variable]) {
        let name = format!("__T{}{}", self.all.len(), hint(&ty.rust));
        let lifetimes = ty.rust.free_lifetimes();
        let mut declarations = Vec::new();
        let mut arguments = Vec::new();
        for variable in variables {
            let is_lifetime = variable.name.starts_with('\'');
            if lifetimes.contains(&&*variable.name)
                || !is_lifetime && ty.rust.mentions(&variable.name)
            {
                declarations.push(&*variable.declaration);
                arguments.push(RustType::parse(&variable.name));
            }
        }
        self.index_of.insert(ty.rust.clone(), self.all.len());
        self.all.push(Alias {
            declaration: format!("{name}{}", angled(&declarations)),
            reference: RustType::path(&[], &name, arguments),
            ty: ty.rust,
            span: ty.span,
            is_used: Cell::new(false),
        });
    }

    /// A type as the output has it.
    pub fn apply(&self, ty: &RustType) -> RustType {
        ty.replace_parts(&|part| self.reference_to(part))
    }

    fn reference_to(&self, ty: &RustType) -> Option<RustType> {
        let alias = &self.all[*self.index_of.get(ty)?];
        alias.is_used.set(true);
        Some(alias.reference.clone())
    }

    /// The definitions of the aliases that have been applied.
    pub fn definitions(&self, sources: &Sources) -> Code {
        let mut lines = Vec::new();
        // Writing one may be the first use of an earlier one.
        for alias in self.all.iter().rev() {
            if alias.is_used.get() {
                let inner = |part: &RustType| {
                    if *part == alias.ty {
                        None
                    } else {
                        self.reference_to(part)
                    }
                };
                let ty = alias.ty.replace_parts(&inner).to_rust("");
                let place = sources.place(alias.span);
                lines.push(format!("type {} = {ty}; // {place}", alias.declaration));
            }
        }
        let mut code = Code::new();
        for line in lines.into_iter().rev() {
            code.line(format!("#[{UNFORMATTED}] #[allow(dead_code)]"));
            code.line(line);
        }
        code
    }
}

/// The letters of the last segment of a path, to make a name readable.
fn hint(ty: &RustType) -> String {
    let path = ty.path_without_arguments().unwrap_or_default();
    let last = path.rsplit("::").next().unwrap_or_default();
    last.chars().filter(char::is_ascii_alphabetic).collect()
}
