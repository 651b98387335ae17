//! Encodes the automaton as the runtime's `Tables`, which documents the format.

use super::packing::{self, Row};
use super::{Context, actions::Reduction, renames::Renames};
use crate::automaton::{Automaton, StateId};
use crate::grammar::{Grammar, NonterminalId, ProductionId};
use crate::support::ids::IdVec;

/// What a state does on the tokens that it has no other action for. Reducing on a wrong token is
/// harmless, since it is refused before it is shifted, and leaves most of a row out of the table.
/// Both back ends make the same choice, so they run the same actions even on bad input.
///
/// A hand-written message belongs to the state that finds the error, so with those the choice is the automaton's.
pub fn default_reduction(context: &Context<'_>, state: StateId) -> Option<ProductionId> {
    let Context {
        grammar, automaton, ..
    } = *context;
    if context.messages.is_some() {
        return automaton.fallback(grammar, state);
    }
    if automaton.states[state].shift(grammar.error()).is_some()
        && automaton.actions[state].may_shift(grammar.error())
    {
        return None;
    }
    let reductions = automaton.actions[state]
        .reductions
        .iter()
        .filter(|(production, _)| !grammar.is_start(*production));
    reductions
        .rev()
        .max_by_key(|(_, tokens)| tokens.len())
        .map(|&(production, _)| production)
}

/// A matrix with no more cells than this is written out in full, which saves a load at each step.
const DENSE_CELLS: usize = 16 << 10;

/// Passing states by would make a row of shifts differ from state to state, and one this long had better be shared.
const LONG_ROW: usize = 100;

struct Encoder<'a> {
    context: &'a Context<'a>,
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    renames: Renames<'a>,
    /// A state function takes its token from the input, so a shift must then lead to its own target.
    ascends: bool,
}

pub fn expression(context: &Context<'_>, reductions: &IdVec<ProductionId, Reduction>) -> String {
    let Context {
        grammar,
        automaton,
        ascends,
        ..
    } = *context;
    let encoder = Encoder {
        context,
        grammar,
        automaton,
        renames: Renames::new(context, reductions),
        ascends,
    };

    let productions: Vec<u32> = grammar
        .productions
        .iter()
        .flat_map(|production| [production.lhs.0, production.rhs.len() as u32])
        .collect();
    let actions = automaton
        .states
        .ids()
        .map(|state| encoder.action_row(state));
    let fields = [
        format!(
            "tokens: {}",
            strings(
                &grammar
                    .tokens()
                    .map(|(_, token)| token.label())
                    .collect::<Vec<_>>()
            )
        ),
        format!(
            "eof: {}",
            grammar
                .eof
                .map_or("__rt::None".to_string(), |eof| format!("__rt::Some({eof})"))
        ),
        format!("states: {}", automaton.states.len()),
        format!(
            "actions: {}",
            matrix(actions, automaton.states.len(), grammar.terminals.len() + 1)
        ),
        format!(
            "gotos: {}",
            matrix(
                encoder.goto_rows(),
                grammar.nonterminals.len(),
                automaton.states.len()
            )
        ),
        format!("productions: {}", numbers(&productions)),
        format!(
            "has_empty: {}",
            grammar
                .productions
                .iter()
                .any(|production| production.rhs.is_empty())
        ),
    ];
    format!("__rt::Tables {{\n    {},\n}}", fields.join(",\n    "))
}

impl Encoder<'_> {
    fn action_row(&self, state: StateId) -> Row {
        let Encoder {
            grammar, automaton, ..
        } = self;
        let fail = automaton.states.len() as u32;
        let reduce = |production: ProductionId| {
            if grammar.is_start(production) {
                fail + 1
            } else {
                fail + 2 + production.0
            }
        };
        if let Some(production) = automaton.only_reduction(grammar, state) {
            return Row {
                default: reduce(production),
                cells: None,
            };
        }
        let (actions, default) = (
            &automaton.actions[state],
            default_reduction(self.context, state),
        );
        let passes_by = !self.ascends && automaton.states[state].shifts.len() <= LONG_ROW;
        let mut cells = Vec::with_capacity(automaton.states[state].shifts.len());
        for &(terminal, target) in &automaton.states[state].shifts {
            if actions.may_shift(terminal) {
                cells.push((
                    terminal.0,
                    if passes_by {
                        self.renames.destination(state, target)
                    } else {
                        target
                    }
                    .0,
                ));
            }
        }
        for (production, tokens) in actions
            .reductions
            .iter()
            .filter(|(production, _)| Some(*production) != default)
        {
            cells.extend(tokens.iter().map(|token| (token.0, reduce(*production))));
        }
        cells.extend(
            actions
                .forbidden()
                .filter(|_| default.is_some())
                .map(|token| (token.0, fail)),
        );
        if !actions.reductions.is_empty() {
            cells.sort_unstable();
        }
        Row {
            default: default.map_or(fail, reduce),
            cells: Some(cells),
        }
    }

    fn goto_rows(&self) -> impl Iterator<Item = Row> {
        let mut columns: IdVec<NonterminalId, Vec<(u32, u32)>> =
            IdVec::filled(Vec::new(), self.grammar.nonterminals.len());
        for (id, state) in self.automaton.states.entries() {
            for &(nonterminal, target) in &state.gotos {
                columns[nonterminal].push((id.0, self.renames.destination(id, target).0));
            }
        }
        let mut frequency = vec![0_u32; self.automaton.states.len()];
        columns.ids().map(move |nonterminal| {
            let mut cells = std::mem::take(&mut columns[nonterminal]);
            let (mut default, counts) = (0, frequency.as_mut_slice());
            for &(_, target) in &cells {
                counts[target as usize] += 1;
                if counts[target as usize] > counts[default as usize] {
                    default = target;
                }
            }
            cells
                .iter()
                .for_each(|&(_, target)| counts[target as usize] = 0);
            cells.retain(|&(_, target)| target != default);
            Row {
                default,
                cells: (!cells.is_empty()).then_some(cells),
            }
        })
    }
}

