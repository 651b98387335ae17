%token <i64> INT
%token NEWLINE EOF
%eof EOF
%start <(Vec<i64>, usize)> file
%start <i64> number
%%
file: numbers = terminated(INT, NEWLINE)*; EOF { (numbers, $startpos($2)) }
number: n = INT { n }
