//! Copies what a standalone parser needs of the runtime into it, as the module `__rt`.
//!
//! The runtime is laid out by rustfmt, so its indentation tells where each item and statement ends.
//!
//! | Module | Job |
//! |---|---|
//! | `lines` | Takes comments, tests and the code for absent features out of a file |
//! | `items` | Cuts what is left into items |
//! | `reach` | Finds the items that the parser can reach |
//! | `copy` | Writes those |

mod copy;
mod items;
mod lines;
mod reach;

use trilith_runtime::standalone::EXPORTS;

use super::code::{Code, UNFORMATTED};
use super::context::Context;
use super::scope::names::PublicName;
use super::writer::Writer;
use crate::lower::lexicon::Lexicon;
use items::Runtime;

/// The names that a program would otherwise take from `trilith_runtime`, each after its module.
fn exports(context: &Context<'_>) -> Vec<(&'static str, &'static str)> {
    let mut exports = Vec::new();
    for &(module, name) in EXPORTS {
        let is_wanted = match name {
            "Ambiguity" => context.grammar.is_glr,
            "ParseError" => true,
            _ => context.selection.describes_errors() || context.selection.has(name),
        };
        if is_wanted {
            exports.push((module, name));
        }
    }
    exports
}

pub fn write_exports(context: &Context<'_>, writer: &mut Writer) {
    for (module, name) in exports(context) {
        let mut code = Code::new();
        code.attribute(UNFORMATTED);
        code.attribute("allow(unused_imports)");
        code.line(format!("pub use self::__rt::{module}::{name};"));
        let name = if name.starts_with(char::is_uppercase) {
            PublicName::of_type(name)
        } else {
            PublicName::function(name)
        };
        context
            .scope
            .define(&name, writer, &|writer| writer.code(&code));
    }
}

/// The module, for a parser whose other items are `generated`.
pub fn runtime(context: &Context<'_>, generated: &str) -> String {
    let runtime = Runtime::read(&absent_markers(context));
    let is_kept = reach::find(&runtime, generated, &exports(context));
    copy::write(&runtime, &is_kept)
}

/// The comments that stand before code of the runtime which this parser would never run.
fn absent_markers(context: &Context<'_>) -> Vec<&'static str> {
    let grammar = context.grammar;
    let lexer_has = |test: fn(&Lexicon) -> bool| grammar.lexicon.as_ref().is_some_and(test);
    let features = [
        ("// GLR only.", grammar.is_glr),
        ("// LALRPOP only.", grammar.recovers_as_lalrpop),
        ("// Layout only.", lexer_has(|it| it.layout.is_some())),
        (
            "// Layout or asking only.",
            lexer_has(|it| it.layout.is_some() || it.asks()),
        ),
    ];
    let mut absent = Vec::new();
    for (marker, is_present) in features {
        if !is_present {
            absent.push(marker);
        }
    }
    absent
}
