//! The push parser, recovery and messages. All of it is generic or `#[inline]`, so rustc makes no code for a
//! part that the program does not call.

use codegen::{Function, Scope};

use super::{Context, UNFORMATTED, group, number_pattern, tables, tuple, verbatim};
use crate::grammar::shortest::Shortest;
use crate::grammar::{Symbol, TerminalId};
use crate::support::hash::Set;
use crate::syntax::rust;

use super::signature::Passing;

const ALLOWED: [&str; 8] = [
    "dead_code",
    "private_bounds",
    "clippy::elidable_lifetime_names",
    "clippy::match_single_binding",
    "clippy::missing_errors_doc",
    "clippy::result_large_err",
    "clippy::single_match",
    "clippy::type_complexity",
];

/// The methods of `IncrementalParser`: the name, what it takes and returns, and its documentation. `$` stands
/// for `Location, Token, Error`.
const METHODS: [(&str, &str, &str, &str, &str); 7] = [
    (
        "feed",
        "&mut self",
        "impl __rt::Lexeme<$>",
        "__rt::Result<(), __rt::SyntaxError<$>>",
        "Takes the next token. A wrong one changes nothing. After an error from an action, every token is wrong.",
    ),
    (
        "accepts",
        "&self",
        "&$Token",
        "bool",
        "Whether `feed` would take this token.",
    ),
    (
        "expected",
        "&self",
        "",
        "__rt::Vec<__rt::String>",
        "The tokens that `feed` would take, as in an error.",
    ),
    (
        "can_finish",
        "&self",
        "",
        "bool",
        "Whether the tokens so far are a whole sentence.",
    ),
    (
        "finish",
        "self",
        "",
        "__rt::Result<__Value, __rt::SyntaxError<$>>",
        "Ends the input.",
    ),
    (
        "finish_prefix",
        "self",
        "impl __rt::Iterator<Item = impl __rt::Lexeme<$>>",
        "__rt::Result<(__Value, __rt::Option<$Spanned>), __rt::SyntaxError<$>>",
        "Takes tokens for as long as they fit, and finishes. It gives back the first that did not, if it read one.",
    ),
    (
        "stack",
        "&self",
        "",
        "__rt::Vec<(usize, &'static str)>",
        "The symbols on the stack from the bottom, each with the state that it led to.",
    ),
];

pub fn define(context: &Context<'_>, scope: &mut Scope) {
    incremental_parser(context, scope);
    let mut block = context.block(&ALLOWED[2..]);
    block.impl_trait("__rt::Detailed").associate_const(
        "DETAILS",
        "__rt::Details",
        details(context),
        "",
    );
    [
        discard(context),
        push_inserted(context),
        push_error(context),
    ]
    .into_iter()
    .flatten()
    .for_each(|function| _ = block.push_fn(function));
    scope.push_impl(block);
}

/// As in `IncrementalParser<'input, i64>`.
pub fn parser_type(context: &Context<'_>, value: &str) -> String {
    let generics: String = context
        .signature
        .generics
        .iter()
        .map(|generic| format!("{}, ", generic.name))
        .collect();
    format!("IncrementalParser<{generics}{value}>")
}

fn incremental_parser(context: &Context<'_>, scope: &mut Scope) {
    let signature = &context.signature;
    let grammar_type = format!("__Grammar{}", signature.arguments());
    let definition = scope
        .new_struct("IncrementalParser")
        .vis("pub")
        .doc("A parser that is given its tokens one at a time.");
    definition
        .attr(UNFORMATTED)
        .allow("dead_code, missing_debug_implementations")
        .tuple_field(format!("__rt::Incremental<{grammar_type}, __Value>"));
    signature
        .generics
        .iter()
        .for_each(|generic| _ = definition.generic(&generic.declaration));
    definition.generic("__Value");

    let mut methods = context.block_for(parser_type(context, "__Value"), &ALLOWED);
    methods.generic("__Value");
    let (location, token) = (&signature.location, &signature.token);
    let fill = |text: &str| {
        text.replace("$Token", token)
            .replace("$Spanned", &format!("({location}, {token}, {location})"))
            .replace('$', &signature.triple())
    };
    for (name, receiver, argument, result, documentation) in METHODS {
        let method = methods
            .new_fn(name)
            .vis("pub")
            .doc(documentation)
            .ret(fill(result));
        match receiver {
            "self" => method.arg_self(),
            "&self" => method.attr("must_use").arg_ref_self(),
            _ => method.arg_mut_self(),
        };
        if !argument.is_empty() {
            method.arg("__input", fill(argument));
        }
        method.line(format!(
            "self.0.{name}({})",
            if argument.is_empty() { "" } else { "__input" }
        ));
    }
    scope.push_impl(methods);

    // rustc checks a bound that has a `for` only where it is needed, and cannot choose between two bounds that
    // differ only in their lifetimes.
    let owned = signature
        .parameters
        .iter()
        .filter(|parameter| parameter.passing == Passing::Owned)
        .map(|parameter| &parameter.field_type);
    let mut types: Vec<&String> = context
        .cells
        .stacks
        .iter()
        .map(|stack| &stack.ty)
        .chain(owned)
        .collect();
    types.sort();
    types.dedup();
    let erased = |ty: &&String| {
        if ty.contains('\'') {
            rust::tokens(ty)
                .iter()
                .filter(|token| token.kind != rust::Kind::Lifetime)
                .map(|token| token.text)
                .collect()
        } else {
            ty.to_string()
        }
    };
    if signature
        .parameters
        .iter()
        .any(|parameter| parameter.passing == Passing::Unique)
        || types.iter().map(erased).collect::<Set<_>>().len() < types.len()
    {
        return;
    }
    let mut clone = context.block(&ALLOWED);
    types
        .iter()
        .for_each(|ty| _ = clone.bound(format!("for<'__any> {ty}"), "::core::clone::Clone"));
    let function = clone
        .impl_trait("::core::clone::Clone")
        .new_fn("clone")
        .attr("inline")
        .arg_ref_self()
        .ret("Self")
        .line("Self {");
    let stacks = context
        .cells
        .stacks
        .ids()
        .map(|stack| format!("stack_{stack}"));
    for field in stacks.chain(
        signature
            .parameters
            .iter()
            .map(|parameter| format!("parameter_{}", parameter.word)),
    ) {
        function.line(format!("    {field}: __rt::at(&self.{field}),"));
    }
    function.line("    generics: __rt::PhantomData,").line("}");
    scope.push_impl(clone);

    let mut clone = context.block_for(parser_type(context, "__Value"), &ALLOWED);
    clone
        .generic("__Value")
        .impl_trait("::core::clone::Clone")
        .bound(
            format!("for<'__any> {grammar_type}"),
            "::core::clone::Clone",
        );
    clone
        .new_fn("clone")
        .arg_ref_self()
        .ret("Self")
        .line("Self(self.0.clone())");
    scope.push_impl(clone);
}

