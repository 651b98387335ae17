//! Measures Trilith beside its peers, on equal work with equal results, and prints ratios.

mod race;
mod workloads;

const TOKENS: usize = 5_000_000;

fn main() {
    if cfg!(debug_assertions) {
        eprintln!("This is a debug build, whose figures mean nothing. Add --release.");
        std::process::exit(2);
    }
    workloads::expr::run(TOKENS);
    workloads::json::run(TOKENS);
}
