//! Builds the abstract tree of a rule, in the old syntax or in the `let` syntax.
//!
//! Arguments and patterns nest, and so these functions recurse, as far as [`Limit::Nesting`] allows.

use super::errors::too_deep;
use crate::options::Options;
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::{Limit, Limits};
use crate::support::source::Span;
use crate::syntax::cfg::Condition;
use crate::syntax::concrete::{Kind, Node};
use crate::syntax::steps;
use crate::syntax::tree::{
    Action, Actual, ActualKind, Body, Group, Guard, Modifier, Pattern, Producer, Production, Rank,
    Rule, Text,
};

pub struct Builder<'a> {
    /// The text of the file.
    source: &'a str,
    limits: Limits,
    features: &'a [String],
    ignores_cfg: bool,
    /// These two become the `features` and the `dormant` symbols of the file.
    pub asked_features: Vec<String>,
    pub dormant: Vec<Text>,
    /// The mistakes in the declaration or rule that is being built.
    pub diagnostics: Vec<Diagnostic>,
    /// How many arguments or patterns enclose the one being built.
    depth: usize,
    /// In the `let` syntax, a production with no action has the value of its last symbol. In the old
    /// syntax it shares the next action.
    in_let_rule: bool,
}

/// A production with what follows it, which it shares with the productions before it that have no action.
struct Alternative {
    production: Production,
    action: Option<Action>,
    /// A `%prec` after the action.
    shared_precedence: Option<Text>,
    /// A `%dprec` after the action.
    shared_rank: Option<Rank>,
}

impl<'a> Builder<'a> {
    pub fn new(source: &'a str, options: &'a Options) -> Self {
        Builder {
            source,
            limits: options.limits,
            features: &options.features,
            ignores_cfg: options.ignores_cfg,
            asked_features: Vec::new(),
            dormant: Vec::new(),
            diagnostics: Vec::new(),
            depth: 0,
            in_let_rule: false,
        }
    }

    pub fn spelling(&self, node: Node<'_>) -> &'a str {
        &self.source[node.span().range()]
    }

    pub fn text(&self, node: Node<'_>) -> Text {
        Text::at(self.source, node.span())
    }

    /// The names and aliases among the children of a node.
    pub fn symbols(&self, node: Node<'_>) -> Vec<Text> {
        let mut symbols = Vec::new();
        for child in node.children() {
            if matches!(child.kind(), Kind::Name | Kind::Alias) {
                symbols.push(self.text(child));
            }
        }
        symbols
    }

    /// The attributes of the form `[@name ...]` among the children of a node.
    pub fn name_attributes(&self, node: Node<'_>) -> Vec<Text> {
        let mut names = Vec::new();
        for child in node.children() {
            if child.kind() == Kind::Attribute
                && let Some(rest) = self.spelling(child).strip_prefix("[@name")
                && rest.starts_with(|next: char| next == ']' || next.is_whitespace())
            {
                names.push(self.text(child));
            }
        }
        names
    }

    /// Whether all `#[cfg]`s among some nodes hold, which are those of `item`.
    pub fn is_included<'t>(
        &mut self,
        nodes: impl Iterator<Item = Node<'t>>,
        item: Node<'_>,
    ) -> bool {
        let mut is_included = true;
        for node in nodes {
            if node.kind() != Kind::Cfg || self.ignores_cfg {
                continue;
            }
            match Condition::read(&self.text(node)) {
                Ok(condition) => {
                    is_included &= condition.holds(self.features, &mut self.asked_features)
                }
                Err(error) => self.diagnostics.push(*error),
            }
        }
        if !is_included {
            let mut within = vec![item];
            while let Some(node) = within.pop() {
                self.dormant.extend(self.symbols(node));
                within.extend(node.children());
            }
        }
        is_included
    }

    pub fn rule(&mut self, node: Node<'_>) -> Option<Rule> {
        if !self.is_included(node.children(), node) {
            return None;
        }
        let mut rule = Rule {
            name: self.text(node.child(Kind::Name)?),
            public: false,
            inline: false,
            parameters: Vec::new(),
            attributes: Vec::new(),
            body: Body {
                ty: self.rule_type(node),
                groups: Vec::new(),
            },
        };
        for part in node.children() {
            match (part.kind(), self.spelling(part)) {
                (Kind::Keyword, "%public") => rule.public = true,
                (Kind::Keyword, "%inline") | (Kind::Defines, "==") => rule.inline = true,
                (Kind::Keyword, "let") => self.in_let_rule = true,
                (Kind::Attribute, _) => rule.attributes.push(self.text(part)),
                (Kind::Parameters, _) => rule.parameters = self.symbols(part),
                (Kind::Body, _) => rule.body.groups = self.groups(part),
                _ => {}
            }
        }
        self.in_let_rule = false;
        Some(rule)
    }

