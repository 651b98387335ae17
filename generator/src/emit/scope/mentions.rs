//! Finds where the user's code has a name, and whether that could stand for an item which a glob import brings.
//!
//! Only rustc knows what a glob brings, so this errs towards yes.

use std::rc::Rc;

use super::outline::{Namespace, bare, closing, defines, reads};
use crate::emit::aliases;
use crate::grammar::{Grammar, Symbol};
use crate::lower::action::Action;
use crate::lower::flat::{Production, Recipe, Type};
use crate::support::hash::Set;
use crate::syntax::rust::{self, Kind, Token};
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::TokenPattern;

/// A piece of the user's Rust.
pub struct Fragment {
    pub code: String,
    pub kind: FragmentKind,
}

pub enum FragmentKind {
    /// A header or a trailer.
    Items,
    /// A type, or a list of traits or of generic parameters.
    Type,
    /// An expression or a pattern outside of the rules.
    Expression,
    Action(RuleAction),
}

/// The action of a rule, with what the types around it show.
pub struct RuleAction {
    action: Rc<Action>,
    /// Its variables that hold a number, a text or the like.
    pub scalars: Vec<String>,
    /// Whether its type is unknown, or seems to have a `Result` in it.
    pub may_yield_result: bool,
}

impl RuleAction {
    /// The symbols of `recipe` start at `offset` in `production`.
    fn new(grammar: &Grammar, production: &Production, recipe: &Recipe, offset: usize) -> Self {
        let mut scalars = Vec::new();
        let operands = recipe.placed_operands(offset);
        for (binding, (operand, start)) in recipe.action.bindings.iter().zip(operands) {
            let ty = match &operand.inlined {
                Some(inner) => inner.ty.as_ref(),
                None => type_of(grammar, production.rhs[start]),
            };
            if let (Some(binding), Some(ty)) = (binding, ty)
                && is_scalar(&ty.rust)
            {
                scalars.push(binding.pattern.clone());
            }
        }
        let mut ty = recipe.ty.as_ref();
        let outermost = production.recipe.as_deref();
        if outermost.is_some_and(|outermost| std::ptr::eq(outermost, recipe)) {
            ty = type_of(grammar, Symbol::Nonterminal(production.lhs));
        }
        RuleAction {
            action: recipe.action.clone(),
            scalars,
            may_yield_result: ty.is_none_or(|ty| ty.rust.to_rust("()").contains("Result")),
        }
    }
}

fn type_of(grammar: &Grammar, symbol: Symbol) -> Option<&Type> {
    match symbol {
        Symbol::Terminal(id) => grammar.terminals[id].ty.as_ref(),
        Symbol::Nonterminal(id) => grammar.nonterminals[id].ty.as_ref().ok(),
    }
}

/// Whether a type is made of numbers, texts and the like, so that it is neither a function nor a stream of tokens.
pub fn is_scalar(ty: &RustType) -> bool {
    let words = ty.first_words();
    words
        .iter()
        .all(|word| aliases::is_plain(word) || matches!(*word, "String" | "Vec"))
}

/// All of the user's Rust. Actions and types that are repeated come once.
pub fn fragments(grammar: &Grammar) -> Vec<Fragment> {
    let mut all = Vec::new();
    let mut add = |code: &str, kind| {
        let code = code.to_string();
        all.push(Fragment { code, kind });
    };
    let interface = &grammar.interface;
    for items in interface.headers.iter().chain(&interface.trailers) {
        add(&items.text, FragmentKind::Items);
    }
    for (_, text) in &interface.settings {
        add(&text.text, FragmentKind::Type);
    }
    for parameter in &interface.parameters {
        add(&parameter.ty.text, FragmentKind::Type);
    }
    for (_, token) in grammar.tokens() {
        if let Some(TokenPattern::Whole(text) | TokenPattern::Variant(text)) = &token.pattern {
            add(&text.text, FragmentKind::Expression);
        }
        if let Some(inserted) = &token.inserted {
            add(&inserted.text, FragmentKind::Expression);
        }
    }
    if let Some(lexicon) = &grammar.lexicon {
        let actions = lexicon.rules.iter().flat_map(|rule| &rule.action);
        for code in actions.chain(lexicon.states.iter().flat_map(|state| &state.initial)) {
            add(&code.text, FragmentKind::Expression);
        }
    }
    let mut seen = Set::default();
    for production in grammar.productions.iter() {
        production.for_each_recipe(&mut |recipe, offset| {
            if seen.insert(Rc::as_ptr(&recipe.action)) {
                let action = RuleAction::new(grammar, production, recipe, offset);
                add(&recipe.action.code.text, FragmentKind::Action(action));
            }
        });
    }
    for ty in grammar.symbol_types() {
        add(&ty.rust.to_rust("()"), FragmentKind::Type);
    }
    all
}

