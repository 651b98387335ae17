//! `trilith interpret`.

use std::ops::Range;
use std::path::Path;

use super::answers::{Answer, Lexeme};
use super::status::Status;
use super::{arguments, console, lossless, standard_input};
use crate::Error;
use crate::automaton::{Automaton, ll1};
use crate::driver::files;
use crate::grammar::Grammar;
use crate::interpret::chart::{Chart, TooLong};
use crate::interpret::lr::{Interpreter, OnError, Outcome};
use crate::interpret::predictive::Predictive;
use crate::interpret::sentence::{Sentence, Vocabulary};
use crate::interpret::text::{Lexer, Log};
use crate::interpret::verdict::Verdict;
use crate::interpret::{self, trace, wording};
use crate::messages::{self, Messages};
use crate::pipeline::{self, Analysis};
use crate::support::diagnostic::Diagnostic;
use crate::support::encoding;
use crate::support::limits::Limits;
use crate::support::source::{FileId, Span};
use crate::support::{render, words};

enum Parser<'a> {
    Lr(Interpreter<'a>, &'a Automaton),
    Ll1(Predictive<'a>),
    Chart(Chart<'a>),
}

struct Session<'a> {
    analysis: &'a Analysis,
    grammar: &'a Grammar,
    arguments: &'a arguments::Interpret,
    parser: Parser<'a>,
    messages: Messages,
    start: usize,
}

pub fn interpret(arguments: &arguments::Interpret) -> Result<Status, Error> {
    let options = arguments.grammar.options();
    let sources = files::read_grammar(&arguments.grammar.files, options.limits)?;
    let mut analysis = if arguments.all || arguments.ll1 {
        pipeline::analyse_language(sources, &options)
    } else {
        pipeline::analyse(sources, &options)
    };
    let status = console::show_errors(&analysis);
    // Plain parsing survives a cycle, which a student may want to see. The rest does not.
    let has_forks = analysis.built().is_some_and(|(_, built)| built.has_forks);
    let is_plain = arguments.text.is_none() && on_error(arguments) == OnError::Stop && !has_forks;
    if analysis.grammar.is_none() || (status == Status::Faulty && !is_plain) {
        return Ok(Status::Faulty);
    }
    let mut input = None;
    if let Some(path) = &arguments.text {
        let (name, bytes) = read_input(path, options.limits)?;
        let lexicon = analysis
            .grammar
            .as_ref()
            .and_then(|grammar| grammar.lexicon.as_ref());
        let input_text = Input::new(bytes, lexicon.is_some_and(|lexicon| lexicon.reads_bytes));
        input = Some((
            analysis.sources.add_input(&name, input_text.shown),
            input_text.bytes,
        ));
    }

    let Some(grammar) = &analysis.grammar else {
        return Ok(Status::Faulty);
    };
    let mut errors = Vec::new();
    let mut messages = None;
    let parser = match &analysis.automaton {
        _ if arguments.all => Parser::Chart(Chart::new(grammar)),
        _ if arguments.ll1 => {
            let table = ll1::Table::new(grammar);
            errors = table.errors();
            Parser::Ll1(Predictive::new(grammar, &table))
        }
        Some(automaton) => {
            if status == Status::Fine {
                messages = messages::compile(&analysis.sources, grammar, automaton, &mut errors);
                analysis.judge(&mut errors, &arguments.grammar.options());
            }
            Parser::Lr(
                Interpreter::new(grammar, automaton, on_error(arguments)),
                automaton,
            )
        }
        None => return Ok(Status::Faulty),
    };
    if console::show(&errors, &analysis.sources) == Status::Faulty {
        return Ok(Status::Faulty);
    }
    let session = Session {
        analysis: &analysis,
        grammar,
        arguments,
        parser,
        messages: messages.unwrap_or_default(),
        start: start_symbol(grammar, arguments.start.as_deref())?,
    };
    let input_status = match input {
        Some((file, bytes)) if arguments.tree => session.tree(file, &bytes)?,
        Some((file, bytes)) => session.text(file, &bytes)?,
        None => session.lines()?,
    };
    Ok(status.max(input_status))
}

pub fn start_symbol(grammar: &Grammar, name: Option<&str>) -> Result<usize, Error> {
    let names: Vec<&str> = grammar
        .starts
        .iter()
        .map(|start| &*start.name.text)
        .collect();
    let Some(name) = name else { return Ok(0) };
    let unknown = || {
        Error::Usage(format!(
            "`{name}` is not a start symbol; the grammar has {}",
            words::list(&names, "and")
        ))
    };
    names
        .iter()
        .position(|&known| known == name)
        .ok_or_else(unknown)
}

