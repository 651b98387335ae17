%{
/// Neither `Copy` nor `PartialEq`.
#[derive(Clone, Debug, Default)]
pub struct Place(pub Box<usize>);
%}
%location <Place>
%token A B PUB QUESTION COMMA END
%token <u8> INT
%insert INT { 0 }
%eof END
%start nested inlined listed sequence ended valued ends
%%
/* No rule states a type, so all are inferred. */
nested: A; _x = outer; COMMA { $span(_x) }
outer: inner QUESTION?
inner: midrule({}) PUB? B?

inlined: A; x = host; COMMA { x }
host: x = part { (x, $span(x)) }
%inline part: PUB { $span } | { $span }

listed: A delimited(PUB?, B*, QUESTION?) COMMA { $span($2) }

let sequence := A; (_p, _b) = pair(PUB?, B); QUESTION?; { $span(_b) }

ended: PUB? A QUESTION? END { ($span, $span($4)) }

valued: A; x = number; COMMA { x }
number: n = INT; B { (n, $span, $span(n)) }

ends: A; _p = PUB?; _b = B { ($span.start, $endpos(_p), $startpos(_p)..$endpos(_b), Some($loc)) }
