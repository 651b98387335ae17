//! Compares ported grammars with the parsers that LALRPOP makes of their originals.
//!
//! `TRILITH=/path/to/trilith cargo test` runs it. `SEEDS=60..420` tries other random grammars.

#![cfg(test)]

mod random;
mod written;

/// The tokens of the grammars that have no lexer.
#[derive(Clone, Debug, PartialEq)]
pub enum Tok {
    Letter(char),
    Plus,
    Comma,
    Number(i64),
    Range { from: u8, to: u8 },
    Word(&'static str),
}

/// Some sentences, each followed by copies of it with a few words changed, added or left out.
pub fn with_mutants<'a>(sentences: &[Vec<&'a str>]) -> Vec<Vec<&'a str>> {
    let mut random = fastrand::Rng::with_seed(1);
    let words = sentences.concat();
    let mut all = Vec::new();
    for sentence in sentences {
        all.push(sentence.clone());
        for _ in 0..30 {
            let mut mutant = sentence.clone();
            for _ in 0..random.usize(1..=3) {
                let place = random.usize(..=mutant.len());
                if random.bool() && place < mutant.len() {
                    mutant.remove(place);
                }
                if random.bool() {
                    mutant.splice(place..place, random.choice(&words).copied());
                }
            }
            all.push(mutant);
        }
    }
    all
}

/// Declares the modules `original`, `code` and `table` of a grammar.
#[macro_export]
macro_rules! parsers {
    ($stem:ident) => {
        lalrpop_util::lalrpop_mod!(
            #[allow(warnings, clippy::all)]
            original,
            concat!("/", stringify!($stem), ".rs")
        );
        trilith_runtime::parser_mod!(code, concat!(stringify!($stem), "_code"));
        trilith_runtime::parser_mod!(table, concat!(stringify!($stem), "_table"));
    };
}
