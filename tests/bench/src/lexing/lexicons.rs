//! Lexers for JSON and Lua, by Logos. The `.mly` files have the same rules, and use these enums.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip(r"[ \t\r\n]+", allow_greedy = true))]
#[rustfmt::skip]
pub enum Json {
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")] Number,
    #[regex(r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)] Text,
    #[token("true")] True, #[token("false")] False, #[token("null")] Null, #[token("{")] OpenBrace,
    #[token("}")] CloseBrace, #[token("[")] OpenBracket, #[token("]")] CloseBracket, #[token(":")] Colon,
    #[token(",")] Comma,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip(r"[ \t\r\n]+", allow_greedy = true))]
#[logos(skip(r"--([^\[\n][^\n]*)?", allow_greedy = true))]
#[logos(skip(r"--\[\[([^\]]|\][^\]])*\]\]", allow_greedy = true))]
#[rustfmt::skip]
pub enum Lua {
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")] Name,
    #[regex(r"0[xX][0-9a-fA-F]+|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")] Number,
    #[regex(r#""([^"\\\n]|\\(.|\n))*"|'([^'\\\n]|\\(.|\n))*'"#)] Text,
    #[regex(r"\[\[([^\]]|\][^\]])*\]\]")] LongText,
    #[token("and")] And, #[token("break")] Break, #[token("do")] Do, #[token("else")] Else,
    #[token("elseif")] Elseif, #[token("end")] End, #[token("false")] False, #[token("for")] For,
    #[token("function")] Function, #[token("goto")] Goto, #[token("if")] If, #[token("in")] In,
    #[token("local")] Local, #[token("nil")] Nil, #[token("not")] Not, #[token("or")] Or, #[token("repeat")] Repeat,
    #[token("return")] Return, #[token("then")] Then, #[token("true")] True, #[token("until")] Until,
    #[token("while")] While, #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash,
    #[token("%")] Percent, #[token("^")] Caret, #[token("#")] Hash, #[token("&")] Ampersand, #[token("~")] Tilde,
    #[token("|")] Bar, #[token("<<")] ShiftLeft, #[token(">>")] ShiftRight, #[token("//")] FloorDivide,
    #[token("==")] Equal, #[token("~=")] NotEqual, #[token("<=")] AtMost, #[token(">=")] AtLeast,
    #[token("<")] Less, #[token(">")] Greater, #[token("=")] Assign, #[token("(")] OpenParen,
    #[token(")")] CloseParen, #[token("{")] OpenBrace, #[token("}")] CloseBrace, #[token("[")] OpenBracket,
    #[token("]")] CloseBracket, #[token("::")] Label, #[token(";")] Semicolon, #[token(":")] Colon,
    #[token(",")] Comma, #[token(".")] Dot, #[token("..")] Concat, #[token("...")] Ellipsis,
}
