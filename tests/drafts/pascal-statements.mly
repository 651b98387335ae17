// Pascal's statements, printed back as text.
// keeps: begin a := 1 ; p ; q ( a , b ) ; end
// keeps: if a then if b then p else q
// keeps: if a then while b do p else q
// keeps: case a of 1 : p ; 2 , 3 : if b then q ; end
// keeps: case a of 1 : p ; else q end
// keeps: repeat a := a + b * 2 until not a = b
%{
fn join(parts: Vec<String>) -> String { parts.join("; ") }
%}
%token <&'input str> ID r"[a-z][a-z0-9_]*"
%token <&'input str> INT r"[0-9]+"
%token BEGIN "begin" END "end" IF "if" THEN "then" WHILE "while" DO "do" REPEAT "repeat"
%token UNTIL "until" CASE "case" OF "of" ELSE "else" NOT "not" OR "or" AND "and"
%token ASSIGN ":=" LPAREN "(" COMMA "," RPAREN ")" SEMI ";" COLON ":" EQ "="
%token PLUS "+" STAR "*"
%skip " "
%nonassoc EQ
%left PLUS OR
%left STAR AND
%start <String> statement
%type <String> expr arm
%%
statement:
  | x = ID ASSIGN e = expr { format!("{x} := {e}") }
  | p = ID a = loption(delimited(LPAREN, separated_nonempty_list(COMMA, expr), RPAREN)) { format!("{p}({})", join(a)) }
  | BEGIN s = separated_list(SEMI, statement) SEMI? END { join(s) }
  | IF c = expr THEN t = statement e = else_part { format!("if {c} {t} {e}") }
  | WHILE c = expr DO s = statement { format!("while {c} {s}") }
  | REPEAT s = separated_list(SEMI, statement) UNTIL c = expr { format!("repeat {} {c}", join(s)) }
  | CASE c = expr OF a = separated_nonempty_list(SEMI, arm) SEMI? e = else_part END { format!("case {c} {} {e}", join(a)) }
else_part -> String:
  | { String::new() }
  | ELSE s = statement { s }
arm: l = separated_nonempty_list(COMMA, INT) COLON s = statement { format!("{l:?}: {s}") }
expr:
  | x = ID { x.to_string() }
  | n = INT { n.to_string() }
  | LPAREN e = expr RPAREN { e }
  | NOT e = expr { format!("(not {e})") }
  | a = expr EQ b = expr { format!("({a} = {b})") }
  | a = expr PLUS b = expr { format!("({a} + {b})") }
  | a = expr OR b = expr { format!("({a} or {b})") }
  | a = expr STAR b = expr { format!("({a} * {b})") }
  | a = expr AND b = expr { format!("({a} and {b})") }
