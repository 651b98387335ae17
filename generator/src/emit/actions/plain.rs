//! Finds the actions that only pass a value on, as `{ x }` and `{ () }` do. They need no code.

use crate::emit::cells::value_type;
use crate::grammar::{Grammar, Symbol};
use crate::lower::action::Shape;
use crate::lower::flat::{Operand, Recipe};

/// A value that takes no code to compute.
#[derive(Clone, Copy)]
pub enum Plain {
    Unit,
    /// That of the symbol at this index.
    Symbol(usize),
}

/// The value of a recipe that starts at `offset`, if it and all within it only pass values on.
pub fn of_recipe(
    grammar: &Grammar,
    rhs: &[Symbol],
    recipe: &Recipe,
    offset: usize,
) -> Option<Plain> {
    let wanted = match &recipe.action.shape {
        Shape::Tuple(parts) if parts.is_empty() => None,
        Shape::Value { producer, fields }
            if fields.is_empty() && !recipe.operands[*producer].reversed =>
        {
            Some(*producer)
        }
        _ => return None,
    };
    let mut value = Plain::Unit;
    for (index, (operand, start)) in recipe.placed_operands(offset).enumerate() {
        let inner = of_operand(grammar, rhs, operand, start)?;
        if wanted == Some(index) {
            value = inner;
        }
    }
    let Some(stated) = &recipe.ty else {
        return Some(value);
    };
    // Another type means a coercion or a mistake, and either is for rustc to see.
    let has_that_type = match value {
        Plain::Symbol(index) => value_type(grammar, rhs[index])?.rust == stated.rust,
        Plain::Unit => stated.rust.is_unit(),
    };
    if has_that_type { Some(value) } else { None }
}

/// The same for an operand that starts at `start`.
pub fn of_operand(
    grammar: &Grammar,
    rhs: &[Symbol],
    operand: &Operand,
    start: usize,
) -> Option<Plain> {
    match &operand.inlined {
        Some(recipe) => of_recipe(grammar, rhs, recipe, start),
        None if value_type(grammar, rhs[start]).is_some() => Some(Plain::Symbol(start)),
        None => Some(Plain::Unit),
    }
}
