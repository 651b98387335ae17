//! What ten times the size costs.

use crate::grammar::Grammar;
use crate::parsing::inputs::{self, Input};
use crate::parsing::programs;
use crate::race::{self, Program};
use crate::tools::{self, Corpus};

const TOKENS: [usize; 2] = [1_000_000, 10_000_000];
const PRODUCTIONS: [usize; 2] = [5_000, 50_000];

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
            let cost = |file| {
                let mut program = Program::start(&program, file);
                let seconds = race::times(&mut [(backend, Box::new(|| program.run()))])[0];
                (seconds, program.megabytes())
            };
            row(
                &format!("{what}, `{backend}`"),
                files.each_ref().map(|file| cost(file)),
            );
        }
    }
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
