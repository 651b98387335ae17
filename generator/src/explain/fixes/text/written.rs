//! Finds in the syntax trees how the rules and productions of the flat grammar are written.

use crate::explain::fixes::subject::Subject;
use crate::grammar::{NonterminalId, Production};
use crate::lower::flat::Recipe;
use crate::support::source::Span;
use crate::syntax::concrete::{Kind, Node};
use crate::syntax::rust;
use crate::syntax::tree::{Action, Actual, ActualKind, Body, Group, Rule};

/// A symbol or a call in the text, and the named rule that it is in.
#[derive(Clone, Copy)]
pub struct Mention<'a> {
    pub actual: &'a Actual,
    pub host: &'a Rule,
}

impl<'a> Subject<'a> {
    pub fn rules(&self) -> impl Iterator<Item = &'a Rule> + use<'a> {
        self.files.iter().flat_map(|file| &file.rules)
    }

    /// The definition of a rule of the user's, unless it is made of several parts.
    pub fn definition(&self, rule: NonterminalId) -> Option<&'a Rule> {
        let span = self.grammar.nonterminals[rule].span;
        let definition = self.rules().find(|rule| rule.name.span == span)?;
        let is_part = |other: &&Rule| other.public && other.name.text == definition.name.text;
        (self.rules().filter(is_part).count() < 2).then_some(definition)
    }

    /// The rule whose text has `span` in it.
    pub fn host(&self, span: Span) -> Option<&'a Rule> {
        let is_before =
            |rule: &&Rule| rule.name.span.file == span.file && rule.name.span.start <= span.start;
        self.rules().filter(is_before).last()
    }

    /// The concrete node of a rule of a `.mly` file.
    pub fn node(&self, rule: &Rule) -> Option<Node<'a>> {
        let mut nodes = self
            .concrete_trees
            .iter()
            .flat_map(|tree| tree.root().children());
        nodes.find(|node| node.kind() == Kind::Rule && node.span().contains(rule.name.span))
    }

    /// Every symbol and call in the rules, at any depth.
    pub fn mentions(&self) -> Vec<Mention<'a>> {
        let mut mentions = Vec::new();
        for host in self.rules() {
            for actual in actuals(&host.body) {
                mentions.push(Mention { actual, host });
            }
        }
        mentions
    }

    /// The group whose last production is written at `span`, in a named or an anonymous rule.
    pub fn group_ending_with(&self, span: Span) -> Option<&'a Group> {
        let host = self.host(span)?;
        let mut bodies = vec![&host.body];
        for actual in actuals(&host.body) {
            if let ActualKind::Anonymous(body) = &actual.kind {
                bodies.push(body);
            }
        }
        let mut groups = bodies.into_iter().flat_map(|body| &body.groups);
        groups.find(|group| {
            group
                .productions
                .last()
                .is_some_and(|last| last.span == span)
        })
    }

    /// The place before the `let` of a rule, if it has one.
    pub fn let_before(&self, rule: &Rule) -> Option<Span> {
        let name = rule.name.span;
        let before = &self.sources.files[name.file].text[..name.start as usize];
        let before_let = before.trim_end().strip_suffix("let")?;
        if before_let.ends_with(|c: char| c.is_alphanumeric() || c == '_') {
            return None;
        }
        Some(Span::new(name.file, before_let.len(), before_let.len()))
    }

    /// Some text without its layout, its comments and its optional semicolons.
    pub fn words(&self, span: Span) -> Vec<&'a str> {
        let mut words = Vec::new();
        let mut depth = 0;
        for token in rust::tokens(self.sources.text(span)) {
            depth += token.nesting();
            if depth > 0 || token.text != ";" {
                words.push(token.text);
            }
        }
        words
    }

    /// Whether any action of a rule does something, in Rust or in another language.
    pub fn has_code(&self, rule: &Rule) -> bool {
        rule.body.groups.iter().any(|group| match &group.action {
            Action::Unit => false,
            Action::LastSymbol => true,
            action => action.span().is_some_and(|span| {
                let is_empty = |c: char| c.is_whitespace() || "{}()".contains(c);
                !self.sources.text(span).chars().all(is_empty)
            }),
        })
    }
}

/// Every symbol and call in a body, at any depth, with a call before its arguments.
pub fn actuals(body: &Body) -> Vec<&Actual> {
    within(producers(body).collect())
}

/// As `actuals`, for some symbols and what is inside them.
pub fn within(mut waiting: Vec<&Actual>) -> Vec<&Actual> {
    let mut found = Vec::new();
    waiting.reverse();
    while let Some(actual) = waiting.pop() {
        found.push(actual);
        match &actual.kind {
            ActualKind::Apply(_, arguments) => waiting.extend(arguments.iter().rev()),
            ActualKind::Modified(inner, _) => waiting.push(inner),
            ActualKind::Anonymous(body) => waiting.extend(producers(body).rev()),
        }
    }
    found
}

fn producers(body: &Body) -> impl DoubleEndedIterator<Item = &Actual> {
    let productions = body.groups.iter().flat_map(|group| &group.productions);
    let producers = productions.flat_map(|production| &production.producers);
    producers.map(|producer| &producer.actual)
}

/// How a production was written, unless rules were inlined into it. Then its text stands for other
/// productions too, and cannot be edited for this one alone.
pub fn plain_recipe(production: &Production) -> Option<&Recipe> {
    let recipe = production.recipe.as_deref()?;
    let mut operands = recipe.operands.iter();
    operands
        .all(|operand| operand.inlined.is_none())
        .then_some(recipe)
}
