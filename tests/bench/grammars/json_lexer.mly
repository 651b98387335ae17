%external_tokens <crate::lexing::lexicons::Json>
%skip r"[ \t\r\n]+"
%token Number r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?"
%token Text r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#
%token True "true" False "false" Null "null" OpenBrace "{" CloseBrace "}" OpenBracket "[" CloseBracket "]" Colon ":"
%token Comma ","
%allow unused_token
%start nothing
%%
nothing:
