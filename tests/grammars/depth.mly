%{
use std::rc::Rc;

/// Counted through its `Rc`, and not `Clone`.
pub struct Held(pub Rc<()>, pub usize);
%}
%derive <>
%token <Rc<()>> OPEN ITEM PLUS
%token CLOSE PANIC
%right PLUS
%start <Held> nest sum
%start <Vec<Rc<()>>> items
%%
nest:
  | item = ITEM { Held(item, 0) }
  | open = OPEN; inner = nest; CLOSE { Held(open, inner.1 + 1) }
  | PANIC { panic!("in an action") }

/* Its states lend cells to each other. */
sum:
  | item = ITEM { Held(item, 1) }
  | left = sum; plus = PLUS; right = sum { Held(plus, left.1 + right.1) }
  | open = OPEN; inner = sum; CLOSE { Held(open, inner.1) }

items: all = ITEM* { all }
