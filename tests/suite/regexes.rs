//! The regexes of the built-in lexer: conditions, `%pattern`s, Unicode and bytes.

use trilith_tests::folder::{self, Folder, Ran};
use trilith_tests::random::Random;

use crate::trilith;

/// A grammar that takes the tokens `A` and `B` in any order.
fn with_lexer(declarations: &str) -> Folder {
    let grammar = format!(
        "{declarations}\n%start <()> all\n%%\nall: one* {{}}\none -> (): A {{}} | B {{}}\n"
    );
    Folder::with(&[("g.mly", &grammar)])
}

fn check(declarations: &str) -> Ran {
    trilith(&with_lexer(declarations), "check --strict g.mly", "")
}

/// Each token as `NAME:text`, where an error has the name `?`.
fn tokens(declarations: &str, text: &str) -> String {
    let answer = trilith(
        &with_lexer(declarations),
        "interpret --json g.mly --text -",
        text,
    )
    .json();
    let mut words = Vec::new();
    for token in answer["tokens"].as_array().unwrap() {
        let name = token["symbol"].as_str().unwrap_or("?");
        words.push(format!("{name}:{}", token["text"].as_str().unwrap()));
    }
    words.join(" ")
}

#[test]
fn a_pattern_is_a_group() {
    for (declarations, text, expected) in [
        (
            r#"%token A r"(?&x)c" B r"." %pattern x r"a|(?&y)" %pattern y r"b""#,
            "acbca",
            "A:ac A:bc B:a",
        ),
        (
            r#"%token A r"(?&x)b" B r"." %pattern x r"(?i)a""#,
            "AbAB",
            "A:Ab B:A B:B",
        ),
        (
            r#"%token A r"(?i)(?&x)" B r"." %pattern x r"ab""#,
            "AB",
            "A:AB",
        ),
        (
            r#"%token A r"(?x) (?&x) c # (?&y)" B r"." %pattern x r"a b""#,
            "a bc",
            "A:a bc",
        ),
        (
            r#"%token A r"(?&x)c" B r"." %pattern x r"(?x) a b # d""#,
            "abc",
            "A:abc",
        ),
        (
            r#"%token A r"<(?&x)>" B r"." %pattern x r".*?""#,
            "<a><b>",
            "A:<a> A:<b>",
        ),
        (
            r#"%token A r"[(?&x)]+|[(?!-/]" B r"\(?&y\)|\(?=""#,
            "?x&-&y)=",
            "A:?x& A:- B:&y) B:=",
        ),
        (
            r#"%token A r"a(?&x)" B r"." %pattern x r"b(?!c)|d""#,
            "abadcabc",
            "A:ab A:ad B:c B:a B:b B:c",
        ),
    ] {
        assert_eq!(tokens(declarations, text), expected, "{declarations}");
    }
}

#[test]
fn a_rule_with_a_condition_comes_after_keywords_and_before_the_rest() {
    let names = r#"%token A r"[a-z]+|\(" B r"[a-z]+(?=\()" %match A "if""#;
    assert_eq!(tokens(names, "f(if(g"), "B:f A:( A:if A:( A:g");
    let line_ends = r#"%skip "\n" %token A "a" B r"\n" %contextual B"#;
    assert_eq!(tokens(line_ends, "a\n"), "A:a B:\n");
    let numbers = r#"%token A r"[0-9]+(\.(?!\.))?" B "..""#;
    assert_eq!(tokens(numbers, "1..2."), "A:1 B:.. A:2.");
}

