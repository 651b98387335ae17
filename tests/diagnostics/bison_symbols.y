%token NUMBER
%%
sum: NUMBRE | sum '+' NUMBER | stuck;
stuck: '(' stuck;
