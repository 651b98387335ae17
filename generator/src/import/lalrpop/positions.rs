//! Finds for each `@L` and `@R` the plainest expression that has its value in every variant of its alternative.

use std::collections::BTreeMap;

use super::emptiness::{self, Traits};
use super::instances::{Instances, Kind, NodeId, Production, Site};
use super::spots::{Keyword, Slot, Spot, Subject, Variant};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::Map;
use crate::support::ids::IdVec;
use crate::support::source::Span;
use crate::syntax::lalrpop::Model;
use crate::syntax::lalrpop::ast::{Marker, Symbol};

/// Only this many symbols near a marker are tried both with and without a symbol of their own.
const MOST_CHOICES: usize = 8;

#[derive(PartialEq)]
pub enum Position {
    Keyword(Keyword),
    /// The first if the symbol at this index has matched anything, and otherwise the second.
    Choice(usize, Box<Position>, Box<Position>),
}

/// By the alternative, and the index of the marker in it.
pub type Positions = Map<(Site, usize), Position>;

/// A variant, and where LALRPOP has the marker in it.
type Case = (Variant, Spot);

struct Finder<'a> {
    instances: &'a Instances,
    traits: IdVec<NodeId, Traits>,
    turns: IdVec<NodeId, usize>,
}

pub fn find(model: &Model, instances: &Instances, diagnostics: &mut Vec<Diagnostic>) -> Positions {
    let finder = Finder {
        instances,
        traits: emptiness::traits(instances),
        turns: emptiness::turns(instances),
    };
    let mut by_site: BTreeMap<Site, Vec<(NodeId, &Production)>> = BTreeMap::new();
    for (id, production) in instances.productions() {
        if let Some(site) = production.site {
            by_site.entry(site).or_default().push((id, production));
        }
    }
    let mut positions = Positions::default();
    for (rule_index, rule) in model.grammar.rules.iter().enumerate() {
        for (number, alternative) in rule.alternatives.iter().enumerate() {
            let site = Site {
                rule: rule_index,
                alternative: number,
            };
            let productions = by_site.remove(&site).unwrap_or_default();
            let mut follows_span = false;
            for (index, symbol) in alternative.symbols.iter().enumerate() {
                let mut nodes = productions
                    .iter()
                    .map(|(_, production)| production.symbols[index]);
                if finder.has_other_gap(&productions, index, symbol)
                    || nodes.any(|id| finder.has_open_gap(id))
                {
                    diagnostics.push(inexact(symbol.span, "an `@L` or `@R` within this"));
                }
                let Some(marker) = symbol.marker() else {
                    continue;
                };
                let cases = finder.cases(&productions, index, marker);
                let keywords = candidates(&alternative.symbols, index, marker, follows_span);
                let position = decide(&cases.iter().collect::<Vec<_>>(), &keywords, index)
                    .unwrap_or_else(|| {
                        diagnostics.push(inexact(symbol.span, "this"));
                        Position::Keyword(keywords[keywords.len() - 1])
                    });
                follows_span |= matches!(
                    position,
                    Position::Keyword(Keyword::SpanStart(Subject::Production))
                );
                positions.insert((site, index), position);
            }
        }
    }
    positions
}

fn inexact(span: Span, what: &str) -> Diagnostic {
    let message = format!("in the port, {what} may lie at the other end of the white space");
    Diagnostic::warning(Lint::Port, "", span, message).note(
        "LALRPOP's position here depends on the order of the names of the rules that it inlines",
    )
}

