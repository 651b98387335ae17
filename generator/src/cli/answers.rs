//! What `interpret` prints for one sentence.

use std::ops::Range;

use serde_json::{Value, json};

use super::arguments;
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::interpret::machine::{Change, Mistake, Verdict};
use crate::interpret::sentence::Sentence;
use crate::messages::Messages;
use crate::support::words;

/// A token of a text.
pub struct Lexeme<'a> {
    pub text: &'a str,
    pub range: Range<usize>,
    pub line: usize,
}

pub struct Answer<'a> {
    pub grammar: &'a Grammar,
    pub messages: &'a Messages,
    pub sentence: &'a Sentence,
    pub verdict: &'a Verdict,
    /// Under `--text`, one for each token of the sentence.
    pub lexemes: Option<&'a [Lexeme<'a>]>,
}

impl Answer<'_> {
    pub fn show(&self, arguments: &arguments::Interpret) -> String {
        if arguments.grammar.json { self.json(arguments.recover || arguments.repair) } else { self.text() }
    }

    pub fn expectation(&self, mistake: &Mistake) -> String {
        let labels: Vec<&str> = mistake.expected.iter().map(|&token| self.grammar.terminals[token].label()).collect();
        format!(
            "expected {}",
            if labels.is_empty() { "no more tokens".to_string() } else { words::list(&labels, "or") }
        )
    }

    fn message(&self, mistake: &Mistake) -> Option<&String> {
        self.messages.get(&mistake.state?)
    }

    /// The message and the repair of an error, as far as it has them.
    pub fn advice(&self, mistake: &Mistake) -> Vec<String> {
        let step = |&(change, _): &(Change, usize)| match parts(change) {
            (verb, Some(symbol)) => format!("{verb} {}", self.grammar.label(symbol)),
            (verb, None) => format!("{verb} it"),
        };
        let repair =
            (!mistake.repair.is_empty()).then(|| mistake.repair.iter().map(step).collect::<Vec<_>>().join(", "));
        self.message(mistake).cloned().into_iter().chain(repair).collect()
    }

    fn mistake_json(&self, mistake: &Mistake) -> Value {
        let mut object = json!({ "at": mistake.at, "expected": mistake.expected.iter().map(|&token| self.name(token)).collect::<Value>() });
        if let Some(message) = self.message(mistake) {
            object["message"] = json!(message);
        }
        let step = |&(change, at): &(Change, usize)| json!({ "action": parts(change).0, "symbol": parts(change).1.map(|symbol| self.grammar.name(symbol)), "at": at });
        if !mistake.repair.is_empty() {
            object["repair"] = mistake.repair.iter().map(step).collect();
        }
        object
    }

    fn name(&self, token: TerminalId) -> &str {
        self.grammar.name(Symbol::Terminal(token))
    }

    fn json(&self, lists_errors: bool) -> String {
        let mut object = json!({ "accepted": self.verdict.errors.is_empty() });
        if let Some(lexemes) = self.lexemes {
            let token = |(token, lexeme): (&Option<TerminalId>, &Lexeme<'_>)| json!({ "symbol": token.map(|token| self.name(token)), "text": lexeme.text, "start": lexeme.range.start, "end": lexeme.range.end });
            object["tokens"] = self.sentence.tokens.iter().zip(lexemes).map(token).collect::<Value>();
        }
        if let Some(mut first) = self.verdict.errors.first().map(|first| self.mistake_json(first)) {
            (object["error_at"], object["expected"]) = (first["at"].take(), first["expected"].take());
            first.get("message").into_iter().for_each(|message| object["message"] = message.clone());
        }
        if lists_errors {
            object["errors"] = self.verdict.errors.iter().map(|mistake| self.mistake_json(mistake)).collect();
        }
        let text = object.to_string();
        match &self.verdict.tree {
            Some(tree) => format!("{},\"tree\":{}}}\n", &text[..text.len() - 1], self.tree_json(tree)),
            None => text + "\n",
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
        text += if self.verdict.errors.is_empty() { "ACCEPT\n" } else { "" };
        for mistake in &self.verdict.errors {
            let place = if mistake.at < self.sentence.tokens.len() {
                format!("token {}", mistake.at + 1)
            } else {
                "the end of the input".to_string()
            };
            text += &format!("REJECT at {place}: {}\n", self.expectation(mistake));
            text.extend(
                self.advice(mistake).iter().flat_map(|advice| advice.lines()).map(|line| format!("  {line}\n")),
            );
        }
        text + &self.verdict.tree.as_ref().map(|tree| self.tree_text(tree)).unwrap_or_default()
    }

    fn tree_text(&self, tree: &Tree) -> String {
        let (mut text, mut depth, mut leaves) = (String::new(), 0, self.verdict.leaves.iter());
        for &step in &tree.0 {
            if let Some(symbol) = step.symbol(self.grammar) {
                let lexeme = matches!(step, Step::Leaf(_))
                    .then(|| self.lexemes?.get((*leaves.next()?)?))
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

fn parts(change: Change) -> (&'static str, Option<Symbol>) {
    match change {
        Change::Insert(token) => ("insert", Some(Symbol::Terminal(token))),
        Change::Delete(token) => ("delete", token.map(Symbol::Terminal)),
        Change::Discard(symbol) => ("discard", Some(symbol)),
    }
}
