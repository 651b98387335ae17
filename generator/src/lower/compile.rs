//! Makes an `Action` for each production from the action as it was written.
//!
//! Every way to write one ends up as a block of Rust: `<Add>` becomes `Add(a, b)`, and a sequence that
//! ends in a symbol becomes `$3` or the like.

use super::action::{Action, Binding, Keyword, KeywordUse, Shape, positional};
use super::bindings::{self, Bound, Variable};
use super::keywords::Finder;
use super::shapes;
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Span;
use crate::syntax::rust::{self, Kind, Token};
use crate::syntax::tree::{self, Body, DeclarationKind, File, Group, Production, Text};

/// These never return from the function that calls them.
const STANDARD_MACROS: [&str; 14] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "dbg",
    "debug_assert",
    "eprintln",
    "format",
    "matches",
    "panic",
    "println",
    "todo",
    "unreachable",
    "vec",
    "write",
];

/// What the rules of a grammar are there to build.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Values,
    ValuesAndTree,
    /// It has `%tree`, and no rule has code or a type.
    Tree,
}

impl Purpose {
    pub fn of(files: &[File], has_tree: bool) -> Purpose {
        if !has_tree {
            Purpose::Values
        } else if files.iter().any(has_values) {
            Purpose::ValuesAndTree
        } else {
            Purpose::Tree
        }
    }

    /// Whether a production has no value, so that its names are only those of a tree.
    fn drops(self, action: &tree::Action, production: &Production) -> bool {
        let ends_in_name = production
            .producers
            .last()
            .is_some_and(|last| last.pattern.is_some());
        match action {
            _ if self == Purpose::Values => false,
            tree::Action::LastSymbol => self == Purpose::Tree || ends_in_name,
            action => matches!(action, tree::Action::Unit),
        }
    }
}

fn has_values(file: &File) -> bool {
    let states_type = file.declarations.iter().any(|declaration| {
        matches!(
            declaration.kind,
            DeclarationKind::Type { .. } | DeclarationKind::Start { ty: Some(_), .. }
        )
    });
    let has_code = |body: &Body| {
        body.groups
            .iter()
            .any(|group| group.action.span().is_some())
    };
    states_type
        || file
            .rules
            .iter()
            .any(|rule| rule.body.ty.is_some() || has_code(&rule.body))
}

/// Compiles the action of a group once for each of its productions.
pub fn actions(group: &Group, purpose: Purpose, diagnostics: &mut Vec<Diagnostic>) -> Vec<Action> {
    let mut first_names = Vec::new();
    let mut actions = Vec::new();
    for (index, production) in group.productions.iter().enumerate() {
        let mut bound = bindings::bind(&production.producers, diagnostics);
        let names: Vec<Text> = bound
            .variables
            .iter()
            .map(|variable| variable.name.clone())
            .collect();
        if index == 0 {
            first_names = names;
        } else if let Some(name) = first_missing(&names, &first_names) {
            diagnostics.push(not_bound_in_all(name, group.productions[0].span));
        } else if let Some(name) = first_missing(&first_names, &names) {
            diagnostics.push(not_bound_in_all(name, production.span));
        }
        let mut written = &group.action;
        if purpose.drops(written, production) {
            written = &tree::Action::Unit;
            bound.bindings.fill_with(|| None);
        }
        actions.push(action(written, production, bound, diagnostics));
    }
    actions
}

/// The first of `names` that is not among `others`.
fn first_missing<'a>(names: &'a [Text], others: &[Text]) -> Option<&'a Text> {
    names
        .iter()
        .find(|name| others.iter().all(|other| other.text != name.text))
}

fn not_bound_in_all(name: &Text, lacking: Span) -> Diagnostic {
    let message = format!(
        "`{}` is not bound in all productions that share this action",
        name.text
    );
    Diagnostic::error(name.span, message)
        .also(lacking, "not bound here")
        .help("a production with no action shares the next one's")
}

