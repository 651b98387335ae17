//! Finds the names of the grammar that stand in its Rust: the rules in a type, and the tokens in a block.

use crate::syntax::rust::{self, Kind};
use crate::syntax::tree::Text;

/// The words of a type that no `::` comes before.
pub fn leading_words(ty: &Text) -> Vec<Text> {
    let mut words = Vec::new();
    let mut previous = "";
    for token in rust::tokens(&ty.text) {
        if token.kind == Kind::Word && previous != "::" {
            words.push(ty.part(token.range()));
        }
        previous = token.text;
    }
    words
}

/// The `NAME` of each `Token::NAME` that is no part of a longer path.
pub fn variants_of_token(code: &Text) -> Vec<Text> {
    let tokens = rust::tokens(&code.text);
    let mut names = Vec::new();
    for (index, three) in tokens.windows(3).enumerate() {
        let is_foreign = index > 0
            && tokens[index - 1].text == "::"
            && (index < 2 || tokens[index - 2].text != "self");
        if three[0].text == "Token" && three[1].text == "::" && !is_foreign {
            names.push(code.part(three[2].range()));
        }
    }
    names
}
