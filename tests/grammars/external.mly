%{
#[derive(logos::Logos, Clone, Debug, PartialEq)]
#[logos(skip " ", error = Stray)]
pub enum Token<'s> {
    #[regex("[a-z]+")]
    Word(&'s str),
    #[regex("[0-9]", |lexer| lexer.slice().parse().ok())]
    Digit(u32),
    #[regex("[-+]", |lexer| lexer.slice().chars().next())]
    Sign(char),
    #[token(";")]
    Semi,
    #[token("#")]
    NotInTheGrammar,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stray;
%}
%external_tokens <Token<'input>>
%error <Stray>
%token LET "let" = Word("let")
%token PLUS "+" = Sign('+') MINUS "-" = { Token::Sign(sign) if sign != '+' }
%token <&'input str> NAME = Word(<>)
%token <u32> Digit
%token Semi ";"
%start <(&'input str, i64)> binding
%%
binding:
  | "let"; name = NAME; "+"; n = Digit; ";" { (name, i64::from(n)) }
  | "let"; name = NAME; "-"; n = Digit; ";" { (name, -i64::from(n)) }
