%external_tokens <Lexeme>
%derive <Clone>
%token A = Op(<>)
%token <i64> B = Number(_) C = Pair(<>, <>)
%start main
%%
main: A B C
