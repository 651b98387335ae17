//! Has regex-automata build DFAs, and runs them side by side as one.
//!
//! The rules of a mode share one DFA that reports every match. That would make `.*?` greedy, so a rule
//! with a lazy repetition gets a DFA of its own, which stops where the `regex` crate would.

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

use super::dfa::{DEAD, Dfa, DfaState, DfaStateId};
use super::patterns;
use crate::lower::lexicon::{Lexicon, ModeId};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::{Map, group};
use crate::support::ids::{Id, IdVec};
use crate::support::limits::{Limit, Limits};

pub struct Product {
    pub dfa: Dfa,
    /// For each rule, another that wins somewhere that both match.
    pub beaten_by: Vec<Option<usize>>,
}

/// One of the DFAs that run side by side.
struct Part {
    dfa: dense::DFA<Vec<u32>>,
    mode: ModeId,
    /// The index of the rule of each of its patterns.
    rules: Vec<usize>,
}

/// A state of the product: the index of each part that is still alive, with its state.
type Position = Vec<(usize, StateID)>;

/// `parsed` has the pattern of each rule. The rule `last_resort` gives way to any other that matches as much.
pub fn build(
    lexicon: &Lexicon,
    parsed: &[Hir],
    last_resort: Option<usize>,
    limits: Limits,
) -> Result<Product, Box<Diagnostic>> {
    let parts = build_parts(lexicon, parsed, limits)?;
    let classes = ByteClasses::of(&parts);
    let mut positions = Positions::new();
    let mut starts = IdVec::default();
    for mode in lexicon.modes.ids() {
        starts.push(positions.intern(&start_position(&parts, mode)));
    }

    let mut states = IdVec::default();
    let mut beaten_by = vec![None; parsed.len()];
    while states.len() < positions.all.len() {
        let position = positions.all[DfaStateId::new(states.len())].clone();
        let next = positions.successors(&parts, &position, &classes.samples);
        let mut matching = Vec::new();
        for &(part, state) in &position {
            parts[part].add_matches(state, &mut matching);
        }
        let priority = |&index: &usize| {
            let rule = &lexicon.rules[index];
            (Some(index) == last_resort, !rule.is_literal, index)
        };
        let winner = matching.iter().copied().min_by_key(priority);
        for rule in matching {
            if Some(rule) != winner {
                beaten_by[rule] = winner;
            }
        }
        states.push(DfaState {
            next,
            rule: winner,
            choice: None,
            gate: None,
        });
        let bytes = size_of::<DfaStateId>() * positions.all.len() * classes.samples.len();
        if bytes > limits.get(Limit::Lexer) {
            return Err(too_large(lexicon, ModeId(0), limits));
        }
    }
    let dfa = Dfa {
        classes: classes.of_byte,
        states,
        starts,
        runs: Vec::new(),
        choices: Vec::new(),
    };
    Ok(Product { dfa, beaten_by })
}

fn too_large(lexicon: &Lexicon, mode: ModeId, limits: Limits) -> Box<Diagnostic> {
    let span = lexicon.modes[mode].span;
    let error = limits.exceeded(Limit::Lexer, span, "the lexer's automaton is too large");
    Box::new(error.help("look for a large count, as in `\\w{100}`, or one after `.*`"))
}

fn build_parts(
    lexicon: &Lexicon,
    parsed: &[Hir],
    limits: Limits,
) -> Result<Vec<Part>, Box<Diagnostic>> {
    let mut parts = Vec::new();
    for mode in lexicon.modes.ids() {
        // A lazy rule is its own key, and all the others have the key `None`.
        let mut keyed = Vec::new();
        for (rule, pattern) in parsed.iter().enumerate() {
            if lexicon.rules[rule].modes.contains(&mode) {
                keyed.push((patterns::is_lazy(pattern).then_some(rule), rule));
            }
        }
        for (lazy_rule, rules) in group(keyed) {
            let patterns: Vec<&Hir> = rules.iter().map(|&rule| &parsed[rule]).collect();
            let kind = match lazy_rule {
                Some(_) => MatchKind::LeftmostFirst,
                None => MatchKind::All,
            };
            let Some(dfa) = determinise(&patterns, kind, limits.get(Limit::Lexer)) else {
                return Err(too_large(lexicon, mode, limits));
            };
            parts.push(Part { dfa, mode, rules });
        }
    }
    Ok(parts)
}

