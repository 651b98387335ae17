//! Bison drops the rules that derive no sentence, and the productions that use them, before it builds
//! its automaton. Menhir keeps them.

use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::{Map, Set};
use crate::syntax::tree::{ActualKind, DeclarationKind, File, Group};

fn symbols(group: &Group) -> impl Iterator<Item = &str> {
    group
        .productions
        .iter()
        .flat_map(|production| &production.producers)
        .filter_map(|producer| match &producer.actual.kind {
            ActualKind::Apply(name, _) => Some(&*name.text),
            _ => None,
        })
}

pub fn remove(file: &mut File, diagnostics: &mut Vec<Diagnostic>) {
    // The rules not known to derive a sentence, each with the productions that wait for it.
    let mut barren: Map<&str, Vec<usize>> = file
        .rules
        .iter()
        .map(|rule| (&*rule.name.text, Vec::new()))
        .collect();
    let mut productions: Vec<(&str, usize)> = Vec::new();
    for (rule, group) in file
        .rules
        .iter()
        .flat_map(|rule| rule.body.groups.iter().map(move |group| (rule, group)))
    {
        let missing = symbols(group)
            .filter(|symbol| {
                barren
                    .get_mut(symbol)
                    .map(|waiting| waiting.push(productions.len()))
                    .is_some()
            })
            .count();
        productions.push((&rule.name.text, missing));
    }
    let mut ready: Vec<&str> = productions
        .iter()
        .filter(|(_, missing)| *missing == 0)
        .map(|&(name, _)| name)
        .collect();
    while let Some(name) = ready.pop() {
        for index in barren.remove(name).unwrap_or_default() {
            productions[index].1 -= 1;
            ready.extend((productions[index].1 == 0).then_some(productions[index].0));
        }
    }
    let barren: Set<String> = barren.into_keys().map(str::to_string).collect();
    let is_start = |kind: &DeclarationKind| matches!(kind, DeclarationKind::Start { symbols, .. } if symbols.iter().any(|start| barren.contains(&start.text)));
    if file
        .declarations
        .iter()
        .any(|declaration| is_start(&declaration.kind))
    {
        return;
    }
    for name in file
        .rules
        .iter()
        .map(|rule| &rule.name)
        .filter(|name| barren.contains(&name.text))
    {
        let warning = Diagnostic::warning(
            Lint::EmptyLanguage,
            &name.text,
            name.span,
            format!("`{}` derives no sentence", name.text),
        );
        diagnostics
            .push(warning.note("as in Bison, it is left out with the productions that use it"));
    }
    file.rules.iter_mut().for_each(|rule| {
        rule.body
            .groups
            .retain(|group| symbols(group).all(|symbol| !barren.contains(symbol)))
    });
    file.rules.retain(|rule| !rule.body.groups.is_empty());
}
