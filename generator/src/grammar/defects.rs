//! Finds rules that derive nothing, and recursion on which an LR parser could loop for ever.
//!
//! A cycle is a nonterminal that derives just itself. Hidden left recursion is one that derives
//! itself after something empty. Without these two, a parser makes finitely many reductions between
//! shifts however its conflicts are resolved, which the back ends rely on.

use super::graph::Graph;
use super::{FlatGrammar, Grammar, ItemId, NonterminalId, Symbol, sets};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::{Map, Set};
use crate::support::limits::Limit;
use crate::support::words;

/// How many steps of a cycle a diagnostic points at.
const SHOWN: usize = 8;

pub fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    empty_languages(grammar, diagnostics);

    // The items that have a nonterminal after the dot and nothing solid before it.
    let mut leading = Vec::new();
    for &first in grammar.first_item.iter() {
        let mut item = first;
        while let Some(Symbol::Nonterminal(next)) = grammar.items[item].next {
            leading.push(item);
            if !grammar.nullable[next] {
                break;
            }
            item = item.advanced();
        }
    }
    let alone: Vec<ItemId> = leading
        .iter()
        .copied()
        .filter(|&item| grammar.items[item].transparent)
        .collect();
    let cycles = loops(grammar, &alone, |_| true);
    let in_cycle: Set<ItemId> = cycles.iter().flatten().copied().collect();
    diagnostics.extend(cycles.iter().map(|steps| cycle(grammar, steps)));
    let hidden = loops(grammar, &leading, |item| {
        grammar.items[item].dot > 0 && !in_cycle.contains(&item)
    });
    diagnostics.extend(
        hidden
            .iter()
            .map(|steps| hidden_left_recursion(grammar, steps)),
    );
    if cycles.is_empty() {
        diagnostics.extend(huge_empty_derivation(grammar));
    }
}

/// With `a: b b`, `b: c c` and so on down to an empty rule, a parser makes exponentially many reductions between two
/// shifts, which is as bad as a loop. The grammar must have no cycle.
fn huge_empty_derivation(grammar: &Grammar) -> Option<Diagnostic> {
    let empty_sides = |rule: NonterminalId| {
        let productions = &grammar.nonterminals[rule].productions[..];
        let sides = if grammar.nullable[rule] {
            productions
        } else {
            &[]
        }
        .iter()
        .map(|&id| &grammar.productions[id].rhs);
        sides.filter(|rhs| rhs.iter().all(|&symbol| grammar.is_nullable(symbol)))
    };
    let index = |&symbol: &Symbol| grammar.symbol_index(symbol) - grammar.terminals.len();
    let mut edges = Vec::new();
    for rule in grammar.nonterminals.ids() {
        edges.extend(
            empty_sides(rule)
                .flatten()
                .map(|inner| (rule.0, index(inner) as u32)),
        );
    }
    let (mut nodes, mut huge) = (vec![0_usize; grammar.nonterminals.len()], None);
    Graph::new(nodes.len(), &edges).for_each_component(|alone| {
        let rule = NonterminalId(alone[0]);
        let sizes = empty_sides(rule).map(|rhs| {
            rhs.iter()
                .map(|inner| nodes[index(inner)])
                .fold(1, usize::saturating_add)
        });
        let size = sizes.max().unwrap_or(0);
        nodes[alone[0] as usize] = size;
        huge = huge.or((size > grammar.limits.get(Limit::Expansion).max(1)).then_some(rule));
    });
    let rule = &grammar.nonterminals[huge?];
    let message = format!(
        "it takes too many nonterminals for `{}` to derive the empty word",
        rule.name
    );
    Some(
        grammar
            .limits
            .exceeded(Limit::Expansion, rule.span, &message),
    )
}

fn empty_languages(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let productive = sets::deriving(grammar, true);
    let own = grammar.nonterminals.len() - grammar.starts.len();
    for (id, nonterminal) in grammar
        .nonterminals
        .entries()
        .take(own)
        .filter(|&(id, _)| !productive[id])
    {
        let name = &nonterminal.name;
        let warning = Diagnostic::warning(
            Lint::EmptyLanguage,
            name,
            nonterminal.span,
            format!("`{name}` derives no sentence"),
        )
        .label("each of its productions needs a rule that never ends");
        let is_start = grammar.starts.iter().any(|start| start.symbol == id);
        diagnostics.push(if is_start {
            warning.note("it is a start symbol, so every input is an error")
        } else {
            warning
        });
    }
}

