%token ID
%%
array: '[' items ']' | '[' items ',' ']' ;
items: ID | ID[head] ',' items[tail] { $$ = cons($head, $tail); } ;
