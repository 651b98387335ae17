//! `trilith interpret`.

use std::io::{self, BufRead, Read};
use std::path::Path;

use super::answers::{Answer, Lexeme};
use super::{Status, arguments, console};
use crate::driver::files;
use crate::grammar::Grammar;
use crate::interpret::machine::{Interpreter, OnError};
use crate::interpret::sentence::{Sentence, Vocabulary};
use crate::interpret::text;
use crate::messages::{self, Messages};
use crate::pipeline::{self, Analysis};
use crate::support::diagnostic::Diagnostic;
use crate::support::source::{self, Span};
use crate::support::{render, words};
use crate::{Error, Options};

pub fn interpret(arguments: &arguments::Interpret) -> Result<Status, Error> {
    let options = arguments.grammar.options();
    let mut analysis = pipeline::analyse(files::read_grammar(&arguments.grammar.files, options.limits)?, &options);
    // Warnings are for `check`, and would bury the answers here.
    analysis.diagnostics.retain(|diagnostic| diagnostic.is_error());
    let Analysis { sources, diagnostics, grammar: Some(grammar), automaton: Some(automaton), .. } = &mut analysis
    else {
        return Ok(console::show(&analysis.diagnostics, &analysis.sources));
    };
    let messages = diagnostics
        .is_empty()
        .then(|| messages::compile(sources, grammar, automaton, diagnostics))
        .flatten()
        .unwrap_or_default();
    let (status, start) = (console::show(diagnostics, sources), start_symbol(grammar, arguments.start.as_deref())?);
    let of_input = match &arguments.text {
        // Plain parsing survives a cycle, which a student may want to see. The rest does not.
        _ if status == Status::Faulty && (arguments.text.is_some() || on_error(arguments) != OnError::Stop) => status,
        Some(path) => parse_text(&mut analysis, &messages, arguments, &options, path, start)?,
        None => parse_lines(&analysis, &messages, arguments, start)?,
    };
    Ok(if status == Status::Faulty { status } else { of_input })
}

pub fn start_symbol(grammar: &Grammar, name: Option<&str>) -> Result<usize, Error> {
    let names: Vec<&str> = grammar.starts.iter().map(|start| &*start.name.text).collect();
    let Some(name) = name else { return Ok(0) };
    let unknown =
        || Error::Usage(format!("`{name}` is not a start symbol; the grammar has {}", words::list(&names, "and")));
    names.iter().position(|&known| known == name).ok_or_else(unknown)
}

fn on_error(arguments: &arguments::Interpret) -> OnError {
    match (arguments.recover, arguments.repair) {
        (true, _) => OnError::Recover,
        (_, true) => OnError::Repair,
        _ => OnError::Stop,
    }
}

fn unreadable(cause: io::Error) -> Error {
    Error::File { path: "standard input".into(), operation: "read", cause }
}

fn parse_lines(
    analysis: &Analysis,
    messages: &Messages,
    arguments: &arguments::Interpret,
    start: usize,
) -> Result<Status, Error> {
    let Some((grammar, automaton)) = analysis.built() else { return Ok(Status::Faulty) };
    let (vocabulary, mut status) = (Vocabulary::new(grammar), Status::Fine);
    let interpreter = Interpreter::new(grammar, automaton, on_error(arguments));
    for (line, number) in io::stdin().lock().split(b'\n').zip(1..) {
        let sentence = vocabulary.read(&source::decode(&line.map_err(unreadable)?), start);
        if let Some(mistake) = &sentence.mistake {
            console::complain(&format!("error: line {number} of the input: {mistake}"));
        }
        let verdict = interpreter.parse(&sentence);
        if !verdict.errors.is_empty() {
            status = Status::Faulty;
        }
        console::print(
            &Answer { grammar, messages, sentence: &sentence, verdict: &verdict, lexemes: None }.show(arguments),
        )?;
    }
    Ok(status)
}

fn parse_text(
    analysis: &mut Analysis,
    messages: &Messages,
    arguments: &arguments::Interpret,
    options: &Options,
    path: &Path,
    start: usize,
) -> Result<Status, Error> {
    let file = if path.as_os_str() == "-" {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map_err(unreadable)?;
        analysis.sources.add("standard input", source::decode_keeping_line_ends(&bytes))
    } else {
        analysis
            .sources
            .add(&path.to_string_lossy(), source::decode_keeping_line_ends(&files::read_bytes(path, options.limits)?))
    };
    let (sources, Some((grammar, automaton))) = (&analysis.sources, analysis.built()) else {
        return Ok(Status::Faulty);
    };
    let Some((lexicon, dfa)) = grammar.lexicon.as_ref().zip(analysis.dfa.as_ref()) else {
        return Err(Error::Usage(
            "`--text` needs a lexer, and this grammar has no built-in lexer: no regex and no `%skip`".to_string(),
        ));
    };
    let input = &sources.files[file];
    let lexed = text::lex(lexicon, dfa, &input.text);
    let span = |range: &std::ops::Range<usize>| Span::new(file, range.start, range.end);
    if let Some((rule, matched)) = &lexed.obstacle {
        let error = Diagnostic::error(span(matched), "only the compiled lexer can tell where this token ends")
            .also(lexicon.rules[*rule].pattern.span, "the action of this rule uses `lexer`")
            .note("`interpret` cannot run an action, which is Rust");
        return Err(Error::Usage(render::render(&error, sources, false).trim_start_matches("error: ").to_string()));
    }

    let sentence = Sentence { start, tokens: lexed.tokens.iter().map(|&(token, _)| token).collect(), mistake: None };
    let verdict = Interpreter::new(grammar, automaton, on_error(arguments)).parse(&sentence);
    let lexemes: Vec<Lexeme<'_>> = lexed
        .tokens
        .iter()
        .map(|(_, range)| Lexeme {
            text: &input.text[range.clone()],
            range: range.clone(),
            line: input.line(range.start as u32),
        })
        .collect();
    let answer = Answer { grammar, messages, sentence: &sentence, verdict: &verdict, lexemes: Some(&lexemes) };
    console::print(&answer.show(arguments))?;
    let end = lexemes.last().map_or(0, |last| last.range.end);
    let errors = verdict.errors.iter().map(|mistake| {
        let error = match lexed.tokens.get(mistake.at) {
            Some((None, range)) => Diagnostic::error(
                span(range),
                "no rule of the lexer matches this, or it opens something that is never closed",
            ),
            Some((Some(token), range)) => {
                Diagnostic::error(span(range), format!("unexpected {}", grammar.terminals[*token].label()))
            }
            None => Diagnostic::error(span(&(end..end)), "unexpected end of input"),
        };
        answer.advice(mistake).into_iter().fold(error.label(answer.expectation(mistake)), Diagnostic::help)
    });
    Ok(console::show(&errors.collect::<Vec<_>>(), sources))
}
