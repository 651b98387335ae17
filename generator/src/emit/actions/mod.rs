//! The action functions, which both back ends call. Each takes the cells of a right-hand side and
//! returns the cell of the left-hand side.

mod body;

use codegen::{Function, Impl};

use super::Context;
use super::cells::value_type;
use super::places::{Part, Place, Places};
use crate::grammar::{FlatGrammar, ProductionId, Symbol};
use crate::lower::flat::Production;
use crate::support::hash::Map;
use crate::support::ids::IdVec;
use body::{Body, Plain};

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
    pub fallible: bool,
    pub uses_parameters: bool,
    pub uses_last: bool,
}

impl Call {
    /// `grammar` and `last` are the caller's expressions for the `__Grammar` and the last position.
    pub fn expression(
        self,
        grammar: &str,
        last: &str,
        cells: impl IntoIterator<Item = String>,
    ) -> String {
        let extras = [
            self.uses_parameters.then_some(grammar),
            self.uses_last.then_some(last),
        ];
        let arguments: Vec<String> = extras
            .into_iter()
            .flatten()
            .map(str::to_string)
            .chain(cells)
            .collect();
        format!("Self::action_{}({})", self.function, arguments.join(", "))
    }
}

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

pub fn define(context: &Context<'_>) -> (IdVec<ProductionId, Reduction>, Impl) {
    let grammar = context.grammar;
    let mut block = context.block(&ALLOWED);
    let mut known = Map::default();
    let mut reductions = IdVec::default();
    for (id, production) in grammar.productions.entries() {
        reductions.push(forward(context, production).unwrap_or_else(|| {
            let body = Body::new(context, production);
            let (arguments, result) = signature(context, production, &body);
            let (fallible, uses_parameters, uses_last) =
                (body.fallible, body.uses_parameters, body.uses_last);
            let function = *known
                .entry((arguments, result, body.lines))
                .or_insert_with_key(|(arguments, result, lines)| {
                    let mut function = Function::new(format!("action_{id}"));
                    function.doc(format!(
                        "`{}` at `{}`",
                        grammar.show(id, None, FlatGrammar::label),
                        context.sources.place(production.span)
                    ));
                    arguments
                        .iter()
                        .for_each(|(pattern, ty)| _ = function.arg(pattern, ty));
                    result.iter().for_each(|ty| _ = function.ret(ty));
                    lines.iter().for_each(|line| _ = function.line(line));
                    block.push_fn(function);
                    id
                });
            Reduction::Call(Call {
                function,
                fallible,
                uses_parameters,
                uses_last,
            })
        }));
    }
    (reductions, block)
}

fn forward(context: &Context<'_>, production: &Production) -> Option<Reduction> {
    let (grammar, cells) = (context.grammar, &context.cells);
    let lhs = Symbol::Nonterminal(production.lhs);
    let Some(recipe) = production.recipe.as_deref() else {
        return Some(Reduction::Forward(None));
    };
    let made = cells.of(lhs);
    let index = match body::plain(grammar, &production.rhs, recipe, 0)? {
        Plain::Unit if value_type(grammar, lhs).is_some() => return None,
        Plain::Unit if made.stack.is_none() => return Some(Reduction::Forward(None)),
        Plain::Unit => 0,
        Plain::Symbol(index) => index,
    };
    let places = Places {
        grammar,
        rhs: &production.rhs,
    };
    let passes_on = |&part: &Part| match places.result(Some(recipe), part) {
        Place::Last => part == Part::End && index + 1 == production.rhs.len(),
        place => place == Place::Of(index, part),
    };
    (cells.of(*production.rhs.get(index)?) == made && made.parts.iter().all(passes_on))
        .then_some(Reduction::Forward(Some(index)))
}

/// The arguments, each a pattern and a type, and the result type.
fn signature(
    context: &Context<'_>,
    production: &Production,
    body: &Body<'_>,
) -> (Vec<(String, String)>, Option<String>) {
    let (cells, signature) = (&context.cells, &context.signature);
    let mut arguments = Vec::new();
    if body.uses_parameters {
        arguments.push(("__grammar".to_string(), "&mut Self".to_string()));
    }
    if body.uses_last {
        arguments.push(("__last".to_string(), format!("&{}", signature.location)));
    }
    for (index, stack) in cells.carried(&production.rhs) {
        let cell = cells.of(production.rhs[index]);
        let value = cell.value.then(|| {
            body.patterns[index]
                .clone()
                .unwrap_or_else(|| format!("__v{index}"))
        });
        let names: Vec<String> = value
            .into_iter()
            .chain(
                cell.parts
                    .iter()
                    .map(|&part| body::position_name(index, part)),
            )
            .collect();
        arguments.push((super::tuple(&names), cells.stacks[stack].ty.clone()));
    }
    // rustc quotes this line when it complains of a binding.
    if let Some((_, ty)) = arguments
        .last_mut()
        .filter(|_| body.patterns.iter().any(Option::is_some))
    {
        *ty += &format!(" /* {} */", context.sources.place(production.span));
    }
    let made = cells
        .result(production.lhs)
        .map(|stack| cells.stacks[stack].ty.clone());
    let result = if body.fallible {
        Some(format!(
            "__rt::Result<{}, {}>",
            made.as_deref().unwrap_or("()"),
            signature.error
        ))
    } else {
        made
    };
    (arguments, result)
}
