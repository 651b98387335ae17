//! The function of one state. It has up to three parts:
//!
//! 1. It *arrives*: it takes the cell of the symbol that led here, and checks the depth.
//! 2. It *acts*: it shifts or reduces, by the next token if there is a choice. Before an action it has the
//!    lookahead *confirmed*, which costs nothing in a parse that stops at the first error.
//! 3. It *resumes*: it makes the goto of each reduction that comes back to it.

use super::gotos::{Exception, Route, Routes};
use super::plan::{Lookahead, Plan, Shape};
use super::steps::{Step, Steps};
use crate::automaton::StateId;
use crate::emit::actions::Reductions;
use crate::emit::code::{Code, Function, number_pattern};
use crate::emit::context::Context;
use crate::emit::extractors::Extractors;
use crate::emit::names;
use crate::emit::runtime::ascent as parser;
use crate::grammar::bits::TerminalSet;
use crate::grammar::{FlatGrammar, NonterminalId, ProductionId, Symbol};
use crate::support::order::Order;

/// How many items a function's comment shows.
const SHOWN_ITEMS: usize = 6;

struct Builder<'a> {
    context: &'a Context<'a>,
    plan: &'a Plan<'a>,
    state: StateId,
    shape: &'a Shape<'a>,
    steps: Steps<'a>,
    /// Whether a reduction can come back to this state after a goto.
    loops: bool,
}

pub fn build(
    context: &Context<'_>,
    plan: &Plan<'_>,
    reductions: &Reductions,
    extractors: &Extractors,
    state: StateId,
) -> Function {
    let shape = plan.shape(state);
    let targets = shape.gotos.targets();
    let mut builder = Builder {
        context,
        plan,
        state,
        shape,
        steps: Steps {
            context,
            plan,
            reductions,
            shape,
            is_lending: false,
        },
        loops: targets.iter().any(|&target| plan.returns_to_caller(target)),
    };
    let mut function = builder.heading();
    builder.arrive(extractors, &mut function.body);
    builder.prepare_to_lend(&mut function.body);
    builder.act(&mut function.body);
    if shape.resumes() {
        builder.resume(&mut function.body);
    }
    function
}

fn token_pattern(tokens: &TerminalSet) -> String {
    number_pattern(tokens.iter().map(|token| token.0))
}

