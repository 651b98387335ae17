/* Layers that tables pass in one leap, under the recovery that depends on where such a climb stops. After the second
   start symbol, fewer tokens can follow an operand. */
%lalrpop_recovery
%token <u64> N
%token OR AND LESS PLUS TIMES POWER NOT BANG LP RP COMMA
%start any sum
%%
any -> String: x = all { x } | a = any; OR; b = all { format!("({a}|{b} {:?})", $span) }
all -> String: x = test { x } | a = all; AND; b = test { format!("({a}&{b})") } | a = all; AND; error { a + "&?" }
test -> String: x = sum { x } | a = sum; LESS; b = sum { format!("({a}<{b})") }
sum -> String: x = product { x } | a = sum; PLUS; b = product { format!("({a}+{b})") } | a = sum; error; BANG { a + "?!" }
product -> String: x = prefix { x } | a = product; TIMES; b = prefix { format!("({a}*{b} {:?})", $loc(a)) }
prefix -> String: x = power { x } | NOT; x = prefix { format!("~{x}") }
power -> String: x = atom { x } | a = atom; POWER; b = prefix { format!("({a}^{b})") }
atom -> String:
  | n = N { n.to_string() }
  | LP; x = sum; RP { x }
  | f = atom; LP; a = sum; COMMA; b = product; RP { format!("{f}({a},{b})") }
  | LP; error; RP { format!("?{:?}", $span) }
