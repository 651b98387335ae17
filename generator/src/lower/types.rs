//! Finds the type of each instance: from a declaration, or else from an action that shows it.
//!
//! Types are text. Nothing is checked here; rustc does that when it compiles the actions.

use super::action::Shape;
use super::declarations::Declared;
use super::expand::{Expanded, GroundId, Instance};
use super::flat::{Type, Untyped};
use super::resolve::{Head, Resolved};
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::IdVec;
use crate::syntax::rust::{self, Kind};
use crate::syntax::tree::Text;

pub type Types = IdVec<GroundId, Result<Type, Untyped>>;

/// A longer type is not inferred. Tuples of tuples double at each step.
const LONGEST: usize = 4_000;

/// The type of a token or a rule as the user wrote it. An elided lifetime is `'input`.
pub fn written(ty: &Text) -> Type {
    Type {
        text: rust::name_elided(&rust::one_line(&ty.text), || "'input".to_string()).into(),
        span: ty.span,
    }
}

struct Inference<'a> {
    resolved: &'a Resolved,
    expanded: &'a Expanded,
    known: IdVec<GroundId, Option<Type>>,
}

pub fn infer(
    declared: &Declared,
    resolved: &Resolved,
    expanded: &Expanded,
    diagnostics: &mut Vec<Diagnostic>,
) -> Types {
    let of_token = |head: Head| {
        let Head::Terminal(terminal) = head else {
            return None;
        };
        let terminal = &declared.terminals[terminal];
        Some(terminal.ty.clone().unwrap_or_else(|| Type {
            text: "()".into(),
            span: terminal.span,
        }))
    };
    let known = expanded
        .grounds
        .iter()
        .map(|ground| of_token(ground.head))
        .collect();
    let mut inference = Inference {
        resolved,
        expanded,
        known,
    };
    inference.declarations(diagnostics);

    let mut users: IdVec<GroundId, Vec<GroundId>> =
        IdVec::filled(Vec::new(), expanded.grounds.len());
    for (id, instance) in expanded.instances() {
        for &used in instance
            .productions
            .iter()
            .flatten()
            .chain(&expanded.grounds[id].arguments)
        {
            if users[used].last() != Some(&id) {
                users[used].push(id);
            }
        }
    }
    let mut queued = IdVec::filled(true, expanded.grounds.len());
    let mut work: std::collections::VecDeque<GroundId> = expanded.grounds.ids().rev().collect();
    while let Some(id) = work.pop_front() {
        queued[id] = false;
        if let (None, Some(instance)) = (&inference.known[id], &expanded.grounds[id].instance) {
            inference.known[id] = inference
                .instance(id, instance)
                .filter(|ty| ty.text.len() <= LONGEST);
            if inference.known[id].is_some() {
                work.extend(
                    users[id]
                        .iter()
                        .filter(|&&user| !std::mem::replace(&mut queued[user], true)),
                );
            }
        }
    }
    inference
        .known
        .entries()
        .map(|(id, ty)| ty.clone().ok_or_else(|| inference.blame(id)))
        .collect()
}