fn on_error(arguments: &arguments::Interpret) -> OnError {
    match (arguments.recover, arguments.repair) {
        _ if arguments.tree => OnError::Both,
        (true, true) => OnError::Both,
        (true, _) => OnError::Recover,
        (_, true) => OnError::Repair,
        _ => OnError::Stop,
    }
}

/// The name and the bytes of what `--text` names.
fn read_input(path: &Path, limits: Limits) -> Result<(String, Vec<u8>), Error> {
    if path.as_os_str() == "-" {
        return Ok(("standard input".to_string(), standard_input::read_all()?));
    }
    Ok((
        path.to_string_lossy().into_owned(),
        files::read_bytes(path, limits)?,
    ))
}

/// What the lexer reads, and a text with the same offsets for diagnostics to show.
struct Input {
    bytes: Vec<u8>,
    shown: String,
}

impl Input {
    fn new(bytes: Vec<u8>, reads_bytes: bool) -> Input {
        if reads_bytes {
            let shown = bytes
                .iter()
                .map(|&byte| {
                    if byte.is_ascii() {
                        char::from(byte)
                    } else {
                        '?'
                    }
                })
                .collect();
            return Input { bytes, shown };
        }
        let shown = encoding::characters(&bytes);
        Input {
            bytes: shown.as_bytes().to_vec(),
            shown,
        }
    }
}

