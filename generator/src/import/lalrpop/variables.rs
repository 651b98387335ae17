//! Finds the uses of a variable in an action, to see whether it is needed and whether it can be replaced.
//!
//! This goes by tokens, and errs on the safe side: what might be a use counts as one, and a variable is replaced only
//! where every token around it is understood.

use std::ops::Range;

use crate::syntax::rust::{self, Kind, Token};
use crate::syntax::tree::Pattern;

/// The arguments of these macros are expressions.
const PLAIN_MACROS: [&str; 9] = [
    "vec",
    "format",
    "panic",
    "println",
    "eprintln",
    "assert",
    "assert_eq",
    "write",
    "writeln",
];

/// After these, a variable may be captured, or a name may mean something else.
const OPAQUE_WORDS: [&str; 4] = ["fn", "move", "async", "macro_rules"];

/// A place where an expression can stand for a variable.
pub struct Use {
    pub range: Range<usize>,
    /// Whether it is also the name of a field, as in `Span { start, end }`.
    pub is_shorthand: bool,
}

pub struct Code<'a> {
    pub tokens: Vec<Token<'a>>,
}

impl<'a> Code<'a> {
    pub fn new(text: &'a str) -> Code<'a> {
        Code {
            tokens: rust::tokens(text),
        }
    }

    /// The token that is `distance` after the one at `index`, or an empty text.
    pub fn near(&self, index: usize, distance: isize) -> &'a str {
        let token = index
            .checked_add_signed(distance)
            .and_then(|near| self.tokens.get(near));
        token.map_or("", |token| token.text)
    }

    pub fn has(&self, text: &str) -> bool {
        self.tokens.iter().any(|token| token.text == text)
    }

    /// The indices of the tokens that may be the variable: not a field, a method, a macro or a part of a path.
    fn mentions(&self, name: &str) -> impl Iterator<Item = usize> {
        (0..self.tokens.len()).filter(move |&index| {
            let is_member = self.near(index, -1) == "." && self.near(index, -2) != ".";
            let is_macro =
                self.near(index, 1) == "!" && matches!(self.near(index, 2), "(" | "[" | "{");
            let is_in_path = self.near(index, -1) == "::" || self.near(index, 1) == "::";
            let is_keyword = self.near(index, -1) == "$";
            self.tokens[index].text.trim_start_matches("r#") == name
                && !(is_member || is_macro || is_in_path || is_keyword)
        })
    }

    fn is_in_format_string(&self, name: &str) -> bool {
        let mut strings = self
            .tokens
            .iter()
            .filter(|token| token.kind == Kind::Literal);
        strings.any(|string| {
            let mut places = string
                .text
                .split('{')
                .skip(1)
                .filter_map(|rest| rest.split_once('}'));
            places.any(|(inside, _)| rust::has_word(inside, name))
        })
    }

    pub fn may_use(&self, name: &str) -> bool {
        self.mentions(name).next().is_some() || self.is_in_format_string(name)
    }

    /// Whether all that it asks of an `Option` is whether it has something.
    pub fn only_tests(&self, name: &str) -> bool {
        let is_test = |index| {
            self.near(index, 1) == "." && matches!(self.near(index, 2), "is_some" | "is_none")
        };
        self.mentions(name).all(is_test) && !self.is_in_format_string(name)
    }

    /// Whether the `|` at `index` opens the parameters of a closure.
    pub fn opens_closure(&self, index: usize) -> bool {
        self.tokens[index].text == "|"
            && matches!(
                self.near(index, -1),
                "" | "("
                    | "["
                    | "{"
                    | ","
                    | ";"
                    | ":"
                    | "="
                    | ">"
                    | "&"
                    | "move"
                    | "mut"
                    | "return"
            )
    }

