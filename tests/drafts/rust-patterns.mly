// Rust's patterns.
// top | in: x @ A | B
// top | in: 1 ..= 5 | 7
// top | in: & a | b
// top @ in: x @ 1 ..= 5
// keeps: S { a , b : 1 , .. } | T ( ref mut x , .. )
// keeps: ( a ) | ( a , ) | ( ) | [ a , r @ .. ]
// keeps: & mut x | mut y | m :: A
%{
#[derive(Debug)]
pub enum Pat { Rest, Bind(String, Option<Box<Pat>>), Lit(String), Range(String, String), Ref(Box<Pat>), Or(Box<Pat>, Box<Pat>), Group(String, Vec<Pat>) }
%}
%token <&'input str> ID r"[a-z][a-z0-9_]*"
%token <&'input str> UID r"[A-Z][A-Za-z0-9_]*"
%token <&'input str> INT r"[0-9]+"
%token REF "ref" MUT "mut"
%token DOTDOT ".." AT "@" DOTDOTEQ "..=" AMP "&" BAR "|" LPAREN "(" RPAREN ")"
%token LBRACKET "[" RBRACKET "]" LBRACE "{" COMMA "," RBRACE "}" COLON ":" COLONCOLON "::"
%skip " "
%start <Pat> pattern
%%
pattern:
  | ".." { Pat::Rest }
  | "ref"?; "mut"?; x = ID; p = preceded("@", pattern)? { Pat::Bind(x.into(), p.map(Box::new)) }
  | n = INT { Pat::Lit(n.into()) }
  | a = INT; "..="; b = INT { Pat::Range(a.into(), b.into()) }
  | "&"; "mut"?; p = pattern { Pat::Ref(Box::new(p)) }
  | a = pattern; "|"; b = pattern { Pat::Or(Box::new(a), Box::new(b)) }
  | "("; p = pattern; ")" { p }
  | "("; ps = patterns; ")" { Pat::Group("tuple".into(), ps) }
  | "["; ps = patterns; "]" { Pat::Group("slice".into(), ps) }
  | c = path; ps = loption(delimited("(", patterns, ")")) { Pat::Group(c, ps) }
  | c = path; "{"; fs = separated_list(",", field); pair(",", "..")?; "}" { Pat::Group(c, fs) }
patterns -> Vec<Pat>:
  | { Vec::new() }
  | p = pattern { vec![p] }
  | p = pattern; ","; mut ps = patterns { ps.insert(0, p); ps }
field -> Pat: x = ID; p = preceded(":", pattern)? { Pat::Bind(x.into(), p.map(Box::new)) }
path -> String:
  | c = UID { c.to_string() }
  | m = ID; "::"; p = path { format!("{m}::{p}") }
