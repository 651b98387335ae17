// keeps: fn f where t : a + b , u : c { }
// keeps: fn f where t : a , { }
// keeps: fn f ;
%token ID r"[a-z]" FN "fn" WHERE "where" COMMA "," COLON ":" PLUS "+" SEMI ";" LC "{" RC "}"
%skip " "
%start item
%%
item: "fn" ID constraints? body
constraints: "where" separated_nonempty_list(",", bound) comma
comma: | /* empty */ | ","
bound: ID ":" separated_nonempty_list("+", ID)
body: ";" | "{" item* "}"
