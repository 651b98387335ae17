%grmtools{yacckind: Grmtools}
%start Expr
%token INT
%avoid_insert "INT"
%epp INT "an integer"
%parse-param scale: &'a u64
%%
Expr -> Result<u64, ()>:
      Expr '+' Term { Ok($1? + $3?) }
    | Term { $1 }
    ;
Term -> Result<u64, ()>: Term "*" Factor { fn same<'a>(x: &'a u64) -> &'a u64 { x } Ok(same(&$1?) * $3?) } | Factor { $1 };
Factor -> Result<u64, ()>: '(' Expr ')' { $2 } | 'INT' { Ok(*scale) };
