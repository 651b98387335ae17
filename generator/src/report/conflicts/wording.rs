//! A grammar's conflicts, and the phrases about them that the file, the errors and the report share.

use std::collections::BTreeSet;

use crate::automaton::{Automaton, StateId};
use crate::explain::{self, Cause, Explanation, Reading, Subject};
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::lower::flat::{Production, Recipe};
use crate::report::drawing::DOT;
use crate::support::source::{Sources, Span};
use crate::support::words;

/// How many states or tokens are listed before "and so many more".
pub const MOST_LISTED: usize = 12;

/// This leaves room for `error: ` or `** 10 of 20: ` before it.
const WIDEST_TITLE: usize = 84;

pub struct Conflicts<'a> {
    pub sources: &'a Sources,
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    /// One for each cause, or for only the first few.
    pub explanations: &'a [Explanation],
    /// How many causes there are in all.
    pub causes: usize,
}

/// The states that have a conflict with this cause.
pub fn states_of(explanation: &Explanation) -> BTreeSet<StateId> {
    let members = explanation.members.iter();
    members.map(|member| member.state).collect()
}

impl<'a> Conflicts<'a> {
    pub fn new(subject: Subject<'a>, explanations: &'a [Explanation], causes: usize) -> Self {
        Conflicts {
            sources: subject.sources,
            grammar: subject.grammar,
            automaton: subject.automaton,
            explanations,
            causes,
        }
    }

    /// The name of the file that has the first start symbol.
    pub fn grammar_name(&self) -> &str {
        self.sources.files[self.grammar.starts[0].name.span.file].name()
    }

    /// As in "4 conflicts in 2 states, with 1 cause".
    pub fn summary(&self) -> String {
        let conflicts = words::count(explain::count(self.automaton), "conflict");
        let states = words::count(self.automaton.conflict_states(), "state");
        let causes = words::count(self.causes, "cause");
        let summary = format!("{conflicts} in {states}, with {causes}");
        if !self.automaton.has_forks {
            return summary;
        }
        let forks = explain::count(self.automaton) - explain::count_unforked(self.automaton);
        format!("{summary}, and the parser forks on {forks}")
    }

    /// As in "shift/reduce conflict on ELSE".
    pub fn title(&self, explanation: &Explanation) -> String {
        let members = &explanation.members;
        let tokens: BTreeSet<TerminalId> = members.iter().map(|member| member.token).collect();
        let tokens: Vec<String> = tokens
            .iter()
            .map(|&token| self.token(token).to_string())
            .collect();
        let plural = if members.len() == 1 { "" } else { "s" };
        let conflict = format!("{} conflict{plural}", members[0].kind);
        let between = match explanation.cause {
            Cause::Operators(rule) => format!(
                " between the operators of `{}`,",
                self.grammar.nonterminals[rule].label
            ),
            Cause::Productions(_) => String::new(),
        };
        let forks = if explanation.fork.is_some() {
            ", where the parser forks"
        } else {
            ""
        };
        for most in (1..=MOST_LISTED).rev() {
            let title = format!(
                "{conflict}{between} on {}{forks}",
                words::some_of(tokens.clone(), most)
            );
            if title.chars().count() <= WIDEST_TITLE {
                return title;
            }
        }
        format!(
            "{conflict} on {}{forks}",
            words::count(tokens.len(), "token")
        )
    }

    pub(super) fn token(&self, token: TerminalId) -> &str {
        if token == self.grammar.end() {
            "the end of the input"
        } else {
            self.grammar.terminals[token].label()
        }
    }

    /// The leaves and the dot.
    pub(super) fn fringe(&self, tree: &Tree) -> String {
        let mut words = Vec::new();
        for &step in &tree.0 {
            match step {
                Step::Leaf(symbol) => words.push(self.grammar.label(symbol)),
                Step::Dot => words.push(DOT),
                Step::Open(_) | Step::Close => {}
            }
        }
        words.join(" ")
    }

    /// The production that the parser is in under this reading.
    pub(super) fn production(&self, reading: &Reading) -> &Production {
        &self.grammar.productions[self.grammar.items[reading.item].production]
    }

    /// Where that production is written. One of the library's is at the call that the reading has come through.
    pub(super) fn place(&self, reading: &Reading) -> Span {
        let production = self.production(reading);
        // The nodes round the dot, each with how many of its children have begun.
        let mut open: Vec<(&Production, usize)> = Vec::new();
        for &step in reading.tree.0.iter().take_while(|&&step| step != Step::Dot) {
            if step == Step::Close {
                open.pop();
                continue;
            }
            if let Some((_, children)) = open.last_mut() {
                *children += 1;
            }
            if let Step::Open(id) = step {
                open.push((&self.grammar.productions[id], 0));
            }
        }
        if production.is_library()
            && let Some(&(host, children)) = open.iter().rfind(|(host, _)| !host.is_library())
            && let Some(recipe) = &host.recipe
            && let Some((operand, _)) = recipe
                .placed_operands(0)
                .filter(|&(_, start)| start < children)
                .last()
        {
            return operand.span;
        }
        production.span
    }

