//! The runtime as text, which the generator copies into standalone parsers.

/// The path of each module below `src`, and its source. `errors` takes the place of `lalrpop_util`.
pub const SOURCES: &[(&str, &str)] = &[
    ("errors", include_str!("errors.rs")),
    ("lexeme", include_str!("lexeme.rs")),
    ("recovery", include_str!("recovery.rs")),
    ("render", include_str!("render.rs")),
    ("v1", include_str!("v1/mod.rs")),
    ("v1/descent", include_str!("v1/descent.rs")),
    ("v1/expected", include_str!("v1/expected.rs")),
    ("v1/incremental", include_str!("v1/incremental.rs")),
    ("v1/input", include_str!("v1/input.rs")),
    ("v1/lexer", include_str!("v1/lexer.rs")),
    ("v1/parser", include_str!("v1/parser.rs")),
    ("v1/positions", include_str!("v1/positions.rs")),
    ("v1/recover", include_str!("v1/recover.rs")),
    ("v1/repair", include_str!("v1/repair.rs")),
    ("v1/states", include_str!("v1/states.rs")),
    ("v1/tables", include_str!("v1/tables.rs")),
    ("v1/trials", include_str!("v1/trials.rs")),
    ("v1/values", include_str!("v1/values.rs")),
];

/// What a standalone parser exports in the place of this crate.
pub const EXPORTS: &str = "errors::{ErrorRecovery, ParseError}, lexeme::Lexeme, recovery::{Recovered, Repair, SyntaxError}, render::{line_column, render_error, render_message}";

#[cfg(test)]
mod tests {
    use alloc::string::{String, ToString};
    use alloc::{format, vec};

    /// Everything that can be done with each variant, as text.
    macro_rules! exercise {
        ($error:ident) => {{
            let lists = [vec![], vec!["a"], vec!["a", "b"], vec!["a", "b", "c"]]
                .map(|list| list.into_iter().map(String::from).collect());
            let mut errors = vec![
                $error::InvalidToken { location: 1 },
                $error::ExtraToken { token: (1, 't', 2) },
                $error::from("e"),
            ];
            errors.extend(lists.clone().map(|expected| $error::UnrecognizedEof {
                location: 3,
                expected,
            }));
            errors.extend(lists.map(|expected| $error::UnrecognizedToken {
                token: (4, 't', 5),
                expected,
            }));
            errors.sort();
            let describe = |error: $error<u8, char, &str>| {
                let mapped = error
                    .clone()
                    .map_location(|at| at + 1)
                    .map_token(|token| token.to_ascii_uppercase())
                    .map_error(str::len);
                format!("{error} {error:?} {mapped:?}\n")
            };
            errors.into_iter().map(describe).collect::<String>()
        }};
    }

    #[test]
    fn the_standalone_error_type_acts_as_lalrpops() {
        use crate::{ParseError as Theirs, errors::ParseError as Ours};
        assert_eq!(exercise!(Ours), exercise!(Theirs));
        let recovery = crate::errors::ErrorRecovery::<u8, char, u8> {
            error: Ours::from(1),
            dropped_tokens: vec![],
        };
        assert_eq!(recovery.error.to_string(), "1");
    }
}
