//! What `interpret` prints for one sentence.

use std::ops::Range;

use serde_json::{Value, json};

use super::arguments;
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::interpret::Verdict;
use crate::interpret::sentence::Sentence;
use crate::support::words;

/// A token of a text.
pub struct Lexeme<'a> {
    pub text: &'a str,
    pub range: Range<usize>,
    pub line: usize,
}

pub struct Answer<'a> {
    pub grammar: &'a Grammar,
    pub sentence: &'a Sentence,
    pub verdict: &'a Verdict,
    /// Under `--text`, one for each token of the sentence.
    pub lexemes: Option<&'a [Lexeme<'a>]>,
}

impl Answer<'_> {
    pub fn show(&self, arguments: &arguments::Interpret) -> String {
        if arguments.grammar.json { self.json() } else { self.text() }
    }

    pub fn expectation(&self, expected: &[TerminalId]) -> String {
        let labels: Vec<&str> = expected.iter().map(|&token| self.grammar.terminals[token].label()).collect();
        format!(
            "expected {}",
            if labels.is_empty() { "no more tokens".to_string() } else { words::list(&labels, "or") }
        )
    }

    fn name(&self, token: TerminalId) -> &str {
        self.grammar.name(Symbol::Terminal(token))
    }

    fn json(&self) -> String {
        let mut object = json!({ "accepted": matches!(self.verdict, Verdict::Accepted(_)) });
        if let Some(lexemes) = self.lexemes {
            let token = |(token, lexeme): (&Option<TerminalId>, &Lexeme<'_>)| json!({ "symbol": token.map(|token| self.name(token)), "text": lexeme.text, "start": lexeme.range.start, "end": lexeme.range.end });
            object["tokens"] = self.sentence.tokens.iter().zip(lexemes).map(token).collect::<Value>();
        }
        match self.verdict {
            Verdict::Accepted(tree) => {
                let mut text = object.to_string();
                text.pop();
                format!("{text},\"tree\":{}}}\n", self.tree_json(tree))
            }
            Verdict::Rejected { at, expected } => {
                object["error_at"] = (*at).into();
                object["expected"] = expected.iter().map(|&token| self.name(token)).collect::<Value>();
                format!("{object}\n")
            }
        }
    }

    /// Written by hand, since a `serde_json::Value` recurses as deep as the tree.
    fn tree_json(&self, tree: &Tree) -> String {
        let mut text = String::new();
        for &step in &tree.0 {
            let Some(symbol) = step.symbol(self.grammar) else {
                text += "]}";
                continue;
            };
            text += if text.ends_with('}') { "," } else { "" };
            text += &format!(
                "{{\"symbol\":{}{}",
                json!(self.grammar.name(symbol)),
                if matches!(step, Step::Open(_)) { ",\"children\":[" } else { "}" }
            );
        }
        text
    }

    fn text(&self) -> String {
        let mut text = String::new();
        for (token, lexeme) in self.sentence.tokens.iter().zip(self.lexemes.unwrap_or_default()) {
            text += &format!("{:>4}  {} {:?}\n", lexeme.line, token.map_or("?", |token| self.name(token)), lexeme.text);
        }
        match self.verdict {
            Verdict::Accepted(tree) => text + "ACCEPT\n" + &self.tree_text(tree),
            Verdict::Rejected { at, expected } => {
                let place = if *at < self.sentence.tokens.len() {
                    format!("token {}", at + 1)
                } else {
                    "the end of the input".to_string()
                };
                text + &format!("REJECT at {place}: {}\n", self.expectation(expected))
            }
        }
    }

    fn tree_text(&self, tree: &Tree) -> String {
        let (mut text, mut depth, mut lexemes) = (String::new(), 0, self.lexemes.unwrap_or_default().iter());
        for &step in &tree.0 {
            if let Some(symbol) = step.symbol(self.grammar) {
                let lexeme = matches!(step, Step::Leaf(_))
                    .then(|| lexemes.next())
                    .flatten()
                    .map(|lexeme| format!(" {:?}", lexeme.text));
                text += &format!(
                    "{}{}{}\n",
                    "  ".repeat(depth.min(100)),
                    self.grammar.name(symbol),
                    lexeme.unwrap_or_default()
                );
            }
            depth = depth + usize::from(matches!(step, Step::Open(_))) - usize::from(step == Step::Close);
        }
        text
    }
}
