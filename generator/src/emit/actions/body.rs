//! The statements of one action function.
//!
//! Inlined actions run first, left to right, each in a block of its own. The host's names are bound
//! only after them, so they cannot be captured.

use crate::emit::cells::value_type;
use crate::emit::places::{Part, Place, Places};
use crate::emit::signature::{Parameter, Passing};
use crate::emit::{Context, tuple, verbatim};
use crate::grammar::{Grammar, Symbol};
use crate::lower::action::{self, Action, Binding, Keyword, Position, Shape};
use crate::lower::flat::{Operand, Production, Recipe};
use crate::syntax::tree::Setting;

/// A value that takes no code to compute.
#[derive(Clone, Copy)]
pub enum Plain {
    Unit,
    /// That of the symbol at this index.
    Symbol(usize),
}

/// The value of a recipe that starts at `offset`, if it and all within it only pass values on.
pub fn plain(grammar: &Grammar, rhs: &[Symbol], recipe: &Recipe, offset: usize) -> Option<Plain> {
    let wanted = match &recipe.action.shape {
        Shape::Tuple(parts) if parts.is_empty() => None,
        Shape::Value(index, path) if path.is_empty() && !recipe.operands[*index].reversed => {
            Some(*index)
        }
        _ => return None,
    };
    let mut value = Plain::Unit;
    for (index, (operand, start)) in recipe.placed_operands(offset).enumerate() {
        let inner = plain_operand(grammar, rhs, operand, start)?;
        if wanted == Some(index) {
            value = inner;
        }
    }
    // Another type means a coercion or a mistake, and either is for rustc to see.
    let found = match value {
        Plain::Symbol(index) => &value_type(grammar, rhs[index])?.text,
        Plain::Unit => "()",
    };
    recipe
        .ty
        .as_ref()
        .is_none_or(|ty| &*ty.text == found)
        .then_some(value)
}

fn plain_operand(
    grammar: &Grammar,
    rhs: &[Symbol],
    operand: &Operand,
    start: usize,
) -> Option<Plain> {
    match &operand.inlined {
        Some(recipe) => plain(grammar, rhs, recipe, start),
        None => Some(value_type(grammar, rhs[start]).map_or(Plain::Unit, |_| Plain::Symbol(start))),
    }
}

pub fn position_name(index: usize, part: Part) -> String {
    format!("__{}{index}", part.name())
}

pub struct Body<'a> {
    context: &'a Context<'a>,
    places: Places<'a>,
    pub lines: Vec<String>,
    /// By symbol: the pattern of its argument, if the action binds its value there.
    pub patterns: Vec<Option<String>>,
    pub fallible: bool,
    pub uses_parameters: bool,
    pub uses_last: bool,
    indent: usize,
    inlined: usize,
}

