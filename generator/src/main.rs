//! The `trilith` command.

fn main() -> std::process::ExitCode {
    trilith::cli::main(std::env::args_os().collect())
}
