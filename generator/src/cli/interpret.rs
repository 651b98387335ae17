//! `trilith interpret`.

use std::io::{self, BufRead};

use serde_json::json;

use super::{Status, arguments, console};
use crate::driver::files;
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, Symbol};
use crate::interpret::sentence::{Sentence, Vocabulary};
use crate::interpret::{self, Verdict};
use crate::support::{source, words};
use crate::{Error, pipeline};

pub fn interpret(arguments: &arguments::Interpret) -> Result<Status, Error> {
    let json = arguments.grammar.json;
    let options = arguments.grammar.options();
    let mut analysis = pipeline::analyse(files::read_grammar(&arguments.grammar.files, options.limits)?, &options);
    // Warnings are for `check`, and would bury the answers here.
    analysis.diagnostics.retain(|diagnostic| diagnostic.is_error());
    let mut status = console::show(&analysis.diagnostics, &analysis.sources);
    let Some((grammar, automaton)) = analysis.built() else { return Ok(status) };

    let vocabulary = Vocabulary::new(grammar);
    for (line, number) in io::stdin().lock().split(b'\n').zip(1..) {
        let line = line.map_err(|cause| Error::File { path: "standard input".into(), operation: "read", cause })?;
        let sentence = vocabulary.read(&source::decode(&line));
        if let Some(mistake) = &sentence.mistake {
            console::complain(&format!("error: line {number} of the input: {mistake}"));
        }
        let verdict = interpret::parse(grammar, automaton, &sentence);
        if matches!(verdict, Verdict::Rejected { .. }) {
            status = Status::Faulty;
        }
        console::print(&if json { as_json(grammar, &verdict) } else { as_text(grammar, &sentence, &verdict) })?;
    }
    Ok(status)
}

fn as_json(grammar: &Grammar, verdict: &Verdict) -> String {
    match verdict {
        Verdict::Accepted(tree) => format!("{{\"accepted\":true,\"tree\":{}}}\n", tree_json(grammar, tree)),
        Verdict::Rejected { at, expected } => {
            let expected: Vec<&str> = expected.iter().map(|&token| grammar.name(Symbol::Terminal(token))).collect();
            format!("{}\n", json!({ "accepted": false, "error_at": at, "expected": expected }))
        }
    }
}

/// Written by hand, since a `serde_json::Value` recurses as deep as the tree.
fn tree_json(grammar: &Grammar, tree: &Tree) -> String {
    let mut text = String::new();
    for &step in &tree.0 {
        if step != Step::Close && text.ends_with('}') {
            text.push(',');
        }
        match step {
            Step::Open(production) => {
                let name = &grammar.nonterminals[grammar.productions[production].lhs].name;
                text += &format!("{{\"symbol\":{},\"children\":[", json!(name));
            }
            Step::Leaf(symbol) => text += &format!("{{\"symbol\":{}}}", json!(grammar.name(symbol))),
            Step::Close => text += "]}",
            Step::Dot => {}
        }
    }
    text
}

fn as_text(grammar: &Grammar, sentence: &Sentence, verdict: &Verdict) -> String {
    match verdict {
        Verdict::Accepted(tree) => {
            let (mut text, mut depth) = ("ACCEPT\n".to_string(), 0);
            for &step in &tree.0 {
                let symbol = step.symbol(grammar);
                text.extend(symbol.map(|symbol| format!("{}{}\n", "  ".repeat(depth.min(100)), grammar.name(symbol))));
                depth = depth + usize::from(matches!(step, Step::Open(_))) - usize::from(step == Step::Close);
            }
            text
        }
        Verdict::Rejected { at, expected } => {
            let place = if *at < sentence.tokens.len() {
                format!("token {}", at + 1)
            } else {
                "the end of the input".to_string()
            };
            let expected: Vec<&str> = expected.iter().map(|&token| grammar.terminals[token].label()).collect();
            let expected =
                if expected.is_empty() { "no more tokens".to_string() } else { words::list(&expected, "or") };
            format!("REJECT at {place}: expected {expected}\n")
        }
    }
}
