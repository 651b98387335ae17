//! What generated parsers accept, and how they say no.

use trilith_runtime::ParseError;

fn wrong<T, E>(at: usize, token: T, expected: &[&str]) -> ParseError<usize, T, E> {
    ParseError::UnrecognizedToken {
        token: (at, token, at + 1),
        expected: expected.iter().map(ToString::to_string).collect(),
    }
}

fn cut_short<T, E>(location: usize, expected: &[&str]) -> ParseError<usize, T, E> {
    ParseError::UnrecognizedEof {
        location,
        expected: expected.iter().map(ToString::to_string).collect(),
    }
}

on_both_backends! { errors:
    #[test]
    fn expected_lists_are_exact() {
        assert_eq!(parser::bracketed([LP, INT(1), RB]), Err(wrong(2, RB, &["\")\"", "PCT"])));
        assert_eq!(parser::bracketed([LB, INT(1)]), Err(cut_short(2, &["\"]\"", "PCT"])));
        assert_eq!(parser::bracketed::<>(Vec::<Token>::new()), Err(cut_short(0, &["\"(\"", "\"[\""])));
        assert_eq!(parser::bracketed([LB, INT(2), PCT, RB]), Ok(200));
    }

    #[test]
    fn trailing_input_is_a_wrong_token() {
        assert_eq!(parser::one([LB, INT(1), RB, RB]), Err(wrong(3, RB, &[])));
    }

    #[test]
    fn merging_states_does_not_change_the_language() {
        assert_eq!(parser::statement([USE, NAME, NAME, SEMI, EOF]), Ok(2));
        assert_eq!(parser::statement([LET, NAME, NAME, EOF]), Ok(1));
    }

    #[test]
    fn nonassoc_refuses_a_chain_and_does_not_offer_it() {
        assert_eq!(parser::comparison([INT(1), LT, INT(1), PLUS, INT(1)]), Ok(1));
        assert_eq!(parser::comparison([INT(1), LT, INT(1), PLUS, INT(1), LT]), Err(wrong(5, LT, &["\"+\""])));
    }

    #[test]
    fn tokens_show_their_aliases() {
        assert_eq!(format!("{LP} {PCT} {} {:?} {LP:?}", INT(1), INT(1)), "( PCT INT INT(1) LP");
    }

    #[test]
    fn every_shape_of_stream_is_taken() {
        let tokens = [(0, LB, 1), (2, INT(7), 3), (4, RB, 5)];
        assert_eq!(parser::one(tokens.clone().map(Ok::<_, std::convert::Infallible>)), Ok(7));
        assert_eq!(parser::one(tokens.map(|(start, token, end)| (Ok::<_, ()>(token), start..end))), Ok(7));
        assert_eq!(parser::one([(Ok(LB), 0..1), (Err(()), 3..4)]), Err(ParseError::InvalidToken { location: 3 }));
    }
}

on_both_backends! { precedence:
    #[test]
    fn precedence_comes_through_inline() {
        let tokens = [INT(1), MINUS, INT(2), MINUS, MINUS, INT(3), POWER, INT(4), POWER, INT(5), TIMES, INT(6)];
        assert_eq!(parser::expr(tokens).unwrap(), "((1 - 2) - ((-(3 ^ (4 ^ 5))) * 6))");
    }

    #[test]
    fn an_empty_production_can_have_a_precedence() {
        assert_eq!(parser::choice([IF, IF, INT(1), ELSE, INT(2)]).unwrap(), "(if (if 1 else 2))");
    }
}

on_both_backends! { expected_conflicts:
    #[test]
    fn shift_wins_and_then_the_first_production() {
        assert_eq!(parser::statement([IF, IF, X, ELSE, X]).unwrap(), "(if (if x else x))");
        assert_eq!(parser::either([Y]).unwrap(), "early");
    }
}

on_both_backends! { end_token + ll1:
    #[test]
    fn it_is_supplied_once_where_it_is_wanted() {
        assert_eq!(parser::file([INT(1), NEWLINE]), Ok((vec![1], 2)));
        assert_eq!(parser::file([INT(1), NEWLINE, EOF]), Ok((vec![1], 2)));
        assert_eq!(parser::number([INT(1)]), Ok(1));
    }

    #[test]
    fn errors_take_it_for_the_end_of_input() {
        assert_eq!(parser::file([INT(1)]), Err(cut_short(1, &["NEWLINE"])));
        assert_eq!(parser::file([INT(1), EOF]), Err(cut_short(1, &["NEWLINE"])));
        assert_eq!(parser::file([NEWLINE]), Err(wrong(0, NEWLINE, &["INT"])));
    }

    #[test]
    fn the_stream_is_not_read_after_its_end() {
        let mut ended = false;
        let tokens = std::iter::from_fn(|| -> Option<Token> {
            assert!(!std::mem::replace(&mut ended, true));
            None
        });
        assert_eq!(parser::file(tokens), Ok((vec![], 0)));
    }
}

