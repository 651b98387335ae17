//! What has been gathered of a `.y` file so far. `declarations` and `rules` add to it.

use super::reader::{Pair, Rule};
use super::tokens::Tokens;
use super::useless;
use crate::support::diagnostic::Diagnostic;
use crate::support::source::{FileId, Span};
use crate::syntax::steps::Steps;
use crate::syntax::tree::{self, Allowance, Declaration, DeclarationKind, Dialect, File, Text};

pub struct Builder<'a, 'd> {
    pub steps: Steps<'a>,
    pub diagnostics: &'d mut Vec<Diagnostic>,
    pub file: File,
    pub tokens: Tokens,
    /// Whether a production takes the precedence of its last token, which `%no-default-prec` ends.
    pub default_precedence: bool,
    /// The rules made for actions in the middle of a production.
    pub midrules: Vec<tree::Rule>,
    expected: Option<ExpectedConflicts>,
}

/// The sum of all `%expect` and `%expect-rr`.
struct ExpectedConflicts {
    count: usize,
    /// The place of the first of them.
    span: Span,
}

impl<'a, 'd> Builder<'a, 'd> {
    pub fn new(id: FileId, text: &'a str, diagnostics: &'d mut Vec<Diagnostic>) -> Self {
        Builder {
            steps: Steps::new(id, text),
            diagnostics,
            file: File::new(id, Dialect::Bison),
            tokens: Tokens::default(),
            default_precedence: true,
            midrules: Vec::new(),
            expected: None,
        }
    }

    pub fn declare(&mut self, kind: DeclarationKind, span: Span) {
        self.file.declarations.push(Declaration { kind, span });
    }

    /// Adds `number` to the conflicts that are expected.
    pub fn expect(&mut self, number: &Pair<'a>, span: Span) {
        let more = number.as_str().parse().unwrap_or(usize::MAX);
        let expected = self
            .expected
            .get_or_insert(ExpectedConflicts { count: 0, span });
        expected.count = expected.count.saturating_add(more);
    }

    /// A name or a literal. A literal keeps its quotes, and a character is spelled in one way.
    pub fn symbol(&self, pair: &Pair<'a>) -> Option<Text> {
        let written = pair.as_str();
        let text = match pair.as_rule() {
            Rule::name if written == "YYerror" => "error".to_string(),
            Rule::name | Rule::string => written.to_string(),
            Rule::character => {
                let inside = &written[1..written.len() - 1];
                match character(inside) {
                    Some(character) => format!("{character:?}"),
                    // Under grmtools, single quotes may hold a word.
                    None => format!("\"{}\"", inside.replace('"', "\\\"")),
                }
            }
            _ => return None,
        };
        let span = self.steps.span(pair);
        Some(Text { text, span })
    }

    /// Spells out what Bison leaves implicit.
    pub fn finish(mut self) -> File {
        self.file.start_at_first_rule();
        self.file.rules.append(&mut self.midrules);
        if let Some(ExpectedConflicts { count, span }) = self.expected {
            self.declare(DeclarationKind::Expect(count), span);
        }
        self.tokens.declare(&mut self.file);
        if !self.default_precedence {
            self.remove_default_precedence();
        }
        useless::remove(&mut self.file, self.diagnostics);
        self.file
    }

    /// Puts `%prec error` on each production that has no `%prec`, which gives it no precedence.
    fn remove_default_precedence(&mut self) {
        let word = |text: &str, span| Text {
            text: text.to_string(),
            span,
        };
        for production in self.file.productions_mut() {
            if production.precedence.is_none() {
                production.precedence = Some(word("error", production.span));
            }
        }
        let nowhere = Span::new(self.file.id, 0, 0);
        let allowance = Allowance {
            lint: word("unused_precedence", nowhere),
            symbols: vec![word("error", nowhere)],
        };
        self.declare(DeclarationKind::Allow(vec![allowance]), nowhere);
    }
}

/// The character that the inside of a C literal stands for, if it is one.
fn character(inside: &str) -> Option<char> {
    let Some(escape) = inside.strip_prefix('\\') else {
        return inside.parse().ok();
    };
    let code = match escape {
        "a" => Some(0x07),
        "b" => Some(0x08),
        "t" => Some(0x09),
        "n" => Some(0x0a),
        "v" => Some(0x0b),
        "f" => Some(0x0c),
        "r" => Some(0x0d),
        _ => match escape.strip_prefix(['x', 'u', 'U']) {
            Some(digits) => u32::from_str_radix(digits, 16).ok(),
            None => u32::from_str_radix(escape, 8).ok(),
        },
    };
    // Any other character stands for itself after a backslash.
    code.and_then(char::from_u32).or(escape.parse().ok())
}
