//! What the function of a state can do next: call another, reduce, or give up. Each of those moves
//! the cells that the function has, which are `__v0` and so on by their index in its suffix.

use super::plan::{Plan, Shape};
use crate::automaton::StateId;
use crate::emit::actions::{Call, Reduction, Reductions};
use crate::emit::code::Code;
use crate::emit::context::Context;
use crate::emit::runtime::{self, ascent as parser};
use crate::grammar::ProductionId;

/// Statements, and then an expression for an `Exit`.
pub struct Step {
    pub statements: Code,
    pub exit: String,
    /// Whether the exit is known not to be for this state.
    pub leaves: bool,
}

pub struct Steps<'a> {
    pub context: &'a Context<'a>,
    pub plan: &'a Plan<'a>,
    pub reductions: &'a Reductions,
    pub shape: &'a Shape<'a>,
    /// Whether the cells that the function owns are in `Option`s by now, to be lent.
    pub is_lending: bool,
}

impl Steps<'_> {
    /// Calls the function of `target`, given an expression for the parser.
    pub fn call(&self, parser: &str, target: StateId) -> Step {
        let callee = self.plan.shape(target);
        let skipped = self.shape.suffix.len() - callee.arguments().len();
        let mut exit = format!("Self::state_{target}({parser}, __here");
        for (theirs, _) in self.context.cells.carried(callee.arguments()) {
            let ours = theirs + skipped;
            exit += ", ";
            if !callee.is_lent(theirs) {
                exit += &self.take(ours);
            } else if self.shape.is_lent(ours) {
                exit += &format!("__v{ours}");
            } else {
                exit += &format!("&mut __v{ours}");
            }
        }
        exit.push(')');
        Step {
            statements: Code::new(),
            exit,
            leaves: !self.plan.returns_to_caller(target),
        }
    }

    /// Reduces a production, or accepts. The result is left in the slot of its stack.
    pub fn reduce(&self, id: ProductionId) -> Step {
        let context = self.context;
        let production = &context.grammar.productions[id];
        let length = production.rhs.len();
        let skipped = self.shape.suffix.len() - length;
        let mut statements = Code::new();
        if length == 0 {
            statements.line(format!("{};", parser::RECORD_STATE));
        }
        if context.grammar.is_start(id) {
            for (_, stack) in context.cells.carried(&production.rhs) {
                let stack = context.stack(parser::VALUES, stack);
                statements.line(stack.fill_slot(&self.take(skipped)) + ";");
            }
            return Step {
                statements,
                exit: parser::ACCEPT.to_string(),
                leaves: true,
            };
        }

        let carried = context.cells.carried(&production.rhs);
        let cells: Vec<usize> = carried.map(|(index, _)| index + skipped).collect();
        let made = context.cells.result(production.lhs);
        let value = match self.reductions[id] {
            Reduction::Forward(kept) => {
                self.forward(&cells, kept.map(|index| index + skipped), &mut statements)
            }
            Reduction::Call(call) => self.run_action(call, &cells, made.is_some(), &mut statements),
        };
        if let (Some(stack), Some(value)) = (made, value) {
            statements.line(context.stack(parser::VALUES, stack).fill_slot(&value) + ";");
        }
        Step {
            statements,
            exit: parser::reduce(length, production.lhs),
            leaves: length > 0,
        }
    }

    /// Drops the lent ones among `cells` but for `kept`, and gives an expression for that. Those that
    /// the function owns are dropped when it returns.
    fn forward(
        &self,
        cells: &[usize],
        kept: Option<usize>,
        statements: &mut Code,
    ) -> Option<String> {
        for &index in cells {
            if Some(index) != kept && self.shape.is_lent(index) {
                statements.line(format!("let __dropped{index} = {};", self.take(index)));
            }
        }
        Some(self.take(kept?))
    }

    /// Calls an action on `cells`, and gives the variable that has its result, if it has one.
    fn run_action(
        &self,
        call: Call,
        cells: &[usize],
        has_result: bool,
        statements: &mut Code,
    ) -> Option<String> {
        let values = format!("&mut {}", parser::VALUES);
        let arguments = cells.iter().map(|&index| self.take(index));
        let mut value = call.expression(&values, parser::LAST_POSITION, arguments);
        if call.needs.result {
            let made = if has_result { "__made" } else { "()" };
            let fail = parser::FAIL;
            value = format!(
                "match {value} {{ __rt::Result::Ok({made}) => {made}, __rt::Result::Err(__error) => return {fail} }}"
            );
        }
        if has_result {
            statements.line(format!("let __made = {value};"));
            Some("__made".to_string())
        } else {
            statements.line(value + ";");
            None
        }
    }

    /// Hands the parse over to the table loop with `exit`.
    pub fn give_up(&self, exit: &str) -> Step {
        Step {
            statements: self.spills(),
            exit: exit.to_string(),
            leaves: true,
        }
    }

    /// Statements that move the cells which the function still owns to the heap, topmost first.
    pub fn spills(&self) -> Code {
        let mut code = Code::new();
        for (index, stack) in self.context.cells.carried(self.shape.suffix).rev() {
            if self.shape.is_lent(index) {
                continue;
            }
            let stack = self.context.stack(parser::VALUES, stack);
            let cell = format!("__v{index}");
            let spill = if self.is_lending {
                stack.spill_lent(&cell)
            } else {
                stack.spill(&cell)
            };
            code.line(spill + ";");
        }
        code
    }

    /// An expression that moves the cell at `index` of the suffix.
    fn take(&self, index: usize) -> String {
        if self.shape.is_lent(index) {
            runtime::take(&format!("__v{index}"))
        } else if self.is_lending {
            runtime::take(&format!("&mut __v{index}"))
        } else {
            format!("__v{index}")
        }
    }
}