    /// The type after the `->` of a rule or an argument.
    fn rule_type(&self, node: Node<'_>) -> Option<Text> {
        let ty = node.child(Kind::RuleType)?.child(Kind::BareType)?;
        Some(self.text(ty))
    }

    fn groups(&mut self, body: Node<'_>) -> Vec<Group> {
        let mut groups = Vec::new();
        // The productions that wait for an action.
        let mut waiting = Vec::new();
        let mut bar = None;
        for node in body.children() {
            match node.kind() {
                Kind::Bar => bar = Some(node.span()),
                Kind::Production => {
                    let empty = match bar {
                        Some(bar) => Production::after_bar(bar),
                        None => Production::empty(body.span().at_start()),
                    };
                    let alternative = self.alternative(node, empty);
                    let has_cfg =
                        self.source.as_bytes().get(node.span().range().start) == Some(&b'#');
                    if !has_cfg || self.is_included(node.children(), node) {
                        waiting.push(alternative.production);
                    }
                    if let Some(symbol) = alternative.shared_precedence {
                        self.share_precedence(&mut waiting, &symbol);
                    }
                    if let Some(rank) = alternative.shared_rank {
                        self.share_rank(&mut waiting, rank);
                    }
                    if let Some(action) = alternative.action
                        && !waiting.is_empty()
                    {
                        groups.push(Group {
                            productions: std::mem::take(&mut waiting),
                            action,
                        });
                    }
                }
                _ => {}
            }
        }
        for production in waiting {
            groups.push(Group::single(production, Action::Unit));
        }
        groups
    }

    /// Fills an empty production from its node.
    fn alternative(&mut self, node: Node<'_>, mut production: Production) -> Alternative {
        let mut action = None;
        let mut shared_precedence = None;
        let mut shared_rank = None;
        for part in node.children() {
            match part.kind() {
                Kind::Producer => {
                    production.producers.extend(self.producer(part));
                    // An attribute right after a symbol is read as a part of that.
                    if let Some(actual) = part.child(Kind::Actual) {
                        production.names.extend(self.name_attributes(actual));
                    }
                }
                Kind::Precedence if action.is_some() => {
                    shared_precedence = self.symbols(part).pop();
                }
                Kind::Precedence => production.precedence = self.symbols(part).pop(),
                Kind::Rank if action.is_some() => shared_rank = self.rank(part),
                Kind::Rank => production.rank = self.rank(part),
                Kind::Guard => production.guard = self.guard(part),
                Kind::Action => action = Some(self.code(part)),
                Kind::PointFree => action = Some(Action::PointFree(self.text(part).inside(1))),
                _ => {}
            }
        }
        production.names.extend(self.name_attributes(node));
        // A production is shown by its producers. One that has none is shown by its action.
        if let Some(span) = action.as_ref().and_then(Action::span) {
            production.span = span;
        }
        production.cover_producers();
        if action.is_none() && self.in_let_rule {
            action = Some(Action::LastSymbol);
        }
        Alternative {
            production,
            action,
            shared_precedence,
            shared_rank,
        }
    }

    fn code(&self, action: Node<'_>) -> Action {
        let whole = self.text(action);
        match whole.text.strip_suffix('?') {
            Some(braces) => Action::Fallible(whole.part(1..braces.len() - 1)),
            None => Action::Code(whole.inside(1)),
        }
    }

    fn guard(&self, node: Node<'_>) -> Option<Guard> {
        let mut aliases = self.symbols(node);
        Some(Guard {
            is_negated: self.spelling(node.child(Kind::Comparison)?) == "!=",
            parameter: aliases.remove(0),
            aliases,
            span: node.span_of_content(),
        })
    }

    fn rank(&mut self, node: Node<'_>) -> Option<Rank> {
        let span = node.span_of_content();
        let Ok(number) = self.spelling(node.child(Kind::Number)?).parse() else {
            let error = Diagnostic::error(span, "this number is too large");
            self.diagnostics.push(error);
            return None;
        };
        Some(Rank { number, span })
    }

    fn share_rank(&mut self, productions: &mut [Production], rank: Rank) {
        for production in productions {
            if let Some(own) = production.rank.replace(rank) {
                let error =
                    Diagnostic::error(rank.span, "a production has two `%dprec` annotations")
                        .label("this one is for all that share the action")
                        .also(own.span, "this is its own");
                self.diagnostics.push(error);
            }
        }
    }

    fn share_precedence(&mut self, productions: &mut [Production], symbol: &Text) {
        for production in productions {
            if let Some(own) = production.precedence.replace(symbol.clone()) {
                let message = "a production has two `%prec` annotations";
                let error = Diagnostic::error(symbol.span, message)
                    .label("this one is for all that share the action")
                    .also(own.span, "this is its own");
                self.diagnostics.push(error);
            }
        }
    }

    fn producer(&mut self, node: Node<'_>) -> Option<Producer> {
        let actual = self.actual(node.child(Kind::Actual)?)?;
        Some(Producer {
            span: node.span().at_start().to(actual.span),
            pattern: self.pattern(node.children().next()?),
            actual,
        })
    }

