/* Lua 5.4, after sections 3 and 9 of its reference manual. */
%{
use crate::ast::*;
use crate::literals;
%}

/* ---- The lexer. The longest match wins, and then a keyword over NAME. */

%skip r"[ \t\n\r\v\f]+"
%skip r"--([^\[\n\r][^\n\r]*|\[=*([^\[=\n\r][^\n\r]*)?)?"
%skip r"--\[\[(?s:.*?)\]\]"
/* No regex can count the signs in `[==[ ... ]==]`, so an action finds the end. */
%skip r"--\[=*\[" { lexer.advance(literals::long_bracket(&text[2..], lexer.rest())?); }

%token <&'input str> NAME r"[A-Za-z_][A-Za-z0-9_]*"
/* Lua takes all that looks like a numeral, so `3x` is a bad number and not two tokens. */
%token <Number> NUMBER r"(\.[0-9]|[1-9]|0([0-9A-WYZa-wyz_.]|[eE][+-]))([0-9A-Za-z_.]|[eE][+-])*|0" { literals::number(text)? }
%match NUMBER r"0[xX]([0-9A-Za-z_.]|[pP][+-])*" { literals::number(text)? }
%token <Vec<u8>> STRING r#""([^"\\\n\r]|\\(?s:.)|\\\r\n|\\\n\r|\\z[ \t\n\r\v\f]*)*""# { literals::short_string(text)? }
%match STRING r"'([^'\\\n\r]|\\(?s:.)|\\\r\n|\\\n\r|\\z[ \t\n\r\v\f]*)*'" { literals::short_string(text)? }
%match STRING r"\[\[(?s:.*?)\]\]" { literals::long_string(text) }
%match STRING r"\[=*\[" {
    lexer.advance(literals::long_bracket(text, lexer.rest())?);
    literals::long_string(lexer.text())
}

%token AND "and" BREAK "break" DO "do" ELSE "else" ELSEIF "elseif" END "end" FALSE "false" FOR "for"
%token FUNCTION "function" GOTO "goto" IF "if" IN "in" LOCAL "local" NIL "nil" NOT "not" OR "or"
%token REPEAT "repeat" RETURN "return" THEN "then" TRUE "true" UNTIL "until" WHILE "while"
%token PLUS "+" MINUS "-" STAR "*" SLASH "/" PERCENT "%" CARET "^" HASH "#" AMPERSAND "&" TILDE "~" BAR "|"
%token SHIFT_LEFT "<<" SHIFT_RIGHT ">>" FLOOR_DIVIDE "//" EQUAL "==" NOT_EQUAL "~=" AT_MOST "<=" AT_LEAST ">="
%token LESS "<" GREATER ">" ASSIGN "=" LPAREN "(" RPAREN ")" LBRACE "{" RBRACE "}" LBRACKET "[" RBRACKET "]"
%token LABEL "::" SEMICOLON ";" COLON ":" COMMA "," DOT "." CONCAT ".." ELLIPSIS "..."

/* What a repair makes up for a missing name or operand, and for a string that is never closed. */
%insert NAME { "_" }
%insert STRING { Vec::new() }

/* ---- Precedence, from the loosest */

%left "or"
%left "and"
%left "<" ">" "<=" ">=" "~=" "=="
%left "|"
%left "~"
%left "&"
%left "<<" ">>"
%right ".."
%left "+" "-"
%left "*" "/" "//" "%"
%precedence UNARY
%right "^"

/* A `(` after something that can be called is a call, and never starts the next statement. */
%precedence NOT_CALLED
%precedence "("

%start <Block<'input>> block

%%

spanned(X) -> Spanned<X>:
  | node = X  { Spanned { node, span: $span } }

%inline name -> Name<'input>:
  | name = NAME  { Spanned { node: name, span: $span } }

%inline commas(X):
  | items = left_separated_nonempty_list(",", X)  { items }

block:
  | statements = statements; result = returned?  { Block { statements, result } }

statements -> Vec<Spanned<Statement<'input>>>:
  |                                                  { Vec::new() }
  | all = statements; ";"                            { all }
  | mut all = statements; next = spanned(statement)  { all.push(next); all }

returned:
  | "return"; values = loption(commas(expr)); ";"?  { values }