fn action(
    written: &tree::Action,
    production: &Production,
    mut bound: Bound,
    diagnostics: &mut Vec<Diagnostic>,
) -> Action {
    let code = code(written, production.span, &mut bound, diagnostics);
    let tokens = match code.text.trim() {
        "" | "()" => Vec::new(),
        _ => rust::tokens(&code.text),
    };
    let has = |text: &str| tokens.iter().any(|token| token.text == text);
    let macros = called_macros(&tokens);
    let has_macro = !macros.is_empty();
    let finder = Finder {
        code: &code,
        variables: &bound.variables,
        producers: bound.bindings.len(),
        has_macro: has_macro || has("macro_rules"),
    };
    let keywords = finder.find(&tokens, diagnostics);
    bind_positional(&keywords, &code, production, &mut bound, diagnostics);
    let mut names = vec![None; production.producers.len()];
    for variable in &bound.variables {
        if variable.fields.is_empty() && !variable.name.text.starts_with("__") {
            names[variable.producer] = Some(variable.name.text.clone());
        }
    }
    let is_fallible = matches!(written, tree::Action::Fallible(_));
    let mut shape = Shape::Opaque;
    if !is_fallible {
        shape = shapes::of_action(&tokens, &bound.variables, production.producers.len());
    }
    Action {
        names,
        bindings: bound.bindings,
        keywords,
        shape,
        is_fallible,
        likely_type: shapes::likely_type(&tokens),
        has_try: is_fallible || has("?"),
        has_return: has("return"),
        has_macro,
        has_own_macro: macros.iter().any(|name| !STANDARD_MACROS.contains(name)),
        unusable: bound.unusable,
        code,
    }
}

/// The Rust code that an action stands for. `span` is that of its production.
fn code(
    written: &tree::Action,
    span: Span,
    bound: &mut Bound,
    diagnostics: &mut Vec<Diagnostic>,
) -> Text {
    let no_code = Text {
        text: String::new(),
        span,
    };
    match written {
        tree::Action::Code(code) | tree::Action::Fallible(code) => code.clone(),
        tree::Action::Unit => no_code,
        #[cfg(feature = "cli")]
        tree::Action::Foreign(_) => no_code,
        tree::Action::PointFree(function) => Text {
            text: apply(function.text.trim(), &bound.variables),
            span: function.span,
        },
        tree::Action::LastSymbol => {
            if let Some(Some(binding)) = bound.bindings.pop() {
                let error = Diagnostic::error(binding.span, "a sequence cannot end in a binding");
                diagnostics.push(error.help("add `; { ... }` or `; <>`, or remove the name"));
            }
            bound.bindings.push(None);
            let text = format!("${}", bound.bindings.len());
            Text { text, span }
        }
    }
}

/// What `<function>` stands for. With nothing bound, a capitalised name is a value, like `None`.
fn apply(function: &str, variables: &[Variable]) -> String {
    let names: Vec<&str> = variables.iter().map(|variable| &*variable.rust).collect();
    let last_segment = function.rsplit("::").next().unwrap_or_default();
    let is_value =
        last_segment.starts_with(char::is_uppercase) || matches!(function, "true" | "false");
    match names[..] {
        [name] if function.is_empty() => name.to_string(),
        [] if is_value => function.to_string(),
        _ => format!("{function}({})", names.join(", ")),
    }
}

/// The name before each `!` and opening bracket.
fn called_macros<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    let mut names = Vec::new();
    for three in tokens.windows(3) {
        if three[0].kind == Kind::Word && three[1].text == "!" && three[2].nesting() > 0 {
            names.push(three[0].text);
        }
    }
    names
}

/// Gives a binding to each producer that the code names by its number, as `$1`.
fn bind_positional(
    keywords: &[KeywordUse],
    code: &Text,
    production: &Production,
    bound: &mut Bound,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for KeywordUse { keyword, range } in keywords {
        let Keyword::Value(index) = *keyword else {
            continue;
        };
        let binding = bound.bindings[index].get_or_insert_with(|| Binding {
            pattern: positional(index),
            span: production.producers[index].actual.span,
            positional: true,
        });
        if !binding.positional {
            let span = code.span.part(range.clone());
            let error = Diagnostic::error(span, "this value has a name, and must go by it")
                .also(binding.span, format!("bound to `{}`", binding.pattern));
            diagnostics.push(error);
        }
    }
}