    /// Returns nothing for a node that is not a pattern.
    fn pattern(&mut self, node: Node<'_>) -> Option<Pattern> {
        match node.kind() {
            Kind::Pun => Some(Pattern::Pun(node.span())),
            Kind::Binding => {
                let name = self.text(node.child(Kind::Name)?);
                if name.text == "_" {
                    return Some(Pattern::Wildcard);
                }
                let mutable = node.child(Kind::Keyword).is_some();
                Some(Pattern::Name { name, mutable })
            }
            Kind::Tuple => self.nested(node.span(), 1, |builder| builder.tuple(node)),
            _ => None,
        }
    }

    /// Parentheses round a single pattern only group it.
    fn tuple(&mut self, node: Node<'_>) -> Option<Pattern> {
        let mut parts = Vec::new();
        for child in node.children() {
            parts.extend(self.pattern(child));
        }
        if parts.len() == 1 {
            parts.pop()
        } else {
            Some(Pattern::Tuple(parts))
        }
    }

    /// The actuals among the children of a node.
    pub fn actuals(&mut self, node: Node<'_>) -> Vec<Actual> {
        let mut actuals = Vec::new();
        for child in node.children() {
            if child.kind() == Kind::Actual {
                actuals.extend(self.actual(child));
            }
        }
        actuals
    }

    fn actual(&mut self, node: Node<'_>) -> Option<Actual> {
        let head = self.text(node.children().next()?);
        let mut span = head.span;
        // A short cut is a name alone, and does not count as a level.
        if node.is_short_cut() {
            let kind = ActualKind::Apply(head, Vec::new());
            return Some(Actual { kind, span });
        }
        let mut modifiers = Vec::new();
        for part in node.children() {
            match part.kind() {
                Kind::Close => span = span.to(part.span()),
                Kind::Modifier => modifiers.push(part),
                _ => {}
            }
        }
        // `x?` stands for `option(x)`, so each modifier is one more level.
        let levels = 1 + modifiers.len();
        let arguments = self.nested(span, levels, |builder| builder.arguments(node))?;
        let mut actual = Actual {
            kind: ActualKind::Apply(head, arguments),
            span,
        };
        for sign in modifiers {
            let modifier = Modifier::from_sign(self.spelling(sign))?;
            actual = Actual {
                kind: ActualKind::Modified(Box::new(actual), modifier),
                span: span.to(sign.span()),
            };
        }
        Some(actual)
    }

    fn arguments(&mut self, actual: Node<'_>) -> Option<Vec<Actual>> {
        let mut arguments = Vec::new();
        for part in actual.children() {
            if part.kind() == Kind::Argument {
                arguments.push(self.argument(part)?);
            }
        }
        Some(arguments)
    }

    /// An argument is an anonymous rule, unless it is one symbol and nothing more.
    fn argument(&mut self, node: Node<'_>) -> Option<Actual> {
        let span = node.span_of_content();
        let mistakes = self.diagnostics.len();
        let mut body = Body {
            ty: self.rule_type(node),
            groups: self.groups(node.child(Kind::Body)?),
        };
        if let Some(production) = bare_production(&mut body) {
            let producers = &mut production.producers;
            if let [Producer { pattern: None, .. }] = producers[..] {
                if production.names.is_empty() {
                    return producers.pop().map(|producer| producer.actual);
                }
                // The name needs a production, which still has the value of its symbol.
                body.groups[0].action = Action::LastSymbol;
            } else if producers.is_empty() && self.diagnostics.len() == mistakes {
                // Producers may also be missing because they had mistakes of their own.
                let offset = span.range().start;
                let error = steps::unexpected(span.file, self.source, offset, &["an argument"]);
                self.diagnostics.push(error);
            }
        }
        Some(Actual {
            kind: ActualKind::Anonymous(body),
            span,
        })
    }

    /// Runs `build` so many levels deeper, unless that is past the limit.
    fn nested<T>(
        &mut self,
        span: Span,
        levels: usize,
        build: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        if self.depth + levels > self.limits.get(Limit::Nesting) {
            let error = too_deep(span.at_start(), self.limits);
            self.diagnostics.push(error);
            return None;
        }
        self.depth += levels;
        let built = build(self);
        self.depth -= levels;
        built
    }
}

/// The production of a body that has just one, with no type, action or annotation.
fn bare_production(body: &mut Body) -> Option<&mut Production> {
    let [group] = &mut body.groups[..] else {
        return None;
    };
    let [production] = &mut group.productions[..] else {
        return None;
    };
    let has_action = !matches!(group.action, Action::Unit | Action::LastSymbol);
    if body.ty.is_some()
        || has_action
        || production.precedence.is_some()
        || production.rank.is_some()
        || production.guard.is_some()
    {
        return None;
    }
    Some(production)
}
