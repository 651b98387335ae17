// An assembler's lines, each ended by a semicolon.
// keeps: l : mov a , 4 ( b ) ; ret ;
// keeps: l : ; ; . word 1 + 2 * 3 , l ;
// keeps: ld a , ( b ) ; ld a , - 8 + x ( b ) ;
// keeps: n = ( 1 + 2 ) * 3 ; l : . byte n ;
%{
#[derive(Debug)]
pub enum Line { Instruction(Option<String>, String, Vec<String>), Directive(Option<String>, String, Vec<String>), Constant(String, String), Empty(Option<String>) }
%}
%token <&'input str> ID r"[a-z][a-z0-9_]*"
%token <&'input str> INT r"[0-9]+"
%token SEMI ";" COMMA "," DOT "." EQ "=" COLON ":" LPAREN "(" RPAREN ")"
%token MINUS "-" PLUS "+" STAR "*"
%skip " "
%start <Vec<Line>> program
%type <String> label operand expr
%%
program: ls = terminated(line, ";")* { ls }
line -> Line:
  | l = label? m = ID os = separated_list(",", operand) { Line::Instruction(l, m.into(), os) }
  | l = label? "." d = ID es = separated_list(",", expr) { Line::Directive(l, d.into(), es) }
  | n = ID "=" e = expr { Line::Constant(n.into(), e) }
  | l = label? { Line::Empty(l) }
label: l = ID ":" { l.to_string() }
operand:
  | e = expr { e }
  | e = expr? "(" r = ID ")" { format!("[{r}+{}]", e.unwrap_or_default()) }
expr:
  | n = INT { n.to_string() }
  | x = ID { x.to_string() }
  | "(" e = expr ")" { e }
  | "-" e = expr { format!("(-{e})") }
  | a = expr "+" b = expr { format!("({a}+{b})") }
  | a = expr "*" b = expr { format!("({a}*{b})") }
