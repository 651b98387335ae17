//! The pest parser of `bison.pest`.

#[derive(pest_derive::Parser)]
#[grammar = "src/syntax/rust.pest"]
#[grammar = "src/syntax/bison/bison.pest"]
pub struct Reader;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The pairs within a pair, without the comments.
pub fn parts(pair: Pair<'_>) -> Vec<Pair<'_>> {
    let inner = pair.into_inner();
    inner
        .filter(|part| part.as_rule() != Rule::comment)
        .collect()
}
