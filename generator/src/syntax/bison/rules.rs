//! Bison's rules.

use super::builder::Builder;
use super::reader::{self, Pair, Rule};
use super::settings;
use super::symbols::Class;
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Span;
use crate::syntax::tree::{
    self, Action, Expectation, Group, Pattern, Producer, Production, Rank, Text,
};

pub fn add<'a>(builder: &mut Builder<'a>, definition: Pair<'a>) {
    let mut parts = definition.into_inner();
    let Some(name) = parts.next().and_then(|name| builder.symbol(&name)) else {
        return;
    };
    let remarks = &mut builder.remarks;
    builder.symbols.classify(&name, Class::Nonterminal, remarks);
    let mut rule = tree::Rule::plain(name, Vec::new());
    let mut colon = rule.name.span;
    let mut bar = None;
    for part in parts {
        match part.as_rule() {
            Rule::rule_type => {
                rule.body.ty = Some(Text {
                    text: part.as_str()["->".len()..].trim().to_string(),
                    span: builder.steps.span(&part),
                });
                builder.extras.has_its_own = true;
            }
            Rule::colon => colon = builder.steps.span(&part),
            Rule::bar => bar = Some(builder.steps.span(&part)),
            Rule::alternative => {
                let empty = match bar {
                    Some(bar) => Production::after_bar(bar),
                    None => Production::empty(colon),
                };
                let mut alternative = Alternative::new(builder, &rule.name, empty);
                for piece in part.into_inner() {
                    alternative.add(piece);
                }
                rule.body.groups.push(alternative.finish());
            }
            _ => {}
        }
    }
    builder.file.rules.push(rule);
}

/// A production that is being read.
struct Alternative<'b, 'a> {
    builder: &'b mut Builder<'a>,
    /// The name of its rule.
    rule: &'b Text,
    production: Production,
    /// The last action so far. It turns out to be in the middle if a symbol or another action follows.
    action: Option<Span>,
    /// The type before the last action, or before the one that comes next.
    action_type: Option<Span>,
    /// The `%empty`.
    empty: Option<Span>,
    /// As in Bison, it goes to the next action that turns out to be in the middle, if there is one.
    expectation: Expectation,
}

impl<'b, 'a> Alternative<'b, 'a> {
    fn new(builder: &'b mut Builder<'a>, rule: &'b Text, production: Production) -> Self {
        Alternative {
            builder,
            rule,
            production,
            action: None,
            action_type: None,
            empty: None,
            expectation: Expectation::default(),
        }
    }

    fn add(&mut self, piece: Pair<'a>) {
        let span = self.builder.steps.span(&piece);
        match piece.as_rule() {
            Rule::annotation => self.annotate(piece),
            Rule::reference if self.action.is_none() => self.bind(piece),
            Rule::tag => {
                self.end_midrule();
                self.action_type = Some(span);
                if ["<>", "<*>"].contains(&piece.as_str()) {
                    let message = "this is only for `%destructor` and `%printer`";
                    self.builder.remarks.error(span, message);
                }
            }
            Rule::code | Rule::predicate => {
                self.end_midrule();
                self.action = Some(span);
            }
            _ => {
                if let Some(symbol) = self.builder.symbol(&piece) {
                    self.end_midrule();
                    self.production.producers.push(Producer::plain(symbol));
                }
            }
        }
    }

    fn finish(mut self) -> Group {
        self.production.cover_producers();
        if let Some(span) = self.empty
            && !self.production.producers.is_empty()
        {
            let error = Diagnostic::error(span, "`%empty` is on a production that is not empty");
            let error = error.also(self.production.span, "it has this");
            self.builder.remarks.add(error);
        }
        if let Some(span) = self.action_type {
            let message = "only an action in the middle of a production can have a type";
            self.builder.remarks.warn(span, message);
        }
        self.expect_of(self.production.span);
        let action = self.action.map_or(Action::Unit, Action::Foreign);
        Group::single(self.production, action)
    }

    /// Takes in a `%prec`, a `%dprec`, a `%merge`, an `%expect` or an `%empty`.
    fn annotate(&mut self, annotation: Pair<'a>) {
        let builder = &mut *self.builder;
        let parts = reader::parts(annotation);
        let (Some(first), Some(last)) = (parts.first(), parts.last()) else {
            return;
        };
        let span = builder.steps.span(first).to(builder.steps.span(last));
        match first.as_rule() {
            Rule::prec => {
                let Some(symbol) = builder.symbol(last) else {
                    return;
                };
                let remarks = &mut builder.remarks;
                builder.symbols.classify(&symbol, Class::Token, remarks);
                if let Some(earlier) = self.production.precedence.replace(symbol) {
                    remarks.twice("this production has `%prec`", span, earlier.span);
                }
            }
            Rule::dprec => {
                let Some(number) = builder.number(last) else {
                    return;
                };
                if let Some(earlier) = self.production.rank.replace(Rank { number, span }) {
                    let what = "this production has `%dprec`";
                    builder.remarks.twice(what, span, earlier.span);
                }
            }
            Rule::merge => {
                let function = builder.steps.text(last).inside(1);
                builder.forking.merges.push((self.rule.clone(), function));
            }
            Rule::expect => {
                let keyword = first.as_str();
                if keyword.contains('_') {
                    builder.remarks.deprecated(span, keyword, "%expect-rr");
                }
                if let Some(conflicts) = builder.number(last) {
                    settings::expect(&mut self.expectation, keyword, conflicts, span);
                }
            }
            Rule::empty => {
                if let Some(earlier) = self.empty.replace(span) {
                    let what = "this production has `%empty`";
                    builder.remarks.twice(what, span, earlier);
                }
            }
            _ => {}
        }
    }

    /// Gives what `%expect` has said so far to the production at `span`.
    fn expect_of(&mut self, span: Span) {
        let mut expectation = std::mem::take(&mut self.expectation);
        if expectation.span().is_some() {
            expectation.production = Some(span);
            self.builder.settings.of_productions.push(expectation);
        }
    }

    /// Names the last producer, since `expr[left]` is `left = expr`. Bison lets a name come twice as long as
    /// no action uses it, and then only the first is kept.
    fn bind(&mut self, reference: Pair<'a>) {
        let span = self.builder.steps.span(&reference);
        let [name] = &reader::parts(reference)[..] else {
            return;
        };
        let name = self.builder.steps.text(name);
        let producers = &mut self.production.producers;
        let is_taken = producers.iter().any(|producer| match &producer.pattern {
            Some(Pattern::Name { name: other, .. }) => other.text == name.text,
            _ => false,
        });
        if !is_taken && let Some(last) = producers.last_mut() {
            last.pattern = Some(Pattern::Name {
                name,
                mutable: false,
            });
        }
        if let Some(last) = producers.last_mut() {
            last.span = last.span.to(span);
        }
    }

    /// Makes the last action, if there is one, an empty rule of its own. Bison calls those `$@1` and so on.
    fn end_midrule(&mut self) {
        let Some(code) = self.action.take() else {
            return;
        };
        self.action_type = None;
        let name = Text {
            text: format!("$@{}", self.builder.midrules.len() + 1),
            span: code.part(0..1),
        };
        self.expect_of(name.span);
        let group = Group::single(Production::empty(name.span), Action::Foreign(code));
        let rule = tree::Rule::plain(name.clone(), vec![group]);
        self.builder.midrules.push(rule);
        let mut producer = Producer::plain(name);
        producer.span = code;
        self.production.producers.push(producer);
    }
}
