%token N "n" PUB "pub" SET "=" SEMI ";" START "start"
%skip " "
%start main
%%
main: "start"; all = statement* { all }
statement: target "=" N ";" { ($span, $span($1)) } | error ";" { ($span, $span($1)) }
target: PUB? N