impl Session<'_> {
    fn parse(&self, sentence: &Sentence) -> Result<Verdict, Error> {
        match &self.parser {
            Parser::Lr(parser, automaton) => {
                let mut verdict = parser.parse(sentence);
                if self.arguments.trace {
                    verdict.trace = trace::of_lr(self.grammar, automaton, sentence);
                }
                Ok(verdict)
            }
            Parser::Ll1(parser) => Ok(parser.parse(sentence, self.arguments.trace)),
            Parser::Chart(parser) => match parser.parse(sentence, self.arguments.trees.into()) {
                Ok(verdict) => Ok(verdict),
                Err(TooLong) => Err(Error::Usage(format!(
                    "a sentence of {} has too many parts for `--all`; try a shorter one",
                    words::count(sentence.tokens.len(), "token")
                ))),
            },
        }
    }

    fn answer<'a>(&'a self, sentence: &'a Sentence, verdict: &'a Verdict) -> Answer<'a> {
        Answer {
            grammar: self.grammar,
            messages: &self.messages,
            sentence,
            verdict,
            lexemes: None,
        }
    }

    /// Answers each line of standard input as a sentence.
    fn lines(&self) -> Result<Status, Error> {
        let vocabulary = Vocabulary::new(self.grammar);
        let mut status = Status::Fine;
        let mut number = 0;
        standard_input::for_each_line(|line| {
            let sentence = vocabulary.read(line, self.start);
            number += 1;
            if let Some(mistake) = &sentence.mistake {
                console::complain(&format!("error: line {number} of the input: {mistake}"));
            }
            let verdict = self.parse(&sentence)?;
            if !verdict.is_accepted() {
                status = Status::Faulty;
            }
            self.answer(&sentence, &verdict).print(self.arguments)
        })?;
        Ok(status)
    }

    /// Lexes and parses a file.
    fn text(&self, file: FileId, bytes: &[u8]) -> Result<Status, Error> {
        let sources = &self.analysis.sources;
        let (log, lr_outcome) = self.lex(file, bytes)?;
        let mut sentence = Sentence {
            start: self.start,
            tokens: Vec::new(),
            mistake: None,
        };
        let mut lexemes = Vec::new();
        for (token, range) in &log.tokens {
            sentence.tokens.push(*token);
            lexemes.push(Lexeme {
                text: String::from_utf8_lossy(&bytes[range.clone()]),
                range: range.clone(),
                line: sources.files[file].line(range.start as u32),
            });
        }
        let outcome = match lr_outcome {
            Some(mut outcome) if self.arguments.trace => {
                outcome.verdict.trace = self.parse(&sentence)?.trace;
                outcome
            }
            Some(outcome) => outcome,
            None => self.parse_lexed(&sentence, &log)?,
        };
        let verdict = &outcome.verdict;
        let answer = Answer {
            lexemes: Some(&lexemes),
            ..self.answer(&sentence, verdict)
        };
        answer.print(self.arguments)?;

        let mut errors = Vec::new();
        for error in &outcome.errors {
            errors.push(locate(error, file, &sources.files[file].text));
        }
        if let Some(ambiguity) = &verdict.ambiguity {
            let error = Diagnostic::error(
                span(file, &log.bytes(&ambiguity.tokens)),
                "this is ambiguous",
            );
            errors.push(error.label(ambiguity.readings(self.grammar)));
        }
        Ok(console::show(&errors, sources))
    }

    /// Shows the lossless tree of a file.
    fn tree(&self, file: FileId, bytes: &[u8]) -> Result<Status, Error> {
        let (Some(plan), Parser::Lr(parser, _)) = (&self.grammar.tree, &self.parser) else {
            let message = "`--tree` needs a grammar that declares `%tree`";
            return Err(Error::Usage(message.to_string()));
        };
        let lexer = self.lexer()?;
        let tree = interpret::lossless::parse(
            parser.machine(),
            plan,
            &self.messages,
            lexer,
            bytes,
            self.start,
        );
        self.refuse_obstacle(&tree.log, file)?;
        let input = &self.analysis.sources.files[file];
        if self.arguments.grammar.json {
            lossless::print_json(&tree, bytes, &input.text)?;
        } else {
            lossless::print(&tree, &input.path, bytes, &input.text)?;
        }
        Ok(if tree.errors.is_empty() {
            Status::Fine
        } else {
            Status::Faulty
        })
    }

    fn lexer(&self) -> Result<Lexer<'_>, Error> {
        match (&self.grammar.lexicon, &self.analysis.dfa) {
            (Some(lexicon), Some(dfa)) => Ok(Lexer::new(self.grammar, lexicon, dfa)),
            _ => Err(Error::Usage(
                "`--text` needs a lexer, and this grammar has no built-in lexer: no regex and no `%skip`".to_string(),
            )),
        }
    }

    /// The tokens of a text. The LR parser runs along with the lexer, which may ask it, and so has its outcome too.
    fn lex(&self, file: FileId, bytes: &[u8]) -> Result<(Log, Option<Outcome>), Error> {
        let lexer = self.lexer()?;
        let (log, outcome) = match &self.parser {
            Parser::Lr(parser, _) => {
                let (log, outcome) = parser.parse_text(&self.messages, lexer, bytes, self.start);
                (log, Some(outcome))
            }
            _ if lexer.asks() => {
                let message = "this grammar's lexer asks the LR parser what it can take, so `--text` cannot go with `--all` or `--ll1`";
                return Err(Error::Usage(message.to_string()));
            }
            _ => (lexer.lex(bytes), None),
        };
        self.refuse_obstacle(&log, file)?;
        Ok((log, outcome))
    }

    /// Fails if the lexer has come to an action that decides which tokens come next.
    fn refuse_obstacle(&self, log: &Log, file: FileId) -> Result<(), Error> {
        let (Some((rule, matched)), Some(lexicon)) = (&log.obstacle, &self.grammar.lexicon) else {
            return Ok(());
        };
        let error = Diagnostic::error(
            span(file, matched),
            "only the compiled lexer can tell where this token ends",
        )
        .also(
            lexicon.rules[*rule].pattern.span,
            "the action of this rule steers `lexer`",
        )
        .note("`interpret` cannot run an action, which is Rust");
        let rendered = render::render(&error, &self.analysis.sources, false);
        Err(Error::Usage(
            rendered.trim_start_matches("error: ").to_string(),
        ))
    }

    /// Parses the tokens of `log`, which are those of `sentence`, with a parser that has no automaton.
    fn parse_lexed(&self, sentence: &Sentence, log: &Log) -> Result<Outcome, Error> {
        let verdict = self.parse(sentence)?;
        let bare = |mistake| wording::bare_error(self.grammar, mistake, log);
        let errors = verdict.errors.iter().map(bare).collect();
        Ok(Outcome { verdict, errors })
    }
}

/// An error in `text`, which is that of `file`, as one of the command's own.
fn locate(error: &wording::Error, file: FileId, text: &str) -> Diagnostic {
    let worded = error.diagnostic(text);
    let mut bytes = worded.span.unwrap_or_default();
    // A line break would be drawn as if it took in the next line.
    if text
        .get(bytes.start..)
        .is_some_and(|rest| rest.starts_with(['\n', '\r']))
    {
        bytes.end = bytes.start;
    }
    let place = span(file, &bytes);
    let mut diagnostic = Diagnostic::error(place, worded.message).label(worded.label);
    for label in worded.labels {
        diagnostic = diagnostic.also(span(file, &label.span), label.message);
    }
    diagnostic.notes = worded.notes;
    diagnostic.help.extend(worded.help);
    diagnostic
}

fn span(file: FileId, range: &Range<usize>) -> Span {
    Span::new(file, range.start, range.end)
}
