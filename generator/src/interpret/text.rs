//! Runs the built-in lexer's DFA over a text. Actions are Rust, and are not run.

use std::ops::Range;

use trilith_runtime::engine::{BYTE_ORDER_MARK, DeadEnds};

use crate::grammar::TerminalId;
use crate::lexer::{Dfa, DfaStateId};
use crate::lower::lexicon::{Lexicon, ModeId};
use crate::syntax::tree::Transition;

#[derive(Default)]
pub struct Lexed {
    /// `None` for text that no rule matches, and for a comment that is never closed.
    pub tokens: Vec<(Option<TerminalId>, Range<usize>)>,
    /// A rule, by index, whose action would decide where its token ends, and what it matched. The tokens
    /// stop there.
    pub obstacle: Option<(usize, Range<usize>)>,
}

pub fn lex(lexicon: &Lexicon, dfa: &Dfa, text: &str) -> Lexed {
    let steers: Vec<bool> = lexicon.rules.iter().map(|rule| rule.steers()).collect();
    let (mut lexed, mut dead_ends) = (Lexed::default(), DeadEnds::default());
    let (mut start, mut mode, mut outer) = (0, ModeId(0), Vec::new());
    while start < text.len() {
        let (number, end) =
            dead_ends.match_or_gap(text, start, dfa.starts[mode].0, |state, byte| {
                let next = dfa.next(DfaStateId(state), byte);
                (
                    next.0,
                    dfa.states[next].rule.map_or(0, |rule| rule as u32 + 1),
                )
            });
        let span = start..end;
        start = end;
        if number == BYTE_ORDER_MARK {
            continue;
        }
        let Some(index) = (number as usize).checked_sub(1) else {
            lexed.tokens.push((None, span));
            continue;
        };
        if steers[index] {
            return Lexed {
                obstacle: Some((index, span)),
                ..lexed
            };
        }
        let rule = &lexicon.rules[index];
        match rule.transition {
            Some(Transition::Push(inner)) => outer.push((
                std::mem::replace(&mut mode, inner),
                rule.token.is_none().then(|| span.clone()),
            )),
            Some(Transition::Pop) => mode = outer.pop().map_or(mode, |(outer, _)| outer),
            Some(Transition::Switch(other)) => mode = other,
            None => {}
        }
        lexed
            .tokens
            .extend(rule.token.map(|token| (Some(token), span)));
    }
    lexed.tokens.extend(
        outer
            .into_iter()
            .find_map(|(_, skipped)| Some((None, skipped?))),
    );
    lexed
}