statement -> Statement<'input>:
  | targets = commas(variable); "="; values = commas(expr)  { Statement::Assign { targets, values } }
  | call = call %prec NOT_CALLED                            { Statement::Call(call) }
  | "::"; name = name; "::"                                 { Statement::Label(name) }
  | "break"                                                 { Statement::Break }
  | "goto"; name = name                                     { Statement::Goto(name) }
  | body = do_block                                         { Statement::Do(body) }
  | "while"; condition = expr; body = do_block              { Statement::While { condition, body } }
  | "repeat"; body = block; "until"; condition = expr       { Statement::Repeat { body, condition } }
  | "if"; branches = left_separated_nonempty_list("elseif", separated_pair(expr, "then", block));
    otherwise = preceded("else", block)?; "end"             { Statement::If { branches, otherwise } }
  | "for"; name = name; "="; first = expr; ","; last = expr; step = preceded(",", expr)?; body = do_block
    { Statement::Count { name, range: Box::new((first, last, step)), body } }
  | "for"; names = commas(name); "in"; values = commas(expr); body = do_block
                                                            { Statement::ForIn { names, values, body } }
  | "function"; path = left_separated_nonempty_list(".", name); method = preceded(":", name)?; function = function
                                                            { Statement::Function { path, method, function } }
  | "local"; "function"; name = name; function = function   { Statement::LocalFunction { name, function } }
  | "local"; names = commas(pair(name, delimited("<", name, ">")?)); values = loption(preceded("=", commas(expr)))
                                                            { Statement::Local { names, values } }

do_block:
  | "do"; body = block; "end"  { body }

function -> Box<Function<'input>>:
  | "("; parameters = parameters; ")"; body = block; "end"
    { Box::new(Function { parameters: parameters.0, variadic: parameters.1, body }) }

parameters -> (Vec<Name<'input>>, bool):
  | variadic = boption("...")         { (Vec::new(), variadic) }
  | names = commas(name)              { (names, false) }
  | names = commas(name); ","; "..."  { (names, true) }

expr -> Expr<'input>:
  | e = prefix %prec NOT_CALLED             { e }
  | node = simple                           { Expr { node, span: $span } }
  | left = expr; op = binary; right = expr  { Expr { node: Kind::Binary(op, Box::new((left, right))), span: $span } }
  | op = unary; operand = expr %prec UNARY  { Expr { node: Kind::Unary(op, Box::new(operand)), span: $span } }

%inline simple -> Kind<'input>:
  | "nil"                            { Kind::Nil }
  | "false"                          { Kind::Bool(false) }
  | "true"                           { Kind::Bool(true) }
  | number = NUMBER                  { Kind::Number(number) }
  | "..."                            { Kind::Varargs }
  | "function"; function = function  { Kind::Function(function) }
  | literal = literal                { literal }

literal -> Kind<'input>:
  | bytes = STRING                                      { Kind::String(bytes) }
  | "{"; fields = trailing_list(separator, field); "}"  { Kind::Table(fields) }

separator:
  | ","
  | ";"

field -> Field<'input>:
  | "["; key = expr; "]"; "="; value = expr  { Field::Keyed(key, value) }
  | name = name; "="; value = expr           { Field::Named(name, value) }
  | value = expr                             { Field::Positional(value) }

/* Inlined, so that precedence sees the `(` after a call. */
%inline prefix -> Expr<'input>:
  | e = variable            { e }
  | e = call                { e }
  | "("; inner = expr; ")"  { Expr { node: Kind::Parenthesised(Box::new(inner)), span: $span } }

variable -> Expr<'input>:
  | name = NAME                           { Expr { node: Kind::Name(name), span: $span } }
  | table = prefix; "["; key = expr; "]"  { Expr { node: Kind::Index(Box::new((table, key))), span: $span } }
  | table = prefix; "."; name = name      { Expr { node: Kind::Field(Box::new(table), name), span: $span } }

call -> Expr<'input>:
  | callee = prefix; method = ioption(preceded(":", name)); arguments = arguments
    { Expr { node: Kind::Call(Box::new(Call { callee, method, arguments })), span: $span } }

arguments -> Vec<Expr<'input>>:
  | "("; arguments = left_separated_list(",", expr); ")"  { arguments }
  | node = literal                                        { vec![Expr { node, span: $span }] }

%inline unary -> Unary:
  | "-"    { Unary::Negate }
  | "not"  { Unary::Not }
  | "#"    { Unary::Length }
  | "~"    { Unary::BitNot }

%inline binary -> Binary:
  | "or"   { Binary::Or }
  | "and"  { Binary::And }
  | ".."   { Binary::Concat }
  | "<"    { Binary::Less }
  | "<="   { Binary::AtMost }
  | "=="   { Binary::Equal }
  | ">"    { Binary::Greater }
  | ">="   { Binary::AtLeast }
  | "~="   { Binary::NotEqual }
  | "|"    { Binary::BitOr }
  | "~"    { Binary::BitXor }
  | "&"    { Binary::BitAnd }
  | "<<"   { Binary::ShiftLeft }
  | ">>"   { Binary::ShiftRight }
  | "^"    { Binary::Power }
  | "+"    { Binary::Add }
  | "-"    { Binary::Subtract }
  | "*"    { Binary::Multiply }
  | "/"    { Binary::Divide }
  | "//"   { Binary::FloorDivide }
  | "%"    { Binary::Modulo }
