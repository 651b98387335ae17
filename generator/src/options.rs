//! What a caller can choose.

use std::path::PathBuf;

use crate::support::limits::{self, Limit, Limits};
use crate::support::progress::Progress;

/// How the automaton is built.
///
/// ```
/// let mut options = trilith::Options::default();
/// options.construction = trilith::Construction::Lalr;
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// LR(0): reduces whatever the next token is.
    Lr0,
    /// SLR(1): reduces if the next token can follow the rule anywhere.
    Slr,
    /// LALR(1), as in yacc.
    Lalr,
    /// Acts exactly as [`Canonical`](Self::Canonical) does, precedence included, at about the size of LALR.
    #[default]
    Minimal,
    /// Canonical LR(1), which is often ten times larger or more.
    Canonical,
}

/// What kind of code is written. The parsers have one API and give the same results.
///
/// ```
/// let mut options = trilith::Options::default();
/// options.backend = trilith::Backend::Table;
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// `Code` for a small automaton and `Table` for a large one.
    #[default]
    Auto,
    /// A function for each state: the fastest to run.
    Code,
    /// Compressed tables: the fastest to compile.
    Table,
    /// Recursive descent, for an LL(1) grammar. Input nested beyond [`Limit::Depth`] is an error.
    Ll1,
}

/// When a dump is written.
///
/// ```
/// let mut options = trilith::Options::default();
/// options.automaton = trilith::Dump::OnConflict;
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dump {
    /// It is not written.
    #[default]
    Never,
    /// It is written if the grammar has conflicts, and an old one is removed if not.
    OnConflict,
    /// It is written whenever there is an automaton.
    Always,
}

/// The settings of [`generate`](crate::generate). Start from `Options::default()`.
///
/// ```no_run
/// let mut options = trilith::Options::default();
/// options.standalone = true;
/// let parser = trilith::generate(&["src/parser.mly"], &options)?;
/// # Ok::<(), trilith::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How the automaton is built.
    pub construction: Construction,
    /// What kind of code is written.
    pub backend: Backend,
    /// Writes a parser that needs no crate, with a copy of the runtime in it.
    pub standalone: bool,
    /// The functions that the parser is to have, such as `expr` and `lex`. With none, it has all.
    pub only: Vec<String>,
    /// Leaves out the standard library.
    pub no_stdlib: bool,
    /// Makes warnings errors.
    pub strict: bool,
    /// The features for which a grammar's `#[cfg(feature = "...")]` holds.
    pub features: Vec<String>,
    /// The path of the dumps without their extension. The default is beside the first grammar file.
    pub base: Option<PathBuf>,
    /// When to write the states to `.automaton`.
    pub automaton: Dump,
    /// When to explain conflicts in `.conflicts`. There is no such file without conflicts.
    pub conflicts: Dump,
    /// When to draw the automaton for Graphviz in `.dot`.
    pub dot: Dump,
    /// How many steps the search for ambiguities may take, and the search for fixes as many again.
    pub budget: usize,
    pub(crate) limits: Limits,
    pub(crate) progress: Progress,
    /// Takes every `#[cfg]` to hold, for an editor that must see all the text.
    pub(crate) ignores_cfg: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            construction: Construction::default(),
            backend: Backend::default(),
            standalone: false,
            only: Vec::new(),
            no_stdlib: false,
            strict: false,
            features: Vec::new(),
            base: None,
            automaton: Dump::Never,
            conflicts: Dump::Never,
            dot: Dump::Never,
            budget: 10_000_000,
            limits: Limits::default(),
            progress: Progress::default(),
            ignores_cfg: false,
        }
    }
}

impl Options {
    /// The flags of the command that gives the same parser.
    pub(crate) fn flags(&self) -> Vec<String> {
        let mut flags = Vec::new();
        if self.construction != Construction::default() {
            flags.push(format!("--{:?}", self.construction).to_lowercase());
        }
        if self.backend != Backend::default() {
            flags.push(format!("--backend {:?}", self.backend).to_lowercase());
        }
        if self.standalone {
            flags.push("--standalone".to_string());
        }
        if !self.only.is_empty() {
            flags.push(format!("--only {}", self.only.join(",")));
        }
        if self.no_stdlib {
            flags.push("--no-stdlib".to_string());
        }
        for description in limits::TABLE {
            let value = self.limits.get(description.limit);
            if value != description.default {
                flags.push(format!("--limit {}={value}", description.name));
            }
        }
        flags
    }

    /// Raises or lowers a limit.
    ///
    /// ```
    /// let mut options = trilith::Options::default();
    /// options.set_limit(trilith::Limit::Nesting, 500);
    /// ```
    pub fn set_limit(&mut self, limit: Limit, value: usize) {
        self.limits.set(limit, value);
    }
}
