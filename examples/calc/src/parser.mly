%{
use crate::Mistake;
%}

%error <Mistake>

%token <i64> NUMBER
%token PLUS "+" MINUS "-" TIMES "*" DIVIDE "/" POWER "^"
%token LEFT "(" RIGHT ")"

/* Later lines bind tighter. NEGATE is no token: it only names a level for `%prec`. */
%left "+" "-"
%left "*" "/"
%precedence NEGATE
%right "^"

%start <i64> expr

%%

expr:
  | n = NUMBER                  { n }
  | "("; e = expr; ")"          { e }
  | a = expr; "+"; b = expr     { a.checked_add(b).ok_or(Mistake::overflow($span))? }
  | a = expr; "-"; b = expr     { a.checked_sub(b).ok_or(Mistake::overflow($span))? }
  | a = expr; "*"; b = expr     { a.checked_mul(b).ok_or(Mistake::overflow($span))? }
  | a = expr; "/"; b = expr
    {
        if b == 0 {
            return Err(Mistake::new("division by zero", $span(b)));
        }
        a.checked_div(b).ok_or(Mistake::overflow($span))?
    }
  | a = expr; "^"; b = expr
    {
        let exponent = u32::try_from(b).map_err(|_| Mistake::new("the exponent is out of range", $span(b)))?;
        a.checked_pow(exponent).ok_or(Mistake::overflow($span))?
    }
  | "-"; e = expr %prec NEGATE  { e.checked_neg().ok_or(Mistake::overflow($span))? }
