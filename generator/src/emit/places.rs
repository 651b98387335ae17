//! Restates the position keywords of an action in terms of the flat production that it ended up in.
//!
//! A production that matches nothing starts and ends where the last token ended. Applying that rule
//! to an inlined production as well is what keeps `%inline` from changing any position.
//!
//! `$span` is not made of those positions. Each symbol under it carries the span of its real tokens,
//! and a reduction joins them.
//!
//! `$leftpos` and `$rightpos` are LALRPOP's. They see only the symbols of the flat production, and an empty one of those
//! lies where the next token starts.

use std::ops::Range;

use crate::grammar::{Grammar, Symbol};
use crate::lower::action::{Position, Subject};
use crate::lower::flat::{Operand, Production, Recipe};

/// A position that can travel with a symbol on the stack.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    Start,
    End,
    /// The end of what precedes the symbol.
    Before,
    /// Its `$leftpos` and `$rightpos`, if those can differ from its start and its end.
    Left,
    Right,
    /// Where its real tokens lie. It is the only part that is not a single position.
    Span,
}

impl Part {
    pub fn name(self) -> &'static str {
        match self {
            Part::Start => "start",
            Part::End => "end",
            Part::Before => "before",
            Part::Left => "left",
            Part::Right => "right",
            Part::Span => "span",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// Of the symbol at this index.
    Of(usize, Part),
    /// The end of the last token shifted, which the parser always knows.
    Last,
    /// The start of the lookahead, which the sink is told.
    Next,
}

/// What a part of a cell, or a `$span`, is made from.
pub enum Origin {
    Copied(Place),
    EmptySpan(Place),
    JoinedSpans(Vec<Place>),
}

impl Origin {
    pub fn places(&self) -> &[Place] {
        match self {
            Origin::Copied(place) | Origin::EmptySpan(place) => std::slice::from_ref(place),
            Origin::JoinedSpans(places) => places,
        }
    }
}

/// Where some symbols start and end.
#[derive(Clone, Copy)]
pub struct Extent {
    pub start: Place,
    pub end: Place,
}

/// The start of the first extent in `unless_empty` that is not empty, or else `otherwise`.
pub struct Located {
    pub unless_empty: Vec<Extent>,
    pub otherwise: Place,
}

impl Located {
    /// All places that the parser may have to look at.
    pub fn places(&self) -> Vec<Place> {
        let mut places = vec![self.otherwise];
        for extent in &self.unless_empty {
            places.extend([extent.start, extent.end]);
        }
        places
    }
}

/// The part that is the `$leftpos` of a symbol.
pub fn left_part(grammar: &Grammar, symbol: Symbol) -> Part {
    match &grammar.empty_edges {
        Some(edges) if edges.is_at_start(symbol) => Part::Left,
        _ => Part::Start,
    }
}

pub struct Places<'a> {
    grammar: &'a Grammar,
    pub rhs: &'a [Symbol],
    whole: Option<&'a Recipe>,
}

