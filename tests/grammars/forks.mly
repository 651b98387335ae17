/* GLR in a language with functions, tuples and generic calls, and with a lexer that asks the parser. Each action
   notes its value in `log`. */

%{
fn note(log: &mut Vec<String>, value: String) -> String {
    log.push(value.clone());
    value
}
%}

%parameter <log: &mut Vec<String>>

%token <String> NAME r"[a-z]+"
%token <String> REGEX r"/[a-z]+/"
%token OUT "out" ARROW "=>" COMMA "," SEMI ";" OPEN "(" CLOSE ")" OPEN_BLOCK "{" CLOSE_BLOCK "}" BANG "!"
%token LESS "<" GREATER ">" SHIFT ">>" SLASH "/" EOF
%skip r"\s+"
%eof EOF
%insert NAME { "_".to_string() }
%contextual REGEX
%split ">>" = ">" ">"
%fallback NAME "out"

%glr

%right "=>"
%left "<" ">"
%left ">>"
%left "/"
%precedence "!"

%start <String> program

%%

program:
  | all = statement*; EOF                                   { all.join("; ") }

statement -> String:
  | e = expr; ";"                                           { e }

expr -> String:
  | n = name                                                { n }
  | r = REGEX                                               { note(log, r) }
  | "("; all = separated_list(",", expr); ")"               { note(log, format!("(tuple {})", all.join(" "))) }
  | "("; all = separated_list(",", parameter); ")"; "=>"; body = expr
                                                            { note(log, format!("(fn {} {body} {:?})", all.join(" "), $span)) }
  | f = NAME; "<"; t = ty; ">"; "("; x = expr; ")" %dprec 1 { note(log, format!("(call {f} {t} {x})")) }
  | a = expr; o = operator; b = expr                        { note(log, format!("({o} {a} {b})")) }
  | "{"; all = guarded*; "}"                                { note(log, format!("{{{}}}", all.join("; "))) }
  | e = expr; "!"                                           { note(log, format!("{e}!")) }

%inline operator -> &'static str:
  | "<" { "<" } | ">" { ">" } | ">>" { ">>" } | "/" { "/" }

/* Only a block gets over an error by itself. */
guarded -> String:
  | s = statement                                           { s }
  | error; ";"                                              { format!("error{:?}", $span) }

name -> String:
  | n = NAME                                                { note(log, n) }

parameter -> String:
  | n = NAME                                                { note(log, format!("${n}")) }
  | "out"; n = NAME                                         { note(log, format!("$out-{n}")) }

ty -> String:
  | n = NAME                                                { note(log, n.to_uppercase()) }
  | n = NAME; "<"; t = ty; ">"                              { note(log, format!("{}[{t} {:?}]", n.to_uppercase(), $span)) }