impl Finder<'_> {
    /// The variants of some productions, for the vanished symbol at `index`.
    fn cases(
        &self,
        productions: &[(NodeId, &Production)],
        index: usize,
        marker: Marker,
    ) -> Vec<Case> {
        let mut cases = Vec::new();
        for &(id, production) in productions {
            let mut variant = Variant {
                slots: production
                    .symbols
                    .iter()
                    .map(|&symbol| self.slot(symbol))
                    .collect(),
                is_inline: self.instances.nodes[id].is_inline,
            };
            variant.slots[index].is_vanished = true;
            let mut choices: Vec<usize> = (0..variant.slots.len()).collect();
            choices.retain(|&other| {
                !variant.slots[other].is_vanished && variant.slots[other].traits.can_vanish
            });
            choices.sort_by_key(|other| other.abs_diff(index));
            choices.truncate(MOST_CHOICES);
            for picks in 0..1_u32 << choices.len() {
                for (bit, &other) in choices.iter().enumerate() {
                    variant.slots[other].is_vanished = picks >> bit & 1 == 1;
                }
                cases.push((variant.clone(), variant.gap(index, marker)));
            }
        }
        cases
    }

    fn slot(&self, id: NodeId) -> Slot {
        Slot {
            marker: self.instances.marker(id),
            traits: self.traits[id],
            turn: self.turns[id],
            is_vanished: !self.traits[id].can_stay,
        }
    }

    /// An inlined rule that has vanished takes its positions from the gap that it leaves. The port looks for the
    /// nearest symbols on both sides. This says whether LALRPOP ever does otherwise for the symbol at `index`.
    fn has_other_gap(
        &self,
        productions: &[(NodeId, &Production)],
        index: usize,
        symbol: &Symbol,
    ) -> bool {
        let mut locating = productions.to_vec();
        locating.retain(|(_, production)| {
            symbol.marker().is_none() && self.locates_its_gap(production.symbols[index])
        });
        let subject = Subject::Symbol(index);
        for (marker, keyword) in [
            (Marker::Left, Keyword::Left(subject)),
            (Marker::Right, Keyword::Right(subject)),
        ] {
            if !fits(
                keyword,
                &self
                    .cases(&locating, index, marker)
                    .iter()
                    .collect::<Vec<_>>(),
            ) {
                return true;
            }
        }
        false
    }

    /// The port has no rule for most groups, so a rule that vanishes in one sees past its ends. This says whether a node is
    /// or holds such a group, in which the gap may lack a neighbour.
    fn has_open_gap(&self, id: NodeId) -> bool {
        let node = &self.instances.nodes[id];
        let stays =
            |other: Option<&NodeId>| other.is_some_and(|&other| !self.traits[other].can_vanish);
        if let Kind::Rule(arguments) = &node.kind {
            return arguments.iter().any(|&part| self.has_open_gap(part));
        }
        let Some(production) = node
            .productions
            .iter()
            .find(|production| !production.symbols.is_empty())
        else {
            return false;
        };
        let parts = &production.symbols;
        let is_ruleless = parts.len() > 1 && production.site.is_none();
        parts.iter().enumerate().any(|(index, &part)| {
            let is_enclosed = stays(parts[..index].last()) && stays(parts.get(index + 1));
            (is_ruleless && !is_enclosed && self.locates_its_gap(part)) || self.has_open_gap(part)
        })
    }

    /// Whether a node can vanish with a marker in it.
    fn locates_its_gap(&self, id: NodeId) -> bool {
        let mut within = vec![id];
        let mut seen = Vec::new();
        while let Some(inner) = within.pop() {
            let node = &self.instances.nodes[inner];
            if matches!(node.kind, Kind::Marker(_)) {
                return true;
            }
            if !self.traits[inner].can_vanish || seen.contains(&inner) {
                continue;
            }
            seen.push(inner);
            for production in &node.productions {
                if production
                    .symbols
                    .iter()
                    .all(|&symbol| self.traits[symbol].can_vanish)
                {
                    within.extend(&production.symbols);
                }
            }
        }
        false
    }
}

/// The keywords that could stand for the marker at `index`, from the plainest. The last is the nearest in meaning.
/// `follows_span` says whether the start of the production is that of its `$span`, with which the end should then go.
fn candidates(
    symbols: &[Symbol],
    index: usize,
    marker: Marker,
    follows_span: bool,
) -> Vec<Keyword> {
    let is_real = |&other: &usize| symbols[other].marker().is_none();
    let previous = (0..index).rfind(is_real).map(Subject::Symbol);
    let next = (index + 1..symbols.len())
        .find(is_real)
        .map(Subject::Symbol);
    let whole = Subject::Production;
    let mut keywords = Vec::new();
    match (previous, next, marker) {
        (None, Some(_), _) => keywords.extend([Keyword::Start(whole), Keyword::SpanStart(whole)]),
        (Some(_), None, _) if follows_span => {
            keywords.extend([Keyword::SpanEnd, Keyword::End(whole)])
        }
        (Some(_), None, _) => keywords.push(Keyword::End(whole)),
        (Some(previous), Some(next), Marker::Left) => {
            keywords.extend([
                Keyword::Start(next),
                Keyword::SpanStart(next),
                Keyword::End(previous),
            ]);
        }
        (Some(previous), Some(next), Marker::Right) => {
            keywords.extend([
                Keyword::End(previous),
                Keyword::Start(next),
                Keyword::SpanStart(next),
            ]);
        }
        (None, None, _) => {}
    }
    let left = Keyword::Left(previous.and(next).unwrap_or(whole));
    let right = Keyword::Right(next.and(previous).unwrap_or(whole));
    let is_left = match (previous, next) {
        (None, Some(_)) => true,
        (Some(_), None) => false,
        _ => marker == Marker::Left,
    };
    keywords.extend(if is_left {
        [left, right, left]
    } else {
        [right, left, right]
    });
    keywords
}

fn fits(keyword: Keyword, cases: &[&Case]) -> bool {
    cases
        .iter()
        .all(|(variant, spot)| variant.locate(keyword) == Some(*spot))
}

/// There is no position if two instances of a macro disagree.
fn decide(cases: &[&Case], keywords: &[Keyword], index: usize) -> Option<Position> {
    let fitting = |cases: &[&Case]| {
        keywords
            .iter()
            .copied()
            .find(|&keyword| fits(keyword, cases))
    };
    if let Some(keyword) = fitting(cases) {
        return Some(Position::Keyword(keyword));
    }
    let mut splits = Vec::new();
    for other in 0..cases[0].0.slots.len() {
        let (gone, there): (Vec<&Case>, Vec<&Case>) = cases
            .iter()
            .partition(|(variant, _)| variant.slots[other].is_vanished);
        if !gone.is_empty() && !there.is_empty() {
            splits.push((other, there, gone));
        }
    }
    // The best question is one that settles the most, and then that about the nearest symbol.
    let (other, there, gone) = splits.into_iter().min_by_key(|(other, there, gone)| {
        let unsettled = [there, gone]
            .iter()
            .filter(|half| fitting(half).is_none())
            .count();
        (unsettled, other.abs_diff(index))
    })?;
    let there = decide(&there, keywords, index)?;
    let gone = decide(&gone, keywords, index)?;
    Some(Position::Choice(other, Box::new(there), Box::new(gone)))
}
