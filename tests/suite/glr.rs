//! Generated parsers that fork.

use trilith_runtime::{Ambiguity, ParseError};

use crate::on_stack;
use crate::text_checks::{Outcome, damaged, with_grammar};
use crate::trilith;

pub const PROGRAM: &str =
    "(a, out b) => f<g<h>>(a / /r/);\n(x, out) < y >> z!;\n{ (p, q); () => (s) > t; };\n";

fn ambiguity<T>(error: ParseError<usize, T, Ambiguity>) -> Ambiguity {
    match error {
        ParseError::User { error } => error,
        _ => panic!("this is no ambiguity"),
    }
}

on_both_backends! { forks:
    fn parse(text: &str) -> Outcome {
        Outcome::of(parser::program_from_str(&mut Vec::new(), text))
    }

    /// A letter is a name.
    fn tokens(text: &str) -> Vec<Token> {
        let token = |sign| match sign {
            '(' => OPEN,
            ')' => CLOSE,
            ',' => COMMA,
            '=' => ARROW,
            ';' => SEMI,
            letter => NAME(String::from(letter)),
        };
        text.chars().map(token).collect()
    }

    #[test]
    fn actions_run_once_in_order_and_only_for_the_winner() {
        let mut log = Vec::new();
        let outcome = Outcome::of(parser::program_from_str(&mut log, "(a, b) => c; (d, e);"));
        assert_eq!(outcome.valid(), "(fn $a $b c 0..11); (tuple d e)");
        assert_eq!(log, ["$a", "$b", "c", "(fn $a $b c 0..11)", "d", "e", "(tuple d e)"]);
    }

    #[test]
    fn dprec_ranks_the_top_production_and_then_the_sum() {
        assert_eq!(parse("f<t>(x);").valid(), "(call f T x)");
        assert_eq!(parse("a / f<t>(x) / b;").valid(), "(/ (/ a (call f T x)) b)");
        assert_eq!(parse("f<t>x;").valid(), "(> (< f t) x)");
    }

    #[test]
    fn each_stack_reads_a_token_in_its_own_way() {
        assert_eq!(parse("f<a<b>>(x);").valid(), "(call f A[B 2..6] x)");
        assert_eq!(parse("f<a<b>>x;").valid(), "(< (< f a) (>> b x))");
        assert_eq!(parse("(a, out b) => a;").valid(), "(fn $a $out-b a 0..15)");
        assert_eq!(parse("(a, out / b);").valid(), "(tuple a (/ out b))");
        assert_eq!(parse("(a, /b/ /c/d);").valid(), "(tuple a (/ (/ /b/ c) d))");
    }

    #[test]
    fn an_error_is_where_the_last_stack_dies() {
        assert_eq!(parse("(a, b ;").expected(), ", ) ! < > >> /");
        assert_eq!(parse("(a, b) a").expected(), "=> ; ! < > >> /");
        assert_eq!(parse("(a, b!) => a;").errors[0].at, Some(8));
        assert_eq!(parse("(a, b").errors[0].at, None);
    }

    #[test]
    fn a_repair_can_suit_any_stack() {
        assert_eq!(parse("(a b, c) => a;").mended(), "insert `,`: (fn $a $b $c a 0..13)");
        assert_eq!(parse("(a b, c);").mended(), "insert `,`: (tuple a b c)");
        assert_eq!(parse("(a, b").mended(), "insert `)`, insert `;`: (tuple a b)");
    }

    #[test]
    fn an_error_production_pops_out_of_a_fork() {
        assert_eq!(parse("{ a; (b, c d e); f; };").mended(), ": {a; error5..16; f}");
        assert_eq!(parse("f<t>({ a b; c; });").mended(), ": (call f T {error7..11; c})");
    }

    #[test]
    fn a_message_is_found_within_a_fork() {
        let error = parser::program_with_message(&mut Vec::new(), tokens("(a,b,,")).unwrap_err();
        assert_eq!(error.message, Some("A comma is followed by an item."));
    }

    #[test]
    fn the_push_parser_answers_for_all_stacks() {
        let mut log = Vec::new();
        let mut parser = parser::program_incremental(&mut log);
        for token in tokens("(a,b)") {
            parser.feed(token).unwrap();
        }
        assert!(parser.accepts(&ARROW) && parser.accepts(&SEMI) && !parser.can_finish());
        assert!(parser.feed(COMMA).is_err());
        for token in tokens("=c;") {
            parser.feed(token).unwrap();
        }
        assert_eq!(parser.finish().unwrap(), "(fn $a $b c 0..7)");
    }

    #[test]
    fn damaged_texts_get_the_errors_that_interpret_finds() {
        parse(PROGRAM).valid();
        let folder = with_grammar("forks");
        for (index, text) in damaged(PROGRAM, 300).iter().enumerate() {
            let recovered = parser::program_from_str(&mut Vec::new(), text);
            let is_ambiguous = recovered.errors.iter().any(|each| matches!(each.error, ParseError::User { .. }));
            assert!(recovered.value.is_some() || is_ambiguous, "{text:?}");
            if index % 15 == 0 {
                let answer = trilith(&folder, "interpret g.mly --json --recover --repair --text -", text).json();
                let count = answer["errors"].as_array().unwrap().len() + usize::from(is_ambiguous);
                assert_eq!(count, recovered.errors.len(), "{text:?}");
            }
        }
    }

    #[test]
    fn deep_nesting_within_a_fork_needs_no_native_stack() {
        let text = "f<".repeat(20_000);
        let outcome = on_stack(256, || parse(&text));
        assert_eq!(outcome.errors.len(), 1);
    }
}