fn details(context: &Context<'_>) -> String {
    let Context {
        grammar, automaton, ..
    } = *context;
    let entry = |state| {
        automaton
            .known_suffix(grammar, state)
            .last()
            .map_or(0, |&symbol| grammar.symbol_index(symbol) as u32)
    };
    let labels: Vec<&str> = grammar
        .nonterminals
        .iter()
        .map(|nonterminal| &*nonterminal.label)
        .collect();
    let insertable: Vec<u32> = grammar
        .tokens()
        .map(|(token, _)| grammar.can_insert(token).into())
        .collect();
    let messages: String = context
        .messages
        .into_iter()
        .flatten()
        .map(|(state, text)| format!("\n        ({state}, {text:?}),"))
        .collect();
    let fields = [
        format!(
            "symbols: {}",
            tables::numbers(&automaton.states.ids().map(entry).collect::<Vec<_>>())
        ),
        format!("nonterminals: {}", tables::strings(&labels)),
        format!(
            "distances: {}",
            tables::numbers(&automaton.distances(grammar, &Shortest::new(grammar)))
        ),
        format!("insertable: {}", tables::numbers(&insertable)),
        format!("messages: &[{messages}\n    ]"),
    ];
    format!("__rt::Details {{\n    {},\n}}", fields.join(",\n    "))
}

fn discard(context: &Context<'_>) -> Option<Function> {
    let grammar = context.grammar;
    let symbols = grammar
        .terminals
        .ids()
        .map(Symbol::Terminal)
        .chain(grammar.nonterminals.ids().map(Symbol::Nonterminal));
    let stacks = group(symbols.filter_map(|symbol| {
        Some((
            context.cells.of(symbol).stack?,
            grammar.symbol_index(symbol) as u32,
        ))
    }));
    let mut function = Function::new("discard");
    function
        .attr("inline")
        .arg_mut_self()
        .arg("__symbol", "u32")
        .line("match __symbol {");
    stacks.iter().for_each(|(stack, symbols)| {
        _ = function.line(format!(
            "    {} => _ = self.stack_{stack}.pop(),",
            number_pattern(symbols.iter().copied())
        ))
    });
    function.line("    _ => {}").line("}");
    (!stacks.is_empty()).then_some(function)
}

/// A statement that pushes the cell of a token with this value, if it has a cell.
fn push(context: &Context<'_>, token: TerminalId, value: &str) -> Option<String> {
    let cell = context.cells.of(Symbol::Terminal(token));
    let positions = cell
        .parts
        .iter()
        .map(|part| format!("__rt::at(&__input.{})", part.name()));
    let parts: Vec<String> = cell
        .value
        .then(|| value.to_string())
        .into_iter()
        .chain(positions)
        .collect();
    Some(format!(
        "self.stack_{}.push({})",
        cell.stack?,
        tuple(&parts)
    ))
}

const INPUT: &str = "&mut __rt::Input<Self::Token, Self::Location>";

fn push_inserted(context: &Context<'_>) -> Option<Function> {
    let mut function = Function::new("push_inserted");
    function
        .attr("inline")
        .arg_mut_self()
        .arg("__input", INPUT)
        .line("match __input.terminal {");
    let mut any = false;
    for (id, token) in context
        .grammar
        .tokens()
        .filter(|&(id, _)| context.cells.of(Symbol::Terminal(id)).value)
    {
        let Some((code, statement)) = token.inserted.as_ref().zip(push(context, id, "__value"))
        else {
            continue;
        };
        function.line(format!("    {id} => {{")).line(format!(
            "        let __value = {}",
            verbatim::block(context.sources, code, Vec::new())
        ));
        function.line(format!("        {statement};")).line("    }");
        any = true;
    }
    function
        .line("    _ => __rt::Grammar::push_token(self, __input),")
        .line("}");
    any.then_some(function)
}

fn push_error(context: &Context<'_>) -> Option<Function> {
    let mut function = Function::new("push_error");
    function
        .attr("inline")
        .arg_mut_self()
        .arg(
            "__error",
            "__rt::ErrorRecovery<Self::Location, Self::Token, Self::Error>",
        )
        .arg("__input", INPUT);
    function.line(push(context, context.grammar.error(), "__error")? + ";");
    Some(function)
}
