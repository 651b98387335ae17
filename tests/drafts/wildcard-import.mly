// keeps: import a . b . * ;
// keeps: import a . b as c ;
// keeps: import a . { b , c } ; import d ;
%token ID r"[a-z]" IMPORT "import" SEMI ";" DOT "." STAR "*" AS "as" LC "{" COMMA "," RC "}"
%skip " "
%start file
%%
file: declaration*
declaration: "import" path tail ";"
tail: | /* empty */ | "." "*" | "as" ID | "." "{" separated_nonempty_list(",", ID) "}"
path: separated_nonempty_list(".", ID)
