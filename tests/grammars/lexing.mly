%case_insensitive
%token <&'input str> NAME r"\p{Alphabetic}\w*"
%token SELECT "select" LESS "<" SHIFT "<<" DOT "." RANGE "..." EOF
%token <u8> BYTE r"[0-9]+"
%match BYTE r"0x[0-9a-f]+" { u8::from_str_radix(&text[2..], 16)? }
%token <String> RAW r"#[0-9]:" { let length = text[1..2].parse()?; lexer.rest().get(..length).ok_or("cut short")?; lexer.advance(length).to_string() }
%token <&'input str> TAG r"@<.*?>"
%token OPEN "{" -> push(main) CLOSE "}" -> pop
%token QUOTE "\"" -> push(string)
%token ONE "!" MANY r"!+\?"
%skip r"\s+"
%eof EOF
%insert BYTE { 0 }

%mode main comment
%skip "/*" -> push(comment)

%mode comment
%skip "*/" -> pop
%skip r"[^*/]+|[*/]"

%mode string
%token <&'input str> TEXT r#"[^"$]+"#
%token HOLE "${" -> push(main)
%match QUOTE -> pop

%allow unused_token
%start <String> template
%%
template: t = string; EOF { t }
string -> String: QUOTE; parts = part*; QUOTE { parts.concat() }
part -> String:
  | t = TEXT { t.to_string() }
  | "${"; n = BYTE; "}" { n.to_string() }
  | "${"; s = string; "}" { s.to_uppercase() }
