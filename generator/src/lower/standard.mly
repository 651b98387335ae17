/* The standard library, which is joined to every grammar.

   The rules that Menhir also has keep the shape of their productions, so a grammar has the same
   automaton here. `__rt` is the runtime: a header may define its own `Vec` or `Option`. */

%%

/* ---- A rule within a production */

%public %inline endrule(X) -> X:
  | value = X { value }

%public midrule(X) -> X:
  | value = X { value }

/* Menhir's older names for those two. */

%public %inline anonymous(X) -> X:
  | value = X { value }

%public embedded(X) -> X:
  | value = X { value }

/* ---- Options */

%public option(X) -> __rt::Option<X>:
  | { __rt::Option::None }
  | value = X { __rt::Option::Some(value) }

%public %inline ioption(X) -> __rt::Option<X>:
  | { __rt::Option::None }
  | value = X { __rt::Option::Some(value) }

%public boption(X) -> __rt::bool:
  | { false }
  | X { true }

%public loption(X) -> X:
  | { __rt::empty() }
  | items = X { items }

%public %inline iboption(X) -> __rt::bool:
  | { false }
  | X { true }

%public %inline iloption(X) -> X:
  | { __rt::empty() }
  | items = X { items }

/* ---- Sequences */

%public %inline pair(X, Y) -> (X, Y):
  | first = X; second = Y { (first, second) }

%public %inline separated_pair(X, Separator, Y) -> (X, Y):
  | first = X; Separator; second = Y { (first, second) }

%public %inline preceded(Opening, X) -> X:
  | Opening; value = X { value }

%public %inline terminated(X, Closing) -> X:
  | value = X; Closing { value }

%public %inline delimited(Opening, X, Closing) -> X:
  | Opening; value = X; Closing { value }

/* ---- Right-recursive lists

   These meet their last item first. `[@reversed]` lets them push onto the end of the vector, and has
   every other rule that binds one turn it round, so a list takes linear time. */

%public list [@reversed] (X) -> __rt::Vec<X>:
  | { __rt::Vec::new() }
  | item = X; mut items = list(X) { items.push(item); items }

%public nonempty_list [@reversed] (X) -> __rt::Vec<X>:
  | item = X { __rt::list(item) }
  | item = X; mut items = nonempty_list(X) { items.push(item); items }

%public %inline separated_list(Separator, X) -> __rt::Vec<X>:
  | items = loption(separated_nonempty_list(Separator, X)) { items }

%public separated_nonempty_list [@reversed] (Separator, X) -> __rt::Vec<X>:
  | item = X { __rt::list(item) }
  | item = X; Separator; mut items = separated_nonempty_list(Separator, X) { items.push(item); items }

/* ---- Left-recursive lists, which need no stack for their length */

%public left_list(X) -> __rt::Vec<X>:
  | { __rt::Vec::new() }
  | mut items = left_list(X); item = X { items.push(item); items }

%public left_nonempty_list(X) -> __rt::Vec<X>:
  | item = X { __rt::list(item) }
  | mut items = left_nonempty_list(X); item = X { items.push(item); items }

%public %inline ilist(X) -> __rt::Vec<X>:
  | { __rt::Vec::new() }
  | items = left_nonempty_list(X) { items }

%public %inline left_separated_list(Separator, X) -> __rt::Vec<X>:
  | { __rt::Vec::new() }
  | items = left_separated_nonempty_list(Separator, X) { items }

%public left_separated_nonempty_list(Separator, X) -> __rt::Vec<X>:
  | item = X { __rt::list(item) }
  | mut items = left_separated_nonempty_list(Separator, X); Separator; item = X { items.push(item); items }

%public trailing_list(Separator, X) -> __rt::Vec<X>:
  | { __rt::Vec::new() }
  | items = trailing_nonempty_list(Separator, X) { items }

%public %inline trailing_nonempty_list(Separator, X) -> __rt::Vec<X>:
  | items = left_separated_nonempty_list(Separator, X); ioption(Separator) { items }

/* ---- Operations on lists */

%public %inline rev(X) -> X:
  | mut items = X { items.reverse(); items }

%public %inline flatten(X) -> <X as ::core::iter::IntoIterator>::Item:
  | lists = X { __rt::flatten(lists) }

%public %inline append(X, Y) -> X:
  | mut items = X; more = Y { items.extend(more); items }
