//! Crates that are written and built while the benchmark runs.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::tools;

pub const LALRPOP: &str = "lalrpop = \"0.23\"";
pub const LALRPOP_UTIL: &str =
    "lalrpop-util = { version = \"0.23\", default-features = false, features = [\"std\"] }";
pub const LRPAR: &str = "cfgrammar = \"0.15\"\nlrlex = \"0.15\"\nlrpar = \"0.15\"";
pub const RUSTY_LR: &str = "rusty_lr = \"4.7\"";
const RUSTY_LR_BUILD: &str = "rusty_lr = { version = \"4.7\", features = [\"build\"] }";

/// A dependency on a crate of this repository.
pub fn ours(name: &str, folder: &str) -> String {
    format!(
        "{name} = {{ path = {:?} }}",
        tools::own("../..").join(folder)
    )
}

pub struct Package {
    name: String,
}

impl Package {
    pub fn new(name: &str, dependencies: &str, main: &str) -> Package {
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependencies}\n"
        );
        tools::write(&format!("{name}/Cargo.toml"), manifest);
        tools::write(
            &format!("{name}/src/main.rs"),
            format!("#![allow(warnings)]\n{main}"),
        );
        Package {
            name: name.to_string(),
        }
    }

    /// The path of a file in its `src`.
    pub fn source(&self, file: &str) -> PathBuf {
        tools::work(&format!("{}/src/{file}", self.name))
    }

    pub fn write(&self, file: &str, text: &str) -> PathBuf {
        tools::write(&format!("{}/src/{file}", self.name), text)
    }

    pub fn cargo(&self, verb: &str) -> Command {
        let mut cargo = Command::new("cargo");
        cargo.args([
            verb,
            "--config",
            "build.incremental=false",
            "--manifest-path",
        ]);
        cargo.arg(tools::work(&format!("{}/Cargo.toml", self.name)));
        cargo
    }

    pub fn builder(&self, release: bool, target: &Path) -> Command {
        let mut cargo = self.cargo("build");
        cargo
            .arg("--target-dir")
            .arg(target)
            .args(release.then_some("--release"));
        cargo
    }

    /// Gives the path of the program.
    pub fn build(&self, release: bool) -> PathBuf {
        tools::output(&mut self.builder(release, &tools::work("target")));
        tools::work("target")
            .join(if release { "release" } else { "debug" })
            .join(&self.name)
    }
}

/// Programs that run a generator as a build script does: on the grammar `input`, to write `output`.
fn generator(name: &str, dependencies: &str, statement: &str) -> Package {
    let arguments = "let [input, output] = [1, 2].map(|place| std::path::PathBuf::from(std::env::args().nth(place).unwrap()));";
    Package::new(
        &format!("run-{name}"),
        dependencies,
        &format!("fn main() {{ {arguments} {statement}; }}"),
    )
}

pub fn trilith_build() -> Package {
    generator(
        "trilith",
        &ours("trilith-build", "build-support"),
        "trilith_build::Config::new(input).vendor(output).generate()",
    )
}

/// It writes beside its input.
pub fn lalrpop() -> Package {
    generator(
        "lalrpop",
        LALRPOP,
        "lalrpop::Configuration::new().process_file(input).unwrap()",
    )
}

pub fn rusty_lr() -> Package {
    let statement = "rusty_lr::build::Builder::new().file(input.to_str().unwrap()).build(output.to_str().unwrap())";
    generator("rusty-lr", RUSTY_LR_BUILD, statement)
}

/// It also writes `KINDS`, its number for each token, to `kinds.rs`.
pub fn lrpar() -> Package {
    let statement = r#"
        let parser = lrpar::CTParserBuilder::<lrlex::DefaultLexerTypes>::new().yacckind(cfgrammar::yacc::YaccKind::Grmtools)
            .grammar_path(&input).output_path(&output).mod_name("parser").build().unwrap();
        let mut kinds: Vec<_> = parser.token_map().iter().collect();
        kinds.sort();
        std::fs::write(output.with_file_name("kinds.rs"), format!("const KINDS: &[(&str, u32)] = &{kinds:?};")).unwrap()"#;
    generator("lrpar", LRPAR, statement)
}
