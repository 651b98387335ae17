//! The lexer in the numbers of the runtime's `LexerTables`, which documents them. The emitter writes these out, and
//! `interpret` runs on them.

use trilith_runtime::engine::{PAGE_SIZE, flag};

use super::dfa::{Dfa, DfaStateId, Run};
use crate::grammar::{Grammar, TerminalId};
use crate::lower::flat::Parameter;
use crate::lower::lexicon::{Lexicon, Rule, Trigger};
use crate::syntax::rust;

/// The runtime numbers rules from 1, so that 0 can stand for none.
pub fn number(rule: usize) -> u32 {
    rule as u32 + 1
}

/// The entry of the first choice in `rules`.
pub fn first_choice(lexicon: &Lexicon) -> u32 {
    number(lexicon.rules.len())
}

/// A state's entry in `rules`.
pub fn outcome(lexicon: &Lexicon, dfa: &Dfa, state: DfaStateId) -> u32 {
    let state = &dfa.states[state];
    match (state.rule, state.choice) {
        (Some(rule), _) => number(rule),
        (None, Some(choice)) => first_choice(lexicon) + choice as u32,
        (None, None) => 0,
    }
}

pub struct Encoded {
    pub classes: Vec<u32>,
    pub rules: Vec<u32>,
    pub runs: Runs,
    pub gates: Vec<u32>,
    pub tokens: Vec<u32>,
    pub flags: Vec<u32>,
    pub alternatives: Vec<Alternatives>,
    /// The start of a mode, and its rule.
    pub at_end: Vec<(u32, u32)>,
    /// The start of a mode, a token, and its rule.
    pub transitions: Vec<(u32, u32, u32)>,
    pub brackets: Vec<u32>,
}

#[derive(Default)]
pub struct Runs {
    pub pages: Vec<u32>,
    pub page_ends: Vec<u32>,
    pub starts: Vec<u32>,
    pub classes: Vec<u32>,
}

pub struct Alternatives {
    pub rule: u32,
    /// A rule and a length for each.
    pub parts: Vec<(u32, usize)>,
    pub fallbacks: Vec<u32>,
    pub guesses: Vec<u32>,
}

pub fn encode(grammar: &Grammar, lexicon: &Lexicon, dfa: &Dfa) -> Encoded {
    let mut encoded = Encoded {
        classes: dfa.classes.iter().copied().map(u32::from).collect(),
        rules: dfa
            .states
            .ids()
            .map(|state| outcome(lexicon, dfa, state))
            .collect(),
        runs: runs(dfa),
        gates: dfa
            .states
            .iter()
            .map(|state| state.gate.map_or(0, |choice| choice as u32 + 1))
            .collect(),
        tokens: vec![0],
        flags: vec![0],
        alternatives: Vec::new(),
        at_end: Vec::new(),
        transitions: transitions(grammar, lexicon, dfa),
        brackets: brackets(grammar, lexicon),
    };
    for (index, rule) in lexicon.rules.iter().enumerate() {
        encoded
            .tokens
            .push(rule.token.map_or(0, |token| token.0 + 1));
        encoded.flags.push(flags(grammar, lexicon, rule));
        let alternatives = Alternatives {
            rule: number(index),
            parts: rule
                .parts
                .iter()
                .map(|part| (number(part.rule), part.length))
                .collect(),
            fallbacks: rule.fallbacks.iter().copied().map(number).collect(),
            guesses: guesses(grammar, rule),
        };
        if alternatives.parts.len() + alternatives.fallbacks.len() + alternatives.guesses.len() > 0
        {
            encoded.alternatives.push(alternatives);
        }
        if rule.trigger == Trigger::End {
            for &mode in &rule.modes {
                encoded.at_end.push((dfa.starts[mode].0, number(index)));
            }
        }
    }
    encoded
}

/// A repair runs no action. So it enters or leaves a mode only by a rule whose action the rest of the lexer cannot be
/// relying on.
fn transitions(grammar: &Grammar, lexicon: &Lexicon, dfa: &Dfa) -> Vec<(u32, u32, u32)> {
    let mut transitions = Vec::new();
    for (index, rule) in lexicon.rules.iter().enumerate() {
        if let Some(token) = rule.token
            && rule.transition.is_some()
            && rule.trigger != Trigger::End
            && !steers(lexicon, rule)
            && used_parameters(grammar, rule).is_empty()
        {
            for &mode in &rule.modes {
                transitions.push((dfa.starts[mode].0, token.0, number(index)));
            }
        }
    }
    transitions
}

