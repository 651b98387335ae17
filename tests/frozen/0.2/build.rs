//! Generates the grammars afresh, through what 0.2 has added to `trilith-build` and `trilith`.

use trilith::Options;
use trilith_build::{Backend, Config};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let every = Config::new("grammars/every.mly").file("grammars/every.messages").feature("loops").strict(true).budget(0);
    every.clone().name("fresh_code").backend(Backend::Code).generate();
    every.name("fresh_table").backend(Backend::Table).generate();
    Config::new("grammars/ported.mly").name("fresh_ported").strict(true).generate();
    Config::new("grammars/bytes.mly").name("fresh_bytes").standalone(true).only(&["record"]).only(&["lex"]).generate();
    Config::new("grammars/bytes.mly").name("fresh_whole").standalone(true).generate();

    let mut options = Options::default();
    options.features = vec!["loops".to_string()];
    options.only = vec!["program_from_str".to_string()];
    options.budget = 0;
    let parser = trilith::generate(&["grammars/every.mly"], &options)?;
    assert!(parser.code().contains("pub fn program_from_str") && !parser.code().contains("pub fn program_tree"));
    Ok(())
}
