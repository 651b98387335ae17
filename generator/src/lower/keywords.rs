//! Finds `$1`, `$report` and the position keywords in an action, and leaves alone each `$` that is Rust's.

use super::action::{Keyword, KeywordUse, Position, Subject};
use super::bindings::Variable;
use crate::support::diagnostic::Diagnostic;
use crate::support::words;
use crate::syntax::rust::{Kind, Token};
use crate::syntax::tree::Text;

pub const NAMES: [&str; 12] = [
    "$report",
    "$span",
    "$startpos",
    "$endpos",
    "$symbolstartpos",
    "$startofs",
    "$endofs",
    "$symbolstartofs",
    "$loc",
    "$sloc",
    "$leftpos",
    "$rightpos",
];

type Outcome<T> = Result<T, Box<Diagnostic>>;

pub struct Finder<'a> {
    pub code: &'a Text,
    pub variables: &'a [Variable],
    /// How many symbols the production has.
    pub producers: usize,
    /// Whether an unknown `$name` could be meant for a macro.
    pub has_macro: bool,
}

struct Found {
    keyword: Keyword,
    /// How many tokens it takes, with its `$` and any argument.
    length: usize,
}

/// A `macro_rules!` in the action. Within it, its variables hide the keywords.
#[derive(Default)]
struct MacroDefinition<'a> {
    variables: Vec<&'a str>,
    /// The index of the bracket that closes its body.
    end: usize,
}

