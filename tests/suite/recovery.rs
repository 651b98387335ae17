//! The push parser, `error` productions and automatic repair.

use proptest::prelude::*;
use serde_json::json;
use trilith_runtime::{ParseError, Recovered};
use trilith_tests::folder::{self, Folder};

use crate::trilith;

/// Each error's repair, as text.
fn repairs<V, T, E>(outcome: &Recovered<V, usize, T, E>) -> Vec<String> {
    outcome
        .errors
        .iter()
        .map(|error| {
            error
                .repair
                .iter()
                .map(ToString::to_string)
                .collect::<Vec<_>>()
                .join(", ")
        })
        .collect()
}

on_both_backends! { recovery:
    use parser::{Statement::*, lex};

    fn set(name: &str, value: i64) -> parser::Statement {
        Set(name.to_string(), value)
    }

    #[test]
    fn a_push_parser_can_be_asked_and_copied() {
        let mut sum = parser::expr_incremental();
        [LP, INT(2), PLUS].into_iter().for_each(|token| sum.feed(token).unwrap());
        assert_eq!((sum.expected(), sum.can_finish()), (vec!["INT".to_string(), "\"(\"".to_string()], false));
        assert_eq!(sum.stack().iter().map(|&(_, symbol)| symbol).collect::<Vec<_>>(), ["\"(\"", "expr", "\"+\""]);
        assert!(sum.accepts(&LP) && !sum.accepts(&RP));
        let finish = |mut copy: parser::IncrementalParser<i64>, last| {
            copy.feed(INT(last))?;
            copy.feed(RP)?;
            copy.finish()
        };
        assert_eq!([finish(sum.clone(), 3), finish(sum, 5)], [Ok(5), Ok(7)]);
    }

    #[test]
    fn nothing_is_taken_after_an_action_fails() {
        let mut quotient = parser::expr_incremental();
        let failure = [INT(1), SLASH, INT(0)].into_iter().try_for_each(|token| quotient.feed(token)).unwrap_err();
        assert!(matches!(failure.error, ParseError::User { .. }) && !quotient.can_finish() && quotient.expected().is_empty());
    }

    #[test]
    fn a_rejected_token_runs_no_action() {
        let mut sum = parser::expr_incremental();
        [INT(1), PLUS, INT(6)].into_iter().for_each(|token| sum.feed(token).unwrap());
        assert!(matches!(sum.feed(RP).unwrap_err().error, ParseError::UnrecognizedToken { token: (3, RP, 4), .. }));
        [SLASH, INT(2)].into_iter().for_each(|token| sum.feed(token).unwrap());
        assert_eq!(sum.finish(), Ok(4));
    }

    #[test]
    fn a_prefix_leaves_the_rest() {
        let mut tokens = lex("1 + 2; x");
        assert_eq!(parser::expr_incremental().finish_prefix(&mut tokens), Ok((3, Some((5, SEMI, 6)))));
        assert_eq!(tokens.count(), 1);
        assert!(parser::expr_incremental().finish_prefix(lex("1 + ;")).is_err());
    }

    #[test]
    fn error_productions_give_a_value_and_every_error() {
        let outcome = parser::program_recovering(lex("a = 1 2 3; { b = ? ; c = 4; } d = 5;"));
        assert_eq!(outcome.value.unwrap(), [Broken(2, 0..9), Block(vec![Broken(0, 13..16), set("c", 4)]), set("d", 5)]);
        let errors: Vec<_> = outcome.errors.into_iter().map(|error| error.error).collect();
        assert!(matches!(errors[..], [ParseError::UnrecognizedToken { token: (6, ..), .. }, ParseError::InvalidToken { location: 17 }]));
    }

    #[test]
    fn recovery_gives_up_with_its_errors() {
        let outcome = parser::program_recovering(lex("a = ; b ="));
        assert_eq!((outcome.value, outcome.errors.len()), (None, 2));
        let outcome = parser::program_recovering(lex("a = 1 / 0; b = 2;"));
        assert_eq!(outcome.errors[0].error, ParseError::User { error: "division by zero".to_string() });
    }

    /// Anything quadratic would take many minutes here.
    #[test]
    fn recovery_ends_on_long_input() {
        let outcome = parser::loose_recovering(vec![PLUS; 100_000]);
        assert_eq!((outcome.value, outcome.errors.len()), (Some(1), 1));
        assert_eq!(parser::loose_recovering(lex("a; b")).value, Some(2));
        let outcome = parser::loose_recovering(lex(&"a; +".repeat(50_000)));
        assert_eq!((outcome.value, outcome.errors.len()), (Some(100_000), 50_000));
        let outcome = parser::program_repairing(lex(&"a = 1; b = (2;".repeat(900)));
        assert_eq!((outcome.value.unwrap().len(), outcome.errors.len()), (1_800, 900));
    }

    #[test]
    fn repair_says_what_it_did() {
        let outcome = parser::program_repairing(lex("a = (1 + 2; b = 3 + ; c = = 4; { d = 5 # ; e = 6;"));
        assert_eq!(repairs(&outcome), ["insert `)`", "insert INT", "delete `=`", "", "insert `}`"]);
        assert_eq!(outcome.value.unwrap(), [set("a", 3), set("b", 4), set("c", 4), Block(vec![set("d", 5), set("e", 6)])]);
    }

    #[test]
    fn a_token_with_no_value_is_not_inserted() {
        let outcome = parser::program_repairing(lex("= 1; b = 2;"));
        assert_eq!(repairs(&outcome), ["delete `=`, delete INT, delete `;`"]);
    }

    #[test]
    fn beyond_the_budget_what_is_open_is_closed() {
        let outcome = parser::program_repairing(lex(&format!("{{ a = {}", "(".repeat(3_000))));
        assert_eq!((outcome.errors[0].repair.len(), outcome.value), (3_003, Some(vec![Block(vec![set("a", 1)])])));
    }

    proptest! {
        #![proptest_config(crate::random::seeded())]

        #[test]
        fn recovery_agrees_with_the_plain_parser_and_ends(text in r"(a=1;|b=\(2\+3\);|\{c=4;\}){0,5}[a1=;+/(){}?0 ]{0,8}(d=5;)?") {
            let plain = parser::program(lex(&text));
            for outcome in [parser::program_recovering(lex(&text)), parser::program_repairing(lex(&text))] {
                let first = outcome.errors.into_iter().next().map(|first| first.error);
                prop_assert_eq!(&first.map_or_else(|| Ok(outcome.value.unwrap()), Err), &plain);
            }
        }
    }
}

