//! The implementation of `Tabulated`: the automaton as the runtime's `Tables` and `Details`, which document the format.

use super::actions::Reductions;
use super::code::{Code, Impl};
use super::context::Context;
use super::leaps::{self, Leaps};
use super::literals::{self, Fields};
use super::packing::Row;
use super::renames::Renames;
use crate::automaton::{Action, StateId, certainty};
use crate::grammar::bits::TerminalSet;
use crate::grammar::shortest::Shortest;
use crate::grammar::{NonterminalId, ProductionId};
use crate::options::Backend;
use crate::support::ids::IdVec;
use crate::vocabulary;

/// Passing states by would make a row of shifts differ from state to state, and one this long had
/// better be shared.
const LONG_ROW: usize = 100;

pub fn build(context: &Context<'_>, reductions: &Reductions) -> Impl {
    let mut block = context.grammar_impl(&["clippy::elidable_lifetime_names"]);
    block.head.impl_trait("__rt::Tabulated");
    block.constants = tables(context, reductions);
    if context.has_details() {
        block.constants.append(details(context));
        block.constants.append(vocabulary(context));
        if context.backend == Backend::Code {
            block.constants.line(always_taken(context));
        }
        if context.backend != Backend::Code || context.automaton.has_forks {
            block.constants.line(renames(context, reductions));
        }
    }
    if !context.grammar.eof_is_marker {
        block
            .constants
            .line("const EOF_IS_MARKER: __rt::bool = false;");
    }
    if context.automaton.has_forks {
        block.constants.append(forks(context));
    }
    if let Some(reducing) = &context.automaton.reducing_tokens {
        let indices: Vec<u32> = reducing
            .indices
            .iter()
            .flat_map(|row| row.iter())
            .copied()
            .collect();
        let mut fields = Fields::default();
        fields.numbers("indices", &indices);
        fields.value("sets", bit_rows(context, reducing.sets.iter()));
        let constant = fields.into_constant("LOOKAHEADS", "__rt::Lookaheads");
        block.constants.append(constant);
    }
    block
}

/// The constants `TABLES` and `FIRST_LEAP`.
fn tables(context: &Context<'_>, reductions: &Reductions) -> Code {
    let grammar = context.grammar;
    let states = &context.automaton.states;
    let renames = Renames::new(context, reductions);
    let encoder = Encoder {
        context,
        renames: Some(&renames),
    };

    let labels: Vec<&str> = grammar.tokens().map(|(_, token)| token.label()).collect();
    let eof = match grammar.eof {
        Some(eof) => format!("__rt::Option::Some({eof})"),
        None => "__rt::Option::None".to_string(),
    };
    let mut actions: Vec<Row> = states
        .ids()
        .map(|state| encoder.action_row(state, context.default_reduction(state)))
        .collect();
    let mut productions = Vec::new();
    let mut has_empty = false;
    for production in grammar.productions.iter() {
        productions.push(production.lhs.0);
        productions.push(production.rhs.len() as u32);
        has_empty |= production.rhs.is_empty();
    }
    let mut leaps = Leaps::new();
    // State functions climb by themselves, but the simulator confirms their lookaheads on the tables.
    if context.backend == Backend::Table || context.selection.describes_errors() {
        leaps = leaps::add(context, &renames, &mut actions, encoder.fail() + 2);
    }
    let has_leaps = !leaps.is_empty();
    for leap in 0..leaps.len() {
        productions.extend([(grammar.nonterminals.len() + leap) as u32, 1]);
    }

    let mut fields = Fields::default();
    fields.strings("tokens", &labels);
    fields.value("eof", eof);
    fields.value("states", states.len());
    fields.matrix("actions", actions, grammar.terminals.len() + 1);
    fields.matrix("gotos", encoder.goto_rows(leaps), states.len());
    fields.numbers("productions", &productions);
    fields.value("has_empty", has_empty);
    let mut constants = fields.into_constant("TABLES", "__rt::Tables");
    if has_leaps {
        let first = grammar.productions.len();
        constants.line(format!("const FIRST_LEAP: __rt::Production = {first};"));
    }
    constants
}

