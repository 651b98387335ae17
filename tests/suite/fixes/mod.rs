//! The fixes for conflicts, and `trilith fix`.

mod command;
mod harm;
mod kinds;
mod random;

use serde_json::Value;
use trilith_tests::folder::Folder;

use crate::trilith;

const TOKENS: &str = r#"%token ID r"[a-z]" IF "if" THEN "then" ELSE "else" FUN "fun" KEY "key" NOT "not" AND "and"
%token PLUS "+" MINUS "-" STAR "*" HAT "^" LT "<" GT ">" EQ "=" ARROW "->" BAR "|"
%token LP "(" RP ")" LB "[" RB "]" COMMA "," SEMI ";" DOT "."
%skip " "
%allow unused_token
%start s
"#;

/// A folder with `g.mly`. Any declarations come before a `%%` in `rules`.
fn grammar(rules: &str) -> Folder {
    let separator = if rules.contains("%%") { "" } else { "%%\n" };
    Folder::with(&[("g.mly", &format!("{TOKENS}{separator}{rules}\n"))])
}

/// Fixes a grammar, which must then have no conflict and no warning. Gives its text after the tokens.
#[track_caller]
fn fix(folder: &Folder) -> String {
    trilith(folder, "fix --strict g.mly", "").exits(0);
    folder.read("g.mly").replace(TOKENS, "")
}

fn causes(folder: &Folder) -> Vec<Value> {
    let answer = trilith(folder, "check --explain --json g.mly", "").json();
    answer["explanations"].as_array().unwrap().clone()
}

/// The text with braces round each inner phrase of several tokens.
#[track_caller]
fn bracketed(folder: &Folder, text: &str) -> String {
    fn show<'a>(node: &Value, words: &mut impl Iterator<Item = &'a str>) -> Vec<String> {
        let Some(children) = node["children"].as_array() else {
            return vec![words.next().unwrap().to_string()];
        };
        let mut parts: Vec<Vec<String>> = children.iter().map(|child| show(child, words)).collect();
        parts.retain(|part| !part.is_empty());
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let enclose = |part: &Vec<String>| match &part[..] {
            [only] => only.clone(),
            _ => format!("{{{}}}", part.join(" ")),
        };
        parts.iter().map(enclose).collect()
    }
    folder.write("text", text);
    let answer = trilith(folder, "interpret --json --text text g.mly", "")
        .exits(0)
        .json();
    show(&answer["tree"], &mut text.split(' ')).join(" ")
}
