%token ARROW "\u{2192}" LETTER "\x41" NL "\n" WORD "w"
%match ARROW "\u{27_f6}"
%skip "\u{a0}"
%eof "\x0a"
%left "→"
%start lines
%%
lines: all = terminated(line, "\u{a}")+ { all }
line -> usize: "w" { 1 } | "A" { 2 } | a = line; "\u{02192}"; b = line { a + b }
