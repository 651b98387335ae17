//! Sorts the characters beyond ASCII into the classes that no regex tells apart, so that the DFA can take one step for
//! a character and need not spell out its UTF-8.
//!
//! With `\p{L}`, `\w` and `λ` there are four: `λ`, the other letters, the rest of `\w`, and all else. Class k then has
//! a *stand-in*, the character U+0080 + k, and regex-automata sees only those. So to it `\w` is `[0-9A-Z_a-z]` and three
//! more characters.

use std::ops::Range;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::dfa::Run;
use super::regex::Leaves;
use crate::support::order::Order;

const FIRST_BEYOND_ASCII: char = '\u{80}';
const SURROGATES: Range<u32> = 0xd800..0xe000;

pub struct Alphabet {
    /// With stand-ins for the characters beyond ASCII.
    pub leaves: Leaves,
    /// By class. A lexer of bytes has neither these nor runs.
    pub stand_ins: Vec<char>,
    pub runs: Vec<Run>,
}

impl Alphabet {
    pub fn of_bytes(leaves: Leaves) -> Alphabet {
        Alphabet {
            leaves,
            stand_ins: Vec::new(),
            runs: Vec::new(),
        }
    }

    /// Gives nothing if that takes more steps than `budget`.
    pub fn of_characters(mut leaves: Leaves, budget: usize) -> Option<Alphabet> {
        let sets: Vec<Vec<ClassUnicodeRange>> = leaves.iter().map(ranges).collect();
        let firsts = firsts_of_runs(&sets);
        let mut covered = Vec::new();
        let mut steps = 0;
        for set in &sets {
            let runs = runs_in(set, &firsts);
            steps += runs.iter().map(Range::len).sum::<usize>();
            covered.push(runs);
        }
        if steps > budget {
            return None;
        }
        let (classes, count) = partition(firsts.len(), &covered);
        let stand_ins: Vec<char> = (FIRST_BEYOND_ASCII..=char::MAX).take(count).collect();

        for (index, leaf) in leaves.iter_mut().enumerate() {
            if covered[index].is_empty() {
                continue;
            }
            let mut own = Vec::new();
            for runs in &covered[index] {
                own.extend_from_slice(&classes[runs.clone()]);
            }
            own.order();
            own.dedup();
            let mut class = ClassUnicode::new(sets[index].iter().copied());
            class.intersect(&ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7f')]));
            class.union(&ClassUnicode::new(own.into_iter().map(|own| {
                ClassUnicodeRange::new(stand_ins[own as usize], stand_ins[own as usize])
            })));
            *leaf = Hir::class(Class::Unicode(class));
        }
        let mut runs = Vec::new();
        for (first, class) in firsts.into_iter().zip(classes) {
            runs.push(Run { first, class });
        }
        Some(Alphabet {
            leaves,
            stand_ins,
            runs,
        })
    }
}

/// The characters of a leaf. A class of bytes gives none, since in a lexer of text it is within ASCII.
fn ranges(leaf: &Hir) -> Vec<ClassUnicodeRange> {
    match leaf.kind() {
        HirKind::Class(Class::Unicode(class)) => class.ranges().to_vec(),
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0)
            .chars()
            .map(|only| ClassUnicodeRange::new(only, only))
            .collect(),
        _ => Vec::new(),
    }
}

fn after(character: char) -> Option<char> {
    match u32::from(character) + 1 {
        next if next == SURROGATES.start => char::from_u32(SURROGATES.end),
        next => char::from_u32(next),
    }
}

/// The characters beyond ASCII at which some set starts or stops, in order.
fn firsts_of_runs(sets: &[Vec<ClassUnicodeRange>]) -> Vec<char> {
    let mut firsts = vec![FIRST_BEYOND_ASCII];
    for range in sets.iter().flatten() {
        if !range.end().is_ascii() {
            firsts.push(range.start().max(FIRST_BEYOND_ASCII));
            firsts.extend(after(range.end()));
        }
    }
    firsts.order();
    firsts.dedup();
    firsts
}

/// The indices of the runs that make up a set beyond ASCII.
fn runs_in(set: &[ClassUnicodeRange], firsts: &[char]) -> Vec<Range<usize>> {
    let mut runs = Vec::new();
    for range in set {
        if !range.end().is_ascii() {
            let start = firsts.partition_point(|&first| first < range.start());
            runs.push(start..firsts.partition_point(|&first| first <= range.end()));
        }
    }
    runs
}

/// The class of each run, and the number of classes. Each set in turn moves its own runs out of their classes.
fn partition(run_count: usize, sets: &[Vec<Range<usize>>]) -> (Vec<u32>, usize) {
    let mut classes = vec![0; run_count];
    // By class: where its runs last went. Only a class that is newer than the present set counts.
    let mut moved_to: Vec<u32> = vec![0];
    for set in sets {
        let first_new = moved_to.len() as u32;
        for runs in set {
            for class in &mut classes[runs.clone()] {
                if moved_to[*class as usize] < first_new {
                    moved_to[*class as usize] = moved_to.len() as u32;
                    moved_to.push(0);
                }
                *class = moved_to[*class as usize];
            }
        }
    }
    // Classes that were left empty get no number.
    let mut numbers = vec![None; moved_to.len()];
    let mut count = 0;
    for class in &mut classes {
        *class = *numbers[*class as usize].get_or_insert_with(|| {
            count += 1;
            count - 1
        });
    }
    (classes, count as usize)
}
