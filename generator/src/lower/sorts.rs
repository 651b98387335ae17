//! Checks that every rule gets the right number and kind of arguments.
//!
//! A sort is either "symbol" or "rule that takes arguments of these sorts". Each parameter starts
//! with an open sort, which its uses settle by unification.

use super::declarations::Declared;
use super::resolve::{Head, Resolved, Term};
use super::scope::RuleId;
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::{IdVec, define_id};
use crate::support::words;

define_id!(SortId);

#[derive(Clone)]
enum Sort {
    Open,
    /// Takes these arguments. A symbol takes none.
    Takes(Vec<SortId>),
    Same(SortId),
}

struct Checker<'a> {
    resolved: &'a Resolved,
    declared: &'a Declared,
    sorts: IdVec<SortId, Sort>,
    symbol: SortId,
    parameters: IdVec<RuleId, Vec<SortId>>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

pub fn check(resolved: &Resolved, declared: &Declared, diagnostics: &mut Vec<Diagnostic>) {
    let mut sorts = IdVec::default();
    let symbol = sorts.push(Sort::Takes(Vec::new()));
    let open = |count: usize| (0..count).map(|_| sorts.push(Sort::Open)).collect();
    let parameters = resolved
        .rules
        .iter()
        .map(|rule| rule.parameters.len())
        .map(open)
        .collect();
    let mut checker = Checker {
        resolved,
        declared,
        sorts,
        symbol,
        parameters,
        diagnostics,
    };
    // Rules with parameters go first, the library's before all, so that a mismatch shows at the call.
    let mut order: Vec<RuleId> = resolved.rules.ids().collect();
    order.sort_by_key(|&id| {
        (
            !resolved.rules[id].in_library,
            resolved.rules[id].parameters.is_empty(),
        )
    });
    for id in order {
        for term in resolved.rules[id]
            .productions
            .iter()
            .flat_map(|production| &production.terms)
        {
            checker.term(term, Some(id), symbol);
        }
    }
    let declared_terms = resolved
        .types
        .iter()
        .map(|(term, _)| term)
        .chain(resolved.on_error_reduce.iter().map(|(term, _)| term));
    declared_terms.for_each(|term| checker.term(term, None, symbol));
}

impl Checker<'_> {
    fn term(&mut self, term: &Term, within: Option<RuleId>, wanted: SortId) {
        let rules = &self.resolved.rules;
        let (sort, name, definition) = match (term.head, within) {
            (Head::Terminal(terminal), _) => {
                (self.symbol, &self.declared.terminals[terminal].name, None)
            }
            (Head::Rule(rule), _) => {
                let sort = self.sorts.push(Sort::Takes(self.parameters[rule].clone()));
                (
                    sort,
                    &rules[rule].name.text,
                    (!rules[rule].in_library).then_some(rules[rule].name.span),
                )
            }
            (Head::Parameter(index), Some(rule)) => (
                self.parameters[rule][index],
                &rules[rule].parameters[index].text,
                None,
            ),
            _ => return,
        };
        let error = |message: String| {
            let error = Diagnostic::error(term.span, message);
            definition
                .into_iter()
                .fold(error, |error, span| error.also(span, "defined here"))
        };
        let takes = |count: usize| {
            if count == 0 {
                "no arguments".to_string()
            } else {
                words::count(count, "argument")
            }
        };
        let mut result = sort;
        if !term.arguments.is_empty() {
            let arguments: Vec<SortId> = term
                .arguments
                .iter()
                .map(|_| self.sorts.push(Sort::Open))
                .collect();
            let call = self.sorts.push(Sort::Takes(arguments.clone()));
            if !self.unify(sort, call) {
                let message = format!(
                    "`{name}` takes {}, but is given {}",
                    takes(self.arity(sort)),
                    arguments.len()
                );
                return self.diagnostics.push(error(message));
            }
            term.arguments
                .iter()
                .zip(arguments)
                .for_each(|(argument, sort)| self.term(argument, within, sort));
            result = self.symbol;
        }
        let (has, needs) = (self.arity(result), self.arity(wanted));
        if !self.unify(result, wanted) {
            self.diagnostics.push(error(match (has, needs) {
                (_, 0) => format!("`{name}` takes {}, but is given none", takes(has)),
                (0, _) => format!("expected a rule that takes {}, found a plain symbol", takes(needs)),
                _ if has != needs => format!("expected a rule that takes {}, but `{name}` takes {has}", takes(needs)),
                _ => format!("`{name}` takes another kind of argument than it is given through this parameter"),
            }));
        }
    }

    fn find(&mut self, sort: SortId) -> SortId {
        let mut root = sort;
        while let Sort::Same(next) = self.sorts[root] {
            root = next;
        }
        let mut current = sort;
        while let Sort::Same(next) = self.sorts[current] {
            self.sorts[current] = Sort::Same(root);
            current = next;
        }
        root
    }

    fn arity(&mut self, sort: SortId) -> usize {
        let root = self.find(sort);
        if let Sort::Takes(arguments) = &self.sorts[root] {
            arguments.len()
        } else {
            0
        }
    }

    /// Two sorts are joined before their arguments are, so this ends on a sort that contains itself.
    fn unify(&mut self, left: SortId, right: SortId) -> bool {
        let mut work = vec![(left, right)];
        while let Some((left, right)) = work.pop() {
            let (left, right) = (self.find(left), self.find(right));
            match (&self.sorts[left], &self.sorts[right]) {
                _ if left == right => {}
                (Sort::Takes(ours), Sort::Takes(theirs)) if ours.len() != theirs.len() => {
                    return false;
                }
                (Sort::Takes(ours), Sort::Takes(theirs)) => {
                    work.extend(ours.iter().copied().zip(theirs.iter().copied()));
                    self.sorts[left] = Sort::Same(right);
                }
                (Sort::Open, _) => self.sorts[left] = Sort::Same(right),
                _ => self.sorts[right] = Sort::Same(left),
            }
        }
        true
    }
}
