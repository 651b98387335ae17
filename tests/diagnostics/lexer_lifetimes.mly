%generics <'declared>
%parameter <names: &'given [String]>
%state <fine: (&str, &'input str, &'static str, &'declared str, &'given str, &'yielded str)>
%state <last: Option<&'a str>>
%token A "a"
%start main
%%
main -> &'yielded str: A { "" }
