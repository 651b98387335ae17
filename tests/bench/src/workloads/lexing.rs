//! The built-in lexer beside Logos.

use logos::Logos;

use super::lexicons::{Json, Lua};
use super::{Stream, mix};
use crate::race::race;

trilith_runtime::parser_mod!(json_lexer);
trilith_runtime::parser_mod!(lua_lexer);

fn checksum<E>(mut tokens: impl Iterator<Item = Result<(usize, i64, usize), E>>) -> Option<i64> {
    tokens.try_fold(0, |sum, token| token.ok().map(|(start, kind, end)| mix(sum, kind + (start ^ end) as i64)))
}

macro_rules! compare {
    ($title:expr, $text:expr, $module:ident, $logos:ident) => {{
        let text: &str = $text;
        let ours =
            || checksum($module::lex(text).map(|item| item.map(|(start, token, end)| (start, token as i64, end))));
        let theirs = || {
            checksum(
                $logos::lexer(text)
                    .spanned()
                    .map(|(token, span)| token.map(|token| (span.start, token as i64, span.end))),
            )
        };
        race($title, $module::lex(text).count(), &[("Logos", &theirs), ("Trilith", &ours)]);
    }};
}

pub fn run() {
    compare!("Lexing JSON", &json_text(), json_lexer, Json);
    // Neither lexer here has the brackets with `=` in them.
    let mut files = crate::lua_files();
    files.retain(|text| Lua::lexer(text).all(|token| token.is_ok()));
    compare!("Lexing Lua", &files.join("\n"), lua_lexer, Lua);
}

/// Indented records with words, numbers, escapes and some text beyond ASCII.
fn json_text() -> String {
    let words =
        ["id", "name", "created_at", "a longer piece of text, as in a description", "tab\\tbed", "Zürich", "東京", "x"];
    let (mut random, mut text) = (Stream::<()>::new(), String::new());
    while text.len() < 20 << 20 {
        let key = words[random.below(3) as usize];
        let value = match random.below(8) {
            0 => ["true", "false", "null"][random.below(3) as usize].to_string(),
            1 => format!("[{}.{}, -{}e3]", random.below(100), random.below(1000), random.below(10)),
            2 | 3 => random.below(1_000_000).to_string(),
            _ => format!("\"{}\"", words[random.below(8) as usize]),
        };
        text += &format!("{{\n{}\"{key}\": {value} }},", "  ".repeat(random.below(5) as usize));
    }
    text
}
