//! The `trilith` command. This module is public only so that the binary can call it.

mod analyze;
mod answers;
mod arguments;
mod console;
mod findings;
mod fix;
mod fmt;
mod generate;
mod import;
mod import_lalrpop;
mod imported_file;
mod interpret;
mod json;
mod lossless;
mod lsp;
mod messages;
mod progress;
mod report;
mod sample;
mod standard_input;
mod status;

use std::ffi::OsString;
use std::process::ExitCode;

use crate::Error;
use arguments::Command;
use status::Status;

/// The exit status when the grammar or the input has errors.
const FAULTY: u8 = 1;
/// The exit status when the call or a file is unusable.
const UNUSABLE: u8 = 2;

/// Runs a command line, whose first word is the program's name.
#[must_use]
pub fn main(words: Vec<OsString>) -> ExitCode {
    let command = arguments::parse(words);
    progress::start();
    let outcome = crate::driver::with_large_stack(|| run(&command));
    progress::set("");
    match outcome {
        Ok(Status::Fine) => ExitCode::SUCCESS,
        Ok(Status::Faulty) => ExitCode::from(FAULTY),
        Err(error) => {
            console::complain(&error.to_string());
            match error {
                Error::Grammar(_) | Error::Stale(_) => ExitCode::from(FAULTY),
                _ => ExitCode::from(UNUSABLE),
            }
        }
    }
}

fn run(command: &Command) -> Result<Status, Error> {
    match command {
        Command::Generate(arguments) => generate::generate(arguments),
        Command::Check(arguments) => generate::check(arguments),
        Command::Fix(arguments) => fix::fix(arguments),
        Command::Fmt(arguments) => fmt::fmt(arguments),
        Command::Analyze(arguments) => analyze::analyze(arguments),
        Command::Interpret(arguments) => interpret::interpret(arguments),
        Command::Sample(arguments) => sample::sample(arguments),
        Command::Report(arguments) => report::report(arguments),
        Command::Import(arguments) => import::import(arguments),
        Command::Messages(arguments) => messages::messages(arguments),
        Command::Lsp { stdio: _ } => Ok(lsp::serve()),
        Command::Completions { shell } => {
            console::print(&arguments::completions(*shell))?;
            Ok(Status::Fine)
        }
    }
}
