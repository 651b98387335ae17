//! Gives arbitrary text to generated parsers, through `x_from_str` or `x_tree` as `SUBJECT` says.
//!
//! The first byte picks the grammar. Any later byte outside ASCII stands for one of that grammar's literals, so that
//! most inputs get past the lexer.

#![no_main]

#[allow(dead_code)]
#[path = "../suite/tree_checks.rs"]
mod tree_checks;

use std::sync::LazyLock;

use trilith_runtime::Diagnostic;

struct Subject {
    grammar: &'static str,
    from_str: fn(&str),
    tree: fn(&str),
}

/// Checks that a diagnostic can be drawn, and that its edits can be made.
fn check_diagnostic(diagnostic: &Diagnostic, text: &str) {
    assert!(diagnostic.render("input", text).starts_with("error: "));
    let labels = diagnostic.labels.iter().map(|label| &label.span);
    for span in labels.chain(&diagnostic.span) {
        assert!(text.get(span.clone()).is_some(), "{diagnostic:?}");
    }
    let mut end = 0;
    for edit in &diagnostic.edits {
        assert!(end <= edit.span.start, "{diagnostic:?}");
        assert!(text.get(edit.span.clone()).is_some(), "{diagnostic:?}");
        end = edit.span.end;
    }
}

/// The arguments in brackets are those of `x_from_str`, and then those of `x_tree`.
macro_rules! subject {
    ($file:literal, $code:ident, $table:ident, $from_str:ident[$($argument:expr)?], $tree:ident[$($tree_argument:expr)?]) => {{
        trilith_runtime::parser_mod!($code);
        trilith_runtime::parser_mod!($table);
        Subject {
            grammar: include_str!(concat!("../grammars/", $file)),
            from_str: |text| {
                let by_code = $code::$from_str($($argument,)? text);
                let by_table = $table::$from_str($($argument,)? text);
                assert_eq!(format!("{by_code:?}"), format!("{by_table:?}"));
                assert!(by_code.value.is_some() || !by_code.errors.is_empty());
                for error in &by_code.errors {
                    check_diagnostic(&error.diagnostic(text), text);
                }
            },
            tree: |text| {
                let tree = $table::$tree($($tree_argument,)? text);
                tree_checks::check_tree(tree.root(), text.as_bytes());
                for error in tree.errors() {
                    check_diagnostic(&error.diagnostic(text), text);
                }
                let outcome = $table::$from_str($($argument,)? text);
                assert!(tree.errors().is_empty() || !outcome.errors.is_empty());
            },
        }
    }};
}

#[rustfmt::skip]
const SUBJECTS: [Subject; 11] = [
    subject!("ambiguous.mly", ambiguous_code, ambiguous_table, dangling_from_str[&mut 0], dangling_tree[]),
    subject!("braces.mly", braces_code, braces_table, program_from_str[], program_tree[]),
    subject!("forks.mly", forks_code, forks_table, program_from_str[&mut Vec::new()], program_tree[]),
    subject!("gates.mly", gates_code, gates_table, lines_from_str[], lines_tree[]),
    subject!("indented.mly", indented_code, indented_table, program_from_str[], program_tree[]),
    subject!("layout_errors.mly", layout_errors_code, layout_errors_table, lines_from_str[], lines_tree[]),
    subject!("lexing.mly", lexing_code, lexing_table, template_from_str[], template_tree[]),
    subject!("script.mly", script_code, script_table, program_from_str[&mut Vec::new()], program_tree[&mut Vec::new()]),
    subject!("shell.mly", shell_code, shell_table, lines_from_str[], lines_tree[]),
    subject!("soft_keywords.mly", soft_keywords_code, soft_keywords_table, command_from_str[&["t"]], command_tree[&["t"]]),
    subject!("typedefs.mly", typedefs_code, typedefs_table, guarded_from_str[&mut Default::default()], guarded_tree[&mut Default::default()]),
];

/// The words that the bytes outside ASCII stand for, for each subject.
static WORDS: LazyLock<Vec<Vec<&str>>> = LazyLock::new(|| {
    let mut all = Vec::new();
    for subject in SUBJECTS {
        let mut words = vec!["é", "𝄞", "\u{feff}", "\n  ", "\n    ", "a", "1"];
        for word in subject.grammar.split([' ', '\n', ';']) {
            let literal = word
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'));
            words.extend(literal.filter(|literal| !words.contains(literal)));
        }
        all.push(words);
    }
    all
});

static WANTS_TREE: LazyLock<bool> = LazyLock::new(|| std::env::var("SUBJECT").unwrap() == "tree");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&first, rest)) = bytes.split_first() else {
        return;
    };
    let index = usize::from(first) % SUBJECTS.len();
    let mut text = String::new();
    for &byte in rest {
        if byte.is_ascii() {
            text.push(char::from(byte));
        } else {
            text += WORDS[index][usize::from(byte - 128) % WORDS[index].len()];
            text.push(' ');
        }
    }
    if std::env::var_os("SHOW").is_some() {
        eprintln!("subject {index}: {text:?}");
    }
    if *WANTS_TREE {
        (SUBJECTS[index].tree)(&text);
    } else {
        (SUBJECTS[index].from_str)(&text);
    }
});
