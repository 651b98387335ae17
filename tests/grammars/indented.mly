/* Python's layout in an LL(1) grammar. Its lexer asks the parser nothing, so it has `lex`. */
%{
/// A long tree is cut short, so that deep nesting takes linear time.
fn node(parts: &[&str]) -> String {
    let text = format!("({})", parts.join(" "));
    if text.len() > 400 { "(...)".to_string() } else { text }
}
%}
%token <&'input str> NAME r"[a-z0-9]+" STRING r#""""(?s:.*?)""""#
%token NL INDENT DEDENT
%token IF "if" ELSE "else" WHILE "while" ASSIGN "=" PLUS "+" COLON ":" COMMA ","
%token LPAREN "(" RPAREN ")" LBRACKET "[" RBRACKET "]"
%skip r"[ \t\f\r\n]+|#[^\r\n]*"
%skip r"\\\r?\n" -> join
%layout NL INDENT DEDENT except "(" ")" "[" "]"
%insert NAME { "_" }
%start <String> program
%start <std::ops::Range<usize>> extent
%type <String> statement block expr operand items
%%
program: all = statement*                                  { all.join(" ") }

extent: statement                                          { $span }

statement:
  | a = expr; b = preceded("=", expr)?; NL                 { b.map_or(a.clone(), |b| node(&["=", &a, &b])) }
  | "while"; c = expr; b = block                           { node(&["while", &c, &b]) }
  | "if"; c = expr; mut b = block; no = preceded("else", block)? { b.extend(no); node(&["if", &c, &b]) }

block: ":"; NL; INDENT; first = statement; mut all = statement*; DEDENT { all.insert(0, first); node(&[&all.join(" ")]) }

expr: a = operand; b = preceded("+", expr)?                { b.map_or(a.clone(), |b| node(&["+", &a, &b])) }

operand:
  | n = NAME; call = delimited("(", items, ")")?           { call.map_or(n.to_string(), |all| node(&[n, &all])) }
  | STRING                                                 { "string".to_string() }
  | "["; all = items; "]"                                  { node(&["list", &all]) }

items:
  |                                                        { String::new() }
  | first = expr; mut all = preceded(",", expr)*           { all.insert(0, first); all.join(" ") }
