//! What users of Menhir and Bison bring with them: flags, names, and the corners of Menhir's language.

use trilith_tests::folder::Folder;

use crate::trilith;

const MENHIR_FLAGS: &str = "\
    --automaton-graph --base --canonical --cmly --code --code-ancient --comment --compare-errors \
    --compile-errors --coq --coq-lib-path --coq-lib-no-path --coq-no-version-check --coq-no-actions \
    --coq-no-complete --depend --dump --dump-resolved --echo-errors --echo-errors-concrete \
    --error-recovery --exn-carries-state --explain --external-tokens --fixed-exception --infer \
    --infer-protocol-supported --infer-write-query --infer-read-reply --inspection --interpret \
    --interpret-show-cst --interpret-error --lalr --list-errors --list-errors-algorithm \
    --log-automaton --log-code --log-grammar --merge-errors --no-code-inlining --no-dollars \
    --no-inline --no-pager --no-prefix --no-stdlib --ocamlc --ocamldep --only-preprocess \
    --only-preprocess-for-ocamlyacc --only-preprocess-u --only-preprocess-uu --only-tokens \
    --random-seed --random-self-init --random-sentence-length --random-sentence \
    --random-sentence-concrete --raw-depend --reference-graph --represent-states \
    --represent-positions --represent-values --represent-everything --require-aliases \
    --stacklang-dump --stacklang-graph --stacklang-test --stdlib --strategy --strict \
    --suggest-comp-flags --suggest-link-flags-byte --suggest-link-flags-opt --suggest-menhirLib \
    --suggest-ocamlfind --table --timings --timings-to --trace --unused-precedence-levels \
    --unused-token --unused-tokens --update-errors --version -b -lg -la -lc -O -t -v -help --help";
const BISON_FLAGS: &str = "\
    -h --help -V --version --print-localedir --print-datadir -u --update -f --feature -W --warnings \
    --color --style -L --language -S --skeleton -t --debug --locations -D --define -F --force-define \
    -p --name-prefix -l --no-lines -k --token-table -y --yacc -H --header -d -r --report \
    --report-file -v --verbose -b --file-prefix -o --output -g --graph --html -x --xml -M \
    --file-prefix-map";

fn sums() -> Folder {
    Folder::with(&[
        ("g.mly", "%token N P\n%start e\n%%\ne: N | e P N"),
        ("g.y", "%token N\n%%\ne: N | e '+' e;"),
    ])
}

#[test]
fn no_flag_of_menhir_or_bison_is_just_unexpected() {
    let folder = sums();
    for (flags, call) in [(MENHIR_FLAGS, "g.mly"), (BISON_FLAGS, "check g.y")] {
        for flag in flags.split_whitespace() {
            let ran = trilith(&folder, &format!("{call} {flag}"), "");
            assert!(!ran.stderr.contains("unexpected argument"), "{flag}");
        }
    }
    trilith(&folder, "g.mly --tabel", "")
        .exits(2)
        .says("unexpected argument '--tabel'");
}

#[test]
fn a_flag_does_what_its_equivalent_does() {
    let folder = sums();
    folder.write("a.messages", "e: P\n\nOne.\n");
    folder.write("b.messages", "e: N N\n\nTwo.\n");
    for (theirs, ours) in [
        ("--table g.mly -o -", "--backend table g.mly -o -"),
        ("-t --comment -o - g.mly", "--backend table g.mly -o -"),
        ("g.mly --code -o-", "--backend code g.mly -o -"),
        ("--table --list-errors g.mly", "messages list g.mly"),
        ("--interpret g.mly", "interpret g.mly"),
        ("g.mly --version", "--version"),
        (
            "--merge-errors a.messages --merge-errors b.messages g.mly",
            "messages merge g.mly a.messages b.messages",
        ),
        ("check --json -Wall -Wcex g.y", "check --json --explain g.y"),
        ("check -D lr.type=canonical-lr g.y", "check --canonical g.y"),
    ] {
        let wanted = trilith(&folder, ours, "N P N").stdout;
        assert!(!wanted.is_empty(), "{ours}");
        assert_eq!(trilith(&folder, theirs, "N P N").stdout, wanted, "{theirs}");
    }
    trilith(&folder, "check -vg --report=all --file-prefix=out g.y", "").exits(1);
    for name in ["out.automaton", "out.conflicts", "out.dot"] {
        assert!(folder.path(name).exists(), "{name}");
    }
}

