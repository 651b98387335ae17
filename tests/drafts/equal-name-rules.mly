// keeps: select a , t . b from t
// keeps: select s . t . b from s . t
// keeps: select t . * from t
%token ID r"[a-z]" SELECT "select" COMMA "," FROM "from" DOT "." STAR "*"
%skip " "
%start query
%%
query: "select" separated_nonempty_list(",", item) "from" table
item: column_name | table "." column_name | table "." "*"
table: table_name | schema_name "." table_name
schema_name: ID
table_name: ID
column_name: ID
