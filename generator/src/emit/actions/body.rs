//! The statements of one action function.
//!
//! Inlined actions run first, left to right, each in a block of its own. The host's names are bound
//! only after them, so they cannot be captured. With `%inline sign: "-" { -1 }`, the production
//! `s = sign; n = INT { s * n }` becomes:
//!
//! ```text
//! let __inlined1 = { let __value: i64 = { -1 }; __value };
//! let s = __inlined1;
//! let n = __v1;
//! let __value: i64 = { s * n };
//! __value
//! ```

use super::plain::{self, Plain};
use crate::emit::cells::notes_its_place;
use crate::emit::code::{Code, Phrase, tuple};
use crate::emit::context::Context;
use crate::emit::places::{Origin, Part, Place, Places};
use crate::emit::signature::Parameter;
use crate::emit::user_code::{self, Edit, UserCode};
use crate::emit::{parameters, reports, runtime, values};
use crate::grammar::Symbol;
use crate::lower::action::{self, Action, Binding, Keyword, Position, Subject};
use crate::lower::flat::{Operand, Production, Recipe};
use crate::syntax::rust;
use crate::syntax::tree::Setting;

/// What an action function takes or gives besides cells.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    /// It takes the `__Grammar`, for the `%parameter`s, the reports or the start of the lookahead.
    pub parameters: bool,
    /// It takes the end of the last token that was shifted.
    pub last_position: bool,
    /// It can fail, and so returns a `Result`.
    pub result: bool,
    /// The error of that is a `ParseError`, and not the `%error` type.
    pub parse_error: bool,
}

pub struct Body {
    pub code: Code,
    pub needs: Needs,
    /// Whether the action's own patterns are the function's arguments, with no `let` for them.
    pub binds_arguments: bool,
}

/// The variable that holds a position of the symbol at `index`.
pub fn position_name(index: usize, part: Part) -> String {
    format!("__{}{index}", part.name())
}

pub fn build(context: &Context<'_>, production: &Production, recipe: &Recipe) -> Body {
    let mut builder = Builder {
        context,
        production,
        places: Places::new(context.grammar, production),
        needs: Needs::default(),
        inlined: 0,
    };
    let parameters = named_parameters(context, production);
    let mut has_reports = false;
    production.for_each_recipe(&mut |recipe, _| {
        builder.needs.parse_error |= recipe.action.is_fallible;
        has_reports |=
            recipe.action.report().is_some() || notes_its_place(context.grammar, &recipe.action);
    });
    let may_need_next = context.grammar.looks_ahead && production.rhs.is_empty();
    builder.needs.parameters = !parameters.is_empty() || has_reports || may_need_next;
    let binds_arguments = !builder.needs.parameters && builder.can_stand_alone(recipe);
    let code = if binds_arguments {
        builder.alone(recipe)
    } else {
        let mut code = Code::new();
        if has_reports {
            code.line(format!(
                "let {} = &mut __grammar.{};",
                reports::VARIABLE,
                reports::FIELD
            ));
        }
        code.append(builder.with_parameters(recipe, &parameters));
        code.append(builder.result(recipe));
        code
    };
    Body {
        code,
        needs: builder.needs,
        binds_arguments,
    }
}

struct Builder<'a> {
    context: &'a Context<'a>,
    production: &'a Production,
    places: Places<'a>,
    needs: Needs,
    /// How many inlined actions have been given a variable.
    inlined: usize,
}

