//! Lays out an action beside or under the symbols of its production.

use super::actions::Ported;
use super::page::WIDTH;
use crate::syntax::rust::{self, Kind};

/// That of the brace of an action which does not follow its symbols on their line.
const BRACE: &str = "    ";
const CODE: &str = "      ";

/// The action with its braces, if it has one line.
pub fn on_one_line(action: &Ported) -> Option<String> {
    let code = action.code.trim();
    let has_comment = rust::tokens_and_comments(code)
        .iter()
        .any(|token| token.text.starts_with("//"));
    if code.contains('\n') || has_comment {
        return None;
    }
    let mut parts = vec!["{"];
    parts.extend(action.lets.iter().map(String::as_str));
    parts.extend([code, if action.is_fallible { "}?" } else { "}" }]);
    parts.retain(|part| !part.is_empty());
    Some(parts.join(" "))
}

/// A production: `symbols` starts with its bar. An action of one line starts at `column` if it fits there.
pub fn production(symbols: &str, action: &Ported, column: usize) -> String {
    let length = symbols.chars().count();
    if let Some(line) = on_one_line(action) {
        let start = column.max(length + 2);
        if !symbols.contains('\n') && start + line.chars().count() <= WIDTH {
            return format!("{symbols}{}{line}", " ".repeat(start - length));
        }
        if action.lets.is_empty() || BRACE.len() + line.chars().count() <= WIDTH {
            return format!("{symbols}\n{BRACE}{line}");
        }
    }
    let mut text = format!("{symbols}\n{BRACE}{{\n");
    for statement in &action.lets {
        text += &format!("{CODE}{statement}\n");
    }
    let question_mark = if action.is_fallible { "?" } else { "" };
    format!("{text}{}\n{BRACE}}}{question_mark}", indented(&action.code))
}

/// Moves some code to the indentation of an action. A line that starts within a string stays as it is.
fn indented(code: &str) -> String {
    let tokens = rust::tokens(code);
    let is_in_string = |offset: usize| {
        let before = tokens[..tokens.partition_point(|token| token.start < offset)].last();
        before.is_some_and(|token| token.kind == Kind::Literal && token.end() > offset)
    };
    let mut lines = Vec::new();
    let mut offset = 0;
    for line in code.trim_end().split('\n') {
        lines.push((line, is_in_string(offset)));
        offset += line.len() + 1;
    }
    let depth = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let later = lines[1..]
        .iter()
        .filter(|(line, is_fixed)| !is_fixed && !line.trim().is_empty());
    let mut shallowest = later
        .clone()
        .map(|(line, _)| depth(line))
        .min()
        .unwrap_or(0);
    // The lines that go on with the first one stay deeper than it, unless one of them closes what it has opened.
    let closes = later.clone().any(|(line, _)| {
        depth(line) == shallowest && line.trim_start().starts_with([')', ']', '}'])
    });
    let is_statement = lines[0].0.trim().is_empty()
        || lines[0].0.trim_end().ends_with(';')
        || lines[0].0.trim_start().starts_with("//");
    if !closes && !is_statement {
        shallowest = shallowest.saturating_sub(4);
    }

    let mut text = Vec::new();
    for (index, &(line, is_fixed)) in lines.iter().enumerate() {
        if is_fixed {
            text.push(line.to_string());
        } else if !line.trim().is_empty() {
            let kept = if index == 0 {
                line.trim_start()
            } else {
                &line[shallowest..]
            };
            text.push(format!("{CODE}{kept}"));
        } else if !text.is_empty() {
            text.push(String::new());
        }
    }
    text.join("\n")
}
