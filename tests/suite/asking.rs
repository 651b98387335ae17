//! Lexers that ask the parser: `%split`, `%fallback` and `%contextual`, with trailing context beside them.

use std::process::Command;

use crate::text_checks::{Outcome, cascades, damaged, interpret_agrees, with_grammar};
use crate::trilith;

const PROGRAM: &str = "#strict
let table: Map<Key, List<Int>>= make(1., [2, 3])
let mut step = table[in] / 2 / size // half
for i in 0..step step 2 {
    if match(/a+[/, i) { bits >>= i >>> 1 } else {
        show(i.mut,
             (i + 1) >> 2) /* a /* b */ */
        return
    }
    total = total +
        1.max(i)
}
done(total); return total
";

on_both_backends! { braces:
    fn parse(text: &str) -> Outcome {
        Outcome::of(parser::program_from_str(text))
    }

    #[test]
    fn shifts_close_generics() {
        assert_eq!(parse("let a: A<B<C>> = b >> c").valid(), "(let a (A (B C 9..13) 7..14) (>> b c))");
        assert_eq!(parse("let a: A<B<C<D>>> = b >>> c").valid(), "(let a (A (B (C D 11..15) 9..16) 7..17) (>>> b c))");
        assert_eq!(parse("let a: A<B<C>>= b; a >>= 1").valid(), "(let a (A (B C 9..13) 7..14) b) (>>= a 1)");
        assert_eq!(parse("let a: A<B>= b >= c").valid(), "(let a (A B 7..11) (>= b c))");
        assert_eq!(parse("let a: A<B<C<D>>>= b").valid(), "(let a (A (B (C D 11..15) 9..16) 7..17) b)");
        assert_eq!(parse("let a: A<B>> = b").mended(), "delete `>`: (let a (A B 7..11) b)");
    }

    #[test]
    fn keywords_are_names_where_they_cannot_be_keywords() {
        assert_eq!(parse("for in in in step step { step.in = mut }").valid(), "(for in in step ((= (. step in) mut)))");
        assert_eq!(parse("let mut mut = 1").valid(), "(let-mut mut 1)");
        assert_eq!(parse("let if = 1").errors[0].at, Some(4));
    }

    #[test]
    fn a_regex_comes_only_where_an_operand_can() {
        assert_eq!(parse("a / b / c").valid(), "(/ (/ a b) c)");
        assert_eq!(parse("a = /b/g / /[ ]\\//").valid(), "(= a (/ /b/g /[ ]\\//))");
        assert_eq!(parse("f(x) /b/ c\n/b/.test(c)").valid(), "(/ (/ (call f x) b) c) (call (. /b/ test) c)");
    }

    #[test]
    fn a_line_end_counts_only_where_a_statement_can_end() {
        assert_eq!(parse("\n\na = 1 +\r\n 2 // two\r\n\nf(a,\n b\n)\n(c)").valid(), "(= a (+ 1 2)) (call f a b) c");
        assert_eq!(parse("if a\n{ return\n b }\nelse { c }\n").valid(), "(if a ((return) b) (c))");
    }

    #[test]
    fn context_tells_a_range_from_a_float() {
        assert_eq!(parse("1..2; 1. ..2.5; 1.max; 1_0.").valid(), "(.. 1 2) (.. (float 1.) (float 2.5)) (. 1 max) (float 1_0.)");
        assert_eq!(parse("\u{feff}#a\n #größe\r\n#c").valid(), "#a (# größe) #c");
    }

    #[test]
    fn expected_is_exact() {
        assert_eq!(parse("let a: A<B<C> 1").expected(), "> ,");
        assert_eq!(parse("let a: A<B>>").expected(), "=");
        assert_eq!(parse("let 1").expected(), "NAME mut");
        assert_eq!(parse("a + )").expected(), "NAME INT FLOAT REGEX # ( [");
        assert_eq!(parse("f(a\n;").expected(), "< > >= >> >>> + / . .. , ( ) [");
        assert_eq!(parse("a = b c").expected(), "NL < > >= >> >>> + / . .. ; ( [");
    }

    #[test]
    fn one_mistake_is_one_error() {
        assert_eq!(parse("a = f(1\nb = 2\nc = 3\n").mended(), "insert `)`: (= a (call f 1)) (= b 2) (= c 3)");
        assert_eq!(parse("for in 1..2 { a }\nb").errors.len(), 1);
        assert_eq!(parse("let a: A<B> step\nb").mended(), "insert `=`: (let a (A B 7..11) step) b");
        assert_eq!(parse("a = 1 /* b\nc").errors.len(), 1);
        assert_eq!(cascades(PROGRAM, &[")", "]", "}", "{", ",", ":", "=", ">", "in"], parse), [""; 0]);
    }

    #[test]
    fn any_text_has_an_outcome() {
        parse(PROGRAM).valid();
        for text in damaged(PROGRAM, 400) {
            parse(&text).check(&text);
        }
    }

    /// In quadratic time each would take a billion steps.
    #[test]
    fn hostile_texts_take_linear_time() {
        const COUNT: usize = 30_000;
        // Each `/` may open a regex, each line end asks about a deep stack, and each `>>` is split.
        parse(&format!("a{}", " / b".repeat(COUNT))).valid();
        assert!(parse(&format!("a = {}", "\\/".repeat(COUNT))).value.is_some());
        parse(&format!("{}a{}", "(\n".repeat(COUNT), "\n)".repeat(COUNT))).valid();
        parse(&format!("[{}a{}]", "# ".repeat(COUNT), "\n".repeat(COUNT))).valid();
        parse(&format!("let a: {}B{} = 1", "A<".repeat(COUNT), ">".repeat(COUNT))).valid();
        assert_eq!(parse(&"/* ".repeat(COUNT)).errors.len(), 1);
    }

    #[test]
    fn it_stops_at_a_thousand_errors() {
        let outcome = parse(&"a = = 1\nb = 2\n".repeat(1_500));
        assert!(outcome.stopped && outcome.value.is_some());
        assert_eq!(outcome.errors.len(), 1_000);
        assert!(!parse(&"a = = 1\nb = 2\n".repeat(999)).stopped);
    }
}

trilith_runtime::parser_mod!(braces_code);
trilith_runtime::parser_mod!(braces_table);

#[test]
fn the_back_ends_and_interpret_agree() {
    let folder = with_grammar("braces");
    for (index, text) in damaged(PROGRAM, 100).iter().enumerate() {
        let outcome = Outcome::of(braces_code::program_from_str(text));
        assert_eq!(
            outcome,
            Outcome::of(braces_table::program_from_str(text)),
            "{text:?}"
        );
        if index < 24 {
            interpret_agrees(&folder, text, &outcome);
        }
    }
    let text = "let in: A<B>= /c/ / 1.\n";
    let tokens = interpret_agrees(
        &folder,
        text,
        &Outcome::of(braces_code::program_from_str(text)),
    );
    let names: Vec<&str> = tokens
        .iter()
        .map(|token| token["symbol"].as_str().unwrap())
        .collect();
    assert_eq!(
        names.join(" "),
        "LET NAME COLON NAME LESS NAME GREATER ASSIGN REGEX SLASH FLOAT NL"
    );
}

#[test]
fn a_standalone_parser_asks_too_and_has_no_lex() {
    let folder = with_grammar("script");
    trilith(&folder, "g.mly --standalone", "").exits(0);
    let main = r#"mod g;
        fn main() {
            let text = "if f(/a/ / 1.:\n  let in: A<B<C>>= 1..2\n";
            let outcome = g::program_from_str(&mut Vec::new(), text);
            print!("{}\n{}", outcome.render("in", text), outcome.value.unwrap());
        }"#;
    folder.write("main.rs", main);
    folder
        .run(
            Command::new("rustc").args(["main.rs", "--edition", "2018"]),
            "",
        )
        .exits(0);
    let printed = folder
        .run(&mut Command::new(folder.path("main")), "")
        .stdout;
    assert!(
        printed.ends_with(
            "insert `)`\n(if (call f (/ /a/ (float 1.))) ((let in (A (B C)) (.. 1 2))))"
        ),
        "{printed}"
    );

    folder.write("main.rs", "mod g; fn main() { g::lex(\"\"); }");
    folder
        .run(
            Command::new("rustc").args(["main.rs", "--edition", "2021"]),
            "",
        )
        .exits(1)
        .says("_from_str");
}

on_both_backends! { soft_keywords:
    #[test]
    fn a_keyword_that_falls_back_runs_an_action_that_emits_or_skips() {
        let outcome = parser::command_from_str(&["set"], "get set get please a");
        assert_eq!(Outcome::of(outcome).valid(), "set: GET A");
    }
}

on_both_backends! { contextual_ends:
    #[test]
    fn the_end_gives_a_contextual_token_only_where_it_can_be_taken() {
        for (text, count) in [("", 0), ("\n", 0), ("w", 1), ("w\n", 1), ("w+\nw\n\nw", 2)] {
            assert_eq!(parser::sums_from_str(text).into_result("in", text), Ok(count));
        }
        let outcome = parser::sums_from_str("w+\n");
        assert_eq!((outcome.value, outcome.errors.len()), (Some(1), 1));
    }

    /// In quadratic time this would take ten billion steps.
    #[test]
    fn blank_lines_after_deep_nesting_take_linear_time() {
        let text = "i".repeat(100_000) + ";" + &"\n".repeat(100_000);
        assert_eq!(parser::statements_from_str(&text).into_result("in", &text), Ok(1));
    }
}
