//! The grammar that is to be fixed, and one step towards a fix.

use crate::automaton::Automaton;
use crate::explain::causes::Conflict;
use crate::explain::fix::{Caveat, Remedy};
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};
use crate::pipeline::Analysis;
use crate::support::edit::Edit;
use crate::support::hash::Set;
use crate::support::order::Order;
use crate::support::source::{Sources, Span};
use crate::syntax::concrete::ConcreteTree;
use crate::syntax::tree::{Dialect, File};

/// A grammar with its text and its automaton.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub sources: &'a Sources,
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    pub files: &'a [File],
    pub concrete_trees: &'a [ConcreteTree],
}

impl<'a> Subject<'a> {
    /// There is none if the analysis did not get as far as an automaton.
    pub fn of(analysis: &'a Analysis) -> Option<Subject<'a>> {
        let (grammar, automaton) = analysis.built()?;
        Some(Subject {
            sources: &analysis.sources,
            grammar,
            automaton,
            files: &analysis.files,
            concrete_trees: &analysis.concrete_trees,
        })
    }

    /// Only a `.mly` file has `%inline`, the library and `%glr` for single rules.
    pub fn is_mly(&self) -> bool {
        self.grammar.dialect == Dialect::Menhir
    }

    /// The conflicts that precedence leaves open.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict<'a>> + use<'a> {
        let conflicts = self.automaton.conflicts();
        conflicts.map(|(state, choice)| Conflict { state, choice })
    }

    /// The choices that precedence settles.
    pub fn settled(&self) -> Vec<Conflict<'a>> {
        let mut settled = Vec::new();
        for (state, actions) in self.automaton.actions.entries() {
            for choice in actions.choices.iter().filter(|choice| choice.open == 0) {
                settled.push(Conflict { state, choice });
            }
        }
        settled
    }
}

/// Some edits that have one purpose, and have not been tried yet.
#[derive(Clone)]
pub struct Step {
    pub remedies: Vec<Remedy>,
    pub edits: Vec<Edit>,
    /// The part of a rule that it rewrites.
    pub site: Option<Span>,
    pub caveats: Vec<Caveat>,
}

impl Step {
    /// There is no step if there is nothing to edit.
    pub fn new(remedy: Remedy, edits: Vec<Edit>) -> Option<Step> {
        if edits.is_empty() {
            return None;
        }
        Some(Step {
            remedies: vec![remedy],
            edits,
            site: None,
            caveats: Vec::new(),
        })
    }

    /// As `new`, for a step that rewrites the rules at `site`.
    pub fn at(site: Span, remedy: Remedy, edits: Vec<Edit>) -> Option<Step> {
        let mut step = Step::new(remedy, edits)?;
        step.site = Some(site);
        Some(step)
    }

    /// Makes one step of several that edit the same text.
    pub fn all(steps: impl IntoIterator<Item = Step>) -> Option<Step> {
        let mut steps = steps.into_iter();
        let mut all = steps.next()?;
        for step in steps {
            all.remedies.extend(step.remedies);
            all.edits.extend(step.edits);
            all.caveats.extend(step.caveats);
        }
        Some(all)
    }
}

/// The tokens and the productions of some conflicts, each once and in order.
pub struct Parties {
    pub tokens: Vec<TerminalId>,
    pub productions: Vec<ProductionId>,
}

impl Parties {
    pub fn of(conflicts: &[Conflict<'_>]) -> Parties {
        let mut tokens = Vec::new();
        let mut productions = Vec::new();
        for Conflict { choice, .. } in conflicts {
            tokens.push(choice.token);
            productions.extend_from_slice(&choice.reductions);
        }
        tokens.order();
        tokens.dedup();
        productions.order();
        productions.dedup();
        Parties {
            tokens,
            productions,
        }
    }

    /// The rules of the productions.
    pub fn rules(&self, grammar: &Grammar) -> Vec<NonterminalId> {
        distinct(
            self.productions
                .iter()
                .map(|&id| grammar.productions[id].lhs),
        )
    }
}

/// The values in the order in which they first come.
pub fn distinct<T: Clone + Eq + std::hash::Hash>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = Set::default();
    let values = values.into_iter();
    values.filter(|value| seen.insert(value.clone())).collect()
}
