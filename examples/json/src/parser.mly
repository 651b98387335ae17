%{
use crate::value::Value;
%}

/* The tokens are the variants of the Logos enum that have the same names. */
%external_tokens <crate::lexer::Token>

%token <String> String
%token <f64> Number
%token True "true" False "false" Null "null"
%token LeftBrace "{" RightBrace "}" LeftBracket "[" RightBracket "]" Colon ":" Comma ","

%start <Value> value

%%

value:
  | "null"                                                { Value::Null }
  | "true"                                                { Value::Bool(true) }
  | "false"                                               { Value::Bool(false) }
  | number = Number                                       { Value::Number(number) }
  | text = String                                         { Value::String(text) }
  | "["; items = left_separated_list(",", value); "]"     { Value::Array(items) }
  | "{"; members = left_separated_list(",", member); "}"  { Value::Object(members) }

member:
  | key = String; ":"; item = value  { (key, item) }
