//! Finds the type of each instance: from a declaration, or else from an action that shows it.
//!
//! Nothing is checked here; rustc does that when it compiles the actions.

use std::collections::VecDeque;

use super::action::Shape;
use super::declarations::Declared;
use super::expand::{Expanded, GroundId, Instance};
use super::flat::{Type, Untyped};
use super::resolved::{Head, Resolved, Rule, RuleId, RuleType};
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::IdVec;
use crate::syntax::rust_type::RustType;
use crate::syntax::tree::{Setting, Text};

pub type Types = IdVec<GroundId, Result<Type, Untyped>>;

/// A type whose text is longer is not inferred. Tuples of tuples double at each step.
const LONGEST: usize = 4_000;

pub fn infer(
    declared: &Declared,
    resolved: &Resolved,
    expanded: &Expanded,
    diagnostics: &mut Vec<Diagnostic>,
) -> Types {
    let mut inference = Inference::new(declared, resolved, expanded);
    inference.take_token_types(declared);
    inference.take_declarations(diagnostics);
    inference.propagate();
    inference
        .known
        .entries()
        .map(|(id, ty)| ty.clone().ok_or_else(|| inference.blame(id)))
        .collect()
}

/// The type that a rule states, in terms of its parameters.
struct Template<'a> {
    ty: Type,
    parameters: &'a [Text],
}

struct Inference<'a> {
    resolved: &'a Resolved,
    expanded: &'a Expanded,
    templates: IdVec<RuleId, Option<Template<'a>>>,
    known: IdVec<GroundId, Option<Type>>,
    /// The type of positions.
    location: RustType,
}