#[test]
fn interpret_recovers_and_repairs() {
    let (folder, grammar) = (
        Folder::with(&[]),
        folder::root().join("tests/grammars/recovery.mly"),
    );
    let answer = |flag: &str, input: &str| {
        trilith(
            &folder,
            &format!("interpret --json {flag} {}", grammar.display()),
            input,
        )
        .exits(1)
        .json()
    };

    let recovered = answer("--recover", "ID ; ID = INT ; = ;");
    assert_eq!(
        [
            &recovered["accepted"],
            &recovered["error_at"],
            &recovered["expected"]
        ],
        [&json!(false), &json!(1), &json!(["SET"])]
    );
    assert_eq!(
        [&recovered["errors"][0]["at"], &recovered["errors"][1]["at"]],
        [1, 6]
    );
    assert_eq!(
        recovered["tree"].to_string().matches("\"error\"").count(),
        2
    );
    assert!(answer("--recover", "ID").get("tree").is_none());

    let repaired = answer("--repair", "ID = ( INT ;");
    assert_eq!(
        repaired["errors"][0]["repair"],
        json!([{ "action": "insert", "symbol": "RP", "at": 4 }])
    );
    assert_eq!(repaired["tree"]["symbol"], "program");
}

on_both_backends! { unfinished:
    #[test]
    fn only_the_statement_that_cannot_be_closed_is_discarded() {
        // The longer ones are beyond the budget for discarding one symbol at a time.
        for count in [0, 1, 3, 11, 1_000] {
            for opening in ["+", "("] {
                for (before, value) in [("x;", "x"), ("x; y; z = a;", "x y z")] {
                    let text = format!("{before} c = {}", opening.repeat(count));
                    let outcome = parser::program_from_str(&text);
                    assert_eq!(outcome.errors.len(), 1);
                    // What is left of the statement is closed as `c;`, or else deleted.
                    assert_eq!(outcome.value.unwrap().trim_end_matches(" c"), value, "{count} of {opening}");
                }
            }
        }
    }
}
