/* Nested blocks whose actions change a parameter, so that none of them may run twice. */
%parameter <log: &mut Vec<String>>
%token <String> NAME r"[a-z]+"
%token WHILE "while" OPEN "{" CLOSE "}" END ";"
%skip r"\s+"
%start <String> all
%%
all: items = item*  { items.join(" ") }

item -> String:
  | name = NAME; ";"                       { log.push(name.clone()); name }
  | "while"; NAME; "{"; inner = all; "}"   { format!("({inner})") }