impl<'a> Inference<'a> {
    fn new(declared: &Declared, resolved: &'a Resolved, expanded: &'a Expanded) -> Inference<'a> {
        // Only the rules in use are parsed, as most of the library is not.
        let mut templates: IdVec<RuleId, _> = resolved.rules.iter().map(|_| None).collect();
        for ground in expanded.grounds.iter() {
            if let Head::Rule(rule) = ground.head
                && templates[rule].is_none()
                && let Some(RuleType { text, parameters }) = &resolved.rules[rule].ty
            {
                let ty = Type::written(text);
                templates[rule] = Some(Template { ty, parameters });
            }
        }
        let location = match declared.interface.setting(Setting::Location) {
            Some(text) => Type::written(text).rust,
            None => RustType::path(&["__rt"], "usize", Vec::new()),
        };
        Inference {
            location,
            resolved,
            expanded,
            templates,
            known: IdVec::filled(None, expanded.grounds.len()),
        }
    }

    fn take_token_types(&mut self, declared: &Declared) {
        for (id, ground) in self.expanded.grounds.entries() {
            if let Head::Terminal(terminal) = ground.head {
                let terminal = &declared.terminals[terminal];
                let unit = || Type::new(RustType::unit(), terminal.span);
                self.known[id] = Some(terminal.ty.clone().unwrap_or_else(unit));
            } else if let Head::Word(word) = ground.head {
                self.known[id] = Some(Type::new(RustType::unit(), self.resolved.words[word].span));
            }
        }
    }

    /// Takes the types from `%type` and `%start`, and reports those that contradict another.
    fn take_declarations(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        for (&id, declaration) in self.expanded.types.iter().zip(&self.resolved.types) {
            let ground = &self.expanded.grounds[id];
            let ty = Type::written(&declaration.ty);
            let after_arrow = match ground.head {
                Head::Rule(rule) if ground.arguments.is_empty() => {
                    self.templates[rule].as_ref().map(|template| &template.ty)
                }
                _ => None,
            };
            if let Some(other) = self.known[id].as_ref().or(after_arrow)
                && other.rust != ty.rust
            {
                let message = format!("`{}` is given two types", ground.name);
                let error = Diagnostic::error(ty.span, message)
                    .label("this one")
                    .also(other.span, "and this one");
                diagnostics.push(error);
            }
            self.known[id] = Some(ty);
        }
    }

    /// Tries each instance, and tries it again whenever a symbol that it uses gets a type.
    fn propagate(&mut self) {
        let grounds = &self.expanded.grounds;
        let users = self.users();
        let mut queued = IdVec::filled(true, grounds.len());
        let mut work: VecDeque<GroundId> = grounds.ids().rev().collect();
        while let Some(id) = work.pop_front() {
            queued[id] = false;
            if self.known[id].is_some() {
                continue;
            }
            let Some(instance) = &grounds[id].instance else {
                continue;
            };
            let Some(ty) = self.type_of_instance(id, instance) else {
                continue;
            };
            if ty.rust.to_rust("ErrorRecovery").len() > LONGEST {
                continue;
            }
            self.known[id] = Some(ty);
            for &user in &users[id] {
                if !queued[user] {
                    queued[user] = true;
                    work.push_back(user);
                }
            }
        }
    }

    /// For each symbol, the instances that have it in a production or as an argument.
    fn users(&self) -> IdVec<GroundId, Vec<GroundId>> {
        let grounds = &self.expanded.grounds;
        let mut users = IdVec::filled(Vec::new(), grounds.len());
        for (id, instance) in self.expanded.instances() {
            for &used in instance.symbols().chain(&grounds[id].arguments) {
                if users[used].last() != Some(&id) {
                    users[used].push(id);
                }
            }
        }
        users
    }

    fn type_of_instance(&self, id: GroundId, instance: &Instance) -> Option<Type> {
        let rule = &self.resolved.rules[instance.rule];
        if let Some(template) = &self.templates[instance.rule] {
            let arguments = &self.expanded.grounds[id].arguments;
            let filled = self.fill(template, arguments).ok()?;
            let span = instance.shown_span(self.resolved, template.ty.span);
            return Some(Type::new(filled, span));
        }
        let only_statements = rule
            .productions
            .iter()
            .all(|production| production.action.shape == Shape::Statements);
        if only_statements {
            return Some(Type::new(RustType::unit(), rule.name.span));
        }
        for (production, symbols) in instance.productions(self.resolved) {
            if let Some(ty) = self.type_of_shape(&production.action.shape, symbols) {
                return Some(Type::new(ty, production.span));
            }
        }
        None
    }

    /// Fills in the parameters that a type mentions, or gives an argument that has no type.
    fn fill(&self, template: &Template<'_>, arguments: &[GroundId]) -> Result<RustType, GroundId> {
        let parameters = template.parameters;
        if parameters.is_empty() {
            return Ok(template.ty.rust.clone());
        }
        template.ty.rust.substitute(&mut |name| {
            let Some(index) = parameters.iter().position(|other| other.text == name) else {
                return Ok(None);
            };
            match &self.known[arguments[index]] {
                Some(ty) => Ok(Some(ty.rust.clone())),
                None => Err(arguments[index]),
            }
        })
    }

    /// The type of an action's value, in a production with these symbols.
    fn type_of_shape(&self, shape: &Shape, symbols: &[GroundId]) -> Option<RustType> {
        match shape {
            Shape::Value { producer, fields } => {
                let mut ty = self.known[symbols[*producer]].as_ref()?.rust.clone();
                for &index in fields {
                    ty = ty.field(index)?;
                }
                Some(ty)
            }
            Shape::Tuple(parts) => {
                let mut types = Vec::new();
                for part in parts {
                    types.push(self.type_of_shape(part, symbols)?);
                }
                Some(RustType::tuple(types))
            }
            Shape::Some(inner) => {
                let inner = self.type_of_shape(inner, symbols)?;
                Some(RustType::path(&["__rt"], "Option", vec![inner]))
            }
            Shape::Bool => Some(RustType::path(&["__rt"], "bool", Vec::new())),
            Shape::Position => Some(self.location.clone()),
            Shape::Offset => Some(RustType::path(&["__rt"], "usize", Vec::new())),
            Shape::Range => Some(RustType::path(
                &["__rt"],
                "Range",
                vec![self.location.clone()],
            )),
            Shape::Statements | Shape::Opaque => None,
        }
    }

    /// Finds the rule that has to state a type. `list(x)` lacks one only because `x` does.
    fn blame(&self, mut id: GroundId) -> Untyped {
        loop {
            let ground = &self.expanded.grounds[id];
            let Head::Rule(rule_id) = ground.head else {
                unreachable!("every token has a type")
            };
            let rule = &self.resolved.rules[rule_id];
            if ground.arguments.len() == rule.parameters.len()
                && let Some(template) = &self.templates[rule_id]
                && let Err(argument) = self.fill(template, &ground.arguments)
            {
                id = argument;
                continue;
            }
            let span = match &ground.instance {
                Some(instance) => instance.shown_span(self.resolved, rule.name.span),
                None => rule.name.span,
            };
            return Untyped {
                span,
                rule: (!rule.is_anonymous()).then(|| rule.name.text.clone()),
                likely_type: likely_type(rule),
            };
        }
    }
}

/// The type that the actions of a rule seem to have, unless they seem to disagree.
fn likely_type(rule: &Rule) -> Option<&'static str> {
    let productions = rule.productions.iter();
    let mut guesses = productions.filter_map(|production| production.action.likely_type);
    let first = guesses.next()?;
    guesses.all(|other| other == first).then_some(first)
}