/// The constant `FORKS`. Its states reduce on no more wrong tokens than they must, so that a stack dies early.
fn forks(context: &Context<'_>) -> Code {
    let grammar = context.grammar;
    let automaton = context.automaton;
    let encoder = Encoder {
        context,
        renames: None,
    };
    let first_fork = encoder.fail() + 2 + grammar.productions.len() as u32;
    let mut rows = Vec::new();
    let mut branches = Vec::new();
    for (state, actions) in automaton.actions.entries() {
        let mut row = encoder.action_row(state, automaton.fallback(grammar, state));
        for (token, _) in actions.forks() {
            let cells = row.cells.get_or_insert_default();
            cells.retain(|&(column, _)| column != token.0);
            cells.push((token.0, first_fork + branches.len() as u32));
            cells.sort_unstable();
            let all = automaton.branches(grammar, state, token);
            for (index, &action) in all.iter().enumerate() {
                branches.push([encoder.action(action), (index + 1 == all.len()).into()]);
            }
        }
        rows.push(row);
    }
    let ranks = grammar.productions.iter().map(|production| production.rank);
    let merged = grammar
        .nonterminals
        .iter()
        .map(|rule| rule.merge.is_some().into());

    let mut fields = Fields::default();
    fields.matrix("actions", rows, grammar.terminals.len() + 1);
    fields.matrix(
        "gotos",
        encoder.goto_rows(Leaps::new()),
        automaton.states.len(),
    );
    fields.value("first_fork", first_fork);
    fields.numbers("branches", branches.as_flattened());
    fields.numbers("ranks", &unless_all_zero(ranks.collect()));
    fields.numbers("merged", &unless_all_zero(merged.collect()));
    fields.into_constant("FORKS", "__rt::Forks")
}

fn unless_all_zero(mut numbers: Vec<u32>) -> Vec<u32> {
    if numbers.iter().all(|&number| number == 0) {
        numbers.clear();
    }
    numbers
}

/// The constant `DETAILS`.
fn details(context: &Context<'_>) -> Code {
    let grammar = context.grammar;
    let automaton = context.automaton;
    let mut entering_symbols = Vec::new();
    for state in automaton.states.ids() {
        entering_symbols.push(match automaton.known_suffix(grammar, state).last() {
            Some(&symbol) => grammar.symbol_index(symbol) as u32,
            None => 0,
        });
    }
    let labels: Vec<&str> = grammar
        .nonterminals
        .iter()
        .map(|rule| &*rule.label)
        .collect();
    let distances = automaton.distances(grammar, &Shortest::new(grammar));
    let insertable: Vec<u32> = grammar
        .tokens()
        .map(|(token, _)| grammar.can_insert(token).into())
        .collect();
    let mut messages = Code::new();
    for (state, text) in context.messages.into_iter().flatten() {
        messages.line(format!("({state}, {text:?}),"));
    }

    let mut fields = Fields::default();
    fields.numbers("symbols", &entering_symbols);
    fields.strings("nonterminals", &labels);
    fields.numbers("distances", &distances);
    fields.numbers("insertable", &insertable);
    fields.slice("messages", messages);
    fields.into_constant("DETAILS", "__rt::Details")
}

/// The constant `VOCABULARY`.
fn vocabulary(context: &Context<'_>) -> Code {
    let built = vocabulary::build(context.grammar, context.automaton);
    let tokens: Vec<&str> = built.tokens.iter().map(String::as_str).collect();
    let classes: Vec<&str> = built.classes.iter().map(String::as_str).collect();
    let members: Vec<u32> = built.members.iter().map(|&byte| byte.into()).collect();

    let mut fields = Fields::default();
    fields.strings("tokens", &tokens);
    fields.numbers("traits", &built.traits);
    fields.strings("classes", &classes);
    fields.value("members", literals::byte_string(&members, 1));
    fields.value("groups", built.groups);
    fields.numbers("states", &built.states);
    fields.numbers("lists", &built.lists);
    fields.into_constant("VOCABULARY", "__rt::Vocabulary")
}

/// The constant `RENAMES`.
fn renames(context: &Context<'_>, reductions: &Reductions) -> String {
    let renames = Renames::new(context, reductions);
    let productions = context.grammar.productions.ids();
    let flags: Vec<u32> = productions
        .map(|id| renames.new_name(id).is_some().into())
        .collect();
    format!(
        "const RENAMES: &'static [__rt::u8] = {};",
        literals::byte_string(&flags, 1)
    )
}

/// The constant `ALWAYS_TAKEN`.
fn always_taken(context: &Context<'_>) -> String {
    let sets = certainty::always_taken(context.grammar, context.automaton);
    let rows = bit_rows(context, sets.iter());
    format!("const ALWAYS_TAKEN: &'static [__rt::u8] = {rows};")
}

