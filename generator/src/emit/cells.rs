//! Decides what each symbol carries on the stack: its value unless that is `()` or never used, and
//! only those of its positions that some action needs. That is its *cell*, a tuple if it has several
//! parts. Symbols whose cells have one type share a stack.

use super::places::{Part, Place, Places};
use super::signature::Signature;
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use crate::lower::action::Keyword;
use crate::lower::flat::Type;
use crate::support::hash::Map;
use crate::support::ids::{IdVec, define_id};
use crate::support::source::Span;

define_id!(StackId);

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Cell {
    pub value: bool,
    /// In the order of [`Part::ALL`].
    pub parts: Vec<Part>,
    /// There is none if there is nothing to carry.
    pub stack: Option<StackId>,
}

pub struct Stack {
    pub ty: String,
    /// Where the type of the value was given.
    pub span: Option<Span>,
}

pub struct Cells {
    terminals: IdVec<TerminalId, Cell>,
    nonterminals: IdVec<NonterminalId, Cell>,
    pub stacks: IdVec<StackId, Stack>,
    /// Whether any action uses a position.
    pub positions: bool,
}

/// The type of a symbol's value, unless it is `()`.
pub fn value_type(grammar: &Grammar, symbol: Symbol) -> Option<&Type> {
    let ty = match symbol {
        Symbol::Terminal(terminal) => grammar.terminals[terminal].ty.as_ref(),
        Symbol::Nonterminal(nonterminal) => grammar.nonterminals[nonterminal].ty.as_ref().ok(),
    };
    ty.filter(|ty| &*ty.text != "()")
}

impl Cells {
    pub fn new(grammar: &Grammar, signature: &Signature) -> Cells {
        let mut cells = Cells {
            terminals: IdVec::filled(Cell::default(), grammar.terminals.len()),
            nonterminals: IdVec::filled(
                Cell {
                    value: true,
                    ..Cell::default()
                },
                grammar.nonterminals.len(),
            ),
            stacks: IdVec::default(),
            positions: false,
        };
        let mut needs = cells.needs_of_actions(grammar);
        // A nonterminal gets a position from the symbols of its productions.
        while let Some((symbol, part)) = needs.pop() {
            let parts = &mut cells.of_mut(symbol).parts;
            if parts.contains(&part) {
                continue;
            }
            parts.push(part);
            let Symbol::Nonterminal(nonterminal) = symbol else {
                continue;
            };
            for &production in &grammar.nonterminals[nonterminal].productions {
                let production = &grammar.productions[production];
                let places = Places {
                    grammar,
                    rhs: &production.rhs,
                };
                if let Place::Of(index, part) = places.result(production.recipe.as_deref(), part) {
                    needs.push((production.rhs[index], part));
                }
            }
        }
        cells.assign_stacks(grammar, signature);
        cells
    }

    /// Marks the values that actions bind, and lists the positions that they use.
    fn needs_of_actions(&mut self, grammar: &Grammar) -> Vec<(Symbol, Part)> {
        let mut needs = Vec::new();
        for production in grammar.productions.iter() {
            let places = Places {
                grammar,
                rhs: &production.rhs,
            };
            production.for_each_recipe(&mut |recipe, offset| {
                for ((operand, index), binding) in
                    recipe.placed_operands(offset).zip(&recipe.action.bindings)
                {
                    if binding.is_some() && operand.inlined.is_none() {
                        self.of_mut(production.rhs[index]).value = true;
                    }
                }
                for (_, keyword) in &recipe.action.keywords {
                    let positions = match *keyword {
                        Keyword::Value(_) => continue,
                        Keyword::Position(position) | Keyword::Offset(position) => [position; 2],
                        Keyword::Range(start, end) => [start, end],
                    };
                    self.positions = true;
                    for located in positions.map(|position| places.locate(recipe, offset, position))
                    {
                        for place in located
                            .unless_empty
                            .iter()
                            .flat_map(|&(start, end)| [start, end])
                            .chain([located.otherwise])
                        {
                            if let Place::Of(index, part) = place {
                                needs.push((production.rhs[index], part));
                            }
                        }
                    }
                }
            });
        }
        needs
    }

    fn assign_stacks(&mut self, grammar: &Grammar, signature: &Signature) {
        let mut known: Map<String, StackId> = Map::default();
        for symbol in grammar
            .terminals
            .ids()
            .map(Symbol::Terminal)
            .chain(grammar.nonterminals.ids().map(Symbol::Nonterminal))
        {
            let ty = value_type(grammar, symbol).filter(|_| self.of(symbol).value);
            let parts: Vec<Part> = Part::ALL
                .into_iter()
                .filter(|part| self.of(symbol).parts.contains(part))
                .collect();
            let types: Vec<&str> = ty
                .iter()
                .map(|ty| &*ty.text)
                .chain(parts.iter().map(|_| &*signature.location))
                .collect();
            let stack = (!types.is_empty()).then(|| {
                let stack = Stack {
                    ty: super::tuple(&types),
                    span: ty.map(|ty| ty.span),
                };
                *known
                    .entry(stack.ty.replace(' ', ""))
                    .or_insert_with(|| self.stacks.push(stack))
            });
            *self.of_mut(symbol) = Cell {
                value: ty.is_some(),
                parts,
                stack,
            };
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
