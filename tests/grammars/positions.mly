%{
type Span = std::ops::Range<usize>;
%}
%token PUB ID QUESTION LP RP
%start <Span> plain inlined optional
%start <Vec<usize>> keywords with_rules with_inline
%%
plain: LP; i = item; RP { i }
item -> Span: PUB? ID QUESTION? { $sloc }

inlined: LP; i = inline_item; RP { i }
%inline inline_item: PUB? ID QUESTION? { $sloc }

optional: LP; i = optional_item; RP { i }
optional_item -> Span: ioption(PUB) ID ioption(QUESTION) { $sloc }

keywords:
  | LP; _p = PUB?; _i = ID; QUESTION?
    { vec![$startpos, $endpos, $startpos(_p), $endpos(_p), $startofs(_i), $endofs($3), $loc(_i).end, $loc.start, $symbolstartofs, $endpos($0)] }

/* The same, with and without %inline. */
with_rules: LP; mut all = outer; RP { all.extend([$startpos(all), $endpos(all)]); all }
outer -> Vec<usize>: a = maybe(PUB); b = maybe(ID); c = maybe(QUESTION) { [a, b, c, vec![$startpos, $symbolstartpos, $endpos, $startpos(b), $endpos(b)]].concat() }
maybe(X) -> Vec<usize>: { vec![$startpos, $endpos, $endpos($0)] } | X { vec![$startpos, $endpos, $endpos($0)] }

with_inline: LP; mut all = host; RP { all.extend([$startpos(all), $endpos(all)]); all }
host -> Vec<usize>: a = imaybe(PUB); b = imaybe(ID); c = imaybe(QUESTION) { [a, b, c, vec![$startpos, $symbolstartpos, $endpos, $startpos(b), $endpos(b)]].concat() }
%inline imaybe(X): { vec![$startpos, $endpos, $endpos($0)] } | X { vec![$startpos, $endpos, $endpos($0)] }
