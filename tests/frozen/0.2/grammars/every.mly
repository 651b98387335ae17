/* What 0.2 has added for a grammar with the built-in lexer. */
%{
use core::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct Problem(pub String);

impl From<&str> for Problem {
    fn from(message: &str) -> Problem { Problem(message.to_string()) }
}

impl From<trilith_runtime::Ambiguity> for Problem {
    fn from(found: trilith_runtime::Ambiguity) -> Problem { Problem(format!("{:?} {}", found.span, found.productions.len())) }
}

impl core::fmt::Display for Problem {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result { formatter.write_str(&self.0) }
}
%}
%tree
%error <Problem>
%derive <Clone, Debug, PartialEq, Display>
%parameter <types: &[&str]>
%state <counted: i64> { 100 }
%state <dropped: Vec<Range<usize>>>
%pattern digits r"[0-9]+"
%token <&'input str> TYPE
%token <&'input str> NAME r"\p{Alphabetic}\w*" {
    if types.contains(&text) {
        lexer.emit(Token::TYPE(text));
    }
    text
}
%token <i64> INT r"(?&digits)"
%match INT r"(?&digits)\.(?!\.)" { text[..text.len() - 1].parse().map_err(|_| "too large")? }
%match INT r"'(?=[0-9])" { i64::from(lexer.advance(1).as_bytes()[0]) }
%match INT "#" { counted += 1; counted + dropped.len() as i64 }
%match INT "?" { dropped.push(lexer.span()); lexer.skip(); 0 }
%match INT "twice" { lexer.emit(Token::INT(2)); lexer.emit_at(Token::TIMES, lexer.span()); lexer.text().len() as i64 + lexer.rest().len() as i64 }
%token <&'input str> REGEX r"/[a-z]+/" DIRECTIVE r"^@[a-z]+"
%token LET "let" KEY "key" IF "if" ALL "all" EITHER "either" BYTE "byte" WHERE "where"
#[cfg(all(feature = "loops", not(any(feature = "none"))))] %token WHILE "while"
%token SET "=" PLUS "+" MINUS "-" TIMES "*" SLASH "/" LESS "<" GREATER ">" SHIFT ">>" RANGE ".." ARROW "=>" TO "\u{2192}"
%token COLON ":" COMMA "," OPEN "(" CLOSE ")" LEFT "[" RIGHT "]"
%token QUOTE "\"" -> push(string)
%skip r"\s+"
%skip r"--[^\r\n]*" [@name comment]
%skip r"\\\r?\n" -> join
%skip "{-" -> push(remark) [@name remark]
%mode remark
%skip "-}" { lexer.pop_mode(); }
%skip r"(?s:.)"
%at_end -> pop
%mode string
%token <&'input str> TEXT r#"[^"\n]+"#
%match QUOTE -> pop

%layout NL INDENT DEDENT except "(" ")" "[" "]"
%contextual REGEX
%fallback NAME "key"
%split ">>" = ">" ">"
%glr parameter all either
%merge all { |a, b| [a, b].concat() }
%label expr "a formula"
%label "+" "-" "a sign"
%insert NAME { "_" }
%insert INT { 0 }
%allow ambiguity(either)
%start <Vec<String>> program
%start pub(crate) <String> line
%type <String> statement block ty expr sum product atom
%%
program: all = ilist(statement) { all }
line: e = expr; NL { e }

statement:
  | "let"; name = NAME; t = iloption(preceded(":", ty)); "="; value = expr; NL  { format!("{name}{t}={value}") } [@name binding]
  | "key"; n = INT; NL                              { format!("key {n}") }
  | "if"; condition = choice("plain"); body = block { format!("if {condition} {body}") }
  | #[cfg(feature = "loops")] "while"; c = choice("any"); body = block { format!("while {c} {body}") }
  | "all"; values = all; NL                         { format!("{values:?}") }
  | "either"; e = either; NL                        { e.to_string() }
  | "byte"; n = INT; NL                             { if n > 255 { $report($span(n), "no byte"); } n.to_string() }
  | "where"; m = iboption("-"); o = "+"?; n = NAME; NL { let _ = (m, o, n); format!("{:?} {:?}", $span, $span(o)) }
  | d = DIRECTIVE; NL                               { d.to_string() }
  | "\u{2192}"; e = error; NL                       { format!("skipped {}", e.dropped_tokens.len()) }

block [@flat]: ":"; NL; INDENT; statements = left_nonempty_list(statement); DEDENT { format!("{statements:?}") }

choice(Kind) -> String:
  | e = sum                        { e }
  | a = INT; ".."; b = INT %if Kind == "any" { format!("{a}..{b}") }
  | "["; "]" %if Kind != "any"     { "nothing".to_string() }

ty: t = TYPE { format!(":{t}") } | t = TYPE; "<"; of = ty; ">" { format!(":{t}{of}") }

expr:
  | e = sum                        { e }
  | a = sum; ">>"; b = sum         { format!("({a}>>{b})") }
  | "("; p = parameter; ")"; "=>"; body = expr %dprec 1 { format!("<{p}:{body}>") } [@name closure]
sum: e = product { e } | left = sum; "+"; right = product { format!("({left}+{right})") } [@name addition]
product:
  | e = atom                       { e }
  | a = product; "*"; b = atom     { format!("({a}*{b})") }
  | a = product; "/"; b = atom     { format!("({a}/{b})") }
atom:
  | n = INT                        { n.to_string() }
  | text = NAME | text = REGEX     { text.to_string() }
  | QUOTE; text = TEXT; QUOTE      { text.to_string() }
  | "("; e = expr; ")"             { e }
parameter -> &'input str: name = NAME { name }

all -> Vec<i64>:
  | n = INT                        { vec![n] }
  | a = all; "-"; b = all          { a.iter().flat_map(|a| b.iter().map(move |b| a - b)).collect() }
either -> i64: n = INT { n } | a = either; ","; b = either { a + b }
