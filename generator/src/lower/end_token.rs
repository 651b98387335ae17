//! Decides whether the lexer matches the alias of the `%eof` token.
//!
//! In `%token EOF "<eof>"` the alias only describes the token. In `%token NL "\n"` it is text, and `%eof NL` lets the
//! last line go without it.

use super::flat::{FlatGrammar, Symbol, TerminalId};
use crate::support::ids::IdVec;
use crate::syntax::literal;

/// Whether an alias of the `%eof` token is a way to say "the end of the input".
pub fn describes_the_end(name: &str, alias: &str) -> bool {
    let text = literal::unquote(alias);
    let has_letters = text.contains(char::is_alphabetic);
    let is_bracketed = text.starts_with(['<', '(', '[', '$']) && !text.starts_with("</");
    matches!(&*text, "" | "$" | "$$" | "#" | "⊣" | "␄")
        || has_letters && (is_bracketed || says_end(&text) || says_end(name))
}

fn says_end(text: &str) -> bool {
    let lower = text.to_lowercase();
    let words: Vec<&str> = lower.split(|c: char| !c.is_alphabetic()).collect();
    let joined = words.concat();
    words.iter().any(|word| ["eof", "eoi"].contains(word))
        || ["endoffile", "endofinput", "endoftext", "endofstream"]
            .iter()
            .any(|end| joined.contains(end))
}

/// The alias starts as a last resort, which takes no text from a `%skip` or another token. It is a literal like any
/// other if the grammar has the token in mid-input, where only the lexer can supply it.
pub fn rank_alias(grammar: &mut FlatGrammar) {
    let (Some(eof), Some(lexicon)) = (grammar.eof, &grammar.lexicon) else {
        return;
    };
    let rules = lexicon.rules.iter();
    let has_one_rule = rules.filter(|rule| rule.token == Some(eof)).count() == 1;
    if has_one_rule
        && can_be_followed(grammar, eof)
        && let Some(lexicon) = &mut grammar.lexicon
    {
        for rule in &mut lexicon.rules {
            rule.is_last_resort = false;
        }
    }
}

/// Whether some production has more after the token, or after a rule that has the token in it.
fn can_be_followed(grammar: &FlatGrammar, token: TerminalId) -> bool {
    let mut uses_of_token = Vec::new();
    let mut uses = IdVec::filled(Vec::new(), grammar.nonterminals.len());
    let mut has_symbols = IdVec::filled(false, grammar.nonterminals.len());
    for production in grammar.productions.iter() {
        for (index, &symbol) in production.rhs.iter().enumerate() {
            has_symbols[production.lhs] = true;
            match symbol {
                Symbol::Nonterminal(rule) => uses[rule].push((production, index)),
                Symbol::Terminal(other) if other == token => {
                    uses_of_token.push((production, index))
                }
                Symbol::Terminal(_) => {}
            }
        }
    }
    let reads_input = |&symbol: &Symbol| match symbol {
        Symbol::Nonterminal(rule) => has_symbols[rule],
        Symbol::Terminal(_) => true,
    };
    let mut waiting = uses_of_token;
    while let Some((production, index)) = waiting.pop() {
        if production.rhs[index + 1..].iter().any(reads_input) {
            return true;
        }
        waiting.append(&mut uses[production.lhs]);
    }
    false
}
