whole -> Block<'input>:
  | all = block  { all }

block -> Block<'input>:
  | all = statements                                  { all }
  | mut all = statements; last = returned             { all.push(last); all }
  | mut all = statements; last = returned; Semicolon  { all.push(last); all }

statements -> Block<'input>:
  |                                         { Vec::new() }
  | all = statements; Semicolon             { all }
  | mut all = statements; next = statement  { all.push(next); all }

returned -> Statement<'input>:
  | Return                  { Statement::Return($span, Vec::new()) }
  | Return; values = exprs  { Statement::Return($span, values) }

statement -> Statement<'input>:
  | targets = variables; Assign; values = exprs               { Statement::Assign($span, targets, values) }
  | e = call                                                  { Statement::Call($span, e) }
  | Label; n = name; Label                                    { Statement::Label($span, n) }
  | Break                                                     { Statement::Break($span) }
  | Goto; n = name                                            { Statement::Goto($span, n) }
  | Do; b = block; End                                        { Statement::Do($span, b) }
  | While; e = expr; Do; b = block; End                       { Statement::While($span, e, b) }
  | Repeat; b = block; Until; e = expr                        { Statement::Repeat($span, b, e) }
  | all = branches; End                                       { Statement::If($span, all, None) }
  | all = branches; Else; b = block; End                      { Statement::If($span, all, Some(b)) }
  | For; n = name; Assign; range = exprs; Do; b = block; End  { Statement::Count($span, n, range, b) }
  | For; all = names; In; values = exprs; Do; b = block; End  { Statement::ForIn($span, all, values, b) }
  | Function; p = path; b = body                              { Statement::Function($span, p, None, b) }
  | Function; p = path; Colon; n = name; b = body             { Statement::Function($span, p, Some(n), b) }
  | Local; Function; n = name; b = body                       { Statement::LocalFunction($span, n, b) }
  | Local; all = locals                                       { Statement::Local($span, all, Vec::new()) }
  | Local; all = locals; Assign; values = exprs               { Statement::Local($span, all, values) }

branches -> Vec<(Expr<'input>, Block<'input>)>:
  | If; e = expr; Then; b = block                          { vec![(e, b)] }
  | mut all = branches; Elseif; e = expr; Then; b = block  { all.push((e, b)); all }

name -> Name<'input>:
  | Name  { Name { span: $span, text: &text[$span] } }

path -> Vec<Name<'input>>:
  | n = name                       { vec![n] }
  | mut all = path; Dot; n = name  { all.push(n); all }

names -> Vec<Name<'input>>:
  | n = name                          { vec![n] }
  | mut all = names; Comma; n = name  { all.push(n); all }

locals -> Vec<(Name<'input>, Option<Name<'input>>)>:
  | n = local                           { vec![n] }
  | mut all = locals; Comma; n = local  { all.push(n); all }

local -> (Name<'input>, Option<Name<'input>>):
  | n = name                              { (n, None) }
  | n = name; Less; kind = name; Greater  { (n, Some(kind)) }

variables -> Vec<Expr<'input>>:
  | e = variable                              { vec![e] }
  | mut all = variables; Comma; e = variable  { all.push(e); all }

body -> Body<'input>:
  | OpenParen; parameters = parameters; CloseParen; block = block; End  { Body { parameters, block } }

