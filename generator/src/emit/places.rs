//! Restates the position keywords of an action in terms of the flat production that it ended up in.
//!
//! A production that matches nothing starts and ends where the last token ended. Applying that rule
//! to an inlined production as well is what keeps `%inline` from changing any position.

use crate::grammar::{Grammar, Symbol};
use crate::lower::action::{Position, Subject};
use crate::lower::flat::Recipe;

/// A position that can travel with a symbol on the stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    Start,
    End,
    /// The end of what precedes the symbol.
    Before,
}

impl Part {
    pub const ALL: [Part; 3] = [Part::Start, Part::End, Part::Before];

    pub fn name(self) -> &'static str {
        match self {
            Part::Start => "start",
            Part::End => "end",
            Part::Before => "before",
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

/// The first start in `unless_empty` that differs from the end beside it, or else `otherwise`.
pub struct Located {
    pub unless_empty: Vec<(Place, Place)>,
    pub otherwise: Place,
}

pub struct Places<'a> {
    pub grammar: &'a Grammar,
    pub rhs: &'a [Symbol],
}

impl Places<'_> {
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

    /// A position of the nonterminal that the whole production makes.
    pub fn result(&self, recipe: Option<&Recipe>, part: Part) -> Place {
        match part {
            Part::Start => self.start(recipe, 0),
            Part::End => Place::Last,
            Part::Before => self.boundary(0),
        }
    }

    /// A position in the action of `recipe`, which begins at `offset`.
    pub fn locate(&self, recipe: &Recipe, offset: usize, position: Position) -> Located {
        let extent = |subject| match subject {
            Subject::Production => (
                self.start(Some(recipe), offset),
                self.boundary(offset + recipe.width),
            ),
            Subject::Producer(index) => {
                let (operand, start) = recipe
                    .placed_operands(offset)
                    .nth(index)
                    .expect("the action was checked");
                (
                    self.start(operand.inlined.as_deref(), start),
                    self.boundary(start + operand.width()),
                )
            }
        };
        let mut unless_empty = Vec::new();
        let otherwise = match position {
            Position::Start(subject) => extent(subject).0,
            Position::End(subject) => extent(subject).1,
            Position::Before => self.boundary(offset),
            Position::SymbolStart => {
                let mut found = extent(Subject::Production).1;
                for (index, (operand, start)) in recipe.placed_operands(offset).enumerate() {
                    let symbols = &self.rhs[start..start + operand.width()];
                    if !symbols
                        .iter()
                        .all(|&symbol| self.grammar.is_nullable(symbol))
                    {
                        found = extent(Subject::Producer(index)).0;
                        break;
                    }
                    unless_empty
                        .extend((!symbols.is_empty()).then(|| extent(Subject::Producer(index))));
                }
                found
            }
        };
        Located {
            unless_empty,
            otherwise,
        }
    }
}
