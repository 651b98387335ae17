//! Spells the productions of an imported grammar, in the old syntax and with the new names.

use super::names::Names;
use crate::support::source::Span;
use crate::syntax::tree::{Actual, ActualKind, Body, Pattern, Producer, Production};

pub struct Speller<'n> {
    names: &'n Names,
    /// The places of the actions of the anonymous rules that have been spelled.
    pub old_code: Vec<Span>,
}

impl<'n> Speller<'n> {
    pub fn new(names: &'n Names) -> Self {
        Speller {
            names,
            old_code: Vec::new(),
        }
    }

    /// The producers and any `%prec` or `%dprec`, with no action.
    pub fn production(&mut self, production: &Production) -> String {
        let mut words = Vec::new();
        let mut separator = " ";
        for producer in &production.producers {
            words.push(self.producer(producer));
            if producer.pattern.is_some() {
                separator = "; ";
            }
        }
        let mut text = words.join(separator);
        if let Some(symbol) = &production.precedence {
            text += " %prec ";
            text += self.names.reference(&symbol.text);
        }
        if let Some(rank) = production.rank {
            text += &format!(" %dprec {}", rank.number);
        }
        text.trim_start().to_string()
    }

    fn producer(&mut self, producer: &Producer) -> String {
        let symbol = self.actual(&producer.actual);
        match &producer.pattern {
            Some(Pattern::Name { name, .. }) => {
                format!("{} = {symbol}", self.names.binding(&name.text))
            }
            // The old syntax has no such patterns.
            Some(pattern @ (Pattern::Tuple(_) | Pattern::Pun(_))) => {
                format!("/* {} = */ {symbol}", pattern_text(pattern))
            }
            Some(Pattern::Wildcard) | None => symbol,
        }
    }

    pub fn actuals(&mut self, actuals: &[Actual]) -> Vec<String> {
        actuals.iter().map(|actual| self.actual(actual)).collect()
    }

    fn actual(&mut self, actual: &Actual) -> String {
        match &actual.kind {
            ActualKind::Apply(name, arguments) => {
                let arguments = self.actuals(arguments);
                applied(self.names.reference(&name.text), &arguments)
            }
            ActualKind::Modified(inner, modifier) => self.actual(inner) + modifier.sign(),
            ActualKind::Anonymous(body) => self.anonymous_rule(body),
        }
    }

    fn anonymous_rule(&mut self, body: &Body) -> String {
        let mut groups = Vec::new();
        for group in &body.groups {
            let mut productions = Vec::new();
            for production in &group.productions {
                productions.push(self.production(production));
            }
            self.old_code.extend(group.action.span());
            let text = format!("{} {{ () }}", productions.join(" | "));
            groups.push(text.trim_start().to_string());
        }
        let text = groups.join(" | ");
        // A first production that is empty needs its bar.
        if text.starts_with('|') {
            format!("| {text}")
        } else {
            text
        }
    }
}

/// As in `pair(A, B)`, or the name alone if there are no arguments.
pub fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() {
        name.to_string()
    } else {
        format!("{name}({})", arguments.join(", "))
    }
}

fn pattern_text(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Name { name, .. } => name.text.clone(),
        Pattern::Wildcard => "_".to_string(),
        Pattern::Pun(_) => "~".to_string(),
        Pattern::Tuple(parts) => {
            let parts: Vec<String> = parts.iter().map(pattern_text).collect();
            format!("({})", parts.join(", "))
        }
    }
}
