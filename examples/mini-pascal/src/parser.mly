/* The grammar is LL(1): no rule starts with itself, and no two productions start alike. */
%{
use crate::xml::Element;
%}
%case_insensitive
%skip r"\s+"
%skip r"\{[^}]*\}"
%token <&'input str> Ident r"[A-Za-z_][A-Za-z0-9_]*" Number r"[0-9]+(\.[0-9]+)?"
%token <String> String r"'([^'\n]|'')*'" { text[1..text.len() - 1].replace("''", "'") }
%token PROCEDURE "procedure" FUNCTION "function" VAR "var" BEGIN "begin" END "end" PRINT "print"
%token ASSIGN ":=" INCREASE "+=" DECREASE "-=" PLUS "+" MINUS "-" TIMES "*" DIVIDE "/"
%token LEFT "(" RIGHT ")" COLON ":" SEMICOLON ";" COMMA "," DOT "."
%start <Element> program

%%

program:
  | routines = routine*; body = body; "."  { Element::new("program").with(routines).with(body) }

%inline several(S, X) -> Vec<X>:
  | first = X; mut rest = preceded(S, X)*  { rest.insert(0, first); rest }

%inline in_brackets(S, X):
  | all = loption(delimited("(", several(S, X), ")"))  { all }

routine -> Element:
  | "procedure"; name = Ident; parameters = in_brackets(";", parameter); ";"; body = body; ";"
    { Element::new("procedure").set("name", name).with(parameters).with(body) }
  | "function"; name = Ident; parameters = in_brackets(";", parameter); ":"; result = Ident; ";"; body = body; ";"
    { Element::new("function").set("name", name).set("type", result).with(parameters).with(body) }

parameter -> Element:
  | name = Ident; ":"; ty = Ident  { Element::new("parameter").set("name", name).set("type", ty) }

variable -> Element:
  | name = Ident; ":"; ty = Ident; ";"  { Element::new("variable").set("name", name).set("type", ty) }

body -> Vec<Element>:
  | block = block  { vec![block] }
  | "var"; first = variable; rest = variable*; block = block
                   { [first].into_iter().chain(rest).chain([block]).collect() }

block -> Element:
  | "begin"; all = several(";", statement?); "end"  { Element::new("block").with(all.into_iter().flatten()) }

statement -> Element:
  | block = block                  { block }
  | "print"; value = sum           { Element::new("print").with([value]) }
  | name = Ident; effect = effect  { effect.set("name", name) }

effect -> Element:
  | ":="; value = sum                  { Element::new("assign").with([value]) }
  | "+="; value = sum                  { Element::new("increase").with([value]) }
  | "-="; value = sum                  { Element::new("decrease").with([value]) }
  | arguments = in_brackets(",", sum)  { Element::new("call").with(arguments) }

/* The operators come out as a list, and the action groups them to the left. */
chain(operator, operand) -> Element:
  | first = operand; rest = pair(operator, operand)*
    { rest.into_iter().fold(first, |left, (name, right)| Element::new(name).with([left, right])) }

sum:
  | e = chain(additive, chain(multiplicative, factor))  { e }

additive -> &'static str:
  | "+"  { "add" }
  | "-"  { "subtract" }

multiplicative -> &'static str:
  | "*"  { "multiply" }
  | "/"  { "divide" }

factor -> Element:
  | digits = Number        { Element::new("number").set("value", digits) }
  | text = String          { Element::new("string").set("value", &text) }
  | "("; inner = sum; ")"  { inner }
  | name = Ident; arguments = in_brackets(",", sum)
    { Element::new(if arguments.is_empty() { "name" } else { "call" }).set("name", name).with(arguments) }