parameters -> (Vec<Name<'input>>, bool):
  |                               { (Vec::new(), false) }
  | Ellipsis                      { (Vec::new(), true) }
  | all = names                   { (all, false) }
  | all = names; Comma; Ellipsis  { (all, true) }

exprs -> Vec<Expr<'input>>:
  | e = expr                          { vec![e] }
  | mut all = exprs; Comma; e = expr  { all.push(e); all }

expr -> Expr<'input>:
  | e = conjunction                { e }
  | a = expr; Or; b = conjunction  { binary($span, Token::Or, a, b) }

conjunction -> Expr<'input>:
  | e = comparison                        { e }
  | a = conjunction; And; b = comparison  { binary($span, Token::And, a, b) }

comparison -> Expr<'input>:
  | e = bit_or                            { e }
  | a = comparison; Less; b = bit_or      { binary($span, Token::Less, a, b) }
  | a = comparison; Greater; b = bit_or   { binary($span, Token::Greater, a, b) }
  | a = comparison; AtMost; b = bit_or    { binary($span, Token::AtMost, a, b) }
  | a = comparison; AtLeast; b = bit_or   { binary($span, Token::AtLeast, a, b) }
  | a = comparison; Equal; b = bit_or     { binary($span, Token::Equal, a, b) }
  | a = comparison; NotEqual; b = bit_or  { binary($span, Token::NotEqual, a, b) }

bit_or -> Expr<'input>:
  | e = bit_xor                   { e }
  | a = bit_or; Bar; b = bit_xor  { binary($span, Token::Bar, a, b) }

bit_xor -> Expr<'input>:
  | e = bit_and                      { e }
  | a = bit_xor; Tilde; b = bit_and  { binary($span, Token::Tilde, a, b) }

bit_and -> Expr<'input>:
  | e = shift                          { e }
  | a = bit_and; Ampersand; b = shift  { binary($span, Token::Ampersand, a, b) }

shift -> Expr<'input>:
  | e = joined                         { e }
  | a = shift; ShiftLeft; b = joined   { binary($span, Token::ShiftLeft, a, b) }
  | a = shift; ShiftRight; b = joined  { binary($span, Token::ShiftRight, a, b) }

joined -> Expr<'input>:
  | e = sum                      { e }
  | a = sum; Concat; b = joined  { binary($span, Token::Concat, a, b) }

sum -> Expr<'input>:
  | e = product                  { e }
  | a = sum; Plus; b = product   { binary($span, Token::Plus, a, b) }
  | a = sum; Minus; b = product  { binary($span, Token::Minus, a, b) }

product -> Expr<'input>:
  | e = prefixed                            { e }
  | a = product; Star; b = prefixed         { binary($span, Token::Star, a, b) }
  | a = product; Slash; b = prefixed        { binary($span, Token::Slash, a, b) }
  | a = product; FloorDivide; b = prefixed  { binary($span, Token::FloorDivide, a, b) }
  | a = product; Percent; b = prefixed      { binary($span, Token::Percent, a, b) }

prefixed -> Expr<'input>:
  | e = simple                       { e }
  | a = simple; Caret; b = prefixed  { binary($span, Token::Caret, a, b) }
  | Not; e = prefixed                { unary($span, Token::Not, e) }
  | Minus; e = prefixed              { unary($span, Token::Minus, e) }
  | Hash; e = prefixed               { unary($span, Token::Hash, e) }
  | Tilde; e = prefixed              { unary($span, Token::Tilde, e) }

simple -> Expr<'input>:
  | Nil                 { Expr::Nil($span) }
  | False               { Expr::Bool($span, false) }
  | True                { Expr::Bool($span, true) }
  | Ellipsis            { Expr::Varargs($span) }
  | Number              { Expr::Number($span, &text[$span]) }
  | Function; b = body  { Expr::Function($span, b) }
  | e = literal         { e }
  | e = prefix          { e }
  | e = bracketed       { e }

prefix -> Expr<'input>:
  | e = variable  { e }
  | e = call      { e }

variable -> Expr<'input>:
  | n = name                                           { Expr::Name(n) }
  | e = prefix; OpenBracket; key = expr; CloseBracket  { Expr::Index($span, Box::new(e), Box::new(key)) }
  | e = prefix; Dot; n = name                          { Expr::Member($span, Box::new(e), n) }

call -> Expr<'input>:
  | e = prefix; all = arguments                   { Expr::Call($span, Box::new(e), None, all) }
  | e = prefix; Colon; n = name; all = arguments  { Expr::Call($span, Box::new(e), Some(n), all) }

bracketed -> Expr<'input>:
  | OpenParen; e = expr; CloseParen                       { Expr::Bracketed($span, Box::new(e)) }
  | e = bracketed; OpenBracket; key = expr; CloseBracket  { Expr::Index($span, Box::new(e), Box::new(key)) }
  | e = bracketed; Dot; n = name                          { Expr::Member($span, Box::new(e), n) }
  | e = bracketed; all = arguments                        { Expr::Call($span, Box::new(e), None, all) }
  | e = bracketed; Colon; n = name; all = arguments       { Expr::Call($span, Box::new(e), Some(n), all) }

arguments -> Vec<Expr<'input>>:
  | OpenParen; CloseParen               { Vec::new() }
  | OpenParen; all = exprs; CloseParen  { all }
  | e = literal                         { vec![e] }

literal -> Expr<'input>:
  | Text                                            { Expr::Text($span, &text[$span]) }
  | LongText                                        { Expr::Text($span, &text[$span]) }
  | OpenBrace; CloseBrace                           { Expr::Table($span, Vec::new()) }
  | OpenBrace; all = fields; CloseBrace             { Expr::Table($span, all) }
  | OpenBrace; all = fields; separator; CloseBrace  { Expr::Table($span, all) }

fields -> Vec<Field<'input>>:
  | f = field                               { vec![f] }
  | mut all = fields; separator; f = field  { all.push(f); all }

separator -> ():
  | Comma      { () }
  | Semicolon  { () }

field -> Field<'input>:
  | OpenBracket; key = expr; CloseBracket; Assign; e = expr  { Field::Keyed($span, key, e) }
  | n = name; Assign; e = expr                               { Field::Named($span, n, e) }
  | e = expr                                                 { Field::Positional(e) }
