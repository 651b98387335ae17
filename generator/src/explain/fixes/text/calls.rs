//! Finds the calls in the user's text that a rule of the library comes from.
//!
//! A call may be inside another, or in a rule with parameters, so calls go by their words. The nonterminal
//! `option(pair(A,b))` comes from `pair(A, b)?`, and also from `option(pair(A, X))` if `X` is a parameter.

use super::written::{self, Mention};
use crate::automaton::StateId;
use crate::explain::causes::Conflict;
use crate::explain::fixes::subject::Subject;
use crate::explain::prefix::walk_back;
use crate::grammar::{ItemId, NonterminalId, Symbol, bits};
use crate::lower::flat::Origin;
use crate::support::hash::Set;
use crate::support::source::Span;
use crate::syntax::literal;
use crate::syntax::tree::{Actual, ActualKind, Rule};

/// The rules of the library that only wrap a list, each with the name of that list's nonterminal up to its arguments.
const WRAPPERS: [(&str, &str); 6] = [
    ("separated_list", "loption separated_nonempty_list"),
    ("separated_list", "separated_nonempty_list"),
    ("left_separated_list", "left_separated_nonempty_list"),
    ("trailing_list", "left_separated_nonempty_list"),
    ("trailing_nonempty_list", "left_separated_nonempty_list"),
    ("ilist", "left_nonempty_list"),
];

pub struct Call<'a> {
    pub span: Span,
    /// `x?` has the name `option`.
    pub name: &'a str,
    pub arguments: Vec<&'a Actual>,
    pub host: &'a Rule,
}

impl<'a> Call<'a> {
    fn of(mention: Mention<'a>) -> Option<Call<'a>> {
        let (name, arguments) = match &mention.actual.kind {
            ActualKind::Apply(name, arguments) => (&*name.text, arguments.iter().collect()),
            ActualKind::Modified(inner, modifier) => (modifier.rule(), vec![&**inner]),
            ActualKind::Anonymous(_) => return None,
        };
        Some(Call {
            span: mention.actual.span,
            name,
            arguments,
            host: mention.host,
        })
    }

    /// From the start of the first argument to the end of the last.
    pub fn span_of_arguments(&self) -> Span {
        let last = self.arguments[self.arguments.len() - 1];
        self.arguments[0].span.to(last.span)
    }

    /// Whether it can make the nonterminal with these words in its name.
    fn makes(&self, subject: Subject<'_>, words: &[&str]) -> bool {
        let mut heads = vec![self.name];
        for (wrapper, head) in WRAPPERS {
            if wrapper == self.name {
                heads.push(head);
            }
        }
        heads.into_iter().any(|head| {
            let head: Vec<&str> = head.split(' ').collect();
            let arguments = words.strip_prefix(&head[..]);
            arguments.is_some_and(|arguments| self.has_arguments(subject, arguments))
        })
    }

    fn has_arguments(&self, subject: Subject<'_>, expected: &[&str]) -> bool {
        let mut words = Vec::new();
        let mut has_parameter = false;
        for actual in written::within(self.arguments.clone()) {
            match &actual.kind {
                ActualKind::Apply(name, _) if is_parameter(self.host, &name.text) => {
                    has_parameter = true;
                }
                ActualKind::Apply(name, _) => words.push(name_of(subject, &name.text)),
                ActualKind::Modified(_, modifier) => words.push(modifier.rule()),
                ActualKind::Anonymous(_) => {}
            }
        }
        if !has_parameter {
            return words == expected;
        }
        let mut expected = expected.iter();
        words.iter().all(|word| expected.any(|other| other == word))
    }
}

pub fn is_parameter(host: &Rule, name: &str) -> bool {
    host.parameters
        .iter()
        .any(|parameter| parameter.text == name)
}

/// The name of the token if `symbol` is an alias, and otherwise `symbol`.
fn name_of<'a>(subject: Subject<'a>, symbol: &'a str) -> &'a str {
    if !symbol.starts_with('"') {
        return symbol;
    }
    let key = literal::key(symbol);
    let mut tokens = subject.grammar.terminals.iter();
    let token =
        tokens.find(|token| token.alias.as_deref().map(literal::key).as_ref() == Some(&key));
    token.map_or(symbol, |token| &token.name)
}

/// The names in the name of a nonterminal, such as `list(pair(A,b))`.
pub fn words_of(name: &str) -> Vec<&str> {
    let name = name.split('#').next().unwrap_or_default();
    let words = name.split(['(', ')', ',', ';', '|', '{', '}']);
    words.filter(|word| !word.is_empty()).collect()
}

/// The calls that make `rule`, a rule of the library, where it has one of `conflicts`.
pub fn calls<'a>(
    subject: Subject<'a>,
    rule: NonterminalId,
    conflicts: &[Conflict<'_>],
) -> Vec<Call<'a>> {
    let words = words_of(&subject.grammar.nonterminals[rule].name);
    let mut calls: Vec<Call<'a>> = subject
        .mentions()
        .into_iter()
        .filter_map(Call::of)
        .collect();
    calls.retain(|call| !call.arguments.is_empty() && call.makes(subject, &words));
    if calls.len() > 1 {
        let hosts = hosts(subject, rule, conflicts);
        let is_near = |call: &Call<'_>| hosts.iter().any(|host| host.contains(call.span));
        // None is near if the call is an argument of one of the user's own rules.
        if calls.iter().any(is_near) {
            calls.retain(is_near);
        }
    }
    calls
}

/// Where the user's productions are written that the parser is in when it may reduce `rule` in one of `conflicts`.
fn hosts(subject: Subject<'_>, rule: NonterminalId, conflicts: &[Conflict<'_>]) -> Set<Span> {
    let Subject {
        grammar, automaton, ..
    } = subject;
    let mut work: Vec<(StateId, ItemId)> = Vec::new();
    let mut tokens = grammar.no_terminals();
    for conflict in conflicts {
        tokens.insert(conflict.choice.token);
        for item in conflict.finished(grammar) {
            if grammar.items[item].lhs == rule {
                work.push((conflict.state, item));
            }
        }
    }
    let predecessors = automaton.predecessors();
    let mut hosts = Set::default();
    let mut seen = Set::default();
    while let Some((state, item)) = work.pop() {
        let item = grammar.items[item];
        if grammar.nonterminals[item.lhs].origin == Origin::Own {
            grammar.productions[item.production].for_each_recipe(&mut |recipe, _| {
                hosts.insert(recipe.span);
            });
            continue;
        }
        for origin in walk_back(&predecessors, &[state], item.dot) {
            // A state can be shared with places where the token cannot follow.
            let lookaheads =
                automaton.lookahead(grammar, origin, grammar.first_item_of_rule(item.lhs));
            let is_followed = bits::overlap(lookaheads, tokens.words());
            if (item.lhs == rule && !is_followed) || !seen.insert((origin, item.lhs)) {
                continue;
            }
            for outer in automaton.closure(grammar, origin) {
                if grammar.items[outer].next == Some(Symbol::Nonterminal(item.lhs)) {
                    work.push((origin, outer));
                }
            }
        }
    }
    hosts
}
