//! Warns of a `%skip` that can take the text of a `%contextual` token even where the parser wants that token.
//!
//! The longest match wins before the parser is asked, so `\s+` takes both line ends of `"\n\n"`. But comments and line
//! continuations are there to hide tokens. So a skipped text counts only if it is longer than the token, and
//!
//! - only blanks come before the token, whose text is blank too or is itself a match of that `%skip`; or
//! - it has a letter and ends in the token, which is a line break, as with `#.*\n`.
//!
//! A `%skip` that has a condition, joins lines or emits tokens is taken to be meant.
//!
//! The search is breadth first, for a shortest example. It runs the DFA over the skipped text, and from where the token
//! starts it runs the DFA a second time.

use super::dfa::{DEAD, Dfa, DfaStateId};
use crate::grammar::{Grammar, TerminalId};
use crate::lower::lexicon::Lexicon;
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::Set;
use crate::support::ids::IdVec;

/// The steps that may be taken in one mode. The rest of it then goes unchecked.
const BUDGET: usize = 1_000_000;

/// What a text is made of. That of two texts together is the greater of theirs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Content {
    Nothing,
    Blanks,
    LineBreak,
    Signs,
    Letters,
}

impl Content {
    fn of(character: char) -> Content {
        match character {
            '\n' | '\r' => Content::LineBreak,
            _ if character.is_whitespace() => Content::Blanks,
            _ if character.is_ascii_alphabetic() => Content::Letters,
            _ => Content::Signs,
        }
    }

    fn is_blank(self) -> bool {
        self <= Content::LineBreak
    }
}

/// How far the skipped text has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Before(Content),
    /// `state` is that of the second run.
    Within {
        before: Content,
        state: DfaStateId,
        content: Content,
    },
    After(Swallowed),
}

/// A token that the text has run over.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Swallowed {
    rule: usize,
    token: TerminalId,
    /// If this is a rule, no other `%skip` counts.
    only_by: Option<usize>,
    must_end_text: bool,
}

struct Step {
    state: DfaStateId,
    phase: Phase,
    /// The index of the step before, and the character that leads here from there.
    from: Option<(usize, char)>,
}

struct Search<'a> {
    dfa: &'a Dfa,
    /// By state: the `%skip` that wins there if no condition holds, unless it is meant to take what it does.
    skips: &'a IdVec<DfaStateId, Option<usize>>,
    start: DfaStateId,
    steps: Vec<Step>,
    seen: Set<(DfaStateId, Phase)>,
}

pub fn warn(grammar: &Grammar, lexicon: &Lexicon, dfa: &Dfa, diagnostics: &mut Vec<Diagnostic>) {
    if !lexicon.rules.iter().any(|rule| rule.is_contextual) {
        return;
    }
    let skips = winning_skips(lexicon, dfa);
    let leads_to_skip = dfa.leading_to(|state| skips[state].is_some());
    let samples = samples(dfa);
    let mut reported = Set::default();
    for &start in dfa.starts.iter() {
        let mut search = Search {
            dfa,
            skips: &skips,
            start,
            steps: Vec::new(),
            seen: Set::default(),
        };
        search.visit(start, Phase::Before(Content::Nothing), None);
        let mut index = 0;
        while index < search.steps.len() && index * samples.len() < BUDGET {
            if let Some((skip, swallowed)) = search.finding(index)
                && reported.insert((skip, swallowed.token))
            {
                let example = search.text(index);
                diagnostics.push(warning(grammar, lexicon, skip, swallowed, &example));
            }
            for &(character, class) in &samples {
                let next = dfa.states[search.steps[index].state].next[class];
                if leads_to_skip[next] {
                    search.advance(index, next, character, class);
                }
            }
            index += 1;
        }
    }
}

fn warning(
    grammar: &Grammar,
    lexicon: &Lexicon,
    skip: usize,
    swallowed: Swallowed,
    example: &str,
) -> Diagnostic {
    let name = &grammar.terminals[swallowed.token].name;
    let message = format!("this `%skip` can swallow the contextual token `{name}`");
    let help = if swallowed.must_end_text {
        "end the `%skip` before the line break"
    } else {
        "keep the token's text out of this `%skip`, and give it a `%skip` of its own that matches no more than the token"
    };
    let span = lexicon.rules[skip].pattern.span;
    Diagnostic::warning(Lint::SwallowedToken, name, span, message)
        .label(format!("it takes all of {example:?}"))
        .also(
            lexicon.rules[swallowed.rule].pattern.span,
            "this matches a part of that",
        )
        .note("the longest match wins, even where the parser wants the token")
        .help(help)
}

