//! Finds rules that derive nothing, and recursion on which an LR parser could loop for ever.
//!
//! A cycle is a nonterminal that derives just itself. Hidden left recursion is one that derives
//! itself after something empty. Without these two, a parser makes finitely many reductions between
//! shifts however its conflicts are resolved, which the back ends rely on. A parser that forks can
//! get out of hidden left recursion, so under `%glr` that is judged by the automaton.

use super::analysed::Grammar;
use super::graph::Graph;
use super::item::ItemId;
use super::sets;
use crate::lower::flat::{FlatGrammar, NonterminalId, Symbol};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::{Map, Set};
use crate::support::ids::{Id, IdVec};
use crate::support::limits::Limit;
use crate::support::words;

/// How many steps of a cycle a diagnostic points at.
const SHOWN: usize = 8;

pub fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    warn_of_empty_languages(grammar, diagnostics);
    let Recursions { cycles, hidden } = recursions(grammar);
    for steps in &cycles {
        diagnostics.push(cycle(grammar, steps));
    }
    if !grammar.is_glr {
        for steps in &hidden {
            diagnostics.push(hidden_left_recursion(grammar, steps));
        }
    }
    if cycles.is_empty()
        && let Some(error) = huge_empty_derivation(grammar)
    {
        diagnostics.push(error);
    }
}

/// An error for each hidden left recursion, whether or not `%glr` allows it.
pub fn hidden_left_recursions(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for steps in recursions(grammar).hidden {
        errors.push(hidden_left_recursion(grammar, &steps));
    }
    errors
}

/// The items along each loop of the two kinds.
struct Recursions {
    cycles: Vec<Vec<ItemId>>,
    hidden: Vec<Vec<ItemId>>,
}

fn recursions(grammar: &Grammar) -> Recursions {
    // By these items a rule can start with another, and by some of them, be that other alone.
    let mut leading = Vec::new();
    let mut alone = Vec::new();
    for (id, item) in grammar.items.entries() {
        if item.leading && matches!(item.next, Some(Symbol::Nonterminal(_))) {
            leading.push(id);
            if item.transparent {
                alone.push(id);
            }
        }
    }

    let cycles = loops(grammar, &alone, |_| true);
    let in_cycle: Set<ItemId> = cycles.iter().flatten().copied().collect();
    let is_hidden = |item: ItemId| grammar.items[item].dot > 0 && !in_cycle.contains(&item);
    let hidden = loops(grammar, &leading, is_hidden);
    Recursions { cycles, hidden }
}

/// With `a: b b`, `b: c c` and so on down to an empty rule, a parser makes exponentially many
/// reductions between two shifts, which is as bad as a loop. The grammar must have no cycle.
fn huge_empty_derivation(grammar: &Grammar) -> Option<Diagnostic> {
    let mut empty_sides: IdVec<NonterminalId, _> = IdVec::default();
    let mut edges = Vec::new();
    for rule in grammar.nonterminals.ids() {
        empty_sides.push(nullable_sides(grammar, rule));
        for inner in empty_sides[rule].iter().flatten() {
            edges.push((rule.0, inner.0));
        }
    }
    // With no cycle, each component is one rule, and comes after the rules that it uses.
    let mut order = Vec::new();
    Graph::new(grammar.nonterminals.len(), &edges)
        .for_each_component(|members| order.push(NonterminalId(members[0])));

    let limit = grammar.limits.get(Limit::Expansion).max(1);
    let mut largest_tree = vec![0; grammar.nonterminals.len()];
    for rule in order {
        for side in &empty_sides[rule] {
            let mut nodes = 1_usize;
            for inner in side {
                nodes = nodes.saturating_add(largest_tree[inner.index()]);
            }
            largest_tree[rule.index()] = largest_tree[rule.index()].max(nodes);
        }
        if largest_tree[rule.index()] > limit {
            let rule = &grammar.nonterminals[rule];
            let name = &rule.name;
            let message =
                format!("it takes too many nonterminals for `{name}` to derive the empty word");
            return Some(
                grammar
                    .limits
                    .exceeded(Limit::Expansion, rule.span, &message),
            );
        }
    }
    None
}

/// The right-hand sides by which a rule can be empty.
fn nullable_sides(grammar: &Grammar, rule: NonterminalId) -> Vec<Vec<NonterminalId>> {
    let mut sides = Vec::new();
    if !grammar.nullable[rule] {
        return sides;
    }
    'productions: for production in grammar.productions_of(rule) {
        let mut side = Vec::new();
        for &symbol in &production.rhs {
            match symbol {
                Symbol::Nonterminal(inner) if grammar.nullable[inner] => side.push(inner),
                _ => continue 'productions,
            }
        }
        sides.push(side);
    }
    sides
}

