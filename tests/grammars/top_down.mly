%token <usize> N
%token PLUS LP RP
%start <usize> sum
%%
/* These two end in each other. */
sum: a = atom; b = more { a + b }
more -> usize: { 0 } | PLUS; rest = sum { rest }
atom -> usize: n = N { n } | LP; all = sum*; RP { all.iter().sum() }
