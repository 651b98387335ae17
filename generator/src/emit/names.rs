//! Makes parts of Rust names, and comments, out of the names in a grammar.

/// A name is repeated wherever it is used, so a long one makes the whole output longer.
const LONGEST_NAME: usize = 20;

/// A list in a comment goes on to the next line after about this many bytes.
const COMMENT_WIDTH: usize = 90;

/// The first words of a name in snake case, as `list_type_expr` for `list(TypeExpr)`. It is never
/// empty, but it can be a keyword or start with a digit, so it needs a prefix.
pub fn snake_case(name: &str) -> String {
    let mut result = String::new();
    let mut previous = b' ';
    let mut whole_words = 0;
    for &byte in name.as_bytes() {
        if byte.is_ascii_alphanumeric() {
            let starts_word = !previous.is_ascii_alphanumeric()
                || previous.is_ascii_lowercase() && byte.is_ascii_uppercase();
            if starts_word && !result.is_empty() {
                whole_words = result.len();
                result.push('_');
            }
            result.push(byte.to_ascii_lowercase() as char);
            if result.len() > LONGEST_NAME {
                let kept = if whole_words > 0 {
                    whole_words
                } else {
                    LONGEST_NAME
                };
                result.truncate(kept);
                break;
            }
        }
        previous = byte;
    }
    if result.is_empty() {
        result.push_str("unnamed");
    }
    result
}

/// Text as a span of code in documentation.
pub fn code_span(text: &str) -> String {
    if text.contains('`') {
        format!("`` {text} ``")
    } else {
        format!("`{text}`")
    }
}

/// A sentence of documentation that lists some names after `opening`, on as many lines as it takes.
pub fn listing(opening: &str, names: &[&str]) -> String {
    let mut text = opening.to_string();
    let mut line_start = 0;
    for (index, name) in names.iter().enumerate() {
        if text.len() - line_start > COMMENT_WIDTH {
            text.push('\n');
            line_start = text.len();
        } else {
            text.push(' ');
        }
        text.push_str(&code_span(name));
        text.push(if index + 1 == names.len() { '.' } else { ',' });
    }
    text
}

#[cfg(test)]
mod tests {
    use super::snake_case;

    #[test]
    fn any_name_becomes_a_short_one_in_snake_case() {
        assert_eq!(snake_case("list(TypeExpr)"), "list_type_expr");
        assert_eq!(snake_case("__INT__32"), "int_32");
        assert_eq!(
            snake_case("separated_nonempty_list(A,b)"),
            "separated_nonempty"
        );
        assert_eq!(snake_case(&"x".repeat(50)), "x".repeat(20));
        assert_eq!(snake_case("式"), "unnamed");
    }
}
