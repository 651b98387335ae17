//! Decides which productions `%glr` lets the parser fork on.

use super::expand::{Expanded, GroundId};
use super::flat::Production;
use super::resolved::Resolved;
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Set;
use crate::support::source::Span;

/// Refuses a `%dprec` or a `%merge` that no fork could ever come to.
pub fn check(resolved: &Resolved, diagnostics: &mut Vec<Diagnostic>) {
    if resolved.glr.is_some() {
        return;
    }
    let mut report = |span: Span, keyword: &str| {
        let error = Diagnostic::error(span, format!("`{keyword}` needs `%glr`"))
            .label("this is for text that has two parses")
            .help("add `%glr` to the declarations, so that the parser follows both");
        diagnostics.push(error);
    };
    let productions = resolved.rules.iter().flat_map(|rule| &rule.productions);
    if let Some(rank) = productions.filter_map(|production| production.rank).next() {
        report(rank.span, "%dprec");
    }
    if let Some(function) = resolved.rules.iter().find_map(|rule| rule.merge.as_ref()) {
        report(function.span, "%merge");
    }
}

/// The reach of the `%glr` declarations.
#[derive(Default)]
pub struct Reach {
    is_everywhere: bool,
    /// The instances of the rules that are named, and those that are made inside them: by a call with arguments, or
    /// through an `%inline` or anonymous rule.
    instances: Set<GroundId>,
    /// Where the productions of the named `%inline` rules are written.
    inlined: Set<Span>,
}

impl Reach {
    pub fn new(resolved: &Resolved, expanded: &Expanded) -> Reach {
        let mut reach = Reach::default();
        let Some(glr) = &resolved.glr else {
            return reach;
        };
        reach.is_everywhere = glr.is_everywhere;
        for rule in glr.rules.iter().map(|&id| &resolved.rules[id]) {
            if rule.inline {
                let spans = rule.productions.iter().map(|production| production.span);
                reach.inlined.extend(spans);
            }
        }

        let mut work = Vec::new();
        for (id, instance) in expanded.instances() {
            if glr.rules.contains(&instance.rule) {
                reach.instances.insert(id);
                work.push(instance);
            }
        }
        while let Some(instance) = work.pop() {
            for &id in instance.symbols() {
                let ground = &expanded.grounds[id];
                if let Some(inner) = &ground.instance
                    && (resolved.rules[inner.rule].inline || !ground.arguments.is_empty())
                    && reach.instances.insert(id)
                {
                    work.push(inner);
                }
            }
        }
        reach
    }

    /// Whether a conflict with a reduction of this production of an instance forks.
    pub fn covers(&self, instance: GroundId, production: &Production) -> bool {
        let mut covers = self.is_everywhere || self.instances.contains(&instance);
        if !self.inlined.is_empty() {
            production.for_each_recipe(&mut |recipe, _| {
                covers |= self.inlined.contains(&recipe.span);
            });
        }
        covers
    }
}
