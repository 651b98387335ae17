//! Measures Trilith beside its peers, on equal work with equal results, and prints ratios.

mod race;
mod tools;
mod workloads;

const TOKENS: usize = 5_000_000;

fn main() {
    if cfg!(debug_assertions) {
        eprintln!("This is a debug build, whose figures mean nothing. Add --release.");
        std::process::exit(2);
    }
    workloads::expr::run(TOKENS);
    workloads::json::run(TOKENS);
    workloads::lexing::run();
}

/// The Lua files of some of Debian's packages.
fn lua_files() -> Vec<String> {
    let packages = ["lua-penlight", "luarocks", "nmap-common"];
    tools::install(&packages);
    let listing = tools::output(std::process::Command::new("dpkg").arg("-L").args(packages));
    let paths = listing
        .lines()
        .map(std::path::Path::new)
        .filter(|path| path.extension().is_some_and(|extension| extension == "lua" || extension == "nse"));
    paths.filter(|path| !path.is_symlink()).filter_map(|path| std::fs::read_to_string(path).ok()).collect()
}
