// Kotlin's declarations.
// keeps: private fun f ( a : T ) : T = a
// keeps: fun T . g ( ) { val x = 1 } private data class C ( val a : T ? )
// keeps: @ A override suspend fun f ( ) @ B const val x : T = 1
// keeps: class C { private val x : T fun f ( ) } object O
// keeps: val f : ( T ) -> T ? = a
// keeps: val p . T . x : T
%token ID r"[a-z][a-z0-9_]*"
%token UID r"[A-Z][A-Za-z0-9_]*"
%token INT r"[0-9]+"
%token OVERRIDE "override" SUSPEND "suspend" FUN "fun" CONST "const" VAL "val" DATA "data" CLASS "class"
%token OBJECT "object" PRIVATE "private" INTERNAL "internal"
%token LPAREN "(" COMMA "," RPAREN ")" EQ "=" AT "@" DOT "." COLON ":"
%token LBRACE "{" RBRACE "}" QUESTION "?" ARROW "->"
%skip " "
%start file
%%
file: declarations
declarations: | /* empty */ | declaration declarations
declaration: function | property | class_declaration | object_declaration
function: annotations visibility boption("override") boption("suspend") "fun" receiver ID "(" separated_list(",", parameter) ")" opt_type function_body
property: annotations visibility boption("override") boption("const") "val" receiver ID opt_type preceded("=", expr)?
class_declaration: annotations visibility boption("data") "class" UID loption(delimited("(", separated_list(",", preceded("val"?, parameter)), ")")) body?
object_declaration: visibility "object" UID body?
annotations: | /* empty */ | "@" UID annotations
visibility: | /* empty */ | "private" | "internal"
receiver: | /* empty */ | user_type "."
opt_type: | /* empty */ | ":" typ
parameter: ID ":" typ
function_body: | /* empty */ | body | "=" expr
body: "{" declarations "}"
typ: user_type | typ "?" | "(" separated_list(",", typ) ")" "->" typ
user_type: UID | ID "." user_type
expr: ID | INT
