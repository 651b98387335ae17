//! Warns of each rule that wins on no text.
//!
//! A candidate of a choice has its best chance where the parser takes only its own token, and no line starts unless it
//! needs that. It wins if some text can then follow that suits its trailing context, and none of those before it.

use super::dfa::{Candidate, Context, DEAD, Dfa};
use super::product::Product;
use crate::grammar::Grammar;
use crate::lower::lexicon::{Lexicon, Rule, Trigger};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::Set;

/// The steps of contexts that may be taken for one lexer. After those, every candidate is taken to win.
const BUDGET: usize = 2_000_000;

/// The rule `last_resort` is not expected to win.
pub fn warn(
    grammar: &Grammar,
    lexicon: &Lexicon,
    product: &Product,
    last_resort: Option<usize>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut wins = product.wins_outright.clone();
    let mut beaten_by = product.beaten_by.clone();
    let mut is_candidate = vec![false; wins.len()];
    let mut budget = BUDGET;
    for choice in &product.dfa.choices {
        for (place, candidate) in choice.iter().enumerate() {
            let rule = candidate.rule;
            is_candidate[rule] = true;
            if wins[rule] || !can_hold(&product.dfa, candidate.context.as_slice(), &mut budget) {
                continue;
            }
            let mut rivals = choice[..place].to_vec();
            rivals.retain(|rival| starts_wherever(rival, candidate));
            if can_win(&product.dfa, candidate, &rivals, &mut budget) {
                wins[rule] = true;
            } else if let Some(rival) = rivals.iter().rfind(|rival| rival.rule != rule) {
                beaten_by[rule] = Some(rival.rule);
            }
        }
    }

    // One rule of the grammar can have a copy for each of its modes, and it is enough that one wins.
    let mut winning = Set::default();
    for (index, rule) in lexicon.rules.iter().enumerate() {
        if wins[index] {
            winning.insert(rule.pattern.span);
        }
    }
    for (index, rule) in lexicon.rules.iter().enumerate() {
        if winning.contains(&rule.pattern.span)
            || rule.trigger != Trigger::Match
            || Some(index) == last_resort
        {
            continue;
        }
        let name = name_of(grammar, rule);
        let message = format!("this rule for `{name}` can never win");
        let warning = Diagnostic::warning(Lint::ShadowedPattern, name, rule.pattern.span, message);
        diagnostics.push(match beaten_by[index] {
            None if is_candidate[index] => warning.label("its trailing context never holds"),
            None => warning.label("it matches no text"),
            Some(winner) => {
                let note = if is_candidate[index] {
                    "the longest match wins, then an alias, then a rule with a condition, then the first declared"
                } else {
                    "the longest match wins, then an alias over a regex, then the first declared"
                };
                let winner = lexicon.rules[winner].pattern.span;
                warning.also(winner, "this one wins where both match").note(note)
            }
        });
    }
}

/// What a warning calls a rule.
pub fn name_of<'a>(grammar: &'a Grammar, rule: &Rule) -> &'a str {
    match rule.token {
        Some(token) => &grammar.terminals[token].name,
        None => "%skip",
    }
}

/// Whether `rival` can start at every place where `candidate` can.
fn starts_wherever(rival: &Candidate, candidate: &Candidate) -> bool {
    (rival.token.is_none() || rival.token == candidate.token)
        && (!rival.at_line_start || candidate.at_line_start)
}

fn can_win(dfa: &Dfa, candidate: &Candidate, rivals: &[Candidate], budget: &mut usize) -> bool {
    let mut required = Vec::from_iter(candidate.context);
    for rival in rivals {
        let Some(context) = rival.context else {
            return false;
        };
        required.push(Context {
            must_match: !context.must_match,
            ..context
        });
    }
    can_hold(dfa, &required, budget)
}

/// Whether some text suits all of these contexts. The search keeps those that the text so far has not settled.
fn can_hold(dfa: &Dfa, contexts: &[Context], budget: &mut usize) -> bool {
    let has_matched = |context: &Context| dfa.states[context.start].rule.is_some();
    let mut seen = Set::default();
    let mut waiting = vec![contexts.to_vec()];
    while let Some(mut open) = waiting.pop() {
        let has_failed = |context: &Context| match context.must_match {
            true => context.start == DEAD,
            false => has_matched(context),
        };
        if open.iter().any(has_failed) {
            continue;
        }
        open.retain(|context| context.start != DEAD && !has_matched(context));
        // The text may end here.
        if *budget == 0 || open.iter().all(|context| !context.must_match) {
            return true;
        }
        if !seen.insert(open.clone()) {
            continue;
        }
        for class in 0..dfa.class_count() {
            let mut after = open.clone();
            for context in &mut after {
                context.start = dfa.states[context.start].next[class];
            }
            *budget = budget.saturating_sub(after.len());
            waiting.push(after);
        }
    }
    false
}
