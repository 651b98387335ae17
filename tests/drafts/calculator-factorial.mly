// A desk calculator that evaluates as it parses.
// top - in: - 2 ^ 2
// top ^ in: 2 ^ 3 !
// top - in: - 3 !
// top + in: 1 + 2 mod 3
// top / in: 1 / 2 ^ 3
// keeps: 2 ^ - 1 * - 3
// keeps: | 1 - | 2 | | + sqrt 4
%{
fn factorial(n: f64) -> f64 { (1..=n as u64).map(|k| k as f64).product() }
%}
%token <f64> NUM r"[0-9]+"
%token MOD "mod" SQRT "sqrt"
%token LPAREN "(" RPAREN ")" BAR "|" PLUS "+" MINUS "-" STAR "*" SLASH "/"
%token CARET "^" BANG "!"
%skip " "
%left PLUS MINUS
%left STAR SLASH
%start <f64> expr
%%
expr:
  | NUM { $1 }
  | LPAREN expr RPAREN { $2 }
  | BAR expr BAR { $2.abs() }
  | expr PLUS expr { $1 + $3 }
  | expr MINUS expr { $1 - $3 }
  | expr STAR expr { $1 * $3 }
  | expr SLASH expr { $1 / $3 }
  | expr MOD expr { $1 % $3 }
  | expr CARET expr { $1.powf($3) }
  | MINUS expr { -$2 }
  | SQRT expr { $2.sqrt() }
  | expr BANG { factorial($1) }
