//! Compiles the rules of the built-in lexer into one minimal DFA, which takes a step for each character, or for each
//! byte if the lexer reads bytes.
//!
//! After this stage each state knows the rule that wins there, or the candidates to try in order if that depends on the
//! parser or on the text around the token. Each mode has a start state of its own.

mod alphabet;
mod branches;
mod dfa;
pub mod encoding;
mod gates;
mod laziness;
mod minimise;
mod notation;
mod patterns;
mod product;
mod ranking;
mod regex;
mod shadows;
mod swallowing;

use crate::grammar::Grammar;
use crate::lower::lexicon::{Lexicon, ModeId};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Set;
use crate::support::limits::Limit;
use alphabet::Alphabet;
pub use dfa::{Candidate, DEAD, Dfa, DfaStateId};
use ranking::Ranking;

/// Returns a DFA unless it reports an error.
pub fn build(
    grammar: &Grammar,
    lexicon: &Lexicon,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Dfa> {
    let mut found = Vec::new();
    let dfa = compile(grammar, lexicon, &mut found);
    // A fault in a `%pattern` is found at each of its uses.
    let mut seen = Set::default();
    found.retain(|diagnostic| {
        let Diagnostic {
            message,
            lint,
            primary,
            ..
        } = diagnostic;
        seen.insert((
            primary.span,
            message.clone(),
            lint.clone().map(|(_, subject)| subject),
        ))
    });
    diagnostics.extend(found);
    dfa
}

/// `diagnostics` is empty at first.
fn compile(grammar: &Grammar, lexicon: &Lexicon, diagnostics: &mut Vec<Diagnostic>) -> Option<Dfa> {
    let limits = grammar.limits;
    let patterns = patterns::read(lexicon, limits, diagnostics);
    let mut branches = Vec::new();
    for (index, regex) in &patterns.regexes {
        match branches::split(*index, &lexicon.rules[*index], regex, limits) {
            Ok(own) => branches.extend(own),
            Err(error) => diagnostics.push(*error),
        }
    }
    if !diagnostics.is_empty() {
        return None;
    }

    let alphabet = if lexicon.reads_bytes {
        Some(Alphabet::of_bytes(patterns.leaves))
    } else {
        Alphabet::of_characters(patterns.leaves, limits.get(Limit::Lexer))
    };
    let Some(alphabet) = alphabet else {
        diagnostics.push(*product::too_large(lexicon, ModeId(0), limits));
        return None;
    };
    let ranking = Ranking::new(grammar, lexicon);
    let product = product::build(lexicon, &branches, &alphabet, &ranking, limits)
        .map_err(|error| diagnostics.push(*error))
        .ok()?;
    let mut dfa = minimise::minimise(&product.dfa);
    gates::add(&mut dfa);

    shadows::warn(grammar, lexicon, &product, ranking.last_resort, diagnostics);
    for branch in &branches {
        laziness::warn(grammar, lexicon, branch, &alphabet.leaves, diagnostics);
    }
    swallowing::warn(grammar, lexicon, &dfa, diagnostics);
    Some(dfa)
}
