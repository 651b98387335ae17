//! Tells functions from tuples, and generic calls from comparisons: `cargo run -p arrows -- '(a, b) => f<T>(a) < b;'`

mod ast;

use std::process::ExitCode;

use trilith_runtime::ErrorReport;

trilith_runtime::parser_mod!(parser);

/// Gives a line for each statement.
fn show(text: &str) -> Result<String, ErrorReport> {
    let statements = parser::program_from_str(text).into_result("input", text)?;
    let lines: Vec<String> = statements.iter().map(ToString::to_string).collect();
    Ok(lines.join("\n"))
}

fn main() -> ExitCode {
    match show(&std::env::args().skip(1).collect::<Vec<_>>().join(" ")) {
        Ok(lines) => println!("{lines}"),
        Err(report) => {
            eprintln!("{report}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::show;

    #[test]
    fn an_arrow_makes_a_tuple_parameters() {
        assert_eq!(show("(a, b);").unwrap(), "tuple(a, b)");
        assert_eq!(show("(a, b) => a + b;").unwrap(), "fn(a, b) { (a + b) }");
        assert_eq!(
            show("(a, b: Map<K, List<V>>) => () => (a);").unwrap(),
            "fn(a, b: Map[K, List[V]]) { fn() { a } }"
        );
    }

    #[test]
    fn a_bracket_makes_a_comparison_a_call() {
        assert_eq!(show("f < T > x;").unwrap(), "((f < T) > x)");
        assert_eq!(show("f<T>(x);").unwrap(), "f[T](x)");
        assert_eq!(show("1 + f<T>(x) * 2;").unwrap(), "(1 + (f[T](x) * 2))");
        assert_eq!(show("g(f<A, B>(x));").unwrap(), "g(f[A, B](x))");
        assert_eq!(show("g(f<A, B>x);").unwrap(), "g((f < A), (B > x))");
    }

    #[test]
    fn a_shift_can_close_two_lists_of_types() {
        assert_eq!(show("f<A<B>>(x);").unwrap(), "f[A[B]](x)");
        assert_eq!(show("f<A<B>>x;").unwrap(), "((f < A) < (B >> x))");
    }

    #[test]
    fn an_error_expects_what_any_reading_can_take() {
        let report = show("let f = (a, b c) => a;").unwrap_err().to_string();
        let expected = "expected `)`, `,`, `:` or an operator, found `c`";
        assert!(report.contains(expected), "{report}");
    }
}
