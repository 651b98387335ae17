/* Every construct, but for those of external.mly. */
// The other two kinds of comment.
(* This one (* nests *). *)
%{
#[derive(Debug, Clone, PartialEq)]
pub struct Problem(pub String);

impl core::fmt::Display for Problem {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl From<core::num::ParseIntError> for Problem {
    fn from(_: core::num::ParseIntError) -> Self {
        Problem("not a number".into())
    }
}
%}
%[@about "an attribute of the grammar"]
%attribute INT [@about "an attribute of a symbol"]
%parameter <scale: i64>
%error <Problem>
%derive <Debug, Clone, PartialEq, Eq>

%token <i64> INT r"[0-9]+" [@cost 1]
%match INT r"0x[0-9a-f]+" { i64::from_str_radix(&text[2..], 16)? }
%token <&'input str> NAME r"[a-zà-ÿß\p{Armenian}]+"
%token <String> RAW r"#[0-9]" { lexer.advance(text[1..].parse()?); format!("{}{:?}{}", lexer.text(), lexer.span(), lexer.rest().len()) }
%token PLUS "+" MINUS "-" POWER "^" LESS "<" LEFT "(" RIGHT ")" COMMA "," SEMI ";"
%token IF "if" ELSE "else" LISTS "lists" PARTS "parts" PLACES "places" SPARE "spare"
%token QUOTE "\"" -> switch(string)
%token EOF
/* These make the tables too wide to be written out in full. */
%token V0 V1 V2 V3 V4 V5 V6 V7 V8 V9
%token U0 U1 U2 U3 U4 U5 U6 U7 U8 U9 U10 U11 U12 U13 U14 U15 U16 U17 U18 U19 U20 U21 U22 U23 U24
%token U25 U26 U27 U28 U29 U30 U31 U32 U33 U34 U35 U36 U37 U38 U39 U40 U41 U42 U43 U44 U45 U46 U47 U48 U49
%token U50 U51 U52 U53 U54 U55 U56 U57 U58 U59 U60 U61 U62 U63 U64 U65 U66 U67 U68 U69 U70 U71 U72 U73 U74
%token U75 U76 U77 U78 U79 U80 U81 U82 U83 U84 U85 U86 U87 U88 U89 U90 U91 U92 U93 U94 U95 U96 U97 U98 U99
%skip r"\s+"
%case_insensitive
%mode main comment
%skip "/*" -> push(comment)
%mode comment
%skip "*/" -> pop
%skip r"(?s:.)"
%mode string
%token <&'input str> TEXT r#"[^"]+"#
%match QUOTE -> switch(main)

%eof EOF
%insert INT { 0 }
%nonassoc "<"
%left "+" "-"
%precedence NEGATION
%right "^"
%expect 1
%allow unused_token unlexed_token unused_precedence never_reduced(expr, statement)
%on_error_reduce expr
%type <String> statement
%start <Vec<String>> program
%start expr
%%

program: all = terminated(statement, ";")*; EOF { all }

statement [@about "an attribute of a rule"]:
  | expr                                              { ($1 * scale).to_string() }
  | "if"; c = INT; s = statement                      { format!("(if {c} {s})") }
  | "if"; c = INT; s = statement; "else"; t = statement  { format!("(if {c} {s} {t})") }
  | QUOTE; text = TEXT?; QUOTE                        { text.unwrap_or("nothing").into() }
  | raw = RAW                                         { raw }
  | "lists"; shown = lists
  | "parts"; shown = parts                            { shown }
  | "places"; PLUS?; x = NAME
    { format!("{x} {:?}", ([$startpos, $endpos, $startpos(x), $endpos($1), $endpos($0), $symbolstartpos],
                           [$startofs, $endofs, $symbolstartofs], $loc, $loc(x), $sloc)) }
  | skipped = error                                   { format!("skipped {}", skipped.dropped_tokens.len()) }

expr -> i64:
  | n = INT                                           { n }
  | a = expr; operate = operator; b = expr            { operate(a, b).ok_or(Problem("overflow".into()))? }
  | "-"; a = expr %prec NEGATION                      { -a }
  | e = in_brackets(expr)                             { e }

%inline operator -> fn(i64, i64) -> Option<i64>:
  | "+" { i64::checked_add }
  | "-" { i64::checked_sub }
  | "<" { |a, b| Some((a < b).into()) }
  | "^" { |a, b| a.checked_pow(b.try_into().ok()?) }

%public extra -> i64: PLUS { one() }

%%
fn one() -> i64 { 1 }
