//! What each node can have in the way of empty productions, and when LALRPOP inlines it. Positions depend on both.

use super::instances::{Instances, Kind, NodeId, Production};
use crate::support::ids::IdVec;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Traits {
    /// It is inlined, and can leave no symbol behind.
    pub can_vanish: bool,
    /// It can leave a symbol in the production that has it.
    pub can_stay: bool,
    /// It can match no token.
    pub is_nullable: bool,
    /// Where it stays, it can start with an empty production, inlined or not.
    pub starts_empty: bool,
    /// Where it stays, it can end with an empty production that is not inlined.
    pub ends_empty: bool,
    /// It can start or end with a `!`, which may stand for no token.
    pub starts_with_error: bool,
    pub ends_with_error: bool,
}

pub fn traits(instances: &Instances) -> IdVec<NodeId, Traits> {
    let mut all = IdVec::default();
    let mut users = IdVec::filled(Vec::new(), instances.nodes.len());
    for node in instances.nodes.iter() {
        let is_marker = matches!(node.kind, Kind::Marker(_));
        all.push(Traits {
            can_vanish: is_marker,
            can_stay: !node.is_inline,
            is_nullable: is_marker,
            starts_with_error: node.kind == Kind::Recovery,
            ends_with_error: node.kind == Kind::Recovery,
            ..Traits::default()
        });
    }
    for (id, production) in instances.productions() {
        for &symbol in &production.symbols {
            users[symbol].push((id, production));
        }
    }
    let mut work: Vec<(NodeId, &Production)> = instances.productions().collect();
    while let Some((id, production)) = work.pop() {
        let mut symbols = production.symbols.clone();
        symbols.retain(|&symbol| instances.marker(symbol).is_none());
        let symbols: Vec<Traits> = symbols.into_iter().map(|symbol| all[symbol]).collect();
        let grown = with_production(all[id], instances.nodes[id].is_inline, &symbols);
        if grown != all[id] {
            all[id] = grown;
            work.extend(&users[id]);
        }
    }
    all
}

/// Adds what one production, without its markers, shows of its node.
fn with_production(mut own: Traits, is_inline: bool, symbols: &[Traits]) -> Traits {
    let can_be_empty = symbols.iter().all(|symbol| symbol.can_vanish);
    own.can_vanish |= is_inline && can_be_empty;
    own.can_stay |= symbols.iter().any(|symbol| symbol.can_stay);
    own.is_nullable |= symbols.iter().all(|symbol| symbol.is_nullable);
    if !is_inline && can_be_empty {
        own.starts_empty = true;
        own.ends_empty = true;
    }
    if let [first, rest @ ..] = symbols {
        own.starts_empty |= first.starts_empty || first.can_vanish && !rest.is_empty();
    }
    own.ends_empty |= any_at_edge(
        symbols.iter().rev(),
        |symbol| symbol.can_vanish,
        |symbol| symbol.ends_empty,
    );
    own.starts_with_error |= any_at_edge(
        symbols.iter(),
        |symbol| symbol.is_nullable,
        |symbol| symbol.starts_with_error,
    );
    own.ends_with_error |= any_at_edge(
        symbols.iter().rev(),
        |symbol| symbol.is_nullable,
        |symbol| symbol.ends_with_error,
    );
    own
}

/// Whether a symbol passes `test` that has only `transparent` ones before it.
fn any_at_edge<'a>(
    symbols: impl Iterator<Item = &'a Traits>,
    transparent: fn(&Traits) -> bool,
    test: fn(&Traits) -> bool,
) -> bool {
    for symbol in symbols {
        if test(symbol) {
            return true;
        }
        if !transparent(symbol) {
            break;
        }
    }
    false
}

/// The turn in which each node is inlined. LALRPOP takes them in the order of their names, but each after those that it
/// uses, the last of those first.
pub fn turns(instances: &Instances) -> IdVec<NodeId, usize> {
    enum Step {
        Enter(NodeId),
        Leave(NodeId),
    }
    let nodes = &instances.nodes;
    let mut by_name: Vec<NodeId> = nodes.ids().filter(|&id| nodes[id].is_inline).collect();
    by_name.sort_by_key(|&id| &nodes[id].name);

    let mut turns = IdVec::filled(usize::MAX, nodes.len());
    let mut is_entered = IdVec::filled(false, nodes.len());
    let mut turn = 0;
    let mut steps: Vec<Step> = by_name.into_iter().rev().map(Step::Enter).collect();
    while let Some(step) = steps.pop() {
        match step {
            Step::Enter(id) if is_entered[id] || !nodes[id].is_inline => {}
            Step::Enter(id) => {
                is_entered[id] = true;
                steps.push(Step::Leave(id));
                let used = nodes[id]
                    .productions
                    .iter()
                    .flat_map(|production| &production.symbols);
                steps.extend(used.copied().map(Step::Enter));
            }
            Step::Leave(id) => {
                turns[id] = turn;
                turn += 1;
            }
        }
    }
    turns
}