/// How the user's code uses one name.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub as_item: bool,
    pub as_macro: bool,
}

pub struct Mentions {
    fragments: Vec<Fragment>,
    /// Every word of the fragments. It answers for the many names that are in none.
    words: Set<String>,
}

impl Mentions {
    pub fn new(fragments: Vec<Fragment>) -> Mentions {
        let mut words = Set::default();
        for fragment in &fragments {
            for word in fragment.code.split(rust::ends_word) {
                if !word.is_empty() && !words.contains(word) {
                    words.insert(word.to_string());
                }
            }
        }
        Mentions { fragments, words }
    }

    /// The fragments that have a word, if only in a string or a comment.
    pub fn having(&self, word: &str) -> Vec<&Fragment> {
        let mut having = Vec::new();
        if self.words.contains(word) {
            having.extend(&self.fragments);
            having.retain(|fragment: &&Fragment| rust::has_word(&fragment.code, word));
        }
        having
    }

    pub fn usage(&self, name: &str, namespace: Namespace) -> Usage {
        let mut usage = Usage::default();
        for fragment in self.having(name) {
            let found = Occurrences::new(fragment, name);
            let tokens = &found.tokens;
            usage.as_item |= namespace == Namespace::Values && found.is_formatted();
            for place in &found.places {
                let index = place.index;
                let after = tokens.get(index + 1).map_or("", |next| next.text);
                usage.as_macro |= after == "!" || place.is_in_attribute;
                if namespace == Namespace::Types {
                    usage.as_item = true;
                } else if !matches!(fragment.kind, FragmentKind::Type) {
                    usage.as_item |= match after {
                        "(" => true,
                        "::" => reads(tokens, index + 2, &["<"]),
                        _ => !found.is_variable(index),
                    };
                }
            }
        }
        usage
    }

    /// Whether the code has `name::item` or `name!`.
    pub fn is_module_or_macro(&self, name: &str) -> bool {
        for fragment in self.having(name) {
            let found = Occurrences::new(fragment, name);
            for index in found.unqualified() {
                let reads = |texts: &[&str]| reads(&found.tokens, index + 1, texts);
                if reads(&["::"]) && !reads(&["::", "<"]) || reads(&["!"]) && !reads(&["!", "="]) {
                    return true;
                }
            }
        }
        false
    }
}

/// Where one fragment has one name.
pub struct Occurrences<'a> {
    pub tokens: Vec<Token<'a>>,
    name: &'a str,
    /// Members are left out, and so are the ends of paths that lead elsewhere.
    places: Vec<Place>,
    /// Whether its rule gives the fragment a variable of this name.
    is_given: bool,
    /// Whether the fragment defines or imports the name inside some brackets, where it hides any other.
    pub has_inner_item: bool,
}

struct Place {
    index: usize,
    is_in_attribute: bool,
    is_in_module: bool,
    /// Whether it is the name before the colon in `Struct { name: value }`.
    is_field: bool,
    /// If a pattern binds a variable here, the index from which that is in scope.
    binds_from: Option<usize>,
}

impl<'a> Occurrences<'a> {
    pub fn new(fragment: &'a Fragment, name: &'a str) -> Occurrences<'a> {
        let tokens = rust::tokens(&fragment.code);
        let is_list_of_items = matches!(fragment.kind, FragmentKind::Items);
        let mut places = Vec::new();
        let mut has_inner_item = false;
        let mut attribute_end = 0;
        let mut module_end = 0;
        let mut is_in_import = false;
        let mut open_brackets = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            if token.nesting() > 0 {
                open_brackets.push(index);
            } else if token.nesting() < 0 {
                open_brackets.pop();
            }
            let is_inner = !is_list_of_items || !open_brackets.is_empty();
            match token.text {
                "#" if reads(&tokens, index + 1, &["["]) => {
                    attribute_end = closing(&tokens, index + 1);
                }
                "mod" if reads(&tokens, index + 2, &["{"]) => {
                    module_end = module_end.max(closing(&tokens, index + 2));
                }
                "use" => is_in_import = is_inner,
                ";" => is_in_import = false,
                _ => {}
            }
            if token.kind != Kind::Word || bare(token.text) != name {
                continue;
            }
            let before = text_before(&tokens, index, 1);
            let is_imported = is_in_import && !reads(&tokens, index + 1, &["::"]);
            has_inner_item |= is_imported || is_inner && defines(before);

