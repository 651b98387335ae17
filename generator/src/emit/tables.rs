//! Encodes the automaton as the runtime's `Tables`, which documents the format.

use super::packing::{self, Row};
use crate::automaton::{Automaton, StateId};
use crate::grammar::{Grammar, NonterminalId, ProductionId};
use crate::support::ids::{Id, IdVec};

/// What a state does on the tokens that it has no other action for. Reducing on a wrong token is
/// harmless, since it is refused before it is shifted, and leaves most of a row out of the table.
/// Both back ends make the same choice, so they run the same actions even on bad input.
pub fn default_reduction(grammar: &Grammar, automaton: &Automaton, state: StateId) -> Option<ProductionId> {
    if automaton.states[state].shift(grammar.error()).is_some() && automaton.actions[state].may_shift(grammar.error()) {
        return None;
    }
    let reductions =
        automaton.actions[state].reductions.iter().filter(|(production, _)| !grammar.is_start(*production));
    reductions.rev().max_by_key(|(_, tokens)| tokens.len()).map(|&(production, _)| production)
}

pub fn expression(grammar: &Grammar, automaton: &Automaton) -> String {
    let tokens: Vec<String> = grammar.tokens().map(|(_, token)| format!("{:?}", token.label())).collect();
    let tokens: Vec<String> = tokens.chunks(8).map(|line| format!("\n        {},", line.join(", "))).collect();
    let productions: Vec<(u32, u32)> =
        grammar.productions.iter().map(|production| (production.lhs.0, production.rhs.len() as u32)).collect();
    let fields = [
        format!("tokens: &[{}\n    ]", tokens.concat()),
        format!("eof: {}", grammar.eof.map_or("__rt::None".to_string(), |eof| format!("__rt::Some({eof})"))),
        format!("states: {}", automaton.states.len()),
        format!(
            "actions: {}",
            sparse(
                automaton.states.ids().map(|state| action_row(grammar, automaton, state)),
                grammar.terminals.len() + 1
            )
        ),
        format!("gotos: {}", sparse(goto_rows(grammar, automaton), automaton.states.len())),
        format!("productions: {}", pairs(&productions, 1)),
        format!("has_empty: {}", productions.iter().any(|&(_, length)| length == 0)),
    ];
    format!("__rt::Tables {{\n    {},\n}}", fields.join(",\n    "))
}

fn action_row(grammar: &Grammar, automaton: &Automaton, state: StateId) -> Row {
    const FAIL: u32 = 0;
    let reduce = |production: ProductionId| {
        if grammar.is_start(production) { 1 } else { 2 + automaton.states.len() as u32 + production.0 }
    };
    if let Some(production) = automaton.only_reduction(grammar, state) {
        return Row { default: reduce(production), cells: None };
    }
    let (actions, default) = (&automaton.actions[state], default_reduction(grammar, automaton, state));
    let mut cells = Vec::with_capacity(automaton.states[state].shifts.len());
    for &(terminal, target) in &automaton.states[state].shifts {
        if actions.may_shift(terminal) {
            cells.push((terminal.0, 2 + target.0));
        }
    }
    for (production, tokens) in actions.reductions.iter().filter(|(production, _)| Some(*production) != default) {
        cells.extend(tokens.iter().map(|token| (token.0, reduce(*production))));
    }
    cells.extend(actions.forbidden().filter(|_| default.is_some()).map(|token| (token.0, FAIL)));
    if !actions.reductions.is_empty() {
        cells.sort_unstable();
    }
    Row { default: default.map_or(FAIL, reduce), cells: Some(cells) }
}

fn goto_rows(grammar: &Grammar, automaton: &Automaton) -> impl Iterator<Item = Row> {
    let mut columns: IdVec<NonterminalId, Vec<(u32, u32)>> = IdVec::filled(Vec::new(), grammar.nonterminals.len());
    let mut frequency = vec![0_u32; automaton.states.len()];
    for (id, state) in automaton.states.entries() {
        for &(nonterminal, target) in &state.gotos {
            columns[nonterminal].push((id.0, target.0));
            frequency[target.index()] += 1;
        }
    }
    columns.ids().map(move |nonterminal| {
        let mut cells = std::mem::take(&mut columns[nonterminal]);
        let default =
            cells.iter().map(|&(_, target)| target).max_by_key(|&target| frequency[target as usize]).unwrap_or(0);
        cells.retain(|&(_, target)| target != default);
        Row { default, cells: (!cells.is_empty()).then_some(cells) }
    })
}

fn sparse(rows: impl Iterator<Item = Row>, columns: usize) -> String {
    let packed = packing::pack(rows, columns);
    format!(
        "__rt::Sparse {{\n        rows: {},\n        cells: {},\n    }}",
        pairs(&packed.rows, 2),
        pairs(&packed.cells, 2)
    )
}

/// rustc reads a byte string much faster than an array of numbers.
fn pairs(values: &[(u32, u32)], indent: usize) -> String {
    const LINE: usize = 100;
    const HEX: &[u8; 16] = b"0123456789abcdef";
    let width = match values.iter().fold(0, |bits, &(left, right)| bits | left | right) {
        0..=0xff => 1,
        0x100..=0xffff => 2,
        _ => 4,
    };
    let margin = format!("\\\n{}", "    ".repeat(indent + 1));
    let mut text: Vec<u8> = Vec::with_capacity(values.len() * width * 8);
    let mut line_end = 0;
    for &(left, right) in values {
        if text.len() >= line_end {
            text.extend_from_slice(margin.as_bytes());
            line_end = text.len() + LINE;
        }
        let (mut bytes, mut count) = (left as u64 | (right as u64) << (8 * width), 2 * width);
        while count > 0 {
            match bytes as u8 {
                0 => text.extend_from_slice(b"\\0"),
                // A digit after `\0` would look like an octal escape, and a line's leading space is skipped.
                byte @ (b'!' | b'#'..=b'/' | b':'..=b'[' | b']'..=b'~') => text.push(byte),
                byte => text.extend_from_slice(&[b'\\', b'x', HEX[(byte >> 4) as usize], HEX[(byte & 15) as usize]]),
            }
            (bytes, count) = (bytes >> 8, count - 1);
        }
    }
    format!("__rt::Pairs {{ width: {width}, bytes: b\"{}\" }}", String::from_utf8_lossy(&text))
}