on_both_backends! { ambiguous:
    #[test]
    fn merge_evaluates_each_node_once() {
        let mut runs = 0;
        let mut trees = parser::merged(&mut runs, parser::lex("1+2+3+4")).unwrap();
        trees.sort();
        assert_eq!(trees.len(), 5);
        assert_eq!(trees[0], "(((1@0+2@2)+3@4)+4@6)");
        assert_eq!(trees[4], "(1@0+(2@2+(3@4+4@6)))");
        // There are 4 numbers, 10 ways to divide a longer span, and 4 merges.
        assert_eq!(runs, 4_014);
    }

    #[test]
    fn exponentially_many_trees_take_polynomial_time() {
        let text = vec!["1"; 36].join("+");
        assert_eq!(parser::counted(&mut 0, parser::lex(&text)), Ok(3_116_285_494_907_301_262));
    }

    #[test]
    fn an_ambiguity_has_its_span_and_both_productions() {
        let mut runs = 0;
        let found = ambiguity(parser::sums(&mut runs, parser::lex("7; # 1 + 2 + 3 ; 8;")).unwrap_err());
        assert_eq!(found.span, 5..14);
        assert_eq!(found.productions, [r#"sum -> sum "+" sum"#; 2]);
        // Only the actions of `7`, `1` and `2` come before the fork.
        assert_eq!(runs, 3);

        let found = ambiguity(parser::sums(&mut 0, parser::lex("7;   a x ;")).unwrap_err());
        assert_eq!(found.span, 5..8);
        assert!(found.productions[0].ends_with("one") && found.productions[1].ends_with("other"));

        let found = ambiguity(parser::empty(&mut 0, parser::lex("a  b")).unwrap_err());
        assert_eq!(found.span, 1..1);
    }

    #[test]
    fn an_ambiguity_is_shown_with_its_line() {
        let text = "1;\n2 + 3 + 4;";
        let outcome = parser::sums_from_str(&mut 0, text);
        assert_eq!(outcome.value, None);
        assert!(outcome.render("in", text).ends_with("2 | 2 + 3 + 4;\n  | ^^^^^^^^^"));
    }

    #[test]
    fn a_repair_is_not_blamed_for_an_ambiguity() {
        let outcome = parser::sums_from_str(&mut 0, "1 + 2 + + 3 + 4;");
        assert_eq!((outcome.value, outcome.errors.len()), (Some(10), 1));
    }

    #[test]
    fn dprec_settles_a_dangling_else() {
        let parsed = parser::dangling(&mut 0, parser::lex("if if if 1 else 2 else 3"));
        assert_eq!(parsed.unwrap(), "if(if(if(1, 2), 3))");
    }

    #[test]
    fn hidden_left_recursion_reduces_as_often_as_the_input_says() {
        let mut runs = 0;
        assert_eq!(parser::hidden(&mut runs, parser::lex("x b b b")), Ok(3));
        assert_eq!(runs, 3);
        assert!(parser::hidden(&mut 0, parser::lex("b")).is_err());
    }

    #[test]
    fn a_long_fork_needs_no_native_stack() {
        const LENGTH: usize = 200_000;
        let input = |last| std::iter::repeat_n(X, LENGTH).chain([last]);
        on_stack(256, || {
            assert_eq!(parser::long(&mut 0, input(A)), Ok(LENGTH));
            assert_eq!(parser::long(&mut 0, input(B)), Ok(2 * LENGTH));
            assert_eq!(parser::long_repairing(&mut 0, input(SEMI)).errors.len(), 1);
        });
    }
}

#[test]
fn a_fork_with_too_much_work_is_an_error() {
    trilith_runtime::parser_mod!(
        #[allow(dead_code)]
        parser,
        "ambiguous_table"
    );
    let text = vec!["1"; 5_000].join("+");
    let found = ambiguity(parser::counted(&mut 0, parser::lex(&text)).unwrap_err());
    assert!(found.productions.is_empty());
    assert!(found.to_string().contains("limit on the work of one fork"));
}
