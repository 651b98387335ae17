//! Numbers the instances that are not `%inline`, and puts the flat grammar together.

use super::declarations::Declared;
use super::expand::{Expanded, GroundId, Instance};
use super::flat::{
    FlatGrammar, Nonterminal, NonterminalId, Origin, PrecedenceId, Production, Start, Symbol,
};
use super::forking::Reach;
use super::inline::{Inliner, Numbers, Variant};
use super::labels::Labels;
use super::lexicon::Lexicon;
use super::resolved::{self, Resolved};
use super::types::Types;
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Map;
use crate::support::ids::IdVec;
use crate::support::order::Order;
use crate::syntax::tree::Dialect;

pub fn flatten(
    declared: Declared,
    lexicon: Option<Lexicon>,
    resolved: &Resolved,
    expanded: &Expanded,
    types: &Types,
    labels: Labels,
) -> Result<FlatGrammar, Box<Diagnostic>> {
    let mut builder = Builder {
        resolved,
        expanded,
        types,
        kept: kept_instances(resolved, expanded),
        numbers: IdVec::filled(None, expanded.grounds.len()),
        flat: without_rules(declared, lexicon, resolved),
    };
    builder.add_nonterminals(&labels);
    builder.rank_on_error_reduce();
    builder.add_productions(&labels)?;
    builder.flat.token_labels = labels.tokens;
    for (&id, start) in expanded.starts.iter().zip(&resolved.starts) {
        builder.add_start(id, start);
    }
    Ok(builder.flat)
}

fn without_rules(declared: Declared, lexicon: Option<Lexicon>, resolved: &Resolved) -> FlatGrammar {
    let mut productions = resolved.rules.iter().flat_map(|rule| &rule.productions);
    FlatGrammar {
        dialect: declared.dialect,
        limits: declared.limits,
        terminals: declared.terminals,
        nonterminals: IdVec::default(),
        productions: IdVec::default(),
        precedences: declared.precedences,
        starts: Vec::new(),
        token_labels: Vec::new(),
        eof: declared.eof,
        expect: declared.expect,
        bison: declared.bison,
        no_default_prec: declared.no_default_prec,
        is_glr: resolved.glr.is_some(),
        recovers_as_lalrpop: declared.lalrpop_recovery.is_some(),
        looks_ahead: productions.any(|production| production.action.looks_ahead()),
        end_of_declarations: declared.end_of_declarations,
        interface: declared.interface,
        lexicon,
        tree: None,
    }
}

/// The instances that become nonterminals, in the order of their rules and then of their first uses.
fn kept_instances<'a>(
    resolved: &Resolved,
    expanded: &'a Expanded,
) -> Vec<(GroundId, &'a Instance)> {
    let mut kept: Vec<_> = expanded.instances().collect();
    kept.retain(|(_, instance)| !resolved.rules[instance.rule].inline);
    kept.order_by_key(|(_, instance)| (instance.rule, instance.site));
    kept
}

struct Builder<'a> {
    resolved: &'a Resolved,
    expanded: &'a Expanded,
    types: &'a Types,
    /// The instance of each nonterminal.
    kept: Vec<(GroundId, &'a Instance)>,
    numbers: Numbers,
    flat: FlatGrammar,
}

