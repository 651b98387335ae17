/* The `%eof` token is also a real one: the last line need not have its end. */
%token W NL
%eof NL
%start <usize> lines
%%
lines: W; NL; rest = terminated(W, NL)*  { 1 + rest.len() }
