//! Finds the variables that a block of Rust takes from outside, such as the bindings of its production.
//!
//! It goes by tokens and brackets, as the code may be half written and has `$` keywords in it. First each pattern is
//! found, with the stretch in which its names hide the outer ones. Any other name that is no field, method, macro or
//! part of a path is then free. In
//!
//! ```text
//! let n = n + 1; Pair { n, rest: rest.map(|rest| rest.n) }
//! ```
//!
//! only the second `n` and the second `rest` are.

use std::ops::Range;

use super::rust::{self, Kind, Token};
use crate::support::hash::{Map, Set};

/// The search for the end of a pattern or a scope can take as long as the code is, so longer code is not read.
const MOST_TOKENS: usize = 10_000;
/// The signs of several characters that matter here, each after those that it starts with.
const OPERATORS: [&str; 6] = ["=>", "==", "..", "..=", "&&", "||"];
/// The macros of the standard library whose strings are not format strings.
const PLAIN_MACROS: [&str; 6] = ["vec", "matches", "concat", "stringify", "dbg", "env"];

/// How a variable is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    Plain,
    /// It also names a field, as in `Span { start, end }`.
    Shorthand,
    /// In a format string.
    Captured,
}

#[cfg_attr(
    not(feature = "cli"),
    expect(dead_code, reason = "only an editor asks for places")
)]
pub struct FreeName<'a> {
    /// Without any `r#`.
    pub name: &'a str,
    pub range: Range<usize>,
    pub usage: Usage,
}

pub struct Code<'a> {
    tokens: Vec<Token<'a>>,
    /// For each token, the bracket that is open around it.
    parents: Vec<Option<usize>>,
    /// For each token, the next one that is not within it, if it is a bracket.
    successors: Vec<usize>,
    /// Whether each token is part of a pattern or of a nested function, and so is no use of an outer variable.
    is_hidden: Vec<bool>,
    /// Each name that the code binds, with the tokens that see it.
    locals: Vec<(&'a str, Range<usize>)>,
}

/// The variables that some code takes from outside. In code that is too long to read, every word counts.
pub fn all_free(text: &str) -> Set<String> {
    let mut names = Set::default();
    match Code::read(text) {
        Some(code) => names.extend(code.free_names().iter().map(|free| free.name.to_string())),
        None => names.extend(text.split(rust::ends_word).map(str::to_string)),
    }
    names
}

impl<'a> Code<'a> {
    pub fn read(text: &'a str) -> Option<Code<'a>> {
        let tokens = join_operators(text, rust::tokens(text));
        if tokens.len() > MOST_TOKENS {
            return None;
        }
        let mut code = Code {
            parents: Vec::new(),
            successors: (1..=tokens.len()).collect(),
            is_hidden: vec![false; tokens.len()],
            locals: Vec::new(),
            tokens,
        };
        code.match_brackets();
        for index in 0..code.tokens.len() {
            code.read_construct(index);
        }
        code.locals.sort_by_key(|(_, scope)| scope.start);
        Some(code)
    }

    pub fn free_names(&self) -> Vec<FreeName<'a>> {
        let mut free = Vec::new();
        let mut locals = self.locals.iter().peekable();
        let mut hidden_until: Map<&str, usize> = Map::default();
        for (index, token) in self.tokens.iter().enumerate() {
            while let Some((name, scope)) = locals.next_if(|(_, scope)| scope.start <= index) {
                let end = hidden_until.entry(name).or_default();
                *end = scope.end.max(*end);
            }
            let is_free = |name: &str| hidden_until.get(name).is_none_or(|&end| end <= index);
            if self.is_hidden[index] {
                continue;
            }
            if self.is_format_string(index) {
                free.extend(
                    captures(token)
                        .into_iter()
                        .filter(|capture| is_free(capture.name)),
                );
            } else if self.is_subject_of_keyword(index)
                || (self.is_variable(index) && is_free(self.name(index)))
            {
                let usage = if self.is_shorthand(index) {
                    Usage::Shorthand
                } else {
                    Usage::Plain
                };
                free.push(FreeName {
                    name: self.name(index),
                    range: token.range(),
                    usage,
                });
            }
        }
        free
    }

