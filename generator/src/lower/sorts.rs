//! Checks that every rule gets the right number and kind of arguments.
//!
//! A sort is either "symbol" or "rule that takes arguments of these sorts". Each parameter starts
//! with an open sort, which its uses settle by unification.

use super::declarations::Declared;
use super::resolved::{Head, Resolved, RuleId, Term};
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::{IdVec, define_id};
use crate::support::order::Order;
use crate::support::source::Span;
use crate::support::words;

define_id!(SortId);

#[derive(Clone)]
enum Sort {
    Open,
    /// Takes these arguments. A symbol takes none.
    Takes(Vec<SortId>),
    /// It has been unified with this one.
    Same(SortId),
}

struct Checker<'a> {
    resolved: &'a Resolved,
    declared: &'a Declared,
    sorts: IdVec<SortId, Sort>,
    /// The sort of all that takes no arguments.
    symbol: SortId,
    parameters: IdVec<RuleId, Vec<SortId>>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// What the head of a term stands for.
struct Callee<'a> {
    sort: SortId,
    name: &'a str,
    /// Where it is defined, if it is one of the user's rules.
    definition: Option<Span>,
}

pub fn check(resolved: &Resolved, declared: &Declared, diagnostics: &mut Vec<Diagnostic>) {
    let mut checker = Checker::new(resolved, declared, diagnostics);
    let symbol = checker.symbol;
    // Rules with parameters go first, the library's before all, so that a mismatch shows at the call.
    let mut order: Vec<RuleId> = resolved.rules.ids().collect();
    order.order_by_key(|&id| {
        let rule = &resolved.rules[id];
        (!rule.in_library, rule.parameters.is_empty())
    });
    for id in order {
        for production in &resolved.rules[id].productions {
            for term in &production.terms {
                checker.term(term, Some(id), symbol);
            }
        }
    }
    for declaration in &resolved.types {
        checker.term(&declaration.term, None, symbol);
    }
    for declaration in &resolved.on_error_reduce {
        checker.term(&declaration.term, None, symbol);
    }
}

impl<'a> Checker<'a> {
    fn new(
        resolved: &'a Resolved,
        declared: &'a Declared,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Checker<'a> {
        let mut sorts = IdVec::default();
        let symbol = sorts.push(Sort::Takes(Vec::new()));
        let mut checker = Checker {
            resolved,
            declared,
            sorts,
            symbol,
            parameters: IdVec::default(),
            diagnostics,
        };
        for rule in resolved.rules.iter() {
            let sorts = checker.open_sorts(rule.parameters.len());
            checker.parameters.push(sorts);
        }
        checker
    }

    fn open_sorts(&mut self, count: usize) -> Vec<SortId> {
        (0..count).map(|_| self.sorts.push(Sort::Open)).collect()
    }

    /// Checks that a term has the sort `wanted`. It stands `within` a rule, or else in a declaration.
    fn term(&mut self, term: &Term, within: Option<RuleId>, wanted: SortId) {
        let Some(callee) = self.callee(term.head, within) else {
            return;
        };
        let mut result = callee.sort;
        if !term.arguments.is_empty() {
            let arguments = self.open_sorts(term.arguments.len());
            let call = self.sorts.push(Sort::Takes(arguments.clone()));
            if !self.unify(callee.sort, call) {
                let takes = count_arguments(self.arity(callee.sort));
                let given = arguments.len();
                let message = format!("`{}` takes {takes}, but is given {given}", callee.name);
                self.report(term, &callee, message);
                return;
            }
            for (argument, sort) in term.arguments.iter().zip(arguments) {
                self.term(argument, within, sort);
            }
            result = self.symbol;
        }
        let has = self.arity(result);
        let needs = self.arity(wanted);
        if !self.unify(result, wanted) {
            self.report(term, &callee, mismatch(callee.name, has, needs));
        }
    }

    /// Returns nothing for a name that has been reported as unknown.
    fn callee(&mut self, head: Head, within: Option<RuleId>) -> Option<Callee<'a>> {
        match head {
            Head::Terminal(terminal) => Some(Callee {
                sort: self.symbol,
                name: &self.declared.terminals[terminal].name,
                definition: None,
            }),
            Head::Rule(id) => {
                let rule = &self.resolved.rules[id];
                Some(Callee {
                    sort: self.sorts.push(Sort::Takes(self.parameters[id].clone())),
                    name: &rule.name.text,
                    definition: (!rule.in_library).then_some(rule.name.span),
                })
            }
            Head::Parameter(index) => {
                let rule = within?;
                Some(Callee {
                    sort: self.parameters[rule][index],
                    name: &self.resolved.rules[rule].parameters[index].text,
                    definition: None,
                })
            }
            Head::Word(word) => Some(Callee {
                sort: self.symbol,
                name: &self.resolved.words[word].text,
                definition: None,
            }),
            Head::Unknown => None,
        }
    }

    fn report(&mut self, term: &Term, callee: &Callee<'_>, message: String) {
        let mut error = Diagnostic::error(term.span, message);
        if let Some(definition) = callee.definition {
            error = error.also(definition, "defined here");
        }
        self.diagnostics.push(error);
    }

    /// The sort that stands for all that `sort` has been unified with. The way to it is shortened.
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
            let left = self.find(left);
            let right = self.find(right);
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

/// Says why `name`, which `has` so many parameters, does not fit a place that `needs` so many.
fn mismatch(name: &str, has: usize, needs: usize) -> String {
    let expected = format!("expected a rule that takes {}", count_arguments(needs));
    if needs == 0 {
        format!("`{name}` takes {}, but is given none", count_arguments(has))
    } else if has == 0 {
        format!("{expected}, found a plain symbol")
    } else if has != needs {
        format!("{expected}, but `{name}` takes {has}")
    } else {
        format!("`{name}` takes another kind of argument than it is given through this parameter")
    }
}

fn count_arguments(count: usize) -> String {
    if count == 0 {
        "no arguments".to_string()
    } else {
        words::count(count, "argument")
    }
}
