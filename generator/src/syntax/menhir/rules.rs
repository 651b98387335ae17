//! The part of a `.mly` file after `%%`, in the old syntax and in the `let` syntax.

use super::errors::too_deep;
use super::{Builder, Pair, Rule};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::Limit;
use crate::support::source::Span;
use crate::syntax::tree::{
    self, Action, Actual, ActualKind, Body, Group, Modifier, Pattern, Producer, Production, Text,
};

/// Whether a line looks like the start of a rule. It is only a guess at where to go on after an error.
fn starts_rule(text: &str) -> bool {
    let line = text.lines().next().unwrap_or_default();
    let after_name = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let after_parameters = if after_name.starts_with('(') {
        after_name.split_once(')').unwrap_or_default().1
    } else {
        after_name
    };
    let head = after_parameters.trim_start();
    ["%%", "%inline", "%public", "let "]
        .iter()
        .any(|start| line.starts_with(start))
        || after_name.len() < line.len()
            && (head.starts_with("->") || head.starts_with(':') && !head.starts_with("::"))
}

fn binding(name: Text, mutable: bool) -> Pattern {
    if name.text == "_" {
        Pattern::Wildcard
    } else {
        Pattern::Name { name, mutable }
    }
}

impl<'a> Builder<'a, '_> {
    /// Returns whether it found a second `%%`.
    pub(super) fn rules(&mut self, rules: &mut Vec<tree::Rule>) -> bool {
        loop {
            let Some(step) = self.step(Rule::rule_step, starts_rule) else {
                continue;
            };
            let (mut public, mut inline) = (false, false);
            for pair in step.into_inner() {
                match pair.as_rule() {
                    Rule::EOI => return false,
                    Rule::separator => return true,
                    Rule::flag if pair.as_str() == "%public" => public = true,
                    Rule::flag => inline = true,
                    _ => rules.extend(self.rule(pair, public, inline)),
                }
            }
        }
    }

    fn rule(&mut self, pair: Pair<'a>, public: bool, mut inline: bool) -> Option<tree::Rule> {
        let (mut name, mut ty, mut parameters, mut attributes) =
            (None, None, Vec::new(), Vec::new());
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::name => name = Some(self.steps.text(&part)),
                Rule::attribute => attributes.push(self.steps.text(&part)),
                Rule::parameters => {
                    let names = part
                        .into_inner()
                        .filter(|inner| inner.as_rule() == Rule::name);
                    parameters = names.map(|inner| self.steps.text(&inner)).collect();
                }
                Rule::rule_type => ty = self.rule_type(part),
                Rule::defines => inline |= part.as_str() == "==",
                Rule::old_body | Rule::new_body => {
                    let body = Body {
                        ty,
                        groups: self.groups(part),
                    };
                    return Some(tree::Rule {
                        name: name?,
                        public,
                        inline,
                        parameters,
                        attributes,
                        body,
                    });
                }
                _ => {}
            }
        }
        None
    }

    fn rule_type(&self, pair: Pair<'a>) -> Option<Text> {
        pair.into_inner().next().map(|ty| self.steps.text(&ty))
    }

    /// The place of a pair, without the blanks that pest skipped in search of more.
    pub(super) fn extent(&self, pair: &Pair<'a>) -> Span {
        let mut last = pair.clone();
        while let Some(inner) = last.clone().into_inner().next_back() {
            last = inner;
        }
        let span = self.steps.span(pair);
        Span {
            end: self.steps.span(&last).end,
            ..span
        }
    }

    fn groups(&mut self, body: Pair<'a>) -> Vec<Group> {
        let mut groups = Vec::new();
        let mut waiting = Vec::new();
        // An empty production is shown by its action, or else by the bar before it.
        let mut anchor = self.steps.span(&body).part(0..0);
        for pair in body.into_inner() {
            if pair.as_rule() == Rule::bar {
                anchor = self.steps.span(&pair);
                continue;
            }
            let new_syntax = pair.as_rule() == Rule::new_production;
            let mut production = Production::empty(anchor, anchor.start < anchor.end);
            let (mut action, mut shared_precedence) = (None, None);
            for part in pair.into_inner() {
                match part.as_rule() {
                    Rule::old_producer | Rule::new_producer => {
                        production.producers.extend(self.producer(part));
                        production.cover_producers();
                    }
                    Rule::precedence => {
                        let symbol = part
                            .into_inner()
                            .next_back()
                            .map(|symbol| self.steps.text(&symbol));
                        *(if action.is_some() {
                            &mut shared_precedence
                        } else {
                            &mut production.precedence
                        }) = symbol;
                    }
                    Rule::action | Rule::point_free => {
                        if production.producers.is_empty() {
                            production.span = self.steps.span(&part);
                        }
                        let code = self.steps.inside(&part, 1);
                        action = Some(if part.as_rule() == Rule::action {
                            Action::Code(code)
                        } else {
                            Action::PointFree(code)
                        });
                    }
                    _ => {}
                }
            }
            waiting.push(production);
            if let Some(symbol) = shared_precedence {
                self.share_precedence(&mut waiting, &symbol);
            }
            if let Some(action) = action.or(new_syntax.then_some(Action::LastSymbol)) {
                groups.push(Group {
                    productions: std::mem::take(&mut waiting),
                    action,
                });
            }
        }
        groups.extend(waiting.into_iter().map(|production| Group {
            productions: vec![production],
            action: Action::Unit,
        }));
        groups
    }

    fn share_precedence(&mut self, productions: &mut [Production], symbol: &Text) {
        for production in productions {
            if let Some(own) = production.precedence.replace(symbol.clone()) {
                let error =
                    Diagnostic::error(symbol.span, "a production has two `%prec` annotations");
                self.diagnostics.push(
                    error
                        .label("this one is for all that share the action")
                        .also(own.span, "this is its own"),
                );
            }
        }
    }

    fn producer(&mut self, pair: Pair<'a>) -> Option<Producer> {
        let start = self.steps.span(&pair).part(0..0);
        let mut parts = pair.into_inner();
        let last = parts.next_back()?;
        if last.as_rule() == Rule::quick_producer {
            let span = self.steps.span(&last);
            let mut names = last.into_inner().map(|name| self.steps.text(&name));
            let symbol = Producer::plain(names.next_back()?);
            return Some(Producer {
                span,
                pattern: names.next().map(|name| binding(name, false)),
                ..symbol
            });
        }
        let actual = self.actual(last)?;
        Some(Producer {
            span: start.to(actual.span),
            pattern: parts.next().and_then(|pattern| self.pattern(pattern)),
            actual,
        })
    }

    /// Runs `build` one level deeper, unless that is past the limit.
    fn nested<T>(
        &mut self,
        span: Span,
        levels: usize,
        build: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        if self.depth + levels > self.limits.get(Limit::Nesting) {
            self.diagnostics
                .push(too_deep(span.part(0..0), self.limits));
            return None;
        }
        self.depth += levels;
        let built = build(self);
        self.depth -= levels;
        built
    }

    fn pattern(&mut self, pair: Pair<'a>) -> Option<Pattern> {
        let span = self.steps.span(&pair);
        match pair.as_rule() {
            Rule::pun => Some(Pattern::Pun(span)),
            Rule::binding => {
                let mut parts = pair.into_inner();
                let name = self.steps.text(&parts.next_back()?);
                Some(binding(name, parts.next().is_some()))
            }
            Rule::tuple => self.nested(span, 1, |builder| {
                let mut parts: Vec<Pattern> = pair
                    .into_inner()
                    .filter_map(|part| builder.pattern(part))
                    .collect();
                if parts.len() == 1 {
                    parts.pop()
                } else {
                    Some(Pattern::Tuple(parts))
                }
            }),
            _ => None,
        }
    }

    pub(super) fn actuals(&mut self, pairs: Vec<Pair<'a>>) -> Vec<Actual> {
        pairs
            .into_iter()
            .filter_map(|pair| self.actual(pair))
            .collect()
    }

    fn actual(&mut self, pair: Pair<'a>) -> Option<Actual> {
        let mut parts = pair.into_inner();
        let head = self.steps.text(&parts.next()?);
        let mut span = head.span;
        let modifiers: Vec<Pair<'a>> = parts
            .clone()
            .filter(|part| part.as_rule() == Rule::modifier)
            .collect();
        let arguments = self.nested(span, 1 + modifiers.len(), |builder| {
            let mut arguments = Vec::new();
            for part in parts {
                match part.as_rule() {
                    Rule::old_argument | Rule::new_argument => {
                        arguments.push(builder.argument(part)?)
                    }
                    Rule::close => span = span.to(builder.steps.span(&part)),
                    _ => {}
                }
            }
            Some(arguments)
        })?;
        let mut actual = Actual {
            kind: ActualKind::Apply(head, arguments),
            span,
        };
        for pair in modifiers {
            let modifier = Modifier::ALL
                .into_iter()
                .find(|modifier| modifier.sign() == pair.as_str())?;
            actual = Actual {
                span: span.to(self.steps.span(&pair)),
                kind: ActualKind::Modified(Box::new(actual), modifier),
            };
        }
        Some(actual)
    }

    fn argument(&mut self, pair: Pair<'a>) -> Option<Actual> {
        let span = self.extent(&pair);
        let mut parts = pair.into_inner();
        let before = self.diagnostics.len();
        let mut groups = self.groups(parts.next_back()?);
        let ty = parts.next().and_then(|ty| self.rule_type(ty));
        if let [
            Group {
                productions,
                action: Action::Unit | Action::LastSymbol,
            },
        ] = &mut groups[..]
            && let [
                Production {
                    producers,
                    precedence: None,
                    ..
                },
            ] = &mut productions[..]
            && ty.is_none()
        {
            match &producers[..] {
                [Producer { pattern: None, .. }] => {
                    return producers.pop().map(|producer| producer.actual);
                }
                [] if self.diagnostics.len() == before => {
                    self.diagnostics
                        .push(self.steps.unexpected(span.start as usize, &["an argument"]));
                }
                _ => {}
            }
        }
        Some(Actual {
            kind: ActualKind::Anonymous(Body { ty, groups }),
            span,
        })
    }
}
