//! The `trilith` command again, for the tests to run.

fn main() -> std::process::ExitCode {
    trilith::cli::main(std::env::args_os().collect())
}
