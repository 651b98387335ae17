//! A program for each parser of a grammar. All read ready-made tokens, and all but Menhir's get them with positions.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::grammar::Grammar;
use crate::package::{self, Package};
use crate::tools::{self, output};

/// What follows the name of the start symbol in a call of Trilith's parser.
pub const PLAIN: &str = "(tokens.iter().copied()).ok()";

fn text(file: &str) -> String {
    tools::read(&tools::own(&format!("programs/{file}")))
}

/// `parse` is an expression that makes an `Option<i64>` of `tokens`.
fn rust(grammar: &Grammar, tool: &str, dependencies: &str, items: &str, parse: &str) -> Package {
    let main = format!("fn main() {{ serve(&sentences(token), |tokens| {{ {parse} }}) }}");
    let source = [&text("harness.rs"), &grammar.rust_tokens(), items, &main].join("\n");
    Package::new(&format!("{}-{tool}", grammar.name), dependencies, &source)
}

pub fn by_hand(grammar: &Grammar) -> Package {
    let items = text("cursor.rs") + &text(&format!("{}.rs", grammar.name));
    rust(grammar, "hand", "", &items, "parse(tokens.iter().copied())")
}

pub fn trilith(grammar: &Grammar, backend: &str, call: &str) -> Package {
    trilith_from(grammar, &grammar.trilith(), backend, call)
}

/// Takes only the tokens and the start symbol from `grammar`, and the rest from `source`.
pub fn trilith_from(grammar: &Grammar, source: &str, backend: &str, call: &str) -> Package {
    let name = format!("{backend}{}", if call == PLAIN { "" } else { "-other" });
    let package = for_checkout(grammar, &name, &tools::own("../.."), call);
    output(
        tools::trilith()
            .arg(package.write("parser.mly", source))
            .args(["--backend", backend]),
    );
    package
}

/// A program that makes `call` with the runtime of a checkout. Its parser is yet to be generated.
pub fn for_checkout(grammar: &Grammar, name: &str, checkout: &Path, call: &str) -> Package {
    let runtime = format!(
        "trilith-runtime = {{ path = {:?} }}",
        checkout.join("runtime")
    );
    let parse = format!("parser::{}{call}", grammar.starts[0]);
    rust(grammar, name, &runtime, "mod parser;", &parse)
}

pub fn lalrpop(grammar: &Grammar) -> Package {
    let parse = format!(
        "parser::N_{}Parser::new().parse(tokens.iter().copied()).ok()",
        grammar.starts[0]
    );
    let package = rust(
        grammar,
        "lalrpop",
        package::LALRPOP_UTIL,
        "mod parser;",
        &parse,
    );
    generate(
        &package::lalrpop(),
        &package,
        "parser.lalrpop",
        &grammar.lalrpop(),
    );
    package
}

pub fn rusty_lr(grammar: &Grammar) -> Package {
    let parse = "{
        let mut context = parser::wholeContext::with_default_userdata();
        tokens.iter().try_for_each(|&(_, token, _)| context.feed(token).ok().map(drop))?;
        Some(context.accept().ok()?.0)
    }";
    let package = rust(grammar, "rusty-lr", package::RUSTY_LR, "mod parser;", parse);
    generate(
        &package::rusty_lr(),
        &package,
        "parser.rustylr",
        &grammar.rusty_lr(),
    );
    package
}

/// With `repairs`, a sentence yields 1 if it gets a value and else 0.
pub fn lrpar(grammar: &Grammar, repairs: bool) -> Package {
    let names: Vec<&String> = grammar.tokens.iter().map(|(name, _)| name).collect();
    let main = format!(
        "include!(\"parser.rs\");
        include!(\"kinds.rs\");
        use lrpar::Lexeme;
        fn main() {{
            let kinds = {names:?}.map(|name| KINDS.iter().find(|known| known.0 == name).unwrap().1);
            let lexer = |tokens: Vec<Spanned<(u32, usize)>>| {{
                let lexemes = tokens.into_iter().map(|(start, (kind, value), _)| Ok(lrlex::DefaultLexeme::new(kind, start, value)));
                lrlex::LRNonStreamingLexer::new(\"\", lexemes.collect(), cfgrammar::NewlineCache::new())
            }};
            let lexers: Vec<_> = sentences(|kind, value| (kinds[kind as usize], value as usize)).into_iter().map(lexer).collect();
            serve(&lexers, |lexer| {})
        }}",
        if repairs { "Some(parser::parse(lexer).0.is_some().into())" } else { "parser::parse(lexer).0" }
    );
    let name = format!(
        "{}-lrpar{}",
        grammar.name,
        if repairs { "-repair" } else { "" }
    );
    let package = Package::new(&name, package::LRPAR, &(text("harness.rs") + &main));
    generate(&package::lrpar(), &package, "parser.y", &grammar.lrpar());
    package
}

/// Runs a peer's generator, unless its parser is newer than its grammar.
pub fn generate(generator: &Package, package: &Package, file: &str, grammar: &str) {
    let (grammar, parser) = (package.write(file, grammar), package.source("parser.rs"));
    let changed = |path: &PathBuf| path.metadata().and_then(|data| data.modified()).ok();
    if changed(&parser) < changed(&grammar) {
        let mut command = Command::new(generator.build(false));
        output(
            command
                .args([&grammar, &parser])
                .env("OUT_DIR", package.source("")),
        );
    }
}

pub fn bison(grammar: &Grammar) -> PathBuf {
    let source = tools::write(
        &format!("{}-bison/parser.y", grammar.name),
        grammar.bison(Some(&text("harness.c"))),
    );
    let folder = source.parent().unwrap();
    output(
        Command::new("bison")
            .args(["parser.y", "-o", "parser.c"])
            .current_dir(folder),
    );
    output(
        Command::new("gcc")
            .args(["-O2", "parser.c", "-o", "parser"])
            .current_dir(folder),
    );
    folder.join("parser")
}

pub fn menhir(grammar: &Grammar) -> PathBuf {
    let arms = grammar.each_token(|kind, name, valued| {
        format!(
            "| {kind} -> Parser.{name}{} ",
            if valued { " value" } else { "" }
        )
    });
    let main = format!(
        "let token kind value = match kind with {arms}| _ -> Parser.STOP\n{}",
        text("harness.ml")
    );
    tools::write(&format!("{}-menhir/main.ml", grammar.name), main);
    let source = tools::write(
        &format!("{}-menhir/parser.mly", grammar.name),
        grammar.menhir(),
    );
    let folder = source.parent().unwrap();
    output(
        Command::new("menhir")
            .args(["--code", "parser.mly"])
            .current_dir(folder),
    );
    let arguments = "-O3 -I +unix unix.cmxa parser.mli parser.ml main.ml -o parser";
    output(
        Command::new("ocamlopt")
            .args(arguments.split(' '))
            .current_dir(folder),
    );
    folder.join("parser")
}
