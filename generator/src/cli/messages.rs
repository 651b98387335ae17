//! `trilith messages`.

use std::path::Path;

use super::arguments::{MessageCommand, Messages};
use super::status::Status;
use super::{console, progress};
use crate::driver::files;
use crate::messages::checker::Checker;
use crate::messages::coverage::Coverage;
use crate::messages::file::MessageFile;
use crate::messages::gaps::{self, Gaps};
use crate::messages::reachability::{self, Example};
use crate::messages::{edit, merge};
use crate::pipeline::{self, Analysis};
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::source::Span;
use crate::support::words;
use crate::{Error, Options};

/// How many missing entries are named.
const MOST_NAMED: usize = 10;

pub fn messages(arguments: &Messages) -> Result<Status, Error> {
    let options = arguments.grammar.options();
    let sources = files::read_grammar(&arguments.grammar.files, options.limits)?;
    check_file_count(arguments.command, sources.message_files().count())?;
    let mut analysis = pipeline::analyse_parser(sources, &options);
    analysis.diagnostics.retain(Diagnostic::is_error);
    if console::show_all(&analysis) == Status::Faulty {
        return Ok(Status::Faulty);
    }
    let Some((grammar, automaton)) = analysis.built() else {
        return Ok(Status::Faulty);
    };
    let checker = Checker::new(grammar, automaton);
    let mut errors = Vec::new();
    let message_files = checker.read_files(&analysis.sources, &mut errors);
    if console::show(&errors, &analysis.sources) == Status::Faulty {
        return Ok(Status::Faulty);
    }

    let job = Job {
        options: &options,
        analysis: &analysis,
        checker,
        files: &message_files,
        output: arguments.output.as_deref(),
    };
    progress::set("finding the states that have errors");
    match arguments.command {
        MessageCommand::List => job.with_examples(Job::list),
        MessageCommand::Check => job.with_examples(Job::check),
        MessageCommand::Update => job.with_examples(Job::update),
        MessageCommand::Merge => job.merge(),
    }
}

fn check_file_count(command: MessageCommand, given: usize) -> Result<(), Error> {
    let wanted = match command {
        MessageCommand::List => 0,
        MessageCommand::Check | MessageCommand::Update => 1,
        MessageCommand::Merge => 2,
    };
    if given == wanted {
        return Ok(());
    }
    let wanted = words::count(wanted, "`.messages` file");
    let message = format!("besides the grammar, this takes {wanted}");
    Err(Error::Usage(message))
}

struct Job<'a> {
    options: &'a Options,
    analysis: &'a Analysis,
    checker: Checker<'a>,
    /// As many as the command takes.
    files: &'a [MessageFile<'a>],
    output: Option<&'a Path>,
}

impl Job<'_> {
    /// Finds a sentence for each state in which an error can be found, and runs `command` on them.
    fn with_examples(
        &self,
        command: fn(&Self, Vec<Example>) -> Result<Status, Error>,
    ) -> Result<Status, Error> {
        match reachability::examples(self.checker.grammar, self.checker.automaton) {
            Ok(examples) => command(self, examples),
            Err(error) => Ok(console::show(&[*error], &self.analysis.sources)),
        }
    }

    fn list(&self, examples: Vec<Example>) -> Result<Status, Error> {
        self.write(&edit::list(&self.checker, &examples))?;
        Ok(Status::Fine)
    }

    fn update(&self, examples: Vec<Example>) -> Result<Status, Error> {
        // A wrong sentence gets a comment in the place of an error.
        let coverage = Coverage::new(&self.checker, self.files, &mut Vec::new());
        let gaps = self.gaps(&coverage, examples);
        let mut missing = gaps.certain;
        missing.extend(gaps.excusable);
        self.write(&edit::update(&self.checker, &self.files[0], &missing))?;
        Ok(Status::Fine)
    }

    fn merge(&self) -> Result<Status, Error> {
        let merged = merge::merge(&self.checker, &self.files[0], &self.files[1]);
        self.write(&merged.text)?;
        if merged.conflicts == 0 {
            return Ok(Status::Fine);
        }
        let states = words::count(merged.conflicts, "state");
        console::complain(&format!(
            "error: the files disagree on {states}; look for `# CONFLICT`"
        ));
        Ok(Status::Faulty)
    }

    fn check(&self, examples: Vec<Example>) -> Result<Status, Error> {
        let sources = &self.analysis.sources;
        let mut diagnostics = Vec::new();
        let coverage = Coverage::new(&self.checker, self.files, &mut diagnostics);
        diagnostics.extend(coverage.warning());

        let mut placeholders = Vec::new();
        for claim in &coverage.claims {
            if claim.message.is_none() {
                placeholders.push(claim.sentence);
            }
        }
        if !placeholders.is_empty() {
            diagnostics.push(placeholders_remain(&placeholders));
        }

        let gaps = self.gaps(&coverage, examples);
        if !gaps.certain.is_empty() {
            diagnostics.push(self.entries_are_missing(&gaps.certain));
        }
        if !gaps.excusable.is_empty() {
            let mut warning = self.entries_are_missing(&gaps.excusable);
            warning.severity = Severity::Warning;
            warning.message += " in which Menhir may find no error";
            diagnostics.push(warning);
        }
        self.analysis.judge(&mut diagnostics, self.options);
        Ok(console::show(&diagnostics, sources))
    }

    fn gaps(&self, coverage: &Coverage, examples: Vec<Example>) -> Gaps {
        gaps::find(&self.checker, self.options.construction, coverage, examples)
    }

    fn entries_are_missing(&self, examples: &[Example]) -> Diagnostic {
        let file = self.analysis.sources.message_files().next();
        let span = Span::new(file.expect("`check` takes one file"), 0, 0);
        let count = words::count(examples.len(), "state");
        let mut error = Diagnostic::error(span, format!("entries are missing for {count}"));
        for example in examples.iter().take(MOST_NAMED) {
            error = error.note(example.spell(self.checker.grammar));
        }
        error.help("`trilith messages update` adds them")
    }

    fn write(&self, text: &str) -> Result<(), Error> {
        let text = format!("{}\n", text.trim_end());
        let Some(path) = self.output else {
            return console::print(&text);
        };
        if self.would_lose_messages(path)? {
            let reason = "its messages would be lost; remove it, or give it to `update`";
            return Err(Error::File {
                path: path.to_path_buf(),
                operation: "overwrite",
                cause: std::io::Error::other(reason),
            });
        }
        files::write(path, &text)
    }

    /// Whether `path` has some text, and is not one of the files that the result is made from.
    fn would_lose_messages(&self, path: &Path) -> Result<bool, Error> {
        if !path.is_file() {
            return Ok(false);
        }
        let sources = &self.analysis.sources;
        for file in sources.message_files() {
            if files::is_same(sources.files[file].path.as_ref(), path) {
                return Ok(false);
            }
        }
        let text = files::read_text(path, self.options.limits)?;
        Ok(!text.trim().is_empty())
    }
}

fn placeholders_remain(sentences: &[Span]) -> Diagnostic {
    let count = words::count(sentences.len(), "sentence");
    let message = format!("the message is still the placeholder for {count}");
    let mut diagnostic = Diagnostic::error(sentences[0], message).label("the first");
    diagnostic.severity = Severity::Warning;
    diagnostic
}
