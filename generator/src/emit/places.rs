//! Restates the position keywords of an action in terms of the flat production that it ended up in.
//!
//! A production that matches nothing starts and ends where the last token ended. Applying that rule
//! to an inlined production as well is what keeps `%inline` from changing any position.
//!
//! `$span` is not made of those positions. Each symbol under it carries the span of its real tokens,
//! and a reduction joins them.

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
    /// Where its real tokens lie. It is the only part that is not a single position.
    Span,
}

impl Part {
    pub fn name(self) -> &'static str {
        match self {
            Part::Start => "start",
            Part::End => "end",
            Part::Before => "before",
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

pub struct Places<'a> {
    grammar: &'a Grammar,
    pub rhs: &'a [Symbol],
}

impl<'a> Places<'a> {
    pub fn new(grammar: &'a Grammar, production: &'a Production) -> Places<'a> {
        Places {
            grammar,
            rhs: &production.rhs,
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

    /// A part of the nonterminal that the whole production makes.
    pub fn result(&self, recipe: Option<&Recipe>, part: Part) -> Origin {
        match part {
            Part::Start => Origin::Copied(self.start(recipe, 0)),
            Part::End => Origin::Copied(Place::Last),
            Part::Before => Origin::Copied(self.boundary(0)),
            Part::Span => self.span_of_symbols(0, self.rhs.len()),
        }
    }

    /// A `$span` in the action of `recipe`, which begins at `offset`.
    pub fn span(&self, recipe: &Recipe, offset: usize, subject: Subject) -> Origin {
        match subject {
            Subject::Production => self.span_of_symbols(offset, recipe.width),
            Subject::Producer(index) => {
                let (operand, start) = placed_operand(recipe, offset, index);
                self.span_of_symbols(start, operand.width())
            }
        }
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

fn placed_operand(recipe: &Recipe, offset: usize, index: usize) -> (&Operand, usize) {
    let placed = recipe.placed_operands(offset).nth(index);
    placed.expect("the action was checked")
}
