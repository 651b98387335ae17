%token <i64> INT
%token A B
%start main
%%
main: sums = sum*; A; more = list(n = INT; B { n + 1 }) { sums.len() + more.len() }
sum: a = INT; b = INT { a + b }
