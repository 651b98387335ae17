//! Looks up what an `%if` compares.
//!
//! An argument may be an alias that no token has, as the `"pattern"` of `expr("pattern")`. Such a *word* can be passed
//! on and compared, but cannot stand in a production.

use super::declarations::Declared;
use super::resolved::{Guard, Head, Resolved};
use crate::support::diagnostic::Diagnostic;
use crate::syntax::literal;
use crate::syntax::tree::{self, Actual, ActualKind, Body, File, Text};

/// Whether any rule has an `%if`. In a grammar with none, a word can only be a mistake.
pub fn are_used(files: &[File]) -> bool {
    let mut rules = files.iter().flat_map(|file| &file.rules);
    rules.any(|rule| !rule.parameters.is_empty() && body_has_guard(&rule.body))
}

fn body_has_guard(body: &Body) -> bool {
    let mut productions = body.groups.iter().flat_map(|group| &group.productions);
    productions.any(|production| {
        let mut producers = production.producers.iter();
        production.guard.is_some() || producers.any(|producer| actual_has_guard(&producer.actual))
    })
}

fn actual_has_guard(actual: &Actual) -> bool {
    match &actual.kind {
        ActualKind::Apply(_, arguments) => arguments.iter().any(actual_has_guard),
        ActualKind::Modified(inner, _) => actual_has_guard(inner),
        ActualKind::Anonymous(body) => body_has_guard(body),
    }
}

/// The token that has an alias, or else its word.
pub fn token_or_word(alias: &Text, declared: &Declared, resolved: &mut Resolved) -> Head {
    if let Some(terminal) = declared.terminal(&alias.text) {
        return Head::Terminal(terminal);
    }
    let key = literal::key(&alias.text);
    for (id, word) in resolved.words.entries() {
        if literal::key(&word.text) == key {
            return Head::Word(id);
        }
    }
    Head::Word(resolved.words.push(alias.clone()))
}

/// `parameters` are those of the rule that has the guard.
pub fn resolve(
    guard: &tree::Guard,
    parameters: &[Text],
    declared: &Declared,
    resolved: &mut Resolved,
) -> Result<Guard, Box<Diagnostic>> {
    let name = &guard.parameter;
    let Some(parameter) = parameters.iter().position(|other| other.text == name.text) else {
        let message = format!("`{}` is no parameter of this rule", name.text);
        let known = parameters.iter().map(|parameter| &*parameter.text);
        let error = Diagnostic::error(name.span, message)
            .note("`%if` keeps a production for some arguments of its rule")
            .suggest(&name.text, known);
        return Err(error.into());
    };
    let mut heads = Vec::new();
    for alias in &guard.aliases {
        heads.push(token_or_word(alias, declared, resolved));
    }
    Ok(Guard {
        parameter,
        is_negated: guard.is_negated,
        heads,
    })
}
