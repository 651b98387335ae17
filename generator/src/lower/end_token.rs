//! Decides whether the lexer matches the alias of the `%eof` token.
//!
//! In `%token EOF "<eof>"` the alias only describes the token. In `%token NL "\n"` it is text, and `%eof NL` lets the
//! last line go without it.

use crate::syntax::literal;

/// Whether an alias of the `%eof` token is a way to say "the end of the input".
pub fn describes_the_end(name: &str, alias: &str) -> bool {
    let text = literal::unquote(alias);
    let has_letters = text.contains(char::is_alphabetic);
    let is_bracketed = text.starts_with(['<', '(', '[', '$']) && !text.starts_with("</");
    matches!(&*text, "" | "$" | "$$" | "#" | "⊣" | "␄")
        || has_letters && (is_bracketed || says_end(&text) || says_end(name))
}

fn says_end(text: &str) -> bool {
    let lower = text.to_lowercase();
    let words: Vec<&str> = lower.split(|c: char| !c.is_alphabetic()).collect();
    let joined = words.concat();
    words.iter().any(|word| ["eof", "eoi"].contains(word))
        || ["endoffile", "endofinput", "endoftext", "endofstream"]
            .iter()
            .any(|end| joined.contains(end))
}
