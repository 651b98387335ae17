/* Indentation together with all that asks the parser. The action of NAME changes a parameter, so it can run only once. */
%{
/// A long tree is cut short, so that deep nesting takes linear time.
fn node(parts: &[&str]) -> String {
    let text = format!("({})", parts.join(" "));
    if text.len() > 400 { "(...)".to_string() } else { text }
}
%}
/* Gets the offset of each NAME that the lexer's action sees. */
%parameter <names: &mut Vec<usize>>
%token <&'input str> NAME r"[a-zA-Z_]+" { names.push(lexer.span().start); text }
%token <&'input str> INT r"[0-9]+"
%token <&'input str> FLOAT r"[0-9]+\.[0-9]+"
%match FLOAT r"[0-9]+\.(?![.a-zA-Z_])"
%token <&'input str> REGEX r"/([^/\\\n]|\\.)+/"
%token NL INDENT DEDENT
%token LET "let" IF "if" ELSE "else" FOR "for" IN "in" STEP "step" PASS "pass"
%token ASSIGN "=" LESS "<" GREATER ">" AT_LEAST ">=" SHIFT ">>" PLUS "+" SLASH "/" DOT "." RANGE ".."
%token COMMA "," COLON ":" LPAREN "(" RPAREN ")" LBRACKET "[" RBRACKET "]"
%skip r"[ \t\r\n]+|#[^\r\n]*"
%skip r"\\\r?\n" -> join
%layout NL INDENT DEDENT except "(" ")" "[" "]"
%contextual REGEX
%fallback NAME "step" "in"
%split ">>" = ">" ">"
%split ">=" = ">" "="
%insert NAME { "_" }
%nonassoc ".."
%left "<" ">" ">="
%left ">>"
%left "+"
%left "/"
%precedence "." "("
%start <String> program
%type <String> statement block ty expr
%%
program: all = left_list(statement)                        { all.join(" ") }

statement:
  | "let"; n = NAME; ":"; t = ty; "="; e = expr; NL        { node(&["let", n, &t, &e]) }
  | a = expr; "="; b = expr; NL                            { node(&["=", &a, &b]) }
  | e = expr; NL                                           { e }
  | "pass"; NL                                             { "pass".to_string() }
  | "if"; c = expr; yes = block                            { node(&["if", &c, &yes]) }
  | "if"; c = expr; yes = block; "else"; no = block        { node(&["if", &c, &yes, &no]) }
  | "for"; n = NAME; "in"; e = expr; b = block             { node(&["for", n, &e, &b]) }
  | "for"; n = NAME; "in"; e = expr; "step"; s = expr; b = block { node(&["for", n, &e, &s, &b]) }

block: ":"; NL; INDENT; all = left_nonempty_list(statement); DEDENT { node(&[&all.join(" ")]) }

ty:
  | n = NAME                                               { n.to_string() }
  | n = NAME; "<"; all = separated_nonempty_list(",", ty); ">" { node(&[n, &all.join(" ")]) }

expr:
  | text = NAME | text = INT | text = REGEX                { text.to_string() }
  | text = FLOAT                                           { node(&["float", text]) }
  | a = expr; o = operator; b = expr                       { node(&[o, &a, &b]) }
  | e = expr; "."; n = NAME                                { node(&[".", &e, n]) }
  | e = expr; "("; all = separated_list(",", expr); ")"    { node(&["call", &e, &all.join(" ")]) }
  | "["; all = separated_list(",", expr); "]"              { node(&["list", &all.join(" ")]) }
  | "("; e = expr; ")"                                     { e }

%inline operator -> &'static str:
  | ".." { ".." } | "<" { "<" } | ">" { ">" } | ">=" { ">=" } | ">>" { ">>" } | "+" { "+" } | "/" { "/" }
