//! Which texts are Python. The cases are the lines of `valid.txt` and `invalid.txt`, where `##` starts a comment.

use trilith_runtime::LineIndex;

/// What the files have in the place of characters that a line cannot hold or does not show.
const SIGNS: [(char, &str); 6] = [
    ('⏎', "\n"),
    ('␍', "\r"),
    ('⇥', "\t"),
    ('␌', "\x0c"),
    ('␀', "\0"),
    ('␣', " "),
];

fn cases(file: &str) -> impl Iterator<Item = String> {
    let lines = file
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with("##"));
    lines.map(|line| {
        let mut text = line.to_string();
        for (sign, character) in SIGNS {
            text = text.replace(sign, character);
        }
        text
    })
}

/// The rendered errors of a text. Whatever they are, the leaves must give the text back.
fn errors(text: &str) -> Vec<String> {
    let parsed = python::parse(text);
    let leaves: String = parsed.tree.leaves().map(|leaf| leaf.text()).collect();
    assert_eq!(leaves, text);
    let lines = LineIndex::new(text);
    parsed
        .errors
        .iter()
        .map(|error| error.render(&lines, "in"))
        .collect()
}

#[test]
fn valid_texts_have_no_error() {
    let mut wrong = Vec::new();
    for case in cases(include_str!("valid.txt")) {
        for text in [format!("{case}\n"), format!("\u{feff}{case}"), case] {
            if let Some(error) = errors(&text).first() {
                wrong.push(format!("{text:?}\n{error}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
fn invalid_texts_have_the_right_error() {
    let mut wrong = Vec::new();
    for case in cases(include_str!("invalid.txt")) {
        let (text, words) = case.split_once(" ⇒ ").unwrap_or((&case, ""));
        let errors = errors(text);
        let message = errors.first().and_then(|error| error.lines().next());
        if !message.is_some_and(|message| message.contains(words)) {
            wrong.push(format!("{case:?} gives {message:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn invisible_characters_are_no_part_of_a_name_or_of_white_space() {
    for character in [
        '\u{a0}', '\u{200b}', '\u{200c}', '\u{2028}', '\u{feff}', '\x0b', '\x1a',
    ] {
        assert_eq!(
            errors(&format!("a{character} = 1")).len(),
            1,
            "{character:?}"
        );
    }
}

#[test]
fn each_mistake_is_one_error_in_the_order_of_the_text() {
    let text = "f() = 1\nif a\n    b = 2\nprint(f'{c')\ng(d=1, e)\nh = 0777\n";
    let lines = LineIndex::new(text);
    let errors = python::parse(text).errors;
    let places: Vec<usize> = errors
        .iter()
        .map(|error| lines.line_column(error.span().start).0)
        .collect();
    assert_eq!(places, [1, 2, 4, 5, 6]);
}

#[test]
fn any_depth_fits_a_small_stack() {
    let nested =
        |open: &str, close: &str| format!("{}a{}", open.repeat(50_000), close.repeat(50_000));
    let texts = [
        (format!("{} = 1", nested("[(", ",)]")), true),
        (format!("{}: int", nested("(", ")")), true),
        (format!("with {}: pass", nested("(", ")")), true),
        (
            format!(
                "match {}:\n case {}: pass",
                nested("(", ")"),
                nested("[", "]")
            ),
            true,
        ),
        (nested("lambda: ", ""), true),
        (nested("f'{", "}'"), false),
        (nested("(", ""), false),
    ];
    let run = move || {
        for (text, is_valid) in texts {
            assert_eq!(
                python::parse(&text).errors.is_empty(),
                is_valid,
                "{}",
                &text[..20]
            );
        }
    };
    let thread = std::thread::Builder::new().stack_size(512 * 1024);
    thread.spawn(run).unwrap().join().unwrap();
}
