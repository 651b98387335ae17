#[cfg(unix)] %token A
#[cfg(all(feature = "a" feature = "b"))] %token B
%start <()> main
#[cfg(feature = "a")]
%%
main: #[inline] A {}
