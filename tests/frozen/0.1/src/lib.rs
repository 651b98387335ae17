//! A program against the generated API. `code`, `table`, `ll1` and `standalone` are vendored, and the other parsers
//! are generated at each build.
#![cfg(test)]

mod code;
mod ll1;
mod standalone;
mod table;

trilith_runtime::parser_mod!(external);
trilith_runtime::parser_mod!(fresh_ll1);
trilith_runtime::parser_mod!(fresh_code);
trilith_runtime::parser_mod!(#[allow(dead_code)] pub(crate) renamed, "fresh_table");

#[derive(Clone, Debug, PartialEq)]
pub enum Word<'a> { Open, Mark(char), Text(&'a str) }

macro_rules! every {
    ($($name:ident: $parser:ident),*) => {$(mod $name {
        use crate::$parser::{self as parser, lex, Problem, Token};
        use trilith_runtime::{line_column, render_error, render_message};
        use trilith_runtime::{ErrorRecovery, Lexeme, ParseError, Recovered, Repair, SyntaxError};

        #[test]
        fn valid_input() {
            for (text, value) in [
                ("-2 ^ 3 ^ 2 + (0x10 /* a /* b */ */ - 1 < 99);", "-1022"),
                ("IF 1 if 2 \"a b\" else \"\";", "(if 1 (if 2 a b nothing))"),
                ("#2 ;;", "#2 ;0..41"),
                (" places größe;", "größe ([1, 15, 8, 7, 0, 1], [1, 15, 1], 1..15, 8..15, 1..15)"),
                ("parts 1 2 3 < x - 4 (5 6) ^ y 7 - 8;", "(1, 4, \"x\", 4, [5, 6], true, Some(\"y\"), Some(7), 8)"),
                (
                    "lists 2 1, 3, a, + -, , 4 + 5, , 6, 7 +, 8, 1 2 (3) (4 5);",
                    "([1, 2], [3], [\"a\"], [1, -1], [], [4, 5], [], [6], [7], [8], [2, 1, 3, 4, 5])",
                ),
            ] {
                assert_eq!(parser::program(2, lex(text)), Ok(vec![value.to_string()]));
            }
            let deep = format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000));
            assert_eq!(parser::expr(1, lex(&deep)), Ok(1));
        }

        #[test]
        fn streams() {
            fn value<'a>(item: impl Lexeme<usize, Token<'a>, Problem>) -> Option<i64> {
                parser::expr(1, [item]).ok()
            }
            let one = || Token::INT(1);
            let spanned = (Ok::<_, ()>(one()), 0..1);
            assert_eq!([value(one()), value((0, one(), 1)), value(Ok::<_, Problem>((0, one(), 1))), value(spanned)], [Some(1); 4]);
            assert_eq!(format!("{} {:?}", Token::PLUS, one()), "+ INT(1)");
        }

        #[test]
        fn errors() {
            assert_eq!(parser::expr(1, lex("9 ^ 99")), Err(ParseError::User { error: Problem("overflow".into()) }));
            assert_eq!(parser::expr(1, lex("1 + ?")), Err(ParseError::InvalidToken { location: 4 }));
            let expected = vec!["INT".to_string(), "\"-\"".into(), "\"(\"".into()];
            assert_eq!(parser::expr(1, lex("1 +")), Err(ParseError::UnrecognizedEof { location: 3, expected }));
            let SyntaxError { error, message, repair, .. } = parser::program_with_message(1, lex("(1;")).unwrap_err();
            assert_eq!((message, repair), (Some("An operator or the end of the expression\nmust come here."), vec![]));
            assert!(render_error(&error, "in", "(1;").contains("in:1:3"));
            assert!(render_message("why", 2..3, "in", "(1;").contains("why") && line_column("\n", 1) == (2, 1));
            assert!(ErrorRecovery { error, dropped_tokens: vec![] }.dropped_tokens.is_empty());
        }

        #[test]
        fn recovery() {
            let Recovered { value, errors, .. } = parser::program_recovering(1, lex("1 2 3; 4;"));
            assert_eq!((value.unwrap(), errors.len()), (vec!["skipped 2".to_string(), "4".into()], 1));
            let outcome = parser::expr_repairing(1, lex("(5 + )"));
            assert!(outcome.value == Some(5) && outcome.errors[0].render("in", "(5 + )").contains("help"));
            match &outcome.errors[0].repair[0] {
                Repair::Insert { token, location } => assert_eq!((*token, *location), ("INT", 4)),
                Repair::Delete { token, span } => panic!("{token} {span:?}"),
                Repair::Discard { symbol } => panic!("{symbol}"),
                other => panic!("{other}"),
            }
        }

        #[test]
        fn pushing() {
            let mut pushed: parser::IncrementalParser<'_, i64> = parser::expr_incremental(1);
            assert!(pushed.feed(Token::RIGHT).is_err() && !pushed.can_finish() && pushed.expected().len() == 3);
            pushed.feed(Token::INT(1)).unwrap();
            assert!(pushed.accepts(&Token::PLUS) && pushed.stack()[0].1 == "expr");
            assert_eq!(pushed.clone().finish(), Ok(1));
            assert_eq!(pushed.finish_prefix(lex("+ 2;")), Ok((3, Some((3, Token::SEMI, 4)))));
        }
    })*};
}

every!(vendored_code: code, vendored_table: table, generated_code: fresh_code, generated_table: renamed);

#[test]
fn external_tokens() {
    let words = || (0..).zip([Word::Text("ab"), Word::Open, Word::Text("c"), Word::Mark(']')]).map(|(at, word)| (at, word, at + 1));
    assert_eq!([ll1::total::<u32>(words()), external::total(words())], [Ok((3, 0..4)), Ok((3, 0..4))]);
    assert_eq!((standalone::total(words()), fresh_ll1::total(words())), (Ok((3.0, 0..4)), Ok((3_u8, 0..4))));
    let deep = || std::iter::repeat((0, Word::Open, 0));
    assert!(matches!(ll1::total::<u8>(deep()), Err(trilith_runtime::ParseError::ExtraToken { .. })));
    assert!(matches!(fresh_ll1::total::<u8>(deep().take(1)), Err(fresh_ll1::ParseError::UnrecognizedEof { .. })));
}
