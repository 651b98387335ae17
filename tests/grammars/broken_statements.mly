%{ use core::ops::Range; %}
%token <&'input str> N r"[a-z]+"
%token SET "=" END ";" OPEN "(" CLOSE ")" PUB "+"
%skip r"\s+"
%start <Vec<(usize, Range<usize>)>> all
%%
all: errors = left_list(statement)  { errors.into_iter().flatten().collect() }

statement -> Option<(usize, Range<usize>)>:
  | N; "="; value; ";"    { None }
  | e = error; ";"        { Some(($endpos($0), $loc(e))) }

value: N | "+"; value | "("; value; ")"