            let is_member = before == "." && text_before(&tokens, index, 2) != ".";
            let is_qualified =
                before == "::" && !matches!(text_before(&tokens, index, 2), "self" | "super");
            if is_member || is_qualified {
                continue;
            }
            let is_field = reads(&tokens, index + 1, &[":"])
                && matches!(before, "{" | ",")
                && open_brackets.last().is_some_and(|&opening| {
                    tokens[opening].text == "{"
                        && text_before(&tokens, opening, 1).starts_with(char::is_uppercase)
                });
            places.push(Place {
                index,
                is_in_attribute: index < attribute_end,
                is_in_module: index < module_end,
                is_field,
                binds_from: if is_field {
                    None
                } else {
                    binds_from(&tokens, index)
                },
            });
        }
        let mut is_given = false;
        if let FragmentKind::Action(action) = &fragment.kind {
            let mut bindings = action.action.bindings.iter().flatten();
            is_given = bindings.any(|binding| rust::has_word(&binding.pattern, name));
        }
        Occurrences {
            tokens,
            name,
            places,
            is_given,
            has_inner_item,
        }
    }

    /// The indices at which the name is looked up in the parser's own module.
    pub fn unqualified(&self) -> Vec<usize> {
        let mut indices = Vec::new();
        for place in &self.places {
            let leads_out = text_before(&self.tokens, place.index, 2) == "super"
                && text_before(&self.tokens, place.index, 1) == "::";
            if !leads_out && !place.is_in_attribute && !place.is_in_module {
                indices.push(place.index);
            }
        }
        indices
    }

    /// Whether the name at `index` seems to be that of a variable or a field.
    pub fn is_variable(&self, index: usize) -> bool {
        self.is_given
            || self.places.iter().any(|place| match place.binds_from {
                Some(start) => place.index == index || start <= index,
                None => place.index == index && place.is_field,
            })
    }

    /// Whether the fragment itself seems to bind a variable of this name.
    pub fn is_bound_in_code(&self) -> bool {
        self.places.iter().any(|place| place.binds_from.is_some())
    }

    /// Whether a format string has `{name}`, and no variable is meant.
    pub fn is_formatted(&self) -> bool {
        let holes = [format!("{{{}}}", self.name), format!("{{{}:", self.name)];
        let mut macro_end = 0;
        for (index, token) in self.tokens.iter().enumerate() {
            if reads(&self.tokens, index, &["!", "("]) {
                macro_end = macro_end.max(closing(&self.tokens, index + 1));
            } else if token.kind == Kind::Literal && index < macro_end {
                let text = token.text.replace("{{", "");
                if holes.iter().any(|hole| text.contains(hole)) {
                    return !self.is_given && !self.is_bound_in_code();
                }
            }
        }
        false
    }
}

/// If the word at `index` seems to bind a variable, the index from which that is in scope.
fn binds_from(tokens: &[Token<'_>], index: usize) -> Option<usize> {
    let before = text_before(tokens, index, 1);
    if before == "let" || before == "mut" && text_before(tokens, index, 2) == "let" {
        // The value that it is given cannot see it yet.
        let mut depth = 0;
        for (end, token) in tokens.iter().enumerate().skip(index) {
            depth += token.nesting();
            if depth < 0 || depth == 0 && token.text == ";" {
                return Some(end);
            }
        }
        return Some(index);
    }
    let is_bound = matches!(before, "mut" | "for" | "|") && !reads(tokens, index + 1, &["("])
        || reads(tokens, index + 1, &[":"])
        || is_in_pattern(tokens, index);
    is_bound.then_some(index)
}

/// Whether the word at `index` is followed by the end of a pattern, as in `Some((word, _)) =>`.
fn is_in_pattern(tokens: &[Token<'_>], mut index: usize) -> bool {
    loop {
        index += 1;
        match tokens.get(index).map_or("", |token| token.text) {
            "=" => return !reads(tokens, index + 1, &["="]),
            "in" | "if" | "@" | "|" => return true,
            ")" | "]" | "}" => {}
            "," => {
                // Pass over the other parts, up to the bracket that closes them.
                let mut depth = 0;
                while let Some(next) = tokens.get(index + 1)
                    && depth + next.nesting() >= 0
                {
                    depth += next.nesting();
                    index += 1;
                }
            }
            _ => return false,
        }
    }
}

pub fn text_before<'a>(tokens: &[Token<'a>], index: usize, distance: usize) -> &'a str {
    index
        .checked_sub(distance)
        .map_or("", |index| tokens[index].text)
}