    /// All uses of a variable, unless the name may ever mean anything else.
    pub fn plain_uses(&self, name: &str) -> Option<Vec<Use>> {
        if self.is_in_format_string(name) || OPAQUE_WORDS.iter().any(|word| self.has(word)) {
            return None;
        }
        let in_pattern = self.pattern_tokens();
        let mut uses = Vec::new();
        for index in self.mentions(name) {
            let openers = self.openers_around(index);
            let is_in_macro = |&opener: &usize| {
                self.near(opener, -1) == "!" && !PLAIN_MACROS.contains(&self.near(opener, -2))
            };
            if in_pattern[index] || openers.iter().any(is_in_macro) {
                return None;
            }
            let brace = openers
                .first()
                .filter(|&&opener| self.tokens[opener].text == "{");
            let starts_part = matches!(self.near(index, -1), "{" | ",");
            let mut is_shorthand = false;
            match (brace, self.near(index, 1)) {
                (Some(_), ":") if starts_part => continue,
                (_, ":") => return None,
                (_, "=") if self.near(index, 2) != "=" => return None,
                (Some(&brace), "," | "}") if starts_part => {
                    is_shorthand = self.opens_fields(brace, index)?
                }
                _ => {}
            }
            let range = self.tokens[index].range();
            uses.push(Use {
                range,
                is_shorthand,
            });
        }
        Some(uses)
    }

    /// Whether the brace at `opener`, with a lone name at `index`, is that of a struct, if one can tell.
    fn opens_fields(&self, opener: usize, index: usize) -> Option<bool> {
        let is_alone = index == opener + 1 && self.near(index, 1) == "}";
        if !is_alone {
            return Some(true);
        }
        let has_block = ["if", "match", "while", "for"]
            .iter()
            .any(|word| self.has(word));
        (!has_block && self.near(opener, -1).starts_with(char::is_uppercase)).then_some(true)
    }

    /// The brackets that are open at a token, from the innermost.
    fn openers_around(&self, index: usize) -> Vec<usize> {
        let mut openers = Vec::new();
        let mut depth = 0;
        for before in (0..index).rev() {
            depth += self.tokens[before].nesting();
            if depth > 0 {
                openers.push(before);
                depth = 0;
            }
        }
        openers
    }

    /// For each token, whether it may be part of a pattern.
    fn pattern_tokens(&self) -> Vec<bool> {
        let count = self.tokens.len();
        let mut in_pattern = vec![false; count];
        for index in 0..count {
            let range = match self.tokens[index].text {
                "let" => index..self.end_of_part(index, &["=", ";"]),
                "for" => index..self.end_of_part(index, &["in"]),
                "|" if self.opens_closure(index) => index..self.end_of_part(index, &["|"]),
                "=" if self.near(index, 1) == ">" => self.start_of_arm(index)..index,
                _ => continue,
            };
            in_pattern[range].fill(true);
        }
        in_pattern
    }

    /// The first token after `index` that is one of `ends` outside all brackets, or closes a bracket around it. It may be
    /// the end of the code.
    pub fn end_of_part(&self, index: usize, ends: &[&str]) -> usize {
        let mut depth = 0;
        for (next, token) in self.tokens.iter().enumerate().skip(index + 1) {
            depth += token.nesting();
            if depth < 0 || depth == 0 && ends.contains(&token.text) {
                return next;
            }
        }
        self.tokens.len()
    }

    /// The comma or the bracket before the arm whose `=>` is at `index`. Arms with no comma between them count as one.
    fn start_of_arm(&self, index: usize) -> usize {
        let mut depth = 0;
        for before in (0..index).rev() {
            depth += self.tokens[before].nesting();
            if depth > 0 || depth == 0 && self.tokens[before].text == "," {
                return before;
            }
        }
        0
    }
}

/// The names that a pattern binds.
pub fn names_in(pattern: &Pattern) -> Vec<&str> {
    match pattern {
        Pattern::Name { name, .. } => vec![&name.text],
        Pattern::Tuple(parts) => parts.iter().flat_map(names_in).collect(),
        Pattern::Wildcard | Pattern::Pun(_) => Vec::new(),
    }
}
