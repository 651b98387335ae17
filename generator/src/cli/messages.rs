//! `trilith messages`.

use std::path::Path;

use super::arguments::{MessageCommand, Messages};
use super::status::Status;
use super::{console, progress};
use crate::driver::files;
use crate::messages;
use crate::messages::checker::Checker;
use crate::messages::edit::Sentences;
use crate::messages::file::MessageFile;
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::source::{Sources, Span};
use crate::support::words;
use crate::{Error, Options, pipeline};

/// How many missing entries are named.
const MOST_NAMED: usize = 10;

pub fn messages(arguments: &Messages) -> Result<Status, Error> {
    let options = arguments.grammar.options();
    let sources = files::read_grammar(&arguments.grammar.files, options.limits)?;
    let mut analysis = pipeline::analyse_parser(sources, &options);
    analysis.diagnostics.retain(Diagnostic::is_error);
    let message_files = messages::read_all(&analysis.sources, &mut analysis.diagnostics);
    check_file_count(arguments.command, message_files.len())?;
    if console::show_all(&analysis) == Status::Faulty {
        return Ok(Status::Faulty);
    }
    let Some((grammar, automaton)) = analysis.built() else {
        return Ok(Status::Faulty);
    };

    let job = Job {
        options: &options,
        sources: &analysis.sources,
        checker: Checker::new(grammar, automaton),
        files: &message_files,
        output: arguments.output.as_deref(),
    };
    progress::set("finding the states that have errors");
    match arguments.command {
        MessageCommand::List => job.with_sentences(Job::list),
        MessageCommand::Check => job.with_sentences(Job::check),
        MessageCommand::Update => job.with_sentences(Job::update),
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
    sources: &'a Sources,
    checker: Checker<'a>,
    /// As many as the command takes.
    files: &'a [MessageFile],
    output: Option<&'a Path>,
}

impl Job<'_> {
    /// Finds a sentence for each state in which an error can be found, and runs `command` on them.
    fn with_sentences(
        &self,
        command: fn(&Self, Sentences) -> Result<Status, Error>,
    ) -> Result<Status, Error> {
        match self.checker.sentences() {
            Ok(sentences) => command(self, sentences),
            Err(error) => Ok(console::show(&[*error], self.sources)),
        }
    }

    fn list(&self, sentences: Sentences) -> Result<Status, Error> {
        self.write(&self.checker.list(sentences))?;
        Ok(Status::Fine)
    }

    fn update(&self, sentences: Sentences) -> Result<Status, Error> {
        self.write(&self.checker.update(&self.files[0], sentences))?;
        Ok(Status::Fine)
    }

    fn merge(&self) -> Result<Status, Error> {
        let merged = self.checker.merge(&self.files[0], &self.files[1]);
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

    fn check(&self, sentences: Sentences) -> Result<Status, Error> {
        let mut diagnostics = Vec::new();
        let covered = self.checker.check(self.files, &mut diagnostics);

        let mut placeholders = Vec::new();
        for coverage in covered.values() {
            if coverage.message.is_none() {
                placeholders.push(coverage.sentence);
            }
        }
        if !placeholders.is_empty() {
            diagnostics.push(placeholders_remain(&placeholders, self.options.strict));
        }

        let mut missing = Vec::new();
        for (state, sentence) in sentences {
            if !covered.contains_key(&state) {
                missing.push(sentence);
            }
        }
        if !missing.is_empty()
            && let Some(file) = self.sources.message_files().next()
        {
            diagnostics.push(entries_are_missing(Span::new(file, 0, 0), &missing));
        }
        Ok(console::show(&diagnostics, self.sources))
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
        for file in self.sources.message_files() {
            if files::is_same(self.sources.files[file].path.as_ref(), path) {
                return Ok(false);
            }
        }
        let text = files::read_text(path, self.options.limits)?;
        Ok(!text.trim().is_empty())
    }
}

fn placeholders_remain(sentences: &[Span], is_strict: bool) -> Diagnostic {
    let count = words::count(sentences.len(), "sentence");
    let message = format!("the message is still the placeholder for {count}");
    let mut diagnostic = Diagnostic::error(sentences[0], message).label("the first");
    if !is_strict {
        diagnostic.severity = Severity::Warning;
    }
    diagnostic
}

fn entries_are_missing(span: Span, sentences: &[String]) -> Diagnostic {
    let count = words::count(sentences.len(), "state");
    let mut error = Diagnostic::error(span, format!("entries are missing for {count}"));
    for sentence in sentences.iter().take(MOST_NAMED) {
        error = error.note(sentence);
    }
    error.help("`trilith messages update` adds them")
}
