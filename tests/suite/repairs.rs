//! Which repair is chosen for a text, and what its error says.

use trilith_runtime::{Diagnostic, Repair, line_column};

use trilith_tests::folder::Folder;

use crate::text_checks::{damaged, pieces};
use crate::trilith;

const PROGRAM: &str = r#"fn first(a, b) {
    let c = f(a, "one, two");
    if c {
        g(a + 1);
        g(b);
    }
    if a {
        h(c, [key: 2]);
    } else {
        h(b * 2);
    }
    g(c);
}

/* The last one. */
pub fn second() {
    let d = first(1, 2);
    g(d);
}
"#;

/// The program with the first `old` replaced.
fn with(old: &str, new: &str) -> String {
    assert!(PROGRAM.contains(old));
    PROGRAM.replacen(old, new, 1)
}

/// The place, the message and the help of an error.
fn summary(diagnostic: &Diagnostic, text: &str) -> String {
    let (line, column) = line_column(text, diagnostic.span.clone().unwrap().start);
    let help = diagnostic.help.as_deref().unwrap_or("no help");
    format!("{line}:{column} {}; {help}", diagnostic.message)
}

/// A text with the edits of all its errors made.
fn edited(text: &str, diagnostics: &[Diagnostic]) -> String {
    let mut text = text.to_string();
    for edit in diagnostics
        .iter()
        .flat_map(|diagnostic| &diagnostic.edits)
        .rev()
    {
        text.replace_range(edit.span.clone(), &edit.text);
    }
    text
}

fn words(text: &str) -> Vec<&str> {
    pieces(text)
        .into_iter()
        .filter(|piece| !piece.trim().is_empty())
        .collect()
}

on_both_backends! { trees:
    fn diagnostics(text: &str) -> Vec<Diagnostic> {
        let outcome = parser::file_from_str(text);
        assert!(outcome.value.is_some());
        assert_eq!(outcome.errors, parser::file_tree(text).errors());
        outcome.errors.iter().map(|error| error.diagnostic(text)).collect()
    }

    /// What the only error of a changed program says. Its edits must give the program back.
    #[track_caller]
    fn undone(old: &str, new: &str) -> String {
        let text = with(old, new);
        let all = diagnostics(&text);
        assert_eq!(all.len(), 1, "{all:#?}");
        assert_eq!(words(&edited(&text, &all)), words(PROGRAM), "{all:#?}");
        summary(&all[0], &text)
    }

    #[test]
    fn indentation_tells_which_bracket_is_wrong_far_before_the_error_shows() {
        assert_eq!(undone("g(b);\n    }\n", "g(b);\n"), "3:10 this `{` is never closed; insert `}`");
        assert_eq!(undone("g(a + 1);\n", "g(a + 1); }\n"), "4:19 this `}` closes nothing; delete `}`");

        let text = with("g(b);\n    }\n", "g(b);\n");
        let labels = diagnostics(&text).remove(0).labels;
        let lines: Vec<usize> = labels.iter().map(|label| line_column(&text, label.span.start).0).collect();
        assert_eq!(lines, [5, 15]);
    }

    #[test]
    fn a_missing_terminator_is_reported_at_the_end_of_its_line() {
        assert_eq!(undone("g(a + 1);", "g(a + 1)"), "4:17 expected `;` at the end of this line; insert `;`");
    }

    #[test]
    fn a_word_that_is_nearly_a_keyword_gets_did_you_mean() {
        assert_eq!(undone("let d", "lte d"), "17:5 expected `let`, found `lte`; did you mean `let`?");
        assert_eq!(undone("else", "esle"), "9:7 expected `else`, found `esle`; did you mean `else`?");

        let errors = parser::file_from_str("lte d = 1;").errors;
        let steps = [Repair::Delete { token: "NAME", span: 0..3 }, Repair::Insert { token: "\"let\"", location: 0 }];
        assert_eq!(errors[0].repair, steps);
    }

    #[test]
    fn the_rest_of_the_text_says_what_usually_stands_there() {
        let repair = |usual: &str| {
            let text = format!("g(a {usual} b);\n").repeat(30) + "g(c  d);";
            parser::file_from_str(&text).errors[0].repair[0].to_string()
        };
        assert_eq!([",", "+", "*"].map(repair), ["insert `,`", "insert `+`", "insert `*`"]);
    }

    #[test]
    fn a_guess_is_called_one_and_has_no_edit() {
        let text = "g(a + b); g(a * b); ".repeat(30) + "g(c  d);";
        let [error] = &diagnostics(&text)[..] else { panic!() };
        assert!(error.help.as_ref().unwrap().starts_with("perhaps insert"), "{error:?}");
        assert_eq!(error.edits, []);
    }

    #[test]
    fn an_unclosed_string_is_one_error_at_its_start() {
        for (old, new) in [("two\"", "two"), ("two\")", "two, \"x\")")] {
            let text = with(old, new);
            let all: Vec<String> = diagnostics(&text).iter().map(|error| summary(error, &text)).collect();
            assert_eq!(all, ["2:18 this string is never closed; no help"]);
        }
    }

    #[test]
    fn each_of_several_mistakes_gets_its_own_repair() {
        let text = with("g(b);\n    }\n", "g(b);\n").replace("let d", "elt d").replace("g(d)", "g(d");
        let all = diagnostics(&text);
        assert_eq!(all.len(), 3, "{all:#?}");
        assert_eq!(words(&edited(&text, &all)), words(PROGRAM));
    }

    #[test]
    fn edits_that_are_offered_give_a_valid_text() {
        let mut checked = 0;
        for text in damaged(PROGRAM, 400) {
            let outcome = parser::file_from_str(&text);
            let all: Vec<Diagnostic> = outcome.errors.iter().map(|error| error.diagnostic(&text)).collect();
            if !all.is_empty() && all.iter().all(|error| !error.edits.is_empty()) {
                assert_eq!(parser::file_from_str(&edited(&text, &all)).errors, [], "{text}");
                checked += 1;
            }
        }
        assert!(checked > 60, "{checked}");
    }
}

