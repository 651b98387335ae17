// A search box. Terms side by side must all match.
// top or in: a and b or c
// top or in: a b or c d
// top and in: not a and b
// top or in: t : a or b
// top or in: a ^ 2 or b
// keeps: - a t : ( b or "c d" ) ^ 2 not e
// keeps: d : [ 1 to 5 ] a ~ 2 b ~
%{
#[derive(Debug)]
pub enum Query { Term(String), Fuzzy(String, u32), Range(u32, u32), Field(String, Box<Query>), Boost(Box<Query>, u32), Not(Box<Query>), And(Box<Query>, Box<Query>), Or(Box<Query>, Box<Query>) }
%}
%token <u32> NUM r"[0-9]+"
%token <&'input str> ID r"[a-z][a-z0-9_]*"
%token <&'input str> STRING r#""[^"]*""#
%token AND "and" OR "or" NOT "not" TO "to"
%token COLON ":" CARET "^" MINUS "-" TILDE "~" LBRACKET "[" RBRACKET "]" LPAREN "("
%token RPAREN ")"
%skip " "
%start <Query> query
%type <Query> conjunction disjunction negation term
%%
query:
  | q = conjunction { q }
  | q = disjunction { q }
  | q = negation { q }
  | q = term { q }
  | f = ID COLON q = query { Query::Field(f.into(), Box::new(q)) }
  | q = query CARET n = NUM { Query::Boost(Box::new(q), n) }
conjunction: a = query AND? b = query { Query::And(Box::new(a), Box::new(b)) }
disjunction: a = query OR b = query { Query::Or(Box::new(a), Box::new(b)) }
negation:
  | NOT q = query { Query::Not(Box::new(q)) }
  | MINUS q = query { Query::Not(Box::new(q)) }
term:
  | w = ID { Query::Term(w.into()) }
  | s = STRING { Query::Term(s.into()) }
  | w = ID TILDE n = NUM? { Query::Fuzzy(w.into(), n.unwrap_or(2)) }
  | LBRACKET a = NUM TO b = NUM RBRACKET { Query::Range(a, b) }
  | LPAREN q = query RPAREN { q }
