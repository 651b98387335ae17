//! Finds names in the text that no syntax tree looks into: regexes, `.messages` files, and what a syntax error has
//! damaged.

use crate::messages::file;
use crate::support::source::{FileId, Span};
use crate::syntax::rust::{self, Kind};
use crate::syntax::tree::Text;

/// The name of each `(?&name)`.
pub fn patterns_in_regex(regex: &Text) -> Vec<Text> {
    let mut names = Vec::new();
    for (index, opening) in regex.text.match_indices("(?&") {
        let start = index + opening.len();
        let rest = &regex.text[start..];
        let length = rest.find(rust::ends_word).unwrap_or(rest.len());
        let backslashes = regex.text[..index]
            .bytes()
            .rev()
            .take_while(|&byte| byte == b'\\');
        if backslashes.count() % 2 == 0 && rest[length..].starts_with(')') {
            names.push(regex.part(start..start + length));
        }
    }
    names
}

/// The words and aliases that stand outside all braces and bind nothing. After a brace or a quote that is never closed,
/// symbols cannot be told from code, so the span of that text is given too.
pub fn in_broken_text(broken: &Text) -> (Vec<Text>, Option<Span>) {
    let tokens = rust::tokens(&broken.text);
    let from = |start: usize| Some(broken.span.part(start..broken.text.len()));
    let mut names = Vec::new();
    let mut open_braces = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token.text {
            "{" => open_braces.push(token.start),
            "}" => _ = open_braces.pop(),
            "\"" => {
                return (
                    names,
                    from(open_braces.first().copied().unwrap_or(token.start)),
                );
            }
            _ if open_braces.is_empty() && matches!(token.kind, Kind::Word | Kind::Literal) => {
                let binds = token.kind == Kind::Word
                    && tokens.get(index + 1).is_some_and(|next| next.text == "=");
                if !binds && !broken.text[..token.start].ends_with('%') {
                    names.push(broken.part(token.range()));
                }
            }
            _ => {}
        }
    }
    (names, open_braces.first().and_then(|&start| from(start)))
}

/// A start symbol or a token in a sentence.
pub struct Mention {
    /// An alias has its quotes here, even if the sentence leaves them out.
    pub name: Text,
    pub is_alias: bool,
}

/// `is_token` takes a name, or an alias with its quotes.
pub fn in_messages(id: FileId, text: &str, is_token: &dyn Fn(&str) -> bool) -> Vec<Mention> {
    let is_sentence = |line: &str| {
        let line = Text {
            text: line.to_string(),
            span: Span::new(id, 0, line.len()),
        };
        in_sentence(&line, is_token)
            .iter()
            .all(|each| is_token(&each.name.text))
    };
    let mut mentions = Vec::new();
    for entry in file::read(id, text, &is_sentence, &mut Vec::new()).entries {
        for sample in entry.samples {
            mentions.extend(in_sentence(&Text::at(text, sample.sentence.span), is_token));
        }
    }
    mentions
}

fn in_sentence(line: &Text, is_token: &dyn Fn(&str) -> bool) -> Vec<Mention> {
    let mut mentions = Vec::new();
    let mut start = 0;
    while let Some(blanks) = line.text[start..].find(|c: char| !c.is_whitespace()) {
        start += blanks;
        let rest = &line.text[start..];
        let word = rest.find(rust::ends_word).unwrap_or(rest.len());
        let after_colon = rest[word..].trim_start().strip_prefix(':');
        if let Some(after) = after_colon
            && mentions.is_empty()
            && word > 0
            && !is_token(&rest[..word])
        {
            let name = line.part(start..start + word);
            mentions.push(Mention {
                name,
                is_alias: false,
            });
            start = line.text.len() - after.len();
            continue;
        }

        let mut length = rest.find(char::is_whitespace).unwrap_or(rest.len());
        // An alias may have spaces in it.
        if let Some(inside) = rest.strip_prefix('"')
            && let Some(closing) = inside.find('"')
            && is_token(&rest[..closing + 2])
        {
            length = length.max(closing + 2);
        }
        let mut name = line.part(start..start + length);
        if !is_token(&name.text) {
            name.text = format!("{:?}", name.text);
        }
        let is_alias = name.text.starts_with('"');
        mentions.push(Mention { name, is_alias });
        start += length;
    }
    mentions
}
