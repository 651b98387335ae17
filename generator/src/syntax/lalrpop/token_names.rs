//! Makes up names for the terminals that LALRPOP knows only by a literal, a regex or a pattern.

use super::regexes::Matcher;
use crate::syntax::rust::{self, Kind};

const SIGNS: [(&str, &str); 49] = [
    ("...", "ELLIPSIS"),
    ("->", "ARROW"),
    ("=>", "FAT_ARROW"),
    ("<-", "LEFT_ARROW"),
    ("==", "EQEQ"),
    ("!=", "NE"),
    ("<=", "LE"),
    (">=", "GE"),
    ("&&", "ANDAND"),
    ("||", "OROR"),
    ("::", "COLONCOLON"),
    ("..", "DOTDOT"),
    ("<<", "SHL"),
    (">>", "SHR"),
    ("(", "LPAREN"),
    (")", "RPAREN"),
    ("[", "LBRACKET"),
    ("]", "RBRACKET"),
    ("{", "LBRACE"),
    ("}", "RBRACE"),
    ("<", "LT"),
    (">", "GT"),
    ("=", "EQ"),
    ("+", "PLUS"),
    ("-", "MINUS"),
    ("*", "STAR"),
    ("/", "SLASH"),
    ("%", "PERCENT"),
    ("^", "CARET"),
    ("&", "AMPERSAND"),
    ("|", "PIPE"),
    ("!", "BANG"),
    ("?", "QUESTION"),
    ("~", "TILDE"),
    ("@", "AT"),
    ("#", "HASH"),
    ("$", "DOLLAR"),
    (".", "DOT"),
    (",", "COMMA"),
    (":", "COLON"),
    (";", "SEMICOLON"),
    ("\\", "BACKSLASH"),
    ("\"", "QUOTE"),
    ("'", "APOSTROPHE"),
    ("`", "BACKQUOTE"),
    ("_", "UNDERSCORE"),
    ("\n", "NEWLINE"),
    ("\t", "TAB"),
    (" ", "SPACE"),
];

/// Texts that tell what a regex is for. The first that it matches gives its name.
const SAMPLES: [(&str, &str); 11] = [
    ("ab", "NAME"),
    ("Ab", "UPPER_NAME"),
    ("AB", "UPPER_NAME"),
    ("12", "NUMBER"),
    ("1.5", "FLOAT"),
    ("0x1", "HEX_NUMBER"),
    ("\"a\"", "STRING"),
    ("'a'", "QUOTED"),
    ("1", "DIGIT"),
    ("a", "LETTER"),
    ("\n", "NEWLINE"),
];

/// `ExprList`, `expr-list` and `HTTPRequest` become `expr_list` and `http_request`.
pub fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let before = letters[..index].last().copied().unwrap_or('_');
        let is_before_lower = letters
            .get(index + 1)
            .is_some_and(|next| next.is_lowercase());
        let starts_word = letter.is_uppercase()
            && before.is_alphanumeric()
            && (!before.is_uppercase() || is_before_lower);
        if starts_word || rust::ends_word(letter) && !rust::ends_word(before) && before != '_' {
            snake.push('_');
        }
        if !rust::ends_word(letter) {
            snake.extend(letter.to_lowercase());
        }
    }
    if letters.last().is_some_and(|&last| rust::ends_word(last)) {
        snake.truncate(snake.trim_end_matches('_').len());
    }
    snake
}

/// Whether a `.mly` file can have a name.
pub fn is_name(text: &str) -> bool {
    let starts_well = text.starts_with(|first: char| first.is_alphabetic() || first == '_');
    let is_one_word =
        matches!(rust::tokens(text)[..], [word] if word.kind == Kind::Word && word.text == text);
    starts_well && is_one_word && !text.contains('#')
}

pub fn of_literal(text: &str) -> String {
    let mut words = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let mut length = rest
            .find(|next: char| !next.is_ascii_alphanumeric())
            .unwrap_or(rest.len());
        if length > 0 {
            words.push(snake_case(&rest[..length]).to_uppercase());
        } else if let Some((sign, name)) = SIGNS.iter().find(|(sign, _)| rest.starts_with(sign)) {
            length = sign.len();
            let is_word = |next: char| next.is_ascii_alphanumeric();
            let joins_words = text[..text.len() - rest.len()].ends_with(is_word)
                && rest[length..].starts_with(is_word);
            if !joins_words {
                words.push(name.to_string());
            }
        } else {
            length = first.len_utf8();
            words.push(format!("U{:04X}", u32::from(first)));
        }
        rest = &rest[length..];
    }
    let name = words.join("_");
    if is_name(&name) {
        name
    } else {
        format!("TOKEN_{name}")
    }
}

pub fn of_regex(regex: &str) -> String {
    let keyword = regex.trim_start_matches("(?i)");
    if !keyword.is_empty() && keyword.chars().all(|letter| letter.is_ascii_alphabetic()) {
        return keyword.to_uppercase();
    }
    let matcher = Matcher::whole(regex);
    let sample = SAMPLES.iter().find(|(text, _)| {
        matcher
            .as_ref()
            .is_some_and(|matcher| matcher.matches(text))
    });
    sample.map_or("PATTERN", |(_, name)| name).to_string()
}

/// What follows the path of the enum in a pattern, as `Number(<i64>)` does in `lexer::Token::Number(<i64>)`. There is
/// nothing if the pattern is not just one variant of the enum `ty`.
pub fn variant<'a>(pattern: &'a str, ty: &str) -> Option<&'a str> {
    let path_of_type = ty.split('<').next()?;
    let name_of_type = path_of_type.rsplit("::").next()?.trim();
    let tokens = rust::tokens(pattern);
    let length = tokens
        .iter()
        .take_while(|token| token.kind == Kind::Word || token.text == "::")
        .count();
    let (path, fields) = tokens.split_at(length);
    let mut depth = 0;
    for (index, token) in fields.iter().enumerate() {
        depth += token.nesting();
        if (depth == 0) != (index + 1 == fields.len()) || fields.len() == 1 {
            return None;
        }
    }
    match path {
        [.., owner, separator, name]
            if owner.text == name_of_type && separator.text == "::" && is_name(name.text) =>
        {
            Some(&pattern[name.start..])
        }
        _ => None,
    }
}
