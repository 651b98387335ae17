//! The public functions of each start symbol.

use codegen::Scope;

use super::signature::angled;
use super::{Context, UNFORMATTED, descent, recovery};
use crate::grammar::{Grammar, Symbol};
use crate::support::limits::Limit;
use crate::syntax::rust;

const ALLOWED: &str = "dead_code, non_snake_case, clippy::extra_unused_lifetimes, clippy::extra_unused_type_parameters, \
    clippy::needless_lifetimes, clippy::elidable_lifetime_names, clippy::result_large_err, clippy::too_many_arguments, clippy::type_complexity";

#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    Plain,
    WithMessage,
    Recovering,
    Repairing,
    Incremental,
}

impl Entry {
    pub const ALL: [Entry; 5] = [
        Entry::Plain,
        Entry::WithMessage,
        Entry::Recovering,
        Entry::Repairing,
        Entry::Incremental,
    ];

    pub fn suffix(self) -> &'static str {
        match self {
            Entry::Plain => "",
            Entry::WithMessage => "_with_message",
            Entry::Recovering => "_recovering",
            Entry::Repairing => "_repairing",
            Entry::Incremental => "_incremental",
        }
    }

    fn documentation(self, name: &str) -> String {
        let errors = "\n\n# Errors\n\nFails at the first wrong token, or with the first error of the lexer or an action.";
        match self {
            Entry::Plain => format!("Parses all of the tokens as `{name}`.{errors}"),
            Entry::WithMessage => {
                format!(
                    "Parses all of the tokens as `{name}`. An error has its hand-written message.{errors}"
                )
            }
            Entry::Recovering => {
                format!(
                    "Parses the tokens as `{name}`, and goes on after errors with the `error` productions."
                )
            }
            Entry::Repairing => {
                format!(
                    "Parses the tokens as `{name}`, and goes on after errors by inserting and deleting tokens."
                )
            }
            Entry::Incremental => {
                format!("Starts a parse of `{name}` that is given its tokens one at a time.")
            }
        }
    }
}

pub fn define(context: &Context<'_>, scope: &mut Scope) {
    let Context {
        grammar, messages, ..
    } = *context;
    let is_wanted = |entry: &Entry| match entry {
        Entry::WithMessage => messages.is_some(),
        Entry::Recovering => grammar.uses_error(),
        Entry::Plain | Entry::Repairing | Entry::Incremental => true,
    };
    for state in 0..grammar.starts.len() {
        Entry::ALL
            .into_iter()
            .filter(is_wanted)
            .for_each(|entry| define_one(context, grammar, state, entry, scope));
    }
}

fn define_one(
    context: &Context<'_>,
    grammar: &Grammar,
    state: usize,
    entry: Entry,
    scope: &mut Scope,
) {
    let (signature, start) = (&context.signature, &grammar.starts[state]);
    let function = scope
        .new_fn(rust::identifier(&(start.name.text.clone() + entry.suffix())).unwrap_or_default());
    function
        .vis("pub")
        .attr(UNFORMATTED)
        .allow(ALLOWED)
        .doc(entry.documentation(&start.name.text));
    // The type of a push parser names every lifetime.
    let names_all = entry == Entry::Incremental;
    for generic in signature
        .generics
        .iter()
        .filter(|generic| names_all || !generic.elided)
    {
        function.generic(&generic.declaration);
    }
    for parameter in &signature.parameters {
        function.arg(
            &parameter.name,
            if names_all {
                &parameter.field_type
            } else {
                &parameter.written_type
            },
        );
    }
    if entry != Entry::Incremental {
        function.arg(
            "__tokens",
            format!(
                "impl __rt::IntoIterator<Item = impl __rt::Lexeme<{}>>",
                signature.triple()
            ),
        );
    }

    let types: Vec<&str> = signature
        .generics
        .iter()
        .filter(|generic| !generic.is_lifetime())
        .map(|generic| &*generic.name)
        .collect();
    let turbofish = if types.is_empty() {
        String::new()
    } else {
        format!("::{}", angled(&types))
    };
    let names: Vec<&str> = signature
        .parameters
        .iter()
        .map(|parameter| &*parameter.name)
        .collect();
    function.line(format!(
        "let __grammar = __Grammar{turbofish}::new({});",
        names.join(", ")
    ));
    let cell = context.cells.of(Symbol::Nonterminal(start.symbol));
    let finish = match cell.stack.filter(|_| cell.value) {
        Some(stack) => {
            format!(
                "|__grammar| __grammar.stack_{stack}.finish(){}",
                if cell.parts.is_empty() { "" } else { ".0" }
            )
        }
        None => "|_| ()".to_string(),
    };
    let (ty, triple) = (
        grammar.nonterminals[start.symbol]
            .ty
            .as_ref()
            .map_or("()", |ty| &ty.text),
        signature.triple(),
    );
    let pushed = format!("__rt::Incremental::new(__grammar, {state}, {finish})");
    match entry {
        Entry::Plain if context.descends => {
            let (depth, rule) = (
                grammar.limits.get(Limit::Depth),
                descent::function_name(grammar, start.symbol),
            );
            function
                .ret(format!("__rt::Result<{ty}, {}>", signature.parse_error()))
                .line(format!("__rt::descend(__grammar, __tokens.into_iter(), {depth}, __Grammar::{rule}, {finish})"))
        }
        Entry::Plain => function
            .ret(format!("__rt::Result<{ty}, {}>", signature.parse_error()))
            .line(format!(
                "__rt::parse(__grammar, __tokens.into_iter(), {state}, {finish})"
            )),
        Entry::WithMessage => function
            .ret(format!("__rt::Result<{ty}, __rt::SyntaxError<{triple}>>"))
            .line(format!(
                "__rt::parse_with_message(__grammar, __tokens.into_iter(), {state}, {finish})"
            )),
        Entry::Recovering | Entry::Repairing => {
            // With a `for`, rustc checks the bound only where the function is called.
            function
                .bound(
                    format!("for<'__any> {}", signature.token),
                    "::core::clone::Clone",
                )
                .ret(format!("__rt::Recovered<{ty}, {triple}>"));
            function.line(format!(
                "__rt::{}({pushed}, __tokens.into_iter())",
                if entry == Entry::Recovering {
                    "recover"
                } else {
                    "repair"
                }
            ))
        }
        Entry::Incremental => function
            .attr("inline")
            .attr("must_use")
            .ret(recovery::parser_type(context, ty))
            .line(format!("IncrementalParser({pushed})")),
    };
}
