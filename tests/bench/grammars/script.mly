/* A language with every hard spot. It is joined with `script_lexer.mly` or with `script_tokens.mly`. */
%{
fn mix(left: i64, right: i64) -> i64 {
    left.wrapping_mul(31).wrapping_add(right)
}
%}
%left "<" ">" "=="
%nonassoc ".."
%left ">>"
%left "+" "-"
%left "*" "/"
%start <i64> block
%type <i64> statement suite cases ty types expr atom arguments
%%
block:
  | s = statement                                           { s }
  | b = block; s = statement                                { mix(b, s) }

statement:
  | DIRECTIVE; NL                                           { 1 }
  | "let"; n = NAME; ":"; t = ty; "="; e = expr; NL         { mix(mix(n.len() as i64, t), e) }
  | "type"; n = NAME; "="; t = ty; NL                       { mix(n.len() as i64, t) }
  | a = atom; "="; e = expr; NL                             { mix(a, e) }
  | e = expr; NL                                            { e }
  | "return"; e = expr; NL                                  { mix(e, 2) }
  | "if"; e = expr; s = suite                               { mix(e, s) }
  | "for"; n = NAME; "in"; e = expr; s = suite              { mix(mix(n.len() as i64, e), s) }
  | "match"; e = expr; ":"; NL; INDENT; c = cases; DEDENT   { mix(e, c) }

suite: ":"; NL; INDENT; b = block; DEDENT                   { b }

cases:
  | e = expr; s = suite                                     { mix(e, s) }
  | c = cases; e = expr; s = suite                          { mix(mix(c, e), s) }

ty:
  | n = NAME                                                { n.len() as i64 }
  | n = NAME; "<"; t = types; ">"                           { mix(n.len() as i64, t) }

types:
  | t = ty                                                  { t }
  | all = types; ","; t = ty                                { mix(all, t) }

expr:
  | a = atom                                                { a }
  | a = expr; o = operator; b = expr                        { mix(mix(a, b), o) }

%inline operator: "<" { 3 } | ">" { 4 } | "==" { 5 } | ".." { 6 } | ">>" { 7 } | "+" { 8 } | "-" { 9 } | "*" { 10 } | "/" { 11 }

atom:
  | n = NAME                                                { n.len() as i64 }
  | n = INT                                                 { n }
  | text = FLOAT | text = STRING | text = REGEX             { text.len() as i64 + 12 }
  | "("; e = expr; ")"                                      { e }
  | "["; all = arguments; "]"                               { mix(all, 13) }
  | a = atom; "."; n = NAME                                 { mix(a, n.len() as i64) }
  | a = atom; "("; all = arguments; ")"                     { mix(a, all) }

arguments:
  | e = expr                                                { e }
  | all = arguments; ","; e = expr                          { mix(all, e) }
