/* `$leftpos` in reductions that are replayed after a fork, and in inlined rules. */
%token A "a" B "b" C "c"
%skip " "
%glr
%start main inlined enclosed

%%

main:
  | "a"; x = one; "a"; y = one; "b"; z = one  { (x, y, z) }
  | "a"; x = two; "a"; y = two; "c"; z = two  { (x, y, z) }

one: { $leftpos }
two: { $rightpos }

inlined: x = ioption("a"); y = ioption("b"); z = nowhere; "c"  { ($leftpos, $leftpos(y), $rightpos(y), $rightpos(x), z) }

%inline nowhere: { ($leftpos, $rightpos) }

enclosed: x = host; "c"  { x }

%inline host: "a"; x = nowhere  { x }
