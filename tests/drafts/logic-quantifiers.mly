// First-order formulae. A quantifier reaches as far right as it can.
// top | in: p & q | r
// top -> in: p | q -> r & s
// top <-> in: p -> q <-> r
// top & in: ~ p & q
// top & in: p & exists x . q | r
// keeps: forall x y . r ( x , f ( y ) ) -> ~ x = y
// keeps: f ( x ) = y & ( p )
%{
#[derive(Debug)]
pub enum Formula { Atom(String, Vec<String>), Not(Box<Formula>), Binary(&'static str, Box<Formula>, Box<Formula>), Bind(bool, Vec<String>, Box<Formula>) }
fn bin(op: &'static str, a: Formula, b: Formula) -> Formula { Formula::Binary(op, Box::new(a), Box::new(b)) }
%}
%token <&'input str> ID r"[a-z][a-z0-9_]*"
%token FORALL "forall" EXISTS "exists"
%token EQ "=" LPAREN "(" RPAREN ")" TILDE "~" DOT "." AMP "&" BAR "|"
%token ARROW "->" EQUIV "<->" COMMA ","
%skip " "
%start <Formula> formula
%%
let formula :=
  | p = name; args = loption(arguments); { Formula::Atom(p, args) }
  | a = term; "="; b = term; { Formula::Atom("=".into(), vec![a, b]) }
  | "("; f = formula; ")"; { f }
  | "~"; f = formula; { Formula::Not(Box::new(f)) }
  | a = formula; op = connective; b = formula; { bin(op, a, b) }
  | q = quantifier; xs = name+; "."; f = formula; { Formula::Bind(q, xs, Box::new(f)) }
let connective -> &'static str :=
  | "&"; { "and" }
  | "|"; { "or" }
  | "->"; { "implies" }
  | "<->"; { "iff" }
let quantifier -> bool :=
  | "forall"; { true }
  | "exists"; { false }
let term -> String :=
  | x = name; { x }
  | f = name; args = arguments; { format!("{f}({})", args.join(",")) }
let arguments -> Vec<String> :=
  | "("; ts = separated_nonempty_list(",", term); ")"; { ts }
let name -> String :=
  | x = ID; { x.to_string() }