impl<'a> Body<'a> {
    pub fn new(context: &'a Context<'a>, production: &'a Production) -> Body<'a> {
        let places = Places {
            grammar: context.grammar,
            rhs: &production.rhs,
        };
        let mut body = Body {
            context,
            places,
            lines: Vec::new(),
            patterns: vec![None; production.rhs.len()],
            fallible: false,
            uses_parameters: false,
            uses_last: false,
            indent: 0,
            inlined: 0,
        };
        let Some(recipe) = production.recipe.as_deref() else {
            return body;
        };

        let owned = body.bring_parameters(production);
        if !body.uses_parameters && body.is_simple(production, recipe) {
            body.simple(recipe);
            return body;
        }
        if owned.is_empty() {
            body.recipe(recipe, 0);
        } else {
            body.block("__value", recipe, 0);
        }
        for parameter in owned {
            let note = format!(
                "{}: later actions need this parameter too",
                context.sources.place(production.span)
            );
            body.line(&format!(
                "__grammar.parameter_{} = __rt::Some({}); // {note}",
                parameter.word, parameter.name
            ));
        }

        let cell = context.cells.of(Symbol::Nonterminal(production.lhs));
        let mut made: Vec<String> = cell
            .value
            .then(|| "__value".to_string())
            .into_iter()
            .collect();
        for &part in &cell.parts {
            let place = body.places.result(Some(recipe), part);
            made.push(format!("__rt::at({})", body.place(place)));
        }
        if body.fallible {
            body.line(&format!("__rt::Ok({})", tuple(&made)));
        } else if !made.is_empty() {
            body.line(&tuple(&made));
        }
        body
    }

    /// Whether the action can be the whole function as it stands, with its bindings as the arguments.
    fn is_simple(&self, production: &Production, recipe: &Recipe) -> bool {
        let (action, cells) = (&recipe.action, &self.context.cells);
        let is_argument =
            |((operand, binding), &symbol): ((&Operand, &Option<Binding>), &Symbol)| {
                let is_plain = |binding: &Binding| {
                    !binding.positional && !binding.pattern.contains(char::is_uppercase)
                };
                !operand.reversed
                    && binding
                        .as_ref()
                        .is_none_or(|binding| is_plain(binding) && cells.of(symbol).value)
            };
        recipe
            .operands
            .iter()
            .all(|operand| operand.inlined.is_none())
            && recipe
                .operands
                .iter()
                .zip(&action.bindings)
                .zip(&production.rhs)
                .all(is_argument)
            && cells
                .of(Symbol::Nonterminal(production.lhs))
                .parts
                .is_empty()
            && !self.can_fail(action)
    }

    fn simple(&mut self, recipe: &Recipe) {
        let (action, sources) = (&recipe.action, self.context.sources);
        self.patterns = action
            .bindings
            .iter()
            .map(|binding| Some(binding.as_ref()?.pattern.clone()))
            .collect();
        let code = self.code(recipe, 0);
        self.line(&format!(
            "{} // {}",
            code.trim(),
            verbatim::last_place(sources, &action.code)
        ));
    }

    /// The action without its braces, and with its keywords replaced.
    fn code(&mut self, recipe: &Recipe, offset: usize) -> String {
        let keywords = recipe.action.keywords.iter();
        let edits = keywords
            .map(|(range, keyword)| (range.clone(), self.keyword(recipe, offset, *keyword)))
            .collect();
        verbatim::lines(self.context.sources, &recipe.action.code, edits)
    }

    fn has_errors(&self) -> bool {
        self.context
            .grammar
            .interface
            .setting(Setting::Error)
            .is_some()
    }

    fn can_fail(&self, action: &Action) -> bool {
        action.has_try || self.has_errors() && (action.has_return || action.has_macro)
    }

    fn line(&mut self, text: &str) {
        self.lines
            .push(format!("{}{text}", "    ".repeat(self.indent)));
    }

    /// Binds the parameters that the actions name, and returns those that must be given back.
    fn bring_parameters(&mut self, production: &Production) -> Vec<&'a Parameter> {
        let mut owned = Vec::new();
        for parameter in &self.context.signature.parameters {
            let mut named = false;
            production.for_each_recipe(&mut |recipe, _| {
                named |= has_word(&recipe.action.code.text, &parameter.word)
            });
            if !named {
                continue;
            }
            self.uses_parameters = true;
            let Parameter { word, name, .. } = parameter;
            self.line("#[allow(unused_mut, unused_variables)]");
            self.line(&match parameter.passing {
                Passing::Shared => format!("let {name} = __grammar.parameter_{word};"),
                Passing::Unique => format!("let {name} = &mut *__grammar.parameter_{word};"),
                Passing::Owned => {
                    format!("let mut {name} = __rt::take(&mut __grammar.parameter_{word});")
                }
            });
            owned.extend((parameter.passing == Passing::Owned).then_some(parameter));
        }
        owned
    }

    fn block(&mut self, name: &str, recipe: &Recipe, offset: usize) {
        self.line(&format!("let {name} = {{"));
        self.indent += 1;
        self.recipe(recipe, offset);
        if recipe.ty.as_ref().is_none_or(|ty| &*ty.text != "()") {
            self.line("__value");
        }
        self.indent -= 1;
        self.line("};");
    }