    /// What the parser does under this reading, as in "finish `expr: expr PLUS expr`".
    pub(super) fn action(&self, reading: &Reading) -> String {
        let grammar = self.grammar;
        let item = grammar.items[reading.item];
        let production = self.production(reading);
        let rule = &grammar.nonterminals[production.lhs].label;
        let labels = production.rhs.iter().map(|&symbol| grammar.label(symbol));
        let symbols = labels.collect::<Vec<_>>().join(" ");
        if let Some(token) = item.next {
            let token = grammar.label(token);
            let part = if item.dot == 0 { "the start" } else { "part" };
            format!("read {token} as {part} of `{rule}: {symbols}`")
        } else if grammar.is_start(item.production) {
            format!("accept the input as `{symbols}`")
        } else if production.rhs.is_empty() {
            format!("take `{rule}` to be empty")
        } else {
            format!("finish `{rule}: {symbols}`")
        }
    }

    /// How the production of a reading was written, if that is not how it is shown.
    pub(super) fn origin(&self, reading: &Reading) -> Option<String> {
        let production = self.production(reading);
        if !production.is_library() {
            return self.what_was_inlined(production.recipe.as_ref()?);
        }
        let call = self.on_one_line(self.place(reading));
        if call.contains(&self.grammar.nonterminals[production.lhs].label) {
            return None;
        }
        Some(format!("That comes from `{call}`."))
    }

    fn what_was_inlined(&self, recipe: &Recipe) -> Option<String> {
        let mut written = Vec::new();
        let mut inlined = Vec::new();
        for operand in &recipe.operands {
            let text = self.on_one_line(operand.span);
            if let Some(inner) = &operand.inlined {
                if self.sources.is_grammar(inner.span.file) {
                    inlined.push(format!("`{text}` ({})", self.sources.place(inner.span)));
                } else {
                    inlined.push(format!("`{text}`"));
                }
            }
            written.push(text);
        }
        if inlined.is_empty() {
            return None;
        }
        let written = written.join(" ");
        let inlined = words::list(&inlined, "and");
        Some(format!(
            "That is written `{written}`, with {inlined} inlined."
        ))
    }

    fn on_one_line(&self, span: Span) -> String {
        let words: Vec<&str> = self.sources.text(span).split_whitespace().collect();
        words.join(" ")
    }

    /// What is plainly wrong, if anything is.
    pub(super) fn diagnosis(&self, explanation: &Explanation) -> Option<String> {
        if let [first, second, ..] = &explanation.readings[..]
            && let Some(diagnosis) = self.duplicate_production(first, second)
        {
            return Some(diagnosis);
        }
        for reading in &explanation.readings {
            for &step in &reading.tree.0 {
                if let Step::Open(id) = step
                    && let Some(diagnosis) = self.empty_repetition(&self.grammar.productions[id])
                {
                    return Some(diagnosis);
                }
            }
        }
        None
    }

    /// Says so if both readings finish a production, and the two are alike.
    fn duplicate_production(&self, first: &Reading, second: &Reading) -> Option<String> {
        let items = &self.grammar.items;
        if items[first.item].next.is_some() || items[second.item].next.is_some() {
            return None;
        }
        let first = self.production(first);
        let second = self.production(second);
        if first.lhs != second.lhs || first.rhs != second.rhs {
            return None;
        }
        Some(format!(
            "The same production is there twice, at {} and at {}.",
            self.sources.place(first.span),
            self.sources.place(second.span)
        ))
    }

    /// Says so if a production is like `list: list item`, where `item` can be empty.
    fn empty_repetition(&self, production: &Production) -> Option<String> {
        let grammar = self.grammar;
        let list = Symbol::Nonterminal(production.lhs);
        let rhs = &production.rhs;
        let adds_something = |&symbol: &Symbol| symbol != list && !grammar.is_nullable(symbol);
        if !rhs.contains(&list) || rhs.iter().any(adds_something) {
            return None;
        }
        let item = *rhs.iter().find(|&&symbol| symbol != list)?;
        Some(format!(
            "`{}` can be empty, and `{}` repeats it.",
            grammar.label(item),
            grammar.label(list)
        ))
    }
}
