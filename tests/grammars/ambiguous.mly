/* Ambiguities that `%merge` or `%dprec` settles, some that nothing does, and forks that are long or loop. */

%token <u32> N r"[0-9]+"
%token PLUS "+" IF "if" ELSE "else" A "a" B "b" X "x" SEMI ";" MARK "#"
%skip r"\s+"
%parameter <runs: &mut usize>

%glr
%merge merged { |a, b| {
    *runs += 1_000;
    [a, b].concat()
} }
%merge counted { |a, b| a.wrapping_add(b) }

%start <Vec<String>> merged
%start <u64> counted
%start <u32> sums
%start <String> dangling
%start <usize> long
%start <usize> hidden
%start <()> empty

%%

merged:
  | n = N                                   { *runs += 1; vec![format!("{n}@{}", $startpos)] }
  | a = merged; "+"; b = merged             { *runs += 1; a.iter().flat_map(|a| b.iter().map(move |b| format!("({a}+{b})"))).collect() }

counted:
  | N                                       { 1 }
  | a = counted; "+"; b = counted           { a.wrapping_mul(b) }

sums:
  | all = terminated(marked, ";")*          { all.iter().sum() }

marked -> u32:
  | "#"?; s = sum                           { s }
  | "#"?; "a"; one                          { 1 }
  | "#"?; "a"; other                        { 2 }

one: "x"                                    { }
other: "x"                                  { }

sum -> u32:
  | n = N                                   { *runs += 1; n }
  | a = sum; "+"; b = sum                   { *runs += 1; a + b }

dangling:
  | "if"; s = dangling %dprec 1             { format!("if({s})") }
  | "if"; s = dangling; "else"; t = dangling { format!("if({s}, {t})") }
  | n = N                                   { n.to_string() }

/* Only the last token tells which list this is. */
long:
  | n = rightwards; "a"                     { n }
  | n = leftwards; "b"                      { 2 * n }

rightwards -> usize:
  | "x"                                     { 1 }
  | "x"; n = rightwards                     { n + 1 }

leftwards -> usize:
  | "x"                                     { 1 }
  | n = leftwards; "x"                      { n + 1 }

hidden:
  | nothing; n = hidden; "b"                { n + 1 }
  | "x"                                     { 0 }

empty:
  | "a"; either; "b"                        { }

either:
  | nothing                                 { }
  | nothing; nothing                        { }

nothing:                                    { *runs += 1; }
