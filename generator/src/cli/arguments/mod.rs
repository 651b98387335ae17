//! The command line.

mod common;
mod foreign;
mod foreign_table;
mod workbench;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};

use crate::{Backend, Dump, Options};
use common::{GrammarArguments, LimitArguments};
pub use workbench::{Analyze, Interpret, Report, Sample};

const EXAMPLES: &str = "\
Examples:
  trilith parser.mly                 Write parser.rs
  trilith -v parser.mly              Also write parser.automaton, and parser.conflicts if there are any
  trilith check --json parser.mly    Print diagnostics and figures
  echo 'INT PLUS INT' | trilith interpret parser.mly

`generate` is the default command.
Exit status: 0 fine; 1 the grammar or the input has errors; 2 the call or a file is unusable.";

/// An LR(1) parser generator for Rust with Menhir's grammar language
#[derive(Parser)]
#[command(name = "trilith", bin_name = "trilith", version, after_help = EXAMPLES, arg_required_else_help = true)]
struct Call {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Write the parser of a grammar
    #[command(
        after_help = "Examples:\n  trilith generate -v parser.mly\n  trilith generate parser.mly --standalone -o src/parser.rs"
    )]
    Generate(Generate),
    /// Report a grammar's errors, warnings and figures, and write no code
    #[command(
        after_help = "Examples:\n  trilith check --explain parser.mly\n  trilith check --lalr --json grammar.y"
    )]
    Check(Check),
    /// Make the safe fixes of a grammar's conflicts, and show each as a diff
    #[command(
        after_help = "Examples:\n  trilith fix parser.mly\n  trilith fix --dry-run parser.mly"
    )]
    Fix(Fix),
    /// Format .mly files in place
    #[command(
        after_help = "Examples:\n  trilith fmt src/parser.mly\n  trilith fmt --check src/*.mly"
    )]
    Fmt(Fmt),
    /// Show nullable, FIRST, FOLLOW, recursion, the grammar's classes, or its tables
    #[command(
        after_help = "Examples:\n  trilith analyze --rounds --least-k sums.bnf\n  trilith analyze sums.bnf --why follow term ')'\n  trilith analyze --slr --table --format markdown sums.bnf"
    )]
    Analyze(Analyze),
    /// Parse sentences from standard input, one a line: `[start:] TOKEN TOKEN ...`
    #[command(
        after_help = "Examples:\n  echo 'INT + INT' | trilith interpret --trace parser.mly\n  trilith interpret parser.mly --text input.txt --format xml"
    )]
    Interpret(Interpret),
    /// Make up sentences of a grammar
    #[command(
        after_help = "Examples:\n  trilith sample --length 30 --count 5 --seed 7 parser.mly\n  trilith sample --cover parser.mly"
    )]
    Sample(Sample),
    /// Write an HTML file with diagrams, sets, states, tables and conflicts
    #[command(after_help = "Example:\n  trilith report parser.mly -o parser.html")]
    Report(Report),
    /// Port a LALRPOP (.lalrpop), Bison (.y), OCaml Menhir (.mly) or BNF (.bnf) grammar to Trilith
    #[command(
        after_help = "Examples:\n  trilith import src/parser.lalrpop -o src/parser.mly\n  trilith import grammar.y -o src/parser.mly"
    )]
    Import(Import),
    /// List, check, update or merge hand-written error messages
    #[command(
        after_help = "Examples:\n  trilith messages list parser.mly -o parser.messages\n  trilith messages check parser.mly parser.messages"
    )]
    Messages(Messages),
    /// Run a language server on standard input and output, for an editor
    #[command(
        after_help = "An editor starts this itself. docs/editors.md has the settings for VS Code, Neovim and Helix."
    )]
    Lsp {
        /// Has no effect. Some editors pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  source <(trilith completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    /// Write the states to BASE.automaton
    #[arg(long, help_heading = "Dumps")]
    dump: bool,
    /// Explain any conflicts in BASE.conflicts
    #[arg(long, help_heading = "Dumps")]
    explain: bool,
    /// Draw the automaton for Graphviz in BASE.dot
    #[arg(long, help_heading = "Dumps")]
    dot: bool,
    /// How many steps the searches for ambiguities and for fixes may each take
    #[arg(long, value_name = "STEPS", default_value_t = Options::default().budget, help_heading = "Dumps")]
    budget: usize,
    /// Both --dump and --explain
    #[arg(short, help_heading = "Dumps")]
    verbose: bool,
    /// The path of the outputs without their extension [default: that of the parser or the grammar]
    #[arg(short, long, help_heading = "Dumps")]
    pub base: Option<PathBuf>,
}

