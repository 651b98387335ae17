//! Keeps the winner of a conflict between two reductions, which is the production that comes first.
//!
//! Bison puts the rule for an action in the middle just before the production that has it. An import
//! reads better with those rules at its end, and has them there unless that could change a winner.

use crate::automaton::Automaton;
use crate::grammar::Grammar;
use crate::support::hash::Map;
use crate::syntax::tree::{ActualKind, File, Group, Rule};

/// Whether the rule for an action may be in a conflict between reductions, in a first port.
pub fn matters(grammar: &Grammar, automaton: &Automaton) -> bool {
    for (_, choice) in automaton.conflicts() {
        let mut productions = choice.reductions.iter().map(|&id| &grammar.productions[id]);
        if choice.reductions.len() > 1 && productions.any(|production| production.rhs.is_empty()) {
            return true;
        }
    }
    false
}

/// Moves the rule for each action to before its production, and cuts the rule of that one in two there.
pub fn as_in_bison(file: &mut File) {
    let mut midrules: Map<String, Rule> = Map::default();
    let mut hosts = Vec::new();
    for rule in std::mem::take(&mut file.rules) {
        if rule.name.text.starts_with("$@") {
            midrules.insert(rule.name.text.clone(), rule);
        } else {
            hosts.push(rule);
        }
    }
    for mut part in hosts {
        for group in std::mem::take(&mut part.body.groups) {
            let names = symbols(&group).into_iter();
            let mut own: Vec<Rule> = names.filter_map(|name| midrules.remove(name)).collect();
            if !own.is_empty() && !part.body.groups.is_empty() {
                let mut name = part.name.clone();
                name.span = group.productions[0].span;
                let rest = Rule::plain(name, Vec::new());
                file.rules.push(std::mem::replace(&mut part, rest));
            }
            file.rules.append(&mut own);
            part.body.groups.push(group);
        }
        file.rules.push(part);
    }
}

fn symbols(group: &Group) -> Vec<&str> {
    let mut names = Vec::new();
    for producer in group.productions.iter().flat_map(|each| &each.producers) {
        if let ActualKind::Apply(name, _) = &producer.actual.kind {
            names.push(name.text.as_str());
        }
    }
    names
}
