%{
#[derive(Debug, PartialEq)]
pub enum Problem { Range, Zero, Lexer(char) }

impl From<std::num::TryFromIntError> for Problem {
    fn from(_: std::num::TryFromIntError) -> Problem { Problem::Range }
}

macro_rules! refuse { ($problem:expr) => { return Err($problem) } }
%}
%error <Problem>
%parameter <log: &mut Vec<i64>>
%token <i64> INT
%token SLASH MINUS
%start <(u8, u8)> bytes
%start <i64> quotient
%%
bytes: a = byte; b = byte { log.push(-1); (a, b) }
%inline byte: n = INT { log.push(n); u8::try_from(n)? }

quotient:
  | a = INT; SLASH; b = divisor { a / b }
  | MINUS; n = INT { if n == 0 { refuse!(Problem::Zero) } -n }
%inline divisor -> i64: n = INT { if n == 0 { return Err(Problem::Zero); } else if n < 0 { return Ok(1); } n }
