%external_tokens <crate::lexing::lexicons::Lua>
%skip r"[ \t\r\n]+"
%skip r"--([^\[\n][^\n]*)?"
%skip r"--\[\[([^\]]|\][^\]])*\]\]"
%token Name r"[A-Za-z_][A-Za-z0-9_]*"
%token Number r"0[xX][0-9a-fA-F]+|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"
%token Text r#""([^"\\\n]|\\(.|\n))*"|'([^'\\\n]|\\(.|\n))*'"#
%token LongText r"\[\[([^\]]|\][^\]])*\]\]"
%token And "and" Break "break" Do "do" Else "else" Elseif "elseif" End "end" False "false" For "for"
%token Function "function" Goto "goto" If "if" In "in" Local "local" Nil "nil" Not "not" Or "or" Repeat "repeat"
%token Return "return" Then "then" True "true" Until "until" While "while" Plus "+" Minus "-" Star "*" Slash "/"
%token Percent "%" Caret "^" Hash "#" Ampersand "&" Tilde "~" Bar "|" ShiftLeft "<<" ShiftRight ">>" FloorDivide "//"
%token Equal "==" NotEqual "~=" AtMost "<=" AtLeast ">=" Less "<" Greater ">" Assign "=" OpenParen "(" CloseParen ")"
%token OpenBrace "{" CloseBrace "}" OpenBracket "[" CloseBracket "]" Label "::" Semicolon ";" Colon ":" Comma ","
%token Dot "." Concat ".." Ellipsis "..."
%allow unused_token
%start nothing
%%
nothing:
