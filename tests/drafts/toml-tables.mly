// A configuration file whose line ends are white space.
// keeps: a = 1 b . c = "x" [ t ] d = [ 1 , 2 , ]
// keeps: [ t . u ] [ [ v ] ] a = { x = 1 , y = [ ] }
// keeps: a = [ [ 1 ] , [ 2 ] ] [ t ] b = true c = 2
// keeps: [ t ] a = 1 b = 2 [ u ] c = 3
%{
#[derive(Debug)]
pub enum Value { Scalar(String), Array(Vec<Value>), Table(Vec<(String, Value)>) }
%}
%token <&'input str> ID r"[a-z][a-z0-9_]*"
%token <&'input str> INT r"[0-9]+"
%token <&'input str> STRING r#""[^"]*""#
%token TRUE "true"
%token LBRACKET "[" RBRACKET "]" EQ "=" DOT "." COMMA "," LBRACE "{" RBRACE "}"
%skip " "
%start <Vec<(String, Value)>> file
%%
file: all = entry* { all }
entry -> (String, Value):
  | p = binding { p }
  | "["; k = key; "]"; ps = binding* { (k, Value::Table(ps)) }
  | "["; "["; k = key; "]"; "]"; ps = binding* { (k, Value::Array(vec![Value::Table(ps)])) }
binding -> (String, Value): k = key; "="; v = value { (k, v) }
key -> String:
  | k = ID { k.to_string() }
  | a = key; "."; b = key { format!("{a}.{b}") }
value -> Value:
  | s = INT { Value::Scalar(s.into()) }
  | s = STRING { Value::Scalar(s.into()) }
  | "true" { Value::Scalar("true".into()) }
  | "["; vs = separated_list(",", value); ","?; "]" { Value::Array(vs) }
  | "{"; ps = separated_list(",", binding); "}" { Value::Table(ps) }
