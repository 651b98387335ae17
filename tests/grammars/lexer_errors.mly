%error <std::num::ParseIntError>
%derive <Debug, PartialEq>
%token <i8> SMALL r"[0-9]+" { text.parse()? }
%token <f32> FLOAT r"[0-9]+\.[0-9]+"
%start <(i8, std::ops::Range<usize>)> number
%%
number: n = SMALL { (n, $loc) } | FLOAT { (0, $loc) }
