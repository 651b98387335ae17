//! Finds out whether the user's code uses a name for an item that a glob import might bring.
//!
//! Only rustc knows what a glob brings, so this errs towards yes. The exception is code that plainly means the generated
//! item, as `Token::PLUS` does for a declared token: it keeps that meaning whatever is imported.

use std::rc::Rc;

use super::outline::{Namespace, bare, closing, reads};
use crate::grammar::Grammar;
use crate::lower::action::Action;
use crate::support::hash::Set;
use crate::syntax::rust::{self, Kind, Token};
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
    /// An expression or a pattern. A rule's action has variables in scope.
    Expression(Option<Rc<Action>>),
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
            add(&text.text, FragmentKind::Expression(None));
        }
        if let Some(inserted) = &token.inserted {
            add(&inserted.text, FragmentKind::Expression(None));
        }
    }
    if let Some(lexicon) = &grammar.lexicon {
        let actions = lexicon.rules.iter().flat_map(|rule| &rule.action);
        for code in actions.chain(lexicon.states.iter().flat_map(|state| &state.initial)) {
            add(&code.text, FragmentKind::Expression(None));
        }
    }
    let mut seen = Set::default();
    for production in grammar.productions.iter() {
        production.for_each_recipe(&mut |recipe, _| {
            let action = &recipe.action;
            if seen.insert(Rc::as_ptr(action)) {
                add(
                    &action.code.text,
                    FragmentKind::Expression(Some(action.clone())),
                );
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
    as_generated: bool,
    pub as_macro: bool,
}

impl Usage {
    pub fn may_be_imported(self) -> bool {
        self.as_item && !self.as_generated
    }
}

pub struct Mentions<'a> {
    grammar: &'a Grammar,
    fragments: Vec<Fragment>,
    /// Every word of the fragments. It answers for the many names that are in none.
    words: Set<String>,
}

impl<'a> Mentions<'a> {
    pub fn new(grammar: &'a Grammar, fragments: Vec<Fragment>) -> Mentions<'a> {
        let mut words = Set::default();
        for fragment in &fragments {
            for word in fragment.code.split(rust::ends_word) {
                if !word.is_empty() && !words.contains(word) {
                    words.insert(word.to_string());
                }
            }
        }
        Mentions {
            grammar,
            fragments,
            words,
        }
    }

    pub fn usage(&self, name: &str, namespace: Namespace) -> Usage {
        let mut usage = Usage::default();
        if !self.words.contains(name) {
            return usage;
        }
        for fragment in &self.fragments {
            if rust::has_word(&fragment.code, name) {
                self.read(fragment, name, namespace, &mut usage);
            }
        }
        usage
    }

    fn read(&self, fragment: &Fragment, name: &str, namespace: Namespace, usage: &mut Usage) {
        let tokens = rust::tokens(&fragment.code);
        let is_variable = is_variable(fragment, &tokens, name);
        let mut attribute_end = 0;
        for (index, token) in tokens.iter().enumerate() {
            if reads(&tokens, index, &["#", "["]) {
                attribute_end = closing(&tokens, index + 1);
            }
            if token.kind != Kind::Word || bare(token.text) != name {
                continue;
            }
            let before = text_before(&tokens, index, 1);
            let after = tokens.get(index + 1).map_or("", |next| next.text);
            let is_member = before == "." && text_before(&tokens, index, 2) != ".";
            let is_qualified =
                before == "::" && !matches!(text_before(&tokens, index, 2), "self" | "super");
            if is_member || is_qualified {
                continue;
            }
            usage.as_macro |= after == "!" || index < attribute_end;
            if namespace == Namespace::Types {
                usage.as_item = true;
                usage.as_generated |= name == "Token" && self.names_a_token(&tokens, index);
            } else if !matches!(fragment.kind, FragmentKind::Type) && after != "::" {
                usage.as_item |= after == "(" || !is_variable;
                usage.as_generated |= self.parses_what_is_lexed(&tokens, index);
            }
        }
    }

    /// Whether the `Token` at `index` starts a path to a token of the grammar, or a `use` of them all.
    fn names_a_token(&self, tokens: &[Token<'_>], index: usize) -> bool {
        if !reads(tokens, index + 1, &["::"]) {
            return false;
        }
        let variant = index + 2 + usize::from(reads(tokens, index + 2, &["{"]));
        let Some(variant) = tokens.get(variant) else {
            return false;
        };
        let mut declared = self.grammar.tokens();
        variant.text == "*" || declared.any(|(_, token)| token.name == bare(variant.text))
    }

    /// Whether the name at `index` is either function of a call such as `start(lex(text))`.
    fn parses_what_is_lexed(&self, tokens: &[Token<'_>], index: usize) -> bool {
        if self.grammar.lexicon.is_none() {
            return false;
        }
        if reads(tokens, index + 1, &["(", "lex", "("]) {
            return self.is_entry(tokens[index].text);
        }
        index >= 2
            && reads(tokens, index - 1, &["(", "lex", "("])
            && self.is_entry(tokens[index - 2].text)
    }

    fn is_entry(&self, name: &str) -> bool {
        self.grammar.starts.iter().any(|start| {
            let suffix = bare(name).strip_prefix(&start.name.text);
            suffix.is_some_and(|suffix| suffix.is_empty() || suffix.starts_with('_'))
        })
    }
}

/// Whether a fragment seems to have a variable or a field of this name.
fn is_variable(fragment: &Fragment, tokens: &[Token<'_>], name: &str) -> bool {
    if let FragmentKind::Expression(Some(action)) = &fragment.kind {
        let mut bindings = action.bindings.iter().flatten();
        if bindings.any(|binding| rust::has_word(&binding.pattern, name)) {
            return true;
        }
    }
    (0..tokens.len()).any(|index| {
        bare(tokens[index].text) == name
            && (matches!(text_before(tokens, index, 1), "let" | "mut" | "for" | "|")
                || reads(tokens, index + 1, &[":"])
                || is_in_pattern(tokens, index))
    })
}

/// Whether the word at `index` is followed by the end of a pattern, as in `Some((word, _)) =>`.
fn is_in_pattern(tokens: &[Token<'_>], mut index: usize) -> bool {
    loop {
        index += 1;
        match tokens.get(index).map_or("", |token| token.text) {
            "=" => return !reads(tokens, index + 1, &["="]),
            "in" | "if" | "@" => return true,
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

fn text_before<'a>(tokens: &[Token<'a>], index: usize, distance: usize) -> &'a str {
    index
        .checked_sub(distance)
        .map_or("", |index| tokens[index].text)
}
