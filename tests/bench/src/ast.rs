//! Real work: from text to a tree of large enums with a span in every node.
//!
//! Each language has a folder in `ast`, with its tree, its rules and a hand-written parser. All parsers of a language get
//! their tokens from one Logos lexer, and their trees must have the same hash.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::grammar::Grammar;
use crate::lexing;
use crate::package::{self, Package};
use crate::parsing::{inputs, programs};
use crate::race::{self, Program};
use crate::tools::{self, Corpus};

const LOGOS: &str = "logos = \"0.16\"";

pub fn run(_: Option<&Corpus>) {
    let columns = [
        "Language",
        "Parser",
        "MB a second",
        "Time over hand-written",
        "Peak memory for one text, MB",
        "At ten times the text",
    ];
    tools::heading("From text to a tree with spans", &columns);

    let records = lexing::json_text();
    let records: Vec<&str> = records.split_terminator(" },").collect();
    let array = |records: &[&str]| format!("[{} }}]", records.join(" },"));
    let documents: Vec<String> = records[..200_000].chunks(200).map(array).collect();
    compare("json", &documents, |times| {
        array(&records[..40_000 * times])
    });

    // The entry that repairs would make a tree of an invalid file too.
    let files = inputs::valid_lua(&Grammar::own("lua"));
    let block: String = files[..100]
        .iter()
        .map(|text| format!("do\n{text}\nend\n"))
        .collect();
    compare("lua", &files, |times| block.repeat(times));
}

/// `single` makes one text of a given relative size.
fn compare(language: &str, texts: &[String], single: impl Fn(usize) -> String) {
    let programs = [
        ("Hand-written", by_hand(language)),
        (
            "Trilith, `code`",
            trilith(language, "code", "whole(text, lex(text)).ok()"),
        ),
        (
            "Trilith, `code`, repairing",
            trilith(language, "code", REPAIRING),
        ),
        (
            "Trilith, `table`",
            trilith(language, "table", "whole(text, lex(text)).ok()"),
        ),
        (
            "Trilith, `table`, repairing",
            trilith(language, "table", REPAIRING),
        ),
        ("LALRPOP, default", lalrpop(language, "table_driven")),
        (
            "LALRPOP, recursive ascent",
            lalrpop(language, "recursive_ascent"),
        ),
    ];
    let input = tools::write(
        &format!("inputs/{language}.texts"),
        texts.join(race::SEPARATOR),
    );
    let mut runners: Vec<_> = programs
        .iter()
        .map(|(name, path)| Program::start(path, &input).runner(name))
        .collect();
    let times = race::times(&mut runners);

    let megabytes = texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    let singles = [1, 10]
        .map(|times| tools::write(&format!("inputs/{language}-{times}.text"), single(times)));
    for ((name, path), time) in programs.iter().zip(&times) {
        let [small, large] = singles.each_ref().map(|input| {
            let mut program = Program::start(path, input);
            program.run();
            program.megabytes()
        });
        println!(
            "| {language} | {name} | {:.0} | {:.2} | {small:.0} | {:.1} |",
            megabytes / time,
            time / times[0],
            large / small
        );
    }
}

const REPAIRING: &str = "whole_repairing(text, lex(text)).value";

fn file(path: &str) -> String {
    tools::read(&tools::own(&format!("ast/{path}")))
}

fn program(language: &str, tool: &str, dependency: &str, parser: &str) -> Package {
    let source = [
        "mod lexicons;",
        &file("harness.rs"),
        &file("tokens.rs"),
        &file(&format!("{language}/tree.rs")),
        parser,
    ]
    .join("\n");
    let package = Package::new(
        &format!("ast-{language}-{tool}"),
        &format!("{LOGOS}\n{dependency}"),
        &source,
    );
    package.write(
        "lexicons.rs",
        &tools::read(&tools::own("src/lexing/lexicons.rs")),
    );
    package
}

fn calling(call: &str) -> String {
    format!("mod parser;\nfn parse(text: &str) -> Option<Tree<'_>> {{ parser::{call} }}")
}

fn by_hand(language: &str) -> PathBuf {
    program(
        language,
        "hand",
        "",
        &(file("cursor.rs") + &file(&format!("{language}/by_hand.rs"))),
    )
    .build(true)
}

/// The symbols of some rules that start with a capital.
fn tokens(rules: &str) -> BTreeSet<&str> {
    let symbols = rules
        .lines()
        .filter_map(production)
        .flat_map(|(symbols, _)| symbols);
    symbols
        .filter(|symbol| symbol.starts_with(char::is_uppercase))
        .collect()
}

/// The symbols of the production on a line, each with its binding, and its action.
fn production(line: &str) -> Option<(Vec<&str>, &str)> {
    let (symbols, action) = line.strip_prefix("  |")?.split_at(line.find('{')? - 3);
    Some((
        symbols
            .split(';')
            .map(str::trim)
            .filter(|symbol| !symbol.is_empty())
            .collect(),
        action,
    ))
}

fn trilith(language: &str, backend: &str, call: &str) -> PathBuf {
    let rules = file(&format!("{language}/rules.mly"));
    let tokens = Vec::from_iter(tokens(&rules)).join(" ");
    let grammar = format!(
        "%{{ use crate::*; %}}\n%external_tokens <Token>\n%error <()>\n%parameter <text: &'input str>\n%token {tokens}\n%start whole\n%%\n{rules}"
    );
    let tool = format!("{backend}-{}", &call[..call.find('(').unwrap()]);
    let package = program(
        language,
        &tool,
        &package::ours("trilith-runtime", "runtime"),
        &calling(call),
    );
    tools::output(
        tools::trilith()
            .arg(package.write("parser.mly", &grammar))
            .args(["--backend", backend]),
    );
    package.build(true)
}

fn lalrpop(language: &str, backend: &str) -> PathBuf {
    let rules = file(&format!("{language}/rules.mly"));
    let tokens: String = tokens(&rules)
        .iter()
        .map(|token| format!("{token} => Token::{token}, "))
        .collect();
    let mut grammar = format!(
        "use crate::*;\n#[{backend}]\ngrammar<'input>(text: &'input str);\n\
         extern {{ type Location = usize; type Error = (); enum Token {{ {tokens}}} }}\npub "
    );
    for rule in rules.split("\n\n") {
        let (name, ty) = rule
            .lines()
            .next()
            .unwrap()
            .trim_end_matches(':')
            .split_once(" -> ")
            .unwrap();
        grammar += &format!("r_{name}: {ty} = {{\n");
        for (symbols, action) in rule.lines().filter_map(production) {
            let mut symbols: Vec<String> = symbols.into_iter().map(symbol_for_lalrpop).collect();
            if action.contains("$span") {
                symbols.insert(0, "<start:@L>".to_string());
                symbols.push("<end:@R>".to_string());
            }
            grammar += &format!(
                "    {} => {},\n",
                symbols.join(" "),
                action.replace("$span", "start..end")
            );
        }
        grammar += "};\n";
    }
    let call = "r_wholeParser::new().parse(text, lex(text)).ok()";
    let package = program(language, backend, package::LALRPOP_UTIL, &calling(call));
    programs::generate(&package::lalrpop(), &package, "parser.lalrpop", &grammar);
    package.build(true)
}

/// Rules get a prefix, as LALRPOP would take one for the binding of its name.
fn symbol_for_lalrpop(symbol: &str) -> String {
    match symbol.split_once(" = ") {
        Some((binding, rule)) => format!("<{binding}:r_{rule}>"),
        None if symbol.starts_with(char::is_lowercase) => format!("r_{symbol}"),
        None => symbol.to_string(),
    }
}
