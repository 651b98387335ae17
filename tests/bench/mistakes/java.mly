/* Java 17, with no hint for errors: no `error` production, no label and no message.

   It leaves to a later pass which modifiers go where. It takes annotations on a type only in type arguments and casts,
   and `\u` escapes only in literals. */

%tree
%start compilation_unit

/* ---- The lexer */

%skip r"[ \t\f\r\n]+"
%skip r"//[^\r\n]*" [@name line_comment]
%skip r"/\*(?s:.*?)\*/" [@name block_comment]

%pattern digits r"[0-9]([0-9_]*[0-9])?"
%pattern hex r"[0-9a-fA-F]([0-9a-fA-F_]*[0-9a-fA-F])?"
%pattern exponent r"[eE][+-]?(?&digits)"

%token NAME r"[\p{XID_Start}_$][\p{XID_Continue}$]*"
%token NUMBER r"((?&digits)|0[xX](?&hex)|0[bB][01_]+)[lL]?"
%match NUMBER r"((?&digits)(\.(?&digits)?)?|\.(?&digits))(?&exponent)?[fFdD]?"
%match NUMBER r"0[xX]((?&hex)\.?|(?&hex)?\.(?&hex))[pP][+-]?(?&digits)[fFdD]?"
%token CHARACTER r"'([^'\\\r\n]|\\[btnfrs\x22'\\]|\\[0-7]{1,3}|\\u+[0-9a-fA-F]{4})'"
%token STRING r#""([^"\\\r\n]|\\[^\r\n])*""#
%match STRING r#""""[ \t\f]*[\r\n]("{0,2}([^"\\]|\\(?s:.)))*""""#

%token ABSTRACT "abstract" ASSERT "assert" BOOLEAN "boolean" BREAK "break" BYTE "byte" CASE "case" CATCH "catch"
%token CHAR "char" CLASS "class" CONTINUE "continue" DEFAULT "default" DO "do" DOUBLE "double" ELSE "else" ENUM "enum"
%token EXTENDS "extends" FALSE "false" FINAL "final" FINALLY "finally" FLOAT "float" FOR "for" IF "if"
%token IMPLEMENTS "implements" IMPORT "import" INSTANCEOF "instanceof" INT "int" INTERFACE "interface" LONG "long"
%token NATIVE "native" NEW "new" NULL "null" PACKAGE "package" PRIVATE "private" PROTECTED "protected" PUBLIC "public"
%token RETURN "return" SHORT "short" STATIC "static" STRICTFP "strictfp" SUPER "super" SWITCH "switch"
%token SYNCHRONIZED "synchronized" THIS "this" THROW "throw" THROWS "throws" TRANSIENT "transient" TRUE "true" TRY "try"
%token VOID "void" VOLATILE "volatile" WHILE "while" NON_SEALED "non-sealed"

%token PERMITS "permits" RECORD "record" SEALED "sealed" YIELD "yield"
%token EXPORTS "exports" MODULE "module" OPEN "open" OPENS "opens" PROVIDES "provides" REQUIRES "requires" TO "to"
%token TRANSITIVE "transitive" USES "uses" WITH "with"
%fallback NAME "permits" "record" "sealed" "yield"
%fallback NAME "exports" "module" "open" "opens" "provides" "requires" "to" "transitive" "uses" "with"

%token LPAREN "(" RPAREN ")" LBRACE "{" RBRACE "}" LBRACKET "[" RBRACKET "]" SEMICOLON ";" COMMA "," DOT "."
%token ELLIPSIS "..." AT "@" DOUBLE_COLON "::" ASSIGN "=" GREATER ">" LESS "<" BANG "!" TILDE "~" QUESTION "?" COLON ":"
%token ARROW "->" EQUAL "==" AT_LEAST ">=" AT_MOST "<=" NOT_EQUAL "!=" AND "&&" OR "||" INCREMENT "++" DECREMENT "--"
%token PLUS "+" MINUS "-" STAR "*" SLASH "/" AMPERSAND "&" BAR "|" CARET "^" PERCENT "%"
%token SHIFT_LEFT "<<" SHIFT_RIGHT ">>" SHIFT_UNSIGNED ">>>"
%token PLUS_ASSIGN "+=" MINUS_ASSIGN "-=" STAR_ASSIGN "*=" SLASH_ASSIGN "/=" AMPERSAND_ASSIGN "&=" BAR_ASSIGN "|="
%token CARET_ASSIGN "^=" PERCENT_ASSIGN "%=" SHIFT_LEFT_ASSIGN "<<=" SHIFT_RIGHT_ASSIGN ">>=" SHIFT_UNSIGNED_ASSIGN ">>>="
%split ">>" = ">" ">"
%split ">>>" = ">" ">" ">"

/* ---- Precedence, from the loosest */

%precedence NO_ELSE
%precedence "else"

