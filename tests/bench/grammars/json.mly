/* The actions fold a checksum, so that the parser is measured and not the allocator. */
%{ use crate::workloads::mix; %}
%external_tokens <crate::workloads::json::Token>
%token <i64> Number Text
%token True False Null OpenBrace "{" CloseBrace "}" OpenBracket "[" CloseBracket "]" Colon ":" Comma ","
%start <i64> value
%%
value:
  | Null                    { 1 }
  | True                    { 2 }
  | False                   { 3 }
  | n = Number              { n }
  | t = Text                { t }
  | "["; "]"                { 4 }
  | "["; v = values; "]"    { mix(v, 5) }
  | "{"; "}"                { 6 }
  | "{"; m = members; "}"   { mix(m, 7) }

values -> i64:
  | v = value                      { v }
  | all = values; ","; v = value   { mix(all, v) }

members -> i64:
  | m = member                       { m }
  | all = members; ","; m = member   { mix(all, m) }

member -> i64:
  | key = Text; ":"; v = value  { mix(key, v) }
