%token A r"a
%skip r#"b" -> pop
%match A -> leave
%%
