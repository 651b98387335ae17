/* A statement that no insertion can finish, since a name has a value. */
%token <&'input str> NAME r"[a-z]+"
%token SET "=" PLUS "+" LPAREN "(" RPAREN ")" END ";"
%skip " "
%start <String> program
%%
program: all = statement+              { all.join(" ") }

statement -> &'input str:
  | name = NAME; ";"                   { name }
  | name = NAME; "="; value; ";"       { name }

value: NAME { () } | "+"; value { () } | "("; value; ")" { () }
