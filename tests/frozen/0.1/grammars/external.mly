/* The constructs that every.mly cannot have beside its own, in a grammar that is LL(1). */
%generics <T: From<u8> + core::ops::Add<Output = T>>
%location <u64>
%external_tokens <crate::Word<'input>>
%token Open "("
%token CLOSE ")" = { crate::Word::Mark(')' | ']') }
%token <&'input str> TEXT = Text(<>)
%start <(T, core::ops::Range<u64>)> total
%%
total: nothing = nothing; sum = items { let () = nothing; (sum, $sloc) }
nothing:
items -> T: { T::from(0) } | a = item; b = items { a + b }
item -> T: text = TEXT { T::from(text.len() as u8) } | "("; inner = items; ")" { inner }
