//! Warns of tokens and rules that play no part in the grammar.

use super::declarations::Declared;
use super::expand::Expanded;
use super::ids::TerminalId;
use super::lexicon::{Lexicon, Rule};
use super::lexing::regexes;
use super::resolved::{Head, Resolved, Term};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::ids::IdVec;

pub fn warn(
    declared: &Declared,
    lexicon: Option<&Lexicon>,
    resolved: &Resolved,
    expanded: &Expanded,
    diagnostics: &mut Vec<Diagnostic>,
) {
    warn_of_tokens(declared, lexicon, resolved, diagnostics);
    warn_of_rules(resolved, expanded, diagnostics);
}

/// A token that only an unreachable rule mentions is covered by the warning about that rule.
fn warn_of_tokens(
    declared: &Declared,
    lexicon: Option<&Lexicon>,
    resolved: &Resolved,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut mentioned = IdVec::filled(false, declared.terminals.len());
    let mut annotated = IdVec::filled(false, declared.precedences.len());
    for production in resolved.rules.iter().flat_map(|rule| &rule.productions) {
        let mut terms: Vec<&Term> = production.terms.iter().collect();
        while let Some(term) = terms.pop() {
            if let Head::Terminal(terminal) = term.head {
                mentioned[terminal] = true;
            }
            terms.extend(&term.arguments);
        }
        if let Some(annotation) = production.annotation
            && let Some(precedence) = annotation.precedence
        {
            annotated[precedence] = true;
        }
    }
    if let Some(lexicon) = lexicon {
        for token in sources_of_others(lexicon, &mentioned) {
            mentioned[token] = true;
        }
    }
    for (id, token) in declared.tokens() {
        let is_after_prec = token.precedence.is_some_and(|own| annotated[own]);
        if mentioned[id] || is_after_prec {
            continue;
        }
        let message = format!("the token `{}` is never used", token.name);
        let mut warning = Diagnostic::warning(Lint::UnusedToken, &token.name, token.span, message);
        if lexicon.is_some_and(|lexicon| lexicon.lays_out(id)) {
            warning = warning.note("wherever `%layout` supplies it, the text has a syntax error");
        }
        diagnostics.push(warning);
    }
}

/// The tokens that no production mentions, but from whose text the lexer makes others.
fn sources_of_others(lexicon: &Lexicon, mentioned: &IdVec<TerminalId, bool>) -> Vec<TerminalId> {
    let matching = lexicon.matching_rules(mentioned.len());
    // A keyword adds nothing if the token that it falls back to would match its text anyway.
    let adds_text = |rule: &Rule, target: TerminalId| {
        let Some(text) = regexes::example(lexicon, rule) else {
            return true;
        };
        !matching[target].iter().any(|&index| {
            let own = &lexicon.rules[index];
            rule.modes.iter().all(|mode| own.modes.contains(mode))
                && regexes::matches(lexicon, own, &text) == Some(true)
        })
    };
    let mut sources = Vec::new();
    for rule in &lexicon.rules {
        let Some(token) = rule.token.filter(|&token| !mentioned[token]) else {
            continue;
        };
        let mut targets = rule
            .fallbacks
            .iter()
            .filter_map(|&index| lexicon.rules[index].token);
        if rule.emits() || targets.any(|target| mentioned[target] && adds_text(rule, target)) {
            sources.push(token);
        }
    }
    sources
}

fn warn_of_rules(resolved: &Resolved, expanded: &Expanded, diagnostics: &mut Vec<Diagnostic>) {
    let mut reached = IdVec::filled(false, resolved.rules.len());
    for (_, instance) in expanded.instances() {
        reached[instance.rule] = true;
    }
    for (id, rule) in resolved.rules.entries() {
        let is_for_reuse = rule.in_library || (rule.public && !rule.parameters.is_empty());
        if reached[id] || is_for_reuse || rule.is_anonymous() {
            continue;
        }
        let name = &rule.name.text;
        let message = format!("the rule `{name}` cannot be reached from a start symbol");
        let warning = Diagnostic::warning(Lint::UnreachableRule, name, rule.name.span, message);
        diagnostics.push(warning);
    }
}
