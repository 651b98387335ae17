// keeps: try a ; catch ( e ) b ; catch ( f ) c ; finally d ;
// keeps: try try a ; catch ( e ) b ;
// keeps: try { a ; } finally { b ; }
%token ID r"[a-z]" SEMI ";" LC "{" RC "}" TRY "try" CATCH "catch" LP "(" RP ")" FINALLY "finally"
%skip " "
%start statement
%%
statement: ID ";" | "{" statement* "}" | "try" statement handler* cleanup?
handler: "catch" "(" ID ")" statement
cleanup: "finally" statement
