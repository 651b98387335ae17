//! Has regex-automata build DFAs, and runs them side by side as one.
//!
//! The rules of a mode share one DFA that reports every match. That would make `.*?` greedy, so a rule
//! with a lazy repetition gets a DFA of its own, which stops where the `regex` crate would. Each trailing
//! context has one too, which runs alone.

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

use super::alphabet::Alphabet;
use super::branches::Branch;
use super::dfa::{Candidate, Context, DEAD, Dfa, DfaState, DfaStateId, Run};
use super::ranking::Ranking;
use super::regex;
use crate::lower::lexicon::{Lexicon, ModeId};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::{Map, group};
use crate::support::ids::{Id, IdVec};
use crate::support::limits::{Limit, Limits};
use crate::support::order::Order;

/// The runtime asks only whether the state of a context has a rule, so all of them name the same one.
const RULE_OF_CONTEXTS: usize = 0;

/// This many classes beyond ASCII count as one against the limit. Words in a large script make a class of each of
/// their characters, but need far fewer states than their bytes would.
const CHARACTER_CLASSES_TO_A_COLUMN: usize = 16;

type Outcome<T> = Result<T, Box<Diagnostic>>;

pub struct Product {
    pub dfa: Dfa,
    /// For each rule, whether it wins in some state with no choice.
    pub wins_outright: Vec<bool>,
    /// For each rule, another that leaves it no turn somewhere that both match.
    pub beaten_by: Vec<Option<usize>>,
}

/// One of the DFAs that run side by side.
struct Part {
    dfa: dense::DFA<Vec<u32>>,
    /// The index of the branch of each of its patterns. The part of a context has none.
    branches: Vec<usize>,
}

/// A state of the product: the index of each part that is still alive, with its state.
type Position = Vec<(usize, StateID)>;

struct Builder<'a> {
    lexicon: &'a Lexicon,
    branches: &'a [Branch],
    alphabet: &'a Alphabet,
    limits: Limits,
    parts: Vec<Part>,
    positions: Positions,
}

pub fn build(
    lexicon: &Lexicon,
    branches: &[Branch],
    alphabet: &Alphabet,
    ranking: &Ranking<'_>,
    limits: Limits,
) -> Outcome<Product> {
    let mut builder = Builder {
        lexicon,
        branches,
        alphabet,
        limits,
        parts: Vec::new(),
        positions: Positions::new(),
    };
    let starts = builder.add_modes()?;
    let candidates = builder.add_contexts()?;
    let Builder {
        parts,
        mut positions,
        ..
    } = builder;
    let classes = Classes::of(&parts, alphabet);
    let columns = classes.byte_count + alphabet.stand_ins.len() / CHARACTER_CLASSES_TO_A_COLUMN;

    let mut product = Product {
        dfa: Dfa {
            classes: classes.of_byte,
            runs: classes.runs,
            states: IdVec::default(),
            starts,
            choices: Vec::new(),
        },
        wins_outright: vec![false; lexicon.rules.len()],
        beaten_by: vec![None; lexicon.rules.len()],
    };
    let mut known_choices = Map::default();
    while product.dfa.states.len() < positions.all.len() {
        let position = positions.all[DfaStateId::new(product.dfa.states.len())].clone();
        let mut state = DfaState {
            next: Vec::new(),
            rule: None,
            choice: None,
            gate: None,
        };
        if let [(part, own)] = position[..]
            && parts[part].ends_context(own)
        {
            state.rule = Some(RULE_OF_CONTEXTS);
            state.next = vec![DEAD; classes.samples.len()];
        } else {
            state.next = positions.successors(&parts, &position, &classes.samples);
            let mut matching = Vec::new();
            for &(part, own) in &position {
                parts[part].add_matches(own, &mut matching);
            }
            matching.order();
            let matching: Vec<&Candidate> =
                matching.iter().map(|&branch| &candidates[branch]).collect();
            product.decide(&mut state, &matching, ranking, &mut known_choices);
        }
        product.dfa.states.push(state);
        if size_of::<DfaStateId>() * positions.all.len() * columns > limits.get(Limit::Lexer) {
            return Err(too_large(lexicon, ModeId(0), limits));
        }
    }
    Ok(product)
}