impl Builder<'_> {
    /// Whether the action can be the whole function as it stands, with its bindings as the arguments.
    fn can_stand_alone(&self, recipe: &Recipe) -> bool {
        let cells = &self.context.cells;
        for (index, operand) in recipe.operands.iter().enumerate() {
            if operand.inlined.is_some() || operand.reversed {
                return false;
            }
            if let Some(binding) = &recipe.action.bindings[index] {
                let has_value = cells.of(self.production.rhs[index]).has_value;
                if !has_value || allowed_lint(binding).is_some() {
                    return false;
                }
            }
        }
        let made = cells.of(Symbol::Nonterminal(self.production.lhs));
        made.parts.is_empty() && !self.can_fail(&recipe.action)
    }

    fn alone(&mut self, recipe: &Recipe) -> Code {
        let sources = self.context.sources;
        let edits = self.keyword_edits(recipe, 0);
        let code = UserCode::function_body(sources, &recipe.action.code, edits);
        let place = user_code::last_place(sources, &recipe.action.code);
        Code::of(Phrase::from(code).followed_by(&format!(" // {place}")))
    }

    /// Leaves the value in `__value`, with `parameters` in scope while it is computed.
    fn with_parameters(&mut self, recipe: &Recipe, parameters: &[&Parameter]) -> Code {
        let loan = parameters::lend(self.context, parameters, "__grammar", self.production.span);
        let mut code = loan.before;
        if loan.after.is_empty() {
            self.evaluate(recipe, 0, &mut code);
        } else {
            self.evaluate_in_block("__value", recipe, 0, &mut code);
            code.append(loan.after);
        }
        code
    }

    /// The function's last expression, which makes the cell of the left-hand side.
    fn result(&mut self, recipe: &Recipe) -> Code {
        let cell = self
            .context
            .cells
            .of(Symbol::Nonterminal(self.production.lhs));
        let mut parts = Vec::new();
        if cell.has_value {
            parts.push("__value".to_string());
        }
        for &part in &cell.parts {
            let origin = self.places.result(Some(recipe), part);
            parts.push(self.make(&origin));
        }
        if self.needs.result {
            Code::of(format!("__rt::Result::Ok({})", tuple(&parts)))
        } else if parts.is_empty() {
            Code::new()
        } else {
            Code::of(tuple(&parts))
        }
    }

    fn can_fail(&self, action: &Action) -> bool {
        let may_return = action.has_return || action.has_macro;
        action.has_try || may_return && self.context.has_setting(Setting::Error)
    }

    /// Leaves the value of a recipe in the variable `name`, and none of its bindings in scope.
    fn evaluate_in_block(&mut self, name: &str, recipe: &Recipe, offset: usize, code: &mut Code) {
        let mut body = Code::new();
        self.evaluate(recipe, offset, &mut body);
        if recipe.ty.as_ref().is_none_or(|ty| !ty.rust.is_unit()) {
            body.line("__value");
        }
        code.block(format!("let {name} ="), body).tail(";");
    }

    /// Leaves the value of a recipe in `__value`.
    fn evaluate(&mut self, recipe: &Recipe, offset: usize, code: &mut Code) {
        let mut values = Vec::new();
        for (operand, start) in recipe.placed_operands(offset) {
            values.push(self.operand(operand, start, code));
        }
        for (index, mut value) in values.into_iter().enumerate() {
            let Some(binding) = &recipe.action.bindings[index] else {
                continue;
            };
            if recipe.operands[index].reversed {
                value = runtime::action::reversed(&value);
            }
            if let Some(lint) = allowed_lint(binding) {
                code.attribute(&format!("allow({lint})"));
            }
            // A name may be there only for `$span(name)` or the like.
            if recipe
                .action
                .keywords
                .iter()
                .any(|used| used.keyword.locates(index))
            {
                code.attribute("allow(unused_variables)");
            }
            let mutable = if binding.positional { "mut " } else { "" };
            let place = self.context.sources.place(binding.span);
            code.line(format!(
                "let {mutable}{} = {value}; // {place}",
                binding.pattern
            ));
        }
        if notes_its_place(self.context.grammar, &recipe.action) {
            let origin = self.places.span(recipe, offset, Subject::Production);
            let span = runtime::action::range_of(&self.make(&origin));
            code.line(runtime::action::enter(reports::VARIABLE, &span) + ";");
        }
        self.run_action(recipe, offset, code);
        if recipe.action.report().is_some() {
            self.needs.result = true;
            code.line(runtime::action::check_reports(reports::VARIABLE) + "?;");
        }
    }

    /// An expression for the value of an operand. Any statements that compute it are added to `code`.
    fn operand(&mut self, operand: &Operand, start: usize, code: &mut Code) -> String {
        let plain = plain::of_operand(self.context.grammar, &self.production.rhs, operand, start);
        match (plain, &operand.inlined) {
            (Some(Plain::Symbol(index)), _) => format!("__v{index}"),
            (None, Some(recipe)) => {
                self.inlined += 1;
                let name = format!("__inlined{}", self.inlined);
                self.evaluate_in_block(&name, recipe, start, code);
                name
            }
            _ => "()".to_string(),
        }
    }

    /// Adds the statement that has the user's code. If that has a `return`, it runs in a closure, so
    /// that it leaves no more than the action.
    fn run_action(&mut self, recipe: &Recipe, offset: usize, code: &mut Code) {
        let context = self.context;
        let action = &recipe.action;
        self.needs.result |= self.can_fail(action);
        let edits = self.keyword_edits(recipe, offset);
        let block = Phrase::from(UserCode::block(context.sources, &action.code, edits));
        let end = format!(
            "; // {}",
            user_code::last_place(context.sources, &action.code)
        );

        let mut ty = "_".to_string();
        let mut start = "let __value = ".to_string();
        if let Some(stated) = &recipe.ty {
            ty = context.signature.spell(&stated.rust);
            start = format!("let __value: {ty} = ");
        }
        // A `?` must convert to the `%error` type, whatever the function returns.
        let is_confined = action.has_return || self.needs.parse_error && self.can_fail(action);
        if action.is_fallible {
            let result = format!("__rt::Result<{ty}, {}>", context.signature.parse_error());
            let closure = runtime::action::open_closure(&result);
            code.line(block.between(&format!("{start}{closure} "), &format!(")?{end}")));
        } else if !is_confined {
            code.line(block.between(&start, &end));
        } else if context.has_setting(Setting::Error) {
            // Here an action is the body of a function that returns a `Result`, with `Ok` implied.
            let result = format!("__rt::Result<{ty}, {}>", context.signature.error);
            let mut body = Code::of(block.between("let __value = ", &end));
            body.line("__rt::Result::Ok(__value)");
            code.block(start + &runtime::action::open_closure(&result), body)
                .tail(format!(")?{end}"));
        } else {
            let closure = runtime::action::open_closure(&ty);
            code.line(block.between(&format!("{start}{closure} "), &format!("){end}")));
        }
    }

    /// What takes the place of each `$` keyword of an action.
    fn keyword_edits(&mut self, recipe: &Recipe, offset: usize) -> Vec<Edit> {
        let mut edits = Vec::new();
        for used in &recipe.action.keywords {
            let mut locate = |position| self.locate(recipe, offset, position);
            let expression = match used.keyword {
                Keyword::Value(index) => action::positional(index),
                Keyword::Report => runtime::action::report(reports::VARIABLE),
                Keyword::Position(position) => runtime::cloned(&locate(position)),
                Keyword::Offset(position) => runtime::action::offset(&locate(position)),
                Keyword::Range(start, end) => runtime::action::span(&locate(start), &locate(end)),
                Keyword::Span(subject) => {
                    let origin = self.places.span(recipe, offset, subject);
                    runtime::action::range_of(&self.make(&origin))
                }
            };
            edits.push((used.range.clone(), expression));
        }
        edits
    }

    /// An expression for a reference to a position.
    fn locate(&mut self, recipe: &Recipe, offset: usize, position: Position) -> String {
        let located = self.places.locate(recipe, offset, position);
        let mut expression = self.reference_to(located.otherwise);
        for extent in located.unless_empty.iter().rev() {
            let start = self.reference_to(extent.start);
            let end = self.reference_to(extent.end);
            expression = runtime::action::symbol_start(&start, &end, &expression);
        }
        expression
    }

    /// An expression for a position or a span of tokens.
    fn make(&mut self, origin: &Origin) -> String {
        let mut references = Vec::new();
        for &place in origin.places() {
            references.push(self.reference_to(place));
        }
        let references = references.join(", ");
        match origin {
            Origin::Copied(_) => runtime::cloned(&references),
            Origin::EmptySpan(_) => runtime::action::empty_span(&references),
            Origin::JoinedSpans(_) => runtime::action::joined_spans(&references),
        }
    }

    fn reference_to(&mut self, place: Place) -> String {
        match place {
            Place::Of(index, part) => format!("&{}", position_name(index, part)),
            Place::Last => {
                self.needs.last_position = true;
                "__last".to_string()
            }
            Place::Next => format!("&__grammar.{}", values::NEXT),
        }
    }
}

/// The lint that a binding would set off through no fault of the user's.
fn allowed_lint(binding: &Binding) -> Option<&'static str> {
    if binding.positional {
        Some("unused_mut")
    } else if binding.pattern.contains(char::is_uppercase) {
        // The grammar's conventions are not Rust's.
        Some("non_snake_case")
    } else {
        None
    }
}

/// The parameters that any action of a production names.
fn named_parameters<'a>(context: &'a Context<'_>, production: &Production) -> Vec<&'a Parameter> {
    let mut named = Vec::new();
    for parameter in &context.signature.parameters {
        let mut is_named = false;
        production.for_each_recipe(&mut |recipe, _| {
            is_named |= rust::has_word(&recipe.action.code.text, &parameter.word);
        });
        if is_named {
            named.push(parameter);
        }
    }
    named
}
