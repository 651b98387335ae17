/* Keywords that fall back to a name whose action chooses its token. */
%parameter <types: &[&str]>
%token <&'input str> TYPE
%token <String> NAME r"[a-z]+" {
    if types.contains(&text) {
        lexer.emit(Token::TYPE(text));
    } else if text == "please" {
        lexer.skip();
    }
    text.to_uppercase()
}
%token GET "get" SET "set" PLEASE "please"
%skip " "
%fallback NAME "get" "set" "please"
%start <String> command
%%
command: verb; ty = TYPE; names = NAME*  { format!("{ty}: {}", names.join(" ")) }

verb: "get" | "set" | "please"