/// A byte string with a row of whole bytes for each set, and in that a bit for each terminal.
fn bit_rows<'a>(context: &Context<'_>, sets: impl Iterator<Item = &'a TerminalSet>) -> String {
    let row_length = context.grammar.terminals.len() / 8 + 1;
    let mut bytes = Vec::new();
    for set in sets {
        let row = bytes.len();
        bytes.resize(row + row_length, 0);
        for terminal in set.iter() {
            bytes[row + terminal.0 as usize / 8] |= 1 << (terminal.0 % 8);
        }
    }
    literals::byte_string(&bytes, 1)
}

struct Encoder<'a> {
    context: &'a Context<'a>,
    /// Without these, no state is passed by.
    renames: Option<&'a Renames<'a>>,
}

impl Encoder<'_> {
    /// The action for a syntax error. Those below it shift, and are the states that they lead to.
    fn fail(&self) -> u32 {
        self.context.automaton.states.len() as u32
    }

    /// The action that reduces a production, or accepts.
    fn reduce(&self, production: ProductionId) -> u32 {
        if self.context.grammar.is_start(production) {
            self.fail() + 1
        } else {
            self.fail() + 2 + production.0
        }
    }

    fn action(&self, action: Action) -> u32 {
        match action {
            Action::Shift(target) => target.0,
            Action::Reduce(production) => self.reduce(production),
            Action::Fail => self.fail(),
        }
    }

    fn destination(&self, from: StateId, target: StateId) -> StateId {
        match &self.renames {
            Some(renames) => renames.destination(from, target),
            None => target,
        }
    }

    /// `default` is reduced on the tokens that have no other action.
    fn action_row(&self, state: StateId, default: Option<ProductionId>) -> Row {
        let automaton = self.context.automaton;
        if let Some(production) = automaton.only_reduction(self.context.grammar, state) {
            return Row {
                default: self.reduce(production),
                cells: None,
            };
        }
        let actions = &automaton.actions[state];
        let mut cells = self.shift_cells(state);
        for (production, tokens) in &actions.reductions {
            if Some(*production) != default {
                let action = self.reduce(*production);
                cells.extend(tokens.iter().map(|token| (token.0, action)));
            }
        }
        if default.is_some() {
            cells.extend(actions.stops().map(|token| (token.0, self.fail())));
        }
        if !actions.reductions.is_empty() {
            cells.sort_unstable();
        }
        Row {
            default: match default {
                Some(production) => self.reduce(production),
                None => self.fail(),
            },
            cells: Some(cells),
        }
    }

    fn shift_cells(&self, state: StateId) -> Vec<(u32, u32)> {
        let shifts = &self.context.automaton.states[state].shifts;
        let actions = &self.context.automaton.actions[state];
        // A state function takes its token from the input, so there a shift must lead to its own target.
        let passes_by = self.context.backend != Backend::Code && shifts.len() <= LONG_ROW;
        let mut cells = Vec::with_capacity(shifts.len());
        for &(terminal, mut target) in shifts {
            if actions.may_shift(terminal) {
                if passes_by {
                    target = self.destination(state, target);
                }
                cells.push((terminal.0, target.0));
            }
        }
        cells
    }

    /// A row for each nonterminal and each leap, whose default is its most frequent target.
    fn goto_rows(&self, leaps: Leaps) -> Vec<Row> {
        let states = &self.context.automaton.states;
        let mut gotos: IdVec<NonterminalId, Vec<(u32, u32)>> =
            IdVec::filled(Vec::new(), self.context.grammar.nonterminals.len());
        for (id, state) in states.entries() {
            for &(nonterminal, target) in &state.gotos {
                gotos[nonterminal].push((id.0, self.destination(id, target).0));
            }
        }
        for cells in leaps {
            gotos.push(cells);
        }
        let mut counts = vec![0; states.len()];
        let mut rows = Vec::new();
        for nonterminal in gotos.ids() {
            let mut cells = std::mem::take(&mut gotos[nonterminal]);
            let default = most_frequent_target(&cells, &mut counts);
            cells.retain(|&(_, target)| target != default);
            rows.push(Row {
                default,
                cells: if cells.is_empty() { None } else { Some(cells) },
            });
        }
        rows
    }
}

/// `counts` has a zero for each state, before and after.
fn most_frequent_target(cells: &[(u32, u32)], counts: &mut [u32]) -> u32 {
    let mut best = 0;
    for &(_, target) in cells {
        counts[target as usize] += 1;
        if counts[target as usize] > counts[best as usize] {
            best = target;
        }
    }
    for &(_, target) in cells {
        counts[target as usize] = 0;
    }
    best
}
