//! Other programs.

use std::process::Command;

/// What a command prints. It must succeed.
pub fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// Installs Debian packages that are missing, which needs root.
pub fn install(packages: &[&str]) {
    if !Command::new("dpkg").arg("-s").args(packages).output().is_ok_and(|output| output.status.success()) {
        output(Command::new("apt-get").arg("update"));
        output(Command::new("apt-get").args(["install", "-y", "--no-install-recommends"]).args(packages));
    }
}
