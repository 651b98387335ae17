/* What 0.2 has added for a grammar with a lexer of its own, such as a port from LALRPOP. */
%{
use trilith_runtime::ParseError;
%}
%tree
%lalrpop_recovery
%no_default_prec
%generics <T>
%where <T: From<u8> + core::ops::Add<Output = T>>
%location <u32>
%error <String>
%lexer_error <&'static str>
%external_tokens <crate::Word>
%token <(u8, bool)> NUMBER = Number { value: <>, is_exact: <> }
%token PLUS "+" = Sign('+')
%token END ";" = Sign(';')
%left "+"
%start <Vec<(Option<T>, u32, u32)>> all
%%
all: all = ilist(statement) { all }
statement -> (Option<T>, u32, u32):
  | m = mark; value = sum; ";"  { let () = m; (Some(value), $leftpos(m), $rightpos) }
  | error; ";"                  { (None, $leftpos, $rightpos($2)) }
mark: { () }
sum -> T:
  | (n, is_exact) = NUMBER      { if is_exact { Ok(T::from(n)) } else { Err(ParseError::User { error: "inexact".to_string() }) } }?
  | a = sum; "+"; b = sum %prec "+" { a + b }
