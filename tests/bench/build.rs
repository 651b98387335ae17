fn main() {
    trilith_build::generate("grammars/json_lexer.mly");
    trilith_build::generate("grammars/lua_lexer.mly");
}
