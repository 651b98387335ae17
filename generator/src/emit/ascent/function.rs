//! The function of one state.

use codegen::Function;

use super::PARSER;
use super::gotos::Route;
use super::plan::{Plan, READ, Shape};
use crate::automaton::StateId;
use crate::emit::actions::Reduction;
use crate::emit::tables::default_reduction;
use crate::emit::tokens::Extractors;
use crate::emit::{Context, number_pattern};
use crate::grammar::{FlatGrammar, NonterminalId, ProductionId, Symbol, bits::TerminalSet};
use crate::support::ids::IdVec;

/// How many items a function's comment shows.
const SHOWN_ITEMS: usize = 6;

/// Statements, and then an expression for an `Exit`.
struct Step {
    statements: Vec<String>,
    exit: String,
    /// Whether the exit is known not to be for this state.
    leaves: bool,
}

struct Writer<'a> {
    context: &'a Context<'a>,
    plan: &'a Plan<'a>,
    reductions: &'a IdVec<ProductionId, Reduction>,
    state: StateId,
    shape: &'a Shape<'a>,
    /// Whether the cells that it owns are in `Option`s, to be lent.
    lending: bool,
    /// Whether a reduction can come back to this state after a goto.
    loops: bool,
    function: Function,
}

pub fn write(
    context: &Context<'_>,
    plan: &Plan<'_>,
    reductions: &IdVec<ProductionId, Reduction>,
    extractors: &Extractors,
    state: StateId,
) -> Function {
    let function = Function::new(format!("state_{state}"));
    let shape = plan.shape(state);
    let loops = shape
        .gotos
        .targets()
        .into_iter()
        .any(|target| plan.returns_to_caller(target));
    let mut writer = Writer {
        context,
        plan,
        reductions,
        state,
        shape,
        lending: false,
        loops,
        function,
    };
    writer.heading();
    writer.arrive(extractors);
    writer.act();
    if writer.shape.resumes() {
        writer.resume();
    }
    writer.function
}

fn token_pattern(tokens: &TerminalSet) -> String {
    number_pattern(tokens.iter().map(|token| token.0))
}

