//! The options of a build script.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use trilith::{Backend, Construction, Dump, Error, Limit, Options};

use crate::{cargo, stale};

/// A build script runs unoptimised, and someone is waiting for it.
const BUDGET: usize = 250_000;

/// How to generate the parser of one grammar.
///
/// ```no_run
/// use trilith_build::{Backend, Config};
///
/// Config::new("src/sql.mly").file("src/tokens.mly").backend(Backend::Table).generate();
/// ```
///
/// Relative paths start at the folder of `Cargo.toml`, where Cargo runs build scripts and tests.
#[derive(Clone, Debug)]
#[must_use = "nothing is generated until `generate` or `run` is called"]
pub struct Config {
    files: Vec<PathBuf>,
    options: Options,
    name: Option<String>,
    out_dir: Option<PathBuf>,
    dump_dir: Option<PathBuf>,
    vendor: Option<PathBuf>,
}

impl Config {
    /// Starts with the main file of the grammar, whose stem names the outputs.
    ///
    /// ```no_run
    /// # use trilith_build::Config;
    /// Config::new("src/parser.mly").generate();
    /// ```
    pub fn new(grammar: impl AsRef<Path>) -> Config {
        let files = vec![grammar.as_ref().to_path_buf()];
        let mut options = Options::default();
        options.budget = BUDGET;
        options.features = cargo::features();
        Config {
            files,
            options,
            name: None,
            out_dir: None,
            dump_dir: None,
            vendor: None,
        }
    }

    /// Adds another file to the same grammar, or a `.messages` file to compile in.
    ///
    /// ```no_run
    /// # use trilith_build::Config;
    /// Config::new("src/parser.mly").file("src/tokens.mly").file("src/parser.messages").generate();
    /// ```
    pub fn file(mut self, path: impl AsRef<Path>) -> Config {
        self.files.push(path.as_ref().to_path_buf());
        self
    }

    /// Names the outputs `name.rs` and so on. Give `parser_mod!` the same name.
    ///
    /// ```no_run
    /// # use trilith_build::Config;
    /// Config::new("src/old/parser.mly").name("old_parser").generate();
    /// ```
    pub fn name(mut self, name: impl Into<String>) -> Config {
        self.name = Some(name.into());
        self
    }

    /// Chooses how the automaton is built.
    ///
    /// ```no_run
    /// # use trilith_build::{Config, Construction};
    /// Config::new("src/parser.mly").construction(Construction::Lalr).generate();
    /// ```
    pub fn construction(mut self, construction: Construction) -> Config {
        self.options.construction = construction;
        self
    }

    /// Chooses what kind of code is written.
    ///
    /// ```no_run
    /// # use trilith_build::{Backend, Config};
    /// Config::new("src/parser.mly").backend(Backend::Code).generate();
    /// ```
    pub fn backend(mut self, backend: Backend) -> Config {
        self.options.backend = backend;
        self
    }

    /// Writes a parser that needs no crate.
    ///
    /// ```no_run
    /// # use trilith_build::Config;
    /// Config::new("src/parser.mly").standalone(true).generate();
    /// ```
    pub fn standalone(mut self, standalone: bool) -> Config {
        self.options.standalone = standalone;
        self
    }

    /// Writes only these functions, and what they need. That makes a standalone parser much shorter. A second call adds
    /// to the first.
    ///
    /// ```no_run
    /// # use trilith_build::Config;
    /// Config::new("src/parser.mly").standalone(true).only(&["expr", "lex"]).generate();
    /// ```
    pub fn only(mut self, functions: &[&str]) -> Config {
        self.options
            .only
            .extend(functions.iter().map(ToString::to_string));
        self
    }

    /// Leaves out the standard library.
    ///
    /// ```no_run
    /// # use trilith_build::Config;
    /// Config::new("src/parser.mly").no_stdlib(true).generate();
    /// ```
    pub fn no_stdlib(mut self, no_stdlib: bool) -> Config {
        self.options.no_stdlib = no_stdlib;
        self
    }

