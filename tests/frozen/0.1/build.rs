//! Generates the grammars afresh, through all of the API of `trilith-build` and `trilith`.

use std::path::PathBuf;

use trilith::{Diagnostic, Dump, Generated, Options};
use trilith_build::{Backend, Config, Construction, Error, Limit};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    trilith_build::generate("grammars/external.mly");

    let every = Config::new("grammars/every.mly").file("grammars/more.mly").file("grammars/every.messages");
    let every = every.strict(true).no_stdlib(false).standalone(false).budget(0).limit(Limit::States, 10_000);
    every.clone().name("fresh_code").backend(Backend::Code).construction(Construction::Minimal).generate();
    let table = every.name("fresh_table").backend(Backend::Table).construction(Construction::Lalr);
    let table = table.out_dir(&out).dump_dir(&out).vendor(out.join("copy.rs"));
    table.run()?;
    let _: fn(&Config) -> Result<(), Error> = Config::check;
    assert_eq!(Options::default().backend, Backend::Auto);

    let mut options = Options::default();
    (options.construction, options.backend) = (Construction::Canonical, Backend::Ll1);
    (options.standalone, options.no_stdlib, options.strict, options.budget) = (true, false, true, 0);
    (options.automaton, options.conflicts, options.dot) = (Dump::Always, Dump::OnConflict, Dump::Never);
    options.base = Some(out.join("dump"));
    use Limit::*;
    for limit in [FileSize, Nesting, CallSize, Expansion, Inlining, States, Automaton, Lexer, Output, Depth] {
        options.set_limit(limit, 100_000);
    }
    let parser: Generated = trilith::generate(&["grammars/external.mly"], &options)?;
    assert!(parser.warnings().is_empty() && parser.code().contains("pub fn total"));
    parser.write(out.join("fresh_ll1.rs"))?;
    parser.check(out.join("fresh_ll1.rs"))?;

    for construction in [Construction::Lr0, Construction::Slr] {
        options.construction = construction;
        match trilith::generate(&["grammars/more.mly"], &options) {
            Err(Error::Grammar(diagnostics)) => {
                let Diagnostic { is_error, message, file, line, column, .. } = &diagnostics[0];
                assert!(*is_error && file.ends_with("more.mly") && line * column > 0, "{message}");
            }
            Err(Error::File { path, operation, cause, .. }) => panic!("{operation} {path:?}: {cause}"),
            Err(Error::Stale(path)) => panic!("{path:?}"),
            Err(Error::Usage(message)) => panic!("{message}"),
            _ => panic!("half of a grammar has errors"),
        }
    }
    Ok(())
}
