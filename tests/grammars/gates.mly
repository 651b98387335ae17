%token <&'input str> NAME r"[a-z]+" REGEX r"/[^/\n]+/" TAG r"<[^>]+>"
%token SLASH "/" LESS "<" NL r"\r?\n"
%contextual REGEX TAG NL
%skip r" +|\r?\n"

%start <Vec<String>> lines
%%
lines: all = terminated(expr, NL)* { all }

expr -> String:
  | a = atom                 { a.to_string() }
  | e = expr; "/"; a = atom  { format!("{e}:{a}") }
  | e = expr; "<"; a = atom  { format!("{e}<{a}") }

atom -> &'input str: a = NAME { a } | a = REGEX { a } | a = TAG { a }
