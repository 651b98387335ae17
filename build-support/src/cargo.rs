//! The protocol between a build script and Cargo.
//!
//! Its lines start with `cargo:`. Cargo refuses the newer `cargo::` in a crate whose `rust-version` is below 1.77.

use std::env;
use std::path::{Path, PathBuf};

use trilith::Diagnostic;

/// Cargo sets `OUT_DIR` for the tests of a crate that has a build script too, but `TARGET` only for the script.
fn is_build_script() -> bool {
    env::var_os("OUT_DIR").is_some() && env::var_os("TARGET").is_some()
}

/// The folder for the outputs of this build script, if it is one.
pub fn out_dir() -> Option<PathBuf> {
    if is_build_script() {
        env::var_os("OUT_DIR").map(PathBuf::from)
    } else {
        None
    }
}

/// The features of the crate that are switched on, in capitals. Only a build script is told of them.
pub fn features() -> Vec<String> {
    let mut features = Vec::new();
    for (variable, _) in env::vars_os() {
        if let Some(name) = variable.to_string_lossy().strip_prefix("CARGO_FEATURE_") {
            features.push(name.to_string());
        }
    }
    features
}

/// Once a script names what it depends on, no other edit reruns it.
pub fn watch_file(path: &Path) {
    if is_build_script() {
        println!("cargo:rerun-if-changed={}", path.display());
    }
}

/// Reads a variable that holds a path, and has the script rerun when it changes.
pub fn watch_variable(name: &str) -> Option<PathBuf> {
    if is_build_script() {
        println!("cargo:rerun-if-env-changed={name}");
    }
    env::var_os(name)
        .filter(|value| !value.is_empty())
        .map(PathBuf::from)
}

/// Cargo shows nothing else of a script that succeeds, and takes one line at a time.
pub fn warn(warning: &Diagnostic) {
    if is_build_script() {
        let Diagnostic {
            file,
            line,
            column,
            message,
            ..
        } = warning;
        println!("cargo:warning={file}:{line}:{column}: {message}");
    } else {
        eprintln!("{warning}\n");
    }
}
