//! What a syntax error says: its message, its help and its edits, and how a diagnostic is drawn.

use trilith_runtime::{Diagnostic, Label, ParseError, render_error};
use trilith_tests::folder::{self, Folder};

use crate::trilith;

/// Texts for `wording.mly`, each with the message of its first error.
const MESSAGES: [(&str, &str); 13] = [
    ("let a = );", "expected an expression, found `)`"),
    (
        "let a =",
        "expected an expression, found the end of the input",
    ),
    ("let a = 1 + not 2;", "expected an operand, found `not`"),
    (
        "let a = f(b c);",
        "expected `)`, `,` or an operator, found `c`",
    ),
    ("let a = f(;", "expected an expression or `)`, found `;`"),
    ("if a b", "expected `then` or an operator, found `b`"),
    (
        "if a then 1",
        "expected a block statement or `end`, found `1`",
    ),
    (
        "1",
        "expected a block statement or the end of the input, found `1`",
    ),
    ("let a: 1", "expected a type argument, found `1`"),
    ("let 1", "expected a name, found `1`"),
    ("print a;", "expected a value, found `a`"),
    (
        "use 1",
        "expected `@g`, `@a`, `@b`, `@c` or one of 3 other tokens, found `1`",
    ),
    (
        "let \"a string that goes on for much too long\"",
        "expected a name, found `\"a string that goes on for much...`",
    ),
];

fn apply(diagnostic: &Diagnostic, text: &str) -> String {
    let mut text = text.to_string();
    for edit in diagnostic.edits.iter().rev() {
        text.replace_range(edit.span.clone(), &edit.text);
    }
    text
}

/// The first line that `interpret --text` prints about a text.
fn interpreted(grammar: &str, text: &str) -> String {
    let source = std::fs::read_to_string(folder::root().join(grammar)).unwrap();
    let folder = Folder::with(&[("g.mly", &source)]);
    let ran = trilith(&folder, "interpret --text - g.mly", text).exits(1);
    let first = ran.stderr.lines().next().unwrap();
    first.trim_start_matches("error: ").to_string()
}

on_both_backends! { wording:
    #[test]
    fn a_message_sums_up_what_can_come() {
        for (text, message) in MESSAGES {
            let outcome = parser::program_repairing(parser::lex(text));
            assert_eq!(outcome.errors[0].diagnostic(text).message, message);

            let mut pushed = parser::program_incremental();
            let refused = parser::lex(text).find_map(|item| pushed.feed(item).err());
            let error = refused.unwrap_or_else(|| pushed.finish().unwrap_err());
            assert_eq!(error.diagnostic(text).message, message);
        }
    }

    #[test]
    fn the_exact_list_stays_and_a_bare_error_names_a_handful_of_it() {
        let text = "let a = f(b c);";
        let error = parser::program(parser::lex(text)).unwrap_err();
        assert!(matches!(&error, ParseError::UnrecognizedToken { expected, .. } if expected.len() == 11));
        assert_eq!(parser::program_repairing(parser::lex(text)).errors[0].error, error);
        let shown = render_error(&error, "in", text);
        assert!(shown.starts_with("error: expected `)`, `,`, `and`, `+` or one of 7 other tokens, found `c`\n"), "{shown}");
    }

    #[test]
    fn the_edits_do_what_the_help_says() {
        for (text, help, mended) in [
            ("let a = (1;", "insert `)`", "let a = (1);"),
            ("let a = (1", "insert `);`", "let a = (1);"),
            ("if a then", "insert `end`", "if a then end"),
            ("let a == 1;", "replace `==` with `=`", "let a = 1;"),
            ("if (a)print 1; end", "insert `then`", "if (a) then print 1; end"),
            ("let a = 1;\n  ] print 1;", "delete `]`", "let a = 1;\n  print 1;"),
            ("let]a = 1;", "delete `]`", "let a = 1;"),
            ("let a ] ] = 1;", "delete `] ]`", "let a = 1;"),
        ] {
            let outcome = parser::program_from_str(text);
            let diagnostic = outcome.errors[0].diagnostic(text);
            assert_eq!((diagnostic.help.as_deref(), &*apply(&diagnostic, text)), (Some(help), mended));
            assert_eq!(parser::program(parser::lex(mended)), Ok(()));
        }
    }

    #[test]
    fn a_replacement_is_two_steps_in_the_data() {
        let outcome = parser::program_from_str("let a == 1;");
        let mut steps: Vec<String> = outcome.errors[0].repair.iter().map(ToString::to_string).collect();
        steps.sort();
        assert_eq!(steps, ["delete `==`", "insert `=`"]);
    }

    #[test]
    fn what_is_discarded_gets_no_name_and_no_edit() {
        let text = "let a: b = 1 +";
        let outcome = parser::program_repairing(parser::lex(text));
        let error = &outcome.errors[0];
        assert!(error.repair.iter().any(|step| matches!(step, trilith_runtime::Repair::Discard { .. })));
        assert_eq!(error.diagnostic(text).edits, []);
        assert!(error.to_string().starts_with("expected an operand, found the end of the input at 14 (remove the unfinished part"), "{error}");
    }
}

