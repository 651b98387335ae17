//! Tells from the tokens of some Rust whether it uses a variable from outside.
//!
//! It knows no scopes. A name is taken to be the code's own if its first use as a variable is in a pattern.

use super::rust::{Kind, Token};

/// Whether `code` uses `name` as a variable without binding it first.
pub fn is_free(code: &[Token<'_>], name: &str) -> bool {
    let texts: Vec<&str> = code.iter().map(|token| token.text).collect();
    for (index, token) in code.iter().enumerate() {
        let (before, after) = (&texts[..index], &texts[index + 1..]);
        if token.text.strip_prefix("r#").unwrap_or(token.text) == name {
            if is_in_pattern(before, after) {
                return false;
            }
            if is_variable(before, after) {
                return true;
            }
        } else if token.kind == Kind::Literal
            && is_captured(token.text, name)
            && before.contains(&"!")
        {
            return true;
        }
    }
    false
}

/// Whether a format string has `{name}` or `{name:...}`.
fn is_captured(literal: &str, name: &str) -> bool {
    let plain = literal.replace("{{", "");
    plain.contains(&format!("{{{name}}}")) || plain.contains(&format!("{{{name}:"))
}

/// Whether a name is no field, method, macro, or part of a path.
fn is_variable(before: &[&str], after: &[&str]) -> bool {
    let is_member = before.ends_with(&["."]) && !before.ends_with(&[".", "."]);
    let is_other = match after {
        ["!", next, ..] => *next != "=",
        [":" | "::", ..] => true,
        _ => before.ends_with(&["::"]),
    };
    !is_member && !is_other
}

/// Whether a name stands in the pattern of a `let`, a `for`, a closure or an arm of a `match`, or after `fn`.
fn is_in_pattern(before: &[&str], after: &[&str]) -> bool {
    let is_part = |text: &str| {
        let is_word = text.starts_with(|c: char| c.is_alphanumeric() || c == '_');
        is_word
            && !matches!(
                text,
                "if" | "in" | "match" | "let" | "for" | "fn" | "while" | "return"
            )
            || matches!(text, "(" | ")" | "[" | "]" | "," | "&" | ":" | "::" | "@")
    };
    let start = before.iter().rposition(|text| !is_part(text));
    let opens_closure =
        |bar: usize| bar == 0 || matches!(before[bar - 1], "(" | "," | "=" | "move");
    match start {
        Some(index) if matches!(before[index], "let" | "for" | "fn") => return true,
        Some(index)
            if before[index] == "|"
                && opens_closure(index)
                && !before[index + 1..].contains(&")") =>
        {
            return true;
        }
        Some(index) if before[index] == "if" => return false,
        _ => {}
    }

    // An arm's pattern runs up to `=>` or a guard. A comma outside its brackets would end the arm before.
    let mut depth = 0_i32;
    let mut lowest = 0;
    let mut commas = Vec::new();
    for (index, &text) in after.iter().enumerate() {
        match text {
            "(" | "[" => depth += 1,
            ")" | "]" => depth -= 1,
            "," => commas.push(depth),
            "=" if after.get(index + 1) == Some(&">") => {
                return commas.iter().all(|&comma| comma > lowest);
            }
            "if" => {
                return commas.iter().all(|&comma| comma > lowest)
                    && after[index..].windows(2).any(|pair| pair == ["=", ">"]);
            }
            _ if !is_part(text) => return false,
            _ => {}
        }
        lowest = lowest.min(depth);
    }
    false
}

#[cfg(test)]
mod tests {
    use super::is_free;
    use crate::syntax::rust::tokens;

    #[test]
    fn a_name_is_free_unless_the_code_binds_it_or_it_is_no_variable() {
        for code in [
            "n",
            "n.len()",
            "f(0..n)",
            "n != 0",
            "n(text)",
            "let m = n; m",
            "S { m: n }",
            "a | n",
            "format!(\"{n}\")",
            "match m { 0 => n, _ => 1 }",
            "match m { 0 => f(n), _ => 1 }",
            "match m { k if n => 0, _ => 1 }",
            "m.n + n",
        ] {
            assert!(is_free(&tokens(code), "n"), "{code}");
        }
        for code in [
            "m.n",
            "m::n",
            "n::m",
            "n!()",
            "S { n: 1 }",
            "\"{n}\"",
            "let n = 1; n",
            "let (m, mut n) = f(); n",
            "for n in m { f(n) }",
            "m.map(|n| n)",
            "m.map(|(k, n)| n)",
            "match m { Some(n) => n, None => 0 }",
            "match m { (n, _) if n > 0 => n, _ => 0 }",
            "if let Ok(n) = m { n } else { 0 }",
        ] {
            assert!(!is_free(&tokens(code), "n"), "{code}");
        }
    }
}
