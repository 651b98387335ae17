use trilith_build::Config;

fn main() {
    trilith_build::generate("grammars/json_lexer.mly");
    trilith_build::generate("grammars/lua_lexer.mly");
    for name in ["script_lexer", "script_tokens"] {
        let tokens = format!("grammars/{name}.mly");
        Config::new(tokens).file("grammars/script.mly").generate();
    }
}
