//! The functions that make the cell of a token as it is shifted. Tokens with like cells share one.

use super::cells::{Cell, StackId};
use super::code::{Code, Function, INLINE_IF_OPTIMISED, number_pattern, tuple};
use super::context::Context;
use super::places::Part;
use super::{names, patterns, runtime};
use crate::grammar::{Symbol, TerminalId};
use crate::support::hash::group;
use crate::support::ids::{IdVec, define_id};

define_id!(ExtractorId);

struct Extractor {
    name: String,
    tokens: Vec<TerminalId>,
    stack: StackId,
}

pub struct Extractors {
    all: IdVec<ExtractorId, Extractor>,
    /// A token that has no cell has none.
    of_token: IdVec<TerminalId, Option<ExtractorId>>,
}

impl Extractors {
    pub fn new(context: &Context<'_>) -> Extractors {
        let grammar = context.grammar;
        let mut keyed = Vec::new();
        for (id, token) in grammar.tokens() {
            let cell = context.cells.of(Symbol::Terminal(id));
            let Some(stack) = cell.stack else { continue };
            // The user's patterns may overlap or have guards, so each is matched alone.
            let is_alone = cell.has_value && token.pattern.is_some();
            keyed.push((
                (stack, cell, is_alone.then_some(id), is_layout(context, id)),
                id,
            ));
        }

        let mut all = IdVec::default();
        let mut of_token = IdVec::filled(None, grammar.terminals.len());
        for ((stack, ..), tokens) in group(keyed) {
            let id = all.next_id();
            for &token in &tokens {
                of_token[token] = Some(id);
            }
            let name = match tokens[..] {
                [only] => format!(
                    "token_{}_{id}",
                    names::snake_case(&grammar.terminals[only].name)
                ),
                _ => format!("tokens_{id}"),
            };
            all.push(Extractor {
                name,
                tokens,
                stack,
            });
        }
        Extractors { all, of_token }
    }

    /// An expression for the cell of `terminal`, given one for the runtime's `Input`.
    pub fn call(&self, terminal: TerminalId, input: &str) -> Option<String> {
        let extractor = &self.all[self.of_token[terminal]?];
        Some(format!("Self::{}({input})", extractor.name))
    }

    pub fn functions(&self, context: &Context<'_>) -> Vec<Function> {
        self.all
            .iter()
            .map(|extractor| extractor.function(context))
            .collect()
    }

    /// The `push_token` function of the `Grammar` trait, unless no token has a cell.
    pub fn push_token(&self, context: &Context<'_>) -> Option<Function> {
        if self.all.is_empty() {
            return None;
        }
        let mut arms = Code::new();
        for extractor in self.all.iter() {
            let pattern = number_pattern(extractor.tokens.iter().map(|token| token.0));
            let cell = format!("Self::{}(__input)", extractor.name);
            let push = context.stack("self", extractor.stack).push(&cell);
            arms.line(format!("{pattern} => {push},"));
        }
        arms.line("_ => {}");

        let mut function = Function::new("push_token");
        function
            .head
            .attr(INLINE_IF_OPTIMISED)
            .arg_mut_self()
            .arg("__input", runtime::input::TYPE);
        function
            .body
            .block(format!("match {}", runtime::input::TERMINAL), arms);
        Some(function)
    }
}

impl Extractor {
    fn function(&self, context: &Context<'_>) -> Function {
        let signature = &context.signature;
        let mut function = Function::new(&self.name);
        function
            .head
            .attr("inline")
            .arg(
                "__input",
                runtime::input::type_of(&signature.token, &signature.location),
            )
            .ret(&context.cells.stacks[self.stack].spelled);
        if self.tokens.len() > 1 {
            let terminals = &context.grammar.terminals;
            let tokens: Vec<&str> = self.tokens.iter().map(|&id| &*terminals[id].name).collect();
            function
                .head
                .doc(names::listing("Makes the cell of", &tokens));
        }

        let cell = context.cells.of(Symbol::Terminal(self.tokens[0]));
        if cell.has_value {
            let head = format!("let __value = match {}", runtime::input::TAKE_TOKEN);
            function.body.block(head, self.arms(context)).tail(";");
        }
        // A token that a repair makes up comes here only if its cell has no value.
        let is_real = if is_layout(context, self.tokens[0]) {
            "false"
        } else if cell.has_value {
            "true"
        } else {
            runtime::input::HAS_TOKEN
        };
        function.body.line(token_cell(
            cell,
            "__value",
            &runtime::input::token_span(is_real),
        ));
        function
    }

    /// One arm that takes the value of any of the tokens, with a line for each, and one for the rest.
    fn arms(&self, context: &Context<'_>) -> Code {
        let mut arms = Code::new();
        for (index, &token) in self.tokens.iter().enumerate() {
            let bar = if index == 0 { "" } else { "| " };
            let is_last = index + 1 == self.tokens.len();
            let mut result = String::new();
            if is_last {
                result = format!(" => {},", patterns::bound_value(context, token));
            }
            let place = context.sources.place(context.grammar.terminals[token].span);
            let pattern = patterns::binding(context, token);
            arms.line(pattern.between(bar, &format!("{result} // {place}")));
        }
        arms.line(format!("_ => {},", runtime::UNREACHABLE));
        arms
    }
}

/// Whether `%layout` supplies a token, which then does not count for `$span`.
fn is_layout(context: &Context<'_>, token: TerminalId) -> bool {
    let Some(lexicon) = &context.grammar.lexicon else {
        return false;
    };
    let Some(layout) = &lexicon.layout else {
        return false;
    };
    [layout.newline, layout.indent, layout.dedent]
        .iter()
        .any(|&rule| lexicon.rules[rule].token == Some(token))
}

/// An expression for the cell of a token that has this value, with the positions of `__input`.
/// `span` is one for its `$span`.
pub fn token_cell(cell: &Cell, value: &str, span: &str) -> String {
    let mut parts = Vec::new();
    if cell.has_value {
        parts.push(value.to_string());
    }
    for &part in &cell.parts {
        parts.push(match part {
            Part::Span => span.to_string(),
            _ => runtime::input::position(part.name()),
        });
    }
    tuple(&parts)
}
