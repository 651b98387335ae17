//! Bison's rules.

use super::{Builder, Pair, Rule};
use crate::support::source::Span;
use crate::syntax::tree::{self, Action, Group, Pattern, Producer, Production, Text};

impl<'a> Builder<'a, '_> {
    pub(super) fn rule(&mut self, pair: Pair<'a>) {
        let mut parts = pair.into_inner();
        let Some(name) = parts.next().map(|name| self.steps.text(&name)) else {
            return;
        };
        let mut rule = tree::Rule::plain(name, Vec::new());
        let mut anchor = rule.name.span;
        for part in parts {
            match part.as_rule() {
                Rule::rule_type => {
                    let arrow = self.steps.text(&part);
                    rule.body.ty = Some(Text {
                        text: arrow.text[2..].trim().to_string(),
                        span: arrow.span,
                    });
                    self.tokens.grmtools = true;
                }
                Rule::colon | Rule::bar => anchor = self.steps.span(&part),
                Rule::alternative => rule.body.groups.push(self.alternative(part, anchor)),
                _ => {}
            }
        }
        self.file.rules.push(rule);
    }

    fn alternative(&mut self, pair: Pair<'a>, anchor: Span) -> Group {
        let mut production = Production::empty(anchor, &self.steps.text[anchor.range()] == "|");
        // The last action so far, which is in the middle if anything else comes.
        let mut action: Option<Span> = None;
        for part in pair.into_inner() {
            match (part.as_rule(), self.symbol(&part)) {
                (Rule::annotation, _) => self.annotation(part, &mut production),
                (Rule::reference, _) if action.is_none() => {
                    self.reference(part, &mut production.producers)
                }
                (Rule::code | Rule::predicate, _) => {
                    let earlier = action.replace(self.steps.span(&part));
                    production
                        .producers
                        .extend(earlier.map(|code| self.midrule(code)));
                }
                (_, Some(symbol)) => {
                    production
                        .producers
                        .extend(action.take().map(|code| self.midrule(code)));
                    production.producers.push(Producer::plain(symbol));
                }
                _ => {}
            }
        }
        production.cover_producers();
        Group {
            productions: vec![production],
            action: action.map_or(Action::Unit, Action::Foreign),
        }
    }

    fn annotation(&mut self, pair: Pair<'a>, production: &mut Production) {
        let span = self.steps.span(&pair);
        let parts: Vec<Pair<'a>> = pair
            .into_inner()
            .filter(|part| part.as_rule() != Rule::comment)
            .collect();
        match &parts[..] {
            [keyword, symbol] if keyword.as_rule() == Rule::prec => {
                production.precedence = self.symbol(symbol);
                production
                    .precedence
                    .iter()
                    .for_each(|symbol| self.tokens.mention(symbol));
            }
            [_, number] => self.expect(number, span),
            _ => {}
        }
    }

    /// `expr[left]` is `left = expr`. Bison lets a name come twice as long as no action uses it.
    fn reference(&self, pair: Pair<'a>, producers: &mut [Producer]) {
        let span = self.steps.span(&pair);
        let Some(name) = pair
            .into_inner()
            .find(|part| part.as_rule() == Rule::name)
            .map(|name| self.steps.text(&name))
        else {
            return;
        };
        let taken = producers.iter().any(
            |producer| matches!(&producer.pattern, Some(Pattern::Name { name: other, .. }) if other.text == name.text),
        );
        if let Some(last) = producers.last_mut().filter(|_| !taken) {
            last.pattern = Some(Pattern::Name {
                name,
                mutable: false,
            });
            last.span = last.span.to(span);
        }
    }

    /// An action in the middle is an empty rule of its own, which Bison calls `$@1` and so on.
    fn midrule(&mut self, code: Span) -> Producer {
        let name = Text {
            text: format!("$@{}", self.midrules.len() + 1),
            span: code.part(0..1),
        };
        let production = Production::empty(name.span, false);
        self.midrules.push(tree::Rule::plain(
            name.clone(),
            vec![Group {
                productions: vec![production],
                action: Action::Foreign(code),
            }],
        ));
        Producer::plain(name)
    }
}
