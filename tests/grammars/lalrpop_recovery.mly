/* Recovery as LALRPOP has it. */
%token <i64> NUM r"[0-9]+"
%token PLUS "+" LEFT "(" RIGHT ")" END ";"
%skip " "
%lalrpop_recovery
%start <String> sum statement

%%

statement: s = sum; ";"  { s }

sum:
  | t = term                { t }
  | a = sum; "+"; b = term  { format!("{a}+{b}") }

term -> String:
  | n = NUM                 { n.to_string() }
  | "("; s = sum; ")"       { format!("({s})") }
  | e = error               { format!("[{:?} {}]", $loc, e.dropped_tokens.len()) }