#[test]
fn any_other_flag_is_explained() {
    let folder = sums();
    for (call, advice) in [
        ("g.mly --unused-token N", "`%allow unused_token(NAME)`"),
        ("-la 2 g.mly", "`-la` is Menhir's; the equivalent is"),
        ("--infer g.mly", "there is no equivalent"),
        ("check --table g.mly", "`trilith generate --backend table`"),
        ("check -t g.y", "`-t` is Bison's"),
        ("check -vd g.y", "`-d` is Bison's; there is no equivalent"),
        ("check --html=g.html g.y", "`trilith report`"),
    ] {
        trilith(&folder, call, "").exits(2).says(advice);
    }
}

/// Imports a file, and gives the port with its numbers of productions and states.
fn import(name: &str, text: &str) -> (String, [u64; 2]) {
    let folder = Folder::with(&[(name, text)]);
    trilith(&folder, &format!("import {name} -o new.mly"), "").exits(0);
    let answer = trilith(&folder, "--json new.mly", "").exits(0).json();
    let figures = ["productions", "states"].map(|key| answer[key].as_u64().unwrap());
    (folder.read("new.mly"), figures)
}

#[test]
fn no_name_changes_what_an_import_means() {
    let shapes = [
        (
            "g.mly",
            "%token A B\n%start <unit> s\n%%\ns: NAME x = A {} NAME: B {}",
        ),
        (
            "g.mly",
            "%token A B\n%start <unit> s\n%%\ns: f(A) {} f(NAME): NAME x = B {}",
        ),
        (
            "g.mly",
            "%token A\n%start <unit> s\n%%\ns: NAME = A NAME_ = A {}",
        ),
        (
            "g.mly",
            "%token A\n%start <unit> NAME s\n%%\nNAME: A {} s: A A {}",
        ),
        ("g.y", "%token A NAME\n%%\ns: NAME A[x] A[NAME] A[NAME_];"),
        ("g.y", "%token A\n%%\nNAME: A | NAME A[x];"),
        ("g.bnf", "NAME -> a | NAME NAME_"),
    ];
    let names = "mut let self Self super crate type gen lex s_repairing Some __rt list r pop";
    for (file, shape) in shapes {
        let (_, wanted) = import(file, &shape.replace("NAME", "plain"));
        for name in names.split(' ') {
            let (port, figures) = import(file, &shape.replace("NAME", name));
            assert_eq!(figures, wanted, "{port}");
        }
    }
}

#[test]
fn names_that_rust_would_misread_are_changed() {
    let (port, _) = import("g.y", "%token A\n%%\nOk: A[None] A[a.b] A[a_b] A[__x];");
    assert!(port.contains("%start Ok_\n"), "{port}");
    assert!(
        port.contains("None_ = A; a_b_2 = A; a_b = A; n_x = A"),
        "{port}"
    );

    // The parts of a grammar agree on a new name, wherever it is declared.
    let folder = Folder::with(&[
        ("a.mly", "%start <unit> s\n%%\ns: mut x = Self {}"),
        ("b.mly", "%token Self\n%%\n%public mut: Self {}"),
    ]);
    trilith(&folder, "import a.mly -o c.mly", "").exits(0);
    trilith(&folder, "import b.mly -o d.mly", "").exits(0);
    trilith(&folder, "--strict c.mly d.mly", "").exits(0);
}

#[test]
fn import_finds_the_ocaml_where_menhir_does() {
    for declarations in [
        "%token <[%foo]> A",
        "%parameter (* why *) <M : S>\n%token A",
        "(* {| *) %token A (* |} *)",
    ] {
        let text = format!("{declarations}\n%start <unit> s\n%%\ns: A {{ () }}");
        assert_eq!(import("g.mly", &text).1, [1, 3]);
    }
}

#[test]
fn a_declaration_can_name_the_private_rule_of_another_file() {
    let folder = Folder::with(&[
        ("a.mly", "%token A\n%start s\n%%\ns: x\nx: A { 1 }"),
        ("b.mly", "%type <u8> x\n%on_error_reduce x\n%%"),
        ("c.mly", "%%\nx: A A"),
    ]);
    trilith(&folder, "a.mly b.mly", "").exits(0);
    trilith(&folder, "a.mly b.mly c.mly", "")
        .exits(1)
        .says("private to its file");
}

#[test]
fn a_keyword_for_the_whole_production_takes_no_name() {
    for keyword in ["$sloc", "$symbolstartpos", "$symbolstartofs"] {
        let text = format!("%token A\n%start s\n%%\ns: x = A {{ {keyword}(x); }}");
        trilith(&Folder::with(&[("g.mly", &text)]), "check g.mly", "")
            .exits(1)
            .says("takes no name");
    }
}
