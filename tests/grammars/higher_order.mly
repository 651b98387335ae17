%{
#[derive(Debug, PartialEq)]
pub enum Tree { Leaf(u8), Node(Vec<Tree>), Pair(u8, u8), Nothing }

fn zero() -> u8 { 0 }
%}
%token <u8> N [@cost 1]
%token LP "(" RP ")" COMMA "," A B C
%attribute A B [@tag "]"]
%[@for_another_tool]
%start <Tree> tree
%start both hygiene puns
%type <u8> number
%on_error_reduce tree list(item)
%%
/* A list that holds itself through an inlined rule must still come out in order. */
tree [@note]: items = item* [@note] { Tree::Node(items) }
%inline item -> Tree:
  | n = N { Tree::Leaf(n) }
  | "("; items = item_list; ")" { Tree::Node(items) }
item_list: items = list(item) { items }

/* The user's `separated_list` does not change the library's other rules. */
separated_list(X) -> usize: all = separated_nonempty_list(",", X) { all.len() }
twice(F, X): a = F(X); A; b = F(X) { (a, b) }
tagged(X) -> Vec<(bool, X)>: all = list(B; x = X { (true, x) } | C; x = X { (false, x) }) { all }
both: a = twice(separated_list, N); A; b = twice(tagged, N) { (a, b) }

hygiene -> (u8, u8): x = N; y = shadow { (x, y) }
%inline shadow: x = N; y = N { x * 10 + y + helper() }

let puns :=
  | ~ = number; (a, (_, ~)) = pair(N, pair(A, N)); ~ = kind; <>
let number := A; <zero> | B; N
let kind -> Tree :=
  | ~ = number; ","; ~ = number; <Tree::Pair>
  | C; <Tree::Nothing>
  | number = leaf; { number }
let leaf -> Tree == ~ = N; <Tree::Leaf>
%%
fn helper() -> u8 { 100 }