#[derive(Args)]
pub struct Fix {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    /// Only show the fixes, and write nothing
    #[arg(long)]
    pub dry_run: bool,
    /// How many steps each search may take, for each fix
    #[arg(long, value_name = "STEPS", default_value_t = Options::default().budget)]
    pub budget: usize,
}

#[derive(Args)]
pub struct Fmt {
    /// The files to format, which need not be of one grammar
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Write nothing, and exit with 1 if a file would change
    #[arg(long)]
    pub check: bool,
    #[command(flatten)]
    pub limits: LimitArguments,
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub check: Check,
    /// Where to write the parser, or `-` for standard output [default: BASE.rs]
    #[arg(short, long, value_name = "OUT.rs")]
    pub output: Option<PathBuf>,
    /// What kind of code to write
    #[arg(long, value_enum, default_value_t = BackendName::Auto)]
    backend: BackendName,
    /// Write a parser that needs no crate
    #[arg(long)]
    standalone: bool,
    /// Write only these functions, such as `expr,lex`, and what they need
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    only: Vec<String>,
    /// Write nothing, and exit with 1 if OUT.rs is out of date
    #[arg(long = "check", id = "compare", conflicts_with_all = ["dump", "explain", "verbose", "dot"])]
    pub compare: bool,
}

#[derive(Args)]
pub struct Messages {
    #[arg(value_enum)]
    pub command: MessageCommand,
    #[command(flatten)]
    pub grammar: GrammarArguments,
    /// Where to write the result, which may be one of the inputs [default: standard output]
    #[arg(short, long, value_name = "OUT.messages")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MessageCommand {
    /// Give a shortest sentence for every state in which an error can be found
    List,
    /// Find the wrong, redundant and missing entries of a .messages file
    Check,
    /// Refresh the ## comments of a .messages file, and add the missing entries
    Update,
    /// Add the messages of one .messages file to a second
    Merge,
}

#[derive(Args)]
pub struct Import {
    /// The grammar to port
    pub file: PathBuf,
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "OUT.mly")]
    pub output: Option<PathBuf>,
    /// Overwrite OUT.mly even if it has been edited
    #[arg(long)]
    pub force: bool,
    /// The features with which the port of a .lalrpop file is checked. It keeps every `#[cfg]`
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub features: Vec<String>,
    #[command(flatten)]
    pub limits: LimitArguments,
}

#[derive(Clone, Copy, ValueEnum)]
enum BackendName {
    /// `code` for a small automaton and `table` for a large one
    Auto,
    /// A function for each state: the fastest to run
    Code,
    /// Compressed tables: the fastest to compile
    Table,
    /// Recursive descent, for an LL(1) grammar
    Ll1,
}

/// Exits after it has printed the help, the version or an error. `generate` may be left out.
pub fn parse(mut words: Vec<OsString>) -> Command {
    if words.get(1).is_some_and(|first| !is_command(first)) {
        words.insert(1, "generate".into());
    }
    let refusal = match Call::try_parse_from(&words) {
        Ok(call) => return call.command,
        Err(refusal) => refusal,
    };
    if refusal.kind() != ErrorKind::UnknownArgument {
        refusal.exit();
    }
    let mut program = Call::command();
    program.build();
    match foreign::translate(&words, &program) {
        Ok(translated) => Call::parse_from(translated).command,
        Err(advice) => clap::Error::raw(ErrorKind::UnknownArgument, advice + "\n").exit(),
    }
}

fn is_command(word: &OsString) -> bool {
    const BUILT_IN: [&str; 5] = ["help", "-h", "--help", "-V", "--version"];
    BUILT_IN.iter().any(|name| word == name) || Call::command().find_subcommand(word).is_some()
}

pub fn completions(shell: clap_complete::Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Call::command(), "trilith", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

impl Check {
    pub fn options(&self) -> Options {
        let dump = |asked: bool| if asked { Dump::Always } else { Dump::Never };
        Options {
            base: self.base.clone(),
            automaton: dump(self.dump || self.verbose),
            conflicts: dump(self.explain || self.verbose),
            dot: dump(self.dot),
            budget: self.budget,
            ..self.grammar.options()
        }
    }
}

impl Generate {
    pub fn options(&self) -> Options {
        let backend = match self.backend {
            BackendName::Auto => Backend::Auto,
            BackendName::Code => Backend::Code,
            BackendName::Table => Backend::Table,
            BackendName::Ll1 => Backend::Ll1,
        };
        Options {
            backend,
            standalone: self.standalone,
            only: self.only.clone(),
            ..self.check.options()
        }
    }
}
