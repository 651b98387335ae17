//! Measures Trilith beside its peers, on equal work with equal results, and prints tables of ratios.

mod ast;
mod building;
mod dialects;
mod editing;
mod entries;
mod errors;
mod forks;
mod generation;
mod grammar;
mod growth;
mod large;
mod lexing;
mod package;
mod parsing;
mod race;
mod tools;
mod trees;

use std::path::PathBuf;
use std::process::ExitCode;

use tools::Corpus;

type Part = (&'static str, fn(Option<&Corpus>));

const PARTS: [Part; 15] = [
    ("ast", ast::run),
    ("parsing", parsing::run),
    ("large", large::run),
    ("entries", entries::run),
    ("forks", forks::run),
    ("lexing", lexing::run),
    ("trees", trees::run),
    ("repair", errors::repair),
    ("messages", errors::messages),
    ("generation", generation::run),
    ("editing", editing::run),
    ("rustc", building::rustc),
    ("threshold", building::threshold),
    ("cold", building::cold),
    ("growth", growth::run),
];

fn main() -> ExitCode {
    let names = PARTS.map(|(name, _)| name);
    let (chosen, folders): (Vec<_>, Vec<_>) = std::env::args()
        .skip(1)
        .partition(|word| names.contains(&&**word));
    let folders: Vec<PathBuf> = folders.into_iter().map(PathBuf::from).collect();
    if cfg!(debug_assertions) || folders.len() > 1 || folders.iter().any(|folder| !folder.is_dir())
    {
        eprintln!(
            "usage: cargo run --release -- [FOLDER OF LARGE GRAMMARS] [{}]...",
            names.join("|")
        );
        return ExitCode::from(2);
    }
    tools::install(&["bison", "gcc", "menhir", "ocaml-nox", "time"]);
    let corpus = folders.first().map(|folder| Corpus::new(folder));
    if corpus.is_none() {
        eprintln!("With no folder of large grammars, the rows that need them are left out.");
    }
    for (_, run) in PARTS
        .iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|word| word == name))
    {
        run(corpus.as_ref());
    }
    ExitCode::SUCCESS
}
