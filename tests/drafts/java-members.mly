// The members of a Java class.
// keeps: public class A { private static final int x = 1 ; }
// keeps: class A { public A ( int x ) { } public static void f ( ) { } }
// keeps: class A { static { } B b ; B g ( B c , int d ) { } }
// keeps: final class A { static class B { } abstract int f ( ) ; }
// keeps: class A { int [ ] x , y ; synchronized int [ ] f ( ) { } }
%token KW_INT "int"
%token ID r"[a-z][a-z0-9_]*"
%token UID r"[A-Z][A-Za-z0-9_]*"
%token INT r"[0-9]+"
%token CLASS "class" EXTENDS "extends" STATIC "static" PUBLIC "public" PRIVATE "private" FINAL "final" ABSTRACT "abstract"
%token VOLATILE "volatile" SYNCHRONIZED "synchronized" VOID "void"
%token LBRACE "{" RBRACE "}" COMMA "," SEMI ";" EQ "=" LBRACKET "[" RBRACKET "]"
%token LPAREN "(" RPAREN ")"
%skip " "
%start unit
%%
unit: class_decl*
class_decl: class_modifier* "class" UID preceded("extends", UID)? "{" member* "}"
member: field | method | constructor | initializer | class_decl
field: field_modifier* typ separated_nonempty_list(",", variable) ";"
variable: ID preceded("=", INT)?
method: method_modifier* result ID parameters body
constructor: access? UID parameters block
initializer: "static"? block
access: "public" | "private"
class_modifier: access | "static" | "final" | "abstract"
field_modifier: access | "static" | "final" | "volatile"
method_modifier: access | "static" | "final" | "abstract" | "synchronized"
result: typ | "void"
typ: "int" | UID | typ "[" "]"
parameters: "(" separated_list(",", pair(typ, ID)) ")"
body: block | ";"
block: "{" "}"
