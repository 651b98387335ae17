//! The types that the parts of a generated lexer share.

use crate::emit::code::{Impl, angled};
use crate::emit::context::Context;
use crate::emit::generics::{Declare, Generic, GenericKind};
use crate::emit::runtime;
use crate::lexer::encoding::used_parameters;
use crate::lower::flat::Type;
use crate::lower::lexicon::Lexicon;

/// The lifetime of the text.
pub const INPUT: &str = "'input";

/// Some generic parameters, of which the first is always the lifetime of the text.
pub struct Generics(pub Vec<Generic>);

impl Generics {
    pub fn with_input<'a>(others: impl IntoIterator<Item = &'a Generic>) -> Generics {
        let mut generics = vec![Generic::plain(INPUT, GenericKind::Lifetime)];
        generics.extend(
            others
                .into_iter()
                .filter(|generic| generic.name != INPUT)
                .cloned(),
        );
        Generics(generics)
    }

    /// A type with all of them as its arguments.
    pub fn apply(&self, name: &str) -> String {
        let names: Vec<&str> = self.0.iter().map(|generic| &*generic.name).collect();
        format!("{name}{}", angled(&names))
    }

    pub fn implementation(&self, target: &str, allowed: &[&str]) -> Impl {
        let mut block = Impl::new(target, allowed);
        block.declare(&self.0);
        block
    }
}

pub struct LexerTypes {
    /// Those of `__Lexicon`, which holds the `%state`s.
    pub lexicon_generics: Generics,
    /// Those of the public `Lexer`, and of the actions.
    pub generics: Generics,
    /// Whether the actions use a `%parameter`. Their host is then a `__Grammar`.
    pub uses_parameters: bool,
    /// Whether some action may give other tokens than its own.
    pub emits: bool,
    /// `str` or `[u8]`.
    pub text: &'static str,
}

impl LexerTypes {
    pub fn new(context: &Context<'_>, lexicon: &Lexicon) -> LexerTypes {
        let signature = &context.signature;
        let states: Vec<Type> = lexicon
            .states
            .iter()
            .map(|state| Type::written(&state.ty))
            .collect();
        let is_needed = |generic: &&Generic| {
            signature
                .lexer_generics
                .iter()
                .any(|needed| needed.name == generic.name)
                || states
                    .iter()
                    .any(|state| state.rust.mentions(&generic.name))
        };
        let uses_parameters = lexicon
            .rules
            .iter()
            .any(|rule| !used_parameters(context.grammar, rule).is_empty());
        LexerTypes {
            lexicon_generics: Generics::with_input(signature.generics.iter().filter(is_needed)),
            generics: Generics::with_input(
                signature
                    .generics
                    .iter()
                    .filter(|generic| uses_parameters || is_needed(generic)),
            ),
            uses_parameters,
            emits: lexicon.rules.iter().any(|rule| rule.emits()),
            text: runtime::lexer::text_type(lexicon.reads_bytes),
        }
    }

    /// As in `__Lexicon<'input, T>`.
    pub fn lexicon(&self) -> String {
        self.lexicon_generics.apply("__Lexicon")
    }

    /// An expression for a new one.
    pub fn new_lexicon(&self) -> String {
        let mut types = Vec::new();
        for generic in &self.lexicon_generics.0 {
            if !generic.is_lifetime() {
                types.push(generic.name.as_str());
            }
        }
        let separator = if types.is_empty() { "" } else { "::" };
        format!("__Lexicon{separator}{}::new()", angled(&types))
    }

    pub fn cursor(&self) -> String {
        format!("&mut __rt::Cursor<'input, {}>", self.text)
    }
}