on_both_backends! { external:
    #[test]
    fn variants_match_by_name_or_by_pattern() {
        let parse = |text| parser::binding(<Token as logos::Logos>::lexer(text).spanned());
        assert_eq!(parse("let x - 4;"), Ok(("x", -4)));
        assert_eq!(parse("let lets + 4;"), Ok(("lets", 4)));
        assert!(matches!(parse("let let"), Err(ParseError::UnrecognizedToken { token: (4, Word("let"), 7), .. })));
        assert_eq!(parse("let x #"), Err(wrong(6, NotInTheGrammar, &["\"+\"", "\"-\""])));
        assert_eq!(parse("let ?"), Err(ParseError::User { error: parser::Stray }));
    }
}

on_both_backends! { no_tokens + ll1:
    #[test]
    fn the_empty_sentence_parses() {
        assert_eq!(parser::main(Vec::<Token>::new()), Ok(()));
    }
}

mod wide {
    type Parser = fn(usize) -> Option<usize>;

    fn summarise<const N: usize, E>(result: Result<[usize; N], E>) -> Option<usize> {
        result.ok().map(|words| words[N - 1])
    }

    include!(concat!(env!("OUT_DIR"), "/wide.rs"));

    #[test]
    fn every_alternative_gives_its_own_value_on_a_small_stack() {
        crate::on_stack(256, || {
            for (used, unused, parsers) in CASES {
                for token in 0..used + unused {
                    assert_eq!(
                        parsers.map(|parse| parse(token)),
                        [(token < used).then_some(token); 2],
                        "{used}"
                    );
                }
            }
        });
    }
}

/// The push parser takes each reduction by itself, so it shows what the short cuts must come to.
mod layers {
    use proptest::prelude::*;

    trilith_runtime::parser_mod!(code, "layers_code");
    trilith_runtime::parser_mod!(table, "layers_table");

    trilith_runtime::parser_mod!(recovering_code, "recovering_layers_code");
    trilith_runtime::parser_mod!(recovering_table, "recovering_layers_table");

    macro_rules! tokens {
        ($parser:ident, $text:expr) => {{
            use $parser::Token::*;
            let kinds = [OR, AND, LESS, PLUS, TIMES, POWER, NOT, BANG, LP, RP, COMMA];
            let token = |(index, c)| {
                "|&<+*^~!(),"
                    .find(c)
                    .map_or(N(index), |kind| kinds[kind].clone())
            };
            (0..).zip($text.chars()).map(token).collect::<Vec<_>>()
        }};
    }

    macro_rules! past_errors {
        ($plain:ident, $recovering:ident, $text:expr) => {{
            let tokens = tokens!($recovering, $text);
            [
                format!("{:?}", $plain::any_repairing(tokens!($plain, $text))),
                format!("{:?}", $recovering::any_recovering(tokens.clone())),
                format!("{:?}", $recovering::sum_recovering(tokens)),
            ]
        }};
    }

    macro_rules! outcomes {
        ($parser:ident, $text:expr) => {{
            let tokens = tokens!($parser, $text);
            let mut parser = $parser::any_incremental();
            let pushed = tokens
                .iter()
                .try_for_each(|token| parser.feed(token.clone()))
                .and_then(|()| parser.finish());
            [
                format!("{:?}", $parser::any(tokens)),
                format!("{:?}", pushed.map_err(|error| error.error)),
            ]
        }};
    }

    fn expression() -> impl Strategy<Value = String> {
        "~?n!?".prop_recursive(6, 60, 3, |inner| {
            let deep =
                |(depth, opening, text): (usize, String, String)| opening.repeat(depth) + &text + &")".repeat(depth);
            prop_oneof![
                8 => (inner.clone(), "[|&<+*^]", inner.clone()).prop_map(|(a, operator, b)| a + &operator + &b),
                2 => inner.clone().prop_map(|text| format!("({text})")),
                1 => (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("n({a},({b}))")),
                1 => (0..400_usize, r"(n[|&+*^]){0,3}\(", inner).prop_map(deep),
            ]
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 500, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn passing_layers_changes_no_result(mut text in expression(), at: prop::sample::Index, stray in "[n|&<+*^~!(),]?") {
            text.insert_str(at.index(text.len() + 1), &stray);
            let [plain, pushed] = outcomes!(code, text);
            assert_eq!(plain, pushed);
            assert_eq!(outcomes!(table, text), [plain, pushed]);
        }

        #[test]
        #[ignore = "it is slow, so `.ci/run` runs it"]
        fn passing_layers_changes_no_repair_and_no_recovery(text in r"(n[|&<+*^]|n|\(n|n\)|[|&<+*^~!(),]){0,9}n") {
            assert_eq!(past_errors!(table, recovering_table, text), past_errors!(code, recovering_code, text));
        }
    }

    #[test]
    fn the_tables_of_these_grammars_have_leaps() {
        for source in [
            include_str!(concat!(env!("OUT_DIR"), "/layers_table.rs")),
            include_str!(concat!(env!("OUT_DIR"), "/recovering_layers_table.rs")),
        ] {
            assert!(source.contains("FIRST_LEAP"));
        }
    }
}
