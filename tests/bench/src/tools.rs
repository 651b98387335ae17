//! Other programs, and the files that they work on.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::time::Instant;

use crate::grammar::Grammar;

/// A file of this package.
pub fn own(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A place for what the benchmark makes. It is kept, so that a second run builds only what has changed.
pub fn work(path: &str) -> PathBuf {
    let path = own("target/work").join(path);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    path
}

pub fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// Writes a file of `work`, unless it has these bytes already.
pub fn write(path: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
    let path = work(path);
    if !fs::read(&path).is_ok_and(|old| old == bytes.as_ref()) {
        fs::write(&path, bytes).unwrap();
    }
    path
}

/// What a command prints. It must succeed.
pub fn output(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// Installs Debian packages that are missing, which needs root.
pub fn install(packages: &[&str]) {
    if !Command::new("dpkg")
        .arg("-s")
        .args(packages)
        .output()
        .is_ok_and(|output| output.status.success())
    {
        output(Command::new("apt-get").arg("update"));
        output(
            Command::new("apt-get")
                .args(["install", "-y", "--no-install-recommends"])
                .args(packages),
        );
    }
}

/// The release build of the command.
pub fn trilith() -> Command {
    static BUILT: OnceLock<PathBuf> = OnceLock::new();
    Command::new(BUILT.get_or_init(|| build_command(&own("../.."))))
}

/// Builds the command of a checkout, and gives its path.
pub fn build_command(checkout: &Path) -> PathBuf {
    let arguments = [
        "build",
        "--release",
        "-p",
        "trilith",
        "--target-dir",
        "target",
    ];
    output(Command::new("cargo").args(arguments).current_dir(checkout));
    checkout.join("target/release/trilith")
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// Of all its processes, to a hundredth.
    pub cpu_seconds: f64,
    pub megabytes: f64,
}

/// The least that a command costs in some runs. It must succeed.
pub fn cost(runs: usize, command: &Command) -> Cost {
    let figures = work("time.txt");
    let run = |_| {
        let mut timed = Command::new("time");
        timed
            .args(["-f", "%U %S %M", "-o"])
            .arg(&figures)
            .arg(command.get_program())
            .args(command.get_args());
        let start = Instant::now();
        output(timed.stdout(Stdio::null()));
        let seconds = start.elapsed().as_secs_f64();
        let figures: Vec<f64> = read(&figures)
            .split_whitespace()
            .map(|figure| figure.parse().unwrap())
            .collect();
        Cost {
            seconds,
            cpu_seconds: figures[0] + figures[1],
            megabytes: figures[2] / 1024.0,
        }
    };
    (0..runs)
        .map(run)
        .min_by(|left, right| left.seconds.total_cmp(&right.seconds))
        .unwrap()
}

/// Starts a Markdown table.
pub fn heading(title: &str, columns: &[&str]) {
    println!(
        "\n{title}\n\n| {} |\n|{}",
        columns.join(" | "),
        "---|".repeat(columns.len())
    );
}

/// The Lua files of some of Debian's packages.
pub fn lua_files() -> Vec<String> {
    let packages = ["lua-penlight", "luarocks", "nmap-common"];
    install(&packages);
    let listing = output(Command::new("dpkg").arg("-L").args(packages));
    let is_lua = |path: &&Path| {
        path.extension()
            .is_some_and(|extension| extension == "lua" || extension == "nse")
    };
    let paths = listing
        .lines()
        .map(Path::new)
        .filter(is_lua)
        .filter(|path| !path.is_symlink());
    paths
        .filter_map(|path| fs::read_to_string(path).ok())
        .collect()
}

/// A folder with large grammars in it, or in its subfolders.
pub struct Corpus(Vec<PathBuf>);

impl Corpus {
    pub fn new(folder: &Path) -> Corpus {
        let list = |folder: &Path| {
            fs::read_dir(folder)
                .into_iter()
                .flatten()
                .map(|entry| entry.unwrap().path())
        };
        Corpus(
            list(&folder.canonicalize().unwrap())
                .flat_map(|path| list(&path).chain([path.clone()]))
                .collect(),
        )
    }

    pub fn path(&self, name: &str) -> &Path {
        let found = self.0.iter().find(|path| {
            ["mly", "y"]
                .iter()
                .any(|end| path.ends_with(format!("{name}.{end}")))
        });
        found.unwrap_or_else(|| panic!("the folder has no {name}.mly and no {name}.y"))
    }

    /// The file, and the flags that Menhir and Trilith need with it.
    pub fn arguments(&self, name: &str) -> Vec<&std::ffi::OsStr> {
        std::iter::once(self.path(name).as_os_str())
            .chain((name == "ocaml").then_some("--no-stdlib".as_ref()))
            .collect()
    }

    pub fn flat(&self, name: &str) -> Grammar {
        flatten(name, &self.arguments(name))
    }
}

/// A `.mly` grammar after Menhir has expanded and inlined it.
pub fn flatten(name: &str, arguments: &[&std::ffi::OsStr]) -> Grammar {
    let text = output(
        Command::new("menhir")
            .arg("--only-preprocess-for-ocamlyacc")
            .args(arguments),
    );
    Grammar::read(name, &text, false)
}
