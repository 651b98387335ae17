/* In layers, as LALRPOP has no precedence declarations and every parser is to do the same work. */
%external_tokens <crate::workloads::expr::Token>
%token <i64> Number
%token Plus "+" Minus "-" Times "*" Slash "/" Open "(" Close ")"
%start <i64> sum
%%
sum:
  | a = sum; "+"; b = product   { a.wrapping_add(b) }
  | a = sum; "-"; b = product   { a.wrapping_sub(b) }
  | p = product                 { p }

product -> i64:
  | a = product; "*"; b = atom  { a.wrapping_mul(b) }
  | a = product; "/"; b = atom  { a ^ b }
  | a = atom                    { a }

atom -> i64:
  | n = Number                  { n }
  | "-"; a = atom               { a.wrapping_neg() }
  | "("; s = sum; ")"           { s }
