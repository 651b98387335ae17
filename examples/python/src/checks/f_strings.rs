//! Python 3.11 finds the end of an f-string as it does that of any string, and only then reads the fields. Our lexer
//! reads them at once, so it takes some that are too much for that: those with the string's own quote or a line break.

use super::Checked;
use crate::error::Finding;
use crate::parser::views::{FString, ReplacementField};

pub fn check(string: FString) -> Checked {
    ends_as_a_plain_string(string)?;
    let fields = string
        .parts()
        .filter_map(|part| part.cast::<ReplacementField>());
    for field in fields {
        has_no_backslash(field)?;
        for part in field.format().iter().flat_map(|format| format.parts()) {
            if let Some(inner) = part.cast() {
                has_no_backslash(inner)?;
            }
        }
    }
    Ok(())
}

fn ends_as_a_plain_string(string: FString) -> Checked {
    let Some(start) = string.start().filter(|start| !start.is_missing()) else {
        return Ok(());
    };
    let quote = start
        .text()
        .trim_start_matches(char::is_alphabetic)
        .as_bytes();
    let mut rest = &string.text().as_bytes()[start.text().len()..];
    while rest.len() > quote.len() {
        let offset = string.span().end - rest.len();
        if rest.starts_with(quote) {
            let message = "the quote of an f-string cannot be used in its fields";
            return Err(Finding::new(offset..offset + quote.len(), message));
        }
        let length = match rest {
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', _, ..] => 2,
            [b'\r' | b'\n', ..] if quote.len() == 1 => {
                let message = "only an f-string in triple quotes can have a line break";
                return Err(Finding::new(offset..offset + 1, message));
            }
            _ => 1,
        };
        rest = &rest[length..];
    }
    Ok(())
}

/// The lexer refuses a backslash between the tokens of a field, but not one in a string there.
fn has_no_backslash(field: ReplacementField) -> Checked {
    let Some(value) = field.value() else {
        return Ok(());
    };
    if let Some(index) = value.text().find('\\') {
        let offset = value.span().start + index;
        return Err(Finding::new(
            offset..offset + 1,
            "the expression in a field cannot have a backslash",
        ));
    }
    Ok(())
}
