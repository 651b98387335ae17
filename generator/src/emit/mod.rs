//! Writes the Rust source of a parser.
//!
//! All back ends have the tables, the actions and the implementation of the runtime's `Grammar`
//! trait, which is all that the table engine needs. `code` adds a function for each state, and `ll1`
//! one for each rule.
//!
//! The user's header shares the module and may define anything, so every generated name starts with
//! `__` and everything from the prelude is reached through `__rt`.

mod actions;
mod ascent;
mod cells;
mod descent;
mod engine;
mod entries;
mod lexer;
mod packing;
mod places;
mod recovery;
mod renames;
mod requirements;
mod signature;
mod standalone;
mod tables;
mod tokens;
mod verbatim;

use codegen::{Impl, Scope};

use crate::automaton::Automaton;
use crate::grammar::Grammar;
use crate::lexer::Dfa;
use crate::lower::flat::RECOVERY_TYPE;
use crate::messages::Messages;
use crate::options::{Backend, Options};
use crate::support::hash::group;
use crate::support::source::Sources;
use cells::Cells;
pub use requirements::check;
use signature::Signature;

/// `auto` picks `code` up to this many states. Beyond it, rustc takes too long over the state functions.
const CODE_STATES: usize = 400;

/// Without optimisation, inlining would only make frames larger.
const INLINE: &str = "cfg_attr(not(debug_assertions), inline(always))";

/// Every item has this attribute, so that `cargo fmt` leaves a vendored parser alone. One for the whole file
/// would keep `include!` from taking it.
const UNFORMATTED: &str = "rustfmt::skip";

/// What every part of the output is made from.
struct Context<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    sources: &'a Sources,
    messages: Option<&'a Messages>,
    signature: Signature,
    cells: Cells,
    /// Whether this is the `code` back end.
    ascends: bool,
    /// Whether it is `ll1`.
    descends: bool,
}

/// The grammar must have passed [`check`], and have no cycle or hidden left recursion.
pub fn emit(
    grammar: &Grammar,
    automaton: &Automaton,
    dfa: Option<&Dfa>,
    messages: Option<&Messages>,
    sources: &Sources,
    options: &Options,
) -> String {
    let backend = options.backend;
    let signature = Signature::new(grammar);
    let cells = Cells::new(grammar, &signature);
    let ascends = backend == Backend::Code
        || backend == Backend::Auto && automaton.states.len() <= CODE_STATES;
    let context = Context {
        grammar,
        automaton,
        sources,
        messages,
        signature,
        cells,
        ascends,
        descends: backend == Backend::Ll1,
    };

    let mut scope = Scope::new();
    scope.raw(context.banner(options));
    let (headers, trailers) = (
        verbatim::items(sources, &grammar.interface.headers),
        verbatim::items(sources, &grammar.interface.trailers),
    );
    if headers.is_some() || trailers.is_some() {
        scope.raw(verbatim::MACRO);
    }
    headers.into_iter().for_each(|items| _ = scope.raw(items));
    scope.raw(if options.standalone {
        "#[allow(unused_imports)]\npub use self::__rt::exports::*;"
    } else {
        "#[rustfmt::skip]\nuse ::trilith_runtime::v1 as __rt;"
    });
    tokens::define(&context, &mut scope);
    entries::define(&context, &mut scope);
    if let Some((lexicon, dfa)) = grammar.lexicon.as_ref().zip(dfa) {
        lexer::define(&context, lexicon, dfa, &mut scope);
    }

    if context.descends {
        descent::define(&context, &mut scope);
    }
    let (reductions, action_functions) = actions::define(&context);
    let token_cells = tokens::Extractors::new(&context);
    let mut engine = engine::define(&context, &reductions, &token_cells, &mut scope);
    let states = ascends
        .then(|| ascent::define(&context, &reductions, &token_cells, &mut engine.trait_impl));
    for block in [
        Some(action_functions),
        Some(engine.trait_impl),
        Some(engine.helpers),
        states,
    ]
    .into_iter()
    .flatten()
    {
        scope.push_impl(block);
    }
    recovery::define(&context, &mut scope);
    trailers.into_iter().for_each(|items| _ = scope.raw(items));
    if options.standalone {
        let unused = [
            dfa.is_none().then_some("lexer"),
            (!context.descends).then_some("descent"),
        ];
        scope.raw(standalone::runtime(
            &unused.into_iter().flatten().collect::<Vec<_>>(),
        ));
    }
    verbatim::restore(&scope.to_string()).replace(
        RECOVERY_TYPE,
        &format!("__rt::ErrorRecovery<{}>", context.signature.triple()),
    )
}

impl Context<'_> {
    /// It has no folder in it, so that the same grammar gives the same bytes anywhere.
    fn banner(&self, options: &Options) -> String {
        let quoted = |name: &str| {
            if name.contains(' ') {
                format!("\"{name}\"")
            } else {
                name.to_string()
            }
        };
        let words: Vec<String> = self
            .sources
            .files
            .entries()
            .filter(|&(id, _)| Some(id) != self.sources.library)
            .map(|(_, file)| quoted(file.name()))
            .chain(options.flags())
            .collect();
        format!(
            "// @generated by Trilith {}. Do not edit.\n// To remake it, run this beside the grammar, with `-o` and this file if it lies elsewhere:\n//     trilith generate {}",
            env!("CARGO_PKG_VERSION"),
            words.join(" ")
        )
    }

    /// An `impl` block for `__Grammar` with some lints allowed.
    fn block(&self, allowed: &[&str]) -> Impl {
        self.block_for(format!("__Grammar{}", self.signature.arguments()), allowed)
    }

    fn block_for(&self, target: String, allowed: &[&str]) -> Impl {
        let mut block = Impl::new(target);
        for parameter in &self.signature.generics {
            block.generic(&parameter.declaration);
        }
        block.r#macro(format!(
            "#[{UNFORMATTED}]\n#[allow(\n    {}\n)]",
            allowed.join(",\n    ")
        ));
        block
    }
}

/// A pattern for some numbers, given in order, as in `1 | 4..=7`.
fn number_pattern(numbers: impl IntoIterator<Item = u32>) -> String {
    let numbers: Vec<u32> = numbers.into_iter().collect();
    let run = |run: &[u32]| match run {
        [first, .., last] => format!("{first}..={last}"),
        _ => run[0].to_string(),
    };
    numbers
        .chunk_by(|left, right| left + 1 == *right)
        .map(run)
        .collect::<Vec<_>>()
        .join(" | ")
}

/// One item alone, or a tuple of any other number.
fn tuple(items: &[impl AsRef<str>]) -> String {
    match items {
        [item] => item.as_ref().to_string(),
        _ => format!(
            "({})",
            items
                .iter()
                .map(AsRef::as_ref)
                .collect::<Vec<_>>()
                .join(", ")
        ),
    }
}