fn winning_skips(lexicon: &Lexicon, dfa: &Dfa) -> IdVec<DfaStateId, Option<usize>> {
    let mut is_plain_skip = Vec::new();
    for rule in &lexicon.rules {
        is_plain_skip.push(rule.token.is_none() && !rule.joins && !rule.emits());
    }
    let mut skips = IdVec::default();
    for (id, state) in dfa.states.entries() {
        let winner = match dfa.candidates(id).last() {
            Some(last) if !last.has_condition() => Some(last.rule),
            _ => state.rule,
        };
        skips.push(winner.filter(|&rule| is_plain_skip[rule]));
    }
    skips
}

/// A character for each class and content, with that class. Those that read best come first.
fn samples(dfa: &Dfa) -> Vec<(char, usize)> {
    let mut all = Vec::new();
    let readable = [b' ', b'\n'].into_iter().chain(b'a'..=b'~');
    for byte in readable.chain(b'!'..=0x7f).chain(0..b' ') {
        all.push((
            char::from(byte),
            usize::from(dfa.classes[usize::from(byte)]),
        ));
    }
    for run in &dfa.runs {
        all.push((run.first, run.class as usize));
    }
    let mut seen = Set::default();
    all.retain(|&(character, class)| seen.insert((class, Content::of(character))));
    all
}

impl Search<'_> {
    fn visit(&mut self, state: DfaStateId, phase: Phase, from: Option<(usize, char)>) {
        if self.seen.insert((state, phase)) {
            self.steps.push(Step { state, phase, from });
        }
    }

    /// Follows a character that leads from a step to the state `next`.
    fn advance(&mut self, index: usize, next: DfaStateId, character: char, class: usize) {
        let from = Some((index, character));
        let (before, state, content) = match self.steps[index].phase {
            Phase::After(swallowed) if swallowed.must_end_text => return,
            Phase::After(swallowed) => return self.visit(next, Phase::After(swallowed), from),
            Phase::Before(before) => {
                self.visit(
                    next,
                    Phase::Before(before.max(Content::of(character))),
                    from,
                );
                (before, self.start, Content::Nothing)
            }
            Phase::Within {
                before,
                state,
                content,
            } => (before, state, content),
        };
        let state = self.dfa.states[state].next[class];
        let content = content.max(Content::of(character));
        let can_count = before.is_blank() || (before == Content::Letters && content.is_blank());
        if state == DEAD || !can_count {
            return;
        }
        self.visit(
            next,
            Phase::Within {
                before,
                state,
                content,
            },
            from,
        );

        let only_by = if content.is_blank() {
            None
        } else {
            self.skips[state]
        };
        let counts = if before.is_blank() {
            content.is_blank() || only_by.is_some()
        } else {
            content == Content::LineBreak
        };
        for candidate in self.dfa.candidates(state) {
            if counts && let Some(token) = candidate.token {
                let swallowed = Swallowed {
                    rule: candidate.rule,
                    token,
                    only_by,
                    must_end_text: !before.is_blank(),
                };
                self.visit(next, Phase::After(swallowed), from);
            }
        }
    }

    /// The `%skip` that takes the text of a step, and the token that is lost in it.
    fn finding(&self, index: usize) -> Option<(usize, Swallowed)> {
        let Step {
            state,
            phase: Phase::After(swallowed),
            ..
        } = self.steps[index]
        else {
            return None;
        };
        let skip = self.skips[state]?;
        let mut candidates = self.dfa.candidates(state).iter();
        let is_token = candidates.any(|candidate| candidate.token == Some(swallowed.token));
        if is_token || swallowed.only_by.is_some_and(|only| only != skip) {
            return None;
        }
        Some((skip, swallowed))
    }

    fn text(&self, mut index: usize) -> String {
        let mut characters = Vec::new();
        while let Some((before, character)) = self.steps[index].from {
            characters.push(character);
            index = before;
        }
        characters.into_iter().rev().collect()
    }
}
