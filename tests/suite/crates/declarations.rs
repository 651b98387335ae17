//! Declarations that bring the user's types into a parser: parameters, positions, tokens and errors.

use super::{WAYS, run};

#[test]
fn a_parameter_may_borrow_for_a_closure_and_serve_a_repair() {
    let grammar = "%parameter <log: &mut (dyn FnMut(u8) + '_)>
        %parameter <next: u8>
        %parameter <step: &u8>
        %token <u8> N
        %token SEMI
        %insert N { next += step; log(0); next }
        %start <u8> two
        %%
        two: a = N; SEMI; b = N { log(a); log(next); a + b }";
    let main = "mod parser;
        fn main() {
            let mut seen = Vec::new();
            let outcome = parser::two_repairing(&mut |n| seen.push(n), 10, &2, [parser::Token::N(1), parser::Token::SEMI]);
            assert_eq!((outcome.value, seen), (Some(13), vec![0, 1, 12]));
        }";
    run(&WAYS[..3], grammar, main);
}

#[test]
fn positions_may_be_of_a_small_integer_type() {
    let grammar = "%location <u8>
        %token A \"a\"
        %skip r\" \"
        %start all
        %%
        all: A* { ($loc, $endofs) }";
    let main = "mod parser;
        use parser::{ParseError::InvalidToken, Token::A, all, lex, render_error};
        fn main() {
            assert_eq!(all(lex(&\"a\".repeat(255))), Ok((0..255, 255)));
            assert_eq!(all(vec![A; 255]), Ok((0..255, 255)));
            assert_eq!(all(vec![A; 256]), Err(InvalidToken { location: 255 }));
            assert_eq!(all([(Ok::<_, ()>(A), 1..2)]), Ok((1..2, 2)));
            assert_eq!(all([(Ok::<_, ()>(A), 200..300)]), Err(InvalidToken { location: 255 }));
            assert_eq!(all([(Err(()), 256..257)]), Err(InvalidToken { location: 255 }));
            for text in [\"a\".repeat(256), \" \".repeat(1000)] {
                assert_eq!(lex(&text).collect::<Vec<_>>(), [Err(InvalidToken { location: 255 })]);
                let error = all(lex(&text)).unwrap_err();
                assert!(render_error(&error, \"in\", &text).contains(\"too long for positions of type `u8`\"));
                let errors = parser::all_from_str(&text).errors;
                assert!(errors[0].render(\"in\", &text).contains(\"too long\"));
            }
            assert!(render_error(&all(lex(\"a ?\")).unwrap_err(), \"in\", \"a ?\").contains(\"in:1:3\"));
        }";
    run(&["--standalone"], grammar, main);
}

#[test]
fn several_holes_give_a_tuple() {
    let grammar = "%{
        #[derive(Clone, Debug)] pub enum Size { Small(u8), Large(u8) }
        #[derive(Clone, Debug)] pub enum Word { Num(i64, char, bool), At { line: u8, name: String }, Pair(Size, (u8, u8)), Digit(u8) }
        %}
        %external_tokens <Word>
        %token <(i64, bool)> NUM = Num(<>, _, <>)
        %token <(String, u8)> AT = At { name: <>, line: <> }
        %token <(u8, u8)> PAIR = Pair(Size::Small(<>) | Size::Large(<>), (_, <>))
        %token <u8> DIGIT = Digit(<> @ 0..=9)
        %start all
        %%
        all: a = NUM; b = AT; c = PAIR; d = PAIR; e = DIGIT { (a, b, c, d, e) }";
    let main = "#![allow(dead_code)] mod parser;
        use parser::{Size::*, Word::*};
        fn main() {
            let words = |digit| [
                Num(1, 'x', true), At { line: 2, name: \"n\".into() }, Pair(Small(3), (0, 4)), Pair(Large(5), (0, 6)), Digit(digit),
            ];
            assert_eq!(parser::all(words(7)).unwrap(), ((1, true), (\"n\".into(), 2), (3, 4), (5, 6), 7));
            assert!(parser::all(words(10)).is_err());
        }";
    run(&WAYS[..3], grammar, main);

    let lexed = "%{ #[derive(Clone, Debug)] pub enum Word { At { line: u8, length: usize } } %}
        %external_tokens <Word>
        %token <(usize, u8)> AT = At { length: <>, line: <> } r\"a+\" { (text.len(), 1) }
        %start one %% one: at = AT { at }";
    let main =
        "mod parser; fn main() { assert_eq!(parser::one_from_str(\"aaa\").value, Some((3, 1))); }";
    run(&WAYS[..1], lexed, main);
}

#[test]
fn a_declared_lexer_error_is_converted_even_if_it_borrows_or_is_generic() {
    let grammar = "%{
        #[derive(Debug, PartialEq)] pub struct Stray<'a, T>(pub &'a str, pub T);
        #[derive(Debug, PartialEq)] pub enum Problem<'a, T> { Lexer(Stray<'a, T>) }
        impl<'a, T> From<Stray<'a, T>> for Problem<'a, T> { fn from(stray: Stray<'a, T>) -> Self { Problem::Lexer(stray) } }
        %}
        %generics <T>
        %error <Problem<'input, T>>
        %lexer_error <Stray<'input, T>>
        %token A
        %start one %% one: A { $loc }";
    let main = "mod parser;
        use parser::{Problem, Stray, Token::A};
        fn main() {
            let text = String::from(\"?\");
            let stray = || Stray(&text, 1);
            let expected = || Problem::Lexer(stray()).into();
            assert_eq!(parser::one([(Err(stray()), 0..1)]), Err(expected()));
            assert_eq!(parser::one([Err(stray())]), Err(expected()));
            assert_eq!(parser::one_repairing([(Err(stray()), 0..1)]).errors[0].error, expected());
            assert_eq!(parser::one_incremental().feed((Err(stray()), 0..1)).unwrap_err().error, expected());
            assert_eq!(parser::one::<u8>([(Ok(A), 2..3)]), Ok(2..3));
            assert_eq!(parser::one::<u8>([A]), Ok(0..1));
        }";
    run(&WAYS, grammar, main);

    let generic = "%generics <E: 'static> %error <E> %token A %start one %% one: A {}";
    let main = "mod parser; fn main() { assert_eq!(parser::one::<u8>([(Err::<parser::Token, _>(7_u8), 0..1)]), Err(7.into())); }";
    run(&WAYS[..1], generic, main);
}

#[test]
fn a_tree_takes_the_tokens_of_the_users_own_lexer_and_leaves_their_names_alone() {
    let grammar = "%{ use super::{Kind, Word}; struct Node; %}
        %tree
        %external_tokens <Word>
        %location <u32>
        %token Letter Open Close
        %start option
        %%
        option: Open; node = kind*; Close { let _: (Kind, Node) = (Kind, Node); drop(node); }
        kind: Letter | option";
    let main = "mod parser;
        struct Kind;
        #[derive(Clone, Debug)] pub enum Word { Letter, Open, Close, Other }
        fn main() {
            let text = \" (a ?? (é) !) \";
            let mut tokens = Vec::new();
            for (start, sign) in text.char_indices() {
                let token = match sign {
                    ' ' => continue,
                    '?' if start == 5 => continue,
                    '(' => Ok(Word::Open),
                    ')' => Ok(Word::Close),
                    '!' => Ok(Word::Other),
                    '?' => Err(()),
                    _ => Ok(Word::Letter),
                };
                tokens.push((token, start..start + sign.len_utf8()));
            }
            let tree: parser::Tree<'_> = parser::option_tree(text, tokens);
            assert_eq!(tree.leaves().map(parser::Node::text).collect::<String>(), text);
            let unparsed = tree.leaves().filter(|leaf| leaf.kind() == parser::Kind::Unparsed);
            assert_eq!(unparsed.map(parser::Node::text).collect::<Vec<_>>(), [\"??\", \"!\"]);
            let top: parser::views::Option<'_> = tree.root().children().find_map(parser::Node::cast).unwrap();
            let items: Vec<parser::views::Kind<'_>> = top.node().collect();
            assert_eq!(items.iter().map(|item| item.text()).collect::<Vec<_>>(), [\"a\", \"(é)\"]);

            // Positions that overlap, go back or lie outside the text lose none of it.
            let tokens = [(3, Word::Open, 9), (9, Word::Letter, 2), (0, Word::Letter, 99), (5, Word::Close, 6)];
            let tree = parser::option_tree(text, tokens);
            assert_eq!(tree.leaves().map(parser::Node::text).collect::<String>(), text);
        }";
    run(&WAYS, grammar, main);
}