impl Builder<'_> {
    /// The function with no body yet.
    fn heading(&self) -> Function {
        let cells = &self.context.cells;
        // A start state is given its own frame, and any other makes one.
        let frame = if self.shape.suffix.is_empty() {
            "__here"
        } else {
            "__below"
        };
        let mut function = Function::new(&format!("state_{}", self.state));
        function
            .head
            .doc(self.documentation())
            .arg("__p", parser::PARSER_TYPE)
            .arg(frame, parser::FRAME_TYPE)
            .ret(parser::EXIT_TYPE);
        for (index, stack) in cells.carried(self.shape.arguments()) {
            let name = format!("__v{index}");
            let ty = &cells.stacks[stack].spelled;
            if self.shape.is_lent(index) {
                function.head.arg(name, format!("&mut __rt::Option<{ty}>"));
            } else {
                function.head.arg(name, ty);
            }
        }
        function
    }

    /// A list of the state's first items.
    fn documentation(&self) -> String {
        let kernel = &self.context.automaton.core(self.state).kernel;
        let mut lines = Vec::new();
        for &item in kernel.iter().take(SHOWN_ITEMS) {
            let item = self.context.grammar.show_item(item, FlatGrammar::label);
            lines.push(format!("- {}", names::code_span(&item)));
        }
        if kernel.len() > SHOWN_ITEMS {
            lines.push(format!("- and {} more", kernel.len() - SHOWN_ITEMS));
        }
        lines.join("\n")
    }

    /// Takes the top cell, completes the transition, and checks the depth.
    fn arrive(&self, extractors: &Extractors, code: &mut Code) {
        let context = self.context;
        let (cell, frame) = match self.shape.suffix.last() {
            None => return,
            Some(&Symbol::Terminal(terminal)) => {
                let cell = extractors.call(terminal, parser::INPUT);
                (cell, parser::frame_after_shift(self.state))
            }
            Some(&Symbol::Nonterminal(nonterminal)) => {
                let stack = context.cells.result(nonterminal);
                let cell = stack.map(|stack| context.stack(parser::VALUES, stack).take_slot());
                (cell, parser::frame_after_goto(self.state))
            }
        };
        if let Some(cell) = cell {
            code.line(format!("let __v{} = {cell};", self.shape.suffix.len() - 1));
        }
        code.line(format!("let __here = {frame};"));
        if self.shape.checks_depth {
            code.block(format!("if {}", parser::IS_TOO_DEEP), self.suspend());
        }
    }

    /// Statements that hand the parse over to the table loop.
    fn suspend(&self) -> Code {
        let mut code = self.steps.spills();
        code.line(format!("return {};", parser::SUSPEND));
        code
    }

    /// Whether the arms that reduce have a guard. Either all do or none, as a token that fails one goes on to the next.
    fn confirms(&self) -> bool {
        let reductions = &self.context.automaton.actions[self.state].reductions;
        reductions
            .iter()
            .any(|&(production, _)| !self.plan.is_harmless(production))
    }

    /// Puts the cells that the function owns into `Option`s, if it may need them after a call that
    /// borrows them.
    fn prepare_to_lend(&mut self, code: &mut Code) {
        let plan = self.plan;
        let borrows = |callee| plan.returns_to_caller(callee) && plan.shape(callee).lent > 0;
        if !self.shape.callees().any(borrows) {
            return;
        }
        self.steps.is_lending = true;
        for (index, _) in self.context.cells.carried(self.shape.suffix) {
            if !self.shape.is_lent(index) {
                code.line(format!(
                    "let mut __v{index} = __rt::Option::Some(__v{index});"
                ));
            }
        }
    }

    /// Shifts or reduces. The exit is the function's result, or is left in `__exit` if it resumes.
    fn act(&self, code: &mut Code) {
        let context = self.context;
        let lookahead = self.plan.lookahead_in(self.state);
        let (before, after) = if !self.shape.resumes() {
            ("", "")
        } else if self.loops {
            ("let mut __exit = ", ";")
        } else {
            ("let __exit = ", ";")
        };
        if let Some(production) = context
            .automaton
            .only_reduction(context.grammar, self.state)
        {
            if !self.plan.is_harmless(production) && lookahead != Lookahead::Unread {
                code.block(format!("if !{}", parser::CONFIRM), self.suspend());
            }
            let step = self.steps.reduce(production);
            code.append(step.statements);
            code.line(format!("{before}{}{after}", step.exit));
            return;
        }

        // Most tokens are shifted by the state that reads them, and then the parser need never store
        // which they are.
        let reads = lookahead == Lookahead::Unread;
        let mut terminal = lookahead.expression();
        // A guard cannot borrow the parser while the `match` looks into it.
        if reads || self.confirms() {
            code.line(format!("let __terminal = {terminal};"));
            terminal = "__terminal";
        }
        let mut arms = Code::new();
        self.shift_arms(reads, &mut arms);
        self.other_arms(reads, &mut arms);
        code.block(format!("{before}match {terminal}"), arms)
            .tail(after);
    }

    /// `reads` says whether this state has read the token itself, into `__terminal`.
    fn shift_arms(&self, reads: bool, arms: &mut Code) {
        let ready = match self.shape.suffix.last() {
            Some(Symbol::Nonterminal(_)) if reads => parser::BEFORE_SHIFT_OF_READ.to_string(),
            Some(Symbol::Nonterminal(_)) => parser::before_shift_of_lookahead("__here"),
            _ => "__p".to_string(),
        };
        for &(terminal, target) in &self.shape.shifts {
            let label = self.context.grammar.terminals[terminal].label();
            self.arm(
                &terminal.to_string(),
                self.steps.call(&ready, target),
                label,
                arms,
            );
        }
    }

    /// The arms that reduce, and those for wrong tokens.
    fn other_arms(&self, reads: bool, arms: &mut Code) {
        let actions = &self.context.automaton.actions[self.state];
        let default = self.context.default_reduction(self.state);
        for (production, tokens) in &actions.reductions {
            if Some(*production) != default {
                self.reduction_arm(&token_pattern(tokens), *production, reads, arms);
            }
        }
        let refusal = if reads {
            parser::REFUSE
        } else {
            parser::SUSPEND
        };
        if let Some(production) = default {
            if actions.forbidden().next().is_some() {
                let pattern = number_pattern(actions.forbidden().map(|token| token.0));
                self.arm(&pattern, self.steps.give_up(refusal), "%nonassoc", arms);
            }
            if actions.forks().next().is_some() {
                let pattern = number_pattern(actions.forks().map(|(token, _)| token.0));
                self.arm(&pattern, self.steps.give_up(refusal), "a fork", arms);
            }
            self.reduction_arm("_", production, reads, arms);
        }
        if default.is_none() || self.confirms() {
            self.arm("_", self.steps.give_up(refusal), "a syntax error", arms);
        }
    }

    fn reduction_arm(&self, pattern: &str, production: ProductionId, reads: bool, arms: &mut Code) {
        let mut step = self.steps.reduce(production);
        let mut pattern = pattern.to_string();
        if self.confirms() {
            pattern += " if ";
            pattern += if reads {
                parser::CONFIRM_READ
            } else {
                parser::CONFIRM
            };
        } else if reads {
            let mut statements = Code::of(format!("{};", parser::STORE_LOOKAHEAD));
            statements.append(step.statements);
            step.statements = statements;
        }
        self.arm(&pattern, step, &self.context.show(production), arms);
    }

    /// Takes each reduction that comes back to this state through its goto.
    fn resume(&self, code: &mut Code) {
        let (keyword, receiver) = if self.loops {
            ("while", "__exit =")
        } else {
            ("if", "return")
        };
        let mut body = Code::new();
        if let [(Route::Fixed(target), _)] = self.shape.gotos.arms[..] {
            body.line(format!(
                "{receiver} {};",
                self.steps.call("__p", target).exit
            ));
        } else {
            let head = format!("{receiver} match {}", parser::EXIT_SYMBOL);
            body.block(head, self.goto_arms()).tail(";");
        }
        code.block(format!("{keyword} {}", parser::EXIT_IS_FOR_HERE), body);
        code.append(self.steps.spills());
        code.line("__exit");
    }

    fn goto_arms(&self) -> Code {
        let gotos = &self.shape.gotos;
        let mut arms = Code::new();
        for (index, (route, members)) in gotos.arms.iter().enumerate() {
            let pattern = if index + 1 == gotos.arms.len() {
                "_".to_string()
            } else {
                number_pattern(members.iter().map(|id| id.0))
            };
            let comment = self.list(members);
            match route {
                Route::Fixed(target) => self.goto_arm(&pattern, *target, &comment, &mut arms),
                Route::ByToken(routes, exceptions) => {
                    let terminal = self.plan.lookahead_after(members).expression();
                    arms.block(
                        format!("{pattern} => match {terminal}"),
                        self.route_arms(routes, exceptions),
                    )
                    .comment(comment)
                    .tail(",");
                }
            }
        }
        arms
    }

    /// The route with the most tokens comes last, and needs no list of them. The token is looked at before an exception's
    /// nonterminal, so that most operands take one jump that a processor has to guess, and not two.
    fn route_arms(&self, routes: &Routes, exceptions: &[Exception]) -> Code {
        let mut routes: Vec<_> = routes.iter().collect();
        routes.order_by_key(|(_, tokens)| tokens.len());
        let mut arms = Code::new();
        for exception in exceptions {
            let pattern = format!(
                "{} if ::core::matches!({}, {})",
                token_pattern(&exception.tokens),
                parser::EXIT_SYMBOL,
                number_pattern(exception.members.iter().map(|id| id.0))
            );
            let comment = self.list(&exception.members);
            self.goto_arm(&pattern, exception.target, &comment, &mut arms);
        }
        for (index, (target, tokens)) in routes.iter().enumerate() {
            let pattern = if index + 1 == routes.len() {
                "_".to_string()
            } else {
                token_pattern(tokens)
            };
            let top = self.plan.shape(*target).suffix.last();
            let name = top.map_or("", |&top| self.context.grammar.name(top));
            self.goto_arm(&pattern, *target, &format!("as {name}"), &mut arms);
        }
        arms
    }

    /// The names of some nonterminals, for a comment.
    fn list(&self, members: &[NonterminalId]) -> String {
        let nonterminals = &self.context.grammar.nonterminals;
        let names: Vec<&str> = members.iter().map(|&id| &*nonterminals[id].name).collect();
        names.join(", ")
    }

    fn goto_arm(&self, pattern: &str, target: StateId, comment: &str, arms: &mut Code) {
        let mut step = self.steps.call("__p", target);
        // Without a loop, the whole `match` is returned.
        step.leaves &= self.loops;
        self.arm(pattern, step, comment, arms);
    }

    fn arm(&self, pattern: &str, step: Step, comment: &str, arms: &mut Code) {
        let returns_early = step.leaves && self.shape.resumes();
        let (keyword, semicolon) = if returns_early {
            ("return ", ";")
        } else {
            ("", "")
        };
        let exit = step.exit;
        if step.statements.is_empty() {
            arms.line(format!("{pattern} => {keyword}{exit}, // {comment}"));
        } else {
            let mut body = step.statements;
            body.line(format!("{keyword}{exit}{semicolon}"));
            arms.block(format!("{pattern} =>"), body).comment(comment);
        }
    }
}
