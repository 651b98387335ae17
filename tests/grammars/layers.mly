/* Operators in layers, which the back ends pass in one step, and a chain of rules that is longer than they pass. */
%token <u64> N
%token OR AND LESS PLUS TIMES POWER NOT BANG LP RP COMMA
%start <u64> any
%%
any: x = all { x } | a = any; OR; b = all { a.wrapping_mul(3) ^ b }
all -> u64: x = test { x } | a = all; AND; b = test { a.wrapping_mul(5) ^ b }
test -> u64: x = sum { x } | a = sum; LESS; b = sum { a.wrapping_mul(7) ^ b }
sum -> u64: x = product { x } | a = sum; PLUS; b = product { a.wrapping_mul(11) ^ b }
product -> u64: x = prefix { x } | a = product; TIMES; b = prefix { a.wrapping_mul(13) ^ b }
prefix -> u64: x = power { x } | NOT; x = prefix { !x }
power -> u64: x = suffix { x } | a = suffix; POWER; b = prefix { a.wrapping_mul(17) ^ b }
suffix -> u64:
  | x = wrap0 { x }
  | x = suffix; BANG { x.rotate_left(1) }
  | f = suffix; LP; a = any; COMMA; b = sum; RP { f.wrapping_mul(19) ^ a.wrapping_mul(23) ^ b }
wrap0: x = wrap1 { x }
wrap1: x = wrap2 { x }
wrap2: x = wrap3 { x }
wrap3: x = wrap4 { x }
wrap4: x = wrap5 { x }
wrap5: x = wrap6 { x }
wrap6: x = wrap7 { x }
wrap7: x = wrap8 { x }
wrap8: x = wrap9 { x }
wrap9: x = wrap10 { x }
wrap10: x = wrap11 { x }
wrap11: x = wrap12 { x }
wrap12: x = wrap13 { x }
wrap13: x = wrap14 { x }
wrap14: x = wrap15 { x }
wrap15: x = wrap16 { x }
wrap16: x = wrap17 { x }
wrap17: x = wrap18 { x }
wrap18: x = wrap19 { x }
wrap19: x = wrap20 { x }
wrap20: x = N { x } | LP; x = any; RP { x.rotate_left(2) }
