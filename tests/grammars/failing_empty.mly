/* The action of `nothing` may run on a token that turns out to be wrong. */
%token A B C
%error <&'static str>
%start <()> s
%%
s: A; nothing; B
nothing -> (): { Err("it ran")? } | C { () }
