//! What ten times the size costs.

use std::path::Path;

use crate::grammar::Grammar;
use crate::parsing::inputs::{self, Input};
use crate::parsing::programs;
use crate::race::{self, Program};
use crate::tools::{self, Corpus};

const TOKENS: [usize; 2] = [1_000_000, 10_000_000];
const PRODUCTIONS: [usize; 2] = [5_000, 50_000];
const LINKS: [usize; 2] = [20_000, 200_000];

const FEED_AND_ASK: &str = "_incremental();
    let mut push = parser::all_incremental();
    for &token in tokens { push.feed(token).ok()?; std::hint::black_box(push.expected()); }
    push.finish().ok()";
const REPAIR_LINKS: &str = "_repairing(tokens.chunks(8).flat_map(|links| links.iter().copied().chain([(0, Token::Close, 0)]))).value";

fn row(what: &str, [(short, small), (long, large)]: [(f64, f64); 2]) {
    println!("| {what} | {:.1} | {:.1} |", long / short, large / small);
}

pub fn run(_: Option<&Corpus>) {
    tools::heading("Growth", &["Ten times", "Time", "Memory"]);
    let json = Grammar::own("json");
    let list = Grammar::read(
        "list",
        "%token <int> Number\n%start all\n%%\nall: { 0 }",
        true,
    );
    let numbers = |length| {
        let mut input = Input::new(&list);
        (0..length).for_each(|_| input.push("Number"));
        input
    };
    let library_list = list.trilith().replace(
        "|  { 0 }",
        "| numbers = Number* { numbers.into_iter().fold(0, mix) }",
    );
    for (what, grammar, source, files) in [
        (
            "the JSON input",
            &json,
            json.trilith(),
            TOKENS.map(|length| inputs::json(&json, length).save()),
        ),
        (
            "the length of a `list(X)`",
            &list,
            library_list,
            TOKENS.map(|length| numbers(length).save()),
        ),
    ] {
        for backend in ["code", "table"] {
            let program =
                programs::trilith_from(grammar, &source, backend, programs::PLAIN).build(true);
            row(
                &format!("{what}, `{backend}`"),
                files.each_ref().map(|file| cost_of(&program, file)),
            );
        }
    }
    chains();
    let cost = |productions| {
        let grammar = tools::write("generation/growth.mly", statements(productions));
        let cost = tools::cost(
            5,
            tools::trilith()
                .arg(grammar)
                .args(["--backend", "table", "-o", "-"]),
        );
        (cost.seconds, cost.megabytes)
    };
    row("the productions, to generate", PRODUCTIONS.map(cost));
}

/// A right-associative chain, where a token at the end reduces all the way down the stack.
fn chains() {
    let grammar = Grammar::read(
        "chain",
        "%token <int> Number\n%token Arrow Close\n%start all\n%%\nall: { 0 }",
        true,
    );
    let source = grammar.trilith().replace(
        "|  { 0 }",
        "| n = Number { n } | a = Number Arrow b = all { mix(a, b) }",
    );
    let files = LINKS.map(|links| {
        let mut input = Input::new(&grammar);
        for _ in 0..links {
            input.push("Number");
            input.push("Arrow");
        }
        input.push("Number");
        input.save()
    });
    for (what, call) in [
        ("`expected()` after each `feed`", FEED_AND_ASK),
        (
            "`finish_prefix`",
            "_incremental().finish_prefix(tokens.iter().copied()).ok().map(|(value, _)| value)",
        ),
        ("repair of every fourth link", REPAIR_LINKS),
    ] {
        let program = programs::trilith_from(&grammar, &source, "code", call).build(true);
        row(
            &format!("a chain, with {what}"),
            files.each_ref().map(|file| cost_of(&program, file)),
        );
    }
}

fn cost_of(program: &Path, file: &Path) -> (f64, f64) {
    let mut program = Program::start(program, file);
    let seconds = race::times(&mut [("Trilith", Box::new(|| program.run()))])[0];
    (seconds, program.megabytes())
}

/// Statements that start with a number spelled in keywords, each with rules of its own.
fn statements(productions: usize) -> String {
    let keywords: String = (0..10).map(|digit| format!(" K{digit}")).collect();
    let (mut choices, mut rules) = (String::new(), String::new());
    for index in 0..productions / 5 {
        let spelled: String = format!("{index:05}")
            .chars()
            .map(|digit| format!("K{digit} "))
            .collect();
        choices += &format!("  | {spelled}v = list{index} END {{ v + {index} }}\n");
        rules += &format!(
            "list{index} -> i64: v = item{index} {{ v }} | a = list{index} COMMA b = item{index} {{ a + b }}\n"
        );
        rules += &format!(
            "item{index} -> i64: n = INT {{ n }} | OPEN v = list{index} CLOSE {{ v * {index} }}\n"
        );
    }
    format!(
        "%token{keywords} END COMMA OPEN CLOSE\n%token <i64> INT\n%start <i64> main\n%%\nmain:\n{choices}{rules}"
    )
}
