//! Decides what each symbol carries on the stack: its value unless that is `()` or never used, and
//! only those of its positions that some action needs. That is its *cell*, a tuple if it has several
//! parts. Symbols whose cells have one type share a stack.

use super::names;
use super::places::{self, Part, Place, Places};
use super::signature::Signature;
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use crate::lower::action::{Action, Keyword, Shape, Subject};
use crate::lower::flat::{Production, Recipe, Type};
use crate::support::hash::{Map, Set};
use crate::support::ids::{IdVec, define_id};
use crate::support::order::Order;
use crate::support::source::Span;
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::Setting;

define_id!(StackId);

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Cell {
    pub has_value: bool,
    /// They are sorted.
    pub parts: Vec<Part>,
    /// There is none if there is nothing to carry.
    pub stack: Option<StackId>,
}

pub struct Stack {
    /// The field of `__Grammar` that holds it, which is named after the first of `symbols`.
    pub field: String,
    /// The type of its cells.
    pub ty: RustType,
    pub spelled: String,
    /// Where the type of the value was given.
    pub span: Option<Span>,
    /// The symbols whose cells it holds, the terminals first.
    pub symbols: Vec<Symbol>,
}

pub struct Cells {
    terminals: IdVec<TerminalId, Cell>,
    nonterminals: IdVec<NonterminalId, Cell>,
    pub stacks: IdVec<StackId, Stack>,
    /// Whether any action uses a position.
    pub uses_positions: bool,
    /// Whether any action reports an error, or has its place noted in case it fails.
    pub has_reports: bool,
    /// Whether a `?` follows any action, which can then fail with any `ParseError`.
    pub has_fallible_actions: bool,
}

/// A position that a symbol has to carry.
type Need = (Symbol, Part);

/// The type of a symbol's value, unless it is `()`.
pub fn value_type(grammar: &Grammar, symbol: Symbol) -> Option<&Type> {
    let ty = match symbol {
        Symbol::Terminal(terminal) => grammar.terminals[terminal].ty.as_ref()?,
        Symbol::Nonterminal(nonterminal) => grammar.nonterminals[nonterminal].ty.as_ref().ok()?,
    };
    if ty.rust.is_unit() { None } else { Some(ty) }
}

/// Whether an action notes its `$span` before it runs, so that `x_from_str` can show its error there.
pub fn notes_its_place(grammar: &Grammar, action: &Action) -> bool {
    (action.has_try || action.has_return || action.has_own_macro)
        && grammar.lexicon.is_some()
        && grammar.interface.setting(Setting::Error).is_some()
}

impl Cells {
    pub fn new(grammar: &Grammar, signature: &Signature) -> Cells {
        let with_value = Cell {
            has_value: true,
            ..Cell::default()
        };
        let mut cells = Cells {
            terminals: IdVec::filled(Cell::default(), grammar.terminals.len()),
            nonterminals: IdVec::filled(with_value, grammar.nonterminals.len()),
            stacks: IdVec::default(),
            uses_positions: false,
            has_reports: false,
            has_fallible_actions: false,
        };
        let mut needs = Vec::new();
        for production in grammar.productions.iter() {
            production.for_each_recipe(&mut |recipe, offset| {
                cells.mark_bound_values(production, recipe, offset);
                cells.list_positions(Places::new(grammar, production), recipe, offset, &mut needs);
                cells.has_fallible_actions |= recipe.action.is_fallible;
                cells.has_reports |= recipe.action.report().is_some();
                if notes_its_place(grammar, &recipe.action) {
                    let span =
                        Places::new(grammar, production).span(recipe, offset, Subject::Production);
                    add_needs(&production.rhs, span.places(), &mut needs);
                    cells.uses_positions = true;
                    cells.has_reports = true;
                }
            });
        }
        cells.add_positions(grammar, needs);
        cells.assign_stacks(grammar, signature);
        cells
    }

    fn mark_bound_values(&mut self, production: &Production, recipe: &Recipe, offset: usize) {
        let bindings = &recipe.action.bindings;
        for ((operand, index), binding) in recipe.placed_operands(offset).zip(bindings) {
            if binding.is_some() && operand.inlined.is_none() {
                self.of_mut(production.rhs[index]).has_value = true;
            }
        }
    }

    /// Adds the positions that an action uses to `needs`.
    fn list_positions(
        &mut self,
        places: Places<'_>,
        recipe: &Recipe,
        offset: usize,
        needs: &mut Vec<Need>,
    ) {
        let locate = |position| places.locate(recipe, offset, position).places();
        for used in &recipe.action.keywords {
            let wanted = match used.keyword {
                Keyword::Value(_) | Keyword::Report => continue,
                Keyword::Position(position) | Keyword::Offset(position) => locate(position),
                Keyword::Range(start, end) => [locate(start), locate(end)].concat(),
                Keyword::Span(subject) => places.span(recipe, offset, subject).places().to_vec(),
            };
            self.uses_positions = true;
            add_needs(places.rhs, &wanted, needs);
        }
    }