    /// The `<` and `>` of a turbofish count as brackets, since their commas end nothing.
    fn match_brackets(&mut self) {
        let mut open: Vec<usize> = Vec::new();
        for index in 0..self.tokens.len() {
            let in_angles = open.last().is_some_and(|&last| self.text(last) == "<");
            let token = self.tokens[index];
            self.parents.push(open.last().copied());
            if token.nesting() > 0
                || (token.text == "<" && (in_angles || self.before(index, 1) == "::"))
            {
                self.successors[index] = self.tokens.len();
                open.push(index);
            } else if (token.nesting() < 0 || (token.text == ">" && in_angles))
                && let Some(opening) = open.pop()
            {
                self.successors[opening] = index + 1;
            }
        }
    }

    /// Notes the patterns of what starts at a token.
    fn read_construct(&mut self, index: usize) {
        if self.is_hidden[index] {
            return;
        }
        let next = index + 1;
        match self.text(index) {
            "let" => self.read_let(index),
            "for" => {
                let keyword = self.find(next, &["in", "for", ";"]);
                if self.text(keyword) == "in" {
                    let block = self.find(keyword, &["{"]);
                    self.bind(next..keyword, block..self.after(block));
                }
            }
            "|" if self.starts_operand(index) => {
                let closing = self.find(next, &["|"]);
                self.bind(next..closing, closing..self.find(closing, &[",", ";"]));
                self.hide(closing..closing + 1);
            }
            "{" if self.before(index, 1) != "!" => self.read_arms(index),
            "(" if self.before(index, 1) == "!" => self.read_macro(index),
            "fn" if self.text(next) != "(" => {
                self.hide(index..self.after(self.find(next, &["{", ";"])))
            }
            _ => {}
        }
    }

    fn read_let(&mut self, keyword: usize) {
        let equals = self.find(keyword, &["=", ";"]);
        let scope = if matches!(self.before(keyword, 1), "if" | "while" | "&&") {
            let block = self.find(equals, &["{"]);
            self.find(equals, &["&&", "{"])..self.after(block)
        } else {
            let end = self.parents[keyword].map_or(self.tokens.len(), |block| self.after(block));
            self.find(equals, &[";"])..end
        };
        self.bind(keyword + 1..equals, scope);
    }

    /// Reads the arms in some braces, if they are those of a `match`.
    fn read_arms(&mut self, brace: usize) {
        let mut start = brace + 1;
        loop {
            let arrow = self.find(start, &["=>"]);
            if self.text(arrow) != "=>" {
                return;
            }
            let mut end = self.find(arrow + 1, &[",", "=>"]);
            if self.text(end) == "=>" {
                // With no comma before the next arm, this one ends with a block.
                end = self.after(self.find(arrow, &["{"]));
                while self.text(end) == "else" {
                    end = self.after(self.find(end, &["{"]));
                }
            }
            let guard = self.find(start, &["if", "=>"]);
            self.bind(start..guard, guard..end);
            start = end;
        }
    }

    /// `matches!` has a pattern, and the named argument of a format string hides a variable from that string.
    fn read_macro(&mut self, parenthesis: usize) {
        let end = self.after(parenthesis);
        let mut comma = self.find(parenthesis + 1, &[","]);
        if self.before(parenthesis, 2) == "matches" {
            let guard = self.find(comma, &["if"]);
            return self.bind(comma..guard, guard..end);
        }
        let mut string = self.tokens.len();
        while self.text(comma) == "," {
            if self.is_format_string(comma - 1) {
                string = comma - 1;
            }
            if self.text(comma + 2) == "=" {
                self.bind(comma + 1..comma + 2, string..string + 1);
            }
            comma = self.find(comma + 1, &[","]);
        }
    }

    fn bind(&mut self, pattern: Range<usize>, scope: Range<usize>) {
        for index in pattern.clone() {
            let is_in_braces = self.parents[index]
                .is_some_and(|parent| parent >= pattern.start && self.text(parent) == "{");
            let is_field = is_in_braces && self.text(index + 1) == ":";
            let is_path =
                matches!(self.text(index + 1), "::" | "(" | "{") || self.before(index, 1) == "::";
            if self.tokens[index].kind == Kind::Word && !is_field && !is_path {
                self.locals.push((self.name(index), scope.clone()));
            }
        }
        self.hide(pattern);
    }