pub fn too_large(lexicon: &Lexicon, mode: ModeId, limits: Limits) -> Box<Diagnostic> {
    let span = lexicon.modes[mode].span;
    let error = limits.exceeded(Limit::Lexer, span, "the lexer's automaton is too large");
    Box::new(error.help("look for a large count, as in `a{50000}`, or one after `.*`"))
}

impl Product {
    /// Gives a state its rule or its choice.
    fn decide(
        &mut self,
        state: &mut DfaState,
        matching: &[&Candidate],
        ranking: &Ranking<'_>,
        known_choices: &mut Map<Vec<Candidate>, usize>,
    ) {
        let order = ranking.order(matching);
        let Some(last) = order.last() else { return };
        for candidate in matching {
            if order.iter().all(|own| own.rule != candidate.rule) {
                self.beaten_by[candidate.rule] = Some(last.rule);
            }
        }
        if order[0].has_condition() {
            let choices = &mut self.dfa.choices;
            let choice = known_choices.entry(order).or_insert_with_key(|order| {
                choices.push(order.clone());
                choices.len() - 1
            });
            state.choice = Some(*choice);
        } else {
            state.rule = Some(last.rule);
            self.wins_outright[last.rule] = true;
        }
    }
}

impl Builder<'_> {
    /// Adds the parts of each mode, and gives its start.
    fn add_modes(&mut self) -> Outcome<IdVec<ModeId, DfaStateId>> {
        let leaves = &self.alphabet.leaves;
        let bodies: Vec<Hir> = self
            .branches
            .iter()
            .map(|branch| branch.body.to_hir(leaves))
            .collect();
        let mut starts = IdVec::default();
        for mode in self.lexicon.modes.ids() {
            // A lazy branch is its own key, and all the others have the key `None`.
            let mut keyed = Vec::new();
            for (index, branch) in self.branches.iter().enumerate() {
                if self.lexicon.rules[branch.rule].modes.contains(&mode) {
                    keyed.push((regex::is_lazy(&bodies[index]).then_some(index), index));
                }
            }
            let mut position = Vec::new();
            for (lazy_branch, branches) in group(keyed) {
                let patterns: Vec<&Hir> = branches.iter().map(|&branch| &bodies[branch]).collect();
                let kind = match lazy_branch {
                    Some(_) => MatchKind::LeftmostFirst,
                    None => MatchKind::All,
                };
                let Some(start) = self.add_part(&patterns, kind, branches) else {
                    return Err(too_large(self.lexicon, mode, self.limits));
                };
                position.push(start);
            }
            // With no rules its position is that of the dead state, yet it needs a state of its own.
            starts.push(if position.is_empty() {
                self.positions.all.push(position)
            } else {
                self.positions.intern(&position)
            });
        }
        Ok(starts)
    }

    /// Adds a part for each different trailing context, and gives the candidate of each branch.
    fn add_contexts(&mut self) -> Outcome<Vec<Candidate>> {
        let mut starts = Map::default();
        let mut candidates = Vec::new();
        for branch in self.branches {
            let rule = &self.lexicon.rules[branch.rule];
            let mut context = None;
            if let Some(trailing) = &branch.conditions.context {
                let regex = &trailing.regex;
                if !starts.contains_key(regex) {
                    let pattern = regex.to_hir(&self.alphabet.leaves);
                    let Some(start) = self.add_part(&[&pattern], MatchKind::All, Vec::new()) else {
                        let message = "the automaton of this trailing context is too large";
                        return Err(self
                            .limits
                            .exceeded(Limit::Lexer, regex.span, message)
                            .into());
                    };
                    starts.insert(regex, self.positions.intern(&vec![start]));
                }
                context = Some(Context {
                    start: starts[regex],
                    must_match: trailing.must_match,
                });
            }
            candidates.push(Candidate {
                rule: branch.rule,
                token: rule.token.filter(|_| rule.is_contextual),
                at_line_start: branch.conditions.at_line_start,
                context,
            });
        }
        Ok(candidates)
    }

    /// Gives the index of the new part and its start, unless it is too large.
    fn add_part(
        &mut self,
        patterns: &[&Hir],
        kind: MatchKind,
        branches: Vec<usize>,
    ) -> Option<(usize, StateID)> {
        let dfa = determinise(patterns, kind, self.limits.get(Limit::Lexer))?;
        let start = dfa.universal_start_state(Anchored::Yes)?;
        self.parts.push(Part { dfa, branches });
        Some((self.parts.len() - 1, start))
    }
}

