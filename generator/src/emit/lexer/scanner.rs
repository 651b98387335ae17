//! The DFA as code, for the common case: ASCII, and no need to back up. Anything else is left to the tables.
//!
//! A state with one way in is written inside the state before it. The others are arms of one `match`.

use codegen::Function;

use crate::emit::{INLINE, group, number_pattern, tables};
use crate::lexer::{DEAD, Dfa, DfaStateId};
use crate::support::hash::Map;
use crate::support::ids::IdVec;

/// With more states than this, code would take rustc too long.
const STATES: usize = 700;
const NESTING: usize = 10;

/// Where a state goes on the characters beyond ASCII.
#[derive(Clone, Copy, PartialEq)]
enum Beyond {
    /// All lead to one state, which may be the dead one.
    To(DfaStateId),
    Various,
}

struct Scanner<'a> {
    dfa: &'a Dfa,
    beyond: Map<DfaStateId, Beyond>,
    ways_in: IdVec<DfaStateId, usize>,
    /// The states that have arms, in order.
    arms: Vec<DfaStateId>,
    /// The sets of bytes that states loop on. Eight share a table.
    loops: Vec<Vec<u32>>,
    lines: Vec<String>,
}

pub fn write(dfa: &Dfa) -> Option<Function> {
    let mut scanner = Scanner {
        dfa,
        beyond: Map::default(),
        ways_in: IdVec::filled(0, dfa.states.len()),
        arms: Vec::new(),
        loops: Vec::new(),
        lines: Vec::new(),
    };
    let mut work: Vec<DfaStateId> = dfa.starts.to_vec();
    while let Some(state) = work.pop() {
        scanner.ways_in[state] += 1;
        if scanner.ways_in[state] == 1 {
            work.extend(
                scanner
                    .transitions(state)
                    .into_iter()
                    .filter_map(|(target, _)| target)
                    .filter(|&target| target != state),
            );
        }
    }
    if scanner.ways_in.iter().filter(|&&ways| ways > 0).count() > STATES {
        return None;
    }
    dfa.starts.iter().for_each(|&start| scanner.give_arm(start));
    let mut written = 0;
    while let Some(&state) = scanner.arms.get(written) {
        scanner.lines.push(format!("        {state} => {{"));
        scanner.state(state, 3);
        scanner.lines.push("        }".to_string());
        written += 1;
    }

    let mut function = Function::new("scan");
    function
        .attr(INLINE)
        .arg("__bytes", "&[u8]")
        .arg("mut __at", "usize")
        .arg("__mode", "__rt::State")
        .ret("(__rt::Rule, usize)");
    for (index, sets) in scanner.loops.chunks(8).enumerate() {
        let entry = |byte: u32| {
            sets.iter()
                .enumerate()
                .map(|(bit, set)| u32::from(set.contains(&byte)) << bit)
                .sum()
        };
        function.line(format!(
            "const __LOOPS_{index}: &[u8; 256] = {};",
            tables::byte_string(&(0..256).map(entry).collect::<Vec<_>>(), 1)
        ));
    }
    // With one mode the first arm is known, and the compiler needs no dispatch for it.
    function.line(format!(
        "let mut __state = {};",
        if let [only] = &*dfa.starts {
            only.to_string()
        } else {
            "__mode".to_string()
        }
    ));
    function.line("loop {\n    __state = match __state {");
    scanner
        .lines
        .iter()
        .for_each(|line| _ = function.line(line));
    function.line("        _ => return __rt::UNDECIDED,\n    };\n}");
    Some(function)
}

