//! The public functions of each start symbol.

use super::code::{Code, Function, UNFORMATTED};
use super::context::Context;
use super::generics::{Declare, Generic};
use super::lexer::types::{INPUT, LexerTypes};
use super::scope::names::PublicName;
use super::writer::Writer;
use super::{descent, incremental, runtime, tree, tree_entry, values};
use crate::grammar::Symbol;
use crate::lower::flat::Start;
use crate::options::Backend;
use crate::support::entry::Entry;
use crate::support::limits::Limit;
use crate::syntax::rust;

const ALLOWED: [&str; 10] = [
    "dead_code",
    "non_snake_case",
    "clippy::extra_unused_lifetimes",
    "clippy::extra_unused_type_parameters",
    "clippy::needless_lifetimes",
    "clippy::elidable_lifetime_names",
    "clippy::result_large_err",
    "clippy::too_many_arguments",
    "clippy::type_complexity",
    "clippy::missing_const_for_fn",
];

pub fn write(context: &Context<'_>, writer: &mut Writer) {
    // The first states of the automaton are those of the start symbols, in order.
    for (state, start) in context.grammar.starts.iter().enumerate() {
        for &entry in context.selection.entries() {
            let name = entry.name(&start.name.text);
            if !context.selection.has(&name) {
                continue;
            }
            let identifier = rust::identifier(&name).unwrap_or_default();
            let mut function = Function::new(&identifier);
            function
                .head
                .vis(visibility(start))
                .doc(documentation(entry, &start.name.text))
                .allow(ALLOWED.join(", "))
                .attr(UNFORMATTED)
                .ret(result_type(context, start, entry));
            if entry == Entry::Tree {
                tree_entry::complete(context, state, &mut function);
            } else {
                declare(context, entry, &mut function.head);
                function.body = body(context, start, state, entry);
            }
            let mut name = PublicName::function(&name).with_visibility(visibility(start));
            if Entry::RESERVED.contains(&entry) {
                name = name.reserved();
            }
            context
                .scope
                .define(&name, writer, &|writer| writer.function(&function));
        }
    }
}

fn documentation(entry: Entry, name: &str) -> String {
    let errors = "\n\n# Errors\n\nFails at the first wrong token, or with the first error of the lexer or an action.";
    match entry {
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
        Entry::FromStr | Entry::FromBytes => {
            format!("Lexes and parses a text as `{name}`, and gives every error.")
        }
        Entry::Incremental => {
            format!("Starts a parse of `{name}` that is given its tokens one at a time.")
        }
        Entry::Tree => {
            format!(
                "Gives the lossless tree of any text as `{name}`, with every error. It runs no action of the rules."
            )
        }
    }
}

fn body(context: &Context<'_>, start: &Start, state: usize, entry: Entry) -> Code {
    let mut body = Code::of(format!("let __grammar = {};", values::new_grammar(context)));
    if let Some(converter) = context.signature.converter()
        && entry != Entry::Incremental
    {
        body.line(format!(
            "let __tokens = __tokens.into_iter().map({converter});"
        ));
    }
    body.line(run(context, start, state, entry));
    body
}

/// That of the functions of a start symbol.
fn visibility(start: &Start) -> &'static str {
    if start.is_crate_private {
        "pub(crate)"
    } else {
        "pub"
    }
}

/// Adds the generics and the arguments.
fn declare(context: &Context<'_>, entry: Entry, head: &mut codegen::Function) {
    let signature = &context.signature;
    if signature.generics.iter().any(Generic::is_lifetime) {
        // Each function takes all of the grammar's lifetimes, whether or not it needs them.
        head.attr("allow(single_use_lifetimes, unused_lifetimes)");
    }

    if entry == Entry::Incremental {
        // The type of a push parser names every lifetime.
        head.attr("inline").attr("must_use");
        head.declare(&signature.generics);
        for parameter in &signature.parameters {
            head.arg(&parameter.name, &parameter.field_type);
        }
        return;
    }

    head.declare(
        signature
            .generics
            .iter()
            .filter(|generic| !generic.is_elided()),
    );
    for parameter in &signature.parameters {
        head.arg(&parameter.name, &parameter.written_type);
    }
    if entry.takes_text() {
        let text = runtime::lexer::text_type(entry == Entry::FromBytes);
        let is_borrowed = signature.generic_names().contains(&INPUT);
        let reference = if is_borrowed {
            format!("&{INPUT} {text}")
        } else {
            format!("&{text}")
        };
        head.attr("must_use").arg("__text", reference);
        // It is not generic in its input, so without this rustc would make code for it even if nothing calls it.
        head.attr("inline");
    } else {
        head.arg(
            "__tokens",
            format!(
                "impl ::core::iter::IntoIterator<Item = {}>",
                signature.lexeme()
            ),
        );
    }
    if entry.takes_text() || matches!(entry, Entry::Recovering | Entry::Repairing) {
        // With a `for`, rustc checks the bound only where the function is called.
        head.bound(runtime::deferred(&signature.token), "::core::clone::Clone");
    }
}

fn result_type(context: &Context<'_>, start: &Start, entry: Entry) -> String {
    let signature = &context.signature;
    let value = match &context.grammar.nonterminals[start.symbol].ty {
        Ok(ty) => signature.spell(&ty.rust),
        Err(_) => "()".to_string(),
    };
    match entry {
        Entry::Plain => format!("__rt::Result<{value}, {}>", signature.parse_error()),
        Entry::WithMessage => format!("__rt::Result<{value}, {}>", signature.syntax_error()),
        Entry::Recovering | Entry::Repairing | Entry::FromStr | Entry::FromBytes => {
            signature.recovered(&value)
        }
        Entry::Incremental => incremental::parser_type(context, &value),
        Entry::Tree => tree::tree_type(context),
    }
}

/// An expression for the result of the function.
fn run(context: &Context<'_>, start: &Start, state: usize, entry: Entry) -> String {
    let finish = finish(context, start);
    match entry {
        Entry::Plain if context.backend == Backend::Ll1 => {
            let depth = context.grammar.limits.get(Limit::Depth);
            let function = descent::function_name(context.grammar, start.symbol);
            runtime::entry::descend(depth, &function, &finish)
        }
        Entry::Plain => runtime::entry::parse("parse", state, &finish),
        Entry::WithMessage => runtime::entry::parse("parse_with_message", state, &finish),
        Entry::Recovering => runtime::entry::parse("parse_recovering", state, &finish),
        Entry::Repairing => runtime::entry::parse("parse_repairing", state, &finish),
        Entry::FromStr | Entry::FromBytes => {
            let lexicon = context
                .grammar
                .lexicon
                .as_ref()
                .expect("only a grammar with a lexer has these");
            runtime::entry::parse_text(
                &LexerTypes::new(context, lexicon).new_lexicon(),
                state,
                &finish,
            )
        }
        Entry::Incremental => {
            incremental::new_parser(context, &runtime::entry::incremental(state, &finish))
        }
        Entry::Tree => unreachable!("`tree_entry` writes this one"),
    }
}

/// A closure that takes the value of the start symbol from the stacks.
fn finish(context: &Context<'_>, start: &Start) -> String {
    let cell = context.cells.of(Symbol::Nonterminal(start.symbol));
    match cell.stack {
        Some(stack) if cell.has_value => {
            let whole_cell = context.stack("__grammar", stack).finish();
            let field = if cell.parts.is_empty() { "" } else { ".0" };
            format!("|__grammar| {whole_cell}{field}")
        }
        _ => "|_| ()".to_string(),
    }
}
