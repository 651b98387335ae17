//! The parts of the grammar language that ports from LALRPOP need. `tests/lalrpop` compares them with LALRPOP itself.

use trilith_runtime::ParseError;
use trilith_tests::folder::{self, Folder};

use crate::trilith;

on_both_backends! { gaps + ll1:
    #[test]
    fn an_empty_production_lies_at_the_next_token() {
        assert_eq!(parser::edges(parser::lex("a   ;")), Ok((4, 4, 1, 1)));
        assert_eq!(parser::edges(parser::lex("a  b  ;")), Ok((3, 4, 3, 4)));
        assert_eq!(parser::nested(parser::lex("c  a  ;")), Ok((3, 6)));
        assert_eq!(parser::nested(parser::lex("c  b a b  ;")), Ok((3, 8)));
    }

    #[test]
    fn it_reads_that_token_in_every_entry() {
        let text = "a  b  ";
        let wanted = (3, 4, 4);
        assert_eq!(parser::alone(parser::lex(text)), Ok(wanted));
        assert_eq!(parser::alone_from_str(text).value, Some(wanted));
        assert_eq!(parser::alone_repairing(parser::lex("a  b c")).value, Some(wanted));
        let mut fed = parser::alone_incremental();
        parser::lex(text).for_each(|token| fed.feed(token).unwrap());
        assert_eq!(fed.finish(), Ok(wanted));
    }
}

on_both_backends! { forked_gaps:
    #[test]
    fn a_replay_knows_the_next_token() {
        assert_eq!(parser::main(parser::lex("a  a   b ")), Ok((3, 7, 8)));
        assert_eq!(parser::main_from_str(" a a  c").value, Some((3, 6, 7)));
    }

    #[test]
    fn an_inlined_rule_with_no_symbol_has_those_around_it() {
        assert_eq!(parser::inlined(parser::lex("  c")), Ok((2, 2, 2, 2, (2, 2))));
        assert_eq!(parser::inlined(parser::lex(" a  c")), Ok((1, 4, 2, 2, (4, 2))));
        assert_eq!(parser::inlined(parser::lex(" b  c")), Ok((1, 1, 2, 1, (4, 2))));
        assert_eq!(parser::enclosed(parser::lex("a  c")), Ok((1, 1)));
    }
}

on_both_backends! { guards:
    fn parse(text: &str) -> Result<i64, ParseError<usize, Token, String>> {
        parser::main(&mut [7_u8].into_iter(), parser::lex(text))
    }

    #[test]
    fn a_guard_keeps_its_production_for_some_arguments() {
        assert_eq!(["plain 1", "plain _", "signed -2", "signed ((3))"].map(parse), [Ok(1), Ok(7), Ok(-2), Ok(3)]);
        for text in ["plain -2", "plain (3)", "signed _"] {
            assert!(matches!(parse(text), Err(ParseError::UnrecognizedToken { .. })), "{text}");
        }
    }

    #[test]
    fn what_a_cfg_leaves_out_is_not_there() {
        assert_eq!(parse("secret"), Err(ParseError::InvalidToken { location: 0 }));
    }

    #[test]
    fn a_pattern_takes_a_value_apart() {
        assert_eq!(parse("sum 1 - 2"), Ok(3));
    }

    #[test]
    fn an_action_can_fail_with_any_parse_error() {
        let user = |error: &str| Err(ParseError::User { error: error.to_string() });
        assert_eq!(parse("even 2 3"), Ok(5));
        assert_eq!(parse("even 3 3"), user("3 is odd"));
        assert_eq!(parse("even 2 300"), user("too large"));
        assert_eq!(parse("even  0 3"), Err(ParseError::InvalidToken { location: 6 }));

        let span = |text| parser::main_from_str(&mut [0_u8].into_iter(), text).errors[0].span();
        assert_eq!(span("even 13 3"), Some(5..7));
        assert_eq!(span("even  0 3").map(|span| span.start), Some(6));
    }

    #[test]
    fn a_token_shows_its_text() {
        assert_eq!([INT(12), DEFAULT, MINUS].map(|token| token.to_string()), ["12", "_", "-"]);
    }
}

