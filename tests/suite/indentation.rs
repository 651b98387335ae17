//! `%layout`, alone and with a lexer that asks the parser.

use trilith_tests::folder::Folder;

use crate::text_checks::{Outcome, cascades, damaged, interpret_agrees, with_grammar};
use crate::trilith;

pub const PROGRAM: &str = "a = f(1, [2, 3])
while g(a):
    # a comment
    if h(a + 1):
        b = [a,
  c]
        show(b)

    else:
        b = a + \\
  1
        show(a)
    a = next(a)
done(a)
done(b)
";

pub const SCRIPT: &str = "let table: Map<Key, List<Int>>= make(1., [2, 3])
for i in 0..step step 2:
    if match(/a+[/, i):
        bits = i >> in / 2 / size # half
        show(i.step,
  [i + 1])
    else:
        pass
    total = 1.max(i)
done(total)
done(bits)
";

/// Blocks that are nested so deep.
fn stairs(depth: usize) -> String {
    let heads: String = (0..depth)
        .map(|level| format!("{}if a:\n", " ".repeat(level)))
        .collect();
    heads + &" ".repeat(depth)
}

on_both_backends! { indented + ll1:
    fn parse(text: &str) -> Outcome {
        Outcome::of(parser::program_from_str(text))
    }

    #[test]
    fn lines_and_blocks() {
        let tree = "(if a (b (while c (d)))) e";
        for text in [
            "if a:\n  b\n  while c:\n     d\ne\n",
            "if a:\r\n\tb\r\n\twhile c:\r\n\t\td\r\ne",
            "if a:\r\tb\r\twhile c:\r\t  d\re\r",
            "\u{feff}if a:\n b\n while c:\n  d\ne  ",
            "\n  # one\nif a: # two\n\n  b\n# three\n      \n  while c:\n    d\n        # four\n\x0ce\n  # five",
            "if \\\na:\n  b\n  while \\\r\n          c:\n    d\ne\n\n\n",
        ] {
            assert_eq!(parse(text).valid(), tree, "{text:?}");
            assert_eq!(parser::program(parser::lex(text)).unwrap(), tree);
        }
        assert_eq!(parse("if a:\n  if b:\n    c").valid(), "(if a ((if b (c))))");
        assert_eq!(parse("if a:\n  f(b,\nc, [\n\n      d])\n  \"\"\"\nx\n\"\"\" + e\n").valid(), "(if a ((f b c (list d)) (+ string e)))");
        for text in ["", "\n", "  ", "  # a", "\u{feff}"] {
            assert_eq!(parse(text).valid(), "");
        }
    }

    #[test]
    fn layout_tokens_have_places_and_do_not_count_for_span() {
        let tokens: Vec<_> = parser::lex("a:\r\n  b\nc").map(Result::unwrap).collect();
        assert_eq!(tokens[2..], [(2, NL, 4), (4, INDENT, 6), (6, NAME("b"), 7), (7, NL, 8), (8, DEDENT, 8), (8, NAME("c"), 9), (9, NL, 9)]);
        let text = "\nif a:\n  b # c\n\n";
        assert_eq!(parser::extent_from_str(text).value, Some(1..10));
        assert_eq!(parser::extent(parser::lex(text)), Ok(1..10));
    }

    #[test]
    fn a_wrong_indentation_is_one_error() {
        assert_eq!(parse("if a:\n    b\n   c\n   d\ne\n").mended(), ": (if a (b c d)) e");
        assert_eq!(parse("if a:\n\tb\n        c\nd\n").mended(), ": (if a (b c)) d");
        assert_eq!(parse("if a:\nb\nc\nd\n").mended(), "insert INDENT: (if a (b)) c d");
        assert_eq!(parse("a\n  b\n  c\nd\ne\n").mended(), "delete INDENT: a b c d e");
        assert_eq!(parse("  a\nb\n").mended(), "delete INDENT: a b");
        assert_eq!(parse("if a:\n").errors.len(), 1);
        // Each line in turn is moved to each other column.
        let lines: Vec<&str> = PROGRAM.split_inclusive('\n').collect();
        let mut counts = [0; 3];
        for (index, line) in lines.iter().enumerate() {
            for column in 0..=12_usize {
                let text = format!("{}{}{}{}", lines[..index].concat(), " ".repeat(column), line.trim_start_matches(' '), lines[index + 1..].concat());
                let errors = parse(&text).errors;
                let distance = column.abs_diff(line.len() - line.trim_start_matches(' ').len());
                assert!(errors.len() <= 1 || distance > 2, "{text}");
                counts[errors.len().min(2)] += 1;
            }
        }
        // A line that is far out can end a block that a later `else` belongs to.
        assert!(counts[1] > 10 * counts[2], "{counts:?}");
    }

    #[test]
    fn errors_name_what_has_no_text() {
        let first_line = |text| parser::program_from_str(text).render("in", text).lines().next().unwrap().to_string();
        assert_eq!(first_line("if a:\n    b\n  c\n"), "error: this indentation matches that of no open block");
        assert_eq!(first_line("if a:\nb\n"), "error: expected an indented block, found `b`");
        assert_eq!(first_line("a ="), "error: expected an expression, found the end of the line");
        assert!(first_line("a\n  b\n").ends_with("found an indented block"));
    }

    #[test]
    fn an_unclosed_bracket_is_one_error() {
        assert_eq!(parse("if a:\n  f(b\nc = d\ne\n").mended(), "insert `)`: (if a ((f b))) (= c d) e");
        assert_eq!(parse("a = [f(b\nif c:\n  d\n").mended(), "insert `)`, insert `]`: (= a (list (f b))) (if c (d))");
        assert_eq!(parse("if a:\n  f(b").mended(), "insert `)`: (if a ((f b)))");
        assert_eq!(cascades(PROGRAM, &["(", ")", "[", "]", ":", ",", "="], parse), [""; 0]);
    }

    #[test]
    fn any_text_has_an_outcome_and_the_first_error_of_the_plain_entry() {
        parse(PROGRAM).valid();
        for text in damaged(PROGRAM, 400) {
            let outcome = parser::program_from_str(&text);
            let first = outcome.errors.first().map(|first| first.error.clone());
            assert_eq!(first, parser::program(parser::lex(&text)).err(), "{text:?}");
            Outcome::of(outcome).check(&text);
        }
    }

    #[test]
    fn a_clone_of_the_lexer_has_its_open_blocks() {
        let text = stairs(70) + "b\n" + PROGRAM;
        let all: Vec<_> = parser::lex(&text).collect();
        let mut lexer: parser::Lexer<'_> = parser::lex(&text);
        for index in 0..all.len() {
            assert!(lexer.clone().eq(all[index..].iter().cloned()));
            lexer.next();
        }
    }
}

on_both_backends! { script:
    fn parse(text: &str) -> Outcome {
        let mut names = Vec::new();
        let outcome = Outcome::of(parser::program_from_str(&mut names, text));
        assert!(names.is_sorted_by(|a, b| a < b), "an action ran twice or out of order: {text:?}");
        outcome
    }

    #[test]
    fn all_of_it_works_together() {
        assert_eq!(
            parse(SCRIPT).valid(),
            "(let table (Map Key (List Int)) (call make (float 1.) (list 2 3))) (for i (.. 0 step) 2 \
             ((if (call match /a+[/ i) ((= bits (>> i (/ (/ in 2) size))) (call show (. i step) (list (+ i 1)))) (pass)) \
             (= total (call (. 1 max) i)))) (call done total) (call done bits)"
        );
        // The first token of a line is chosen after the parser has taken the line end.
        assert_eq!(parse("if a:\n  /b/\n/c/ / d\nstep\n").valid(), "(if a (/b/)) (/ /c/ d) step");
    }

    #[test]
    fn one_mistake_is_one_error() {
        assert_eq!(parse("if a:\n  f(b\npass\ne\n").mended(), "insert `)`: (if a ((call f b))) pass e");
        // The action of this name cannot run again, but the line break before it still counts.
        assert_eq!(parse("if a:\n  f(b\nc = d\ne\n").mended(), "insert `)`: (if a ((call f b))) (= c d) e");
        assert_eq!(parse("if f(a):\nb\nc\nd\n").mended(), "insert INDENT: (if (call f a) (b)) c d");
        assert_eq!(cascades(SCRIPT, &["(", ")", "[", "]", ":", ",", "=", ">", "in"], parse), [""; 0]);
    }

    #[test]
    fn any_text_has_an_outcome() {
        for text in damaged(SCRIPT, 400) {
            parse(&text).check(&text);
        }
    }

    /// Reading ahead would need gigabytes if it copied the open blocks for each token.
    #[test]
    fn hostile_texts_take_linear_time() {
        assert!(parse(&(stairs(1_500) + &": ".repeat(20_000))).value.is_some());
        assert!(parse(&(stairs(1_500) + &"(".repeat(5_000))).value.is_some());
        parse(&"\n  # a\n".repeat(100_000)).valid();
    }
}

trilith_runtime::parser_mod!(script_code);
trilith_runtime::parser_mod!(script_table);
trilith_runtime::parser_mod!(indented_table);

#[test]
fn the_back_ends_and_interpret_agree() {
    let folder = with_grammar("script");
    for (index, text) in damaged(SCRIPT, 100).iter().enumerate() {
        let outcome = Outcome::of(script_code::program_from_str(&mut Vec::new(), text));
        assert_eq!(
            outcome,
            Outcome::of(script_table::program_from_str(&mut Vec::new(), text)),
            "{text:?}"
        );
        if index < 24 {
            interpret_agrees(&folder, text, &outcome);
        }
    }
}

#[test]
fn interpret_has_the_tokens_of_lex() {
    let folder = with_grammar("indented");
    for text in damaged(PROGRAM, 24) {
        interpret_agrees(
            &folder,
            &text,
            &Outcome::of(indented_table::program_from_str(&text)),
        );
    }
    let tokens = interpret_agrees(
        &folder,
        PROGRAM,
        &Outcome::of(indented_table::program_from_str(PROGRAM)),
    );
    let starts = indented_table::lex(PROGRAM).map(|item| item.unwrap().0 as u64);
    assert!(
        tokens
            .iter()
            .map(|token| token["start"].as_u64().unwrap())
            .eq(starts)
    );
}

on_both_backends! { layout_errors:
    /// The value, and the number of errors.
    fn parse(text: &str) -> (String, usize) {
        let outcome = parser::lines_from_str(text);
        (outcome.value.unwrap(), outcome.errors.len())
    }

    #[test]
    fn an_unclosed_bracket_ends_with_its_line() {
        assert_eq!(parse("a(x\nb\nc c\nd\n"), ("? b ? d".into(), 2));
        assert_eq!(parse("a b ((x\nc\nd(y)\n"), ("? c d".into(), 1));
        assert_eq!(parse("a:\n  b(x\n  c\nd\n"), ("a{? c} d".into(), 1));
        assert_eq!(parse(&format!("a(x\n{}", "b\n".repeat(2_000))), (format!("?{}", " b".repeat(2_000)), 1));
    }

    #[test]
    fn a_bracket_that_the_text_closes_still_joins_its_lines() {
        assert_eq!(parse("a(x x\n  y)\nb\n"), ("? b".into(), 1));
        assert_eq!(parse("a b (x\n  y)"), ("?".into(), 1));
    }

    #[test]
    fn an_error_within_a_bracket_leaves_that_open() {
        for wrong in ["a(x x)", "a()", "a(x x", "a (x) (y)"] {
            assert_eq!(parse(&format!("[{wrong},\n  b]\nc\n")), ("[? b] c".into(), 1), "{wrong}");
        }
    }

    #[test]
    fn blocks_follow_what_is_dropped_or_popped() {
        assert_eq!(parse("a:\n  b\n    c\n  d\ne\n"), ("a{b ? d} e".into(), 1));
        assert_eq!(parse("a:\n  b:\nc\n"), ("a{?}".into(), 1));
        for (text, value) in [("a:\n  b b\nc\n", "? c"), ("a:\n  b b\n", "?")] {
            let outcome = parser::flat_from_str(text);
            assert_eq!((outcome.value.unwrap(), outcome.errors.len()), (value.into(), 1));
        }
    }

    #[test]
    fn an_unclosed_comment_spares_the_line_before_it() {
        assert_eq!(parse("a\n{- c\n"), ("a".into(), 1));
        assert_eq!(parse("a:\n  b\n{- c\n"), ("a{b}".into(), 1));
        let is_token = |text| parser::lex(text).map(|item| item.is_ok()).collect::<Vec<_>>();
        assert_eq!(is_token("a\n{- c\n"), [true, true, false]);
        assert_eq!(is_token("a {- c\n"), [true, false, true]);
    }

    #[test]
    fn any_text_has_an_outcome() {
        for text in damaged("a:\n  b(x)\n  c:\n    [d,\n e(y)]\n  f {- g -}\nh:\n  i\nj\n", 400) {
            Outcome::of(parser::lines_from_str(&text)).check(&text);
            Outcome::of(parser::flat_from_str(&text)).check(&text);
        }
    }
}

#[test]
fn a_token_may_take_in_a_byte_order_mark() {
    let grammar = r#"%token WORD r"\S+" %skip r"\s+" %layout NL INDENT DEDENT %start s %% s: WORD NL INDENT WORD NL DEDENT"#;
    let folder = Folder::with(&[("g.mly", grammar)]);
    trilith(&folder, "interpret g.mly --text -", "\u{feff}a\n b").exits(0);
}
