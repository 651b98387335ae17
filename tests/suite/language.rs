//! Parameters, inlining, the `let` syntax, the standard library and several files.

use trilith_tests::folder::Folder;

use crate::trilith;

on_both_backends! { library:
    /// A digit is an `N`.
    fn lex(text: &str) -> Vec<Token> {
        let token = |c: char| match c {
            'a' => A,
            'b' => B,
            's' => S,
            digit => N(digit as u8 - b'0'),
        };
        text.chars().map(token).collect()
    }

    #[test]
    fn options_and_sequences() {
        let log = &mut Vec::new();
        assert_eq!(parser::options(log, lex("ss")), Ok((None, None, false, vec![])));
        assert_eq!(parser::options(log, lex("1s2sa34")), Ok((Some(1), Some(2), true, vec![3, 4])));
        assert_eq!(parser::sequences(log, lex("123s4a56ba7b")), Ok(((1, 2), (3, 4), 5, 6, 7)));
    }

    #[test]
    fn lists_come_out_in_order() {
        let log = &mut Vec::new();
        for (text, expected) in [("12a34a5s6s7a8s9", (vec![1, 2], vec![3, 4], vec![5, 6, 7], vec![8, 9])), ("a1aa2", (vec![], vec![1], vec![], vec![2]))] {
            assert_eq!(parser::right(log, lex(text)).unwrap(), expected);
            assert_eq!(parser::left(log, lex(text)).unwrap(), expected);
        }
        assert_eq!(parser::trailing(log, lex("1s2sa3s4")), Ok((vec![1, 2], vec![3, 4])));
        assert_eq!(parser::trailing(log, lex("a3s")), Ok((vec![], vec![3])));
        assert!(parser::trailing(log, lex("sa3")).is_err());
        assert_eq!(parser::operations(log, lex("123a12ss3sa12s34")), Ok((vec![3, 2, 1], vec![1, 2, 3], vec![1, 2, 3, 4])));
    }

    #[test]
    fn midrule_runs_at_once_and_endrule_at_the_end() {
        let mut log = Vec::new();
        parser::middle(&mut log, lex("abb")).unwrap();
        assert_eq!(log, ["middle", "end", "host"]);
    }
}

on_both_backends! { higher_order:
    use parser::Tree::*;

    #[test]
    fn nested_lists_keep_their_order() {
        assert_eq!(parser::tree([N(1), LP, N(2), N(3), RP, N(4)]), Ok(Node(vec![Leaf(1), Node(vec![Leaf(2), Leaf(3)]), Leaf(4)])));
    }

    #[test]
    fn rules_can_be_arguments() {
        let tokens = [N(1), COMMA, N(2), A, N(3), A, B, N(4), C, N(5), A];
        assert_eq!(parser::both(tokens), Ok(((2, 1), (vec![(true, 4), (false, 5)], vec![]))));
    }

    #[test]
    fn an_inlined_action_has_its_own_names() {
        assert_eq!(parser::hygiene([N(1), N(2), N(3)]), Ok((1, 123)));
    }

    #[test]
    fn puns_patterns_and_point_free_actions() {
        assert_eq!(parser::puns([A, N(1), A, N(2), B, N(3), COMMA, A]), Ok((0, 1, 2, Pair(3, 0))));
        assert_eq!(parser::puns([B, N(9), N(1), A, N(2), C]), Ok((9, 1, 2, Nothing)));
        assert_eq!(parser::puns([A, N(1), A, N(2), N(3)]), Ok((0, 1, 2, Leaf(3))));
    }
}

#[test]
fn files_share_public_rules_and_keep_private_ones() {
    let files = [
        (
            "a.mly",
            "%token A B C D %start main %% main: own shared\nown: A\n%public shared: B",
        ),
        ("b.mly", "%% own: C\n%public shared: own D"),
    ];
    let ran = trilith(
        &Folder::with(&files),
        "interpret --json a.mly b.mly",
        "A B\nA C D\nC B\nA A D",
    );
    let verdicts: Vec<_> = ran
        .json_lines()
        .iter()
        .map(|answer| answer["accepted"].clone())
        .collect();
    assert_eq!(verdicts, [true, true, false, false]);
}

#[test]
fn error_is_a_terminal_that_no_input_has() {
    let folder = Folder::with(&[(
        "g.mly",
        "%token ID SEMI %start main %% main: stmt*\nstmt: ID SEMI | error SEMI",
    )]);
    assert_eq!(
        trilith(&folder, "interpret --json g.mly", "SEMI").json()["expected"],
        serde_json::json!(["ID"])
    );
    trilith(&folder, "g.mly", "").exits(0);
}
