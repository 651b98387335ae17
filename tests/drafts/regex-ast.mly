// Regular expressions.
// top | in: a b | c d
// top | in: a | b *
// top | in: a + b | c ?
// keeps: ( a | b ) * a b b
// keeps: a { 2 , 3 } [ ^ a - z 0 ] + .
// keeps: a * ? b
%{
#[derive(Debug)]
pub enum Re { Char(char), Any, Class(bool, Vec<(char, char)>), Seq(Box<Re>, Box<Re>), Alt(Box<Re>, Box<Re>), Repeat(Box<Re>, u32, Option<u32>) }
%}
%token <char> LETTER r"[a-z]"
%token <u32> DIGIT r"[0-9]"
%token DOT "." LPAREN "(" RPAREN ")" LBRACKET "[" CARET "^" RBRACKET "]" BAR "|"
%token STAR "*" PLUS "+" QUESTION "?" LBRACE "{" COMMA "," RBRACE "}" MINUS "-"
%skip " "
%start <Re> regex
%%
regex:
  | c = character { Re::Char(c) }
  | "." { Re::Any }
  | "("; r = regex; ")" { r }
  | "["; n = boption("^"); items = item+; "]" { Re::Class(n, items) }
  | a = regex; b = regex { Re::Seq(Box::new(a), Box::new(b)) }
  | a = regex; "|"; b = regex { Re::Alt(Box::new(a), Box::new(b)) }
  | r = regex; q = quantifier { Re::Repeat(Box::new(r), q.0, q.1) }
quantifier -> (u32, Option<u32>):
  | "*" { (0, None) }
  | "+" { (1, None) }
  | "?" { (0, Some(1)) }
  | "{"; m = DIGIT; ","; n = DIGIT?; "}" { (m, n) }
item -> (char, char):
  | c = character { (c, c) }
  | a = character; "-"; b = character { (a, b) }
character -> char:
  | c = LETTER { c }
  | d = DIGIT { char::from_digit(d, 10).unwrap() }