pub fn matrix(rows: impl Iterator<Item = Row>, height: usize, width: usize) -> String {
    let stride = (width + 1).next_power_of_two();
    if height * stride > DENSE_CELLS {
        let packed = packing::pack(rows, width);
        // A gap needs a column that no row has. One that is written as `~~` keeps the source short.
        let largest = packed
            .cells
            .iter()
            .flatten()
            .fold(width as u32, |largest, cell| largest.max(cell[1]));
        let gap = [0x7e, 0xff, 0x7e7e, 0xffff]
            .into_iter()
            .find(|&gap| gap >= largest)
            .unwrap_or(0x7e7e_7e7e);
        let cells: Vec<[u32; 2]> = packed
            .cells
            .iter()
            .map(|cell| cell.unwrap_or([gap; 2]))
            .collect();
        let (rows, cells) = (
            numbers(packed.rows.as_flattened()),
            numbers(cells.as_flattened()),
        );
        return format!(
            "__rt::Matrix::Sparse {{\n        rows: {rows},\n        cells: {cells},\n    }}"
        );
    }
    let mut cells = vec![0; height * stride];
    for (row, slots) in rows.zip(cells.chunks_mut(stride)) {
        slots[..width].fill(row.default);
        match row.cells {
            Some(exceptions) => exceptions
                .into_iter()
                .for_each(|(column, value)| slots[column as usize] = value),
            None => slots[stride - 1] = row.default,
        }
    }
    format!(
        "__rt::Matrix::Dense {{\n        stride: {stride},\n        cells: {},\n    }}",
        numbers(&cells)
    )
}

pub fn strings(texts: &[&str]) -> String {
    let line = |texts: &[&str]| {
        format!(
            "\n       {}",
            texts
                .iter()
                .map(|text| format!(" {text:?},"))
                .collect::<String>()
        )
    };
    format!("&[{}\n    ]", texts.chunks(6).map(line).collect::<String>())
}

pub fn numbers(values: &[u32]) -> String {
    let width = match values.iter().fold(0, |bits, value| bits | value) {
        0..=0xff => 1,
        0x100..=0xffff => 2,
        _ => 4,
    };
    format!(
        "__rt::Numbers {{ width: {width}, bytes: {} }}",
        byte_string(values, width)
    )
}

/// rustc reads a byte string much faster than an array of numbers.
pub fn byte_string(values: &[u32], width: usize) -> String {
    const LINE: usize = 114;
    const HEX: &[u8; 16] = b"0123456789abcdef";
    let mut text: Vec<u8> = Vec::with_capacity(values.len() * width * 4);
    text.extend_from_slice(b"b\"");
    let mut line_end = 0;
    for &value in values {
        if text.len() >= line_end {
            text.extend_from_slice(b"\\\n");
            line_end = text.len() + LINE;
        }
        let (mut bytes, mut count) = (value, width);
        while count > 0 {
            match bytes as u8 {
                0 => text.extend_from_slice(b"\\0"),
                // A digit after `\0` would look like an octal escape, and a line's leading space is skipped.
                byte @ b'0'..=b'9' if !text.ends_with(b"\\0") => text.push(byte),
                byte @ (b'!' | b'#'..=b'/' | b':'..=b'[' | b']'..=b'~') => text.push(byte),
                b' ' if !text.ends_with(b"\n") => text.push(b' '),
                byte @ (b'"' | b'\\') => text.extend_from_slice(&[b'\\', byte]),
                b'\r' => text.extend_from_slice(b"\\r"),
                b'\t' => text.extend_from_slice(b"\\t"),
                b'\n' => text.extend_from_slice(b"\\n"),
                byte => text.extend_from_slice(&[
                    b'\\',
                    b'x',
                    HEX[(byte >> 4) as usize],
                    HEX[(byte & 15) as usize],
                ]),
            }
            (bytes, count) = (bytes >> 8, count - 1);
        }
    }
    text.push(b'"');
    String::from_utf8(text).expect("it is ASCII")
}
