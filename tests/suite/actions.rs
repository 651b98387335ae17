//! The user's code: how it is copied, what it sees, and what it can do.

use trilith_runtime::ParseError;

on_both_backends! { rust_code + ll1:
    #[test]
    fn actions_end_where_rust_says() {
        let cases = [
            (A, "{"), (B, "'"), (C, "}"), (D, "}"), (E, "\\"), (F, "a \" }"), (G, "\\"), (H, "label"), (I, "1"),
            (J, "deref"), (N, "12531"), (O, "trailer"),
        ];
        for (token, text) in cases {
            assert_eq!(parser::text([token]).unwrap(), text);
        }
        assert_eq!(parser::CLOSER, "%}");
    }

    #[test]
    fn only_real_keywords_are_replaced() {
        assert_eq!(parser::text([K, INT(7)]).unwrap(), "$1    7");
        assert_eq!(parser::text([L, INT(20)]).unwrap(), "24 0..2");
    }

    #[test]
    fn strings_that_span_lines_are_unchanged() {
        assert_eq!(parser::text([M]).unwrap(), "first\n  second third");
        assert_eq!(parser::TWO_LINES, "one\n    two");
    }

    #[test]
    fn text_that_looks_generated_is_unchanged() {
        assert_eq!(parser::untouched([A]).unwrap(), ["__ErrorRecovery"]);
        assert_eq!(parser::untouched([B]).unwrap(), ["$Token $Spanned $", "a\n     const b {\n}\n\n"]);
        assert_eq!(parser::untouched([C, D]).unwrap(), ["in\n  lined", "raw\n\t__ErrorRecovery "]);
        assert_eq!(parser::LOOKALIKE, "__ErrorRecovery\n     const $Token");
    }

    #[test]
    fn types_are_read_whole() {
        assert_eq!(parser::nested([A]).unwrap(), [vec![1], vec![]]);
        assert_eq!(parser::function([A]).unwrap()(3), Some(-3));
        assert_eq!(parser::boxed([A]).unwrap().next(), Some([7; 4]));
    }
}

on_both_backends! { names:
    #[test]
    fn keywords_and_prelude_names_are_the_users() {
        assert_eq!(parser::r#match([Error, INT(4), r#type, Error, Error, INT(100)]), Ok(143));
    }
}

on_both_backends! { generics + ll1:
    struct Printer;
    struct Opaque(String);

    impl parser::Builder for Printer {
        type Node = Opaque;

        fn leaf(&mut self, name: &str) -> Opaque {
            Opaque(name.to_uppercase())
        }

        fn pair(&mut self, left: Opaque, right: Opaque) -> Opaque {
            Opaque(format!("<{}{}>", left.0, right.0))
        }
    }

    #[test]
    fn parameters_of_every_kind_reach_the_actions() {
        let (text, mut seen, mut reported) = (String::from("ab"), Vec::new(), String::new());
        let tokens = [LP, ID(&text[..1]), ID(&text[1..]), RP];
        let mut report = |message: &str| reported += message;
        let (node, owned, scaled) = parser::top::<_, 3>(&mut Printer, &mut seen, "_", vec!["0".into()], 5, &mut report, tokens).unwrap();
        assert_eq!((&*node.0, scaled, &*reported), ("<AB>", 15, "done"));
        assert_eq!(owned, ["0", "_a", "_b"]);
        assert_eq!(seen, ["a", "b"]);
    }
}

on_both_backends! { failing + ll1:
    use parser::Problem;

    #[test]
    fn inlined_actions_run_left_to_right_and_can_fail() {
        let mut log = Vec::new();
        assert_eq!(parser::bytes(&mut log, [INT(1), INT(2)]), Ok((1, 2)));
        assert_eq!(parser::bytes(&mut log, [INT(300), INT(4)]), Err(ParseError::User { error: Problem::Range }));
        assert_eq!(log, [1, 2, -1, 300]);
    }

    #[test]
    fn return_leaves_just_the_action() {
        let quotient = |tokens: &[Token]| parser::quotient(&mut Vec::new(), tokens.to_vec());
        assert_eq!(quotient(&[INT(8), SLASH, INT(2)]), Ok(4));
        assert_eq!(quotient(&[INT(8), SLASH, INT(-2)]), Ok(8));
        assert_eq!(quotient(&[INT(8), SLASH, INT(0)]), Err(ParseError::User { error: Problem::Zero }));
        assert_eq!(quotient(&[MINUS, INT(0)]), Err(ParseError::User { error: Problem::Zero }));
    }

    #[test]
    fn a_lexers_error_ends_the_stream() {
        let tokens = [Ok((0, INT(8), 1)), Err(Problem::Lexer('?'))].into_iter().chain(std::iter::from_fn(|| panic!("read too far")));
        assert_eq!(parser::quotient(&mut Vec::new(), tokens), Err(ParseError::User { error: Problem::Lexer('?') }));
    }
}

on_both_backends! { positions:
    #[test]
    fn sloc_skips_what_is_empty() {
        let tokens = || [(0, LP, 1), (4, ID, 5), (8, RP, 9)];
        assert_eq!([parser::plain(tokens()), parser::inlined(tokens()), parser::optional(tokens())], [Ok(4..5), Ok(4..5), Ok(4..5)]);
    }

    #[test]
    fn every_keyword_has_its_position() {
        assert_eq!(parser::keywords([(2, LP, 3), (6, ID, 8)]).unwrap(), [2, 8, 3, 3, 6, 8, 8, 2, 2, 0]);
        assert_eq!(parser::keywords([LP, PUB, ID, QUESTION]).unwrap(), [0, 4, 1, 2, 2, 3, 3, 0, 0, 0]);
    }

    #[test]
    fn inlining_changes_no_position() {
        for present in 0..8 {
            let middle = [PUB, ID, QUESTION].into_iter().enumerate().filter(|(bit, _)| present >> bit & 1 == 1).map(|(_, token)| token);
            let tokens: Vec<_> = [LP].into_iter().chain(middle).chain([RP]).zip(1..).map(|(token, n)| (10 * n, token, 10 * n + 3)).collect();
            assert_eq!(parser::with_inline(tokens.clone()).unwrap(), parser::with_rules(tokens).unwrap(), "{present}");
        }
        let only_id = parser::with_inline([(0, LP, 1), (4, ID, 5), (8, RP, 9)]).unwrap();
        assert_eq!(only_id, [1, 1, 1, 4, 5, 1, 5, 5, 5, 1, 4, 5, 4, 5, 1, 5]);
    }
}

on_both_backends! { locations + ll1:
    #[test]
    fn positions_can_have_any_type() {
        let at = |name: &str| parser::Place(name.into());
        assert_eq!(parser::both([(at("a"), A, at("b")), (at("c"), B, at("d"))]).unwrap(), "a b d");
    }
}

on_both_backends! { steering + ll1:
    #[test]
    fn a_state_with_one_action_asks_for_no_token() {
        let log = std::cell::RefCell::new(Vec::new());
        let mut tokens = [A, B].into_iter();
        let lexer = std::iter::from_fn(|| {
            log.borrow_mut().push("token");
            tokens.next()
        });
        parser::main(&log, lexer).unwrap();
        assert_eq!(log.into_inner(), ["token", "first", "middle", "token", "main", "token"]);
    }
}
