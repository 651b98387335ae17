//! The action functions, which all back ends call. Each takes the cells of a right-hand side and
//! returns the cell of the left-hand side. Productions that would have the same function share it.

mod body;
mod plain;

use super::cells::value_type;
use super::code::{Code, Function, tuple};
use super::context::Context;
use super::names;
use super::places::{Part, Place, Places};
use super::writer::Writer;
use crate::grammar::{ProductionId, Symbol};
use crate::lower::flat::{Production, Recipe};
use crate::support::hash::Map;
use crate::support::ids::IdVec;
use crate::support::order::Order;
use body::{Body, Needs};
use plain::Plain;

/// Lints that the code around an action sets off, or that only the grammar's types could satisfy.
const ALLOWED: [&str; 14] = [
    "unreachable_code",
    "clippy::diverging_sub_expression",
    "clippy::elidable_lifetime_names",
    "clippy::let_and_return",
    "clippy::let_unit_value",
    "clippy::needless_pass_by_value",
    "clippy::no_effect_underscore_binding",
    "clippy::redundant_locals",
    "clippy::semicolon_if_nothing_returned",
    "clippy::too_many_arguments",
    "clippy::trivially_copy_pass_by_ref",
    "clippy::type_complexity",
    "clippy::unnecessary_wraps",
    "clippy::unused_unit",
];

pub type Reductions = IdVec<ProductionId, Reduction>;

/// How a production makes its cell.
#[derive(Clone, Copy)]
pub enum Reduction {
    /// It passes on the cell at this index, or has none to make. No code runs.
    Forward(Option<usize>),
    Call(Call),
}

#[derive(Clone, Copy)]
pub struct Call {
    /// The first production with this very function, which it is named after.
    function: ProductionId,
    pub needs: Needs,
}

impl Call {
    /// `grammar` and `last` are the caller's expressions for the `__Grammar` and the last position.
    pub fn expression(
        self,
        grammar: &str,
        last: &str,
        cells: impl IntoIterator<Item = String>,
    ) -> String {
        let mut arguments = Vec::new();
        if self.needs.parameters {
            arguments.push(grammar.to_string());
        }
        if self.needs.last_position {
            arguments.push(last.to_string());
        }
        arguments.extend(cells);
        format!("Self::action_{}({})", self.function, arguments.join(", "))
    }
}

/// A function without its name.
#[derive(PartialEq, Eq, Hash)]
struct Definition {
    arguments: Vec<Argument>,
    result: Option<String>,
    body: Code,
}

#[derive(PartialEq, Eq, Hash)]
struct Argument {
    pattern: String,
    ty: String,
}

/// Writes the functions, and returns how each production is reduced.
pub fn write(context: &Context<'_>, writer: &mut Writer) -> Reductions {
    let mut first_users: Map<Definition, ProductionId> = Map::default();
    let mut reductions = Reductions::default();
    for (id, production) in context.grammar.productions.entries() {
        let Some(recipe) = production.recipe.as_deref() else {
            reductions.push(Reduction::Forward(None));
            continue;
        };
        if let Some(reduction) = forward(context, production, recipe) {
            reductions.push(reduction);
            continue;
        }
        let body = body::build(context, production, recipe);
        let needs = body.needs;
        let definition = Definition {
            arguments: arguments(context, production, recipe, &body),
            result: result_type(context, production, needs),
            body: body.code,
        };
        let function = *first_users.entry(definition).or_insert(id);
        reductions.push(Reduction::Call(Call { function, needs }));
    }

    let mut definitions: Vec<_> = first_users.into_iter().collect();
    definitions.order_by_key(|&(_, id)| id);
    let mut block = context.grammar_impl(&ALLOWED);
    for (definition, id) in definitions {
        block.functions.push(function(context, id, definition));
    }
    writer.implementation(&block);
    reductions
}

fn function(context: &Context<'_>, id: ProductionId, definition: Definition) -> Function {
    let production = names::code_span(&context.show(id));
    let place = context.sources.place(context.grammar.productions[id].span);
    let mut function = Function::new(&format!("action_{id}"));
    function.head.doc(format!("{production} at `{place}`"));
    for argument in definition.arguments {
        function.head.arg(argument.pattern, argument.ty);
    }
    if let Some(ty) = definition.result {
        function.head.ret(ty);
    }
    function.body = definition.body;
    function
}

/// The reduction of a production that needs no function, since it has no cell to make, or since one
/// of its symbols has that very cell.
fn forward(context: &Context<'_>, production: &Production, recipe: &Recipe) -> Option<Reduction> {
    let grammar = context.grammar;
    let lhs = Symbol::Nonterminal(production.lhs);
    let made = context.cells.of(lhs);
    let index = match plain::of_recipe(grammar, &production.rhs, recipe, 0)? {
        Plain::Unit if value_type(grammar, lhs).is_some() => return None,
        Plain::Unit if made.stack.is_none() => return Some(Reduction::Forward(None)),
        Plain::Unit => 0,
        Plain::Symbol(index) => index,
    };
    if context.cells.of(*production.rhs.get(index)?) != made {
        return None;
    }
    let places = Places::new(grammar, production);
    for &part in &made.parts {
        let is_the_same = match places.result(Some(recipe), part).places() {
            [Place::Last] => part == Part::End && index + 1 == production.rhs.len(),
            places => places == [Place::Of(index, part)],
        };
        if !is_the_same {
            return None;
        }
    }
    Some(Reduction::Forward(Some(index)))
}

fn arguments(
    context: &Context<'_>,
    production: &Production,
    recipe: &Recipe,
    body: &Body,
) -> Vec<Argument> {
    let cells = &context.cells;
    let mut arguments = Vec::new();
    if body.needs.parameters {
        arguments.push(Argument {
            pattern: "__grammar".to_string(),
            ty: "&mut Self".to_string(),
        });
    }
    if body.needs.last_position {
        arguments.push(Argument {
            pattern: "__last".to_string(),
            ty: format!("&{}", context.signature.location),
        });
    }
    let mut has_binding = false;
    for (index, stack) in cells.carried(&production.rhs) {
        let cell = cells.of(production.rhs[index]);
        let mut patterns = Vec::new();
        if body.binds_arguments
            && let Some(binding) = &recipe.action.bindings[index]
        {
            has_binding = true;
            patterns.push(binding.pattern.clone());
        } else if cell.has_value {
            patterns.push(format!("__v{index}"));
        }
        for &part in &cell.parts {
            patterns.push(body::position_name(index, part));
        }
        arguments.push(Argument {
            pattern: tuple(&patterns),
            ty: cells.stacks[stack].spelled.clone(),
        });
    }
    // rustc quotes this line when it complains of a binding.
    if has_binding && let Some(last) = arguments.last_mut() {
        last.ty = context.with_place(&last.ty, production.span);
    }
    arguments
}

fn result_type(context: &Context<'_>, production: &Production, needs: Needs) -> Option<String> {
    let cells = &context.cells;
    let made = cells
        .result(production.lhs)
        .map(|stack| &*cells.stacks[stack].spelled);
    if needs.result {
        let value = made.unwrap_or("()");
        let error = context.signature.action_error(needs.parse_error);
        Some(format!("__rt::Result<{value}, {error}>"))
    } else {
        made.map(str::to_string)
    }
}
