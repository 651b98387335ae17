//! What each flag in `menhir --help` and `bison --help` is here. Those that are spelled the same are left out.

use Meaning::{Command, Missing, Renamed, Same, Use};

#[derive(Clone, Copy)]
pub enum Tool {
    Menhir,
    Bison,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    /// These words do the same. There are none if Trilith always does it.
    Same(&'static [&'static str]),
    /// This flag does the same, with the same value.
    Renamed(&'static [&'static str]),
    /// This command does the same. The flag's value is one of its files.
    Command(&'static [&'static str]),
    /// This comes nearest.
    Use(&'static str),
    /// There is nothing like it. The text continues the sentence that says so.
    Missing(&'static str),
}

impl Tool {
    pub fn name(self) -> &'static str {
        match self {
            Tool::Menhir => "Menhir",
            Tool::Bison => "Bison",
        }
    }

    pub fn meaning(self, flag: &str, value: Option<&str>) -> Option<Meaning> {
        match self {
            Tool::Menhir => menhir(flag),
            Tool::Bison => bison(flag, value),
        }
    }
}

/// Whether the next word is the flag's value if none is attached. Only flags whose value is used are here.
pub fn needs_value(flag: &str) -> bool {
    matches!(
        flag,
        "--merge-errors"
            | "--file-prefix"
            | "-r"
            | "--report"
            | "-D"
            | "--define"
            | "-F"
            | "--force-define"
    )
}

/// Whether the rest of the word is the value of a flag of one letter.
pub fn takes_value(flag: &str) -> bool {
    needs_value(flag) || matches!(flag, "-f" | "-g" | "-W")
}

fn menhir(flag: &str) -> Option<Meaning> {
    Some(match flag {
        "--table" | "-t" => Same(&["--backend", "table"]),
        "--code" => Same(&["--backend", "code"]),
        "--automaton-graph" => Same(&["--dot"]),
        "--comment" => Same(&[]),
        "--list-errors" => Command(&["messages", "list"]),
        "--merge-errors" => Command(&["messages", "merge"]),
        "--interpret" | "--interpret-show-cst" => Command(&["interpret"]),
        "--version" => Command(&["--version"]),

        "--dump" | "--explain" | "--base" | "-b" | "-v" => {
            Use("the same flag of `trilith generate` or `trilith check`")
        }
        "--code-ancient" | "-O" | "--no-code-inlining" => Use("`--backend code` or `table`"),
        "--compile-errors" => Use("to name the `.messages` file after the grammar"),
        "--compare-errors" => Use("`trilith messages check GRAMMAR FILE.messages`"),
        "--update-errors" => {
            Use("`trilith messages update GRAMMAR FILE.messages`, which also adds missing entries")
        }
        "--list-errors-algorithm" => Use("`trilith messages list`, which has one algorithm"),
        "--interpret-error" => Use("`trilith interpret GRAMMAR FILE.messages`"),
        "--trace" => Use("`trilith interpret --trace`; a generated parser writes no trace"),
        "--dump-resolved" => Use("`--dump`, which also shows what precedence has settled"),
        "--external-tokens" => Use("`%external_tokens <path::Token>` in the grammar"),
        "--unused-token" => Use("`%allow unused_token(NAME)` in the grammar"),
        "--unused-tokens" => Use("`%allow unused_token` in the grammar"),
        "--unused-precedence-levels" => Use("`%allow unused_precedence` in the grammar"),
        "--graph" | "--reference-graph" => Use("`trilith report`, or `--dot` for the automaton"),
        "--log-grammar" | "-lg" => Use("`trilith analyze`"),
        "--log-automaton" | "-la" => Use("`trilith check`"),
        "--random-sentence" | "--random-sentence-concrete" => Use("`trilith sample --start NAME`"),
        "--random-sentence-length" => Use("`trilith sample --length N`"),
        "--random-seed" | "--random-self-init" => Use("`trilith sample --seed N`"),
        "--only-preprocess-u" | "--only-preprocess-uu" => {
            Use("`trilith import`, which leaves out actions and types but expands nothing")
        }
        "--inspection" => Use("`stack()` and `expected()` of the parser from `NAME_incremental`"),
        "--exn-carries-state" => Use("`NAME_with_message`, with a `.messages` file"),
        "--strategy" | "--error-recovery" => {
            Use("the choice between `NAME`, `NAME_recovering` and `NAME_repairing`")
        }
        "--no-pager" => Use("`--canonical`, which merges no states"),

        "--infer" | "--infer-protocol-supported" | "--infer-write-query" | "--infer-read-reply" => {
            Missing(": a rule states its type with `->`, unless an action shows it")
        }
        "--depend"
        | "--raw-depend"
        | "--ocamlc"
        | "--ocamldep"
        | "--suggest-comp-flags"
        | "--suggest-link-flags-byte"
        | "--suggest-link-flags-opt"
        | "--suggest-menhirLib"
        | "--suggest-ocamlfind" => Missing(": Cargo builds a parser, with `trilith-build`"),
        "--only-tokens" => Missing(": parsers share a token type with `%external_tokens`"),
        "--fixed-exception" => Missing(": every parser returns a `ParseError`"),
        "--stdlib" => Missing(": the library is built in"),
        "--cmly"
        | "--coq"
        | "--coq-lib-path"
        | "--coq-lib-no-path"
        | "--coq-no-version-check"
        | "--coq-no-actions"
        | "--coq-no-complete"
        | "--echo-errors"
        | "--echo-errors-concrete"
        | "--log-code"
        | "-lc"
        | "--no-dollars"
        | "--no-inline"
        | "--no-prefix"
        | "--only-preprocess"
        | "--only-preprocess-for-ocamlyacc"
        | "--represent-states"
        | "--represent-positions"
        | "--represent-values"
        | "--represent-everything"
        | "--require-aliases"
        | "--stacklang-dump"
        | "--stacklang-graph"
        | "--stacklang-test"
        | "--timings"
        | "--timings-to" => Missing(""),
        _ => return None,
    })
}

