// Haskell's signatures and data declarations.
// keeps: f :: a -> M a b -> [ b ]
// keeps: f , g :: Eq a => a -> ( a , a )
// keeps: f :: ( Eq a , Ord b ) => ( a -> b ) -> b
// keeps: data T a = A | B a [ a ] deriving Eq ; x :: T I
// keeps: f :: forall a . M a -> ( )
%{
#[derive(Debug)]
pub enum Ty { Name(String), App(Box<Ty>, Box<Ty>), Fun(Box<Ty>, Box<Ty>), List(Box<Ty>), Tuple(Vec<Ty>) }
#[derive(Debug)]
pub enum Decl { Signature(usize, Vec<String>, Ty), Data(String, Vec<(String, Vec<Ty>)>) }
%}
%token <&'input str> ID r"[a-z][a-z0-9_]*"
%token <&'input str> UID r"[A-Z][A-Za-z0-9_]*"
%token DATA "data" DERIVING "deriving" FORALL "forall"
%token SEMI ";" COMMA "," COLONCOLON "::" EQ "=" BAR "|" FATARROW "=>" LPAREN "("
%token RPAREN ")" ARROW "->" DOT "." LBRACKET "[" RBRACKET "]"
%skip " "
%start <Vec<Decl>> module
%%
module: ds = separated_list(";", decl) { ds }
decl -> Decl:
  | xs = separated_nonempty_list(",", ID); "::"; c = loption(context); t = ty { Decl::Signature(xs.len(), c, t) }
  | "data"; n = UID; ID*; "="; cs = separated_nonempty_list("|", constructor); preceded("deriving", UID)? { Decl::Data(n.into(), cs) }
constructor -> (String, Vec<Ty>): n = UID; ts = atype* { (n.into(), ts) }
context -> Vec<String>:
  | c = class; "=>" { vec![c] }
  | "("; cs = separated_nonempty_list(",", class); ")"; "=>" { cs }
class -> String: c = UID; v = ID { format!("{c} {v}") }
ty -> Ty:
  | t = atype { t }
  | f = ty; x = ty { Ty::App(Box::new(f), Box::new(x)) }
  | a = ty; "->"; b = ty { Ty::Fun(Box::new(a), Box::new(b)) }
  | "forall"; ID+; "."; t = ty { t }
atype -> Ty:
  | n = ID { Ty::Name(n.into()) }
  | n = UID { Ty::Name(n.into()) }
  | "["; t = ty; "]" { Ty::List(Box::new(t)) }
  | "("; ts = separated_list(",", ty); ")" { Ty::Tuple(ts) }
