// Graphviz's DOT.
// keeps: digraph g { a -> b -> c [ x = 1 , y = 2 ] ; d }
// keeps: strict graph { r = l a : p -- { b c } node [ s = b ] [ t = c ] }
// keeps: digraph { subgraph s { a } -> b subgraph { c } }
// keeps: graph { a [ x = 1 y = 2 ; ] b ; }
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token STRICT "strict" GRAPH "graph" DIGRAPH "digraph" NODE "node" SUBGRAPH "subgraph"
%token LBRACE "{" RBRACE "}" SEMI ";" EQ "=" ARROW "->" DECR "--" COLON ":"
%token LBRACKET "[" RBRACKET "]" COMMA ","
%skip " "
%start graph
%%
graph: "strict"? kind ID? "{" statements "}"
kind: "graph" | "digraph"
statements: | /* empty */ | statement ";"? statements
statement: node_statement | edge_statement | "node" attributes | ID "=" value | subgraph
node_statement: node_name port? attributes
edge_statement: endpoint edge+ attributes
edge: "->" endpoint | "--" endpoint
endpoint: node_id port? | subgraph
node_name: ID
node_id: ID
port: ":" ID
attributes: delimited("[", attribute*, "]")*
attribute: ID "=" value separator?
separator: "," | ";"
value: ID | INT
subgraph: preceded("subgraph", ID?)? "{" statements "}"
