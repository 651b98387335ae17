(* A comment with a string: "*)" *)
%{
  type 'a tree = Leaf of 'a (* %} *)
  let quote = '"' and raw = {|%}|}
%}
%parameter <Log : sig val add : string -> unit end>
%token <int> INT [@cost 0]
%token <[> `A ] -> < size : int >> ODD
%token PLUS "+" COMMA LPAR RPAR EOF
%left "+"
%start <int tree list> main
%type <int> expr
%on_error_reduce expr
%%
main: self = rev(separated_list(COMMA, e = expr { Leaf e })) EOF { self } ;

/* An expression. */
expr:
  | INT                      { $1 (* } *) } ;
  | a = expr "+" b = expr    { let f' x = '}' in ignore {id|}|id}; a + b }
  | LPAR RPAR
  | ODD?; COMMA; COMMA       { {r with f = '\''}.f }
  | LPAR x = pairs RPAR      { x }

let pairs :=
  | (a, _) = pair(INT, INT); ~ = atom; { a + atom }
  | ODD; ODD; atom
let atom == ~ = INT; <succ> | EOF; <>
%%
let () = print_string "}"
