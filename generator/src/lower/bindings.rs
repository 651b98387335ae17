//! Turns the patterns of a production, as in `(a, b) = pair`, into Rust patterns and variables.

use super::action::{Binding, reserved};
use super::declarations::twice;
use crate::support::diagnostic::Diagnostic;
use crate::support::order::Order;
use crate::syntax::rust;
use crate::syntax::tree::{ActualKind, Pattern, Producer, Text};

/// A name that a production binds.
pub struct Variable {
    pub name: Text,
    /// The name as Rust code has to write it.
    pub rust: String,
    pub producer: usize,
    /// The tuple indices that lead to it from the producer's value.
    pub fields: Vec<usize>,
}

/// All that one production binds.
#[derive(Default)]
pub struct Bound {
    /// For each producer, the Rust pattern that takes its value, if anything does.
    pub bindings: Vec<Option<Binding>>,
    pub variables: Vec<Variable>,
    /// An error that only matters if code is generated.
    pub unusable: Option<Diagnostic>,
}

pub fn bind(producers: &[Producer], diagnostics: &mut Vec<Diagnostic>) -> Bound {
    let mut binder = Binder {
        producers,
        bound: Bound::default(),
    };
    for (index, producer) in producers.iter().enumerate() {
        let binding = match &producer.pattern {
            None | Some(Pattern::Wildcard) => None,
            Some(pattern) => Some(Binding {
                pattern: binder.pattern(pattern, index, &mut Vec::new()),
                span: producer.actual.span,
                positional: false,
            }),
        };
        binder.bound.bindings.push(binding);
    }
    check_distinct(&binder.bound.variables, diagnostics);
    binder.bound
}

fn check_distinct(variables: &[Variable], diagnostics: &mut Vec<Diagnostic>) {
    let mut names: Vec<&Text> = variables.iter().map(|variable| &variable.name).collect();
    names.order_by_key(|name| &name.text);
    for pair in names.windows(2) {
        if pair[0].text == pair[1].text {
            let what = format!("`{}` is bound", pair[0].text);
            diagnostics.push(twice(&what, pair[1].span, pair[0].span));
        }
    }
}

struct Binder<'a> {
    producers: &'a [Producer],
    bound: Bound,
}

impl Binder<'_> {
    /// Writes a pattern as Rust, and records its variables. `fields` lead to it from the value of the
    /// producer.
    fn pattern(&mut self, pattern: &Pattern, producer: usize, fields: &mut Vec<usize>) -> String {
        match pattern {
            Pattern::Wildcard => "_".to_string(),
            Pattern::Tuple(parts) => {
                let mut texts = Vec::new();
                for (index, part) in parts.iter().enumerate() {
                    fields.push(index);
                    texts.push(self.pattern(part, producer, fields));
                    fields.pop();
                }
                format!("({})", texts.join(", "))
            }
            Pattern::Name { name, mutable } => {
                let rust = self.add_variable(name.clone(), producer, fields);
                if *mutable {
                    format!("mut {rust}")
                } else {
                    rust
                }
            }
            Pattern::Pun(span) => {
                let text = match self.pun_name(producer) {
                    Some(name) => name.to_string(),
                    None => format!("__pun_{}", self.bound.variables.len()),
                };
                self.add_variable(Text { text, span: *span }, producer, fields)
            }
        }
    }

    /// Returns the name as Rust has to write it.
    fn add_variable(&mut self, name: Text, producer: usize, fields: &[usize]) -> String {
        let rust = rust::identifier(&name.text);
        if rust.is_none() {
            self.bound.unusable = Some(reserved(&name, "a variable"));
        }
        let rust = rust.unwrap_or_default();
        self.bound.variables.push(Variable {
            name,
            rust: rust.clone(),
            producer,
            fields: fields.to_vec(),
        });
        rust
    }

    /// `~ = expr` binds `expr`, unless that is no name for a variable or is bound elsewhere too.
    fn pun_name(&self, producer: usize) -> Option<&str> {
        let name = punned_symbol(&self.producers[producer])?;
        if !name.starts_with(char::is_lowercase) || rust::identifier(name).is_none() {
            return None;
        }
        for (index, other) in self.producers.iter().enumerate() {
            let is_named = other
                .pattern
                .as_ref()
                .is_some_and(|pattern| binds(pattern, name));
            if index != producer && (is_named || punned_symbol(other) == Some(name)) {
                return None;
            }
        }
        Some(name)
    }
}

/// The `expr` of `~ = expr`, if it has no arguments.
fn punned_symbol(producer: &Producer) -> Option<&str> {
    match (&producer.pattern, &producer.actual.kind) {
        (Some(Pattern::Pun(_)), ActualKind::Apply(name, arguments)) if arguments.is_empty() => {
            Some(&name.text)
        }
        _ => None,
    }
}

fn binds(pattern: &Pattern, wanted: &str) -> bool {
    match pattern {
        Pattern::Name { name, .. } => name.text == wanted,
        Pattern::Tuple(parts) => parts.iter().any(|part| binds(part, wanted)),
        Pattern::Wildcard | Pattern::Pun(_) => false,
    }
}
