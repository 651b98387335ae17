%token PUB "pub" ID LP "(" RP ")" EQ "="
%start item
%%
item:
  | "pub"?; ID; "("; ")"  { () }
  | ID; "="; ID           { () }