fn warn_of_empty_languages(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let productive = sets::productive(grammar);
    for id in grammar.own_rules() {
        if productive[id] {
            continue;
        }
        let rule = &grammar.nonterminals[id];
        let message = format!("`{}` derives no sentence", rule.name);
        let mut warning = Diagnostic::warning(Lint::EmptyLanguage, &rule.name, rule.span, message)
            .label("each of its productions needs a rule that never ends");
        if grammar.starts.iter().any(|start| start.symbol == id) {
            warning = warning.note("it is a start symbol, so every input is an error");
        }
        diagnostics.push(warning);
    }
}

/// Each item is an edge from its left-hand side to its next symbol. Gives one loop for each component
/// that holds a `wanted` item, starting with that item.
fn loops(grammar: &Grammar, items: &[ItemId], wanted: impl Fn(ItemId) -> bool) -> Vec<Vec<ItemId>> {
    let edge_of = |item: ItemId| match grammar.items[item].next {
        Some(Symbol::Nonterminal(next)) => (grammar.items[item].lhs.0, next.0),
        _ => unreachable!("only items before a nonterminal are edges"),
    };
    let edges: Vec<(u32, u32)> = items.iter().map(|&item| edge_of(item)).collect();
    let components = Graph::new(grammar.nonterminals.len(), &edges).components();

    // Only an edge within a component can be on a loop.
    let mut inner_edges = Vec::new();
    let mut item_of = Map::default();
    let mut first_items = Vec::new();
    let mut components_done = Set::default();
    for (&item, &(from, to)) in items.iter().zip(&edges) {
        let component = components[from as usize];
        if component != components[to as usize] {
            continue;
        }
        inner_edges.push((from, to));
        item_of.entry((from, to)).or_insert(item);
        if wanted(item) && components_done.insert(component) {
            first_items.push(item);
        }
    }

    let graph = Graph::new(grammar.nonterminals.len(), &inner_edges);
    let mut loops = Vec::new();
    for first in first_items {
        let (from, to) = edge_of(first);
        let way_back = graph.path(to, from).expect("both are in one component");
        let mut steps = vec![first];
        for pair in way_back.windows(2) {
            steps.push(item_of[&(pair[0], pair[1])]);
        }
        loops.push(steps);
    }
    loops
}

fn cycle(grammar: &Grammar, steps: &[ItemId]) -> Diagnostic {
    let mut empty = Vec::new();
    for &step in steps.iter().take(SHOWN) {
        empty.extend_from_slice(grammar.before_dot(step));
        empty.extend_from_slice(grammar.rest(step.advanced()));
    }
    let help = if empty.is_empty() {
        "remove a production of the cycle"
    } else {
        "a rule that is repeated must not be able to be empty"
    };
    let name = &grammar.nonterminals[grammar.items[steps[0]].lhs].name;
    let message = format!("`{name}` can derive itself and nothing else");
    loop_error(grammar, steps, &empty, message)
        .note("a parser could go round this cycle for ever without reading a token")
        .help(help)
}

fn hidden_left_recursion(grammar: &Grammar, steps: &[ItemId]) -> Diagnostic {
    let name = &grammar.nonterminals[grammar.items[steps[0]].lhs].name;
    let message = format!("`{name}` has hidden left recursion");
    let help = "write the production with and without the part that can be empty, \
                as `ioption` or `%inline` does";
    loop_error(grammar, steps, grammar.before_dot(steps[0]), message)
        .note("a parser could not tell how many times to read nothing before the recursion")
        .help(help)
}

/// An error that points at the productions of a loop, and names the `empty` symbols that allow it.
fn loop_error(
    grammar: &Grammar,
    steps: &[ItemId],
    empty: &[Symbol],
    message: String,
) -> Diagnostic {
    let span_of = |step: ItemId| grammar.productions[grammar.items[step].production].span;
    let show =
        |step: ItemId| grammar.show(grammar.items[step].production, None, FlatGrammar::label);
    let mut error = Diagnostic::error(span_of(steps[0]), message).label(show(steps[0]));
    for &step in steps.iter().take(SHOWN).skip(1) {
        error = error.also(span_of(step), show(step));
    }
    if steps.len() > SHOWN {
        let unshown = words::count(steps.len() - SHOWN, "step");
        error = error.note(format!("the cycle has {unshown} more"));
    }
    let mut names = Vec::new();
    for &symbol in empty.iter().take(SHOWN) {
        names.push(format!("`{}`", grammar.name(symbol)));
    }
    names.dedup();
    if !names.is_empty() {
        error = error.note(format!("{} can be empty", words::list(&names, "and")));
    }
    error
}
