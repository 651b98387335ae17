// CREATE statements of SQL.
// keeps: create table t ( a int not null primary key , b text default 1 + 2 not null )
// keeps: create temp table if not exists t ( a int , primary key ( a ) )
// keeps: create unique index i on t ( a , b ) ; create or replace temp view v as q ;
// keeps: create table t ( a int references u ( b ) on delete cascade not deferrable not null )
// keeps: create table t ( a int references u not null , constraint c unique ( a ) )
// keeps: create table s . t ( a varchar ( 9 ) unique ) ; create view v as q
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token CREATE "create" TEMP "temp" TABLE "table" UNIQUE "unique" INDEX "index" ON "on" OR "or"
%token REPLACE "replace" VIEW "view" AS "as" IF "if" NOT "not" EXISTS "exists" NULL "null"
%token PRIMARY "primary" KEY "key" DEFAULT "default" REFERENCES "references" DELETE "delete" CASCADE "cascade" DEFERRABLE "deferrable"
%token CONSTRAINT "constraint"
%token SEMI ";" LPAREN "(" COMMA "," RPAREN ")" DOT "." PLUS "+" STAR "*"
%skip " "
%start script
%%
script: separated_nonempty_list(";", statement) ";"?
statement:
  | "create" "temp"? "table" if_not_exists qualified "(" separated_nonempty_list(",", column) preceded(",", table_constraint)* ")"
  | "create" "unique"? "index" if_not_exists ID "on" qualified names
  | "create" pair("or", "replace")? "temp"? "view" qualified "as" ID
if_not_exists: | /* empty */ | "if" "not" "exists"
qualified: terminated(ID, ".")? ID
column: ID ID delimited("(", INT, ")")? column_constraint*
column_constraint:
  | "not"? "null"
  | "primary" "key"
  | "unique"
  | "default" expr
  | "references" qualified names? on_delete? deferrable?
on_delete: "on" "delete" "cascade"
deferrable: "not"? "deferrable"
table_constraint: preceded("constraint", ID)? constraint_kind names
constraint_kind: "primary" "key" | "unique"
names: "(" separated_nonempty_list(",", ID) ")"
expr: INT | expr "+" expr | expr "*" expr
