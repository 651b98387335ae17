/* After a long chain, `RIGHT` reduces all the way down the stack before it is refused. */
%token N ARROW LEFT RIGHT
%right ARROW
%start <usize> t
%%
t:
  | N { 0 }
  | a = t; ARROW; b = t { a + 1 + b }
  | LEFT; inner = t; RIGHT { inner }
