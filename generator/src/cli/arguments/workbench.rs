//! The arguments of the commands for studying a grammar.

use std::path::PathBuf;

use clap::Args;

use super::common::GrammarArguments;
use crate::Options;
use crate::report::sheet::Format;
use crate::report::trees::{Notation, Order};

#[derive(Args)]
pub struct Analyze {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    /// Also show how the sets grow, round by round
    #[arg(long)]
    pub rounds: bool,
    /// Also find the least k, up to 3, for LL(k) and LR(k)
    #[arg(long)]
    pub least_k: bool,
    /// How many steps each search for k may take
    #[arg(long, value_name = "STEPS", default_value_t = Options::default().budget)]
    pub budget: usize,
    /// Show just why a token is in a set: `first` or `follow`
    #[arg(long, num_args = 3, value_names = ["SET", "RULE", "TOKEN"], allow_hyphen_values = true, action = clap::ArgAction::Set)]
    #[arg(conflicts_with_all = ["rounds", "least_k", "table", "ll1"])]
    pub why: Vec<String>,
    /// Show just the ACTION and GOTO table
    #[arg(long, conflicts_with_all = ["rounds", "least_k"])]
    pub table: bool,
    /// Show just the LL(1) table
    #[arg(long, conflicts_with_all = ["rounds", "least_k", "construction"])]
    pub ll1: bool,
    /// How to write tables
    #[arg(long, value_enum, default_value_t = Format::Text, conflicts_with = "json")]
    pub format: Format,
}

#[derive(Args)]
pub struct Interpret {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    /// Parse this file through the built-in lexer, or with `-`, standard input
    #[arg(long, value_name = "INPUT")]
    pub text: Option<PathBuf>,
    /// The start symbol of sentences that name none [default: the first]
    #[arg(long, value_name = "SYMBOL")]
    pub start: Option<String>,
    /// Go on after errors with the `error` productions; with --repair, repair where none fits
    #[arg(long)]
    pub recover: bool,
    /// Go on after errors by inserting and deleting tokens
    #[arg(long)]
    pub repair: bool,
    /// Use the table-driven LL(1) parser
    #[arg(long, conflicts_with_all = ["recover", "repair", "construction"])]
    pub ll1: bool,
    /// Use a parser for any context-free grammar, and count the trees
    #[arg(long, conflicts_with_all = ["recover", "repair", "construction", "ll1"])]
    pub all: bool,
    /// Show the lossless tree of the text, as `x_tree` gives it under `%tree`
    #[arg(long, requires = "text", conflicts_with_all = ["ll1", "all", "trace", "derivation", "format"])]
    pub tree: bool,
    /// How many trees --all shows
    #[arg(long, value_name = "N", default_value_t = 3, requires = "all")]
    pub trees: u16,
    /// Show the stack, the input and the action of each step
    #[arg(long, conflicts_with_all = ["recover", "repair", "all"])]
    pub trace: bool,
    /// Show a derivation
    #[arg(long, value_enum, value_name = "ORDER")]
    pub derivation: Vec<Order>,
    /// How to write trees
    #[arg(long, value_enum, default_value_t = Notation::Text, conflicts_with = "json")]
    pub format: Notation,
}

#[derive(Args)]
pub struct Sample {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    /// How many tokens each sentence has
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u32).range(..=10_000_000))]
    pub length: u32,
    /// How many sentences to make
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub count: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The start symbol [default: the first]
    #[arg(long, value_name = "SYMBOL")]
    pub start: Option<String>,
    /// Make a small set that uses every production
    #[arg(long, conflicts_with_all = ["length", "count", "start"])]
    pub cover: bool,
}

#[derive(Args)]
pub struct Report {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    /// Where to write it, or `-` for standard output [default: beside the grammar]
    #[arg(short, long, value_name = "OUT.html")]
    pub output: Option<PathBuf>,
    /// How many steps the searches for ambiguities and for fixes may each take
    #[arg(long, value_name = "STEPS", default_value_t = Options::default().budget)]
    pub budget: usize,
}
