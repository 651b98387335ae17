//! A user's crate, outside the repository.

use std::process::Command;

use crate::folder::{self, Folder, Ran};

pub struct Crate {
    pub folder: Folder,
}

impl Crate {
    /// `script` is the body of the build script's `main`. Each test needs a name of its own.
    pub fn new(name: &str, edition: u32, script: &str, files: &[(&str, &str)]) -> Crate {
        let (folder, root) = (Folder::with(files), folder::root());
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"{edition}\"\n[workspace]\n[profile.dev]\ndebug = false\n\
             [dependencies]\ntrilith-runtime = {{ path = {:?} }}\n[build-dependencies]\ntrilith-build = {{ path = {:?} }}\n",
            root.join("runtime"),
            root.join("build-support"),
        );
        folder.write("Cargo.toml", manifest);
        folder.write(
            "Cargo.lock",
            std::fs::read(root.join("Cargo.lock")).unwrap(),
        );
        folder.write("build.rs", format!("fn main() {{ {script} }}"));
        Crate { folder }
    }

    pub fn cargo(&self, arguments: &str, variables: &[(&str, &str)]) -> Ran {
        let mut command = Command::new(env!("CARGO"));
        command
            .arg("--offline")
            .args(arguments.split(' '))
            .env_remove("TRILITH_DUMP")
            .envs(variables.iter().copied());
        command
            .env("CARGO_TARGET_DIR", folder::root().join("target/tmp/crates"))
            .env("CARGO_TERM_COLOR", "never");
        self.folder.run(&mut command, "")
    }

    pub fn run(&self) -> Ran {
        self.cargo("run", &[])
    }
}
