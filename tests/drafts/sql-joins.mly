// SELECT with joins and aliases. `key` and `first` are also names.
// keeps: select a , t . b c , count ( d ) as key from t u
// keeps: select t . * from t join u on a = b left outer join v on c = d and e = f
// keeps: select * from t cross join u natural join v , w as x
// keeps: select a from t join u join v on a = b on c = d
// keeps: select first from ( select a from t ) s order by first desc nulls first
// keeps: select a from t union select b from u union all select c from v order by a
%token ID r"[a-z][a-z0-9_]*"
%token UNION "union" ALL "all" ORDER "order" BY "by" SELECT "select" DISTINCT "distinct" FROM "from"
%token WHERE "where" AS "as" JOIN "join" ON "on" INNER "inner" LEFT "left" OUTER "outer"
%token CROSS "cross" NATURAL "natural" NULLS "nulls" FIRST "first" ASC "asc" DESC "desc" AND "and"
%token OR "or" KEY "key"
%token COMMA "," STAR "*" DOT "." LPAREN "(" RPAREN ")" EQ "="
%skip " "
%left "or"
%left "and"
%nonassoc "="
%start query
%%
query: select | query "union" "all"? query | query "order" "by" separated_nonempty_list(",", ordering)
select: "select" "distinct"? separated_nonempty_list(",", column) "from" separated_nonempty_list(",", table) preceded("where", expr)?
column: "*" | table_name "." "*" | expr alias?
alias: "as"? name
table:
  | table_name alias?
  | "(" query ")" alias
  | table join_kind? "join" table preceded("on", expr)?
join_kind: "inner" | "left" "outer"? | "cross" | "natural"
ordering: expr direction? preceded("nulls", "first")?
direction: "asc" | "desc"
expr:
  | terminated(table_name, ".")? name
  | name "(" separated_list(",", expr) ")"
  | expr "=" expr | expr "and" expr | expr "or" expr
table_name: name
name: ID | "key" | "first"
