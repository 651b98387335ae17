//! The built-in lexer beside Logos, and beside a hand-written one on a language with every hard spot.

mod by_hand;
pub mod lexicons;
mod scripts;

use std::time::Instant;

use logos::Logos;

use crate::parsing::inputs::Random;
use crate::race::{Runner, race};
use crate::tools::{self, Corpus};
use lexicons::{Json, Lua};

trilith_runtime::parser_mod!(json_lexer);
trilith_runtime::parser_mod!(lua_lexer);
trilith_runtime::parser_mod!(script_lexer);

fn checksum<E>(mut tokens: impl Iterator<Item = Result<(usize, i64, usize), E>>) -> Option<i64> {
    let mix = |sum: i64, (start, kind, end): (usize, i64, usize)| {
        sum.wrapping_mul(31)
            .wrapping_add(kind + (start ^ end) as i64)
    };
    tokens.try_fold(0, |sum, token| Some(mix(sum, token.ok()?)))
}

fn runner<'a>(name: &'a str, lex: impl Fn() -> Option<i64> + 'a) -> Runner<'a> {
    let run = move || {
        let start = Instant::now();
        (
            std::hint::black_box(lex()).expect("the input is valid"),
            start.elapsed().as_secs_f64(),
        )
    };
    (name, Box::new(run))
}

macro_rules! compare {
    ($title:expr, $text:expr, $module:ident, $logos:ident) => {{
        let text: &str = $text;
        let ours = || {
            checksum(
                $module::lex(text)
                    .map(|item| item.map(|(start, token, end)| (start, token as i64, end))),
            )
        };
        let theirs = || {
            checksum(
                $logos::lexer(text)
                    .spanned()
                    .map(|(token, span)| token.map(|token| (span.start, token as i64, span.end))),
            )
        };
        race(
            $title,
            $module::lex(text).count(),
            vec![runner("Trilith", ours), runner("Logos", theirs)],
        );
    }};
}

pub fn run(_: Option<&Corpus>) {
    compare!("Lexing JSON", &json_text(), json_lexer, Json);
    // Neither lexer here has the brackets with `=` in them.
    let mut files = tools::lua_files();
    files.retain(|text| Lua::lexer(text).all(|token| token.is_ok()));
    compare!("Lexing Lua", &files.join("\n"), lua_lexer, Lua);

    from_text_to_tree();
    with_every_hard_spot();
}

/// The entries of `examples/lua`, whose actions build a tree with spans.
fn from_text_to_tree() {
    use lua::parser::{block, block_from_str, block_repairing, lex};

    let mut files = tools::lua_files();
    files.retain(|text| block(lex(text)).is_ok());
    let count = |parses: fn(&str) -> bool| {
        let files = &files;
        move || Some(files.iter().filter(|text| parses(text)).count() as i64)
    };
    race(
        "From Lua's text to its tree",
        files.iter().map(|text| lex(text).count()).sum(),
        vec![
            runner(
                "Trilith, `x(lex(text))`",
                count(|text| block(lex(text)).is_ok()),
            ),
            runner(
                "`x_from_str(text)`",
                count(|text| block_from_str(text).errors.is_empty()),
            ),
            runner(
                "`x_repairing(lex(text))`",
                count(|text| block_repairing(lex(text)).errors.is_empty()),
            ),
        ],
    );
}

fn with_every_hard_spot() {
    let text = scripts::text(10 << 20);
    let ours = || {
        script_lexer::block_from_str(&text)
            .into_result("script", &text)
            .ok()
    };
    let theirs = || by_hand::parser::block(by_hand::Lexer::new(&text)).ok();
    race(
        "From text to value, with every hard spot",
        by_hand::Lexer::new(&text).count(),
        vec![
            runner("Trilith", ours),
            runner("A hand-written lexer", theirs),
        ],
    );
}

/// Indented records with words, numbers, escapes and some text beyond ASCII.
pub fn json_text() -> String {
    let words = [
        "id",
        "name",
        "created_at",
        "a longer piece of text, as in a description",
        "tab\\tbed",
        "Zürich",
        "東京",
        "x",
    ];
    let (mut random, mut text) = (Random::default(), String::new());
    while text.len() < 20 << 20 {
        let key = words[random.below(3)];
        let value = match random.below(8) {
            0 => ["true", "false", "null"][random.below(3)].to_string(),
            1 => format!(
                "[{}.{}, -{}e3]",
                random.below(100),
                random.below(1000),
                random.below(10)
            ),
            2 | 3 => random.below(1_000_000).to_string(),
            _ => format!("\"{}\"", words[random.below(8)]),
        };
        text += &format!("{{\n{}\"{key}\": {value} }},", "  ".repeat(random.below(5)));
    }
    text
}