/* `record Point` starts a declaration of a record, and not one of a variable. */
%precedence RECORD_AS_NAME
%precedence NAME

/* In `a instanceof B < ...`, the `<` starts type arguments. */
%precedence NO_ARGUMENTS

%left "||"
%left "&&"
%left "|"
%left "^"
%left "&"
%left "==" "!="
%left "<" ">" "<=" ">=" "instanceof"
%left "<<" ">>" ">>>"
%left "+" "-"
%left "*" "/" "%"

/* Only later tokens tell `(a)` from a cast and from the parameters of a lambda, and `a < b` from a generic type. */
%glr variable inferred_parameter

%%

%inline commas(X): left_separated_nonempty_list(",", X)
%inline many(X): ioption(left_nonempty_list(X))

/* ---- Files */

compilation_unit:
  | ioption(package_declaration); many(import_declaration); many(top_declaration)
  | many(import_declaration); module_declaration

package_declaration: many(modifier); "package"; name; ";"
import_declaration: "import"; "static"?; name; ioption("."; "*"); ";"
top_declaration: many(modifier); type_declaration | ";"

module_declaration: many(modifier); ioption("open"); "module"; name; "{"; left_list(directive); "}"

directive:
  | "requires"; left_list("transitive" | "static"); name; ";"
  | "exports"; name; preceded("to", commas(name))?; ";"
  | "opens"; name; preceded("to", commas(name))?; ";"
  | "uses"; name; ";"
  | "provides"; name; "with"; commas(name); ";"

/* A statement can start with `record` as a keyword or as a name, and there `%fallback` would pick the keyword. */
name: NAME | "record" %prec RECORD_AS_NAME | name; "."; NAME

/* ---- Types */

type_: primitive_type | reference_type
primitive_type: "boolean" | "byte" | "char" | "short" | "int" | "long" | "float" | "double"
reference_type: class_type | array_type
class_type: name %prec NO_ARGUMENTS | generic_type | inner_type %prec NO_ARGUMENTS
generic_type: name; type_arguments | inner_type; type_arguments
inner_type: generic_type; "."; NAME | inner_type; "."; NAME
array_type: primitive_type; dimensions | name; dimensions | generic_type; dimensions | inner_type; dimensions
dimensions: "["; "]" | dimensions; "["; "]"

type_arguments: "<"; commas(type_argument); ">"

type_argument:
  | many(annotation); reference_type
  | many(annotation); "?"; ioption("extends"; reference_type | "super"; reference_type)

type_parameters: "<"; commas(type_parameter); ">"
type_parameter: many(annotation); NAME; preceded("extends", left_separated_nonempty_list("&", class_type))?

/* ---- Declarations */

modifier:
  | local_modifier
  | "public" | "protected" | "private" | "static" | "default" | "sealed" | "non-sealed"
  | "native" | "synchronized" | "transient" | "volatile"

local_modifier: annotation | "final" | "abstract" | "strictfp"

annotation:
  | "@"; name
  | "@"; name; "("; ioption(element_value | commas(element_pair)); ")"

element_pair: NAME; "="; element_value
element_value: conditional | annotation | "{"; ioption(commas(element_value)); ioption(","); "}"

type_declaration:
  | "class"; NAME; type_parameters?; preceded("extends", class_type)?; interfaces?; permitted?; class_body
  | "interface"; NAME; type_parameters?; preceded("extends", commas(class_type))?; permitted?; class_body
  | "enum"; NAME; interfaces?; enum_body
  | "record"; NAME; type_parameters?; parameters; interfaces?; class_body
  | "@"; "interface"; NAME; class_body

interfaces: "implements"; commas(class_type)
permitted: "permits"; commas(name)

class_body: "{"; left_list(member); "}"
enum_body: "{"; ioption(commas(enum_constant)); ioption(","); preceded(";", left_list(member))?; "}"
enum_constant: many(annotation); NAME; arguments?; class_body?

member:
  | many(modifier); type_declaration
  | many(modifier); type_; commas(declarator); ";"                                                 [@name field]
  | many(modifier); ioption(type_parameters); result; NAME; parameters; dimensions?; thrown?; method_body
                                                                                                   [@name method]
  | many(modifier); ioption(type_parameters); NAME; parameters; thrown?; block                     [@name constructor]
  | many(modifier); NAME; block                                                                    [@name constructor]
  | ioption("static"); block                                                                       [@name initializer_block]
  | ";"

%inline result: type_ | "void"
thrown: "throws"; commas(class_type)
method_body: block | ";" | "default"; element_value; ";"

parameters: "("; ioption(commas(parameter)); ")"

parameter:
  | many(local_modifier); type_; ioption("..."); NAME; dimensions?
  | many(local_modifier); type_; "this"

declarator: NAME; dimensions?; preceded("=", initializer)?
initializer: expression | array_initializer
array_initializer: "{"; ioption(commas(initializer)); ioption(","); "}"

/* ---- Statements */

