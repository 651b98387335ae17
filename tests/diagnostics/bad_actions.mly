%token <i64> INT
%token A
%start <i64> main
%%
main:
  | INT A { $3 + $0 }
  | number = INT { $1 }
  | number = INT; A; A { $startpos(numbr) + $endpos(1 + 2) + $strtpos }
  | A; A
  | n = INT; INT { n }
