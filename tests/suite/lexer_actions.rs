//! Actions of the lexer that keep state, see parameters and choose tokens. Also `%at_end` and `%bytes`.

use trilith_runtime::{ParseError, Recovered, SyntaxError};
use trilith_tests::random::Random;

use crate::text_checks::damaged;

pub const COMMANDS: &str = "cat <<A <<B | sort\none \"\nB\nA\ntwo\nB\necho r##\"a\"#b\"## \"x${ (cat \"y\") }z\"\n(ls | wc) r\"\"\n";

const C: &str =
    "a * b; typedef int a; a * b = (a) c * f(d, (e)); { typedef a * t; t u; g(u); } h(i);";

/// The value of a valid input, or else the first error. With a text, the repairs may be others.
fn first<V, T, E>(
    outcome: Recovered<V, usize, T, E>,
) -> Result<Option<V>, ParseError<usize, T, E>> {
    match outcome.errors.into_iter().next() {
        Some(first) => Err(first.error),
        None => Ok(outcome.value),
    }
}

on_both_backends! { shell:
    fn lines(text: &str) -> Vec<String> {
        parser::lines_from_str(text).into_result("in", text).unwrap()
    }

    #[test]
    fn heredocs_follow_their_line() {
        assert_eq!(lines(COMMANDS)[0], r#"cat << <<|sort["one \"\nB\n", "two\n"]"#);
        let tokens: Vec<_> = parser::lex("<<A\nb\nA\nc").map(Result::unwrap).collect();
        assert_eq!(tokens, [(0, HEREDOC, 3), (3, NL, 4), (4, BODY("b\n"), 6), (8, WORD("c"), 9), (9, NL, 9)]);
    }

    #[test]
    fn a_raw_string_ends_with_as_many_hashes() {
        assert_eq!(lines(COMMANDS)[1..3], ["echo raw<a\"#b> <x()z>[]", "() raw<>[]"]);
        let text = "a r#\"b\"";
        assert!(parser::lines_from_str(text).render("in", text).starts_with("error: this is never closed\n --> in:1:3"));
    }

    #[test]
    fn each_mode_has_its_rule_for_the_end() {
        assert_eq!(lines("a"), ["a[]"]);
        assert_eq!(lines("a \"b"), ["a <b...[]"]);
    }

    #[test]
    fn a_clone_goes_on_from_the_same_place() {
        let text = format!("{COMMANDS}{}a{}", "\"${".repeat(50), "}\"".repeat(50));
        let all: Vec<_> = parser::lex(&text).collect();
        let mut lexer: parser::Lexer<'_> = parser::lex(&text);
        for index in 0..all.len() {
            assert!(lexer.clone().eq(all[index..].iter().cloned()));
            lexer.next();
        }
        crate::on_stack(256, move || assert_eq!(lexer.next(), None));
    }

    #[test]
    fn from_str_finds_the_first_error_of_repairing_after_lex() {
        for text in damaged(COMMANDS, 1_000) {
            let outcome = parser::lines_from_str(&text);
            assert!(outcome.value.is_some() || !outcome.errors.is_empty());
            assert_eq!(first(outcome), first(parser::lines_repairing(parser::lex(&text))), "{text:?}");
        }
    }

    /// Reading ahead would need gigabytes if it copied the open modes for each token.
    #[test]
    fn deep_modes_take_linear_time() {
        let text = "\"${".repeat(30_000) + &"| ".repeat(30_000);
        assert!(crate::on_stack(256, || parser::lines_from_str(&text).value.is_some()));
    }
}

on_both_backends! { typedefs:
    use parser::Scope;

    #[test]
    fn the_very_next_name_is_a_type() {
        let expected = vec!["product", "typedef", "declaration", "block", "call"];
        assert_eq!(parser::program_from_str(&mut Scope::default(), C).into_result("in", C), Ok(expected));
    }

    #[test]
    fn a_repair_reads_past_names_without_their_action() {
        let outcome = parser::program_from_str(&mut Scope::default(), "typedef int a; f(x) a b; a * c = (a) d;");
        assert_eq!(outcome.value.unwrap(), ["typedef", "call", "declaration", "declaration"]);
        assert_eq!(outcome.errors.len(), 1);
    }

    #[test]
    fn error_productions_come_first_and_then_repair() {
        let outcome = parser::guarded_from_str(&mut Scope::default(), "a b c; int d; f(e");
        assert_eq!(outcome.value.unwrap(), ["error", "declaration", "call"]);
        assert_eq!(outcome.errors.iter().map(|error| error.repair.len()).collect::<Vec<_>>(), [0, 2]);
    }

    #[test]
    fn no_action_runs_twice_or_out_of_order() {
        for text in damaged(C, 500) {
            for parse in [parser::program_from_str, parser::guarded_from_str] {
                let mut scope = Scope::default();
                let outcome = parse(&mut scope, &text);
                assert!(outcome.value.is_some(), "{text:?}");
                let names = text.split(|letter: char| !letter.is_ascii_lowercase()).filter(|word| !["", "typedef"].contains(word));
                assert_eq!(scope.lexed.len(), names.count(), "{text:?}");
                assert!(scope.lexed.is_sorted_by(|a, b| a < b) && scope.parsed.is_sorted(), "{text:?}");
                // Only what a repair has made up can end where something else does.
                if outcome.errors.iter().all(|error| error.repair.is_empty()) {
                    assert!(scope.parsed.is_sorted_by(|a, b| a < b), "{text:?}");
                }
            }
        }
    }
}

on_both_backends! { bencode + ll1:
    #[test]
    fn the_input_is_any_bytes() {
        let input = b"li-7e3:\xff\0e\xfe\xffl0:ee";
        let expected = vec![b"-7".to_vec(), b"\xff\0e".to_vec(), b"\xfe\xff".to_vec(), Vec::new()];
        assert_eq!(parser::value_from_bytes(input).value.as_ref(), Some(&expected));
        assert_eq!(parser::value(parser::lex(input)), Ok(expected));
        assert_eq!(parser::value_from_bytes(b"l9:\xffe").errors[0].error, ParseError::InvalidToken { location: 1 });
    }

    #[test]
    fn from_bytes_finds_the_first_error_of_repairing_after_lex() {
        let mut random = Random(3);
        for _ in 0..300 {
            let input: Vec<u8> = (0..random.below(16)).map(|_| b"llee12:i\0\xef\xbb\xbf\xff"[random.below(13)]).collect();
            assert_eq!(first(parser::value_from_bytes(&input)), first(parser::value_repairing(parser::lex(&input))), "{input:?}");
        }
    }
}

trilith_runtime::parser_mod!(lexing_table);
trilith_runtime::parser_mod!(typedefs_table);

#[test]
fn a_repair_knows_which_values_do_not_convert() {
    fn invalid_tokens<V, T, E>(outcome: &Recovered<V, usize, T, E>) -> usize {
        let errors = outcome.errors.iter();
        errors
            .filter(|error| matches!(error.error, ParseError::InvalidToken { .. }))
            .count()
    }
    let mut compared = 0;
    for text in damaged("\"a ${ 256 } b ${ \"${ 0x100 } ${ 7 }\" } ${ 999 }\"", 500) {
        let repaired = lexing_table::template_repairing(lexing_table::lex(&text));
        let outcome = lexing_table::template_from_str(&text);
        // Only `x_from_str` lexes the rest anew when a repair enters or leaves a mode.
        let changes_mode = |error: &SyntaxError<_, _, _>| {
            let steps: String = error.repair.iter().map(ToString::to_string).collect();
            steps
                .replace("insert `\"`insert `\"`", "")
                .contains(['"', '{', '}'])
        };
        if !outcome.errors.iter().any(changes_mode) {
            compared += 1;
            assert_eq!(
                invalid_tokens(&outcome),
                invalid_tokens(&repaired),
                "{text:?}"
            );
        }
        assert_eq!(first(outcome), first(repaired), "{text:?}");
    }
    assert!(compared > 100, "{compared}");
}

/// Each error would have the search for an `error` production read to the end.
#[test]
fn seeking_in_vain_is_bounded() {
    let text = "{ } { } ) ".repeat(20_000);
    assert!(typedefs_table::guarded_from_str(&mut typedefs_table::Scope::default(), &text).stopped);
}