impl Scanner<'_> {
    fn give_arm(&mut self, state: DfaStateId) {
        self.arms
            .extend((!self.arms.contains(&state)).then_some(state));
    }

    fn beyond(&mut self, state: DfaStateId) -> Beyond {
        let dfa = self.dfa;
        *self.beyond.entry(state).or_insert_with(|| {
            let mut ends = Vec::new();
            for lead in 0xc2..=0xf4 {
                let (second, more) = match lead {
                    0xc2..=0xdf => (0x80..=0xbf, 0),
                    0xe0 => (0xa0..=0xbf, 1),
                    0xed => (0x80..=0x9f, 1),
                    0xe1..=0xef => (0x80..=0xbf, 1),
                    0xf0 => (0x90..=0xbf, 2),
                    0xf4 => (0x80..=0x8f, 2),
                    _ => (0x80..=0xbf, 2),
                };
                // In a minimal DFA, bytes that end alike lead alike all the way.
                let mut here = dfa.next(state, lead);
                for bytes in std::iter::once(second)
                    .chain(std::iter::repeat_n(0x80..=0xbf, more))
                    .take(if here == DEAD { 0 } else { 3 })
                {
                    let next = dfa.next(here, *bytes.start());
                    if bytes.into_iter().any(|byte| dfa.next(here, byte) != next) {
                        return Beyond::Various;
                    }
                    here = next;
                }
                ends.push(here);
            }
            if ends.iter().all(|&end| end == ends[0]) {
                Beyond::To(ends[0])
            } else {
                Beyond::Various
            }
        })
    }

    /// The bytes that lead to each state, or with `None`, to the tables. The input is valid UTF-8, so a
    /// state that loops on every other character can loop on each of their bytes.
    fn transitions(&mut self, state: DfaStateId) -> Vec<(Option<DfaStateId>, Vec<u32>)> {
        let beyond = match self.beyond(state) {
            Beyond::To(target) if target == DEAD || self.beyond(target) == Beyond::To(target) => {
                Some(target)
            }
            _ => None,
        };
        let targets = (0..=0xf4).map(|byte| {
            (
                if byte < 0x80 {
                    Some(self.dfa.next(state, byte))
                } else {
                    beyond
                },
                u32::from(byte),
            )
        });
        group(targets.filter(|&(target, _)| target != Some(DEAD)))
    }

    /// Writes an expression that returns, or gives the next state.
    fn state(&mut self, state: DfaStateId, depth: usize) {
        let indent = "    ".repeat(depth);
        let (own, others): (Vec<_>, Vec<_>) = self
            .transitions(state)
            .into_iter()
            .partition(|&(target, _)| target == Some(state));
        for (_, bytes) in own {
            let index = self
                .loops
                .iter()
                .position(|known| *known == bytes)
                .unwrap_or(self.loops.len());
            self.loops
                .extend((index == self.loops.len()).then_some(bytes));
            self.lines.push(format!(
                "{indent}__at = __rt::skip(__bytes, __at, __LOOPS_{}, {});",
                index / 8,
                1 << (index % 8)
            ));
        }
        let stop = self.dfa.states[state]
            .rule
            .map_or("return __rt::UNDECIDED".to_string(), |rule| {
                format!("return ({}, __at)", rule + 1)
            });
        if others.is_empty() {
            return self.lines.push(format!("{indent}{stop};"));
        }
        self.lines
            .push(format!("{indent}match __rt::byte(__bytes, __at) {{"));
        for (target, bytes) in others {
            let pattern = number_pattern(bytes);
            match target {
                None => self
                    .lines
                    .push(format!("{indent}    {pattern} => return __rt::UNDECIDED,")),
                Some(target) if self.ways_in[target] == 1 && depth < 2 * NESTING => {
                    self.lines.extend([
                        format!("{indent}    {pattern} => {{"),
                        format!("{indent}        __at += 1;"),
                    ]);
                    self.state(target, depth + 2);
                    self.lines.push(format!("{indent}    }}"));
                }
                Some(target) => {
                    self.give_arm(target);
                    self.lines.push(format!(
                        "{indent}    {pattern} => {{ __at += 1; {target} }}"
                    ));
                }
            }
        }
        self.lines
            .extend([format!("{indent}    _ => {stop},"), format!("{indent}}}")]);
    }
}