    fn hide(&mut self, tokens: Range<usize>) {
        for is_hidden in self
            .is_hidden
            .iter_mut()
            .take(tokens.end)
            .skip(tokens.start)
        {
            *is_hidden = true;
        }
    }

    /// Whether an operand may start at a token, so that a `|` there opens a closure.
    fn starts_operand(&self, index: usize) -> bool {
        let Some(previous) = index.checked_sub(1).map(|previous| self.tokens[previous]) else {
            return true;
        };
        match previous.kind {
            Kind::Word => matches!(previous.text, "move" | "return" | "mut" | "break"),
            Kind::Mark => !matches!(previous.text, ")" | "]" | "?"),
            _ => false,
        }
    }

    fn is_variable(&self, index: usize) -> bool {
        let is_macro =
            self.text(index + 1) == "!" && matches!(self.text(index + 2), "(" | "[" | "{");
        self.tokens[index].kind == Kind::Word
            && !is_macro
            && !matches!(self.before(index, 1), "." | "::" | "$")
            && !matches!(self.text(index + 1), ":" | "::")
    }

    /// The `x` of `$span(x)` is the production's, whatever the code binds.
    fn is_subject_of_keyword(&self, index: usize) -> bool {
        let follows_keyword =
            self.before(index, 3) == "$" && self.before(index, 2).starts_with(char::is_alphabetic);
        follows_keyword && self.before(index, 1) == "(" && self.text(index + 1) == ")"
    }

    fn is_shorthand(&self, index: usize) -> bool {
        let is_alone =
            matches!(self.before(index, 1), "{" | ",") && matches!(self.text(index + 1), "," | "}");
        is_alone && self.parents[index].is_some_and(|brace| self.opens_struct(brace))
    }

    /// Whether a bracket opens the fields of a struct, and not a block.
    fn opens_struct(&self, brace: usize) -> bool {
        let name = self.before(brace, 1);
        let follows_name = name == ">" || rust::identifier(name).is_none_or(|plain| plain == name);
        if self.text(brace) != "{"
            || !follows_name
            || name.ends_with(|c| c != '>' && rust::ends_word(c))
            || name.is_empty()
        {
            return false;
        }
        // After these, the first braces are always a block.
        let mut awaits_block = false;
        let mut index = self.parents[brace].map_or(0, |parent| parent + 1);
        while index < brace {
            match self.text(index) {
                "if" | "while" | "for" | "match" | "->" => awaits_block = true,
                "{" | ";" | "=>" if !self.is_hidden[index] => awaits_block = false,
                _ => {}
            }
            index = self.after(index);
        }
        !awaits_block
    }

    fn is_format_string(&self, index: usize) -> bool {
        let is_string =
            self.tokens[index].kind == Kind::Literal && self.text(index).starts_with(['"', 'r']);
        let is_argument =
            matches!(self.before(index, 1), "(" | ",") && matches!(self.text(index + 1), ")" | ",");
        let Some(call) = self.parents[index].filter(|_| is_string && is_argument) else {
            return false;
        };
        let name = self.before(call, 2);
        let is_macro =
            self.before(call, 1) == "!" && !name.ends_with(rust::ends_word) && !name.is_empty();
        // An earlier string is the format string, and this one is only its argument.
        let mut earlier = call + 1;
        while earlier < index && self.tokens[earlier].kind != Kind::Literal {
            earlier = self.find(earlier, &[","]) + 1;
        }
        is_macro
            && !PLAIN_MACROS.contains(&name)
            && (earlier == index || name.starts_with("assert"))
    }

    /// The first token from `index` on that has one of some texts and is not in deeper brackets, or else the end of the
    /// brackets around it.
    fn find(&self, mut index: usize, texts: &[&str]) -> usize {
        while index < self.tokens.len()
            && self.tokens[index].nesting() >= 0
            && !texts.contains(&self.text(index))
        {
            index = self.after(index);
        }
        index
    }

    fn after(&self, index: usize) -> usize {
        self.successors
            .get(index)
            .copied()
            .unwrap_or(self.tokens.len())
    }

