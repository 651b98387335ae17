//! Warnings that need the automaton: precedence that settles nothing, and productions that always lose.

use super::{Automaton, precedence};
use crate::grammar::{FlatGrammar, Grammar};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::Set;
use crate::support::ids::IdVec;

pub fn warn(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    unused_precedence(grammar, automaton, diagnostics);
    never_reduced(grammar, automaton, diagnostics);
}

fn unused_precedence(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    let mut used = IdVec::filled(false, grammar.precedences.len());
    let mut annotations_done = Set::default();
    for choice in automaton
        .actions
        .iter()
        .flat_map(|actions| &actions.choices)
        .filter(|choice| choice.shifts)
    {
        // In an open conflict, half of what is needed is not useless.
        for &id in choice.reductions.iter().filter(|&&id| {
            choice.open > 0 || precedence::compare(grammar, choice.token, id).is_some()
        }) {
            let production = &grammar.productions[id];
            for precedence in [
                grammar.terminals[choice.token].precedence,
                production.precedence,
            ]
            .into_iter()
            .flatten()
            {
                used[precedence] = true;
            }
            annotations_done.extend(production.annotation);
        }
    }
    for (_, precedence) in grammar.precedences.entries().filter(|&(id, _)| !used[id]) {
        let name = &precedence.name;
        let message = format!("the precedence of `{}` settles no conflict", name.text);
        diagnostics.push(Diagnostic::warning(
            Lint::UnusedPrecedence,
            &name.text,
            name.span,
            message,
        ));
    }
    for production in grammar.productions.iter() {
        if let (Some(span), Some(precedence)) = (production.annotation, production.precedence)
            && used[precedence]
            && annotations_done.insert(span)
        {
            let name = &grammar.precedences[precedence].name.text;
            diagnostics.push(Diagnostic::warning(
                Lint::UnusedPrecedence,
                name,
                span,
                "this `%prec` settles no conflict",
            ));
        }
    }
}

fn never_reduced(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    if automaton
        .actions
        .iter()
        .all(|actions| actions.choices.is_empty())
    {
        return;
    }
    let reachable = automaton.reachable(grammar);
    let mut reduced = IdVec::filled(false, grammar.productions.len());
    for (_, actions) in automaton
        .actions
        .entries()
        .filter(|&(state, _)| reachable[state])
    {
        actions
            .reductions
            .iter()
            .for_each(|&(production, _)| reduced[production] = true);
    }
    let mut reported = Set::default();
    for (id, production) in grammar.productions.entries() {
        if !reduced[id] && !grammar.is_start(id) && reported.insert(production.span) {
            let message = format!(
                "the production `{}` is never reduced",
                grammar.show(id, None, FlatGrammar::label)
            );
            let warning = Diagnostic::warning(
                Lint::NeverReduced,
                &grammar.nonterminals[production.lhs].name,
                production.span,
                message,
            );
            diagnostics
                .push(warning.label("every conflict on the way to it is settled against it"));
        }
    }
}
