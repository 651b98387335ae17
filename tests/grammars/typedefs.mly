/* C's typedef names, with a record of every action that runs. */
%{
#[derive(Default)]
pub struct Scope<'a> {
    pub types: Vec<&'a str>,
    /// The end of each name that the lexer's action has seen.
    pub lexed: Vec<usize>,
    /// The end of each statement and operand whose action has run.
    pub parsed: Vec<usize>,
}
%}
%parameter <scope: &mut Scope<'input>>
%token <&'input str> TYPE
%token <&'input str> NAME r"[a-z]+" {
    scope.lexed.push(lexer.span().end);
    if text == "int" || scope.types.contains(&text) {
        lexer.emit(Token::TYPE(text));
    }
    text
}
%token TYPEDEF "typedef" STAR "*" ASSIGN "=" COMMA "," SEMICOLON ";" LPAREN "(" RPAREN ")" LBRACE "{" RBRACE "}"
%skip r"\s+"
%insert NAME { "_" }
%left "*"
%precedence CAST
%start <Vec<&'static str>> program guarded
%%
program: all = left_list(statement)                        { all }

/* The same, with an `error` production. */
guarded: all = left_list(guarded_statement)                { all }

guarded_statement -> &'static str:
  | s = statement                                          { s }
  | error; ";"                                             { "error" }

statement -> &'static str: s = bare_statement              { scope.parsed.push($endpos); s }

bare_statement -> &'static str:
  | "typedef"; TYPE; "*"*; name = NAME; ";"                { scope.types.push(name); "typedef" }
  | TYPE; "*"*; NAME; preceded("=", expr)?; ";"            { "declaration" }
  | e = expr; ";"                                          { e }
  | "{"; left_list(statement); "}"                         { "block" }

expr -> &'static str:
  | NAME                                                   { scope.parsed.push($endpos); "name" }
  | NAME; "("; separated_list(",", expr); ")"              { "call" }
  | expr; "*"; expr                                        { "product" }
  | "("; TYPE; ")"; expr %prec CAST                        { "cast" }
  | "("; e = expr; ")"                                     { e }
