%token <i64> INT
%token BANG
%precedence BANG
%precedence HI
%start <i64> w e a
%expect 6
%allow unused_precedence, never_reduced
%%
w: v = w %prec HI { v } | n = INT { n }
e: pad; v = e; BANG { v } | n = INT { n }
pad: %prec HI
a: v = b { v } | n = INT { n }
b: v = a; pad { v }