impl Writer<'_> {
    fn heading(&mut self) {
        let Context {
            grammar,
            automaton,
            cells,
            ..
        } = self.context;
        let kernel = &automaton.core(self.state).kernel;
        let mut items: Vec<String> = kernel
            .iter()
            .take(SHOWN_ITEMS)
            .map(|&item| format!("- `{}`", grammar.show_item(item, FlatGrammar::label)))
            .collect();
        items.extend(
            (kernel.len() > SHOWN_ITEMS)
                .then(|| format!("- and {} more", kernel.len() - SHOWN_ITEMS)),
        );
        self.function
            .doc(items.join("\n"))
            .arg("__p", PARSER)
            .ret("__rt::Exit");
        self.function.arg(
            if self.shape.suffix.is_empty() {
                "__here"
            } else {
                "__below"
            },
            "__rt::Frame",
        );
        for (index, stack) in cells.carried(self.shape.arguments()) {
            let ty = &cells.stacks[stack].ty;
            self.function.arg(
                format!("__v{index}"),
                if index < self.shape.lent {
                    format!("&mut __rt::Option<{ty}>")
                } else {
                    ty.clone()
                },
            );
        }
    }

    /// Takes the top cell, completes the transition, and checks the depth.
    fn arrive(&mut self, extractors: &Extractors) {
        let (state, shape, cells) = (self.state, self.shape, &self.context.cells);
        let (cell, frame) = match shape.suffix.last() {
            None => return,
            Some(&Symbol::Terminal(terminal)) => (
                extractors.call(terminal, "&mut __p.input"),
                format!("__p.shift(__below, {state})"),
            ),
            Some(&Symbol::Nonterminal(nonterminal)) => (
                cells
                    .result(nonterminal)
                    .map(|stack| format!("__p.values.stack_{stack}.get()")),
                format!("__below.goto({state})"),
            ),
        };
        if let Some(cell) = cell {
            self.function
                .line(format!("let __v{} = {cell};", shape.suffix.len() - 1));
        }
        self.function.line(format!("let __here = {frame};"));
        if shape.checks_depth {
            self.function.line("if __p.too_deep(__here) {");
            for spill in self.spills() {
                self.function.line(format!("    {spill}"));
            }
            self.function
                .line("    return __p.suspend(__here);")
                .line("}");
        }
        let borrows = |callee: StateId| {
            self.plan.returns_to_caller(callee) && self.plan.shape(callee).lent > 0
        };
        self.lending = shape.callees().any(borrows);
        for (index, _) in cells
            .carried(shape.suffix)
            .filter(|&(index, _)| self.lending && index >= shape.lent)
        {
            self.function
                .line(format!("let mut __v{index} = __rt::Some(__v{index});"));
        }
    }

    fn declaration(&self) -> &'static str {
        if self.loops {
            "let mut __exit = "
        } else {
            "let __exit = "
        }
    }

    /// Shifts or reduces.
    fn act(&mut self) {
        let Context {
            grammar, automaton, ..
        } = self.context;
        let (state, resumes) = (self.state, self.shape.resumes());
        if let Some(production) = automaton.only_reduction(grammar, state) {
            let step = self.reduce(production);
            step.statements
                .iter()
                .for_each(|statement| _ = self.function.line(statement));
            self.function.line(if resumes {
                format!("{}{};", self.declaration(), step.exit)
            } else {
                step.exit
            });
            return;
        }
        // Most tokens are shifted by the state that reads them, and then the parser need never store which they are.
        let mut token = self.plan.next_terminal(state);
        let reads = token == READ;
        if reads {
            self.function.line(format!("let __terminal = {READ};"));
            token = "__terminal";
        }
        let held = |mut step: Step| {
            step.statements
                .splice(..0, reads.then(|| "__p.hold(__terminal);".to_string()));
            step
        };
        let parser = match self.shape.suffix.last() {
            Some(Symbol::Nonterminal(_)) if reads => "__p.leave(__here)",
            Some(Symbol::Nonterminal(_)) => "__p.consume(__here)",
            _ => "__p",
        };
        self.function.line(format!(
            "{}match {token} {{",
            if resumes { self.declaration() } else { "" }
        ));
        for &(terminal, target) in &self.shape.shifts {
            self.arm(
                1,
                &terminal.to_string(),
                &self.call(parser, target),
                grammar.terminals[terminal].label(),
            );
        }
        let (actions, default) = (
            &automaton.actions[state],
            default_reduction(self.context, state),
        );
        let show = |production| grammar.show(production, None, FlatGrammar::label);
        for (production, tokens) in actions
            .reductions
            .iter()
            .filter(|(production, _)| Some(*production) != default)
        {
            self.arm(
                1,
                &token_pattern(tokens),
                &held(self.reduce(*production)),
                &show(*production),
            );
        }
        let exit = if reads {
            "__p.refuse(__here, __terminal)"
        } else {
            "__p.suspend(__here)"
        };
        let fail = Step {
            statements: self.spills(),
            exit: exit.to_string(),
            leaves: true,
        };
        match default {
            None => self.arm(1, "_", &fail, "a syntax error"),
            Some(production) => {
                if actions.forbidden().next().is_some() {
                    self.arm(
                        1,
                        &number_pattern(actions.forbidden().map(|token| token.0)),
                        &fail,
                        "%nonassoc",
                    );
                }
                self.arm(1, "_", &held(self.reduce(production)), &show(production));
            }
        }
        self.function.line(if resumes { "};" } else { "}" });
    }

    /// Takes each reduction that comes back to this state through its goto.
    fn resume(&mut self) {
        let (grammar, gotos) = (self.context.grammar, &self.shape.gotos);
        let (keyword, receiver) = if self.loops {
            ("while", "__exit =")
        } else {
            ("if", "return")
        };
        self.function
            .line(format!("{keyword} __exit.lands(__here) {{"));
        let names = |members: &[NonterminalId]| {
            members
                .iter()
                .map(|&id| &*grammar.nonterminals[id].name)
                .collect::<Vec<_>>()
                .join(", ")
        };
        if let [(Route::Fixed(target), _)] = gotos.arms[..] {
            self.function
                .line(format!("    {receiver} {};", self.call("__p", target).exit));
        } else {
            self.function
                .line(format!("    {receiver} match __exit.symbol {{"));
            for (nonterminal, target, tokens) in &gotos.exceptions {
                let (token, tokens) = (
                    self.plan.terminal_after(&[*nonterminal]),
                    token_pattern(tokens),
                );
                self.goto_arm(
                    2,
                    &format!("{nonterminal} if ::core::matches!({token}, {tokens})"),
                    *target,
                    &names(&[*nonterminal]),
                );
            }
            for (index, (route, members)) in gotos.arms.iter().enumerate() {
                let is_last = index + 1 == gotos.arms.len();
                let pattern = if is_last {
                    "_".to_string()
                } else {
                    number_pattern(members.iter().map(|id| id.0))
                };
                match route {
                    Route::Fixed(target) => self.goto_arm(2, &pattern, *target, &names(members)),
                    Route::ByToken(routes) => {
                        let token = self.plan.terminal_after(members);
                        self.function.line(format!(
                            "        {pattern} => match {token} {{ // {}",
                            names(members)
                        ));
                        self.route_arms(routes);
                        self.function.line("        },");
                    }
                }
            }
            self.function.line("    };");
        }
        self.function.line("}");
        for spill in self.spills() {
            self.function.line(spill);
        }
        self.function.line("__exit");
    }

    fn route_arms(&mut self, routes: &[(StateId, TerminalSet)]) {
        let mut routes: Vec<_> = routes.iter().collect();
        routes.sort_by_key(|(_, tokens)| tokens.len());
        for (index, (target, tokens)) in routes.iter().enumerate() {
            let pattern = if index + 1 == routes.len() {
                "_".to_string()
            } else {
                token_pattern(tokens)
            };
            let top = self
                .plan
                .shape(*target)
                .suffix
                .last()
                .map_or("", |&top| self.context.grammar.name(top));
            self.goto_arm(3, &pattern, *target, &format!("as {top}"));
        }
    }

    fn goto_arm(&mut self, depth: usize, pattern: &str, target: StateId, comment: &str) {
        let step = self.call("__p", target);
        self.arm(
            depth,
            pattern,
            &Step {
                leaves: step.leaves && self.loops,
                ..step
            },
            comment,
        );
    }

    fn arm(&mut self, depth: usize, pattern: &str, step: &Step, comment: &str) {
        let indent = "    ".repeat(depth);
        let exit = if step.leaves && self.shape.resumes() {
            format!("return {}", step.exit)
        } else {
            step.exit.clone()
        };
        if step.statements.is_empty() {
            self.function
                .line(format!("{indent}{pattern} => {exit}, // {comment}"));
            return;
        }
        self.function
            .line(format!("{indent}{pattern} => {{ // {comment}"));
        step.statements
            .iter()
            .for_each(|statement| _ = self.function.line(format!("{indent}    {statement}")));
        self.function.line(format!(
            "{indent}    {exit}{}",
            if step.leaves && self.shape.resumes() {
                ";"
            } else {
                ""
            }
        ));
        self.function.line(format!("{indent}}}"));
    }

    /// An expression that moves the cell at `index` of the suffix.
    fn take(&self, index: usize) -> String {
        match (index < self.shape.lent, self.lending) {
            (true, _) => format!("__rt::take(__v{index})"),
            (false, true) => format!("__rt::take(&mut __v{index})"),
            (false, false) => format!("__v{index}"),
        }
    }

    fn call(&self, parser: &str, target: StateId) -> Step {
        let callee = self.plan.shape(target);
        let skipped = self.shape.suffix.len() - callee.arguments().len();
        let mut exit = format!("Self::state_{target}({parser}, __here");
        for (theirs, _) in self.context.cells.carried(callee.arguments()) {
            let ours = theirs + skipped;
            exit += ", ";
            exit += &match (theirs < callee.lent, ours < self.shape.lent) {
                (true, true) => format!("__v{ours}"),
                (true, false) => format!("&mut __v{ours}"),
                (false, _) => self.take(ours),
            };
        }
        Step {
            statements: Vec::new(),
            exit: exit + ")",
            leaves: !self.plan.returns_to_caller(target),
        }
    }

    fn reduce(&self, id: ProductionId) -> Step {
        let Context { grammar, cells, .. } = self.context;
        let production = &grammar.productions[id];
        let (length, skipped) = (
            production.rhs.len(),
            self.shape.suffix.len() - production.rhs.len(),
        );
        let mut statements = Vec::new();
        if length == 0 {
            statements.push("__p.keep(__here);".to_string());
        }
        if grammar.is_start(id) {
            statements.extend(cells.carried(&production.rhs).map(|(_, stack)| {
                format!("__p.values.stack_{stack}.put({});", self.take(skipped))
            }));
            return Step {
                statements,
                exit: "__p.accept()".to_string(),
                leaves: true,
            };
        }
        let carried = cells
            .carried(&production.rhs)
            .map(|(index, _)| index + skipped);
        let made = cells.result(production.lhs);
        let value = match self.reductions[id] {
            Reduction::Forward(kept) => {
                let kept = kept.map(|index| index + skipped);
                let dropped =
                    carried.filter(|&index| Some(index) != kept && index < self.shape.lent);
                statements.extend(dropped.map(|index| format!("__rt::take(__v{index});")));
                kept.map(|index| self.take(index))
            }
            Reduction::Call(call) => {
                let mut value = call.expression(
                    "&mut __p.values",
                    "&__p.input.before",
                    carried.map(|index| self.take(index)),
                );
                if call.fallible {
                    let pattern = if made.is_some() { "__made" } else { "()" };
                    value = format!(
                        "match {value} {{ __rt::Ok({pattern}) => {pattern}, __rt::Err(__error) => return __p.fail(__error) }}"
                    );
                }
                statements.push(if made.is_some() {
                    format!("let __made = {value};")
                } else {
                    format!("{value};")
                });
                Some("__made".to_string())
            }
        };
        statements.extend(
            made.zip(value)
                .map(|(stack, value)| format!("__p.values.stack_{stack}.put({value});")),
        );
        Step {
            statements,
            exit: format!("__here.reduce({length}, {})", production.lhs),
            leaves: length > 0,
        }
    }

    /// Statements that move the cells which it still owns to the heap, topmost first.
    fn spills(&self) -> Vec<String> {
        let method = if self.lending { "spill_lent" } else { "spill" };
        let owned = self
            .context
            .cells
            .carried(self.shape.suffix)
            .rev()
            .filter(|&(index, _)| index >= self.shape.lent);
        owned
            .map(|(index, stack)| format!("__p.values.stack_{stack}.{method}(__v{index});"))
            .collect()
    }
}
