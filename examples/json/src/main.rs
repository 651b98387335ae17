//! Exits with 0 if the given file is JSON, and with 1 if not.

mod lexer;
mod value;

use std::process::ExitCode;

use logos::Logos;
use value::Value;

trilith_runtime::parser_mod!(parser);

fn parse(bytes: &[u8]) -> Result<Value, String> {
    let text = std::str::from_utf8(bytes).map_err(|error| error.to_string())?;
    parser::value(lexer::Token::lexer(text).spanned())
        .map_err(|error| error.map_token(|token| format!("{token:?}")).to_string())
}

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: json FILE");
        return ExitCode::from(2);
    };
    let (status, message) = match std::fs::read(&path).map(|bytes| parse(&bytes)) {
        Ok(Ok(value)) => {
            println!("{}", value.describe());
            return ExitCode::SUCCESS;
        }
        Ok(Err(message)) => (1, message),
        Err(error) => (2, error.to_string()),
    };
    eprintln!("{}: {message}", path.display());
    ExitCode::from(status)
}

#[cfg(test)]
mod tests {
    use super::{Value, parse};

    #[test]
    fn builds_the_value() {
        let items = vec![
            Value::Number(-150.0),
            Value::Bool(true),
            Value::Null,
            Value::String("é\n😀".into()),
        ];
        let expected = Value::Object(vec![
            ("a".into(), Value::Array(items)),
            (String::new(), Value::Object(Vec::new())),
        ]);
        assert_eq!(
            parse(r#"{"a": [-1.5e2, true, null, "é\n\ud83d\ude00"], "": {}}"#.as_bytes()),
            Ok(expected)
        );
    }

    #[test]
    fn refuses_what_is_not_json() {
        for text in ["", "[1,]", "{1: 2}", "01", "\"\\x\"", "\"a", "[] []", "nul"] {
            assert!(parse(text.as_bytes()).is_err(), "{text}");
        }
    }

    #[test]
    fn takes_deep_nesting() {
        let text = "[".repeat(200_000) + &"]".repeat(200_000);
        assert_eq!(
            parse(text.as_bytes()).map(|value| value.describe()),
            Ok("an array of length 1".to_string())
        );
    }
}
