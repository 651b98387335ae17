// Protocol buffers.
// keeps: message m { int32 a = 1 ; repeated p . q b = 2 ; }
// keeps: message m { map < k , v > a = 1 ; . p . q b = 2 ; }
// keeps: message m { optional group g = 1 { } reserved 1 , 2 to 5 ; }
// keeps: message m { group g = 1 { t x = 2 ; } reserved "a" , "b" ; }
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token STRING r#""[^"]*""#
%token MESSAGE "message" GROUP "group" MAP "map" OPTIONAL "optional" REPEATED "repeated" RESERVED "reserved" TO "to"
%token LBRACE "{" RBRACE "}" EQ "=" SEMI ";" LT "<" COMMA "," GT ">"
%token DOT "."
%skip " "
%start file
%%
file: message*
message: MESSAGE ID body
body: LBRACE elements RBRACE
elements: | /* empty */ | element elements
element: field | group | map_field | reserved | message
field: opt_label type_name ID EQ INT SEMI
group: group_label GROUP ID EQ INT body
map_field: MAP LT type_name COMMA type_name GT ID EQ INT SEMI
opt_label: | /* empty */ | OPTIONAL | REPEATED
group_label: | /* empty */ | OPTIONAL | REPEATED
type_name: opt_dot qualifiers ID
opt_dot: | /* empty */ | DOT
qualifiers: | /* empty */ | ID DOT qualifiers
reserved: RESERVED separated_list(COMMA, range) SEMI | RESERVED separated_list(COMMA, STRING) SEMI
range: INT | INT TO INT
