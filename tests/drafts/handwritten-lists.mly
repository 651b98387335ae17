// keeps: begin var a ; var b ; a = b ; end
// keeps: begin end
// keeps: begin a = b ; b = c ; end
%token ID r"[a-z]" BEGIN "begin" END "end" VAR "var" SEMI ";" SET "="
%skip " "
%start block
%%
block: "begin" declarations statements "end"
declarations: | /* empty */ | declaration | declarations declaration
declaration: "var" ID ";"
statements: | /* empty */ | statement | statement statements
statement: ID "=" ID ";"