on_both_backends! { labels:
    #[test]
    fn a_label_names_a_rule_a_token_or_a_group() {
        for (text, expected) in [
            ("set a ;", "a formula"),
            ("set ;", "the name of a cell"),
            ("set a (1;", "`)` or a sign"),
            ("go ;", "a direction or `-`"),
            ("go up ;", "a number"),
            ("show ;", "something to show"),
        ] {
            let outcome = parser::main_repairing(parser::lex(text));
            assert_eq!(outcome.errors[0].diagnostic(text).message, format!("expected {expected}, found `;`"));
        }
    }
}

#[test]
fn the_interpreter_has_the_same_words() {
    for (text, message) in MESSAGES {
        assert_eq!(interpreted("tests/grammars/wording.mly", text), message);
    }
}

#[test]
fn a_rule_is_not_named_where_precedence_forbids_some_of_it() {
    let grammar =
        "%token A \"a\" B \"b\" C \"c\" X \"x\" %skip \" \" %nonassoc \"x\" \"a\" %start main %%
        main: \"x\" item { () } | first \"a\" { () } | \"c\" item { () }
        first: \"x\" { () }
        item: \"a\" \"c\" { () } | \"b\" \"c\" { () }";
    let folder = Folder::with(&[("g.mly", grammar)]);
    trilith(&folder, "interpret --text - g.mly", "c x").says("expected an item, found `x`");
    trilith(&folder, "interpret --text - g.mly", "x x").says("expected `b`, found `x`");
}

#[test]
fn a_rule_is_named_inside_a_fork() {
    let grammar = "%glr %token A \"a\" B \"b\" C \"c\" X \"x\" Y \"y\" %skip \" \" %start main %%
        main: left \"x\" gap item \"x\" { () } | right \"x\" \"y\" { () }
        left: \"a\" { () }
        right: \"a\" { () }
        gap: { () }
        item: \"b\" \"c\" { () } | \"c\" \"c\" { () }";
    let folder = Folder::with(&[("g.mly", grammar)]);
    trilith(&folder, "interpret --text - g.mly", "a x a")
        .says("expected an item or `y`, found `a`");
}

#[test]
fn real_languages_need_no_hints() {
    let lua = "examples/lua/src/parser.mly";
    assert_eq!(
        interpreted(lua, "x = )"),
        "expected an expression, found `)`"
    );
    assert_eq!(
        interpreted(lua, "x = {1 2}"),
        "expected `}`, `;`, `,` or an operator, found `2`"
    );
    assert_eq!(interpreted(lua, "a, )"), "expected a variable, found `)`");
}

#[test]
fn labels_are_drawn_in_the_order_of_the_text() {
    let text = format!("f(a,\n\tb]{}end", "\n".repeat(9));
    let mut diagnostic = Diagnostic::new("wrong", Some(7..8));
    diagnostic.label = "here".into();
    diagnostic.labels = vec![
        Label::new(17..20, "far"),
        Label::new(1..2, "above"),
        Label::new(6..7, ""),
    ];
    diagnostic.notes.push("a note".into());
    diagnostic.help = Some("a hint".into());
    let rows = [
        "error: wrong",
        "  --> in:2:3",
        "   |",
        " 1 | f(a,",
        "   |  - above",
        " 2 |     b]",
        "   |     -",
        "   |      ^ here",
        "...",
        "11 | end",
        "   | --- far",
        "   = note: a note",
        "   = help: a hint",
    ];
    assert_eq!(diagnostic.render("in", &text), rows.join("\n"));
}

#[test]
fn a_long_line_is_shown_again_for_a_label_far_along_it() {
    let text = format!("({}]", "x".repeat(1_000));
    let mut diagnostic = Diagnostic::new("wrong", Some(1_001..1_002));
    diagnostic.labels = vec![
        Label::new(0..1, "opened"),
        Label::new(
            std::ops::Range {
                start: usize::MAX,
                end: 0,
            },
            "outside",
        ),
    ];
    let shown = diagnostic.render("in", &text);
    let rows: Vec<&str> = shown.lines().skip(3).collect();
    assert_eq!(rows.len(), 5, "{shown}");
    assert_eq!(rows[0].find('('), rows[1].find('-'));
    assert_eq!(rows[2].find(']'), rows[3].find('^'));
    assert!(rows.iter().all(|row| row.len() < 100), "{shown}");
}
