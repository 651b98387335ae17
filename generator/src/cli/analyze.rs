//! `trilith analyze`.

use serde_json::json;

use super::findings::Findings;
use super::status::Status;
use super::{arguments, console, json, progress};
use crate::Error;
use crate::analyze::rounds::{Equations, Kind};
use crate::driver::files;
use crate::grammar::{Grammar, NonterminalId, TerminalId};
use crate::interpret::sentence::Vocabulary;
use crate::pipeline;
use crate::report::sheet::{Format, Sheet};
use crate::report::tables;
use crate::support::words;

pub fn analyze(arguments: &arguments::Analyze) -> Result<Status, Error> {
    let options = arguments.grammar.options();
    let as_json = arguments.grammar.json;
    let sources = files::read_grammar(&arguments.grammar.files, options.limits)?;
    let analysis = pipeline::analyse_parser(sources, &options);
    let status = console::show_errors(&analysis);
    let keys = json!({ "diagnostics": json::diagnostics(&analysis) });
    let Some((grammar, automaton)) = analysis.built() else {
        if as_json {
            console::print_json(&keys)?;
        }
        return Ok(status);
    };

    progress::set("analysing the grammar");
    if let [set, rule, token] = &arguments.why[..] {
        let steps = why(grammar, set, rule, token)?;
        if as_json {
            console::print_json(&json!({ "why": steps }))?;
        } else {
            console::print(&(steps.join("\n") + "\n"))?;
        }
        return Ok(status);
    }
    let mut findings = Findings::new(grammar, arguments, keys);
    let outcome = if arguments.ll1 {
        findings.add_table(tables::ll1(grammar))
    } else if arguments.table {
        findings.add_table(tables::lr(grammar, automaton))
    } else {
        findings.add_overview(&analysis)
    };
    if let Err(error) = outcome {
        return Ok(console::show(&[*error], &analysis.sources));
    }
    if as_json {
        console::print_json(&findings.keys)?;
    } else {
        print_sheets(&findings.sheets, arguments.format)?;
    }
    Ok(status)
}

/// Prints those that have rows, with a blank line between them.
fn print_sheets(sheets: &[Sheet<'_>], format: Format) -> Result<(), Error> {
    let filled = sheets.iter().filter(|sheet| sheet.height > 0);
    for (index, sheet) in filled.enumerate() {
        if index > 0 {
            console::print("\n")?;
        }
        for line in sheet.lines(format) {
            console::print(&line)?;
        }
    }
    Ok(())
}

/// The steps by which a token gets into the FIRST or FOLLOW set of a rule.
fn why(grammar: &Grammar, set: &str, rule: &str, token: &str) -> Result<Vec<String>, Error> {
    let kind = match &*set.to_lowercase() {
        "first" => Kind::First,
        "follow" => Kind::Follow,
        _ => return Err(unknown_name(set, "`first` or `follow`", Vec::new())),
    };
    let nonterminal = find_rule(grammar, rule)?;
    let terminal = find_token(grammar, token)?;
    let mut steps = Equations::new(grammar, kind).why(nonterminal, terminal);
    if steps.is_empty() {
        steps.push(format!("{token} is not in {}({rule})", set.to_uppercase()));
    }
    Ok(steps)
}

fn find_rule(grammar: &Grammar, name: &str) -> Result<NonterminalId, Error> {
    let mut known = Vec::new();
    for id in grammar.own_rules() {
        let rule = &grammar.nonterminals[id];
        if rule.name == name || rule.label == name {
            return Ok(id);
        }
        known.push(&*rule.name);
    }
    let expected = "a rule that a start symbol leads to";
    Err(unknown_name(name, expected, known))
}

/// Besides the words of a sentence, this knows `error` and the end of the input.
fn find_token(grammar: &Grammar, name: &str) -> Result<TerminalId, Error> {
    if let Some(id) = Vocabulary::new(grammar).token(name) {
        return Ok(id);
    }
    let mut known = Vec::new();
    for (id, terminal) in grammar.terminals.entries() {
        if terminal.name == name {
            return Ok(id);
        }
        known.push(&*terminal.name);
    }
    Err(unknown_name(name, "a token", known))
}

fn unknown_name(name: &str, expected: &str, known: Vec<&str>) -> Error {
    let mut message = format!("`{name}` is not {expected}");
    if let Some(close) = words::closest(name, known) {
        message += &format!("; did you mean `{close}`?");
    }
    Error::Usage(message)
}