fn start_position(parts: &[Part], mode: ModeId) -> Position {
    let mut position = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        if part.mode == mode
            && let Some(start) = part.dfa.universal_start_state(Anchored::Yes)
        {
            position.push((index, start));
        }
    }
    position
}

/// Two bytes are in one class if no part tells them apart.
struct ByteClasses {
    of_byte: [u8; 256],
    /// One byte of each class.
    samples: Vec<u8>,
}

impl ByteClasses {
    fn of(parts: &[Part]) -> ByteClasses {
        let mut keyed = Vec::new();
        for byte in 0..=u8::MAX {
            let class_in = |part: &Part| part.dfa.byte_classes().get(byte);
            let classes: Vec<u8> = parts.iter().map(class_in).collect();
            keyed.push((classes, byte));
        }
        let mut of_byte = [0; 256];
        let mut samples = Vec::new();
        for (_, bytes) in group(keyed) {
            for &byte in &bytes {
                of_byte[usize::from(byte)] = samples.len() as u8;
            }
            samples.push(bytes[0]);
        }
        ByteClasses { of_byte, samples }
    }
}

/// The positions that have been found, each with the number of its state.
struct Positions {
    all: IdVec<DfaStateId, Position>,
    known: Map<Position, DfaStateId>,
    /// The last one that was looked up. The next is often the same, and comparing is cheaper than
    /// hashing.
    latest: DfaStateId,
}

impl Positions {
    /// Begins with the dead state, in which no part is alive.
    fn new() -> Positions {
        Positions {
            all: IdVec::filled(Vec::new(), 1),
            known: Map::from_iter([(Vec::new(), DEAD)]),
            latest: DEAD,
        }
    }

    fn intern(&mut self, position: &Position) -> DfaStateId {
        if self.all[self.latest] == *position {
            return self.latest;
        }
        if let Some(&known) = self.known.get(position) {
            self.latest = known;
        } else {
            self.latest = self.all.push(position.clone());
            self.known.insert(position.clone(), self.latest);
        }
        self.latest
    }

    /// The state that each of `bytes` leads to from a position.
    fn successors(&mut self, parts: &[Part], from: &Position, bytes: &[u8]) -> Vec<DfaStateId> {
        let mut successors = Vec::with_capacity(bytes.len());
        let mut target = Vec::new();
        for &byte in bytes {
            target.clear();
            for &(part, state) in from {
                let dfa = &parts[part].dfa;
                let next = dfa.next_state(state, byte);
                if !dfa.is_dead_state(next) {
                    target.push((part, next));
                }
            }
            successors.push(self.intern(&target));
        }
        successors
    }
}

/// Gives nothing if the DFA, or a step on the way to it, would take more than `bytes`.
pub fn determinise(
    patterns: &[&Hir],
    kind: MatchKind,
    bytes: usize,
) -> Option<dense::DFA<Vec<u32>>> {
    let nfa_config = thompson::Config::new()
        .which_captures(WhichCaptures::None)
        .nfa_size_limit(Some(bytes));
    let nfa = thompson::Compiler::new()
        .configure(nfa_config)
        .build_many_from_hir(patterns)
        .ok()?;
    let dfa_config = dense::Config::new()
        .match_kind(kind)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(Some(bytes))
        .determinize_size_limit(Some(bytes));
    dense::Builder::new()
        .configure(dfa_config)
        .build_from_nfa(&nfa)
        .ok()
}

impl Part {
    /// Adds the rules that match all that has been read. regex-automata reports a match one step
    /// late, so this looks one step on.
    fn add_matches(&self, state: StateID, rules: &mut Vec<usize>) {
        let after = self.dfa.next_eoi_state(state);
        if self.dfa.is_match_state(after) {
            for index in 0..self.dfa.match_len(after) {
                rules.push(self.rules[self.dfa.match_pattern(after, index).as_usize()]);
            }
        }
    }
}
