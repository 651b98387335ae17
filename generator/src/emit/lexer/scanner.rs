//! The DFA as code, for the common case: ASCII, and no need to back up. Anything else is left to the
//! tables.
//!
//! A state with one way in is written inside the state before it. The others are arms of one `match`,
//! each with a comment that gives a text which leads there.

use crate::emit::code::{Code, Function, INLINE_IF_OPTIMISED, number_pattern};
use crate::emit::literals::byte_string;
use crate::emit::runtime::lexer::{UNDECIDED, next_byte, skip};
use crate::grammar::Grammar;
use crate::lexer::{DEAD, Dfa, DfaStateId, encoding};
use crate::lower::lexicon::Lexicon;
use crate::support::hash::group;
use crate::support::ids::IdVec;
use crate::support::order::Order;

/// With more states than this, code would take rustc too long.
const MOST_STATES: usize = 700;

/// At most this many states are written inside each other within one arm.
const DEEPEST_NESTING: usize = 9;

/// A table has a byte for each byte of input, and so a bit for this many sets.
const SETS_IN_A_TABLE: usize = 8;

/// A comment shows this many bytes from the end of a text.
const SHOWN_BYTES: usize = 24;

/// No byte above this is in valid UTF-8.
const LAST_BYTE: u8 = 0xf4;

/// The code passes a gate unchecked if no more than this many steps can follow it, as in `\r?\n`.
const STEPS_AFTER_A_GATE: usize = 8;

/// Where some input leads from a state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Target {
    /// It may be the dead state.
    State(DfaStateId),
    /// That depends on more than one byte or on a gate, so the tables have to decide.
    Tables,
}

/// A state that has an arm of its own.
#[derive(Clone)]
struct Arm {
    state: DfaStateId,
    /// A text that leads there. It is empty for the start of a mode.
    example: Vec<u8>,
}

struct Scanner<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    dfa: &'a Dfa,
    /// The classes that have characters beyond ASCII.
    wide_classes: Vec<usize>,
    /// See [`behind_gates`].
    behind_gates: IdVec<DfaStateId, bool>,
    /// How many other states lead to each, and modes start there.
    ways_in: IdVec<DfaStateId, usize>,
    /// The state that most others lead to, if it leads to none. In most lexers it reads the rest of a name.
    hub: Option<DfaStateId>,
    arms: Vec<Arm>,
    /// The sets of bytes that states loop on.
    loops: Vec<Vec<u32>>,
}

/// The function `scan`, unless the DFA is too large for one.
pub fn function(grammar: &Grammar, lexicon: &Lexicon, dfa: &Dfa) -> Option<Function> {
    let mut scanner = Scanner {
        grammar,
        lexicon,
        dfa,
        wide_classes: wide_classes(dfa),
        behind_gates: behind_gates(dfa),
        ways_in: IdVec::filled(0, dfa.states.len()),
        hub: None,
        arms: Vec::new(),
        loops: Vec::new(),
    };
    if scanner.count_ways_in() > MOST_STATES {
        return None;
    }
    scanner.hub = scanner.find_hub();
    let body = scanner.body();

    let mut function = Function::new("scan");
    function
        .head
        .attr(INLINE_IF_OPTIMISED)
        .arg("__bytes", "&[__rt::u8]")
        .arg("mut __at", "__rt::usize")
        .arg("__mode", "__rt::State")
        .ret("(__rt::Rule, __rt::usize)");
    function.body = loop_tables(&scanner.loops);
    function.body.append(body);
    Some(function)
}

fn loop_tables(loops: &[Vec<u32>]) -> Code {
    let mut code = Code::new();
    for (index, sets) in loops.chunks(SETS_IN_A_TABLE).enumerate() {
        let mut entries = [0; 256];
        for (bit, set) in sets.iter().enumerate() {
            for &byte in set {
                entries[byte as usize] |= 1 << bit;
            }
        }
        let bytes = byte_string(&entries, 1);
        code.line(format!(
            "const __LOOPS_{index}: &[__rt::u8; 256] = {bytes};"
        ));
    }
    code
}