/// The columns of the product: first the classes of single bytes that no part tells apart, and then those of the
/// alphabet.
struct Classes {
    of_byte: [u8; 256],
    byte_count: usize,
    runs: Vec<Run>,
    /// For each class, what the parts read for it: a byte, or the UTF-8 of a stand-in.
    samples: Vec<Vec<u8>>,
}

impl Classes {
    fn of(parts: &[Part], alphabet: &Alphabet) -> Classes {
        let last_byte = if alphabet.runs.is_empty() {
            u8::MAX
        } else {
            0x7f
        };
        let mut keyed = Vec::new();
        for byte in 0..=last_byte {
            let class_in = |part: &Part| part.dfa.byte_classes().get(byte);
            let classes: Vec<u8> = parts.iter().map(class_in).collect();
            keyed.push((classes, byte));
        }
        let groups = group(keyed);
        let byte_count = groups.len();
        // In a text, the bytes beyond ASCII keep the class of the first run.
        let mut of_byte = [byte_count as u8; 256];
        let mut samples = Vec::new();
        for (_, bytes) in groups {
            for &byte in &bytes {
                of_byte[usize::from(byte)] = samples.len() as u8;
            }
            samples.push(vec![bytes[0]]);
        }
        for stand_in in &alphabet.stand_ins {
            samples.push(stand_in.to_string().into_bytes());
        }
        let mut runs = Vec::new();
        for run in &alphabet.runs {
            let class = byte_count as u32 + run.class;
            runs.push(Run { class, ..*run });
        }
        Classes {
            of_byte,
            byte_count,
            runs,
            samples,
        }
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

    /// The state that each of `samples` leads to from a position.
    fn successors(
        &mut self,
        parts: &[Part],
        from: &Position,
        samples: &[Vec<u8>],
    ) -> Vec<DfaStateId> {
        let mut successors = Vec::with_capacity(samples.len());
        let mut target = Vec::new();
        for sample in samples {
            target.clear();
            for &(part, mut next) in from {
                let dfa = &parts[part].dfa;
                let mut bytes = sample.as_slice();
                while let [byte, rest @ ..] = bytes {
                    next = dfa.next_state(next, *byte);
                    bytes = rest;
                }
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

/// regex-automata reports a match one step late, so these look one step on.
impl Part {
    /// Adds the branches that match all that has been read.
    fn add_matches(&self, state: StateID, branches: &mut Vec<usize>) {
        let after = self.dfa.next_eoi_state(state);
        if self.dfa.is_match_state(after) {
            for index in 0..self.dfa.match_len(after) {
                branches.push(self.branches[self.dfa.match_pattern(after, index).as_usize()]);
            }
        }
    }

    /// Whether this is the part of a context, and that has matched.
    fn ends_context(&self, state: StateID) -> bool {
        self.branches.is_empty() && self.dfa.is_match_state(self.dfa.next_eoi_state(state))
    }
}
