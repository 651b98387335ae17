/* `%if`, `#[cfg]`, patterns, actions that give a `Result`, `%where`, `pub(crate)` and a `Token` that shows its text. */
%generics <T: Iterator>
%where <T::Item: Into<i64>>
%parameter <defaults: &mut T>
%error <String>
%derive <Debug, Display, Clone, PartialEq>
%token <i64> INT r"[0-9]+"
%token DEFAULT  %match DEFAULT "_"
%token MINUS "-" LEFT "(" RIGHT ")" PLAIN "plain" SIGNED "signed" EVEN "even" SUM "sum"
#[cfg(feature = "absent")] %token SECRET "secret"
%token RARE "rare"
%skip " "
%start pub(crate) <i64> main
#[cfg(any(feature = "absent", not(all())))] %start hidden

%%

main:
  | "plain"; n = number("no sign")                    { n }
  | "signed"; n = number("-")                         { n }
  | "sum"; (a, (_, mut b)) = pair(INT, pair("-", INT))  { b += a; b }
  | "even"; a = even; b = small                       { a + b }
  | #[cfg(feature = "absent")] "secret" "rare"        { this does not compile }

number(Sign) -> i64:
  | n = INT                                           { n }
  | "-"; n = INT %if Sign == "-" "+"                  { -n }
  | DEFAULT %if Sign != "-"                           { defaults.next().map_or(0, Into::into) }
  | n = bracketed(Sign)                               { n }

%inline bracketed(Sign) -> i64:
  | "("; n = number(Sign); ")" %if Sign == "-"        { n }

%inline even -> i64:
  | n = INT  {
      if n == 0 {
          return Err(__rt::ParseError::InvalidToken { location: $startpos });
      }
      if n % 2 == 0 { Ok(n) } else { Err(format!("{n} is odd").into()) }
    }?

#[cfg(not(feature = "absent"))]
%inline small -> i64:
  | n = INT  { u8::try_from(n).map_err(|_| "too large")?.into() }

#[cfg(feature = "absent")]
%inline small -> u8: { 0 }

#[cfg(feature = "absent")]
hidden: "rare"
