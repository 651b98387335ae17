/* Actions that report errors and go on, and some that fail. It is LL(1). */
%{
#[derive(Clone, Debug, PartialEq)]
pub struct Problem(pub String);

impl From<&str> for Problem {
    fn from(text: &str) -> Problem { Problem(text.to_string()) }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { formatter.write_str(&self.0) }
}
%}
%error <Problem>
%parameter <limit: i64>
%token <i64> INT r"[0-9]+"
%token LPAREN "(" RPAREN ")" SEMICOLON ";" BYTE "byte" BOTH "both" OLD "old" DIVIDE "divide"
%skip r"\s+"
%start <Vec<i64>> all
%%
all: values = list(terminated(item, ";")) { values }

item -> i64:
  | n = number { n }
  | "("; n = item; ")" { $report($span, "needless brackets"); n }
  | "byte"; n = INT { i64::from(u8::try_from(n).map_err(|_| "not a byte")?) }
  | "divide"; a = number; b = divisor { a / b }
  | "both"; n = INT { $report($span(n), "first"); if n > 0 { return Err("second".into()); } n }
  | "old"; n = INT { macro_rules! apply { ($report:ident) => { $report(n) } } apply!(twice) }

%inline number -> i64: n = INT { if n > limit { $report($span, Problem(format!("{n} is too large"))); } n.min(limit) }
%inline divisor -> i64: n = INT { if n == 0 { return Err("division by zero".into()); } n }
%%
fn twice(n: i64) -> i64 { 2 * n }
