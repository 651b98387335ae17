// Linear temporal logic.
// top && in: p && q until r
// top || in: p && q || r
// top -> in: p || q -> eventually r
// top until in: ! p until q
// top -> in: always p -> q
// keeps: always ( p -> next ! q release r )
// keeps: always eventually [ 1 , 5 ] p until [ 0 , 2 ] q
%{
#[derive(Debug)]
pub enum Ltl { Prop(String), Unary(String, Box<Ltl>), Binary(String, Box<Ltl>, Box<Ltl>) }
%}
%token <&'input str> ID r"[a-z][a-z0-9_]*"
%token <&'input str> INT r"[0-9]+"
%token NEXT "next" ALWAYS "always" EVENTUALLY "eventually" UNTIL "until" RELEASE "release"
%token LPAREN "(" RPAREN ")" BANG "!" ANDAND "&&" OROR "||" ARROW "->" LBRACKET "["
%token COMMA "," RBRACKET "]"
%skip " "
%right "->"
%left "||"
%left "&&"
%start <Ltl> formula
%%
let formula :=
  | p = ID; { Ltl::Prop(p.to_string()) }
  | "("; f = formula; ")"; { f }
  | o = prefix; f = formula; { Ltl::Unary(o, Box::new(f)) }
  | a = formula; o = boolean; b = formula; { Ltl::Binary(o, Box::new(a), Box::new(b)) }
  | a = formula; o = temporal; b = formula; { Ltl::Binary(o, Box::new(a), Box::new(b)) }
let prefix -> String :=
  | "!"; { "not".into() }
  | "next"; { "X".into() }
  | "always"; i = loption(interval); { format!("G{i}") }
  | "eventually"; i = loption(interval); { format!("F{i}") }
let boolean -> String ==
  | "&&"; { "and".into() }
  | "||"; { "or".into() }
  | "->"; { "implies".into() }
let temporal -> String :=
  | "until"; i = loption(interval); { format!("U{i}") }
  | "release"; { "R".into() }
let interval -> String :=
  | "["; a = INT; ","; b = INT; "]"; { format!("[{a},{b}]") }
