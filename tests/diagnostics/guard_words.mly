%token A "a"
%start <()> main
%%
main: one("word") {}
one(Mode): Mode %if Mode == "word" {}
