%token A "a" B "a" A error
%token <i64> END
%left A
%right A "b"
%error <u8>
%error <u16>
%parameter <p: u8>
%parameter <p: u8>
%expect 1
%expect 2
%eof END
%eof MISSING
%eof A
%eof B
%allow unused_tokens
%start main
%%
main: x = A; x = B; other { 1 }
other: A
other: B
B: A
error: A
pair(X, X): X
