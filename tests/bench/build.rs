use trilith_build::{Backend, Config};

fn main() {
    for grammar in ["expr", "json"] {
        for (backend, suffix) in [(Backend::Code, "code"), (Backend::Table, "table")] {
            Config::new(format!("grammars/{grammar}.mly"))
                .name(format!("{grammar}_{suffix}"))
                .backend(backend)
                .generate();
        }
    }
    for grammar in ["json_lexer", "lua_lexer"] {
        trilith_build::generate(format!("grammars/{grammar}.mly"));
    }
    let out_dir = std::env::var_os("OUT_DIR").expect("Cargo sets it");
    let mut lalrpop = lalrpop::Configuration::new();
    lalrpop.set_out_dir(out_dir).emit_rerun_directives(true).process_dir("grammars").expect("the grammars are sound");
}
