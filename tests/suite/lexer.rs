//! The built-in lexer, and how errors are shown.

use serde_json::json;
use trilith_runtime::{ParseError, line_column, render_error, render_message};
use trilith_tests::folder::{self, Folder};
use trilith_tests::random::Random;

use crate::trilith;

fn with_lexing() -> Folder {
    Folder::with(&[(
        "g.mly",
        &std::fs::read_to_string(folder::root().join("tests/grammars/lexing.mly")).unwrap(),
    )])
}

on_both_backends! { lexing:
    /// An error is the offset of its place.
    fn tokens(text: &str) -> Vec<Result<Token<'_>, usize>> {
        let place = |error| if let ParseError::InvalidToken { location } = error { location } else { panic!("{error:?}") };
        parser::lex(text).map(|item| item.map(|(_, token, _)| token).map_err(place)).collect()
    }

    #[test]
    fn the_longest_match_wins_and_then_an_alias() {
        assert_eq!(tokens("SeLeCt selects <<< .. ..."), [SELECT, NAME("selects"), SHIFT, LESS, DOT, DOT, RANGE].map(Ok));
        assert_eq!(tokens("größe\u{3000}名前1 selecté"), [NAME("größe"), NAME("名前1"), NAME("selecté")].map(Ok));
        assert_eq!(tokens("@<a> @<b>"), [TAG("@<a>"), TAG("@<b>")].map(Ok));
    }

    #[test]
    fn errors_are_at_their_place_and_lexing_goes_on() {
        assert_eq!(tokens("255 256 € 0xff 0x100"), [Ok(BYTE(255)), Err(4), Err(8), Ok(BYTE(255)), Err(17)]);
        assert_eq!(tokens("#3:a cd #9:x"), [Ok(RAW("a c".into())), Ok(NAME("d")), Err(8), Ok(NAME("x"))]);
    }

    #[test]
    fn modes_nest() {
        assert_eq!(tokens("1 /* a /* b */ \" */ } 2 /* /* */"), [Ok(BYTE(1)), Ok(CLOSE), Ok(BYTE(2)), Err(24)]);
        assert_eq!(parser::template(parser::lex("\"a ${ \"b${0x10}\" /* } */ } c\"")).unwrap(), "a B16 c");
    }

    /// A quadratic lexer would take hours.
    #[test]
    fn backing_up_again_and_again_is_linear() {
        let text = "!".repeat(300_000) + " !!?";
        assert_eq!(parser::lex(&text).filter(|item| matches!(item, Ok((_, ONE, _)))).count(), 300_000);
    }

    #[test]
    fn the_code_agrees_with_the_dfa_that_interpret_runs() {
        let pieces = ["select", "Sel", "é", "名", "1", "0x", "f", ".", "<", "!", "?", "@<", ">", " ", "\u{a0}", "/*", "*/", "\"", "${", "}", "€", "\n"];
        let mut random = Random(5);
        for _ in 0..2 {
            let text: String = (0..4_000).map(|_| pieces[random.below(pieces.len())]).collect();
            let answer = trilith(&with_lexing(), "interpret --json g.mly --text -", &text).json();
            // `interpret` converts no values, so a number that is too large is a token there.
            let starts: Vec<usize> = parser::lex(&text).map(|item| item.map_or_else(|error| if let ParseError::InvalidToken { location } = error { location } else { 0 }, |(start, ..)| start)).collect();
            assert_eq!(answer["tokens"].as_array().unwrap().iter().map(|token| token["start"].as_u64().unwrap() as usize).collect::<Vec<_>>(), starts);
        }
    }
}

on_both_backends! { lexer_errors + ll1:
    #[test]
    fn under_error_an_action_fails_with_it() {
        assert_eq!(parser::number(parser::lex("127")), Ok((127, 0..3)));
        assert!(matches!(parser::number(parser::lex("128")), Err(ParseError::User { .. })));
        assert_eq!(parser::lex("1.5").collect::<Vec<_>>(), [Ok((0, FLOAT(1.5), 3))]);
    }
}

#[test]
fn interpret_parses_text() {
    let folder = with_lexing();
    folder.write("in.txt", "\"a${1}\"");
    let answer = trilith(&folder, "interpret --json g.mly --text in.txt", "")
        .exits(0)
        .json();
    assert_eq!(
        (&answer["tokens"][3], &answer["tree"]["symbol"]),
        (
            &json!({ "symbol": "BYTE", "text": "1", "start": 4, "end": 5 }),
            &json!("template")
        )
    );
    trilith(&folder, "interpret g.mly --text -", "\n  \"a${x}\"")
        .exits(1)
        .says(":2:7")
        .says("expected `\"` or a byte, found `x`");
    trilith(&folder, "interpret g.mly --text -", "\"a${#1:x}\"")
        .exits(2)
        .says("g.mly:6")
        .says("action");
    folder.write("bare.mly", "%token A %start a %% a: A");
    trilith(&folder, "interpret bare.mly --text in.txt", "")
        .exits(2)
        .says("no built-in lexer");
}

#[test]
fn lines_and_columns() {
    let text = "a\r\nbé\rc\n";
    let places: Vec<_> = (0..=10).map(|offset| line_column(text, offset)).collect();
    assert_eq!(
        places,
        [
            (1, 1),
            (1, 2),
            (1, 2),
            (2, 1),
            (2, 2),
            (2, 2),
            (2, 3),
            (3, 1),
            (3, 2),
            (4, 1),
            (4, 1)
        ]
    );
}

#[test]
fn the_caret_is_under_the_error() {
    let text = "one\r\n\t名前 e\u{301}😀 bad\r\nthree";
    let start = text.find("bad").unwrap();
    let error: ParseError<usize, (), &str> = ParseError::UnrecognizedToken {
        token: (start, (), start + 3),
        expected: vec!["A".into(), "B".into()],
    };
    assert_eq!(
        render_error(&error, "f", text),
        "error: expected A or B, found `bad`\n --> f:2:9\n  |\n2 |     名前 e\u{301}😀 bad\n  |              ^^^"
    );
    let long = render_message("here", 500..9_999, "f", &"x".repeat(1_000));
    assert!(
        long.lines().all(|line| line.len() < 160) && long.contains("f:1:501"),
        "{long}"
    );
}
