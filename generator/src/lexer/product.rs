//! Has regex-automata build DFAs, and runs them side by side as one.
//!
//! The rules of a mode share one DFA that reports every match. That would make `.*?` greedy, so a rule
//! with a lazy repetition gets a DFA of its own, which stops where the `regex` crate would.

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

use super::{DEAD, Dfa, DfaState, DfaStateId, patterns};
use crate::lower::lexicon::{Lexicon, ModeId};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::{Map, group};
use crate::support::ids::{Id, IdVec};
use crate::support::limits::{Limit, Limits};

struct Part {
    dfa: dense::DFA<Vec<u32>>,
    mode: ModeId,
    /// The index of the rule of each of its patterns.
    rules: Vec<usize>,
}

/// The parts that are still alive, each in its state.
type Position = Vec<(usize, StateID)>;

/// Also gives for each rule another that beats it somewhere.
pub fn build(
    lexicon: &Lexicon,
    parsed: &[Hir],
    limits: Limits,
) -> Result<(Dfa, Vec<Option<usize>>), Box<Diagnostic>> {
    let too_large = |mode: ModeId| {
        let error = limits.exceeded(
            Limit::Lexer,
            lexicon.modes[mode].span,
            "the lexer's automaton is too large",
        );
        Box::new(error.help("look for a large count, as in `\\w{100}`, or one after `.*`"))
    };
    let mut parts = Vec::new();
    for mode in lexicon.modes.ids() {
        let own = (0..parsed.len()).filter(|&rule| lexicon.rules[rule].modes.contains(&mode));
        for (lazy, rules) in
            group(own.map(|rule| (patterns::is_lazy(&parsed[rule]).then_some(rule), rule)))
        {
            let hirs: Vec<&Hir> = rules.iter().map(|&rule| &parsed[rule]).collect();
            let kind = if lazy.is_some() {
                MatchKind::LeftmostFirst
            } else {
                MatchKind::All
            };
            parts.push(Part {
                dfa: determinise(&hirs, kind, limits.get(Limit::Lexer))
                    .ok_or_else(|| too_large(mode))?,
                mode,
                rules,
            });
        }
    }

    let by_class = group((0..=255).map(|byte| {
        (
            parts
                .iter()
                .map(|part| part.dfa.byte_classes().get(byte))
                .collect::<Vec<_>>(),
            byte,
        )
    }));
    let mut classes = [0; 256];
    by_class
        .iter()
        .zip(0..=255)
        .for_each(|((_, bytes), class)| {
            bytes
                .iter()
                .for_each(|&byte| classes[usize::from(byte)] = class)
        });

    let mut positions: IdVec<DfaStateId, Position> = IdVec::filled(Vec::new(), 1);
    let mut known: Map<Position, DfaStateId> = Map::from_iter([(Vec::new(), DEAD)]);
    let mut intern = |position: &Position, positions: &mut IdVec<DfaStateId, Position>| {
        known.get(position).copied().unwrap_or_else(|| {
            *known
                .entry(position.clone())
                .or_insert(positions.push(position.clone()))
        })
    };
    let start = |mode: ModeId| {
        let own = parts
            .iter()
            .enumerate()
            .filter(|(_, part)| part.mode == mode);
        intern(
            &own.filter_map(|(index, part)| {
                Some((index, part.dfa.universal_start_state(Anchored::Yes)?))
            })
            .collect(),
            &mut positions,
        )
    };
    let starts = lexicon.modes.ids().map(start).collect();

    let (mut states, mut beaten_by) = (IdVec::default(), vec![None; parsed.len()]);
    let (mut target, mut last) = (Vec::new(), (Vec::new(), DEAD));
    while states.len() < positions.len() {
        let position = positions[DfaStateId::new(states.len())].clone();
        let mut next = Vec::with_capacity(by_class.len());
        for (_, bytes) in &by_class {
            target.clear();
            target.extend(
                position
                    .iter()
                    .map(|&(part, state)| (part, parts[part].dfa.next_state(state, bytes[0])))
                    .filter(|&(part, state)| !parts[part].dfa.is_dead_state(state)),
            );
            if target != last.0 {
                last = (target.clone(), intern(&target, &mut positions));
            }
            next.push(last.1);
        }
        let matching: Vec<usize> = position
            .iter()
            .flat_map(|&(part, state)| parts[part].matches(state))
            .collect();
        let rule = matching
            .iter()
            .copied()
            .min_by_key(|&rule| (!lexicon.rules[rule].is_literal, rule));
        matching
            .iter()
            .filter(|&&other| Some(other) != rule)
            .for_each(|&loser| beaten_by[loser] = rule);
        states.push(DfaState { next, rule });
        if 4 * positions.len() * by_class.len() > limits.get(Limit::Lexer) {
            return Err(too_large(ModeId(0)));
        }
    }
    Ok((
        Dfa {
            classes,
            states,
            starts,
        },
        beaten_by,
    ))
}

fn determinise(patterns: &[&Hir], kind: MatchKind, bytes: usize) -> Option<dense::DFA<Vec<u32>>> {
    let config = thompson::Config::new()
        .which_captures(WhichCaptures::None)
        .nfa_size_limit(Some(bytes));
    let nfa = thompson::Compiler::new()
        .configure(config)
        .build_many_from_hir(patterns)
        .ok()?;
    let config = dense::Config::new()
        .match_kind(kind)
        .start_kind(StartKind::Anchored)
        .accelerate(false);
    dense::Builder::new()
        .configure(
            config
                .dfa_size_limit(Some(bytes))
                .determinize_size_limit(Some(bytes)),
        )
        .build_from_nfa(&nfa)
        .ok()
}

impl Part {
    /// The rules that match all that has been read. regex-automata reports a match one step late.
    fn matches(&self, state: StateID) -> impl Iterator<Item = usize> {
        let after = self.dfa.next_eoi_state(state);
        let count = if self.dfa.is_match_state(after) {
            self.dfa.match_len(after)
        } else {
            0
        };
        (0..count).map(move |index| self.rules[self.dfa.match_pattern(after, index).as_usize()])
    }
}
