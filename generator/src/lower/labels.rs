//! Checks the `%label` declarations, and sorts them into those of rules and those of tokens.

use std::rc::Rc;

use super::declarations::twice;
use super::flat::{InlinedRule, TerminalId, TokenLabel};
use super::resolved::{Head, Resolved, RuleId};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Map;
use crate::support::source::Span;
use crate::syntax::literal;
use crate::syntax::tree::Text;

#[derive(Default)]
pub struct Labels {
    pub rules: Map<RuleId, String>,
    pub tokens: Vec<TokenLabel>,
}

impl Labels {
    /// What the recipes of `%inline` rules keep of them.
    pub fn inlined_rules(&self, resolved: &Resolved) -> Map<RuleId, Rc<InlinedRule>> {
        let mut inlined = Map::default();
        for (id, rule) in resolved.rules.entries() {
            if rule.inline && !rule.in_library && !rule.is_anonymous() && rule.parameters.is_empty()
            {
                let name = rule.name.clone();
                let phrase = self.rules.get(&id).cloned();
                inlined.insert(id, Rc::new(InlinedRule { name, phrase }));
            }
        }
        inlined
    }
}

/// What can have only one label.
#[derive(PartialEq, Eq, Hash)]
enum Subject {
    Token(TerminalId),
    Rule(RuleId),
}

pub fn collect(
    resolved: &Resolved,
    error: TerminalId,
    diagnostics: &mut Vec<Diagnostic>,
) -> Labels {
    let mut labels = Labels::default();
    let mut first_places: Map<Subject, Span> = Map::default();
    for declaration in &resolved.labels {
        let phrase = literal::unquote(&declaration.words.text);
        let mut tokens = Vec::new();
        for (name, head) in &declaration.symbols {
            let subject = match *head {
                Head::Terminal(token) if token == error => {
                    let message = "`error` cannot have a `%label`, since no message names it";
                    diagnostics.push(Diagnostic::error(name.span, message));
                    continue;
                }
                Head::Terminal(token) => {
                    tokens.push(token);
                    Subject::Token(token)
                }
                Head::Rule(rule) => {
                    let is_inline = resolved.rules[rule].inline;
                    match choice_of_tokens(resolved, rule, error) {
                        Some(choice) if is_inline => tokens.extend(choice),
                        _ if is_inline && !resolved.rules[rule].parameters.is_empty() => {
                            diagnostics.push(inlined_away(name));
                        }
                        _ => _ = labels.rules.insert(rule, phrase.clone()),
                    }
                    Subject::Rule(rule)
                }
                Head::Parameter(_) | Head::Word(_) | Head::Unknown => continue,
            };
            if let Some(first) = first_places.insert(subject, name.span) {
                let what = format!("`{}` is given a `%label`", name.text);
                diagnostics.push(twice(&what, name.span, first));
            }
        }
        if !tokens.is_empty() {
            labels.tokens.push(TokenLabel { phrase, tokens });
        }
    }
    labels
}

/// The tokens of a rule whose productions are one token each.
fn choice_of_tokens(
    resolved: &Resolved,
    rule: RuleId,
    error: TerminalId,
) -> Option<Vec<TerminalId>> {
    let mut tokens = Vec::new();
    for production in &resolved.rules[rule].productions {
        let [only] = &production.terms[..] else {
            return None;
        };
        match only.head {
            Head::Terminal(token) if token != error => tokens.push(token),
            _ => return None,
        }
    }
    Some(tokens)
}

fn inlined_away(name: &Text) -> Diagnostic {
    Diagnostic::error(name.span, format!("`{}` cannot have a `%label`", name.text))
        .label("it is `%inline`, and has parameters")
        .help("remove `%inline`, or label the rule that uses it")
}
