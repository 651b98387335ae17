/* Binary input, in a grammar that is LL(1). */
%bytes
%location <u32>
%token <&'input [u8]> FIELD r"[\x01-\x09]" { lexer.advance(usize::from(text[0]).min(lexer.rest().len())) }
%token <u8> DIGIT r"[0-9]" -> switch(main)
%token END
%at_end END
%start <Vec<&'input [u8]>> record
%%
record: fields = flatten(list(field)); END { let _ = ($symbolstartpos, $startofs, $sloc); fields }
field -> Vec<&'input [u8]>: bytes = FIELD { vec![bytes] } | n = DIGIT { vec![&b""[..]; usize::from(n)] }
