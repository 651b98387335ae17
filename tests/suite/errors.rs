//! Which error is reported, where it is, and how it is shown.

use std::error::Error;
use std::iter::repeat_n;

use trilith_runtime::{ErrorReport, LineIndex, ParseError, line_column, render_error};
use trilith_tests::folder::{self, Folder};
use trilith_tests::random::Random;

use crate::trilith;

fn labels(names: &[&str]) -> Vec<String> {
    names.iter().map(ToString::to_string).collect()
}

on_both_backends! { line_ends + ll1:
    #[test]
    fn a_real_eof_token_is_wrong_where_more_follows() {
        let wrong = ParseError::UnrecognizedToken { token: (2, NL, 3), expected: labels(&["W"]) };
        assert_eq!(parser::lines([W, NL, NL, W]), Err(wrong.clone()));
        assert_eq!(parser::lines_repairing([W, NL, NL, W]).errors[0].error, wrong);
        let mut pushed = parser::lines_incremental();
        assert_eq!([W, NL, NL].into_iter().try_for_each(|token| pushed.feed(token)).unwrap_err().error, wrong);
        assert!(matches!(parser::lines([NL]), Err(ParseError::UnrecognizedEof { location: 0, .. })));
    }

    #[test]
    fn a_real_eof_token_is_supplied_expected_and_inserted() {
        assert_eq!(parser::lines([W, NL, W]), Ok(2));
        assert_eq!(parser::lines([W, W]), Err(ParseError::UnrecognizedToken { token: (1, W, 2), expected: labels(&["NL"]) }));
        assert_eq!(parser::lines_repairing([W, W, NL, W, NL]).errors[0].repair[0].to_string(), "insert NL");
    }
}

on_both_backends! { end_token:
    #[test]
    fn a_cloned_parser_supplies_the_marker_after_its_last_token() {
        let mut original = parser::file_incremental();
        original.feed((3, INT(1), 4)).unwrap();
        original.feed((4, NEWLINE, 5)).unwrap();
        assert!(original.feed((8, NEWLINE, 9)).is_err());
        assert_eq!(original.clone().finish(), Ok((vec![1], 5)));
        assert_eq!(original.finish(), Ok((vec![1], 5)));
    }

    #[test]
    fn a_marker_is_the_end_only_if_nothing_else_follows() {
        let repeated = [INT(1)].into_iter().chain(std::iter::repeat(EOF));
        assert!(matches!(parser::file(repeated), Err(ParseError::UnrecognizedEof { location: 1, .. })));
        assert!(matches!(parser::file([INT(1), EOF, NEWLINE]), Err(ParseError::UnrecognizedToken { token: (1, EOF, 2), .. })));
    }
}

on_both_backends! { failing_empty + ll1:
    #[test]
    fn an_action_fails_only_before_a_right_token() {
        assert_eq!(parser::s([A, B]), Err(ParseError::User { error: "it ran" }));
        assert!(matches!(parser::s([A, A]), Err(ParseError::UnrecognizedToken { token: (1, A, 2), .. })));
        assert!(matches!(parser::s([A]), Err(ParseError::UnrecognizedEof { location: 1, .. })));
        let broken = [(Ok(A), 0..1), (Err(()), 1..2)];
        assert_eq!(parser::s(broken), Err(ParseError::InvalidToken { location: 1 }));
    }
}

