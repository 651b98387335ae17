%token <i64> INT
%token LP "(" RP ")" LB "[" RB "]" PCT NAME LET USE SEMI EOF LT "<" PLUS "+"
%left NAME
%nonassoc "<"
%left "+"
%start <i64> bracketed one statement comparison
%%
bracketed: "("; n = num; ")" | "["; n = num; "]" { n }
num -> i64: n = INT { n } | n = INT; PCT { n * 100 }

one: LB; n = INT; RB { n }

/* LALR would merge the two contexts of `path`, and lose `USE NAME NAME SEMI`. */
statement: LET; n = path; NAME; EOF | USE; n = path; SEMI; EOF { n }
path -> i64: NAME { 1 } | NAME NAME { 2 }

comparison:
  | INT { $1 }
  | comparison "+" comparison { $1 + $3 }
  | comparison "<" comparison { i64::from($1 < $3) }
