/* `%layout` with `error` productions, for whole lines and for the items of a list. */
%token <&'input str> NAME r"[a-z]+"
%token COLON ":" COMMA "," LPAREN "(" RPAREN ")" LBRACKET "[" RBRACKET "]"
%skip r"\s+"
%layout NL INDENT DEDENT except "(" ")" "[" "]"
%mode main comment
%skip "{-" -> push(comment)
%mode comment
%skip "-}" -> pop
%skip r"(?s:.)"
%start <String> lines flat
%type <String> line item flat_line
%%
lines: all = line+                                      { all.join(" ") }

line:
  | all = item; NL                                      { all }
  | name = NAME; ":"; NL; INDENT; body = lines; DEDENT  { format!("{name}{{{body}}}") }
  | error; NL                                           { "?".to_string() }

item:
  | name = NAME; delimited("(", NAME, ")")?             { name.to_string() }
  | "["; all = separated_nonempty_list(",", element); "]" { format!("[{}]", all.join(" ")) }

element -> String:
  | inner = item                                        { inner }
  | error                                               { "?".to_string() }

/* Only the outermost lines recover, so an error in a block pops its INDENT. */
flat: all = flat_line+                                  { all.join(" ") }

flat_line:
  | name = NAME; NL                                     { name.to_string() }
  | name = NAME; ":"; NL; INDENT; NAME; NL; DEDENT      { name.to_string() }
  | error; NL                                           { "?".to_string() }
