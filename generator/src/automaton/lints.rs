//! Warnings that need the automaton: precedence that settles nothing, productions that always lose, and
//! conflicts that Bison lets pass.

use super::alternatives;
use super::settled::Automaton;
use super::{expectations, precedence};
use crate::grammar::{FlatGrammar, Grammar};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::Set;
use crate::support::ids::IdVec;
use crate::support::words;

pub fn warn(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    unused_precedence(grammar, automaton, diagnostics);
    never_reduced(grammar, automaton, diagnostics);
    alternatives::warn(grammar, automaton, diagnostics);
    uncounted_conflicts(grammar, automaton, diagnostics);
}

/// In a `.y` file that has an `%expect`, but none for the whole grammar, conflicts are only a warning.
fn uncounted_conflicts(
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if let Some((_, first)) = automaton.unforked_conflicts().next()
        && let Some(tallies) = expectations::tallies(grammar, automaton)
        && tallies.iter().all(|tally| tally.is_of_production)
    {
        let count = automaton.conflicts().map(|(_, choice)| choice.open).sum();
        let message = format!("the grammar has {}", words::count(count, "conflict"));
        let span = grammar.productions[first.reductions[0]].span;
        let warning = Diagnostic::warning(Lint::Bison, "", span, message)
            .note("no `%expect` before the rules counts them all")
            .help("`--explain` shows them");
        diagnostics.push(warning);
    }
}

fn unused_precedence(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    let mut used = IdVec::filled(false, grammar.precedences.len());
    // The `%prec` annotations that are used, or that have had their warning.
    let mut annotations_done = Set::default();
    for choice in automaton.choices().filter(|choice| choice.shifts) {
        for &id in &choice.reductions {
            // In an open conflict, half of what is needed is not useless.
            if choice.open == 0 && precedence::compare(grammar, choice.token, id).is_none() {
                continue;
            }
            let production = &grammar.productions[id];
            if let Some(precedence) = grammar.terminals[choice.token].precedence {
                used[precedence] = true;
            }
            if let Some(precedence) = production.precedence {
                used[precedence] = true;
            }
            if let Some(span) = production.annotation {
                annotations_done.insert(span);
            }
        }
    }

    let lint = Lint::UnusedPrecedence;
    for (id, precedence) in grammar.precedences.entries() {
        if !used[id] {
            let name = &precedence.name;
            let message = format!("the precedence of `{}` settles no conflict", name.text);
            diagnostics.push(Diagnostic::warning(lint, &name.text, name.span, message));
        }
    }
    for production in grammar.productions.iter() {
        if let Some(span) = production.annotation
            && let Some(precedence) = production.precedence
            && used[precedence]
            && annotations_done.insert(span)
        {
            let name = &grammar.precedences[precedence].name.text;
            let message = "this `%prec` settles no conflict";
            diagnostics.push(Diagnostic::warning(lint, name, span, message));
        }
    }
}

fn never_reduced(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    if automaton.choices().next().is_none() {
        return;
    }
    let reachable = automaton.reachable(grammar);
    let mut reduced = IdVec::filled(false, grammar.productions.len());
    for (state, actions) in automaton.actions.entries() {
        if reachable[state] {
            for &(production, _) in &actions.reductions {
                reduced[production] = true;
            }
            for &production in actions.forks().flat_map(|(_, fork)| &fork.reductions) {
                reduced[production] = true;
            }
        }
    }
    // The copies that inlining makes of a production get one warning.
    let mut reported = Set::default();
    for (id, production) in grammar.productions.entries() {
        if !reduced[id] && !grammar.is_start(id) && reported.insert(production.span) {
            let rule = &grammar.nonterminals[production.lhs].name;
            let shown = grammar.show(id, None, FlatGrammar::label);
            let message = format!("the production `{shown}` is never reduced");
            let warning = Diagnostic::warning(Lint::NeverReduced, rule, production.span, message)
                .label("every conflict on the way to it is settled against it");
            diagnostics.push(warning);
        }
    }
}
