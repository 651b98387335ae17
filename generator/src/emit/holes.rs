//! Finds the `<>` in the pattern of an external token, and says which part of the token's value each one is.
//!
//! They are numbered from left to right, and each alternative of a `|` starts at the same number. So in
//! `Pair(Small(<>) | Large(<>), <>)` they are the parts 0, 0 and 1 of a pair.

use std::ops::Range;

use crate::syntax::rust;

pub struct Hole {
    pub range: Range<usize>,
    pub part: usize,
    /// In `<> @ 1..=9`, the end of the `@`.
    pub end_of_binding: Option<usize>,
}

#[derive(Default)]
pub struct Holes {
    pub all: Vec<Hole>,
    /// How many parts the value has. With more than one, it is a tuple.
    pub parts: usize,
    /// Whether the alternatives of some `|` differ in their number of holes.
    pub is_uneven: bool,
    pub has_hole_in_guard: bool,
}

/// A pattern between commas or brackets.
struct Element {
    first_part: usize,
    /// Where the numbers of the last alternative ended.
    end_of_alternative: Option<usize>,
}

impl Element {
    fn new(first_part: usize) -> Element {
        Element {
            first_part,
            end_of_alternative: None,
        }
    }
}

impl Holes {
    pub fn of(pattern: &str) -> Holes {
        let tokens = rust::tokens(pattern);
        let mut holes = Holes::default();
        let mut element = Element::new(0);
        let mut outer = Vec::new();
        let mut is_in_guard = false;
        for (index, token) in tokens.iter().enumerate() {
            let next = tokens.get(index + 1).filter(|next| next.text == ">");
            if let ("<", Some(close)) = (token.text, next) {
                let at_sign = tokens.get(index + 2).filter(|after| after.text == "@");
                holes.all.push(Hole {
                    range: token.start..close.end(),
                    part: holes.parts,
                    end_of_binding: at_sign.map(rust::Token::end),
                });
                holes.parts += 1;
                holes.has_hole_in_guard |= is_in_guard;
            }
            match token.text {
                _ if is_in_guard => {}
                "if" => is_in_guard = true,
                "(" | "[" | "{" => {
                    outer.push(std::mem::replace(&mut element, Element::new(holes.parts)))
                }
                // A bar may also stand before the first alternative.
                "|" if index > 0 && !matches!(tokens[index - 1].text, "(" | "[" | "," | ":") => {
                    holes.end_alternative(&element);
                    element.end_of_alternative = Some(holes.parts);
                    holes.parts = element.first_part;
                }
                "," => {
                    holes.end_alternative(&element);
                    element = Element::new(holes.parts);
                }
                ")" | "]" | "}" => {
                    holes.end_alternative(&element);
                    element = outer.pop().unwrap_or(Element::new(holes.parts));
                }
                _ => {}
            }
        }
        holes.end_alternative(&element);
        holes
    }

    fn end_alternative(&mut self, element: &Element) {
        if let Some(end) = element.end_of_alternative {
            self.is_uneven |= end != self.parts;
            self.parts = self.parts.max(end);
        }
    }
}
