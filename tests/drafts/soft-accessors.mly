// keeps: get x ( ) { }
// keeps: get ( ) { }
// keeps: set get ( v ) { } f ( ) { }
%token ID r"[a-z]" LP "(" RP ")" LC "{" RC "}" GET "get" SET "set"
%skip " "
%start members
%%
members: member*
member: accessor name "(" name? ")" "{" "}"
accessor: | /* empty */ | "get" | "set"
name: ID | "get" | "set"
