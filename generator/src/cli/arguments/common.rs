//! The arguments that several commands take.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::cli::progress;
use crate::support::limits::{self, Limit, Limits};
use crate::support::words;
use crate::{Construction, Error, Options};

/// The heading in `--help` of the flags that choose a construction.
const CONSTRUCTION: &str = "Construction (the default is minimal LR(1))";

/// What every command that reads a grammar takes.
#[derive(Args)]
pub struct GrammarArguments {
    /// The files of one grammar, and then any .messages files
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Build the LR(0) automaton
    #[arg(long, group = "construction", help_heading = CONSTRUCTION)]
    lr0: bool,
    /// Build the SLR(1) automaton
    #[arg(long, group = "construction", help_heading = CONSTRUCTION)]
    slr: bool,
    /// Build the LALR(1) automaton
    #[arg(long, group = "construction", help_heading = CONSTRUCTION)]
    lalr: bool,
    /// Build the canonical LR(1) automaton
    #[arg(long, group = "construction", help_heading = CONSTRUCTION)]
    canonical: bool,
    /// Leave out the standard library
    #[arg(long)]
    no_stdlib: bool,
    /// Make warnings errors
    #[arg(long)]
    strict: bool,
    /// The features for which `#[cfg(feature = "...")]` holds
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    features: Vec<String>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    limits: LimitArguments,
}

#[derive(Args)]
pub struct LimitArguments {
    /// Change a limit on the size of the grammar, such as `states` or `nesting`
    #[arg(long, value_name = "NAME=N", value_parser = parse_limit)]
    limit: Vec<(Limit, usize)>,
}

impl GrammarArguments {
    pub fn options(&self) -> Options {
        Options {
            construction: self.construction(),
            no_stdlib: self.no_stdlib,
            strict: self.strict,
            features: self.features.clone(),
            limits: self.limits.get(),
            progress: progress::listener(),
            ..Options::default()
        }
    }

    /// Whether the path after `-o` stands for standard output, which `--json` must then leave free.
    pub fn sends_to_console(&self, output: Option<&Path>) -> Result<bool, Error> {
        let is_console = output.is_some_and(|path| path.as_os_str() == "-");
        if is_console && self.json {
            let message = "`--json` and `-o -` cannot both have standard output";
            return Err(Error::Usage(message.to_string()));
        }
        Ok(is_console)
    }

    fn construction(&self) -> Construction {
        if self.lr0 {
            Construction::Lr0
        } else if self.slr {
            Construction::Slr
        } else if self.lalr {
            Construction::Lalr
        } else if self.canonical {
            Construction::Canonical
        } else {
            Construction::default()
        }
    }
}

impl LimitArguments {
    pub fn get(&self) -> Limits {
        let mut limits = Limits::default();
        for &(limit, value) in &self.limit {
            limits.set(limit, value);
        }
        limits
    }
}

/// Reads the `NAME=N` after `--limit`.
fn parse_limit(text: &str) -> Result<(Limit, usize), String> {
    let (name, value) = text.split_once('=').unwrap_or((text, ""));
    let names = limits::TABLE.map(|description| description.name);
    let Some(index) = names.iter().position(|&known| known == name) else {
        return Err(format!("the limits are {}", words::list(&names, "and")));
    };
    let Ok(value) = value.replace('_', "").parse() else {
        return Err(format!("expected a number, as in `{name}=1000`"));
    };
    Ok((limits::TABLE[index].limit, value))
}
