// Spreadsheet formulae. As in Excel, a sign binds tighter than a power.
// top + in: a + b * c
// top * in: a ^ b * c
// top & in: a + b & c
// top = in: a & b = c
// top + in: a + b %
// top * in: a : b * c
// keeps: sum ( a : b , - 1 ) % ^ - 2
// keeps: s ! a : b <> pi ( )
%{
pub struct Located<T> { pub at: std::ops::Range<usize>, pub node: T }
pub enum Kind { Leaf(String), Call(String, Vec<Expr>), Unary(char, Box<Expr>), Binary(&'static str, Box<Expr>, Box<Expr>) }
pub type Expr = Located<Kind>;
%}
%token <&'input str> ID r"[a-z][a-z0-9_]*"
%token <&'input str> INT r"[0-9]+"
%token BANG "!" LPAREN "(" COMMA "," RPAREN ")" MINUS "-" PERCENT "%" PLUS "+"
%token STAR "*" CARET "^" AMP "&" COLON ":" EQ "=" LTGT "<>"
%skip " "
%start <Expr> expr
%%
expr: e = located(kind) { e }
located(X) -> Located<X>: node = X { Located { at: $span, node } }
kind -> Kind:
  | n = INT { Kind::Leaf(n.into()) }
  | s = terminated(ID, "!")?; c = ID { Kind::Leaf(format!("{}!{c}", s.unwrap_or(""))) }
  | f = ID; "("; xs = separated_list(",", expr); ")" { Kind::Call(f.into(), xs) }
  | "("; e = expr; ")" { e.node }
  | "-"; e = expr { Kind::Unary('-', Box::new(e)) }
  | e = expr; "%" { Kind::Unary('%', Box::new(e)) }
  | a = expr; o = op; b = expr { Kind::Binary(o, Box::new(a), Box::new(b)) }
op -> &'static str:
  | "+" { "+" }
  | "-" { "-" }
  | "*" { "*" }
  | "^" { "^" }
  | "&" { "&" }
  | ":" { ":" }
  | "=" { "=" }
  | "<>" { "<>" }