    /// It is empty past the end.
    fn text(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| token.text)
    }

    fn before(&self, index: usize, distance: usize) -> &'a str {
        index
            .checked_sub(distance)
            .map_or("", |earlier| self.text(earlier))
    }

    fn name(&self, index: usize) -> &'a str {
        self.text(index).trim_start_matches("r#")
    }
}

fn join_operators<'a>(text: &'a str, tokens: Vec<Token<'a>>) -> Vec<Token<'a>> {
    let mut joined: Vec<Token<'a>> = Vec::new();
    for token in tokens {
        match joined.last_mut() {
            Some(last) if OPERATORS.contains(&&text[last.start..token.end()]) => {
                last.text = &text[last.start..token.end()]
            }
            _ => joined.push(token),
        }
    }
    joined
}

/// The names in a format string, as in `{name}` and `{:width$}`.
fn captures<'a>(string: &Token<'a>) -> Vec<FreeName<'a>> {
    let text = string.text;
    let mut names = Vec::new();
    let mut is_inside = false;
    let mut index = 0;
    while let Some(character) = text[index..].chars().next() {
        let rest = &text[index..];
        let mut length = rest.find(rust::ends_word).unwrap_or(rest.len());
        if length > 0 {
            if is_inside && (text[..index].ends_with('{') || rest[length..].starts_with('$')) {
                let start = string.start + index;
                names.push(FreeName {
                    name: &rest[..length],
                    range: start..start + length,
                    usage: Usage::Captured,
                });
            }
        } else if rest.starts_with("{{") {
            length = 2;
        } else if rest.starts_with("\\u{") && text.starts_with('"') {
            length = 3;
        } else {
            is_inside = character == '{' || (is_inside && character != '}');
            length = character.len_utf8();
        }
        index += length;
    }
    names
}

#[cfg(test)]
mod tests {
    use super::{Code, Usage};
    use crate::syntax::rust;

    /// In each case `N` marks a free `n`, and `F` one that also names a field.
    #[test]
    fn a_name_is_free_unless_the_code_binds_it_or_it_is_no_variable() {
        for marked in [
            "let n = N + 1; S { n, m: n }",
            "{ let n = 1; n } + N",
            "let Some(n) = N else { return N }; n",
            "let S { n: m, k } = N; N",
            "let n: Vec<u8> = f(N); $span(N); n",
            "S { F }; S { a, F, ..N }; m::S::<u8> { F }; Self { F }; S { n: N }",
            "if a == S { N } else { N }; while x { N } loop { N } f(|| -> S { N })",
            "if a { S { F } } else { b }; return S { F }",
            "m.n + n::m + m::n + n!() + N.len() + (0..N) + N(1) + (N != 0) + (a | N | b)",
            "f(N, |n| g::<A, B>(n), N); m.map(move |(k, n): (u8, u8)| n).or(N); a || N",
            "match N { Some(n) if n > 0 => n, A | B => N, n => { n } S { n: 1 } => N }",
            "match m { | A => if c { 1 } else { N } n @ 1..=5 => n, _ if N => S { F } }",
            "if let Some(n) = N && n > 0 { n } else { N }",
            "while let S { n } = N.next() { n } N",
            "for n in N { n } N",
            "fn f(n: u8) -> u8 { n } f(N)",
            "matches!(N, Some(n) if n > 0) && N",
            r#"format!("{N} {N:?} {{n}} {:N$} n", "{n}"); "{n}"; vec!["{n}"]; write!(f, "{N}")"#,
            r#"format!("{n}", n = N); assert_eq!(N, 1, "{N}"); /* n */ 'n'; // n"#,
            "let n = (; N",
            "match m { 0 => f(N), k if N => 1, (n, _) if n > 0 => n }",
        ] {
            let code = marked.replace(['N', 'F'], "n");
            let free = Code::read(&code).unwrap().free_names();
            let marks = free
                .into_iter()
                .filter(|free| free.name == "n")
                .map(|free| {
                    let mark = if free.usage == Usage::Shorthand {
                        "F"
                    } else {
                        "N"
                    };
                    (free.range, mark.to_string())
                });
            assert_eq!(rust::splice(&code, marks), marked);
        }
    }
}
