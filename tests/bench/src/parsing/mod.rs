//! How fast the parsers run.

pub mod inputs;
pub mod programs;

use crate::grammar::Grammar;
use crate::race::{Program, race};
use crate::tools::Corpus;
use inputs::Input;

pub const TOKENS: usize = 5_000_000;

pub fn java(corpus: &Corpus) -> Grammar {
    corpus.flat("cca_java").starting_at("main")
}

pub fn run(corpus: Option<&Corpus>) {
    let (expr, json, lua) = (
        Grammar::own("expr"),
        Grammar::own("json"),
        Grammar::own("lua"),
    );
    compare(
        "Expressions",
        &expr,
        &inputs::expressions(&expr, TOKENS),
        true,
    );
    compare("JSON", &json, &inputs::json(&json, TOKENS), true);
    compare("Lua", &lua, &inputs::lua(&lua), true);
    if let Some(java) = corpus.map(java) {
        compare("cca_java", &java, &inputs::sampled(&java), false);
    }
}

fn compare(title: &str, grammar: &Grammar, input: &Input<'_>, is_small: bool) {
    let mut parsers = vec![
        (
            "Trilith code",
            programs::trilith(grammar, "code", programs::PLAIN).build(true),
        ),
        (
            "Trilith table",
            programs::trilith(grammar, "table", programs::PLAIN).build(true),
        ),
        ("LALRPOP", programs::lalrpop(grammar).build(true)),
        ("Bison", programs::bison(grammar)),
    ];
    if is_small {
        parsers.extend([
            ("Hand-written", programs::by_hand(grammar).build(true)),
            ("Menhir code", programs::menhir(grammar)),
            ("lrpar", programs::lrpar(grammar, false).build(true)),
            ("RustyLR", programs::rusty_lr(grammar).build(true)),
        ]);
    }
    let file = input.save();
    race(
        title,
        input.tokens(),
        parsers
            .iter()
            .map(|(name, path)| Program::start(path, &file).runner(name))
            .collect(),
    );
}
