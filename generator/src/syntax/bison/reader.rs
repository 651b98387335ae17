//! The pest parser of `bison.pest`.

#[derive(pest_derive::Parser)]
#[grammar = "src/syntax/rust.pest"]
#[grammar = "src/syntax/bison/bison.pest"]
pub struct Reader;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The program that a file is written for.
#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    Bison,
    Grmtools,
}

/// The pairs within a pair, without what counts as white space.
pub fn parts(pair: Pair<'_>) -> Vec<Pair<'_>> {
    const SPACE: [Rule; 3] = [Rule::comment, Rule::comma, Rule::line_directive];
    let inner = pair.into_inner();
    inner
        .filter(|part| !SPACE.contains(&part.as_rule()))
        .collect()
}