impl<'a> Places<'a> {
    pub fn new(grammar: &'a Grammar, production: &'a Production) -> Places<'a> {
        Places {
            grammar,
            rhs: &production.rhs,
            whole: production.recipe.as_deref(),
        }
    }

    /// The end of whatever precedes the symbol at `index`.
    fn boundary(&self, index: usize) -> Place {
        match index {
            _ if index == self.rhs.len() => Place::Last,
            0 => Place::Of(0, Part::Before),
            _ => Place::Of(index - 1, Part::End),
        }
    }

    /// The start of what begins at `offset`: an inlined recipe, or else one symbol.
    fn start(&self, mut inlined: Option<&Recipe>, offset: usize) -> Place {
        while let Some(recipe) = inlined {
            let Some(first) = recipe.operands.first() else {
                return self.boundary(offset);
            };
            inlined = first.inlined.as_deref();
        }
        Place::Of(offset, Part::Start)
    }

    /// The `$leftpos` of the symbol at `index`.
    fn left(&self, index: usize) -> Place {
        Place::Of(index, left_part(self.grammar, self.rhs[index]))
    }

    /// The `$rightpos` of the symbol at `index`.
    fn right(&self, index: usize) -> Place {
        match &self.grammar.empty_edges {
            Some(edges) if edges.is_at_end(self.rhs[index]) => Place::Of(index, Part::Right),
            _ => self.boundary(index + 1),
        }
    }

    /// The left of the symbol at `index` if that is among `symbols`, and otherwise the right of the one before.
    fn left_at(&self, index: usize, symbols: Range<usize>) -> Place {
        if index < symbols.end {
            self.left(index)
        } else if index > symbols.start {
            self.right(index - 1)
        } else {
            Place::Next
        }
    }

    /// The right of the symbol before `index` if that is among `symbols`, and otherwise the left of the one at `index`.
    fn right_at(&self, index: usize, symbols: Range<usize>) -> Place {
        if index > symbols.start {
            self.right(index - 1)
        } else {
            self.left_at(index, symbols)
        }
    }

    /// The symbols that `$leftpos` and `$rightpos` see in `recipe`. One with none of its own sees those of the nearest
    /// production of the user's that it is inlined in and that has some.
    fn symbols_in_sight(&self, recipe: &Recipe, offset: usize) -> Range<usize> {
        if recipe.width > 0 {
            return offset..offset + recipe.width;
        }
        let all = 0..self.rhs.len();
        let mut hosts = Vec::from_iter(self.whole.map(|whole| (whole, 0, all.clone())));
        while let Some((host, start, mut in_sight)) = hosts.pop() {
            if std::ptr::eq(host, recipe) && start == offset {
                return in_sight;
            }
            if host.width > 0 && !host.in_library {
                in_sight = start..start + host.width;
            }
            for (operand, start) in host.placed_operands(start) {
                hosts.extend(
                    operand
                        .inlined
                        .as_deref()
                        .map(|inner| (inner, start, in_sight.clone())),
                );
            }
        }
        all
    }

    /// A part of the nonterminal that the whole production makes.
    pub fn result(&self, recipe: Option<&Recipe>, part: Part) -> Origin {
        match part {
            Part::Start => Origin::Copied(self.start(recipe, 0)),
            Part::End => Origin::Copied(Place::Last),
            Part::Before => Origin::Copied(self.boundary(0)),
            Part::Left => Origin::Copied(self.left_at(0, 0..self.rhs.len())),
            Part::Right => Origin::Copied(self.right_at(self.rhs.len(), 0..self.rhs.len())),
            Part::Span => self.span_of_symbols(0, self.rhs.len()),
        }
    }

    /// A `$span` in the action of `recipe`, which begins at `offset`.
    pub fn span(&self, recipe: &Recipe, offset: usize, subject: Subject) -> Origin {
        let symbols = symbols_of(recipe, offset, subject);
        self.span_of_symbols(symbols.start, symbols.len())
    }

    fn span_of_symbols(&self, offset: usize, width: usize) -> Origin {
        if width == 0 {
            return Origin::EmptySpan(self.boundary(offset));
        }
        let symbols = offset..offset + width;
        Origin::JoinedSpans(symbols.map(|index| Place::Of(index, Part::Span)).collect())
    }

    /// A position in the action of `recipe`, which begins at `offset`.
    pub fn locate(&self, recipe: &Recipe, offset: usize, position: Position) -> Located {
        let otherwise = match position {
            Position::Start(subject) => self.extent(recipe, offset, subject).start,
            Position::End(subject) => self.extent(recipe, offset, subject).end,
            Position::Left(subject) => {
                let index = symbols_of(recipe, offset, subject).start;
                self.left_at(index, self.symbols_in_sight(recipe, offset))
            }
            Position::Right(subject) => {
                let index = symbols_of(recipe, offset, subject).end;
                self.right_at(index, self.symbols_in_sight(recipe, offset))
            }
            Position::Before => self.boundary(offset),
            Position::SymbolStart => return self.symbol_start(recipe, offset),
        };
        Located {
            unless_empty: Vec::new(),
            otherwise,
        }
    }

    fn extent(&self, recipe: &Recipe, offset: usize, subject: Subject) -> Extent {
        match subject {
            Subject::Production => Extent {
                start: self.start(Some(recipe), offset),
                end: self.boundary(offset + recipe.width),
            },
            Subject::Producer(index) => {
                let (operand, start) = placed_operand(recipe, offset, index);
                self.operand_extent(operand, start)
            }
        }
    }

    fn operand_extent(&self, operand: &Operand, offset: usize) -> Extent {
        Extent {
            start: self.start(operand.inlined.as_deref(), offset),
            end: self.boundary(offset + operand.width()),
        }
    }

    /// The start of the first operand that matched something, or else the end of the recipe.
    fn symbol_start(&self, recipe: &Recipe, offset: usize) -> Located {
        let mut located = Located {
            unless_empty: Vec::new(),
            otherwise: self.boundary(offset + recipe.width),
        };
        for (operand, start) in recipe.placed_operands(offset) {
            let symbols = &self.rhs[start..start + operand.width()];
            let extent = self.operand_extent(operand, start);
            if symbols
                .iter()
                .any(|&symbol| !self.grammar.is_nullable(symbol))
            {
                located.otherwise = extent.start;
                break;
            }
            if !symbols.is_empty() {
                located.unless_empty.push(extent);
            }
        }
        located
    }
}

/// The indices of the symbols that a subject covers, in a recipe that begins at `offset`.
fn symbols_of(recipe: &Recipe, offset: usize, subject: Subject) -> Range<usize> {
    match subject {
        Subject::Production => offset..offset + recipe.width,
        Subject::Producer(index) => {
            let (operand, start) = placed_operand(recipe, offset, index);
            start..start + operand.width()
        }
    }
}

fn placed_operand(recipe: &Recipe, offset: usize, index: usize) -> (&Operand, usize) {
    let placed = recipe.placed_operands(offset).nth(index);
    placed.expect("the action was checked")
}
