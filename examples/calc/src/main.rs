//! Evaluates its arguments as one expression, or else each line of standard input.

mod lexer;

use std::ops::Range;
use std::process::ExitCode;

use trilith_runtime::ParseError;

trilith_runtime::parser_mod!(parser);

/// What went wrong, and in which bytes of the input.
#[derive(Debug)]
pub struct Mistake {
    message: String,
    span: Range<usize>,
}

impl Mistake {
    fn new(message: impl Into<String>, span: Range<usize>) -> Mistake {
        Mistake {
            message: message.into(),
            span,
        }
    }

    fn overflow(span: Range<usize>) -> Mistake {
        Mistake::new("the number is too large", span)
    }

    fn underline(&self, text: &str) -> String {
        let indent = " ".repeat(text[..self.span.start].chars().count());
        let carets = "^".repeat(text[self.span.clone()].chars().count().max(1));
        format!(
            "error: {}\n  {}\n  {indent}{carets}",
            self.message,
            text.replace('\t', " ")
        )
    }
}

fn evaluate(text: &str) -> Result<i64, Mistake> {
    let unexpected = |found: &str, expected: &[String], span| {
        Mistake::new(
            format!("unexpected {found}; expected one of {}", expected.join(" ")),
            span,
        )
    };
    parser::expr(lexer::lex(text)).map_err(|error| match error {
        ParseError::UnrecognizedToken {
            token: (start, _, end),
            expected,
        } => unexpected(&format!("`{}`", &text[start..end]), &expected, start..end),
        ParseError::UnrecognizedEof { location, expected } => {
            unexpected("end", &expected, location..location)
        }
        ParseError::User { error } => error,
        // Trilith never reports `ExtraToken`, and this lexer has errors of its own.
        ParseError::InvalidToken { .. } | ParseError::ExtraToken { .. } => {
            Mistake::new("syntax error", 0..text.len())
        }
    })
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let lines: Box<dyn Iterator<Item = String>> = if arguments.is_empty() {
        Box::new(
            std::io::stdin()
                .lines()
                .map_while(Result::ok)
                .filter(|line| !line.trim().is_empty()),
        )
    } else {
        Box::new(std::iter::once(arguments.join(" ")))
    };
    let mut status = ExitCode::SUCCESS;
    for line in lines {
        match evaluate(&line) {
            Ok(value) => println!("{value}"),
            Err(mistake) => {
                eprintln!("{}", mistake.underline(&line));
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

#[cfg(test)]
mod tests {
    use super::evaluate;

    fn error(text: &str) -> String {
        evaluate(text).unwrap_err().underline(text)
    }

    #[test]
    fn follows_precedence_and_associativity() {
        for (text, value) in [
            ("2 + 3 * 4", 14),
            ("10 - 3 - 2", 5),
            ("2 ^ 3 ^ 2", 512),
            ("-2 ^ 2", -4),
            ("-(1 + 2) * 3", -9),
        ] {
            assert_eq!(evaluate(text).unwrap(), value, "{text}");
        }
    }

    #[test]
    fn underlines_the_mistake() {
        assert_eq!(
            error("1 + * 2"),
            "error: unexpected `*`; expected one of NUMBER \"-\" \"(\"\n  1 + * 2\n      ^"
        );
        assert_eq!(
            error("8 / (2 - 2)"),
            "error: division by zero\n  8 / (2 - 2)\n      ^^^^^^^"
        );
        assert_eq!(error("1 + é"), "error: unknown character\n  1 + é\n      ^");
        assert!(error("(1").ends_with("\")\"\n  (1\n    ^"));
    }
}
