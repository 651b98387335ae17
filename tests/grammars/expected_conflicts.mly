%token IF ELSE X Y
%expect 2
%allow never_reduced
%start <String> statement either
%%
statement:
  | X { "x".into() }
  | IF; s = statement { format!("(if {s})") }
  | IF; s = statement; ELSE; t = statement { format!("(if {s} else {t})") }

either: late { "late".into() } | early { "early".into() }
early: Y
late: Y