on_both_backends! { broken_statements:
    fn spans(text: &str) -> Vec<(usize, std::ops::Range<usize>)> {
        parser::all_recovering(parser::lex(text)).value.unwrap()
    }

    #[test]
    fn error_covers_what_is_popped_and_dropped() {
        assert_eq!(spans("n = = n;"), [(0, 0..7)]);
        assert_eq!(spans("a = b;  n = (+m ;"), [(6, 8..15)]);
        assert_eq!(spans("a = b;  = = ;"), [(6, 8..11)]);
        assert_eq!(spans("a = b;  ;"), [(6, 6..6)]);
    }

    #[test]
    fn a_byte_order_mark_is_skipped_and_counted() {
        let text = "\u{feff}n = = n;";
        assert_eq!(spans(text), [(0, 3..10)]);
        let error = parser::all(parser::lex(text)).unwrap_err();
        assert!(render_error(&error, "in", text).ends_with("in:1:5\n  |\n1 | n = = n;\n  |     ^"));
        assert_eq!(parser::lex("\u{feff}").count(), 0);
        assert_eq!(parser::all(parser::lex("n\u{feff}")), Err(ParseError::InvalidToken { location: 1 }));
    }

    #[test]
    fn a_run_of_wrong_characters_is_one_error_that_names_the_first() {
        for (wrong, name) in [("?!?", "`?`"), ("\u{200b}\0", "U+200B"), ("\0", "U+0000"), ("“”", "`“` (U+201C)")] {
            let text = format!("n = {wrong}m;");
            let outcome = parser::all_repairing(parser::lex(&text));
            assert_eq!(outcome.errors.len(), 1);
            let shown = outcome.render("in", &text);
            assert!(shown.starts_with(&format!("error: invalid token starting with {name}\n")), "{shown}");
        }
    }

    #[test]
    fn an_error_can_outlive_the_text() {
        fn first(text: String) -> Result<usize, Box<dyn Error + Send + Sync>> {
            Ok(parser::all(parser::lex(&text)).map_err(|error| ErrorReport::new(error, "in", &text))?.len())
        }
        fn every(text: String) -> Result<usize, Box<dyn Error + Send + Sync>> {
            Ok(parser::all_repairing(parser::lex(&text)).into_result("in", &text)?.len())
        }
        let text = "a = b;\nc d;\ne = (f;";
        assert!(format!("{:?}", first(text.into()).unwrap_err()).contains("\n2 | c d;\n"));
        let all = every(text.into()).unwrap_err().to_string();
        assert!(all.contains("\n2 | c d;\n") && all.contains("\n3 | e = (f;\n"), "{all}");
        assert_eq!(every("a = b;".into()).unwrap(), 0);
    }

    /// This would take hours if each error read the text or its line again.
    #[test]
    fn many_errors_on_one_line_are_rendered() {
        let text = "a = = b; ".repeat(30_000) + &" ".repeat(3_000_000);
        let shown = parser::all_recovering(parser::lex(&text)).render("in", &text);
        assert_eq!(shown.matches("error: ").count(), 30_000);
        assert!(shown.contains("in:1:269996\n"));
    }

    #[test]
    fn open_brackets_are_closed_at_any_depth() {
        let outcome = parser::all_repairing([N("a"), SET].into_iter().chain(repeat_n(OPEN, 20_000)).chain([N("b")]));
        assert_eq!((outcome.value.is_some(), outcome.errors.len(), outcome.stopped), (true, 1, false));
    }
}

#[test]
fn a_line_index_agrees_with_counting() {
    let mut random = Random(1);
    let pieces = ["a", "é", "名", "\n", "\r\n", "\r", &"x".repeat(300)].map(String::from);
    let text: String = (0..300)
        .map(|_| pieces[random.below(pieces.len())].as_str())
        .collect();
    let lines = LineIndex::new(&text);
    let mut place = (1, 1);
    for (offset, c) in text.char_indices() {
        assert_eq!(lines.line_column(offset), place, "at {offset}");
        if c == '\n' || (c == '\r' && !text[offset..].starts_with("\r\n")) {
            place = (place.0 + 1, 1);
        } else if c != '\r' {
            place.1 += 1;
        }
    }
    assert_eq!(line_column(&text, usize::MAX), place);
}

#[test]
fn interpret_reads_text_as_the_compiled_lexer_does() {
    let grammar =
        std::fs::read_to_string(folder::root().join("tests/grammars/broken_statements.mly"))
            .unwrap();
    let folder = Folder::with(&[("g.mly", &grammar), ("in.txt", "\u{feff}n = \u{200b}?m;")]);
    let ran = trilith(&folder, "interpret g.mly --json --repair --text in.txt", "")
        .says("starting with U+200B");
    let answer = ran.json();
    assert_eq!(answer["tokens"][0]["start"], 3);
    assert_eq!(answer["errors"].as_array().unwrap().len(), 1);
}
