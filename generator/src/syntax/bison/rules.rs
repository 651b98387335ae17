//! Bison's rules.

use super::builder::Builder;
use super::reader::{self, Pair, Rule};
use crate::support::source::Span;
use crate::syntax::tree::{self, Action, Group, Pattern, Producer, Production, Text};

pub fn add<'a>(builder: &mut Builder<'a, '_>, definition: Pair<'a>) {
    let mut parts = definition.into_inner();
    let Some(name) = parts.next() else {
        return;
    };
    let mut rule = tree::Rule::plain(builder.steps.text(&name), Vec::new());
    let mut colon = rule.name.span;
    let mut bar = None;
    for part in parts {
        match part.as_rule() {
            Rule::rule_type => {
                rule.body.ty = Some(Text {
                    text: part.as_str()["->".len()..].trim().to_string(),
                    span: builder.steps.span(&part),
                });
                builder.tokens.grmtools = true;
            }
            Rule::colon => colon = builder.steps.span(&part),
            Rule::bar => bar = Some(builder.steps.span(&part)),
            Rule::alternative => {
                let empty = match bar {
                    Some(bar) => Production::after_bar(bar),
                    None => Production::empty(colon),
                };
                rule.body.groups.push(alternative(builder, part, empty));
            }
            _ => {}
        }
    }
    builder.file.rules.push(rule);
}

/// Fills an empty production from its pair.
fn alternative<'a>(
    builder: &mut Builder<'a, '_>,
    pair: Pair<'a>,
    mut production: Production,
) -> Group {
    // The last action so far. It turns out to be in the middle if a symbol or another action follows.
    let mut action: Option<Span> = None;
    for part in pair.into_inner() {
        match part.as_rule() {
            Rule::annotation => annotate(builder, part, &mut production),
            Rule::reference if action.is_none() => bind(builder, part, &mut production.producers),
            Rule::code | Rule::predicate => {
                if let Some(code) = action.replace(builder.steps.span(&part)) {
                    production.producers.push(midrule(builder, code));
                }
            }
            _ => {
                let Some(symbol) = builder.symbol(&part) else {
                    continue;
                };
                if let Some(code) = action.take() {
                    production.producers.push(midrule(builder, code));
                }
                production.producers.push(Producer::plain(symbol));
            }
        }
    }
    production.cover_producers();
    Group::single(production, action.map_or(Action::Unit, Action::Foreign))
}

/// Takes in a `%prec` or an `%expect`. The other annotations do not shape the automaton.
fn annotate<'a>(builder: &mut Builder<'a, '_>, annotation: Pair<'a>, production: &mut Production) {
    let span = builder.steps.span(&annotation);
    let [keyword, argument] = &reader::parts(annotation)[..] else {
        return;
    };
    if keyword.as_rule() != Rule::prec {
        builder.expect(argument, span);
    } else if let Some(symbol) = builder.symbol(argument) {
        builder.tokens.mention(&symbol);
        production.precedence = Some(symbol);
    }
}

/// Names the last producer, since `expr[left]` is `left = expr`. Bison lets a name come twice as long as
/// no action uses it, and then only the first is kept.
fn bind<'a>(builder: &Builder<'a, '_>, reference: Pair<'a>, producers: &mut [Producer]) {
    let span = builder.steps.span(&reference);
    let [name] = &reader::parts(reference)[..] else {
        return;
    };
    let name = builder.steps.text(name);
    let is_taken = producers.iter().any(|producer| match &producer.pattern {
        Some(Pattern::Name { name: other, .. }) => other.text == name.text,
        _ => false,
    });
    if !is_taken && let Some(last) = producers.last_mut() {
        last.pattern = Some(Pattern::Name {
            name,
            mutable: false,
        });
        last.span = last.span.to(span);
    }
}

/// An action in the middle is an empty rule of its own, which Bison calls `$@1` and so on.
fn midrule(builder: &mut Builder<'_, '_>, code: Span) -> Producer {
    let name = Text {
        text: format!("$@{}", builder.midrules.len() + 1),
        span: code.part(0..1),
    };
    let group = Group::single(Production::empty(name.span), Action::Foreign(code));
    let rule = tree::Rule::plain(name.clone(), vec![group]);
    builder.midrules.push(rule);
    Producer::plain(name)
}
