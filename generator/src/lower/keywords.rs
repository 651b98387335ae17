//! Finds `$1` and the position keywords in an action, and leaves alone each `$` that is Rust's.

use std::ops::Range;

use super::action::Variable;
use crate::support::diagnostic::Diagnostic;
use crate::support::words;
use crate::syntax::rust::{Kind, Token};
use crate::syntax::tree::Text;

#[derive(Clone, Copy)]
pub enum Keyword {
    /// The value of the producer at this index.
    Value(usize),
    Position(Position),
    Offset(Position),
    Range(Position, Position),
}

#[derive(Clone, Copy)]
pub enum Position {
    Start(Subject),
    End(Subject),
    /// The start of the first producer that matched something.
    SymbolStart,
    /// `$endpos($0)`: the end of whatever came before the production.
    Before,
}

#[derive(Clone, Copy)]
pub enum Subject {
    Production,
    Producer(usize),
}

const NAMES: [&str; 8] = [
    "$startpos",
    "$endpos",
    "$symbolstartpos",
    "$startofs",
    "$endofs",
    "$symbolstartofs",
    "$loc",
    "$sloc",
];

/// `has_macro` says whether an unknown `$name` could be meant for a macro.
pub(super) fn find(
    code: &Text,
    tokens: &[Token<'_>],
    variables: &[Variable],
    producers: usize,
    has_macro: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<(Range<usize>, Keyword)> {
    let finder = Finder {
        code,
        variables,
        producers,
    };
    let mut found = Vec::new();
    // The names that the enclosing `macro_rules!` declares, and the index of the token that ends it.
    let (mut macro_variables, mut macro_end) = (Vec::new(), 0);
    let mut index = 0;
    while index < tokens.len() {
        let rest = &tokens[index..];
        if rest[0].text == "macro_rules" && index >= macro_end {
            let body = macro_definition(rest);
            let declarations = body
                .windows(3)
                .filter(|three| three[0].text == "$" && three[2].text == ":");
            macro_variables = declarations.map(|three| three[1].text).collect();
            macro_end = index + body.len();
        }
        let is_macro_variable = |name: &str| index < macro_end && macro_variables.contains(&name);
        let mut used = 1;
        if let [dollar, word, ..] = rest
            && dollar.text == "$"
            && word.kind == Kind::Word
            && dollar.end() == word.start
            && !is_macro_variable(word.text)
        {
            match finder.keyword(rest, has_macro) {
                Ok(Some((keyword, length))) => {
                    found.push((dollar.start..rest[length - 1].end(), keyword));
                    used = length;
                }
                Ok(None) => {}
                Err(error) => diagnostics.push(*error),
            }
        }
        index += used;
    }
    found
}

/// The tokens from `macro_rules` to the bracket that closes its body.
fn macro_definition<'a, 'b>(tokens: &'a [Token<'b>]) -> &'a [Token<'b>] {
    let mut depth = 0;
    let end = tokens.iter().position(|token| {
        depth += token.nesting();
        token.nesting() < 0 && depth <= 0
    });
    &tokens[..end.unwrap_or(tokens.len())]
}

struct Finder<'a> {
    code: &'a Text,
    variables: &'a [Variable],
    producers: usize,
}

impl Finder<'_> {
    fn error(&self, tokens: &[Token<'_>], message: String) -> Diagnostic {
        Diagnostic::error(
            self.code
                .span
                .part(tokens[0].start..tokens[tokens.len() - 1].end()),
            message,
        )
    }

    /// The keyword at the start of `tokens`, and how many of them it takes.
    fn keyword(
        &self,
        tokens: &[Token<'_>],
        has_macro: bool,
    ) -> Result<Option<(Keyword, usize)>, Box<Diagnostic>> {
        let word = tokens[1].text;
        if word.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Some((Keyword::Value(self.numbered(&tokens[..2])?), 2)));
        }
        let texts: Vec<&str> = tokens
            .iter()
            .skip(2)
            .take(4)
            .map(|token| token.text)
            .collect();
        let (subject, length) = match (word, &texts[..]) {
            ("endpos", ["(", "$", "0", ")"]) => {
                return Ok(Some((Keyword::Position(Position::Before), 6)));
            }
            ("endofs", ["(", "$", "0", ")"]) => {
                return Ok(Some((Keyword::Offset(Position::Before), 6)));
            }
            ("startpos" | "endpos" | "startofs" | "endofs" | "loc", ["(", argument @ ..]) => {
                match argument {
                    ["$", _, ")"] => (Subject::Producer(self.numbered(&tokens[3..5])?), 6),
                    [_, ")", ..] => (Subject::Producer(self.named(&tokens[3])?), 5),
                    _ => {
                        return Err(self
                            .error(
                                &tokens[..3],
                                "expected one bound name or `$1` in the parentheses".into(),
                            )
                            .into());
                    }
                }
            }
            _ => (Subject::Production, 2),
        };
        let keyword = match word {
            "startpos" => Keyword::Position(Position::Start(subject)),
            "endpos" => Keyword::Position(Position::End(subject)),
            "symbolstartpos" => Keyword::Position(Position::SymbolStart),
            "startofs" => Keyword::Offset(Position::Start(subject)),
            "endofs" => Keyword::Offset(Position::End(subject)),
            "symbolstartofs" => Keyword::Offset(Position::SymbolStart),
            "loc" => Keyword::Range(Position::Start(subject), Position::End(subject)),
            "sloc" => Keyword::Range(Position::SymbolStart, Position::End(subject)),
            _ if has_macro => return Ok(None),
            _ => {
                let error = self.error(&tokens[..2], format!("unknown keyword `${word}`"));
                return Err(error.suggest(&format!("${word}"), NAMES).into());
            }
        };
        Ok(Some((keyword, length)))
    }

    fn numbered(&self, tokens: &[Token<'_>]) -> Result<usize, Box<Diagnostic>> {
        match tokens[1].text.parse::<usize>() {
            Ok(number) if (1..=self.producers).contains(&number) => Ok(number - 1),
            _ => {
                let error = self.error(tokens, format!("there is no `${}`", tokens[1].text));
                Err(error
                    .label(format!(
                        "the production has {}",
                        words::count(self.producers, "symbol")
                    ))
                    .into())
            }
        }
    }

    fn named(&self, token: &Token<'_>) -> Result<usize, Box<Diagnostic>> {
        let name = token.text.trim_start_matches("r#");
        let variable = self
            .variables
            .iter()
            .find(|variable| variable.name.text == name);
        variable.map(|variable| variable.producer).ok_or_else(|| {
            let error = self.error(&[*token], format!("the production does not bind `{name}`"));
            error
                .suggest(
                    name,
                    self.variables
                        .iter()
                        .map(|variable| variable.name.text.as_str()),
                )
                .into()
        })
    }
}
