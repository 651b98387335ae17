/* `$leftpos` and `$rightpos`, where an empty production lies at the next token. */
%token A "a" B "b" C "c" END ";"
%skip " "
%start edges alone nested

%%

edges: "a"; x = maybe_b; ";"  { ($leftpos(x), $rightpos(x), $startpos(x), $endpos(x)) }

maybe_b: "b"?

/* No choice has to be made here, so only the position calls for the next token. */
alone: "a"; at = here; "b"; last = here  { (at, last, $rightpos) }

here: { $leftpos }

nested: "c"; x = ends_empty; ";"  { ($leftpos(x), $rightpos(x)) }

ends_empty: maybe_b "a" maybe_b
