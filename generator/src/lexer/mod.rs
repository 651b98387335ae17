//! Compiles the rules of the built-in lexer into one minimal DFA over bytes.
//!
//! After this stage each state knows the rule that wins there: an alias before a regex, and otherwise the
//! first declared.

mod dfa;
pub mod encoding;
mod laziness;
mod minimise;
mod patterns;
mod product;

use crate::grammar::Grammar;
use crate::lower::lexicon::{Lexicon, Rule};
use crate::support::diagnostic::{Diagnostic, Lint};
pub use dfa::{Candidate, DEAD, Dfa, DfaStateId};
use product::Product;

/// Returns a DFA unless it reports an error.
pub fn build(
    grammar: &Grammar,
    lexicon: &Lexicon,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Dfa> {
    let mut parsed = Vec::new();
    for rule in &lexicon.rules {
        match patterns::parse(lexicon, rule) {
            Ok(pattern) => parsed.push(pattern),
            Err(error) => diagnostics.push(*error),
        }
    }
    if parsed.len() < lexicon.rules.len() {
        return None;
    }
    match product::build(
        lexicon,
        &parsed,
        last_resort(grammar, lexicon),
        grammar.limits,
    ) {
        Ok(product) => {
            warn_of_shadowed_rules(grammar, lexicon, &product, diagnostics);
            for (rule, pattern) in lexicon.rules.iter().zip(&parsed) {
                if patterns::is_lazy(pattern) {
                    laziness::warn(name_of(grammar, rule), &rule.pattern, diagnostics);
                }
            }
            Some(minimise::minimise(&product.dfa))
        }
        Err(error) => {
            diagnostics.push(*error);
            None
        }
    }
}

/// The alias of the `%eof` token takes no text from another rule, unless the lexer has to give that token in mid-input
/// and has no other rule for it.
fn last_resort(grammar: &Grammar, lexicon: &Lexicon) -> Option<usize> {
    let rules = &lexicon.rules;
    let alias = rules.iter().position(|rule| rule.is_alias_of_eof)?;
    let has_other_rule = rules
        .iter()
        .any(|rule| rule.token == grammar.eof && !rule.is_alias_of_eof);
    (grammar.eof_is_marker || has_other_rule).then_some(alias)
}

/// Warns of each rule that wins in no state, but for a last resort.
fn warn_of_shadowed_rules(
    grammar: &Grammar,
    lexicon: &Lexicon,
    product: &Product,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut wins = vec![false; lexicon.rules.len()];
    if let Some(rule) = last_resort(grammar, lexicon) {
        wins[rule] = true;
    }
    for state in product.dfa.states.iter() {
        if let Some(rule) = state.rule {
            wins[rule] = true;
        }
    }
    for (index, rule) in lexicon.rules.iter().enumerate() {
        if wins[index] {
            continue;
        }
        let name = name_of(grammar, rule);
        let message = format!("this rule for `{name}` can never win");
        let warning = Diagnostic::warning(Lint::ShadowedPattern, name, rule.pattern.span, message);
        let Some(winner) = product.beaten_by[index] else {
            diagnostics.push(warning.label("it matches no text"));
            continue;
        };
        let winner = lexicon.rules[winner].pattern.span;
        let warning = warning
            .also(winner, "this one wins where both match")
            .note("the longest match wins, then an alias over a regex, then the first declared");
        diagnostics.push(warning);
    }
}

/// What a warning calls a rule.
fn name_of<'a>(grammar: &'a Grammar, rule: &Rule) -> &'a str {
    match rule.token {
        Some(token) => &grammar.terminals[token].name,
        None => "%skip",
    }
}
