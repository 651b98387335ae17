//! The `trilith` command. This module is public only so that the binary can call it.

mod analyze;
mod answers;
mod arguments;
mod console;
mod generate;
mod import;
mod interpret;
mod json;
mod messages;
mod progress;
mod report;
mod sample;

use std::ffi::OsString;
use std::process::ExitCode;

use crate::Error;
use arguments::Command;

/// How a command ended, if its call and its files were usable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine,
    /// The grammar or the input has errors.
    Faulty,
}

/// Runs a command line, whose first word is the program's name.
#[must_use]
pub fn main(words: Vec<OsString>) -> ExitCode {
    let command = arguments::parse(words);
    progress::start();
    let outcome = crate::driver::with_large_stack(|| match &command {
        Command::Generate(arguments) => generate::generate(arguments),
        Command::Check(arguments) => generate::check(arguments),
        Command::Analyze(arguments) => analyze::analyze(arguments),
        Command::Sample(arguments) => sample::sample(arguments),
        Command::Report(arguments) => report::report(arguments),
        Command::Completions { shell } => {
            console::print(&arguments::completions(*shell)).map(|()| Status::Fine)
        }
        Command::Messages(arguments) => messages::messages(arguments),
        Command::Import(arguments) => import::import(arguments),
        Command::Interpret(arguments) => interpret::interpret(arguments),
    });
    progress::set("");
    match outcome {
        Ok(Status::Fine) => ExitCode::SUCCESS,
        Ok(Status::Faulty) => ExitCode::from(1),
        Err(error) => {
            console::complain(&error.to_string());
            ExitCode::from(if matches!(error, Error::Grammar(_) | Error::Stale(_)) {
                1
            } else {
                2
            })
        }
    }
}
