%{
/// Neither `Copy` nor `PartialEq`.
#[derive(Clone, Debug, Default)]
pub struct Place(pub String);
%}
%location <Place>
%token A B
%start <String> both
%%
both: _a = A; B { format!("{} {} {}", $sloc.start.0, $endpos(_a).0, $loc.end.0) }