impl Builder<'_> {
    fn add_nonterminals(&mut self, labels: &Labels) {
        // Private rules of several files may have one name. The second is then `name#2`.
        let mut uses_of_name: Map<&str, usize> = Map::default();
        for &(id, instance) in &self.kept {
            let ground = &self.expanded.grounds[id];
            let rule = &self.resolved.rules[instance.rule];
            let uses = uses_of_name.entry(&ground.name).or_insert(0);
            *uses += 1;
            let name = if *uses == 1 {
                ground.name.clone()
            } else {
                format!("{}#{uses}", ground.name)
            };
            let origin = if rule.in_library {
                Origin::Library(rule.name.text.clone())
            } else {
                Origin::Own
            };
            let number = self.flat.nonterminals.push(Nonterminal {
                name,
                label: ground.label.clone(),
                origin,
                ty: self.types[id].clone(),
                productions: Vec::new(),
                span: instance.shown_span(self.resolved, rule.name.span),
                on_error_reduce: None,
                merge: rule.merge.clone(),
                phrase: labels.rules.get(&instance.rule).cloned(),
                is_flat: rule.is_flat,
            });
            self.numbers[id] = Some(number);
        }
    }

    fn rank_on_error_reduce(&mut self) {
        let declarations = &self.resolved.on_error_reduce;
        for (&id, declaration) in self.expanded.on_error_reduce.iter().zip(declarations) {
            if let Some(number) = self.numbers[id] {
                self.flat.nonterminals[number].on_error_reduce = Some(declaration.rank);
            }
        }
    }

    /// Adds the productions of all nonterminals, in the order in which they are written.
    fn add_productions(&mut self, labels: &Labels) -> Result<(), Box<Diagnostic>> {
        let limits = self.flat.limits;
        let mut inliner = Inliner::new(
            self.resolved,
            self.expanded,
            self.types,
            &self.numbers,
            labels.inlined_rules(self.resolved),
            limits,
        );
        let reach = Reach::new(self.resolved, self.expanded);
        let mut productions = Vec::new();
        for (&(id, instance), lhs) in self.kept.iter().zip(self.flat.nonterminals.ids()) {
            for variant in inliner.productions(id)? {
                let written = variant.recipe.span;
                let mut production = self.production(lhs, instance, variant);
                production.may_fork = reach.covers(id, &production);
                productions.push((written, production));
            }
        }
        if self.flat.dialect == Dialect::Bison {
            // The rule for an action in the middle comes before the production that it is in.
            productions.order_by_key(|(written, _)| (written.file, written.end));
        } else {
            productions.order_by_key(|&(written, _)| written);
        }
        for (_, production) in productions {
            let lhs = production.lhs;
            let id = self.flat.productions.push(production);
            self.flat.nonterminals[lhs].productions.push(id);
        }
        Ok(())
    }

    fn production(&self, lhs: NonterminalId, instance: &Instance, variant: Variant) -> Production {
        let precedence = match variant.annotation {
            Some(annotation) => annotation.precedence,
            None if self.flat.no_default_prec => None,
            None => self.precedence_of_last_token(&variant.rhs),
        };
        Production {
            lhs,
            rhs: variant.rhs,
            precedence,
            annotation: variant.annotation.map(|annotation| annotation.span),
            rank: variant.rank.unwrap_or(0),
            may_fork: false,
            span: instance.shown_span(self.resolved, variant.recipe.span),
            recipe: Some(variant.recipe),
        }
    }

    fn precedence_of_last_token(&self, rhs: &[Symbol]) -> Option<PrecedenceId> {
        for &symbol in rhs.iter().rev() {
            if let Symbol::Terminal(terminal) = symbol {
                return self.flat.terminals[terminal].precedence;
            }
        }
        None
    }

    /// Adds `name' -> name`.
    fn add_start(&mut self, id: GroundId, start: &resolved::Start) {
        let name = &start.name;
        let symbol = self.numbers[id].expect("a start symbol is not inlined");
        let primed = self.primed(&name.text);
        let flat = &mut self.flat;
        let production = flat.productions.push(Production {
            lhs: flat.nonterminals.next_id(),
            rhs: vec![Symbol::Nonterminal(symbol)],
            precedence: None,
            annotation: None,
            rank: 0,
            may_fork: false,
            span: name.span,
            recipe: None,
        });
        flat.nonterminals.push(Nonterminal {
            name: primed.clone(),
            label: primed,
            origin: Origin::Own,
            ty: self.types[id].clone(),
            productions: vec![production],
            span: name.span,
            on_error_reduce: None,
            merge: None,
            phrase: None,
            is_flat: true,
        });
        flat.starts.push(Start {
            symbol,
            production,
            name: name.clone(),
            is_crate_private: start.is_crate_private,
        });
    }

    /// `name` with as many primes as make it new.
    fn primed(&self, name: &str) -> String {
        let mut primed = format!("{name}'");
        // Only a textbook has primes of its own.
        if self.flat.dialect == Dialect::Bnf {
            while self
                .flat
                .nonterminals
                .iter()
                .any(|rule| rule.name == primed)
            {
                primed.push('\'');
            }
        }
        primed
    }
}
