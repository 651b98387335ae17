//! Finds the tokens and the rules whose values are used.
//!
//! In LALRPOP every terminal has a value: its text, or the token itself. Most are never looked at, and their tokens need
//! no type in the port.

use super::instances::{Instances, Kind, NodeId, Production};
use super::variables::{Code, names_in};
use crate::support::hash::Set;
use crate::support::ids::IdVec;
use crate::syntax::lalrpop::Model;
use crate::syntax::lalrpop::ast::{self, Alternative, Key, Rule, SymbolKind};
use crate::syntax::rust;
use crate::syntax::tree::Modifier;

pub struct Values {
    pub tokens: Set<Key>,
    /// For each rule, whether its alternatives with no action have a value. Otherwise they give `()`.
    pub rules: Vec<bool>,
}

struct Finder<'a> {
    rules: &'a [Rule],
    instances: &'a Instances,
    /// The productions of all instances of each rule.
    productions: Vec<Vec<&'a Production>>,
    values: Values,
    is_used: IdVec<NodeId, bool>,
    work: Vec<NodeId>,
}

pub fn find(model: &Model, instances: &Instances) -> Values {
    let rules = &model.grammar.rules;
    let mut finder = Finder {
        rules,
        instances,
        productions: vec![Vec::new(); rules.len()],
        values: Values {
            tokens: Set::default(),
            rules: rules.iter().map(Rule::is_helper).collect(),
        },
        is_used: IdVec::filled(false, instances.nodes.len()),
        work: Vec::new(),
    };
    for (id, production) in instances.productions() {
        if let (Kind::Rule(arguments), Some(site)) = (&instances.nodes[id].kind, production.site) {
            let rule = &rules[site.rule];
            finder.productions[site.rule].push(production);
            let used = used_by_action(&rule.alternatives[site.alternative]);
            finder
                .work
                .extend(used.into_iter().map(|index| production.symbols[index]));
            for (parameter, &argument) in rule.parameters.iter().zip(arguments) {
                if rule
                    .ty
                    .as_ref()
                    .is_some_and(|ty| rust::has_word(&ty.text, &parameter.text))
                {
                    finder.work.push(argument);
                }
            }
        }
    }
    for (index, rule) in rules.iter().enumerate() {
        let has_action = rule
            .alternatives
            .iter()
            .any(|alternative| alternative.action.is_some());
        if rule.ty.is_some()
            || rule.is_start()
            || has_action
            || finder.productions[index].is_empty()
        {
            finder.use_rule(index);
        }
    }
    while let Some(id) = finder.work.pop() {
        finder.use_node(id);
    }
    finder.values
}

impl Finder<'_> {
    fn use_node(&mut self, id: NodeId) {
        if std::mem::replace(&mut self.is_used[id], true) {
            return;
        }
        let node = &self.instances.nodes[id];
        match &node.kind {
            Kind::Terminal(key) => _ = self.values.tokens.insert(key.clone()),
            Kind::Wrapper(parts) => self.work.extend(parts),
            Kind::Rule(_) => {
                for site in node
                    .productions
                    .iter()
                    .filter_map(|production| production.site)
                {
                    self.use_rule(site.rule);
                }
            }
            Kind::Recovery | Kind::Marker(_) => {}
        }
    }

    /// All instances of a macro have the same actions, so they all have a value if one does.
    fn use_rule(&mut self, index: usize) {
        let rule = &self.rules[index];
        let is_unit = rule
            .ty
            .as_ref()
            .is_some_and(|ty| rust::one_line(&ty.text).replace(' ', "") == "()");
        if is_unit || std::mem::replace(&mut self.values.rules[index], true) {
            return;
        }
        for production in &self.productions[index] {
            let Some(site) = production.site else {
                continue;
            };
            let alternative = &rule.alternatives[site.alternative];
            if alternative.action.is_none() {
                let selected = ast::selected(&alternative.symbols).into_iter();
                self.work
                    .extend(selected.map(|index| production.symbols[index]));
            }
        }
    }
}

/// The indices of the symbols whose values an action uses.
fn used_by_action(alternative: &Alternative) -> Vec<usize> {
    let Some(action) = &alternative.action else {
        return Vec::new();
    };
    let mut used = ast::selected(&alternative.symbols);
    if action.code.text.contains("<>") {
        return used;
    }
    let code = Code::new(&action.code.text);
    let mut number = 0;
    used.retain(|&index| {
        let symbol = &alternative.symbols[index];
        number += 1;
        let Some(pattern) = &symbol.binding else {
            return code.may_use(&format!("__{}", number - 1));
        };
        let is_option = matches!(symbol.kind, SymbolKind::Repeat(_, Modifier::Option));
        let is_used = |name: &str| code.may_use(name) && !(is_option && code.only_tests(name));
        names_in(pattern).iter().any(|name| is_used(name))
    });
    used
}
