//! The grammars in `tests/imports`, which use every part of LALRPOP's language.

use lalrpop_util::ParseError;

use crate::{Tok, with_mutants};

#[derive(Debug)]
#[allow(dead_code)]
pub struct Field<'a> {
    pub name: &'a str,
    pub value: i64,
}

#[derive(Debug)]
#[allow(dead_code)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

/// The lines of a text with their mutants. Two spaces keep the edges of each gap apart.
fn texts(lines: &str) -> Vec<String> {
    let sentences: Vec<Vec<&str>> = lines
        .lines()
        .map(|line| line.split_whitespace().collect())
        .collect();
    with_mutants(&sentences)
        .iter()
        .map(|words| words.join("  ") + " ")
        .collect()
}

/// An error without its list, and with the text of its token. The names in the list, and the type of the token, are the
/// generator's.
fn outline<T: std::fmt::Display, E: std::fmt::Debug>(error: ParseError<usize, T, E>) -> String {
    match error {
        ParseError::UnrecognizedToken {
            token: (start, token, end),
            ..
        } => format!("{token} {start}..{end}"),
        ParseError::UnrecognizedEof { location, .. } => format!("end {location}"),
        other => format!("{:?}", other.map_token(|_| ())),
    }
}

mod actions {
    use super::*;
    crate::parsers!(actions);

    const LINES: &str = "sum 1 + 2 - 3 ^ 4 ^ 5 - - 6 ; sum ( 1 < 2 ) < 3 ; field x = 4 ;
        pair a b ; each a , b ; named a ; tuple a 1 2 ; list ; list 1 , 2 ; list 1 , ;
        three a , 1 b c , 2 d ; sign + ; sign - ; span ; text a b ; shadow ; shadow ab c ;
        located ; located a b ; gap ; gap a ; empty ; early 1 ; early 50 ; maybe a ; maybe ab ;
        odd 1 ; unit a ; unit 1 ; strict - - 1 ; strict < ; loose ( ( a ) ) ; loose 2 ;";

    #[test]
    fn agree() {
        let parser = original::ItemsParser::new();
        for line in LINES.lines() {
            assert!(parser.parse(3, line).is_ok(), "{line}");
        }
        let failing =
            "odd 2 ;\nodd 4 ;\nsum 99999999999999999999 ;\nstrict a ;\nsum 1 < 2 < 3 ;\nsum $ ;";
        for text in texts(LINES)
            .iter()
            .map(String::as_str)
            .chain(failing.lines())
        {
            let expected = parser.parse(3, text).map_err(outline);
            assert_eq!(
                code::items(3, text, code::lex(text)).map_err(outline),
                expected,
                "{text}"
            );
            assert_eq!(
                table::items(3, text, table::lex(text)).map_err(outline),
                expected,
                "{text}"
            );
        }
        assert_eq!(
            code::whole(2, "", code::lex("1 + 2")).ok(),
            original::WholeParser::new().parse(2, "1 + 2").ok()
        );
    }
}

mod lexer {
    use super::*;
    crate::parsers!(lexer);

    #[test]
    fn agrees() {
        let parser = original::BlockParser::new();
        let lines = "begin ABC . abc . \"a\" . \\ 12 . ! end
            BeGiN begin on . off . fin . ; STOP . finish . end #comment
            begin a b . ? . begin . end end";
        let mut recoveries = 0;
        for text in texts(lines) {
            let mut errors = Vec::new();
            let value = parser.parse(&mut errors, &text).map_err(outline);
            let expected = (
                value,
                errors
                    .into_iter()
                    .map(|recovery| outline(recovery.error))
                    .collect::<Vec<_>>(),
            );
            recoveries += expected.1.len();
            macro_rules! check {
                ($port:ident) => {
                    let mut errors = Vec::new();
                    let value = $port::block_recovering(&mut errors, $port::lex(&text))
                        .into_value()
                        .map_err(outline);
                    assert_eq!(
                        (
                            value,
                            errors
                                .into_iter()
                                .map(|recovery| outline(recovery.error))
                                .collect()
                        ),
                        expected,
                        "{text}"
                    );
                };
            }
            check!(code);
            check!(table);
        }
        assert!(recoveries > 20);
    }
}

mod tokens {
    use super::*;
    crate::parsers!(tokens);

    fn token(word: &'static str) -> Tok {
        match word {
            "+" => Tok::Plus,
            "," => Tok::Comma,
            "1" => Tok::Number(1),
            ".." => Tok::Range { from: 2, to: 3 },
            "a" | "b" => Tok::Letter(word.parse().unwrap()),
            _ => Tok::Word(word),
        }
    }

    #[test]
    fn agree() {
        let sentence = "+ 1 , + , .. let a let let b let let word"
            .split(' ')
            .collect();
        let parser = original::TypeParser::new();
        let mut accepted = 0;
        for words in with_mutants(&[sentence]) {
            let tokens = || words.iter().copied().map(token);
            let expected = parser.parse(tokens()).ok();
            accepted += usize::from(expected.is_some());
            assert_eq!(code::parse_type(tokens()).ok(), expected);
            assert_eq!(table::parse_type(tokens()).ok(), expected);
        }
        assert!(accepted > 0);
    }
}

mod generics {
    crate::parsers!(generics);

    #[test]
    fn agree() {
        let (source, text) = (vec!['x', 'y', 'z'], "a bb cccc");
        let mut logs = [Vec::new(), Vec::new(), Vec::new()];
        let expected = original::PicksParser::new()
            .parse(&source, &str::len, &mut logs[0], text)
            .unwrap();
        assert_eq!(
            code::picks(&source, &str::len, &mut logs[1], code::lex(text)).unwrap(),
            expected
        );
        assert_eq!(
            table::picks_from_str(&source, &str::len, &mut logs[2], text).value,
            Some(expected)
        );
        assert!(logs.iter().all(|log| *log == logs[0] && log.len() == 3));
    }
}