/// Whether the action of a rule changes the lexer or uses its state.
fn steers(lexicon: &Lexicon, rule: &Rule) -> bool {
    let mut states = lexicon.states.iter();
    rule.steers() || states.any(|state| rule.uses(&state.name.text))
}

fn runs(dfa: &Dfa) -> Runs {
    let page_of = |run: &Run| u32::from(run.first) / PAGE_SIZE;
    let mut runs = Runs::default();
    for page in dfa
        .runs
        .chunk_by(|left, right| page_of(left) == page_of(right))
    {
        for run in page {
            runs.starts.push(u32::from(run.first) % PAGE_SIZE);
            runs.classes.push(run.class);
        }
        runs.pages.push(page_of(&page[0]));
        runs.page_ends.push(runs.starts.len() as u32);
    }
    runs
}

/// The `%parameter`s that the action of a rule uses. A name that the header defines is that item, as it was before
/// a lexer could see any.
pub fn used_parameters<'g>(grammar: &'g Grammar, rule: &Rule) -> Vec<&'g Parameter> {
    let is_defined = |name: &str| {
        let interface = &grammar.interface;
        interface
            .headers
            .iter()
            .chain(&interface.trailers)
            .any(|items| {
                let code = rust::tokens(&items.text);
                code.windows(2).any(|pair| {
                    matches!(pair[0].text, "fn" | "static" | "const") && pair[1].text == name
                })
            })
    };
    let parameters = grammar.interface.parameters.iter();
    parameters
        .filter(|parameter| rule.uses(&parameter.name.text) && !is_defined(&parameter.name.text))
        .collect()
}

fn flags(grammar: &Grammar, lexicon: &Lexicon, rule: &Rule) -> u32 {
    let steers = steers(lexicon, rule);
    let action_can_repeat = used_parameters(grammar, rule).is_empty();
    let asks = !rule.parts.is_empty() || !rule.fallbacks.is_empty();
    let has_effect =
        rule.action.is_some() || rule.transition.is_some() || rule.joins || rule.kind.is_some();
    let is_bracket = |token| {
        let layout = lexicon.layout.as_ref();
        layout.is_some_and(|layout| {
            layout.openers.contains(&token) || layout.closers.contains(&token)
        })
    };
    let is_contextual_end = rule.trigger == Trigger::End
        && lexicon
            .rules
            .iter()
            .any(|other| other.is_contextual && other.token == rule.token);
    let mut flags = 0;
    for (holds, flag) in [
        (rule.token.is_none() && !rule.emits(), flag::SKIPS),
        (rule.joins, flag::JOINS),
        (asks, flag::ASKS),
        (is_contextual_end, flag::CONTEXTUAL_END),
        (rule.token.is_none() && !has_effect, flag::BLANK),
        (rule.token.is_some() && !asks, flag::ORDINARY),
        (
            rule.token.is_some_and(|token| !is_bracket(token)),
            flag::NO_BRACKET,
        ),
        (
            rule.transition.is_none() && !steers && action_can_repeat,
            flag::REPEATABLE,
        ),
        (
            action_can_repeat && (steers || may_fail(grammar, rule)),
            flag::RUNS_IN_TRIALS,
        ),
    ] {
        if holds {
            flags |= flag;
        }
    }
    flags
}

/// Whether a match may turn out to be an error, which a repair has to know.
fn may_fail(grammar: &Grammar, rule: &Rule) -> bool {
    if rule.action.is_some() {
        return rule
            .code()
            .iter()
            .any(|token| matches!(token.text, "?" | "return"));
    }
    rule.token
        .is_some_and(|token| grammar.terminals[token].ty.is_some())
}

/// The tokens that an action may emit, going by the names in it.
fn guesses(grammar: &Grammar, rule: &Rule) -> Vec<u32> {
    if !rule.emits() {
        return Vec::new();
    }
    let code = rule.code();
    let mut guesses = Vec::new();
    for (id, token) in grammar.tokens() {
        if Some(id) != rule.token && code.iter().any(|word| word.text == token.name) {
            guesses.push(id.0);
        }
    }
    guesses
}

fn brackets(grammar: &Grammar, lexicon: &Lexicon) -> Vec<u32> {
    let Some(layout) = &lexicon.layout else {
        return Vec::new();
    };
    let kind = |token: TerminalId| {
        if layout.openers.contains(&token) {
            1
        } else if layout.closers.contains(&token) {
            2
        } else {
            0
        }
    };
    grammar.tokens().map(|(token, _)| kind(token)).collect()
}
