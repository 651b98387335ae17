//! The runtime's lexer, on tables in memory. Actions are Rust, and are not run.
//!
//! Positions are byte offsets, as in a generated parser. A `Log` has the tokens that the lexer has given.

use std::ops::Range;

use trilith_runtime::engine::{
    self, Cursor, Emitted, Fault, LexerTables, Matrix, Numbers, Terminal, flag,
};

use super::tokens::Stopped;
use crate::grammar::{Grammar, TerminalId};
use crate::lexer::encoding::{self, Encoded};
use crate::lexer::{Candidate, Dfa};
use crate::lower::lexicon::{Lexicon, Rule};
use crate::syntax::tree::Transition;

/// What the lexer has given.
#[derive(Default)]
pub struct Log {
    /// `None` for an error.
    pub tokens: Vec<(Option<TerminalId>, Range<usize>)>,
    /// The first rule, by index, whose action would decide which tokens come next, and what it matched.
    pub obstacle: Option<(usize, Range<usize>)>,
    /// The token that is about to be located.
    next: Option<TerminalId>,
    last_unread: Option<(Option<TerminalId>, Range<usize>)>,
}

impl Log {
    /// The bytes of the tokens with some indexes. With no token, that is the end of the one before.
    pub fn bytes(&self, indexes: &Range<usize>) -> Range<usize> {
        let last = self.tokens.iter().take(indexes.end).next_back();
        let end = last.map_or(0, |(_, range)| range.end);
        let first = self.tokens.get(indexes.start);
        first.map_or(end, |(_, range)| range.start.min(end))..end
    }
}

impl AsMut<Log> for Log {
    fn as_mut(&mut self) -> &mut Log {
        self
    }
}

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    lexicon: &'a Lexicon,
    dfa: &'a Dfa,
    tables: &'static LexerTables,
    uses_parameters: bool,
}

impl<'a> Lexer<'a> {
    /// The runtime takes tables that last for ever, so these are never freed.
    pub fn new(grammar: &Grammar, lexicon: &'a Lexicon, dfa: &'a Dfa) -> Self {
        let tables = tables(lexicon, dfa, encoding::encode(grammar, lexicon, dfa));
        Lexer {
            lexicon,
            dfa,
            tables: Box::leak(Box::new(tables)),
            uses_parameters: lexicon
                .rules
                .iter()
                .any(|rule| !encoding::used_parameters(grammar, rule).is_empty()),
        }
    }

    pub fn asks(&self) -> bool {
        self.tables.asks
    }

    /// All tokens of a text, for a lexer that does not ask the parser.
    pub fn lex(self, text: &[u8]) -> Log {
        let mut log = Log::default();
        engine::Lexer::new(self, &mut log, text).for_each(drop);
        log
    }

    fn rule(&self, number: engine::Rule) -> Option<&'a Rule> {
        self.lexicon.rules.get((number as usize).checked_sub(1)?)
    }
}

impl<'input> engine::Lexicon<'input> for Lexer<'_> {
    type Text = [u8];
    type Token = Terminal;
    type Location = usize;
    type Error = Stopped;

    fn tables(&self) -> &'static LexerTables {
        self.tables
    }

    fn change_mode(&self, number: engine::Rule, cursor: &mut Cursor<'input, [u8]>) {
        let Some(rule) = self.rule(number) else {
            return;
        };
        match rule.transition {
            Some(Transition::Push(mode)) => {
                engine::push_mode(cursor, self.dfa.starts[mode].0, rule.token.is_none())
            }
            Some(Transition::Switch(mode)) => engine::switch_mode(cursor, self.dfa.starts[mode].0),
            Some(Transition::Pop) => cursor.pop_mode(),
            None => {}
        }
    }
}

