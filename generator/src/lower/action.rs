//! Prepares an action for code generation: what it binds, which keywords it uses, and what its
//! text shows of its value.

use std::ops::Range;

use super::declarations::twice;
use super::keywords;
pub use super::keywords::{Keyword, Position, Subject};
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Span;
use crate::syntax::rust::{self, Kind, Token};
use crate::syntax::tree::{self, ActualKind, Group, Pattern, Producer, Text};

pub struct Action {
    /// For each producer, the Rust pattern that takes its value, if anything does.
    pub bindings: Vec<Option<Binding>>,
    /// A Rust block without its braces.
    pub code: Text,
    /// The parts of `code` to replace, in order.
    pub keywords: Vec<(Range<usize>, Keyword)>,
    pub shape: Shape,
    pub has_try: bool,
    pub has_return: bool,
    pub has_macro: bool,
    /// An error that only matters if code is generated.
    pub unusable: Option<Diagnostic>,
}

pub struct Binding {
    pub pattern: String,
    pub span: Span,
    /// Whether it is there for `$1` or the like, which the action may or may not change.
    pub positional: bool,
}

/// An action that is simple enough to see through.
#[derive(Clone, PartialEq)]
pub enum Shape {
    /// The value of a producer, or the part of it that these tuple indices lead to.
    Value(usize, Vec<usize>),
    Tuple(Vec<Shape>),
    Some(Box<Shape>),
    Bool,
    /// It ends in `;`, so it yields `()` or never ends.
    Statements,
    Opaque,
}

/// A name that a production binds.
pub(super) struct Variable {
    pub name: Text,
    /// The name as Rust code has to write it.
    rust: String,
    pub producer: usize,
    path: Vec<usize>,
}

/// Compiles the action of a group once for each of its productions.
pub(super) fn compile(group: &Group, diagnostics: &mut Vec<Diagnostic>) -> Vec<Action> {
    let mut first_names: Option<Vec<Text>> = None;
    let mut actions = Vec::new();
    for production in &group.productions {
        let mut binder = Binder {
            producers: &production.producers,
            variables: Vec::new(),
            unusable: None,
        };
        let bindings = binder.bindings(diagnostics);
        let names: Vec<Text> = binder
            .variables
            .iter()
            .map(|variable| variable.name.clone())
            .collect();
        let first = first_names.get_or_insert_with(|| names.clone());
        let missing =
            |from: &[Text], name: &&Text| from.iter().all(|other| other.text != name.text);
        let only_here = names
            .iter()
            .find(|name| missing(first, name))
            .map(|name| (name, group.productions[0].span));
        if let Some((name, other)) = only_here.or(first
            .iter()
            .find(|name| missing(&names, name))
            .map(|name| (name, production.span)))
        {
            let error = Diagnostic::error(
                name.span,
                format!(
                    "`{}` is not bound in all productions that share this action",
                    name.text
                ),
            );
            diagnostics.push(
                error
                    .also(other, "not bound here")
                    .help("a production with no action shares the next one's"),
            );
        }
        actions.push(binder.action(&group.action, production.span, bindings, diagnostics));
    }
    actions
}

/// The name that stands for `$1` and the like, from the producer's index.
pub fn positional(producer: usize) -> String {
    format!("__value_{}", producer + 1)
}

struct Binder<'a> {
    producers: &'a [Producer],
    variables: Vec<Variable>,
    unusable: Option<Diagnostic>,
}

