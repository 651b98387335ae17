/* A language with braces, whose lexer asks the parser about line ends, regexes, keywords and `>>`. */
%{
/// A long tree is cut short, so that deep nesting takes linear time.
fn node(parts: &[&str]) -> String {
    let text = format!("({})", parts.join(" "));
    if text.len() > 400 { "(...)".to_string() } else { text }
}
%}
%pattern digits r"[0-9][0-9_]*"
%token <&'input str> NAME r"[\p{XID_Start}_]\p{XID_Continue}*"
%token <&'input str> INT r"(?&digits)"
%token <&'input str> FLOAT r"(?&digits)\.(?&digits)"
%match FLOAT r"(?&digits)\.(?![.a-zA-Z_])"
%token <&'input str> REGEX r"/([^/\\\n*]|\\.)([^/\\\n]|\\.)*/[a-z]*"
%token <&'input str> PRAGMA r"^#[a-z]+"
%token NL r"\r?\n"
%token LET "let" IF "if" ELSE "else" FOR "for" IN "in" RETURN "return" STEP "step" MUT "mut"
%token ASSIGN "=" SHIFT_ASSIGN ">>=" LESS "<" GREATER ">" AT_LEAST ">=" SHIFT ">>" UNSIGNED_SHIFT ">>>"
%token PLUS "+" SLASH "/" DOT "." RANGE ".." HASH "#" COMMA "," COLON ":" SEMICOLON ";"
%token LPAREN "(" RPAREN ")" LBRACKET "[" RBRACKET "]" LBRACE "{" RBRACE "}"
%skip r"[ \t]+|//[^\r\n]*"
%skip r"\r?\n"
%contextual REGEX NL
%fallback NAME "step" "mut" "in"
%split ">>" = ">" ">"
%split ">>>" = ">" ">" ">"
%split ">>=" = ">" ">" "="
%split ">=" = ">" "="
%insert NAME { "_" }

%mode main comment
%skip "/*" -> push(comment)
%mode comment
%skip "*/" -> pop
%skip r"[^*/]+|[*/]"

%nonassoc ".."
%left "<" ">" ">="
%left ">>" ">>>"
%left "+"
%left "/"
%precedence "#"
%precedence "." "(" "["
%start <String> program
%type <String> statements statement simple block ty expr
%%
program: all = statements                                  { all }

statements: mut all = left_list(statement); last = simple? { all.extend(last); all.join(" ") }

statement:
  | s = simple; NL                                         { s }
  | s = simple; ";"                                        { s }
  | p = PRAGMA                                             { p.to_string() }
  | "if"; c = expr; yes = block                            { node(&["if", &c, &yes]) }
  | "if"; c = expr; yes = block; "else"; no = block        { node(&["if", &c, &yes, &no]) }
  | "for"; n = NAME; "in"; e = expr; b = block             { node(&["for", n, &e, &b]) }
  | "for"; n = NAME; "in"; e = expr; "step"; s = expr; b = block { node(&["for", n, &e, &s, &b]) }

block: "{"; all = statements; "}"                          { node(&[&all]) }

simple:
  | "let"; n = NAME; "="; e = expr                         { node(&["let", n, &e]) }
  | "let"; n = NAME; ":"; t = ty; "="; e = expr            { node(&["let", n, &t, &e]) }
  | "let"; "mut"; n = NAME; "="; e = expr                  { node(&["let-mut", n, &e]) }
  | a = expr; "="; b = expr                                { node(&["=", &a, &b]) }
  | a = expr; ">>="; b = expr                              { node(&[">>=", &a, &b]) }
  | "return"                                               { node(&["return"]) }
  | "return"; e = expr                                     { node(&["return", &e]) }
  | e = expr                                               { e }

ty:
  | n = NAME                                               { n.to_string() }
  | n = NAME; "<"; all = separated_nonempty_list(",", ty); ">" { node(&[n, &all.join(" "), &format!("{:?}", $span)]) }

expr:
  | text = NAME | text = INT | text = REGEX                { text.to_string() }
  | text = FLOAT                                           { node(&["float", text]) }
  | a = expr; o = operator; b = expr                       { node(&[o, &a, &b]) }
  | "#"; e = expr                                          { node(&["#", &e]) }
  | e = expr; "."; n = NAME                                { node(&[".", &e, n]) }
  | e = expr; "("; all = separated_list(",", expr); ")"    { node(&["call", &e, &all.join(" ")]) }
  | e = expr; "["; i = expr; "]"                           { node(&["at", &e, &i]) }
  | "["; all = separated_list(",", expr); "]"              { node(&["list", &all.join(" ")]) }
  | "("; e = expr; ")"                                     { e }

%inline operator -> &'static str:
  | ".." { ".." } | "<" { "<" } | ">" { ">" } | ">=" { ">=" } | ">>" { ">>" } | ">>>" { ">>>" } | "+" { "+" } | "/" { "/" }