impl<'input, Host: AsMut<Log>> engine::Actions<'input, Host> for Lexer<'_> {
    fn token(
        &mut self,
        host: &mut Host,
        number: engine::Rule,
        cursor: &mut Cursor<'input, [u8]>,
        _emitted: &mut Emitted<Terminal>,
    ) -> Result<Option<Terminal>, Fault<Stopped>> {
        let log = host.as_mut();
        let rule = self.rule(number).ok_or(Fault::Invalid)?;
        if rule.action.is_some() && log.obstacle.is_none() && rule.steers() {
            log.obstacle = Some((number as usize - 1, cursor.span()));
            cursor.advance(cursor.rest().len());
        }
        log.next = rule.token;
        Ok(rule.token.map(|token| token.0))
    }

    fn locate(span: Range<usize>) -> Range<usize> {
        span
    }

    fn needs_host(&self) -> bool {
        self.uses_parameters
    }

    fn note_item(host: &mut Host, span: Range<usize>) {
        let log = host.as_mut();
        log.tokens.push((log.next.take(), span));
    }

    fn unread(host: &mut Host) {
        let log = host.as_mut();
        log.last_unread = log.tokens.pop();
    }

    fn reread(host: &mut Host) {
        let log = host.as_mut();
        log.tokens.extend(log.last_unread.take());
    }
}

fn tables(lexicon: &Lexicon, dfa: &Dfa, mut encoded: Encoded) -> LexerTables {
    for flags in &mut encoded.flags {
        *flags &= !flag::RUNS_IN_TRIALS;
    }
    let transitions: Vec<u32> = dfa
        .states
        .iter()
        .flat_map(|state| &state.next)
        .map(|next| next.0)
        .collect();
    let mut alternatives = Vec::new();
    for own in encoded.alternatives {
        alternatives.push(engine::Alternatives {
            rule: own.rule,
            parts: own.parts.leak(),
            fallbacks: own.fallbacks.leak(),
            guesses: own.guesses.leak(),
        });
    }
    let mut choices: Vec<&[engine::Candidate]> = Vec::new();
    for choice in &dfa.choices {
        choices.push(choice.iter().map(candidate).collect::<Vec<_>>().leak());
    }
    LexerTables {
        dfa: engine::Dfa {
            main: dfa.starts.first().map_or(0, |start| start.0),
            classes: numbers(&encoded.classes),
            transitions: Matrix::Dense {
                stride: (transitions.len() / dfa.states.len()) as u32,
                cells: numbers(&transitions),
            },
            rules: numbers(&encoded.rules),
        },
        reads_bytes: lexicon.reads_bytes,
        pages: numbers(&encoded.runs.pages),
        page_ends: numbers(&encoded.runs.page_ends),
        run_starts: numbers(&encoded.runs.starts),
        run_classes: numbers(&encoded.runs.classes),
        choices: choices.leak(),
        first_choice: encoding::first_choice(lexicon),
        gates: numbers(&encoded.gates),
        tokens: numbers(&encoded.tokens),
        flags: numbers(&encoded.flags),
        alternatives: alternatives.leak(),
        at_end: encoded.at_end.leak(),
        transitions: encoded.transitions.leak(),
        layout: lexicon.layout.as_ref().map(|layout| engine::LayoutTables {
            newline: encoding::number(layout.newline),
            indent: encoding::number(layout.indent),
            dedent: encoding::number(layout.dedent),
            brackets: numbers(&encoded.brackets),
        }),
        asks: lexicon.asks(),
        emits: false,
    }
}

fn candidate(candidate: &Candidate) -> engine::Candidate {
    engine::Candidate {
        rule: encoding::number(candidate.rule),
        token: candidate.token.map(|token| token.0),
        at_line_start: candidate.at_line_start,
        context: candidate
            .context
            .map(|context| (context.start.0, context.must_match)),
    }
}

pub fn numbers(values: &[u32]) -> Numbers {
    let bytes: Vec<u8> = values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect();
    Numbers {
        width: 4,
        bytes: bytes.leak(),
    }
}
