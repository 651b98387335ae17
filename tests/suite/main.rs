//! Tests that use Trilith as its users do: through generated parsers, the command and Cargo.

use std::process::Command;

use trilith_tests::folder::{Folder, Ran};

/// Runs some tests twice, with `parser` being each back end's module for a grammar of `grammars`.
/// With `+ ll1` after the name, they run on that back end too.
macro_rules! on_both_backends {
    ($grammar:ident + ll1: $($test:item)*) => {
        mod $grammar {
            on_both_backends!(@one code, $grammar, $($test)*);
            on_both_backends!(@one table, $grammar, $($test)*);
            on_both_backends!(@one ll1, $grammar, $($test)*);
        }
    };
    ($grammar:ident: $($test:item)*) => {
        mod $grammar {
            on_both_backends!(@one code, $grammar, $($test)*);
            on_both_backends!(@one table, $grammar, $($test)*);
        }
    };
    (@one $backend:ident, $grammar:ident, $($test:item)*) => {
        mod $backend {
            #[allow(unused_imports)]
            use {super::super::*, parser::Token::{self, *}};

            trilith_runtime::parser_mod!(parser, concat!(stringify!($grammar), "_", stringify!($backend)));
            $($test)*
        }
    };
}

mod actions;
mod advice;
mod alternatives;
mod analyze;
mod asking;
mod bison;
mod builds;
mod command;
mod conflicts;
mod crates;
mod depth;
mod docs;
mod doubts;
mod editor;
mod errors;
mod files;
mod fixes;
mod foreign;
mod formatting;
mod frozen;
mod glr;
mod glr_commands;
mod indentation;
mod lalrpop;
mod lalrpop_constructs;
mod language;
mod lexer;
mod lexer_actions;
mod limits;
mod literals;
mod menhir;
mod menhir_messages;
mod messages;
mod mutations;
mod parsing;
mod random;
mod random_forks;
mod random_lexers;
mod recovery;
mod regexes;
mod repairs;
mod reports;
mod selection;
mod snapshots;
mod spans;
mod structure;
mod text_checks;
mod tree_checks;
mod trees;
mod vendoring;
mod wording;
mod workbench;

/// Runs the command, with its arguments split at spaces.
fn trilith(folder: &Folder, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    folder.run(
        Command::new(env!("CARGO_BIN_EXE_trilith-under-test")).args(arguments.split_whitespace()),
        input,
    )
}

fn on_stack<T: Send>(kilobytes: usize, work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(kilobytes << 10)
            .spawn_scoped(scope, work)
            .unwrap()
            .join()
            .unwrap()
    })
}
