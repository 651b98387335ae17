//! What GLR costs where the input never forks, and where every statement does.

use std::path::PathBuf;

use crate::grammar::Grammar;
use crate::parsing::inputs::{Input, Random};
use crate::parsing::{TOKENS, programs};
use crate::race::{Program, race};
use crate::tools::{self, Corpus};

const FUNCTION: &str = "function: Open names Close";

pub fn run(_: Option<&Corpus>) {
    let text = tools::read(&tools::own("grammars/arrows.grammar"));
    let without_glr = |name: &str, function: &str| {
        let changed = text.replace("%glr\n", "").replace(FUNCTION, function);
        Grammar::read(name, &changed, true).starting_at("statements")
    };
    let forking = Grammar::own("arrows");
    // A keyword removes the conflict. The input that never forks has no function, so its value stays the same.
    let with_keyword = without_glr("arrows-keyword", "function: Fn names Close");
    // This is the usual way round: parameters are read as expressions, for an action to check.
    let rewritten = without_glr("arrows-rewritten", "function: Open exprs Close");

    let ours = |grammar, backend| programs::trilith(grammar, backend, programs::PLAIN).build(true);
    let (code, table) = (ours(&forking, "code"), ours(&forking, "table"));
    let bison = programs::bison(&forking);
    let rusty_lr = programs::rusty_lr(&forking).build(true);
    for (title, forks, other, name) in [
        ("GLR with no fork", false, &with_keyword, "No conflict"),
        (
            "GLR with a fork in each statement",
            true,
            &rewritten,
            "Rewritten",
        ),
    ] {
        let (other_code, other_table) = (format!("{name}, code"), format!("{name}, table"));
        let parsers: [(&str, &PathBuf); 6] = [
            ("Trilith code", &code),
            ("Trilith table", &table),
            (&other_code, &ours(other, "code")),
            (&other_table, &ours(other, "table")),
            ("Bison", &bison),
            ("RustyLR", &rusty_lr),
        ];
        let input = statements(&forking, forks);
        let file = input.save();
        let runners = parsers.map(|(name, path)| Program::start(path, &file).runner(name));
        race(title, input.tokens(), runners.into());
    }
}

/// Random statements, with blocks up to three deep.
fn statements(grammar: &Grammar, forks: bool) -> Input<'_> {
    let mut writer = Writer {
        input: Input::new(grammar),
        random: Random::default(),
        forks,
    };
    while writer.input.tokens() < TOKENS {
        writer.statement(0);
    }
    writer.input
}

struct Writer<'a> {
    input: Input<'a>,
    random: Random,
    forks: bool,
}

impl Writer<'_> {
    fn push(&mut self, tokens: &str) {
        for token in tokens.split(' ') {
            self.input.push(token);
        }
    }

    fn statement(&mut self, depth: usize) {
        let kind = self.random.below(8);
        if kind == 0 && depth < 3 {
            self.push("If");
            self.value();
            self.push("OpenBrace");
            for _ in 0..=self.random.below(4) {
                self.statement(depth + 1);
            }
            return self.push("CloseBrace");
        }
        self.push(if kind < 3 {
            "Return"
        } else {
            "Let Name Assign"
        });
        self.value();
        self.push("Semicolon");
    }

    /// With `forks`, it starts with one to three names in brackets, which are parameters or a tuple.
    fn value(&mut self) {
        if self.forks {
            self.push("Open Name");
            for _ in 0..self.random.below(3) {
                self.push("Comma Name");
            }
            let next = ["Close Arrow", "Close Plus"][self.random.below(2)];
            self.push(next);
        }
        self.sum(0);
    }

    fn sum(&mut self, depth: usize) {
        self.atom(depth);
        for _ in 0..self.random.below(3) {
            let operator = ["Plus", "Minus", "Times", "Slash"][self.random.below(4)];
            self.push(operator);
            self.atom(depth);
        }
    }

    fn atom(&mut self, depth: usize) {
        match self.random.below(10) {
            kind @ (0 | 1) if depth < 3 => {
                self.push(["Name Open", "Open Number Times"][kind]);
                self.sum(depth + 1);
                self.push("Close");
            }
            2 => self.push("Name Dot Name"),
            3..=5 => self.push("Number"),
            _ => self.push("Name"),
        }
    }
}
