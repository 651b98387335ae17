// --backend ll1
%token N PLUS LP RP
%start sum
%%
sum: atom | sum PLUS atom
atom: N | LP N+ RP
