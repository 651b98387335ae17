//! `trilith interpret`.

use std::io::{self, BufRead, IsTerminal, Read};
use std::ops::Range;
use std::path::Path;

use super::answers::{Answer, Lexeme};
use super::status::Status;
use super::{arguments, console};
use crate::Error;
use crate::automaton::{Automaton, ll1};
use crate::driver::files;
use crate::grammar::Grammar;
use crate::interpret::chart::{Chart, TooLong};
use crate::interpret::machine::{Interpreter, OnError};
use crate::interpret::predictive::Predictive;
use crate::interpret::sentence::{Sentence, Vocabulary};
use crate::interpret::verdict::Verdict;
use crate::interpret::{text, trace};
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
    if status == Status::Faulty
        && (arguments.text.is_some() || on_error(arguments) != OnError::Stop)
        || analysis.grammar.is_none()
    {
        return Ok(Status::Faulty);
    }
    let input = arguments
        .text
        .as_deref()
        .map(|path| read_input(path, options.limits))
        .transpose()?;
    let input = input.map(|(name, text)| analysis.sources.add_input(&name, text));

    let (Some(grammar), mut errors) = (&analysis.grammar, Vec::new()) else {
        return Ok(Status::Faulty);
    };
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
    let (messages, start) = (
        messages.unwrap_or_default(),
        start_symbol(grammar, arguments.start.as_deref())?,
    );
    let session = Session {
        analysis: &analysis,
        grammar,
        arguments,
        parser,
        messages,
        start,
    };
    Ok(status.max(input.map_or_else(|| session.lines(), |file| session.text(file))?))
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
        (true, _) => OnError::Recover,
        (_, true) => OnError::Repair,
        _ => OnError::Stop,
    }
}

fn unreadable(cause: io::Error) -> Error {
    Error::File {
        path: "standard input".into(),
        operation: "read",
        cause,
    }
}

/// The name and the text of what `--text` names.
fn read_input(path: &Path, limits: Limits) -> Result<(String, String), Error> {
    if path.as_os_str() != "-" {
        return Ok((
            path.to_string_lossy().into_owned(),
            encoding::decode_keeping_line_ends(&files::read_bytes(path, limits)?),
        ));
    }
    Ok((
        "standard input".to_string(),
        encoding::decode_keeping_line_ends(&read_all()?),
    ))
}

fn read_all() -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    io::stdin()
        .read_to_end(&mut bytes)
        .map(|_| bytes)
        .map_err(unreadable)
}

/// The lines of standard input, each as soon as it is there, so that a person or a program can converse.
fn for_each_line(mut visit: impl FnMut(&str) -> Result<(), Error>) -> Result<(), Error> {
    console::prompt(true);
    if encoding::is_utf16(io::stdin().lock().fill_buf().map_err(unreadable)?) {
        return encoding::decode(&read_all()?).lines().try_for_each(visit);
    }
    for line in io::stdin().lock().split(b'\n') {
        let line = encoding::decode(&line.map_err(unreadable)?);
        line.strip_suffix('\n')
            .unwrap_or(&line)
            .split('\n')
            .try_for_each(&mut visit)?;
        console::prompt(false);
    }
    console::complain_of(if io::stdin().is_terminal() { "\n" } else { "" });
    Ok(())
}

impl Session<'_> {
    fn parse(&self, sentence: &Sentence) -> Result<Verdict, Error> {
        match &self.parser {
            Parser::Lr(parser, automaton) => {
                let trace = if self.arguments.trace {
                    trace::of_lr(self.grammar, automaton, sentence)
                } else {
                    Vec::new()
                };
                Ok(Verdict {
                    trace,
                    ..parser.parse(sentence)
                })
            }
            Parser::Ll1(parser) => Ok(parser.parse(sentence, self.arguments.trace)),
            Parser::Chart(parser) => {
                parser
                    .parse(sentence, self.arguments.trees.into())
                    .map_err(|TooLong| {
                        Error::Usage(format!(
                            "a sentence of {} has too many parts for `--all`; try a shorter one",
                            words::count(sentence.tokens.len(), "token")
                        ))
                    })
            }
        }
    }

    fn lines(&self) -> Result<Status, Error> {
        let Session {
            grammar,
            ref messages,
            ..
        } = *self;
        let (vocabulary, mut status, mut number) = (Vocabulary::new(grammar), Status::Fine, 0);
        for_each_line(|line| {
            let sentence = vocabulary.read(line, self.start);
            number += 1;
            if let Some(mistake) = &sentence.mistake {
                console::complain(&format!("error: line {number} of the input: {mistake}"));
            }
            let verdict = self.parse(&sentence)?;
            if !verdict.errors.is_empty() {
                status = Status::Faulty;
            }
            Answer {
                grammar,
                messages,
                sentence: &sentence,
                verdict: &verdict,
                lexemes: None,
            }
            .print(self.arguments)
        })?;
        Ok(status)
    }

    fn text(&self, file: FileId) -> Result<Status, Error> {
        let Session {
            grammar,
            ref messages,
            start,
            analysis: Analysis { sources, dfa, .. },
            ..
        } = *self;
        let Some((lexicon, dfa)) = grammar.lexicon.as_ref().zip(dfa.as_ref()) else {
            return Err(Error::Usage(
                "`--text` needs a lexer, and this grammar has no built-in lexer: no regex and no `%skip`".to_string(),
            ));
        };
        let input = &sources.files[file];
        let lexed = text::lex(lexicon, dfa, &input.text);
        let span = |range: &Range<usize>| Span::new(file, range.start, range.end);
        if let Some((rule, matched)) = &lexed.obstacle {
            let error = Diagnostic::error(
                span(matched),
                "only the compiled lexer can tell where this token ends",
            )
            .also(
                lexicon.rules[*rule].pattern.span,
                "the action of this rule uses `lexer`",
            )
            .note("`interpret` cannot run an action, which is Rust");
            return Err(Error::Usage(
                render::render(&error, sources, false)
                    .trim_start_matches("error: ")
                    .to_string(),
            ));
        }

        let sentence = Sentence {
            start,
            tokens: lexed.tokens.iter().map(|&(token, _)| token).collect(),
            mistake: None,
        };
        let verdict = self.parse(&sentence)?;
        let lexemes: Vec<Lexeme<'_>> = lexed
            .tokens
            .iter()
            .map(|(_, range)| Lexeme {
                text: &input.text[range.clone()],
                range: range.clone(),
                line: input.line(range.start as u32),
            })
            .collect();
        let answer = Answer {
            grammar,
            messages,
            sentence: &sentence,
            verdict: &verdict,
            lexemes: Some(&lexemes),
        };
        answer.print(self.arguments)?;
        let end = lexemes.last().map_or(0, |last| last.range.end);
        let errors = verdict.errors.iter().map(|mistake| {
            let error = match lexed.tokens.get(mistake.at) {
                Some((None, range)) => Diagnostic::error(
                    span(range),
                    "no rule of the lexer matches this, or it opens something that is never closed",
                ),
                Some((Some(token), range)) => Diagnostic::error(
                    span(range),
                    format!("unexpected {}", grammar.terminals[*token].label()),
                ),
                None => Diagnostic::error(span(&(end..end)), "unexpected end of input"),
            };
            answer
                .advice(mistake)
                .into_iter()
                .fold(error.label(answer.expectation(mistake)), Diagnostic::help)
        });
        Ok(console::show(&errors.collect::<Vec<_>>(), sources))
    }
}
