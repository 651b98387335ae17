%token A "a"
%start <()> main
%%
main: one("word") A %if X == "a" {}
one(Mode): A %if Mod == "word" {}