    /// Makes warnings errors.
    ///
    /// ```no_run
    /// # use trilith_build::Config;
    /// Config::new("src/parser.mly").strict(true).generate();
    /// ```
    pub fn strict(mut self, strict: bool) -> Config {
        self.options.strict = strict;
        self
    }

    /// Has the grammar's `#[cfg(feature = "...")]` hold for this feature. In a build script, it does so already for those
    /// that Cargo has switched on.
    ///
    /// ```no_run
    /// # use trilith_build::Config;
    /// Config::new("src/parser.mly").feature("async").generate();
    /// ```
    pub fn feature(mut self, name: impl Into<String>) -> Config {
        self.options.features.push(name.into());
        self
    }

    /// Sets how many steps the searches for ambiguities and for fixes may each take, when there are
    /// conflicts to explain. The default is 250,000.
    ///
    /// ```no_run
    /// # use trilith_build::Config;
    /// Config::new("src/parser.mly").budget(5_000_000).generate();
    /// ```
    pub fn budget(mut self, steps: usize) -> Config {
        self.options.budget = steps;
        self
    }

    /// Raises or lowers a limit on the size of the grammar.
    ///
    /// ```no_run
    /// # use trilith_build::{Config, Limit};
    /// Config::new("src/parser.mly").limit(Limit::States, 1_000_000).generate();
    /// ```
    pub fn limit(mut self, limit: Limit, value: usize) -> Config {
        self.options.set_limit(limit, value);
        self
    }

    /// Writes the parser to this folder in place of `OUT_DIR`.
    ///
    /// ```no_run
    /// # use trilith_build::Config;
    /// Config::new("src/parser.mly").out_dir("generated").generate();
    /// ```
    pub fn out_dir(mut self, folder: impl AsRef<Path>) -> Config {
        self.out_dir = Some(folder.as_ref().to_path_buf());
        self
    }

    /// Always writes `.automaton`, and any `.conflicts`, to this folder. The environment variable
    /// `TRILITH_DUMP` does the same, and wins. Without either, both go beside the parser if there are conflicts.
    ///
    /// ```no_run
    /// # use trilith_build::Config;
    /// Config::new("src/parser.mly").dump_dir("dumps").generate();
    /// ```
    pub fn dump_dir(mut self, folder: impl AsRef<Path>) -> Config {
        self.dump_dir = Some(folder.as_ref().to_path_buf());
        self
    }

    /// Also writes the parser to this file, to be checked in.
    ///
    /// ```no_run
    /// # use trilith_build::Config;
    /// Config::new("src/parser.mly").vendor("src/parser.rs").generate();
    /// ```
    pub fn vendor(mut self, path: impl AsRef<Path>) -> Config {
        self.vendor = Some(path.as_ref().to_path_buf());
        self
    }

    /// As [`run`](Self::run), but an error is printed and ends the process, which fails the build.
    ///
    /// ```no_run
    /// # use trilith_build::Config;
    /// Config::new("src/parser.mly").generate();
    /// ```
    pub fn generate(&self) {
        if let Err(error) = self.run() {
            eprintln!("{error}");
            std::process::exit(1);
        }
    }

    /// Checks that the file given to [`vendor`](Self::vendor) is up to date, and writes nothing.
    ///
    /// ```no_run
    /// trilith_build::Config::new("src/parser.mly").vendor("src/parser.rs").check()?;
    /// # Ok::<(), trilith_build::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails with [`Error::Stale`] if it is not, and otherwise as [`run`](Self::run) does.
    pub fn check(&self) -> Result<(), Error> {
        let Some(vendor) = &self.vendor else {
            let message = "`check` needs `vendor` to name the file";
            return Err(Error::Usage(message.to_string()));
        };
        self.watch_grammar();
        cargo::watch_file(vendor);
        trilith::generate(&self.files, &self.options)?.check(vendor)
    }