    /// Leaves the value of a recipe in `__value`.
    fn recipe(&mut self, recipe: &Recipe, offset: usize) {
        let (action, sources) = (&recipe.action, self.context.sources);
        let operands: Vec<String> = recipe
            .placed_operands(offset)
            .map(|(operand, start)| self.operand(operand, start))
            .collect();
        for ((value, binding), operand) in operands
            .into_iter()
            .zip(&action.bindings)
            .zip(&recipe.operands)
        {
            let Some(binding) = binding else { continue };
            let value = if operand.reversed {
                format!("__rt::reversed({value})")
            } else {
                value
            };
            if binding.positional {
                self.line("#[allow(unused_mut)]");
            }
            // The grammar's conventions are not Rust's.
            if !binding.positional && binding.pattern.contains(char::is_uppercase) {
                self.line("#[allow(non_snake_case)]");
            }
            let mutable = if binding.positional { "mut " } else { "" };
            self.line(&format!(
                "let {mutable}{} = {value}; // {}",
                binding.pattern,
                sources.place(binding.span)
            ));
        }
        let code = format!("{{{}}}", self.code(recipe, offset));
        let ty = recipe.ty.as_ref().map_or("_", |ty| &ty.text);
        let code = self.control_flow(action, code, ty);
        let annotation = if recipe.ty.is_some() {
            format!(": {ty}")
        } else {
            String::new()
        };
        self.line(&format!(
            "let __value{annotation} = {code}; // {}",
            verbatim::last_place(sources, &action.code)
        ));
    }

    /// An expression for the value of an operand, after any statements that compute it.
    fn operand(&mut self, operand: &Operand, start: usize) -> String {
        match (
            plain_operand(self.context.grammar, self.places.rhs, operand, start),
            &operand.inlined,
        ) {
            (Some(Plain::Symbol(index)), _) => format!("__v{index}"),
            (None, Some(recipe)) => {
                self.inlined += 1;
                let name = format!("__inlined{}", self.inlined);
                self.block(&name, recipe, start);
                name
            }
            _ => "()".to_string(),
        }
    }

    /// Notes whether an action can fail, and keeps its `return` from leaving more than the action.
    /// Under `%error` an action is the body of a function that returns a `Result`, with `Ok` implied.
    fn control_flow(&mut self, action: &Action, code: String, ty: &str) -> String {
        self.fallible |= self.can_fail(action);
        match (action.has_return, self.has_errors()) {
            (false, _) => code,
            (true, false) => format!("__rt::run(|| -> {ty} {code})"),
            (true, true) => {
                let result = format!("__rt::Result<{ty}, {}>", self.context.signature.error);
                format!("__rt::run(|| -> {result} {{ let __value = {code}; __rt::Ok(__value) }})?")
            }
        }
    }

    fn keyword(&mut self, recipe: &Recipe, offset: usize, keyword: Keyword) -> String {
        let mut locate = |position: Position| {
            let located = self.places.locate(recipe, offset, position);
            let last = self.place(located.otherwise);
            let step = |next, &(start, end)| {
                format!(
                    "__rt::symbol_start({}, {}, {next})",
                    self.place(start),
                    self.place(end)
                )
            };
            located.unless_empty.iter().rev().fold(last, step)
        };
        match keyword {
            Keyword::Value(index) => action::positional(index),
            Keyword::Position(position) => format!("__rt::at({})", locate(position)),
            Keyword::Offset(position) => format!("__rt::offset({})", locate(position)),
            Keyword::Range(start, end) => format!("__rt::span({}, {})", locate(start), locate(end)),
        }
    }

    /// A reference to a position.
    fn place(&mut self, place: Place) -> String {
        match place {
            Place::Of(index, part) => format!("&{}", position_name(index, part)),
            Place::Last => {
                self.uses_last = true;
                "__last".to_string()
            }
        }
    }
}

/// Looks into strings as well, since a format string can name a variable.
fn has_word(code: &str, word: &str) -> bool {
    let continues = |c: char| c.is_alphanumeric() || c == '_';
    code.match_indices(word).any(|(start, _)| {
        !code[..start].ends_with(continues) && !code[start + word.len()..].starts_with(continues)
    })
}
