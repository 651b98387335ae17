whole -> Value<'input>:
  | v = value  { v }

value -> Value<'input>:
  | Null                                    { Value::Null($span) }
  | True                                    { Value::Bool($span, true) }
  | False                                   { Value::Bool($span, false) }
  | Number                                  { Value::Number($span, &text[$span]) }
  | Text                                    { Value::Text($span, &text[$span]) }
  | OpenBracket; CloseBracket               { Value::Array($span, Vec::new()) }
  | OpenBracket; all = items; CloseBracket  { Value::Array($span, all) }
  | OpenBrace; CloseBrace                   { Value::Object($span, Vec::new()) }
  | OpenBrace; all = members; CloseBrace    { Value::Object($span, all) }

items -> Vec<Value<'input>>:
  | v = value                          { vec![v] }
  | mut all = items; Comma; v = value  { all.push(v); all }

members -> Vec<Member<'input>>:
  | m = member                            { vec![m] }
  | mut all = members; Comma; m = member  { all.push(m); all }

member -> Member<'input>:
  | key = key; Colon; value = value  { Member { span: $span, key, value } }

key -> Key<'input>:
  | Text  { Key { span: $span, text: &text[$span] } }