impl Scanner<'_> {
    /// Fills `ways_in`, and returns how many states the code can reach.
    fn count_ways_in(&mut self) -> usize {
        let mut reached = 0;
        let mut work = self.dfa.starts.to_vec();
        while let Some(state) = work.pop() {
            self.ways_in[state] += 1;
            if self.ways_in[state] > 1 {
                continue;
            }
            reached += 1;
            for (target, _) in self.transitions(state) {
                if let Target::State(next) = target
                    && next != state
                {
                    work.push(next);
                }
            }
        }
        reached
    }

    fn find_hub(&mut self) -> Option<DfaStateId> {
        let hub = self
            .dfa
            .states
            .ids()
            .max_by_key(|&state| self.ways_in[state])?;
        let leads_on = |(target, _): &(Target, Vec<u32>)| matches!(*target, Target::State(next) if next != hub);
        if self.ways_in[hub] < 2
            || self.dfa.starts.contains(&hub)
            || self.transitions(hub).iter().any(leads_on)
        {
            return None;
        }
        Some(hub)
    }

    /// Each turn of the loop costs an indirect jump. So the start of a lone mode comes before it, and the hub after it.
    fn body(&mut self) -> Code {
        let mut code = Code::new();
        if let [only] = *self.dfa.starts {
            code = self.state(only, &[], 0);
            if !self.arms.is_empty() {
                let start = std::mem::take(&mut code);
                code.block("let mut __state: __rt::State =", start)
                    .tail(";");
            }
        } else {
            code.line("let mut __state = __mode;");
            for &start in self.dfa.starts.iter() {
                self.give_arm(start, Vec::new());
            }
        }
        if !self.arms.is_empty() {
            let mut step = Code::new();
            step.block("__state = match __state", self.all_arms())
                .tail(";");
            code.block("loop", step);
        }
        let Some(hub) = self.hub else {
            return code;
        };
        let mut whole = Code::new();
        whole.block("'__others:", code);
        whole.append(self.state(hub, &[], 0));
        whole
    }

    fn all_arms(&mut self) -> Code {
        let mut arms = Code::new();
        // Writing one arm may ask for more.
        let mut written = 0;
        while let Some(arm) = self.arms.get(written).cloned() {
            let body = self.state(arm.state, &arm.example, 0);
            arms.block(format!("{} =>", arm.state), body)
                .comment(self.describe(&arm));
            written += 1;
        }
        arms.line(format!("_ => return {UNDECIDED},"));
        arms
    }

    fn give_arm(&mut self, state: DfaStateId, example: Vec<u8>) {
        if self.arms.iter().all(|arm| arm.state != state) {
            self.arms.push(Arm { state, example });
        }
    }

    fn describe(&self, arm: &Arm) -> String {
        if let Some(mode) = self.dfa.starts.iter().position(|&start| start == arm.state) {
            let modes: &[_] = &self.lexicon.modes;
            return format!("the start of mode {}", modes[mode].text);
        }
        let hidden = arm.example.len().saturating_sub(SHOWN_BYTES);
        let dots = if hidden > 0 { "..." } else { "" };
        format!(
            "as after {dots}\"{}\"",
            arm.example[hidden..].escape_ascii()
        )
    }

    fn step_to(&self, next: DfaStateId) -> Target {
        if self.behind_gates[next] {
            Target::Tables
        } else {
            Target::State(next)
        }
    }

    /// The state that all characters beyond ASCII lead to, if there is just one.
    fn after_any_character(&self, state: DfaStateId) -> Option<DfaStateId> {
        let next = &self.dfa.states[state].next;
        let Some((&first, others)) = self.wide_classes.split_first() else {
            return Some(DEAD);
        };
        others
            .iter()
            .all(|&class| next[class] == next[first])
            .then_some(next[first])
    }

    /// Where the bytes beyond ASCII lead in a text. It is valid UTF-8, so a state that loops on every
    /// character beyond ASCII can loop on each of their bytes.
    fn beyond_ascii(&self, state: DfaStateId) -> Target {
        match self.after_any_character(state) {
            Some(next) if self.after_any_character(next) == Some(next) => self.step_to(next),
            _ => Target::Tables,
        }
    }

    fn loops_on_ascii(&self, state: DfaStateId) -> bool {
        (0..0x80).any(|byte| self.dfa.next(state, byte) == state)
    }

    /// The bytes that lead to each target but the dead state.
    fn transitions(&self, state: DfaStateId) -> Vec<(Target, Vec<u32>)> {
        let last_byte = if self.lexicon.reads_bytes {
            u8::MAX
        } else {
            0x7f
        };
        let mut targets = Vec::new();
        for byte in 0..=last_byte {
            let next = self.dfa.next(state, byte);
            if next != DEAD {
                targets.push((self.step_to(next), u32::from(byte)));
            }
        }
        let mut transitions = group(targets);
        if self.lexicon.reads_bytes {
            return transitions;
        }
        let mut beyond = self.beyond_ascii(state);
        if beyond == Target::Tables {
            beyond = self.way_to_tables(state, &transitions);
        }
        let bytes = 0x80..=u32::from(LAST_BYTE);
        if let Some((_, own)) = transitions.iter_mut().find(|(target, _)| *target == beyond) {
            own.extend(bytes);
        } else if beyond != Target::State(DEAD) {
            transitions.push((beyond, bytes.collect()));
        }
        transitions
    }

    /// Where a state sends a character that only the tables can read. Each state within a keyword would need an arm for
    /// that. So its first byte goes to the state that loops on the rest of a name, which gives up at its second.
    fn way_to_tables(&self, state: DfaStateId, transitions: &[(Target, Vec<u32>)]) -> Target {
        if self.loops_on_ascii(state) {
            return Target::Tables;
        }
        for &(target, _) in transitions {
            if let Target::State(next) = target
                && self.beyond_ascii(next) == Target::Tables
                && self.loops_on_ascii(next)
            {
                return target;
            }
        }
        Target::Tables
    }

    /// Code that returns, or gives the next state. It lies within that of `nesting` other states.
    fn state(&mut self, state: DfaStateId, example: &[u8], nesting: usize) -> Code {
        let mut code = Code::new();
        let mut others = self.transitions(state);
        if let Some(own) = others
            .iter()
            .position(|(target, _)| *target == Target::State(state))
        {
            let (_, bytes) = others.remove(own);
            code.line(format!("__at = {};", self.skip_all(bytes)));
        }
        if others.is_empty() {
            code.line(self.stop(state, ";"));
            return code;
        }

        let mut arms = Code::new();
        for (target, bytes) in others {
            let example = [example, &[readable_byte(&bytes)]].concat();
            let pattern = number_pattern(bytes);
            match target {
                Target::Tables => arms.line(format!("{pattern} => return {UNDECIDED},")),
                Target::State(next) if Some(next) == self.hub => {
                    arms.line(format!("{pattern} => {{ __at += 1; break '__others }}"));
                }
                Target::State(next) if self.ways_in[next] == 1 && nesting < DEEPEST_NESTING => {
                    let mut body = Code::of("__at += 1;");
                    body.append(self.state(next, &example, nesting + 1));
                    arms.block(format!("{pattern} =>"), body);
                }
                Target::State(next) => {
                    self.give_arm(next, example);
                    arms.line(format!("{pattern} => {{ __at += 1; {next} }}"));
                }
            }
        }
        arms.line(format!("_ => {}", self.stop(state, ",")));
        code.block(
            format!("match {}", next_byte(self.lexicon.reads_bytes)),
            arms,
        );
        code
    }

    /// An expression for the offset of the first byte that is not one of `bytes`.
    fn skip_all(&mut self, bytes: Vec<u32>) -> String {
        let known = self.loops.iter().position(|set| *set == bytes);
        let index = known.unwrap_or(self.loops.len());
        if known.is_none() {
            self.loops.push(bytes);
        }
        let table = format!("__LOOPS_{}", index / SETS_IN_A_TABLE);
        skip(&table, 1 << (index % SETS_IN_A_TABLE))
    }

    /// The `return` for a token that ends in `state`, with `punctuation` and the token's name after it.
    fn stop(&self, state: DfaStateId, punctuation: &str) -> String {
        let mut rules = Vec::from_iter(self.dfa.states[state].rule);
        rules.extend(
            self.dfa
                .candidates(state)
                .iter()
                .map(|candidate| candidate.rule),
        );
        if rules.is_empty() {
            return format!("return {UNDECIDED}{punctuation}");
        }
        let mut names = Vec::new();
        for rule in rules {
            names.push(match self.lexicon.rules[rule].token {
                Some(token) => &self.grammar.terminals[token].name,
                None => "%skip",
            });
        }
        names.dedup();
        let outcome = encoding::outcome(self.lexicon, self.dfa, state);
        format!(
            "return ({outcome}, __at){punctuation} // {}",
            names.join(" or ")
        )
    }
}