on_both_backends! { lalrpop_recovery:
    fn sum(text: &str) -> Result<String, ParseError<usize, Token, std::convert::Infallible>> {
        parser::sum_recovering(parser::lex(text)).into_value()
    }

    #[test]
    fn it_drops_as_few_tokens_as_it_can() {
        assert_eq!(sum("1 +  + 2").unwrap(), "1+[3..5 0]+2");
        assert_eq!(sum("1 + (2 3) + 4").unwrap(), "1+([5..8 1])+4");
        assert_eq!(sum("1 + (2").unwrap(), "1+[4..6 0]");
    }

    #[test]
    fn it_first_reduces_on_the_lookaheads_of_its_own_start_symbol() {
        assert_eq!(sum("1 + 2 )").unwrap(), "[0..7 1]");
        let expected = |text| match &parser::sum_recovering(parser::lex(text)).errors[0].error {
            ParseError::UnrecognizedToken { expected, .. } => expected.join(" "),
            other => panic!("{other:?}"),
        };
        assert_eq!(expected("1 + 2 ;"), "\"+\"");
    }

    #[test]
    fn an_error_of_the_lexer_ends_only_a_parse_that_cannot_repair() {
        assert_eq!(sum("1 + ? 2"), Err(ParseError::InvalidToken { location: 4 }));
        assert_eq!(sum("1 2 ? + 3"), Err(ParseError::InvalidToken { location: 4 }));
        let outcome = parser::sum_from_str("1 2 ? + 3");
        assert_eq!((outcome.value.as_deref(), outcome.errors.len()), (Some("[0..3 1]+3"), 2));
    }

    #[test]
    fn a_text_is_repaired_where_no_production_fits() {
        assert!(parser::statement_recovering(parser::lex("1 + 2")).into_value().is_err());
        assert_eq!(parser::statement_from_str("1 + 2").value.as_deref(), Some("1+2"));
    }

    #[test]
    fn many_errors_on_a_deep_stack_are_all_reported() {
        let text = "(".repeat(20_000) + &"1 ; + ".repeat(2_000) + "1";
        let outcome = parser::sum_recovering(parser::lex(&text));
        assert_eq!((outcome.value.is_some(), outcome.errors.len()), (true, 2_001));
    }
}

#[test]
fn interpret_and_the_tree_recover_as_the_parser_does() {
    trilith_runtime::parser_mod!(with_tree, "lalrpop_recovery_tree");
    let tree = with_tree::sum_tree("1 + 2 ) + 3");
    assert_eq!(tree.errors().len(), 1);
    assert_eq!(
        tree.leaves().map(|leaf| leaf.text()).collect::<String>(),
        "1 + 2 ) + 3"
    );

    let grammar = folder::root().join("tests/grammars/lalrpop_recovery.mly");
    let arguments = format!("interpret --recover --start sum {}", grammar.display());
    let printed = trilith(&Folder::with(&[]), &arguments, "NUM + NUM )").stdout;
    assert!(
        printed.contains("error") && !printed.contains("NUM"),
        "{printed}"
    );
}

#[test]
fn features_come_from_the_command_line_and_are_named_in_the_parser() {
    let grammar = "%token A\n#[cfg(feature = \"two-words\")] %token B\n%start main\n%%\n\
        main: A {} | #[cfg(feature = \"two-words\")] B {}\n";
    let folder = Folder::with(&[("g.mly", grammar)]);
    let productions = |flags: &str| {
        trilith(&folder, &format!("check --strict --json g.mly {flags}"), "")
            .exits(0)
            .json()["productions"]
            .clone()
    };
    assert_eq!(
        [productions(""), productions("--features x,two-words")],
        [1, 2]
    );
    let parser = trilith(&folder, "g.mly -o - --features x,TWO_WORDS", "")
        .exits(0)
        .stdout;
    assert!(parser.contains("trilith generate g.mly --features two-words\n"));
}

#[test]
fn a_rule_may_be_left_with_no_production() {
    let grammar = "%token A\n%start main\n%%\nmain: A {} | none {}\nnone: #[cfg(any())] A {}\n";
    let folder = Folder::with(&[("g.mly", grammar)]);
    for command in [
        "generate --backend code",
        "generate --backend table",
        "check -v",
        "analyze",
        "report",
        "sample --cover",
    ] {
        trilith(&folder, &format!("{command} g.mly"), "").exits(0);
    }
}

#[test]
fn a_fix_does_not_break_the_grammar_of_other_features() {
    let operators = "%token N PLUS \"+\"\n#[cfg(feature = \"more\")] %token STAR \"*\"\n%start e\n%%\n\
        e: N {} | e \"+\" e {} | #[cfg(feature = \"more\")] e \"*\" e {}\n";
    let repeated = "%token A\n%start s\n%%\ns:\n  | #[cfg(feature = \"more\")] A {}\n  | A {}\n";
    let folder = Folder::with(&[("operators.mly", operators), ("repeated.mly", repeated)]);
    trilith(&folder, "fix operators.mly --features more", "").exits(0);
    trilith(&folder, "check operators.mly --strict", "").exits(0);
    trilith(&folder, "fix repeated.mly --features more", "").exits(1);
    assert_eq!(folder.read("repeated.mly"), repeated);

    let negated = repeated.replace("feature = \"more\"", "not(feature = \"more\")");
    folder.write("negated.mly", &negated);
    trilith(&folder, "fix negated.mly", "").exits(1);
    assert_eq!(folder.read("negated.mly"), negated);
}
