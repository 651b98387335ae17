/* Names that Rust or the generated code might want for themselves. */
%{
#[allow(dead_code, non_camel_case_types, non_upper_case_globals)]
mod clashes {
    pub struct Result; pub struct Vec; pub struct Option; pub struct Token2; pub struct String; pub struct Box;
    pub struct Ok; pub struct Err; pub struct Some; pub struct None; pub struct Default; pub struct Iterator;
    pub struct state; pub struct tokens; pub struct parser; pub struct error; pub struct stack;
    pub const depth: u8 = 0; pub const input: u8 = 1;
    pub mod core {} pub mod alloc {} pub mod std {} pub mod trilith_runtime {}
}
#[allow(unused_imports)]
use clashes::*;
%}
%error <u8>
%token <i64> INT
%token Error type
%start <i64> match
%%
match:
  | type = self; gen = gen; fn = INT? { r#type * 10 + r#gen + r#fn.unwrap_or(0) + i64::from(input) }
self -> i64: Error; n = INT { n }
gen -> i64: type; loop = left_list(Error) { i64::try_from(r#loop.len()).map_err(|_| depth)? + i64::from($loc.is_empty()) }