impl Inference<'_> {
    fn declarations(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        for (&id, (_, text)) in self.expanded.types.iter().zip(&self.resolved.types) {
            let (ground, ty) = (&self.expanded.grounds[id], written(text));
            let after_arrow = match ground.head {
                Head::Rule(rule) if ground.arguments.is_empty() => {
                    self.resolved.rules[rule].ty.as_ref()
                }
                _ => None,
            };
            let other = self.known[id]
                .clone()
                .or_else(|| after_arrow.map(|(text, _)| written(text)));
            if let Some(other) =
                other.filter(|other| other.text.replace(' ', "") != ty.text.replace(' ', ""))
            {
                let error =
                    Diagnostic::error(ty.span, format!("`{}` is given two types", ground.name));
                diagnostics.push(error.label("this one").also(other.span, "and this one"));
            }
            self.known[id] = Some(ty);
        }
    }

    fn instance(&self, id: GroundId, instance: &Instance) -> Option<Type> {
        let rule = &self.resolved.rules[instance.rule];
        if let Some((text, parameters)) = &rule.ty {
            let ty = written(text);
            let text = self
                .substitute(&ty.text, parameters, &self.expanded.grounds[id].arguments)
                .ok()?;
            return Some(Type {
                text: text.into(),
                span: if rule.in_library {
                    instance.site
                } else {
                    ty.span
                },
            });
        }
        if rule
            .productions
            .iter()
            .all(|production| matches!(production.action.shape, Shape::Statements))
        {
            return Some(Type {
                text: "()".into(),
                span: rule.name.span,
            });
        }
        rule.productions
            .iter()
            .zip(&instance.productions)
            .find_map(|(production, symbols)| {
                Some(Type {
                    text: self.shape(&production.action.shape, symbols)?.into(),
                    span: production.span,
                })
            })
    }

    /// Fills in the parameters that a type mentions, or gives an argument that has no type.
    fn substitute(
        &self,
        ty: &str,
        parameters: &[Text],
        arguments: &[GroundId],
    ) -> Result<String, GroundId> {
        let tokens = if parameters.is_empty() {
            Vec::new()
        } else {
            rust::tokens(ty)
        };
        let mut edits = Vec::new();
        for (index, token) in tokens
            .iter()
            .enumerate()
            .filter(|(_, token)| token.kind == Kind::Word)
        {
            let in_path = index > 0 && tokens[index - 1].text == "::";
            let Some(position) = parameters
                .iter()
                .position(|name| name.text == token.text && !in_path)
            else {
                continue;
            };
            let text = &self.known[arguments[position]]
                .as_ref()
                .ok_or(arguments[position])?
                .text;
            let projected = tokens.get(index + 1).is_some_and(|next| next.text == "::");
            edits.push((
                token.range(),
                if projected {
                    format!("<{text}>")
                } else {
                    text.to_string()
                },
            ));
        }
        Ok(rust::splice(ty, edits))
    }

    fn shape(&self, shape: &Shape, symbols: &[GroundId]) -> Option<String> {
        Some(match shape {
            Shape::Value(producer, path) => {
                let whole: &str = &self.known[symbols[*producer]].as_ref()?.text;
                let field = |tuple, &index: &usize| {
                    rust::split_commas(str::strip_prefix(tuple, '(')?.strip_suffix(')')?)
                        .get(index)
                        .copied()
                };
                path.iter().try_fold(whole, field)?.to_string()
            }
            Shape::Tuple(parts) => {
                let parts = parts
                    .iter()
                    .map(|part| self.shape(part, symbols))
                    .collect::<Option<Vec<_>>>()?;
                format!(
                    "({}{})",
                    parts.join(", "),
                    if parts.len() == 1 { "," } else { "" }
                )
            }
            Shape::Some(inner) => format!("__rt::Option<{}>", self.shape(inner, symbols)?),
            Shape::Bool => "bool".to_string(),
            Shape::Statements | Shape::Opaque => return None,
        })
    }

    /// `list(x)` lacks a type only because `x` does.
    fn blame(&self, mut id: GroundId) -> Untyped {
        loop {
            let ground = &self.expanded.grounds[id];
            let Head::Rule(rule) = ground.head else {
                unreachable!("every token has a type")
            };
            let rule = &self.resolved.rules[rule];
            let applied = rule
                .ty
                .as_ref()
                .filter(|_| ground.arguments.len() == rule.parameters.len());
            match applied
                .map(|(ty, parameters)| self.substitute(&ty.text, parameters, &ground.arguments))
            {
                Some(Err(argument)) => id = argument,
                _ => {
                    let span = ground
                        .instance
                        .as_ref()
                        .filter(|_| rule.in_library)
                        .map_or(rule.name.span, |instance| instance.site);
                    return Untyped {
                        span,
                        rule: Some(rule.name.text.clone()).filter(|name| !name.is_empty()),
                    };
                }
            }
        }
    }
}
