// OCaml's type expressions.
// top -> in: a * b -> c
// top -> in: a -> b * c
// top * in: a * b list
// top -> in: a list -> b option
// top as in: a -> b as ' c
// keeps: ( a , b ) map list * ( a -> b )
// keeps: l : a -> ' b M . t
%{
#[derive(Debug)]
pub enum Type { Var(String), Con(String, Vec<Type>), Tuple(Vec<Type>), Arrow(Option<String>, Box<Type>, Box<Type>), Alias(Box<Type>, String) }
%}
%token <&'input str> ID r"[a-z][a-z0-9_]*"
%token <&'input str> UID r"[A-Z][A-Za-z0-9_]*"
%token AS "as"
%token PRIME "'" LPAREN "(" RPAREN ")" COMMA "," STAR "*" ARROW "->" COLON ":"
%token DOT "."
%skip " "
%start <Type> typ
%%
typ:
  | "'"; v = ID { Type::Var(v.into()) }
  | "("; t = typ; ")" { t }
  | c = path { Type::Con(c, vec![]) }
  | t = typ; c = path { Type::Con(c, vec![t]) }
  | "("; t = typ; ","; mut ts = separated_nonempty_list(",", typ); ")"; c = path { ts.insert(0, t); Type::Con(c, ts) }
  | t = typ; "*"; mut ts = separated_nonempty_list("*", typ) { ts.insert(0, t); Type::Tuple(ts) }
  | a = typ; "->"; b = typ { Type::Arrow(None, Box::new(a), Box::new(b)) }
  | l = ID; ":"; a = typ; "->"; b = typ { Type::Arrow(Some(l.into()), Box::new(a), Box::new(b)) }
  | t = typ; "as"; "'"; v = ID { Type::Alias(Box::new(t), v.into()) }
path -> String:
  | x = ID { x.to_string() }
  | m = UID; "."; p = path { format!("{m}.{p}") }
