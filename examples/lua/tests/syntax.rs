use lua::ast::{Binary, Kind, Number, Statement};
use lua::parser::{Token, block, lex};

fn token(text: &str) -> Option<Token<'_>> {
    let mut tokens = lex(text);
    tokens
        .next()?
        .ok()
        .filter(|(.., end)| *end == text.len())
        .map(|(_, token, _)| token)
}

#[test]
fn numerals() {
    let cases = [
        ("0", Number::Integer(0)),
        ("0xfE", Number::Integer(254)),
        ("0x.8p1", Number::Float(1.0)),
        (".5e+1", Number::Float(5.0)),
        ("9223372036854775808", Number::Float(2_f64.powi(63))),
    ];
    cases
        .into_iter()
        .for_each(|(text, number)| assert_eq!(token(text), Some(Token::NUMBER(number)), "{text}"));
    ["3x", "1..2", "0x", "1e", "0x1p"]
        .into_iter()
        .for_each(|text| assert_eq!(token(text), None, "{text}"));
    assert_eq!(lex("0xe+1").count(), 3);
}

#[test]
fn strings() {
    for (text, bytes) in [
        ("'\\65\\x42\\u{e9}\\z \n \\n\\\r\n'", "ABé\n\n"),
        ("[==[\n]]\r\n]=]]==]", "]]\n]=]"),
        ("[[a]]", "a"),
    ] {
        assert_eq!(token(text), Some(Token::STRING(bytes.into())), "{text}");
    }
    ["'\\256'", "'\\q'", "'a\nb'", "[=[ ]]", "'\\u{80000000}'"]
        .into_iter()
        .for_each(|text| assert_eq!(token(text), None, "{text}"));
}

#[test]
fn the_tree_has_spans_and_follows_precedence() {
    let chunk = block(lex("--[[ a ]] x = 1 + 2 * 3 --[=[ b ]=] f() (g)() return")).unwrap();
    let [first, second] = &chunk.statements[..] else {
        panic!("{chunk:?}")
    };
    let Statement::Assign { values, .. } = &first.node else {
        panic!("{first:?}")
    };
    let Kind::Binary(Binary::Add, operands) = &values[0].node else {
        panic!("{values:?}")
    };
    assert_eq!(
        [&first.span, &operands.1.span, &second.span],
        [&(10..23), &(18..23), &(36..45)]
    );
    assert_eq!(chunk.result, Some(Vec::new()));
}
