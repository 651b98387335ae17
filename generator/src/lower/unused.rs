//! Warns of tokens and rules that play no part in the grammar.

use super::declarations::Declared;
use super::expand::Expanded;
use super::resolve::{Head, Resolved, Term};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::ids::IdVec;

pub fn warn(
    declared: &Declared,
    resolved: &Resolved,
    expanded: &Expanded,
    diagnostics: &mut Vec<Diagnostic>,
) {
    // A token that only an unreachable rule mentions is covered by the warning about that rule.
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
        if let Some((Some(precedence), _)) = production.precedence {
            annotated[precedence] = true;
        }
    }
    for (id, token) in declared
        .terminals
        .entries()
        .take(declared.terminals.len() - 2)
    {
        if !mentioned[id]
            && !token
                .precedence
                .is_some_and(|precedence| annotated[precedence])
        {
            let message = format!("the token `{}` is never used", token.name);
            diagnostics.push(Diagnostic::warning(
                Lint::UnusedToken,
                &token.name,
                token.span,
                message,
            ));
        }
    }

    let mut reached = IdVec::filled(false, resolved.rules.len());
    expanded
        .instances()
        .for_each(|(_, instance)| reached[instance.rule] = true);
    for (id, rule) in resolved.rules.entries() {
        let name = &rule.name;
        let for_reuse = rule.in_library || rule.public && !rule.parameters.is_empty();
        if !reached[id] && !for_reuse && !name.text.is_empty() {
            let message = format!(
                "the rule `{}` cannot be reached from a start symbol",
                name.text
            );
            diagnostics.push(Diagnostic::warning(
                Lint::UnreachableRule,
                &name.text,
                name.span,
                message,
            ));
        }
    }
}