#[test]
fn any_number_of_classes_of_characters_works() {
    let letters: Vec<char> = ('\u{4e00}'..).take(2_200).collect();
    let words: Vec<String> = letters.chunks(100).map(String::from_iter).collect();
    let declarations = format!(r#"%token A r"{}" B r"\p{{Han}}""#, words[..3].join("|"));
    let text = format!("{}{}{}", words[2], letters[5], words[0]);
    let expected = format!("A:{} B:{} A:{}", words[2], letters[5], words[0]);
    assert_eq!(tokens(&declarations, &text), expected);

    // These have stand-ins of three bytes, though the minimal DFA needs few classes.
    let singles: Vec<String> = letters
        .iter()
        .map(|letter| format!("a{letter}|b"))
        .collect();
    let declarations = format!(r#"%token A r"{}" B r"(?s:.)""#, singles.join("|"));
    assert_eq!(
        tokens(&declarations, "a\u{5697}a\u{5698}"),
        "A:a\u{5697} B:a B:\u{5698}"
    );
}

#[test]
fn unicode_classes_add_little_source() {
    let size = |name: &str| {
        let keywords = "while return function continue interface".split(' ');
        let keywords: String = keywords
            .map(|word| format!(" %match B \"{word}\""))
            .collect();
        let folder = with_lexer(&format!(r#"%token A r"{name}" B "if"{keywords}"#));
        trilith(&folder, "generate g.mly -o g.rs", "").exits(0);
        folder.read("g.rs").len()
    };
    let ascii = size("[a-zA-Z_][a-zA-Z0-9_]*");
    for name in [
        r"\p{XID_Start}\p{XID_Continue}*",
        r"\p{L}+",
        r"\w+",
        r"\p{Lu}\w*|\p{Ll}\p{XID_Continue}*|\d+|\s+|\p{Han}",
    ] {
        let added = size(name) - ascii;
        assert!(added <= 30_000, "{name} adds {added} bytes");
    }
    let text = "é".repeat(65);
    let expected = format!("A:{} A:é", "é".repeat(64));
    assert_eq!(tokens(r#"%token A r"\w{1,64}" B "!""#, &text), expected);
}

#[test]
fn patterns_that_grow_without_bound_are_errors() {
    let chain = |length: usize, body: &str| {
        let mut declarations = r#"%token A r"(?&p0)" B "b""#.to_string();
        for index in 0..length {
            let body = body.replace("NEXT", &format!("(?&p{})", index + 1));
            declarations += &format!("\n%pattern p{index} r\"{body}\"");
        }
        check(&format!("{declarations}\n%pattern p{length} r\"a\""))
    };
    chain(60, "NEXTNEXT")
        .exits(1)
        .says("too large once it is written out")
        .says("g.mly:1:12");
    chain(3_000, "aNEXT").exits(1).says("nests too deeply");
    chain(290, "aNEXT").exits(0);
}

#[test]
fn a_pattern_in_the_braces_of_flex_is_explained() {
    for regex in ["{digit}+", "a{digit}", "(a|{digit})"] {
        check(&format!(
            r#"%pattern digit r"[0-9]" %token A r"{regex}" B "b""#
        ))
        .exits(1)
        .says("used as `(?&digit)`");
    }
}

#[test]
fn a_rule_is_shadowed_only_if_no_condition_lets_it_win() {
    for shadowed in [
        r#"A r"a(?=b)" B r"a(?=bc)""#,
        r#"A r"a(?=b)|a(?!b)" B r"a""#,
        r#"A r"a(?!bc)" B r"a(?!b)""#,
        r#"A r"^a" B r"^a(?=b)""#,
        r#"A "a" B r"a(?=b)""#,
        r#"A "a" B r"a" %contextual B"#,
        r#"A "a" B r"b(?!c*)""#,
    ] {
        check(&format!("%token {shadowed}"))
            .exits(1)
            .says("`B` can never win");
    }
    for sound in [
        r#"A r"a(?=bc)" B r"a(?=b)""#,
        r#"A r"a(?=(?s:.))" B r"a""#,
        r#"A r"^a(?=b)" B r"a(?=b)""#,
        r#"A r"a" B r"^a""#,
        r#"A r"a" B r"a" %contextual A B"#,
        r#"A r"a" B r"a" %contextual B"#,
    ] {
        check(&format!("%token {sound}")).exits(0);
    }
}

#[test]
fn a_skip_that_swallows_a_contextual_token_is_warned_of() {
    let with_skip = |token: &str, skip: &str| {
        check(&format!(
            r#"%token A "a" B {token} %contextual B %skip r"{skip}""#
        ))
    };
    for (token, skip, example) in [
        (r#""\n""#, r"\s+", r#"" \n""#),
        (r#""\n""#, r"\n+", r#""\n\n""#),
        (r#""\n""#, r"\r?\n", r#""\r\n""#),
        (r#"r"\n+""#, r"[ \n]+", r#"" \n""#),
        (r#""\n""#, r"#.*\n", r##""#a\n""##),
        (r#"";""#, r";+", r#"";;""#),
    ] {
        with_skip(token, skip)
            .exits(1)
            .says("can swallow")
            .says(example);
    }
    let comments = r"[ \t]+|//.*|/\*(?s:.*?)\*/";
    for (token, skip) in [
        (r#""\n""#, comments),
        (r#""/""#, comments),
        (r#""async""#, comments),
        (r#"r"/[^/\n]+/""#, comments),
        (r#"r"///.*""#, comments),
        (r#"r"\r?\n""#, r"\r?\n|[ \t]+"),
        (r#""\n""#, r"\\[ \t]*\n"),
        (r#""\n""#, r"^#.*\n"),
        (r#""\n""#, r"\n\s*(?=\.)"),
    ] {
        with_skip(token, skip).exits(0);
    }
    check(r#"%token A "a" B "\n" %contextual B %skip r"\s+" %allow swallowed_token"#).exits(0);
}

/// The starts of the tokens that `interpret` finds with a grammar of `tests/grammars`.
fn interpreted_starts(grammar: &str, text: &str) -> Vec<usize> {
    let grammar =
        std::fs::read_to_string(folder::root().join("tests/grammars").join(grammar)).unwrap();
    let answer = trilith(
        &Folder::with(&[("g.mly", &grammar)]),
        "interpret --json g.mly --text -",
        text,
    )
    .json();
    let tokens = answer["tokens"].as_array().unwrap().iter();
    tokens
        .map(|token| token["start"].as_u64().unwrap() as usize)
        .collect()
}

fn random_text(pieces: &[&str]) -> String {
    let mut random = Random(3);
    (0..6_000)
        .map(|_| pieces[random.below(pieces.len())])
        .collect()
}

on_both_backends! { conditions:
    fn lex(text: &str) -> Vec<Token<'_>> {
        parser::lex(text).map(|item| item.unwrap().1).collect()
    }

    #[test]
    fn the_text_around_a_token_decides() {
        assert_eq!(lex("1..2. 1.5"), [INT, RANGE, FLOAT, FLOAT]);
        assert_eq!(lex("f (if (ifé("), [CALL("f"), OPEN, IF, OPEN, CALL("ifé"), OPEN]);
        assert_eq!(lex("#a #b\n#c\r#d"), [DIRECTIVE, HASH, NAME("b"), DIRECTIVE, DIRECTIVE]);
        assert_eq!(lex("i名 名i if\u{3000}𝔘"), [NAME("i名"), NAME("名i"), IF, NAME("𝔘")]);
    }

    #[test]
    fn a_mode_is_itself_though_it_has_no_rules() {
        let results: Vec<bool> = parser::lex("a $a").map(|item| item.is_ok()).collect();
        assert_eq!(results, [true, false]);
    }

    /// A quadratic lexer would take hours.
    #[test]
    fn long_contexts_are_linear() {
        let marks = "!".repeat(300_000);
        assert_eq!(lex(&marks).iter().filter(|token| **token == MARK).count(), 300_000);
        assert_eq!(lex(&(marks + "(")).iter().filter(|token| **token == EARLY_MARK).count(), 300_000);
    }

    #[test]
    fn the_code_agrees_with_the_tables() {
        let text = random_text(&["if", "i", "é", "名", "€", "😀", "1", ".", "(", "!", "#", " ", "\n", "\u{a0}"]);
        let start = |item| match item {
            Ok((start, _, _)) | Err(trilith_runtime::ParseError::InvalidToken { location: start }) => start,
            Err(_) => panic!("only tokens are invalid"),
        };
        assert_eq!(parser::lex(&text).map(start).collect::<Vec<usize>>(), interpreted_starts("conditions.mly", &text));
    }
}

on_both_backends! { gates:
    fn parse(text: &str) -> Vec<String> {
        let parsed = parser::lines_from_str(text);
        assert!(parsed.errors.is_empty());
        parsed.value.unwrap()
    }

    #[test]
    fn a_contextual_token_counts_only_where_the_parser_takes_it() {
        assert_eq!(parse("a / b / c\r\n/ b /\na /\n\n/é/ /b\n"), ["a:b:c", "/ b /", "a:/é/:b"]);
    }

    /// Each `<` could start a tag that reaches to the last line.
    #[test]
    fn refused_tokens_are_linear() {
        let text = "a < b\n".repeat(100_000) + "<c>\n";
        let lines = parse(&text);
        assert_eq!((lines.len(), &*lines[0], &*lines[100_000]), (100_001, "a<b", "<c>"));
    }
}

on_both_backends! { any_bytes:
    #[test]
    fn every_byte_can_be_matched() {
        let lex = |text: &[u8]| parser::lex(text).map(|item| item.map(|(_, _, end)| end).ok()).collect::<Vec<_>>();
        assert_eq!(lex(b"\xff\xff\0\x80\xfe"), [Some(2), Some(5)]);
        assert_eq!(lex("éλμ".as_bytes()), [Some(2), Some(6)]);
        // The end of the text is no byte.
        assert_eq!(lex(b"\0\xff\xff\0\xff"), [Some(3), None, Some(5)]);
        assert_eq!(lex(b"\x01\xff\x01"), [None, Some(2), Some(3)]);
    }
}

#[test]
fn a_class_can_be_held_to_a_version_of_unicode() {
    // U+1E4D0 is a letter since Unicode 15.
    let declarations = r#"%token A r"[\p{L}&&\p{Age=14.0}]" B r".""#;
    assert_eq!(tokens(declarations, "é\u{1e4d0}"), "A:é B:\u{1e4d0}");
}
