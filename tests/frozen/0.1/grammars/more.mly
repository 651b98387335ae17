/* The second file of every.mly, with the `let` syntax and the standard library. */
%%

%public let in_brackets(X) == "("; ~ = X; ")"; <>

%public let extra := MINUS; midrule({ let _ = scale; }); endrule({ () }); { -1 }

let both(many, X) -> Vec<X> := ~ = many(X); ","; <Vec::from>

%public let lists -> String :=
  mut a = both(list, INT); b = INT+; ","; c = left_list(NAME); ","; d = left_nonempty_list(extra); ",";
  e = separated_list("+", INT); ","; f = separated_nonempty_list("+", INT); ",";
  g = left_separated_list("+", INT); ","; h = left_separated_nonempty_list("+", INT); ",";
  i = trailing_list("+", INT); ","; j = trailing_nonempty_list("+", INT); ",";
  k = append(rev(INT+), flatten(in_brackets(INT*)*));
  { a.sort(); format!("{:?}", (a, b, c, d, e, f, g, h, i, j, k)) }

%public let parts -> String :=
  (a, _) = pair(INT, INT); (mut b, c) = separated_pair(INT, "<", NAME); d = preceded("-", INT);
  e = delimited("(", loption(INT+), ")"); f = boption("^"); g = ioption(NAME); h = option(anonymous(INT));
  i = embedded(-> i64: "+"; { 7 } | "-"; n = INT; { n });
  { b += 1; format!("{:?}", (a, b, c, d, e, f, g, h, i)) }