fn bison(flag: &str, value: Option<&str>) -> Option<Meaning> {
    Some(match (flag, value) {
        ("-V" | "--version", _) => Command(&["--version"]),
        ("--verbose", _) => Same(&["--dump"]),
        ("--locations" | "-k" | "--token-table", _) => Same(&[]),
        ("--file-prefix", _) => Renamed(&["--base"]),
        ("-g" | "--graph", None) => Same(&["--dot"]),
        ("-r" | "--report", _) => report(value.unwrap_or("")),
        ("-W" | "--warnings", _) => warnings(value.unwrap_or("all")),
        ("-D" | "--define" | "-F" | "--force-define", _) => definition(value.unwrap_or("")),
        ("-f" | "--feature", None | Some("caret" | "diagnostics-show-caret")) => Same(&[]),
        ("--color", Some("auto" | "tty")) => Same(&[]),

        ("-g" | "--graph", Some(_)) => Use("`--dot`, with `--base` for the file's name"),
        ("--report-file", _) => Use("`--dump`, with `--base` for the file's name"),
        ("-o" | "--output", _) => Use("the same flag of `trilith generate`"),
        ("--html", _) => Use("`trilith report`"),
        ("-x" | "--xml", _) => Use("`trilith analyze --table --json`"),
        ("-f" | "--feature", _) => Use("`trilith check`, with `--explain --json` for fixes"),
        ("-t" | "--debug", _) => Use("`trilith interpret --trace`"),
        ("-u" | "--update", _) => Use("`trilith import`, which writes a `.mly` file"),
        ("-S" | "--skeleton", _) => Use("`--backend`"),
        ("--color", _) => {
            Use("`NO_COLOR=1`; otherwise a terminal gets colour, and nothing else does")
        }

        ("-d" | "-H" | "--header" | "--defines", _) => {
            Missing(": `Token` is in the parser's module")
        }
        ("-p" | "--name-prefix", _) => Missing(": each parser is a module of its own"),
        ("-L" | "--language", _) => Missing(": parsers are in Rust"),
        ("-l" | "--no-lines", _) => Missing(": lines of the grammar are named only in comments"),
        ("-M" | "--file-prefix-map", _) => Missing(": a parser has no paths in it"),
        ("-y" | "--yacc" | "--style" | "--print-localedir" | "--print-datadir", _) => Missing(""),
        _ => return None,
    })
}

fn report(things: &str) -> Meaning {
    let mut wants_states = false;
    let mut wants_examples = false;
    for thing in things.split(',') {
        match thing {
            "state" | "states" | "itemset" | "itemsets" | "lookahead" | "lookaheads" | "solved" => {
                wants_states = true;
            }
            "counterexamples" | "cex" => wants_examples = true,
            "all" => (wants_states, wants_examples) = (true, true),
            "none" => (wants_states, wants_examples) = (false, false),
            _ => return Use("`--dump` for the states, or `--explain` for counterexamples"),
        }
    }
    match (wants_states, wants_examples) {
        (_, true) => Same(&["-v"]),
        (true, false) => Same(&["--dump"]),
        (false, false) => Same(&[]),
    }
}

fn warnings(category: &str) -> Meaning {
    match category {
        "error" => Same(&["--strict"]),
        "counterexamples" | "cex" => Same(&["--explain"]),
        "all" | "other" | "conflicts-sr" | "conflicts-rr" | "precedence" => Same(&[]),
        _ => Use("`--strict`, `--explain`, or `%allow` in a `.mly` file; all warnings are on"),
    }
}

fn definition(definition: &str) -> Meaning {
    match definition {
        "lr.type=lalr" => Same(&["--lalr"]),
        "lr.type=canonical-lr" => Same(&["--canonical"]),
        "lr.type=ielr" => Same(&[]),
        "parse.trace" => Use("`trilith interpret --trace`"),
        _ => Missing(", but for `lr.type`"),
    }
}