on_both_backends! { logged:
    #[test]
    fn with_a_parameter_the_error_is_as_good_and_no_action_runs_twice() {
        let text = "while a {\n    b;\nc;\nd;\n";
        let mut log = Vec::new();
        let outcome = parser::all_from_str(&mut log, text);
        let [error] = &outcome.errors[..] else { panic!("{:?}", outcome.errors) };
        assert_eq!(error.repair, [Repair::Insert { token: "\"}\"", location: 16 }]);
        assert_eq!((outcome.value.unwrap(), log.join(" ")), ("(b c d)".to_string(), "b c d".to_string()));
    }
}

#[test]
fn the_value_is_that_of_the_text_as_it_was_meant() {
    let without_spans = |value: &dyn std::fmt::Debug| {
        format!("{value:?}").replace(|sign: char| sign.is_ascii_digit(), "")
    };
    let meant = "local function f(a)\n  if a then\n    g(a)\n  end\n  h(a)\nend\nf(1)\n";
    for (old, new) in [("  end\n", ""), ("function", "fucntion"), ("h(a)", "h(a")] {
        let text = meant.replacen(old, new, 1);
        let outcome = lua::parser::block_from_str(&text);
        assert_eq!(outcome.errors.len(), 1);
        assert_eq!(
            without_spans(&outcome.value),
            without_spans(&lua::parser::block_from_str(meant).value)
        );
    }
}

#[test]
fn an_unclosed_comment_that_is_one_regex_is_one_error_at_its_start() {
    let grammar = r#"%token N r"[a-z]+" S "/" T "*" E ";" %skip r"\s+" %skip r"/\*(?s:.*?)\*/" %start all %%
        all: terminated(product, ";")* product: N | product "/" N | product "*" N"#;
    let folder = Folder::with(&[("c.mly", grammar)]);
    let ran = trilith(
        &folder,
        "interpret c.mly --repair --text -",
        "a;\n/* It's 1 ? b\nc * d;",
    )
    .exits(1);
    assert_eq!(ran.stderr.matches("error:").count(), 1, "{}", ran.stderr);
    ran.says("this `/*` is never closed").says("input:2:1");
}
