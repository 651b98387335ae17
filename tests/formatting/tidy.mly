// A file with every construct, laid out badly.
%{
  use   crate::*;
%}
%token <i64> INT "int", NAME // after a declaration
%token A_LONG_NAME_FOR_A_TOKEN "first" ANOTHER_LONG_NAME_FOR_A_TOKEN "second" A_THIRD_LONG_NAME_FOR_A_TOKEN "third"
    FOURTH "fourth"
%token <&'input str>
    WORD r"[a-z]+" { text.trim() }
    STRING r#""[^"]*""# { &text[1..text.len() - 1] }
    QUOTE "'" -> push(inner)
%token PLUS "+" /* inside */ MINUS "-" // at the end
    TIMES "*"

#[cfg(feature = "more")]
%token MORE
%mode inner
%skip r"\s+" {
    ()
} -> pop
%left "+" "-"
%allow unused_token(NAME, INT) unused_precedence
%type < Vec<i64> > list(expr)
%start pub(crate) <i64> expr

%%

expr:
  | n = INT                             {n}
  | a = expr; "+"; b = expr             {a+b} // after a production
  /* before a bar */
  | "-"; e = expr %prec TIMES %dprec 2  { -e }?

  | "first" "second"                    { 0 }
  | a = expr; "-"; b = expr {
      a - b
  }
  | a = expr; "*"; b = expr
      {
        a * b
      }
  | (x, mut y) = pair(INT, INT)
          { let z = x;
            z + y }
  // | "old" { 1 }

/* ---- Lists */
%public %inline commas [@flat] (X) -> Vec<X>:
  | all = separated_list(",", X)?  { all.unwrap_or_default() }

maybe:
  | /* empty */  { None }
  | x = INT      { Some(x) }

nothing:
  |

#[cfg(feature = "more")]
more:
  | MORE
  | #[cfg(feature = "most")] MORE MORE

long:
  | first_of_many = INT; second_of_many = INT; third_of_many = INT; fourth_of_many = INT; fifth_of_many = INT;
    sixth_of_many = INT       { 0 }
  | items = list(INT | NAME)  { 0 }
  | signed = separated_nonempty_list(
      "+",
      -> i64:
      | n = INT       { n }
      | "-"; n = INT  { n.checked_neg().unwrap_or(i64::MAX) }
      | "*"           { 0 }
    )+; "-"                   { 0 }
  | midrule({
      prepare();
  }) INT                      { 0 }

tree:
  | INT NAME    [@name both]
  | key = NAME  [@name one]
  | INT

guarded(Kind):
  | INT %if Kind != "a" "b"  { () }

let sum :=
  | ~ = expr; "+"; (a, _) = pair(INT, INT);  <Sum>
  | expr; "-" %prec TIMES

let boxed(X) -> Box<X> ==
  | ~ = X;  <Box::new> (* at the (* very *) end *)

%%  
  fn   trailer() {}