impl<'a> MacroDefinition<'a> {
    /// Reads the definition whose `macro_rules` is at `start`.
    fn read(tokens: &[Token<'a>], start: usize) -> MacroDefinition<'a> {
        let mut end = start;
        let mut depth = 0;
        while end < tokens.len() {
            depth += tokens[end].nesting();
            if tokens[end].nesting() < 0 && depth <= 0 {
                break;
            }
            end += 1;
        }
        let mut variables = Vec::new();
        for three in tokens[start..end].windows(3) {
            if three[0].text == "$" && three[2].text == ":" {
                variables.push(three[1].text);
            }
        }
        MacroDefinition { variables, end }
    }

    fn hides(&self, name: &str, index: usize) -> bool {
        // These are younger than the others, so a macro that has one may have meant anything by it.
        let is_young = matches!(name, "report" | "leftpos" | "rightpos");
        index < self.end && (self.variables.contains(&name) || is_young)
    }
}

impl Finder<'_> {
    /// Each keyword among the `tokens` of the code, with its place there.
    pub fn find(&self, tokens: &[Token<'_>], diagnostics: &mut Vec<Diagnostic>) -> Vec<KeywordUse> {
        let mut keywords = Vec::new();
        let mut last_macro = MacroDefinition::default();
        let mut index = 0;
        while index < tokens.len() {
            let rest = &tokens[index..];
            if rest[0].text == "macro_rules" && index >= last_macro.end {
                last_macro = MacroDefinition::read(tokens, index);
            }
            let mut used = 1;
            if let [dollar, word, ..] = rest
                && dollar.text == "$"
                && word.kind == Kind::Word
                && dollar.end() == word.start
                && !last_macro.hides(word.text, index)
            {
                match self.keyword(rest) {
                    Ok(Some(Found { keyword, length })) => {
                        let range = dollar.start..rest[length - 1].end();
                        keywords.push(KeywordUse { keyword, range });
                        used = length;
                    }
                    Ok(None) => {}
                    Err(error) => diagnostics.push(*error),
                }
            }
            index += used;
        }
        keywords
    }

    /// The keyword at the start of `tokens`, which are a `$`, a word and all that follows.
    fn keyword(&self, tokens: &[Token<'_>]) -> Outcome<Option<Found>> {
        let found = |keyword, length| Ok(Some(Found { keyword, length }));
        let word = tokens[1].text;
        if word.bytes().all(|byte| byte.is_ascii_digit()) {
            return found(Keyword::Value(self.numbered(&tokens[..2])?), 2);
        }
        let after: Vec<&str> = tokens[2..].iter().take(4).map(|token| token.text).collect();
        if word == "report" && after.first() == Some(&"(") {
            return found(Keyword::Report, 2);
        }
        if word == "report" && !self.has_macro {
            let error = self.error(&tokens[..2], "`$report` needs its arguments".to_string());
            return Err(error.help("call it as in `$report($span, error)`").into());
        }
        if after == ["(", "$", "0", ")"] {
            match word {
                "endpos" => return found(Keyword::Position(Position::Before), 6),
                "endofs" => return found(Keyword::Offset(Position::Before), 6),
                _ => {}
            }
        }
        let takes_subject = matches!(
            word,
            "startpos" | "endpos" | "startofs" | "endofs" | "loc" | "span" | "leftpos" | "rightpos"
        );
        let (subject, length) = match after[..] {
            ["(", ..]
                if matches!(word, "sloc" | "symbolstartpos" | "symbolstartofs")
                    && !self.has_macro =>
            {
                let message = format!("`${word}` is for the whole production, and takes no name");
                return Err(self.error(&tokens[..3], message).into());
            }
            _ if !takes_subject => (Subject::Production, 2),
            ["(", "$", _, ")"] => (Subject::Producer(self.numbered(&tokens[3..5])?), 6),
            ["(", _, ")", ..] => (Subject::Producer(self.named(tokens[3])?), 5),
            ["(", ..] => {
                let message = "expected one bound name or `$1` in the parentheses";
                return Err(self.error(&tokens[..3], message.to_string()).into());
            }
            _ => (Subject::Production, 2),
        };
        match position_keyword(word, subject) {
            Some(keyword) => found(keyword, length),
            None if self.has_macro => Ok(None),
            None => {
                let error = self.error(&tokens[..2], format!("unknown keyword `${word}`"));
                Err(error.suggest(&format!("${word}"), NAMES).into())
            }
        }
    }

    /// The index of the producer that a `$` and a number stand for.
    fn numbered(&self, tokens: &[Token<'_>]) -> Outcome<usize> {
        if let Ok(number) = tokens[1].text.parse::<usize>()
            && (1..=self.producers).contains(&number)
        {
            return Ok(number - 1);
        }
        let symbols = words::count(self.producers, "symbol");
        let error = self.error(tokens, format!("there is no `${}`", tokens[1].text));
        Err(error.label(format!("the production has {symbols}")).into())
    }

    /// The index of the producer that binds a name.
    fn named(&self, token: Token<'_>) -> Outcome<usize> {
        let name = token.text.trim_start_matches("r#");
        for variable in self.variables {
            if variable.name.text == name {
                return Ok(variable.producer);
            }
        }
        let known = self.variables.iter().map(|variable| &*variable.name.text);
        let error = self.error(&[token], format!("the production does not bind `{name}`"));
        Err(error.suggest(name, known).into())
    }

    fn error(&self, tokens: &[Token<'_>], message: String) -> Diagnostic {
        let range = tokens[0].start..tokens[tokens.len() - 1].end();
        Diagnostic::error(self.code.span.part(range), message)
    }
}

fn position_keyword(word: &str, subject: Subject) -> Option<Keyword> {
    let start = Position::Start(subject);
    let end = Position::End(subject);
    match word {
        "startpos" => Some(Keyword::Position(start)),
        "endpos" => Some(Keyword::Position(end)),
        "leftpos" => Some(Keyword::Position(Position::Left(subject))),
        "rightpos" => Some(Keyword::Position(Position::Right(subject))),
        "symbolstartpos" => Some(Keyword::Position(Position::SymbolStart)),
        "startofs" => Some(Keyword::Offset(start)),
        "endofs" => Some(Keyword::Offset(end)),
        "symbolstartofs" => Some(Keyword::Offset(Position::SymbolStart)),
        "span" => Some(Keyword::Span(subject)),
        "loc" => Some(Keyword::Range(start, end)),
        "sloc" => Some(Keyword::Range(Position::SymbolStart, end)),
        _ => None,
    }
}
