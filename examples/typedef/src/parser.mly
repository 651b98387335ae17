/* In C, `a * b;` declares a pointer if `a` names a type, and multiplies if not. */
%{
#[derive(Debug, PartialEq)]
pub enum Statement<'a> { Typedef(&'a str), Pointer(&'a str), Product(&'a str, &'a str) }
%}
%parameter <types: &mut Vec<&'input str>>

/* A token is lexed only when the parser needs it, so this action sees what the parser's have done. */
%token <&'input str> NAME r"[a-z_]+" {
    if types.contains(&text) {
        lexer.emit(Token::TYPE(text));
    }
    text
}
%token <&'input str> TYPE
%token TYPEDEF "typedef" STAR "*" SEMICOLON ";"
%skip r"\s+"
%start <Vec<Statement<'input>>> program

%%

program:
  | all = left_list(statement)  { all }

statement -> Statement<'input>:
  /* After the `;` there is nothing to choose, so this action runs before the next token is read. */
  | "typedef"; TYPE; name = NAME; ";"  { types.push(name); Statement::Typedef(name) }
  | TYPE; "*"; name = NAME; ";"        { Statement::Pointer(name) }
  | a = NAME; "*"; b = NAME; ";"       { Statement::Product(a, b) }
