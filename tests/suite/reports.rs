//! `$report`, and the place of an action's error.

use trilith_runtime::ParseError;
use trilith_tests::folder::Folder;

use crate::trilith;

on_both_backends! { reports + ll1:
    fn first(text: &str) -> String {
        match parser::all(9, parser::lex(text)) {
            Err(ParseError::User { error }) => error.0,
            other => format!("{other:?}"),
        }
    }

    #[test]
    fn the_plain_entry_fails_with_the_first_report() {
        assert_eq!(first("1; old 2;"), "Ok([1, 4])");
        assert_eq!(first("1; 10; 11;"), "10 is too large");
        assert_eq!(first("10; )"), "10 is too large");
        assert_eq!(first("(10);"), "10 is too large");
        assert_eq!(first("both 1;"), "first");
        assert_eq!(first("divide 10 0;"), "10 is too large");
    }
}

mod going_on {
    on_both_backends! { reports:
        use trilith_runtime::Recovered;

        /// The message of each error, and the text that it points at.
        fn shown<V>(outcome: &Recovered<V, usize, Token, parser::Problem>, text: &str) -> Vec<String> {
            let diagnostics = outcome.errors.iter().map(|error| error.diagnostic(text));
            diagnostics.map(|shown| format!("{} at `{}`", shown.message, &text[shown.span.unwrap()])).collect()
        }

        #[test]
        fn reports_are_among_the_errors_in_the_order_of_the_text() {
            let text = "(10); 2; ) 3; 11;";
            let outcome = parser::all_from_str(9, text);
            assert_eq!(outcome.value, Some(vec![9, 2, 3, 9]));
            let errors = shown(&outcome, text);
            assert_eq!(errors[..2], ["needless brackets at `(10)`", "10 is too large at `10`"]);
            assert!(errors[2].ends_with("at `)`"), "{errors:?}");
            assert_eq!(errors[3..], ["11 is too large at `11`"]);
            assert_eq!(parser::all_repairing(9, parser::lex(text)).errors, outcome.errors);
            assert!(parser::all_from_str(9, "10;").into_result("in", "10;").is_err());
        }

        #[test]
        fn a_failure_is_shown_at_its_production() {
            for (text, errors) in [
                ("1; byte  300 ; 2;", &["not a byte at `byte  300`"][..]),
                ("divide 10 0;", &["10 is too large at `10`", "division by zero at `0`"]),
                ("both 1;", &["second at `both 1`", "first at `1`"]),
            ] {
                let outcome = parser::all_from_str(9, text);
                assert_eq!(outcome.value, None);
                assert_eq!(shown(&outcome, text), errors);
            }
        }

        #[test]
        fn the_other_entries_fail_with_the_first_report_and_keep_its_place() {
            let mut pushed = parser::all_incremental(9);
            pushed.feed((0, LPAREN, 1)).unwrap();
            let mut copy = pushed.clone();
            for parser in [&mut pushed, &mut copy] {
                let error = parser.feed((1, INT(10), 3)).unwrap_err();
                assert_eq!((error.to_string(), error.span()), ("10 is too large".to_string(), Some(1..3)));
                assert!(!parser.accepts(&RPAREN));
            }
        }
    }
}

#[test]
fn only_a_grammar_that_can_use_reports_has_them() {
    let has_reports = |declarations: &str, action: &str| {
        let grammar = format!("%token A \"a\" {declarations} %start <u8> x %% x: A {{ {action} }}");
        let folder = Folder::with(&[("g.mly", &grammar)]);
        trilith(&folder, "g.mly", "").exits(0);
        folder.read("g.rs").contains("Reports")
    };
    assert!(has_reports("%error <E>", "$report($span, E); 0"));
    assert!(has_reports("%error <E> %skip \" \"", "f()?"));
    assert!(has_reports("%error <E> %skip \" \"", "bail!()"));
    assert!(!has_reports("%error <E>", "f()?"));
    assert!(!has_reports("%error <E> %skip \" \"", "vec![0][0]"));
    assert!(!has_reports(
        "",
        "macro_rules! m { () => { quote!($report(1)) } } 0"
    ));
}
