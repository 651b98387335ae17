//! What `interpret` prints for one sentence.

use std::borrow::Cow;
use std::ops::Range;

use serde_json::{Value, json};

use super::{arguments, console};
use crate::Error;
use crate::grammar::tree::Tree;
use crate::grammar::{FlatGrammar, Grammar, Symbol, TerminalId};
use crate::interpret::sentence::Sentence;
use crate::interpret::verdict::{Change, Count, Mistake, Verdict};
use crate::messages::Messages;
use crate::report::sheet::{Format, Sheet};
use crate::report::trees::{self, Notation, Order};
use crate::support::words;

/// A token of a text.
pub struct Lexeme<'a> {
    pub text: Cow<'a, str>,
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
    /// In a notation for other programs, standard output has nothing but the trees.
    pub fn print(&self, arguments: &arguments::Interpret) -> Result<(), Error> {
        if arguments.grammar.json {
            return console::print(&self.json(arguments));
        }
        let say = |text: &str| match arguments.format {
            Notation::Text => console::print(text),
            _ => {
                console::complain_of(text);
                Ok(())
            }
        };
        say(&self.preamble(arguments.format))?;
        for (tree, number) in self.trees().take(arguments.trees.into()).zip(1..) {
            if arguments.format == Notation::Text && !self.verdict.others.is_empty() {
                say(&format!("Tree {number}:\n"))?;
            }
            let texts = self
                .verdict
                .leaves
                .iter()
                .map(|&index| Some(&*self.lexemes?.get(index?)?.text));
            console::print(&(trees::write(self.grammar, tree, arguments.format, texts) + "\n"))?;
            for &order in &arguments.derivation {
                let title = if order == Order::Leftmost {
                    "Leftmost"
                } else {
                    "Rightmost"
                };
                say(&format!(
                    "{title} derivation:\n   {}\n",
                    trees::derivation(self.grammar, tree, order).join("\n=> ")
                ))?;
            }
        }
        Ok(())
    }

    fn trees(&self) -> impl Iterator<Item = &Tree> {
        self.verdict.tree.iter().chain(&self.verdict.others)
    }

    fn expectation(&self, mistake: &Mistake) -> String {
        let labels: Vec<&str> = mistake
            .expected
            .iter()
            .map(|&token| self.grammar.terminals[token].label())
            .collect();
        if labels.is_empty() {
            "expected no more tokens".to_string()
        } else {
            format!("expected {}", words::list(&labels, "or"))
        }
    }

    fn message(&self, mistake: &Mistake) -> Option<&String> {
        self.messages.get(&mistake.state?)
    }

    /// The message and the repair of an error, as far as it has them.
    fn advice(&self, mistake: &Mistake) -> Vec<String> {
        let mut advice = Vec::new();
        if let Some(message) = self.message(mistake) {
            advice.push(message.clone());
        }
        let mut steps = Vec::new();
        for step in &mistake.repair {
            let (verb, symbol) = parts(step.change);
            let label = symbol.map_or("it", |symbol| self.grammar.label(symbol));
            steps.push(format!("{verb} {label}"));
        }
        if !steps.is_empty() {
            advice.push(steps.join(", "));
        }
        advice
    }

    fn name(&self, token: TerminalId) -> &str {
        self.grammar.name(Symbol::Terminal(token))
    }

    fn expected_json(&self, mistake: &Mistake) -> Value {
        mistake
            .expected
            .iter()
            .map(|&token| self.name(token))
            .collect()
    }

    fn mistake_json(&self, mistake: &Mistake) -> Value {
        let mut object = json!({ "at": mistake.at, "expected": self.expected_json(mistake) });
        if let Some(message) = self.message(mistake) {
            object["message"] = json!(message);
        }
        let mut steps = Vec::new();
        for step in &mistake.repair {
            let (verb, symbol) = parts(step.change);
            let name = symbol.map(|symbol| self.grammar.name(symbol));
            steps.push(json!({ "action": verb, "symbol": name, "at": step.at }));
        }
        if !steps.is_empty() {
            object["repair"] = steps.into();
        }
        object
    }

    fn tokens_json(&self, lexemes: &[Lexeme<'_>]) -> Value {
        let mut tokens = Vec::new();
        for (token, lexeme) in self.sentence.tokens.iter().zip(lexemes) {
            tokens.push(json!({
                "symbol": token.map(|token| self.name(token)),
                "text": lexeme.text,
                "start": lexeme.range.start,
                "end": lexeme.range.end,
            }));
        }
        tokens.into()
    }

    /// All keys but those of the trees and their count.
    fn shallow_json(&self, arguments: &arguments::Interpret) -> Value {
        let Verdict {
            errors,
            trace,
            tree,
            ..
        } = self.verdict;
        let mut object = json!({ "accepted": self.verdict.is_accepted() });
        if let Some(ambiguity) = &self.verdict.ambiguity {
            let Range { start, end } = ambiguity.tokens;
            let productions = ambiguity.show_productions(self.grammar, FlatGrammar::name);
            object["ambiguous"] = json!({ "start": start, "end": end, "productions": productions });
        }
        if let Some(lexemes) = self.lexemes {
            object["tokens"] = self.tokens_json(lexemes);
        }
        if let Some(first) = errors.first() {
            object["error_at"] = json!(first.at);
            object["expected"] = self.expected_json(first);
            if let Some(message) = self.message(first) {
                object["message"] = json!(message);
            }
        }
        if arguments.recover || arguments.repair {
            object["errors"] = errors
                .iter()
                .map(|mistake| self.mistake_json(mistake))
                .collect();
        }
        if arguments.trace {
            let rows = trace
                .iter()
                .map(|row| json!({ "stack": row.stack, "input": row.input, "action": row.action }));
            object["trace"] = rows.collect();
        }
        if let Some(tree) = tree {
            for &order in &arguments.derivation {
                let key = if order == Order::Leftmost {
                    "leftmost"
                } else {
                    "rightmost"
                };
                object[key] = trees::derivation(self.grammar, tree, order).into();
            }
        }
        object
    }

    fn json(&self, arguments: &arguments::Interpret) -> String {
        // A `Value` can hold neither a deep tree nor a large number, so those go before its closing brace as text.
        let mut text = self.shallow_json(arguments).to_string();
        text.pop();
        let write = |tree| trees::write(self.grammar, tree, Notation::Json, std::iter::empty());
        if let Some(tree) = &self.verdict.tree {
            text += &format!(",\"tree\":{}", write(tree));
        }
        if let Some(count) = &self.verdict.count {
            let count = match count {
                Count::Finite(count) => count.to_string(),
                Count::Infinite => json!("infinite").to_string(),
            };
            let shown: Vec<String> = self
                .trees()
                .take(arguments.trees.into())
                .map(write)
                .collect();
            text += &format!(",\"count\":{count},\"trees\":[{}]", shown.join(","));
        }
        text + "}\n"
    }

    /// All that comes before the trees.
    fn preamble(&self, notation: Notation) -> String {
        let is_text = notation == Notation::Text;
        let mut text = String::new();
        if is_text && let Some(lexemes) = self.lexemes {
            for (token, lexeme) in self.sentence.tokens.iter().zip(lexemes) {
                let name = token.map_or("?", |token| self.name(token));
                text += &format!("{:>4}  {name} {:?}\n", lexeme.line, lexeme.text);
            }
        }
        if !self.verdict.trace.is_empty() {
            let mut rows = Vec::new();
            for row in &self.verdict.trace {
                rows.push(vec![
                    row.stack.clone(),
                    row.input.clone(),
                    row.action.clone(),
                ]);
            }
            text.extend(Sheet::new(&["Stack", "Input", "Action"], rows).lines(Format::Text));
        }
        match &self.verdict.count {
            Some(Count::Finite(count)) if count.bits() == 1 => text += "ACCEPT with 1 tree\n",
            Some(Count::Finite(count)) => text += &format!("ACCEPT with {count} trees\n"),
            Some(Count::Infinite) => text += "ACCEPT with infinitely many trees\n",
            None if is_text && self.verdict.is_accepted() => text += "ACCEPT\n",
            None => {}
        }
        for mistake in &self.verdict.errors {
            let place = if mistake.at < self.sentence.tokens.len() {
                format!("token {}", mistake.at + 1)
            } else {
                "the end of the input".to_string()
            };
            text += &format!("REJECT at {place}: {}\n", self.expectation(mistake));
            for line in self.advice(mistake).join("\n").lines() {
                text += &format!("  {line}\n");
            }
        }
        if let Some(ambiguity) = &self.verdict.ambiguity {
            let Range { start, end } = ambiguity.tokens;
            let place = if start < end {
                format!("from token {} to token {end}", start + 1)
            } else {
                format!("before token {}", start + 1)
            };
            text += &format!("AMBIGUOUS {place}: {}\n", ambiguity.readings(self.grammar));
        }
        text
    }
}

/// The verb of a change, and its object.
fn parts(change: Change) -> (&'static str, Option<Symbol>) {
    match change {
        Change::Insert(token) => ("insert", Some(Symbol::Terminal(token))),
        Change::Delete(token) => ("delete", token.map(Symbol::Terminal)),
        Change::Discard(symbol) => ("discard", Some(symbol)),
    }
}
