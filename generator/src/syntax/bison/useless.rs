//! Bison drops the rules that derive no sentence, and the productions that use them, before it builds
//! its automaton. Menhir keeps them.

use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::{Map, Set};
use crate::syntax::tree::{ActualKind, DeclarationKind, File, Group, Text};

pub fn remove(file: &mut File, diagnostics: &mut Vec<Diagnostic>) {
    let barren = barren_rules(file);
    if barren.is_empty() {
        return;
    }
    if let Some(start) = starts(file).find(|start| barren.contains(&start.text)) {
        let message = format!("the start symbol `{}` derives no sentence", start.text);
        let error = Diagnostic::error(start.span, message);
        diagnostics.push(error.label("each of its productions needs a rule that never ends"));
        return;
    }
    let defined = defined_names(file);
    for rule in &mut file.rules {
        let name = &rule.name;
        if barren.contains(&name.text) {
            let message = format!("`{}` derives no sentence", name.text);
            let warning = Diagnostic::warning(Lint::EmptyLanguage, &name.text, name.span, message)
                .note("as in Bison, it is left out with the productions that use it");
            diagnostics.push(warning);
        }
        let is_useful = |group: &Group| symbols(group).all(|symbol| !barren.contains(&symbol.text));
        // No later stage will see the names in what is dropped.
        for group in rule.body.groups.iter().filter(|group| !is_useful(group)) {
            for symbol in symbols(group).filter(|symbol| !defined.contains(&symbol.text)) {
                let message = format!("unknown symbol `{}`", symbol.text);
                let error = Diagnostic::error(symbol.span, message);
                diagnostics.push(error.label("no token or rule has this name"));
            }
        }
        rule.body.groups.retain(is_useful);
    }
    file.rules.retain(|rule| !rule.body.groups.is_empty());
    file.declarations
        .retain(|declaration| match &declaration.kind {
            DeclarationKind::Merge { rule, .. } => !barren.contains(&rule.text),
            _ => true,
        });
}

/// The names and the aliases of all tokens and rules.
fn defined_names(file: &File) -> Set<String> {
    let rules = file.rules.iter().map(|rule| rule.name.text.clone());
    let mut names: Set<String> = rules.collect();
    names.insert("error".to_string());
    for declaration in &file.declarations {
        if let DeclarationKind::Tokens { tokens, .. } = &declaration.kind {
            for token in tokens {
                names.insert(token.name.text.clone());
                names.extend(token.alias.as_ref().map(|alias| alias.text.clone()));
            }
        }
    }
    names
}

/// A production, while it is not known whether it derives a sentence.
struct Pending<'f> {
    rule: &'f str,
    /// How many of its symbols are not yet known to derive one.
    missing: usize,
}

/// The names of the rules that derive no sentence.
fn barren_rules(file: &File) -> Set<String> {
    // The rules not known to derive a sentence, each with the productions that wait for it.
    let mut barren: Map<&str, Vec<usize>> = Map::default();
    for rule in &file.rules {
        barren.insert(&rule.name.text, Vec::new());
    }
    let mut productions = Vec::new();
    let mut fertile: Vec<&str> = Vec::new();
    for rule in &file.rules {
        for group in &rule.body.groups {
            let mut missing = 0;
            for symbol in symbols(group) {
                if let Some(waiting) = barren.get_mut(symbol.text.as_str()) {
                    waiting.push(productions.len());
                    missing += 1;
                }
            }
            let rule = rule.name.text.as_str();
            productions.push(Pending { rule, missing });
            if missing == 0 {
                fertile.push(rule);
            }
        }
    }
    while let Some(name) = fertile.pop() {
        for index in barren.remove(name).unwrap_or_default() {
            let production = &mut productions[index];
            production.missing -= 1;
            if production.missing == 0 {
                fertile.push(production.rule);
            }
        }
    }
    barren.into_keys().map(str::to_string).collect()
}

fn starts(file: &File) -> impl Iterator<Item = &Text> {
    let declarations = file.declarations.iter();
    declarations.flat_map(|declaration| match &declaration.kind {
        DeclarationKind::Start { symbols, .. } => symbols.as_slice(),
        _ => &[],
    })
}

fn symbols(group: &Group) -> impl Iterator<Item = &Text> {
    let productions = group.productions.iter();
    let producers = productions.flat_map(|production| &production.producers);
    producers.filter_map(|producer| match &producer.actual.kind {
        ActualKind::Apply(name, _) => Some(name),
        _ => None,
    })
}
