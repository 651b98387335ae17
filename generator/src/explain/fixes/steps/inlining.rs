//! The step that marks a rule `%inline`, which puts off its reduction until that of the production that uses it.

use crate::explain::fix::{Caveat, Remedy};
use crate::explain::fixes::subject::{Step, Subject};
use crate::grammar::{NonterminalId, Symbol};
use crate::lower::flat::Origin;
use crate::support::edit::Edit;
use crate::syntax::rust;
use crate::syntax::tree::Rule;

/// Inlining may add this many productions, or a quarter of those that the grammar has if that is more.
const MOST_ADDED: usize = 200;

pub fn inline(subject: Subject<'_>, rule: NonterminalId) -> Option<Step> {
    let grammar = subject.grammar;
    let size = grammar.nonterminals[rule].productions.len();
    if is_recursive(subject, rule) {
        return None;
    }
    let definition = inlinable(subject, rule, size)?;
    let name = definition.name.text.clone();
    let edits = vec![mark(subject, definition)];
    let mut step = Step::at(definition.name.span, Remedy::Inline(vec![name]), edits)?;
    if grammar.tree.is_some() && !grammar.nonterminals[rule].is_flat {
        step.caveats.push(Caveat::TreeChanges);
    }
    Some(step)
}

pub fn is_recursive(subject: Subject<'_>, rule: NonterminalId) -> bool {
    let itself = Symbol::Nonterminal(rule);
    let mut productions = subject.grammar.productions_of(rule);
    productions.any(|production| production.rhs.contains(&itself))
}

/// The definition of a rule, if it would do no harm to inline `size` productions in its place.
pub fn inlinable<'a>(subject: Subject<'a>, rule: NonterminalId, size: usize) -> Option<&'a Rule> {
    let grammar = subject.grammar;
    let nonterminal = &grammar.nonterminals[rule];
    let is_start = grammar.starts.iter().any(|start| start.symbol == rule);
    if !subject.is_mly() || nonterminal.origin != Origin::Own || is_start {
        return None;
    }
    let definition = subject.definition(rule)?;
    let is_too_large =
        added_productions(subject, rule, size) > MOST_ADDED.max(grammar.productions.len() / 4);
    (!is_too_large && !has_side_effects(subject, rule, definition)).then_some(definition)
}

fn added_productions(subject: Subject<'_>, rule: NonterminalId, size: usize) -> usize {
    let mut added = 0_usize;
    for production in subject.grammar.productions.iter() {
        let mut variants = 1_usize;
        for &symbol in &production.rhs {
            if symbol == Symbol::Nonterminal(rule) {
                variants = variants.saturating_mul(size);
            }
        }
        added = added.saturating_add(variants.saturating_sub(1));
    }
    added
}

/// Inlining makes an action run later. That matters if it is there for what it does, as one that opens a scope is.
fn has_side_effects(subject: Subject<'_>, rule: NonterminalId, definition: &Rule) -> bool {
    let grammar = subject.grammar;
    let yields_nothing = matches!(&grammar.nonterminals[rule].ty, Ok(ty) if ty.rust.is_unit());
    let parameters = &grammar.interface.parameters;
    let mut actions = definition
        .body
        .groups
        .iter()
        .filter_map(|group| group.action.span());
    actions.any(|action| {
        let words = rust::tokens(subject.sources.text(action));
        let is_parameter = |word: &str| parameters.iter().any(|each| each.name.text == word);
        let does_something = words.iter().any(|word| !"{}();".contains(word.text));
        (yields_nothing && does_something) || words.iter().any(|word| is_parameter(word.text))
    })
}

/// The edit that makes a rule `%inline`, in its own syntax.
pub fn mark(subject: Subject<'_>, definition: &Rule) -> Edit {
    let mut parts = subject
        .node(definition)
        .into_iter()
        .flat_map(|node| node.children());
    match parts.find(|part| subject.sources.text(part.span()) == ":=") {
        Some(defines) => Edit::new(defines.span(), "=="),
        None => Edit::new(definition.name.span.at_start(), "%inline "),
    }
}