/// One of some bytes, to stand for them in a comment.
fn readable_byte(bytes: &[u32]) -> u8 {
    let graphic = bytes.iter().find(|&&byte| (byte as u8).is_ascii_graphic());
    *graphic.unwrap_or(&bytes[0]) as u8
}

fn wide_classes(dfa: &Dfa) -> Vec<usize> {
    let mut classes: Vec<usize> = dfa.runs.iter().map(|run| run.class as usize).collect();
    classes.order();
    classes.dedup();
    classes
}

/// The states that the code must not enter. They have a gate, which only the tables can check, and much text may
/// follow it. To read that again and again for a token that is not wanted would take quadratic time.
fn behind_gates(dfa: &Dfa) -> IdVec<DfaStateId, bool> {
    let gated: Vec<DfaStateId> = dfa
        .states
        .ids()
        .filter(|&state| dfa.states[state].gate.is_some())
        .collect();
    let mut ends_soon = IdVec::filled(false, dfa.states.len());
    ends_soon[DEAD] = true;
    for _ in 0..=STEPS_AFTER_A_GATE {
        let mut found = gated.clone();
        found.retain(|&state| dfa.states[state].next.iter().all(|&next| ends_soon[next]));
        for state in found {
            ends_soon[state] = true;
        }
    }
    let mut is_behind = IdVec::filled(false, dfa.states.len());
    for state in gated {
        is_behind[state] = !ends_soon[state];
    }
    is_behind
}
