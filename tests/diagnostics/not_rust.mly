%token Self A = Op(<>)
%parameter <crate: &mut impl Write>
%start <()> self
%%
self: super = Self; A { () }
