//! A program against what 0.2 has added to the generated API and the runtime. `code`, `table`, `ported`, `ll1` and
//! `standalone` are vendored, and the other parsers are generated at each build.
#![cfg(test)]

mod code;
mod ll1;
mod ported;
mod standalone;
mod table;

trilith_runtime::parser_mod!(fresh_bytes);
trilith_runtime::parser_mod!(fresh_code);
trilith_runtime::parser_mod!(fresh_ported);
trilith_runtime::parser_mod!(fresh_table);
trilith_runtime::parser_mod!(fresh_whole);

#[derive(Clone, Debug, PartialEq)]
pub enum Word { Number { value: u8, is_exact: bool }, Sign(char) }

const TYPES: &[&str] = &["List", "Int"];

macro_rules! every {
    ($($name:ident: $parser:ident),*) => {$(mod $name {
        use crate::TYPES;
        use crate::$parser::{self as parser, views, Kind, Node, Problem, Token, Tree};
        use trilith_runtime::{Diagnostic, ErrorReport, Label, LineIndex, ParseError, Recovered, TextEdit};

        #[test]
        fn valid_text() {
            for (text, value) in [
                ("let key: List<List<Int>> = größe >> 2.", "key:List:List:Int=(größe>>2)"),
                ("let a = (x) => (x) + \\\n /b/ / (1 *\n'0) -- Done.", "a=<x:(x+(/b//(1*48)))>"),
                ("let a = # + ? # {- one -} + twice \"b c\" {- open", "a=((101+103)+(2*b c))"),
                ("if []:\n  key 1\n\n  while 1..2:\r\n    byte 3\n", r#"if nothing ["key 1", "while 1..2 [\"3\"]"]"#),
                ("all 9 - 3", "[6]"),
                ("where  a", "0..8 5..5"),
                ("@end", "@end"),
            ] {
                assert_eq!(parser::program_from_str(TYPES, text).into_result("in", text), Ok(vec![value.to_string()]));
            }
            assert_eq!(parser::line_from_str(TYPES, "1 + 2").into_value(), Ok("(1+2)".to_string()));
            assert_eq!(parser::line(TYPES, [Token::INT(1), Token::NL]), Ok("1".to_string()));
            assert_eq!(format!("{} {}", Token::INT(1), Token::PLUS), "1 +");
        }

        #[test]
        fn ambiguity() {
            let merged = parser::program_from_str(TYPES, "all 9 - 3 - 1").value.unwrap();
            assert!(merged == ["[5, 7]"] || merged == ["[7, 5]"]);
            let error = Problem("7..14 2".to_string());
            assert_eq!(parser::program_from_str(TYPES, "either 1, 2, 3").into_value(), Err(ParseError::User { error }));
        }

        #[test]
        fn errors() {
            let text = "byte 256\n\u{2192} 1 2\nlet a 1\nlet b = (2\n";
            let outcome = parser::program_from_str(TYPES, text);
            assert!(outcome.render("in", text).contains("in:4:"));
            let Recovered { value, errors, stopped, .. } = outcome;
            assert_eq!((value.unwrap()[..2].join(" "), errors.len(), stopped), ("256 skipped 2".to_string(), 4, false));
            assert_eq!((errors[0].span(), errors[2].message), (Some(5..8), Some("A name is followed by `=`.")));

            let mut diagnostic = errors[3].diagnostic(text);
            let Diagnostic { message, span, label, labels, notes, help, edits, .. } = diagnostic.clone();
            assert!(!message.is_empty() && span.is_some() && help.is_some() && label.len() + labels.len() + notes.len() < 1_000);
            let TextEdit { span, text: closer, .. } = &edits[0];
            assert_eq!((span.start, closer.as_str()), (text.len() - 1, ")"));
            diagnostic.labels.push(Label::new(0..4, "far away"));
            assert!(diagnostic.render("in", text).contains("far away"));

            let lines = LineIndex::new(text);
            assert_eq!(lines.line_column(9), (2, 1));
            assert_eq!(lines.render(&errors[3], "in"), errors[3].render("in", text));
            assert!(lines.render_error(&errors[2].error, "in").contains("in:3:7"));
            assert_eq!(lines.render_message("why", 0..4, "in"), lines.render_diagnostic(&Diagnostic::new("why", Some(0..4)), "in"));
            let report: Box<dyn std::error::Error + Send + Sync> = ErrorReport::new(errors[2].clone(), "in", text).into();
            assert!(report.to_string().contains("A name is followed"));
            assert!(parser::line_from_str(TYPES, "(").render("in", "(").contains("a formula"));
        }

        #[test]
        fn trees() {
            let text = "let a = 1 + (b -- Open.\n";
            let tree: Tree<'_> = parser::program_tree(TYPES, text);
            assert_eq!(tree.leaves().map(Node::text).collect::<String>(), tree.text());
            assert!(tree.errors().len() == 1 && !tree.stopped() && tree.render("in").contains("in:1:"));
            assert!(tree.clone().to_string().starts_with("Root 0..24"));
            let plus: Node<'_> = tree.node_at(10).unwrap();
            assert_eq!((plus.kind(), plus.span(), plus.is_leaf()), (Kind::PLUS, 10..11, true));
            assert!(plus.next_sibling().unwrap().is_skipped() && plus.previous_sibling().unwrap().kind() == Kind::Skipped);
            let sum: views::Addition<'_> = plus.parent().unwrap().cast().unwrap();
            assert_eq!((sum.left().unwrap().text(), sum.children().count()), ("1", 5));
            let binding = plus.ancestors().find_map(Node::cast::<views::Binding<'_>>).unwrap();
            assert_eq!(binding.name().unwrap().text(), "a");
            assert_eq!(binding.leaves().find(|leaf| leaf.is_missing()).unwrap().kind(), Kind::CLOSE);
            assert!(tree.root().descendants().rev().any(|node| node.kind() == Kind::Comment));
            let noise = parser::line_tree(TYPES, "1 \u{20ac}");
            let unparsed = noise.node_at(2).unwrap();
            assert_eq!((unparsed.kind(), unparsed.parent().unwrap().kind(), noise.root().kind()), (Kind::Unparsed, Kind::Error, Kind::Root));
        }

        #[test]
        fn tokens() {
            let arrow = || [Token::OPEN, Token::NAME("x"), Token::CLOSE, Token::ARROW, Token::INT(1), Token::NL];
            assert_eq!(parser::line_repairing(TYPES, arrow().into_iter().take(5)).value.unwrap(), "<x:1>");
            assert_eq!(parser::line_recovering(TYPES, arrow()).value.unwrap(), "<x:1>");
            assert_eq!(parser::line_with_message(TYPES, arrow()).unwrap(), "<x:1>");
            let mut pushed = parser::line_incremental(TYPES);
            for token in arrow() {
                pushed.feed(token).unwrap();
            }
            assert_eq!(pushed.finish().unwrap(), "<x:1>");
        }
    })*};
}

every!(vendored_code: code, vendored_table: table, generated_code: fresh_code, generated_table: fresh_table);

macro_rules! ported {
    ($($name:ident: $parser:ident),*) => {$(
        #[test]
        fn $name() {
            fn lex(text: &str) -> impl Iterator<Item = Result<(u32, Word, u32), &'static str>> + '_ {
                (0..).zip(text.chars()).filter(|(_, sign)| *sign != ' ').map(|(at, sign)| match sign {
                    '?' => Err("unknown"),
                    '0'..='9' => Ok((at, Word::Number { value: sign as u8 - b'0', is_exact: sign != '9' }, at + 1)),
                    _ => Ok((at, Word::Sign(sign), at + 1)),
                })
            }
            let outcome = $parser::all_recovering::<u64>(lex(" 1+2; 3 4;"));
            assert_eq!(outcome.into_value(), Ok(vec![(Some(3), 1, 5), (None, 6, 10)]));
            for (text, error) in [("9;", "inexact"), ("?", "unknown")] {
                assert_eq!($parser::all::<u64>(lex(text)), Err(trilith_runtime::ParseError::User { error: error.to_string() }));
            }
            assert_eq!($parser::all_tree::<u64>("1 + 2;", lex("1 + 2;")).leaves().count(), 6);
        }
    )*};
}

ported!(vendored_port: ported, generated_port: fresh_ported);

#[test]
fn bytes() {
    let (input, fields) = (b"\x02\xff\x00\x01a", vec![&b"\xff\x00"[..], b"a"]);
    assert_eq!(ll1::record_from_bytes(input).value.as_ref(), Some(&fields));
    let lexer: ll1::Lexer<'_> = ll1::lex(input);
    assert_eq!((lexer.clone().count(), ll1::record(lexer).as_ref()), (3, Ok(&fields)));
    assert_eq!(standalone::record(standalone::lex(input)).as_ref(), Ok(&fields));
    assert_eq!(fresh_bytes::record(fresh_bytes::lex(input)), Ok(fields));
    assert!(matches!(fresh_bytes::record(fresh_bytes::lex(b"a")), Err(fresh_bytes::ParseError::InvalidToken { location: 0 })));
}

#[test]
fn the_exports_of_a_standalone_parser() {
    use fresh_whole::{Diagnostic, ErrorReport, Label, LineIndex, Recovered, TextEdit};
    let Recovered { errors, stopped, .. } = fresh_whole::record_from_bytes(b"a");
    let mut diagnostic: Diagnostic = errors[0].diagnostic("a");
    let edits: &[TextEdit] = &diagnostic.edits;
    assert!(!stopped && edits.len() < 2);
    diagnostic.labels.push(Label::new(0..1, "here"));
    assert!(LineIndex::new("a").render_diagnostic(&diagnostic, "in").contains("here"));
    assert!(ErrorReport::new(errors[0].clone(), "in", "a").to_string().contains("in:1:1"));
}
