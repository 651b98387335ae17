// Rust's items and types.
// keeps: pub fn f < T : A + B , > ( x : & mut T , ) -> V < V < T >> { }
// keeps: pub ( crate ) const unsafe fn f ( ) { } const X : T = 1 ;
// keeps: # [ a ] pub struct S ( pub T , pub ( T , T ) ) ; unsafe impl A for S { }
// keeps: type F = fn ( T ) -> B < dyn A + C > ; impl S { fn f ( ) { } }
// keeps: unsafe trait A { } type P = m :: T ;
%token ID r"[a-z][a-z0-9_]*"
%token UID r"[A-Z][A-Za-z0-9_]*"
%token INT r"[0-9]+"
%token CONST "const" UNSAFE "unsafe" FN "fn" STRUCT "struct" TYPE "type" TRAIT "trait" IMPL "impl"
%token FOR "for" PUB "pub" CRATE "crate" MUT "mut" DYN "dyn"
%token LPAREN "(" RPAREN ")" ARROW "->" LBRACE "{" RBRACE "}" COLON ":" EQ "="
%token SEMI ";" HASH "#" LBRACKET "[" RBRACKET "]" LT "<" GT ">" PLUS "+"
%token AMP "&" COLONCOLON "::" COMMA ","
%skip " "
%split ">>" = ">" ">"
%token SHR ">>"
%start items
%%
items: item*
item:
  | attribute* visibility? "const"? "unsafe"? "fn" ID generics? "(" comma_list(parameter) ")" preceded("->", ty)? "{" "}"
  | attribute* visibility? "const" UID ":" ty "=" INT ";"
  | attribute* visibility? "struct" UID generics? "(" comma_list(pair(visibility?, ty)) ")" ";"
  | attribute* visibility? "type" UID "=" ty ";"
  | attribute* visibility? "unsafe"? "trait" UID "{" items "}"
  | attribute* "unsafe"? "impl" terminated(path, "for")? ty "{" items "}"
attribute: "#" "[" ID "]"
visibility: "pub" | "pub" "(" "crate" ")"
generics: "<" comma_list(generic) ">"
generic: UID preceded(":", bounds)?
bounds: separated_nonempty_list("+", path)
parameter: ID ":" ty
ty: path | "&" "mut"? ty | "(" comma_list(ty) ")" | "dyn" bounds | "fn" "(" comma_list(ty) ")" preceded("->", ty)?
path: terminated(ID, "::")* UID delimited("<", comma_list(ty), ">")?
comma_list(X): | /* empty */ | separated_nonempty_list(",", X) ","?