    /// A nonterminal gets a position from the symbols of its productions, so they need one in turn.
    fn add_positions(&mut self, grammar: &Grammar, mut needs: Vec<Need>) {
        let new_names = new_names(grammar);
        while let Some((symbol, part)) = needs.pop() {
            let parts = &mut self.of_mut(symbol).parts;
            if parts.contains(&part) {
                continue;
            }
            parts.push(part);
            parts.order();
            // `error` starts where the first of the symbols that it replaces does, and that may be any.
            if symbol == Symbol::Terminal(grammar.error()) && part != Part::End {
                for &popped in grammar
                    .productions
                    .iter()
                    .flat_map(|production| &production.rhs)
                {
                    needs.push((popped, part_for_error(grammar, popped, part)));
                }
            }
            let Symbol::Nonterminal(nonterminal) = symbol else {
                continue;
            };
            for &new_name in &new_names[nonterminal] {
                needs.push((Symbol::Nonterminal(new_name), part));
            }
            for &id in &grammar.nonterminals[nonterminal].productions {
                let production = &grammar.productions[id];
                let places = Places::new(grammar, production);
                let origin = places.result(production.recipe.as_deref(), part);
                add_needs(places.rhs, origin.places(), &mut needs);
            }
        }
    }

    fn assign_stacks(&mut self, grammar: &Grammar, signature: &Signature) {
        let mut by_type: Map<RustType, StackId> = Map::default();
        let mut fields = Set::default();
        let terminals = grammar.terminals.ids().map(Symbol::Terminal);
        let nonterminals = grammar.nonterminals.ids().map(Symbol::Nonterminal);
        for symbol in terminals.chain(nonterminals) {
            let cell = self.of_mut(symbol);
            let value = if cell.has_value {
                value_type(grammar, symbol)
            } else {
                None
            };
            cell.has_value = value.is_some();
            let Some(ty) = cell_type(value, &cell.parts, signature) else {
                continue;
            };
            let stack = *by_type.entry(ty).or_insert_with_key(|ty| {
                self.stacks.push(Stack {
                    field: new_field(grammar.name(symbol), self.stacks.next_id(), &mut fields),
                    ty: ty.clone(),
                    spelled: signature.spell(ty),
                    span: value.map(|value| value.span),
                    symbols: Vec::new(),
                })
            });
            self.stacks[stack].symbols.push(symbol);
            self.of_mut(symbol).stack = Some(stack);
        }
    }

    pub fn of(&self, symbol: Symbol) -> &Cell {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal],
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal],
        }
    }

    fn of_mut(&mut self, symbol: Symbol) -> &mut Cell {
        match symbol {
            Symbol::Terminal(terminal) => &mut self.terminals[terminal],
            Symbol::Nonterminal(nonterminal) => &mut self.nonterminals[nonterminal],
        }
    }

    /// The stack of a nonterminal.
    pub fn result(&self, nonterminal: NonterminalId) -> Option<StackId> {
        self.nonterminals[nonterminal].stack
    }

    /// The index and the stack of each of `symbols` that carries something.
    pub fn carried<'a>(
        &'a self,
        symbols: &'a [Symbol],
    ) -> impl DoubleEndedIterator<Item = (usize, StackId)> + 'a {
        symbols
            .iter()
            .enumerate()
            .filter_map(|(index, &symbol)| Some((index, self.of(symbol).stack?)))
    }
}

/// For each rule, those that pass its value on, as `sum: p = product { p }` does. They are given its positions too, needed
/// or not, since a cell of the same type can stay where it is, and a large value is slow to move.
fn new_names(grammar: &Grammar) -> IdVec<NonterminalId, Vec<NonterminalId>> {
    let mut new_names = IdVec::filled(Vec::new(), grammar.nonterminals.len());
    let type_of = |rule| value_type(grammar, Symbol::Nonterminal(rule)).map(|ty| &ty.rust);
    for production in grammar.productions.iter() {
        if let [Symbol::Nonterminal(only)] = production.rhs[..]
            && let Some(recipe) = &production.recipe
            && matches!(&recipe.action.shape, Shape::Value { fields, .. } if fields.is_empty())
            && type_of(only) == type_of(production.lhs)
        {
            new_names[only].push(production.lhs);
        }
    }
    new_names
}

/// The part of a symbol that recovery pops which becomes `part` of `error`.
pub fn part_for_error(grammar: &Grammar, popped: Symbol, part: Part) -> Part {
    if part == Part::Start && grammar.recovers_as_lalrpop {
        places::left_part(grammar, popped)
    } else {
        part
    }
}

/// Has the symbols of `rhs` carry what is read at `places`.
fn add_needs(rhs: &[Symbol], places: &[Place], needs: &mut Vec<Need>) {
    for &place in places {
        if let Place::Of(index, part) = place {
            needs.push((rhs[index], part));
        }
    }
}

/// The type of a cell with this value and these positions, unless it has neither.
fn cell_type(value: Option<&Type>, positions: &[Part], signature: &Signature) -> Option<RustType> {
    let mut parts = Vec::new();
    if let Some(value) = value {
        parts.push(value.rust.clone());
    }
    for &part in positions {
        let location = signature.location_type.clone();
        parts.push(match part {
            Part::Span => RustType::path(&["__rt"], "TokenSpan", vec![location]),
            _ => location,
        });
    }
    if parts.len() > 1 {
        Some(RustType::tuple(parts))
    } else {
        parts.pop()
    }
}

/// A name for the stack of `symbol`. It has the stack's number only if it would otherwise be taken.
fn new_field(symbol: &str, stack: StackId, taken: &mut Set<String>) -> String {
    let mut field = format!("stack_{}", names::snake_case(symbol));
    while !taken.insert(field.clone()) {
        field = format!("{field}_{stack}");
    }
    field
}