    /// Writes the parser. In a build script it also tells Cargo what to watch, and passes warnings on. The
    /// first call removes the parsers that the last run of the script wrote to `OUT_DIR`.
    ///
    /// ```no_run
    /// # use trilith_build::Config;
    /// Config::new("src/parser.mly").run()?;
    /// # Ok::<(), trilith_build::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the grammar has errors or unexpected conflicts, if a file cannot be used, or if
    /// another grammar has been written under the same name. No old parser is left in `OUT_DIR`.
    pub fn run(&self) -> Result<(), Error> {
        stale::remove_old_parsers();
        self.watch_grammar();
        let dump_dir = cargo::watch_variable("TRILITH_DUMP").or_else(|| self.dump_dir.clone());
        let output = self.output();
        let Some(first_output) = output.as_ref().or(self.vendor.as_ref()) else {
            let message = "outside a build script, `Config` needs `out_dir` or `vendor`";
            return Err(Error::Usage(message.to_string()));
        };
        claim(first_output, &self.files[0])?;

        let options = self.options_with_dumps(dump_dir, first_output);
        let parser = trilith::generate(&self.files, &options)?;
        for warning in parser.warnings() {
            cargo::warn(warning);
        }
        if let Some(path) = &output {
            parser.write_for_include(path)?;
        }
        if let Some(path) = &self.vendor {
            parser.write(path)?;
        }
        for path in output.iter().chain(&self.vendor) {
            // The parser is sound even if it cannot be listed.
            _ = stale::note_parser(path);
        }
        Ok(())
    }

    fn watch_grammar(&self) {
        for file in &self.files {
            cargo::watch_file(file);
        }
    }

    /// The name of the outputs, without their extensions.
    fn stem(&self) -> String {
        if let Some(name) = &self.name {
            return name.clone();
        }
        let stem = self.files[0].file_stem().unwrap_or_default();
        stem.to_string_lossy().into_owned()
    }

    /// The parser's file in `out_dir`, or else in the `OUT_DIR` of a build script.
    fn output(&self) -> Option<PathBuf> {
        let folder = self.out_dir.clone().or_else(cargo::out_dir)?;
        Some(folder.join(format!("{}.rs", self.stem())))
    }

    /// The dumps always go to `dump_dir` if there is one, and otherwise beside `parser` on a conflict.
    fn options_with_dumps(&self, dump_dir: Option<PathBuf>, parser: &Path) -> Options {
        let mut options = self.options.clone();
        options.conflicts = Dump::Always;
        if let Some(folder) = dump_dir {
            options.automaton = Dump::Always;
            options.base = Some(folder.join(self.stem()));
        } else {
            options.automaton = Dump::OnConflict;
            options.base = Some(parser.with_file_name(self.stem()));
        }
        options
    }
}

/// Makes sure that no other grammar of this process has been given the same output.
fn claim(output: &Path, grammar: &Path) -> Result<(), Error> {
    /// The main grammar file of each output so far.
    static OWNERS: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());
    let mut owners = OWNERS.lock().unwrap_or_else(PoisonError::into_inner);
    let owner = owners
        .entry(output.to_path_buf())
        .or_insert_with(|| grammar.to_path_buf());
    if is_same_file(owner, grammar) {
        return Ok(());
    }
    let owner = owner.display();
    let output = output.display();
    let grammar = grammar.display().to_string();
    Err(Error::Usage(format!(
        "{owner} and {grammar} would both be written to {output}\n  \
         = help: rename one, as in `Config::new({grammar:?}).name(\"other\").generate()`"
    )))
}

fn is_same_file(left: &Path, right: &Path) -> bool {
    match (fs::canonicalize(left), fs::canonicalize(right)) {
        (Ok(left), Ok(right)) => left == right,
        _ => left == right,
    }
}