/// Each item is an edge from its left-hand side to its next symbol. Gives one loop for each component
/// that holds a `wanted` item, starting with that item.
fn loops(grammar: &Grammar, items: &[ItemId], wanted: impl Fn(ItemId) -> bool) -> Vec<Vec<ItemId>> {
    let edge = |item: ItemId| match grammar.items[item].next {
        Some(Symbol::Nonterminal(next)) => (grammar.items[item].lhs.0, next.0),
        _ => unreachable!("only items before a nonterminal are edges"),
    };
    let edges: Vec<(u32, u32)> = items.iter().map(|&item| edge(item)).collect();
    let components = Graph::new(grammar.nonterminals.len(), &edges).components();
    let is_inner = |&(from, to): &(u32, u32)| components[from as usize] == components[to as usize];
    let mut seen = Set::default();
    let mut firsts: Vec<ItemId> = items
        .iter()
        .copied()
        .filter(|&item| is_inner(&edge(item)) && wanted(item))
        .collect();
    firsts.retain(|&item| seen.insert(components[edge(item).0 as usize]));
    if firsts.is_empty() {
        return Vec::new();
    }
    let graph = Graph::new(
        grammar.nonterminals.len(),
        &edges.iter().copied().filter(is_inner).collect::<Vec<_>>(),
    );
    let item_of: Map<(u32, u32), ItemId> =
        items.iter().rev().map(|&item| (edge(item), item)).collect();
    let complete = |first: ItemId| {
        let back = graph.path(edge(first).1, edge(first).0).unwrap_or_default();
        std::iter::once(first)
            .chain(back.windows(2).map(|step| item_of[&(step[0], step[1])]))
            .collect()
    };
    firsts.into_iter().map(complete).collect()
}

fn cycle(grammar: &Grammar, steps: &[ItemId]) -> Diagnostic {
    let name = &grammar.nonterminals[grammar.items[steps[0]].lhs].name;
    let mut empty = Vec::new();
    for &step in steps.iter().take(SHOWN) {
        let item = grammar.items[step];
        let others = grammar.productions[item.production]
            .rhs
            .iter()
            .enumerate()
            .filter(|&(index, _)| index != item.dot as usize);
        empty.extend(others.map(|(_, &symbol)| symbol));
    }
    with_steps(
        grammar,
        steps,
        &empty,
        format!("`{name}` can derive itself and nothing else"),
    )
    .note("a parser could go round this cycle for ever without reading a token")
    .help(if empty.is_empty() {
        "remove a production of the cycle"
    } else {
        "a rule that is repeated must not be able to be empty"
    })
}

fn hidden_left_recursion(grammar: &Grammar, steps: &[ItemId]) -> Diagnostic {
    let item = grammar.items[steps[0]];
    let empty = &grammar.productions[item.production].rhs[..item.dot as usize];
    let name = &grammar.nonterminals[item.lhs].name;
    with_steps(grammar, steps, empty, format!("`{name}` has hidden left recursion"))
        .note("a parser could not tell how many times to read nothing before the recursion")
        .help("write the production with and without the part that can be empty, as `ioption` or `%inline` does")
}

fn with_steps(
    grammar: &Grammar,
    steps: &[ItemId],
    empty: &[Symbol],
    message: String,
) -> Diagnostic {
    let production = |step: ItemId| grammar.items[step].production;
    let show = |step: ItemId| grammar.show(production(step), None, FlatGrammar::label);
    let mut error = Diagnostic::error(grammar.productions[production(steps[0])].span, message)
        .label(show(steps[0]));
    for &step in steps.iter().take(SHOWN).skip(1) {
        error = error.also(grammar.productions[production(step)].span, show(step));
    }
    if steps.len() > SHOWN {
        error = error.note(format!(
            "the cycle has {} more",
            words::count(steps.len() - SHOWN, "step")
        ));
    }
    let mut names: Vec<String> = empty
        .iter()
        .take(SHOWN)
        .map(|&symbol| format!("`{}`", grammar.name(symbol)))
        .collect();
    names.dedup();
    if names.is_empty() {
        error
    } else {
        error.note(format!("{} can be empty", words::list(&names, "and")))
    }
}
