%start main
%%
main: { () }