block: "{"; left_list(block_statement); "}"

block_statement:
  | local_variables; ";"
  | many(local_modifier); type_declaration
  | statement

local_variables: many(local_modifier); type_; commas(declarator)

statement:
  | block
  | ";"
  | NAME; ":"; statement
  | statement_expression; ";"
  | "if"; condition; statement %prec NO_ELSE
  | "if"; condition; statement; "else"; statement
  | "while"; condition; statement
  | "do"; statement; "while"; condition; ";"
  | "for"; "("; for_start?; ";"; expression?; ";"; commas(statement_expression)?; ")"; statement
  | "for"; "("; many(local_modifier); type_; NAME; dimensions?; ":"; expression; ")"; statement
  | "switch"; condition; switch_block
  | "try"; block; left_nonempty_list(catch_clause); finally_clause?
  | "try"; block; finally_clause
  | "try"; resources; block; left_list(catch_clause); finally_clause?
  | "synchronized"; condition; block
  | "assert"; expression; preceded(":", expression)?; ";"
  | "break"; NAME?; ";"
  | "continue"; NAME?; ";"
  | "return"; expression?; ";"
  | "yield"; expression; ";"
  | throw_statement

condition: "("; expression; ")"
throw_statement: "throw"; expression; ";"
for_start: local_variables | commas(statement_expression)
statement_expression: assignment | increment | post_increment | call | creation

switch_block: "{"; many(switch_group); "}" | "{"; left_nonempty_list(switch_rule); "}"
switch_group: switch_label; ":"; left_list(block_statement)
switch_rule: switch_label; "->"; switch_result
switch_result: expression; ";" | block | throw_statement
switch_label: "case"; commas(binary) | "default"

resources: "("; left_separated_nonempty_list(";", resource); ioption(";"); ")"
resource: many(local_modifier); type_; NAME; "="; expression | name | field_access
catch_clause: "catch"; "("; many(local_modifier); left_separated_nonempty_list("|", class_type); NAME; ")"; block
finally_clause: "finally"; block

/* ---- Expressions */

expression: conditional | assignment | lambda

assignment: target; assignment_operator; expression
target: name | field_access | array_access | parenthesized
assignment_operator: "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=" | ">>>="

lambda:
  | lambda_parameters; "->"; expression
  | lambda_parameters; "->"; block
  | cast; lambda

lambda_parameters: inferred_parameter | "("; commas(inferred_parameter); ")" | parameters
inferred_parameter: NAME | "record"

conditional:
  | binary
  | binary; "?"; expression; ":"; conditional
  | binary; "?"; expression; ":"; lambda

binary:
  | unary
  | binary; operator; binary
  | binary; "instanceof"; reference_type
  | binary; "instanceof"; many(local_modifier); reference_type; NAME

%inline operator:
  | "||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "<" | ">" | "<=" | ">="
  | "<<" | ">>" | ">>>" | "+" | "-" | "*" | "/" | "%"

unary: unsigned | increment | "+"; unary | "-"; unary
increment: "++"; unary | "--"; unary

/* `(a) - b` is a subtraction, so only these can follow a cast to a class. */
unsigned:
  | postfix
  | "!"; unary
  | "~"; unary
  | "("; primitive_type; ")"; unary
  | cast; unsigned
  | "switch"; condition; switch_block

cast: "("; many(local_modifier); reference_type; many(preceded("&", class_type)); ")"

postfix: variable | primary | post_increment
post_increment: postfix; "++" | postfix; "--"
variable: name

primary: indexable | array_creation

indexable:
  | NUMBER | CHARACTER | STRING | "true" | "false" | "null" | "this"
  | parenthesized | field_access | array_access | call | creation | method_reference
  | name; "."; "this"
  | class_owner; "."; "class"

%inline class_owner: name | primitive_type | array_type | "void"
%inline owner: name | primary | superclass
%inline superclass: "super" | name; "."; "super"

parenthesized: "("; expression; ")"
field_access: primary; "."; NAME | superclass; "."; NAME
array_access: name; "["; expression; "]" | indexable; "["; expression; "]"
arguments: "("; ioption(commas(expression)); ")"

call:
  | name; arguments
  | field_access; arguments
  | owner; "."; type_arguments; NAME; arguments
  | "this"; arguments
  | superclass; arguments
  | primary; "."; "super"; arguments

method_reference:
  | owner; "::"; type_arguments?; referenced
  | generic_type; "::"; type_arguments?; referenced
  | array_type; "::"; type_arguments?; referenced

referenced: NAME | "new"

creation: ioption(name; "." | primary; "."); "new"; ioption(type_arguments); created; arguments; class_body?
%inline created: class_type | name; "<"; ">"

array_creation:
  | "new"; element_type; left_nonempty_list(delimited("[", expression, "]")); ioption(dimensions)
  | "new"; array_type; array_initializer

%inline element_type: primitive_type | name | generic_type