impl Binder<'_> {
    fn bindings(&mut self, diagnostics: &mut Vec<Diagnostic>) -> Vec<Option<Binding>> {
        let mut bindings = Vec::new();
        for (index, producer) in self.producers.iter().enumerate() {
            let pattern = producer
                .pattern
                .as_ref()
                .filter(|pattern| !matches!(pattern, Pattern::Wildcard));
            let pattern = pattern.map(|pattern| self.pattern(pattern, index, &mut Vec::new()));
            bindings.push(pattern.map(|pattern| Binding {
                pattern,
                span: producer.actual.span,
                positional: false,
            }));
        }
        let mut sorted: Vec<&Text> = self
            .variables
            .iter()
            .map(|variable| &variable.name)
            .collect();
        sorted.sort_by_key(|name| &name.text);
        for pair in sorted
            .windows(2)
            .filter(|pair| pair[0].text == pair[1].text)
        {
            diagnostics.push(twice(
                &format!("`{}` is bound", pair[0].text),
                pair[1].span,
                pair[0].span,
            ));
        }
        bindings
    }

    fn pattern(&mut self, pattern: &Pattern, producer: usize, path: &mut Vec<usize>) -> String {
        let (name, mutable) = match pattern {
            Pattern::Wildcard => return "_".to_string(),
            Pattern::Tuple(parts) => {
                let mut texts = Vec::new();
                for (index, part) in parts.iter().enumerate() {
                    path.push(index);
                    texts.push(self.pattern(part, producer, path));
                    path.pop();
                }
                return format!("({})", texts.join(", "));
            }
            Pattern::Name { name, mutable } => (name.clone(), *mutable),
            Pattern::Pun(span) => {
                let text = self
                    .pun(producer)
                    .unwrap_or_else(|| format!("__pun_{}", self.variables.len()));
                (Text { text, span: *span }, false)
            }
        };
        let rust = rust::identifier(&name.text).unwrap_or_else(|| {
            self.unusable = Some(reserved(&name, "a variable"));
            String::new()
        });
        self.variables.push(Variable {
            name,
            rust: rust.clone(),
            producer,
            path: path.clone(),
        });
        if mutable { format!("mut {rust}") } else { rust }
    }

    /// `~ = expr` binds `expr`, unless that is no name for a variable or is bound elsewhere too.
    fn pun(&self, producer: usize) -> Option<String> {
        fn punned(producer: &Producer) -> Option<&str> {
            match (&producer.pattern, &producer.actual.kind) {
                (Some(Pattern::Pun(_)), ActualKind::Apply(name, arguments))
                    if arguments.is_empty() =>
                {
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
        let name = punned(&self.producers[producer])?;
        let claims = |other: &&Producer| {
            punned(other) == Some(name)
                || other
                    .pattern
                    .as_ref()
                    .is_some_and(|pattern| binds(pattern, name))
        };
        let usable = name.starts_with(char::is_lowercase) && rust::identifier(name).is_some();
        (usable && self.producers.iter().filter(claims).count() == 1).then(|| name.to_string())
    }

    fn action(
        self,
        written: &tree::Action,
        span: Span,
        mut bindings: Vec<Option<Binding>>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Action {
        let synthetic = |text: String| Text { text, span };
        let code = match written {
            tree::Action::Code(code) => code.clone(),
            tree::Action::Unit | tree::Action::Foreign(_) => synthetic(String::new()),
            tree::Action::PointFree(function) => Text {
                text: self.apply(function.text.trim()),
                span: function.span,
            },
            tree::Action::LastSymbol => {
                if let Some(Some(binding)) = bindings.last() {
                    let error =
                        Diagnostic::error(binding.span, "a sequence cannot end in a binding");
                    diagnostics.push(error.help("add `; { ... }` or `; <>`, or remove the name"));
                }
                bindings.pop();
                bindings.push(None);
                synthetic(format!("${}", bindings.len()))
            }
        };
        let tokens = if matches!(code.text.trim(), "" | "()") {
            Vec::new()
        } else {
            rust::tokens(&code.text)
        };
        let has = |text: &str| tokens.iter().any(|token| token.text == text);
        let has_macro = tokens.windows(3).any(|three| {
            three[0].kind == Kind::Word && three[1].text == "!" && three[2].nesting() > 0
        });
        let keywords = keywords::find(
            &code,
            &tokens,
            &self.variables,
            bindings.len(),
            has_macro || has("macro_rules"),
            diagnostics,
        );
        for (range, keyword) in &keywords {
            let Keyword::Value(index) = *keyword else {
                continue;
            };
            let binding = Binding {
                pattern: positional(index),
                span: self.producers[index].actual.span,
                positional: true,
            };
            let binding = bindings[index].get_or_insert(binding);
            if !binding.positional {
                let error = Diagnostic::error(
                    code.span.part(range.clone()),
                    "this value has a name, and must go by it",
                );
                diagnostics
                    .push(error.also(binding.span, format!("bound to `{}`", binding.pattern)));
            }
        }
        let is_statements = tokens.last().is_some_and(|last| last.text == ";") && !has("return");
        let shape = if is_statements {
            Shape::Statements
        } else {
            self.shape(&tokens, 0)
        };
        let (has_try, has_return) = (has("?"), has("return"));
        Action {
            bindings,
            code,
            keywords,
            shape,
            has_try,
            has_return,
            has_macro,
            unusable: self.unusable,
        }
    }

    /// What `<function>` stands for. With nothing bound, a capitalised name is a value, like `None`.
    fn apply(&self, function: &str) -> String {
        let names: Vec<&str> = self
            .variables
            .iter()
            .map(|variable| variable.rust.as_str())
            .collect();
        let is_value = function
            .rsplit("::")
            .next()
            .is_some_and(|last| last.starts_with(char::is_uppercase));
        match names[..] {
            [name] if function.is_empty() => name.to_string(),
            [] if is_value || matches!(function, "true" | "false") => function.to_string(),
            _ => format!("{function}({})", names.join(", ")),
        }
    }

    fn shape(&self, tokens: &[Token<'_>], depth: usize) -> Shape {
        let texts: Vec<&str> = tokens.iter().take(3).map(|token| token.text).collect();
        match texts[..] {
            _ if depth > 8 => Shape::Opaque,
            [] => Shape::Tuple(Vec::new()),
            ["true" | "false"] => Shape::Bool,
            ["$", number] => match number.parse::<usize>() {
                Ok(number) if (1..=self.producers.len()).contains(&number) => {
                    Shape::Value(number - 1, Vec::new())
                }
                _ => Shape::Opaque,
            },
            [name] => {
                let variable = self.variables.iter().find(|variable| variable.rust == name);
                variable.map_or(Shape::Opaque, |variable| {
                    Shape::Value(variable.producer, variable.path.clone())
                })
            }
            ["Some", "(", _] => Shape::Some(Box::new(self.parenthesised(&tokens[1..], depth))),
            ["(", ..] => self.parenthesised(tokens, depth),
            _ => Shape::Opaque,
        }
    }

    fn parenthesised(&self, tokens: &[Token<'_>], depth: usize) -> Shape {
        let [_, inside @ .., Token { text: ")", .. }] = tokens else {
            return Shape::Opaque;
        };
        let (mut parts, mut nesting, mut start) = (Vec::new(), 0, 0);
        for (index, token) in inside.iter().enumerate() {
            nesting += token.nesting();
            if nesting < 0 {
                return Shape::Opaque;
            } else if nesting == 0 && token.text == "," {
                parts.push(self.shape(&inside[start..index], depth + 1));
                start = index + 1;
            }
        }
        if parts.is_empty() {
            return self.shape(inside, depth + 1);
        }
        parts.extend((start < inside.len()).then(|| self.shape(&inside[start..], depth + 1)));
        Shape::Tuple(parts)
    }
}

/// The error for a name that Rust keeps to itself.
pub fn reserved(name: &Text, role: &str) -> Diagnostic {
    Diagnostic::error(
        name.span,
        format!("`{}` cannot name {role} in Rust", name.text),
    )
    .help("choose another name")
}
