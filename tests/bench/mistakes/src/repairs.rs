//! Applies the repairs of a parse to its text.
//!
//! The result is then lexed anew, so it does not matter how `%split` or `%fallback` had read the broken text.

use std::ops::Range;

use trilith_runtime::{ParseError, Repair, SyntaxError};

/// Gives the repaired text, or nothing if a repair has discarded what was parsed.
pub fn apply<T, E>(text: &str, errors: &[SyntaxError<usize, T, E>]) -> Option<String> {
    let mut changes: Vec<(Range<usize>, &str)> = Vec::new();
    for error in errors {
        // The parser passes over what the lexer refuses, and no `Repair` says so.
        if matches!(error.error, ParseError::InvalidToken { .. }) {
            changes.push((error.span()?, ""));
        }
        for repair in &error.repair {
            match repair {
                Repair::Insert { token, location } => {
                    changes.push((*location..*location, spelling(token)))
                }
                Repair::Delete { span, .. } => changes.push((span.clone(), "")),
                Repair::Discard { .. } => return None,
                _ => panic!("there is no way to apply the repair \"{repair}\""),
            }
        }
    }
    // A repair can lie before that of an earlier error. The sort is stable, so insertions at one place keep their order.
    changes.sort_by_key(|(span, _)| span.start);

    let mut repaired = String::new();
    let mut done = 0;
    for (span, token) in changes {
        repaired += &text[done..span.start.max(done)];
        repaired += &format!(" {token} ");
        done = done.max(span.end);
    }
    Some(repaired + &text[done..])
}

/// Some text for a token, which goes by its alias in quotes or by its name.
fn spelling(token: &str) -> &str {
    match token {
        "NAME" => "name",
        "NUMBER" => "0",
        "CHARACTER" => "'c'",
        "STRING" => "\"\"",
        _ if token.starts_with('"') => token.trim_matches('"'),
        _ => panic!("there is no text for the token {token}"),
    }
}
