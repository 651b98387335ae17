//! What `interpret` prints for one sentence.

use std::ops::Range;

use serde_json::{Value, json};

use super::{arguments, console};
use crate::Error;
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::interpret::sentence::Sentence;
use crate::interpret::verdict::{Change, Count, Mistake, Verdict};
use crate::messages::Messages;
use crate::report::sheet::{Format, Sheet};
use crate::report::trees::{self, Notation, Order};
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
                .map(|&index| Some(self.lexemes?.get(index?)?.text));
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

    pub fn expectation(&self, mistake: &Mistake) -> String {
        let labels: Vec<&str> = mistake
            .expected
            .iter()
            .map(|&token| self.grammar.terminals[token].label())
            .collect();
        format!(
            "expected {}",
            if labels.is_empty() {
                "no more tokens".to_string()
            } else {
                words::list(&labels, "or")
            }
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
        let repair = (!mistake.repair.is_empty()).then(|| {
            mistake
                .repair
                .iter()
                .map(step)
                .collect::<Vec<_>>()
                .join(", ")
        });
        self.message(mistake)
            .cloned()
            .into_iter()
            .chain(repair)
            .collect()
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

    fn json(&self, arguments: &arguments::Interpret) -> String {
        let mut object = json!({ "accepted": self.verdict.errors.is_empty() });
        if let Some(lexemes) = self.lexemes {
            let token = |(token, lexeme): (&Option<TerminalId>, &Lexeme<'_>)| json!({ "symbol": token.map(|token| self.name(token)), "text": lexeme.text, "start": lexeme.range.start, "end": lexeme.range.end });
            object["tokens"] = self
                .sentence
                .tokens
                .iter()
                .zip(lexemes)
                .map(token)
                .collect::<Value>();
        }
        if let Some(mut first) = self
            .verdict
            .errors
            .first()
            .map(|first| self.mistake_json(first))
        {
            (object["error_at"], object["expected"]) =
                (first["at"].take(), first["expected"].take());
            first
                .get("message")
                .into_iter()
                .for_each(|message| object["message"] = message.clone());
        }
        if arguments.recover || arguments.repair {
            object["errors"] = self
                .verdict
                .errors
                .iter()
                .map(|mistake| self.mistake_json(mistake))
                .collect();
        }
        if arguments.trace {
            let row = |[stack, input, action]: &[String; 3]| json!({ "stack": stack, "input": input, "action": action });
            object["trace"] = self.verdict.trace.iter().map(row).collect();
        }
        for (tree, &order) in self
            .verdict
            .tree
            .iter()
            .flat_map(|tree| std::iter::repeat(tree).zip(&arguments.derivation))
        {
            object[if order == Order::Leftmost {
                "leftmost"
            } else {
                "rightmost"
            }] = trees::derivation(self.grammar, tree, order).into();
        }

        // A `Value` can hold neither a deep tree nor a large number.
        let (mut text, write) = (object.to_string(), |tree| {
            trees::write(self.grammar, tree, Notation::Json, std::iter::empty())
        });
        text.pop();
        text.extend(
            self.verdict
                .tree
                .iter()
                .map(|tree| format!(",\"tree\":{}", write(tree))),
        );
        if let Some(count) = &self.verdict.count {
            let count = if let Count::Finite(count) = count {
                count.to_string()
            } else {
                json!("infinite").to_string()
            };
            text += &format!(
                ",\"count\":{count},\"trees\":[{}]",
                self.trees()
                    .take(arguments.trees.into())
                    .map(write)
                    .collect::<Vec<_>>()
                    .join(",")
            );
        }
        text + "}\n"
    }

    /// All that comes before the trees.
    fn preamble(&self, notation: Notation) -> String {
        let (mut text, is_text) = (String::new(), notation == Notation::Text);
        for (token, lexeme) in self
            .sentence
            .tokens
            .iter()
            .zip(self.lexemes.filter(|_| is_text).unwrap_or_default())
        {
            text += &format!(
                "{:>4}  {} {:?}\n",
                lexeme.line,
                token.map_or("?", |token| self.name(token)),
                lexeme.text
            );
        }
        if !self.verdict.trace.is_empty() {
            text.extend(
                Sheet::new(
                    &["Stack", "Input", "Action"],
                    self.verdict.trace.iter().map(|row| row.to_vec()).collect(),
                )
                .lines(Format::Text),
            );
        }
        match &self.verdict.count {
            Some(Count::Finite(count)) => {
                text += &format!(
                    "ACCEPT with {count} tree{}\n",
                    if count.bits() == 1 { "" } else { "s" }
                )
            }
            Some(Count::Infinite) => text += "ACCEPT with infinitely many trees\n",
            None if is_text && self.verdict.errors.is_empty() => text += "ACCEPT\n",
            None => {}
        }
        for mistake in &self.verdict.errors {
            let place = if mistake.at < self.sentence.tokens.len() {
                format!("token {}", mistake.at + 1)
            } else {
                "the end of the input".to_string()
            };
            text += &format!("REJECT at {place}: {}\n", self.expectation(mistake));
            text.extend(
                self.advice(mistake)
                    .iter()
                    .flat_map(|advice| advice.lines())
                    .map(|line| format!("  {line}\n")),
            );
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
