// Quantities with units, such as 3 kg m / s ^ 2.
// top / in: 1 m / s ^ 2
// top + in: 1 m + 2 m / s
// top to in: 1 m + 2 f to y
// keeps: 3 kg m ^ 2 / ( s ^ - 2 a ) to j
// keeps: 5 - 2 m * s
%{
fn apply(op: char, a: String, b: String) -> String { format!("({a} {op} {b})") }
%}
%token <&'input str> ID r"[a-z][a-z0-9_]*"
%token <&'input str> INT r"[0-9]+"
%token TO "to"
%token PLUS "+" MINUS "-" LPAREN "(" RPAREN ")" STAR "*" SLASH "/" CARET "^"
%skip " "
%start <String> quantity
%%
quantity:
  | n = INT; u = unit? { format!("{n} {}", u.unwrap_or_default()) }
  | a = quantity; "+"; b = quantity { apply('+', a, b) }
  | a = quantity; "-"; b = quantity { apply('-', a, b) }
  | a = quantity; "to"; u = unit { apply('>', a, u) }
unit -> String:
  | u = ID { u.to_string() }
  | "("; u = unit; ")" { u }
  | a = unit; "*"?; b = unit { apply('*', a, b) }
  | a = unit; "/"; b = unit { apply('/', a, b) }
  | u = unit; "^"; minus = boption("-"); n = INT { apply('^', u, format!("{}{n}", if minus { "-" } else { "" })) }
