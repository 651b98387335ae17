//! Writes the Rust source of a parser.
//!
//! All back ends have the tables, the actions and the implementation of the runtime's `Sink`
//! trait, which is all that the table loop needs. `code` adds a function for each state, and `ll1`
//! one for each rule.
//!
//! The user's header shares the module and may define anything, so every private name starts with
//! `__` or belongs to a type that does, every public item is written through `scope`, and everything from the prelude is
//! reached as `runtime` says.
//!
//! | Modules | Job |
//! |---|---|
//! | `user_code`, `code`, `writer` | Rust as a tree, and the one place where it becomes text |
//! | `runtime`, `names`, `literals`, `packing` | How calls into the runtime, names and data are spelled |
//! | `entry`, `selection`, `scope`, `aliases`, `generics`, `signature`, `holes`, `places`, `cells`, `renames`, `leaps`, `context` | What is decided before anything is written |
//! | the rest | One part of the output each, in the order of [`emit`] |

mod actions;
mod aliases;
mod ascent;
mod cells;
mod code;
mod context;
mod descent;
mod engine;
mod entries;
mod extractors;
mod forking;
mod generics;
mod holes;
mod incremental;
mod leaps;
mod lexer;
mod literals;
mod names;
mod packing;
mod parameters;
mod patterns;
mod places;
mod recovery;
mod reductions;
mod renames;
mod reports;
mod requirements;
mod runtime;
mod scope;
mod selection;
mod signature;
mod standalone;
mod tables;
mod tokens;
mod tree;
mod tree_entry;
mod user_code;
mod values;
mod writer;

use std::ops::Range;

use crate::automaton::Automaton;
use crate::grammar::Grammar;
use crate::lexer::Dfa;
use crate::messages::Messages;
use crate::options::{Backend, Options};
use crate::support::entry::Entry;
use crate::support::source::Sources;
use code::{Code, UNFORMATTED};
use context::Context;
use extractors::Extractors;
pub use requirements::check;
use scope::layout;
pub use selection::check as check_selection;
use writer::Writer;

/// The source of a parser.
pub struct Emitted {
    pub code: String,
    /// Where it has the inner doc comments of the headers, which only a module's own file may have.
    pub documentation: Range<usize>,
}

/// The grammar must have passed [`check`], and be unable to make a parser loop.
pub fn emit(
    grammar: &Grammar,
    automaton: &Automaton,
    dfa: Option<&Dfa>,
    messages: Option<&Messages>,
    sources: &Sources,
    options: &Options,
) -> Emitted {
    let context = Context::new(grammar, automaton, messages, sources, options);
    let generated = write_items(&context, dfa, options);

    let mut writer = Writer::new(options.standalone);
    writer.code(&banner(grammar, sources, options));
    let start = writer.offset();
    let documentation = layout::documentation(&context.scope);
    if !documentation.is_empty() {
        writer.code(&documentation);
    }
    let documentation = start..writer.offset();
    layout::write(&context.scope, sources, generated, &mut writer);
    Emitted {
        code: writer.finish(),
        documentation,
    }
}

/// Writes all items that are not the user's.
fn write_items(context: &Context<'_>, dfa: Option<&Dfa>, options: &Options) -> Writer {
    let grammar = context.grammar;
    let mut writer = Writer::new(options.standalone);
    if options.standalone {
        standalone::write_exports(context, &mut writer);
    } else {
        writer.code(&import_runtime());
    }
    tokens::write(context, &mut writer);
    entries::write(context, &mut writer);
    if let Some(plan) = &grammar.tree
        && context.selection.entries().contains(&Entry::Tree)
    {
        tree::write(context, plan, &mut writer);
    }
    if let (Some(lexicon), Some(dfa)) = (&grammar.lexicon, dfa) {
        lexer::write(context, lexicon, dfa, &mut writer);
    } else if grammar.tokens().any(|(_, token)| token.alias.is_some()) {
        writer.code(&missing_lexer(grammar));
    }
    write_parser(context, &mut writer);
    incremental::write(context, &mut writer);
    let aliases = context.signature.aliases.definitions(context.sources);
    if !aliases.is_empty() {
        writer.code(&aliases);
    }
    if options.standalone {
        let runtime = standalone::runtime(context, writer.text());
        writer.code(&Code::of(runtime));
    }
    writer
}

/// Writes `__Grammar`, and all that parses valid input.
fn write_parser(context: &Context<'_>, writer: &mut Writer) {
    if context.backend == Backend::Ll1 {
        descent::write(context, writer);
    }
    writer.structure(&values::definition(context));
    let reductions = actions::write(context, writer);
    let extractors = Extractors::new(context);
    let mut engine = engine::build(context, &reductions, &extractors);
    let mut states = None;
    if context.backend == Backend::Code {
        let hooks = &mut engine.grammar_trait;
        states = Some(ascent::build(context, &reductions, &extractors, hooks));
    }
    writer.implementation(&tables::build(context, &reductions));
    writer.implementation(&engine.sink_trait);
    writer.implementation(&engine.grammar_trait);
    writer.implementation(&engine.helpers);
    if let Some(states) = states {
        writer.implementation(&states);
    }
}

/// The opening comment. It names no folder, so that the same grammar gives the same bytes anywhere.
fn banner(grammar: &Grammar, sources: &Sources, options: &Options) -> Code {
    let mut arguments = Vec::new();
    for (id, file) in sources.files.entries() {
        if Some(id) == sources.library {
            continue;
        }
        if file.name().contains(' ') {
            arguments.push(format!("\"{}\"", file.name()));
        } else {
            arguments.push(file.name().to_string());
        }
    }
    arguments.extend(options.flags());
    if !grammar.interface.features.is_empty() {
        arguments.push(format!(
            "--features {}",
            grammar.interface.features.join(",")
        ));
    }

    let version = env!("CARGO_PKG_VERSION");
    let mut code = Code::new();
    code.line(format!("// @generated by Trilith {version}. Do not edit."));
    code.line("// To remake it, run this beside the grammar, with `-o` and this file if it lies elsewhere:");
    code.line(format!("//     trilith generate {}", arguments.join(" ")));
    code
}

/// Items that are never compiled, and so take no name from the user. If they call `lex` or an `x_from_str`, rustc quotes
/// its line.
fn missing_lexer(grammar: &Grammar) -> Code {
    let hint =
        r#"Aliases alone make no lexer. A regex or a `%skip` asks for it, as `%skip r"\s+"` does."#;
    let mut names = vec!["lex".to_string()];
    for start in &grammar.starts {
        names.push(Entry::FromStr.name(&start.name.text));
    }
    let mut code = Code::new();
    for name in names {
        code.attribute(UNFORMATTED);
        code.attribute("cfg(any())");
        code.line(format!("fn {name}() {{}} // {hint}"));
    }
    code
}

fn import_runtime() -> Code {
    let mut code = Code::new();
    code.attribute(UNFORMATTED);
    code.line(format!("use {} as __rt;", runtime::PATH));
    code
}
