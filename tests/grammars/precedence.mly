%token <i64> INT
%token MINUS TIMES POWER IF ELSE
%precedence NO_ELSE
%precedence ELSE
%left MINUS
%left TIMES
%precedence NEGATE
%right POWER
%start <String> expr choice
%%
expr:
  | n = INT { n.to_string() }
  | a = expr; o = operator; b = expr { format!("({a} {o} {b})") }
  | o = prefix; a = expr { format!("({o}{a})") }
%inline operator: MINUS { '-' } | TIMES { '*' } | POWER { '^' }
%inline prefix: MINUS %prec NEGATE { '-' }

choice:
  | n = INT { n.to_string() }
  | IF; a = choice; b = otherwise { format!("(if {a}{b})") }
otherwise -> String:
  | %prec NO_ELSE { String::new() }
  | ELSE; b = choice { format!(" else {b}") }
