//! Says what a fix does, what was found out about it, and what is left for its user to do.

use super::wording::Conflicts;
use crate::explain::{Caveat, Explanation, Fix, Language, Remedy, Verdict};
use crate::grammar::TerminalId;
use crate::support::words;

/// How many names a phrase lists before "and so many more".
const MOST_NAMES: usize = 6;

/// What a fix does, in a phrase.
pub fn remedy(fix: &Fix) -> String {
    let phrases: Vec<String> = fix.remedies.iter().map(phrase).collect();
    match phrases.split_last() {
        Some((last, earlier)) if !earlier.is_empty() => {
            format!("{}, and {last}", earlier.join(", "))
        }
        _ => phrases.concat(),
    }
}

fn phrase(remedy: &Remedy) -> String {
    match remedy {
        Remedy::RankOperators => "give the operators a precedence".to_string(),
        Remedy::PreferShift => "use precedence to make the parser read on".to_string(),
        Remedy::PreferReduce => "use precedence to make the parser finish".to_string(),
        Remedy::Inline(rules) => format!("mark {} `%inline`", quoted(rules)),
        Remedy::UseLibrary(rules) => {
            let is_list = |rule: &String| rule.starts_with("left_");
            let quality = match (rules.iter().all(is_list), rules.iter().any(is_list)) {
                (true, _) => "left-recursive",
                (false, true) => "inlined or left-recursive",
                (false, false) => "inlined",
            };
            let verb = if rules.len() == 1 { "is" } else { "are" };
            format!("use {}, which {verb} {quality}", quoted(rules))
        }
        Remedy::TurnRound(rule) => format!("make `{rule}` left-recursive"),
        Remedy::TrailingSeparator(rule) => format!("let `{rule}` read its trailing separator"),
        Remedy::FactorRecursion { rule, new } => {
            format!("factor `{new}` out of `{rule}`, so that the rest can be inlined")
        }
        Remedy::FactorOperands(new) => {
            format!("factor the operands and postfix operators out as `{new}`")
        }
        Remedy::TightenOperand(rule) => {
            format!("give the prefix operator a `{rule}` as its operand")
        }
        Remedy::RemoveDuplicate => "remove the duplicate".to_string(),
        Remedy::NameAnonymous(rules) if rules.len() == 1 => {
            format!(
                "name the equal anonymous rules as one rule, {}",
                quoted(rules)
            )
        }
        Remedy::NameAnonymous(rules) => {
            format!(
                "name each set of equal anonymous rules as one rule: {}",
                quoted(rules)
            )
        }
        Remedy::MergeEqual { kept, dropped } => {
            format!("use `{kept}` for `{dropped}`, which is the same rule")
        }
        Remedy::Fallback(keywords) => {
            let keywords = words::some_of(keywords.clone(), MOST_NAMES);
            format!("let `%fallback` make a name of {keywords}")
        }
        Remedy::Split(token) => format!("make {token} one token, which `%split` can take apart"),
        Remedy::Fork { rules, .. } if rules.is_empty() => {
            "rank the parses with `%dprec`".to_string()
        }
        Remedy::Fork { rules, is_ranked } => {
            let ranking = if *is_ranked { " and `%dprec`" } else { "" };
            format!(
                "follow each reading of {}, with `%glr`{ranking}",
                quoted(rules)
            )
        }
    }
}

fn quoted(names: &[String]) -> String {
    let names = names.iter().map(|name| format!("`{name}`"));
    words::some_of(names.collect(), MOST_NAMES)
}

impl Conflicts<'_> {
    /// What else a user must know before making a fix, in sentences.
    pub fn consequences(&self, explanation: &Explanation, fix: &Fix) -> Vec<String> {
        let mut sentences = Vec::new();
        if let Some(index) = fix.reading {
            let action = self.action(&explanation.readings[index]);
            sentences.push(format!(
                "This picks one of the two trees: at the •, the parser will {action}."
            ));
        }
        if fix.remedies.contains(&Remedy::RankOperators) {
            let order = "The order is the conventional one: later lines bind tighter, `%left` reads a-b-c as (a-b)-c, \
                         and `%right` as a-(b-c).";
            sentences.push(order.to_string());
        }
        sentences.extend(fix.caveats.iter().map(caveat));
        sentences.push(self.effect_on_language(fix));
        if fix.forks() && explanation.cut_short {
            sentences.push("A larger `--budget` may find a fix that needs no fork.".to_string());
        }
        sentences
    }

    pub(super) fn effect_on_language(&self, fix: &Fix) -> String {
        match &fix.language {
            Language::Same => "The language stays the same.".to_string(),
            Language::Searched { tried } => {
                let sentences = words::count(*tried, "sentence");
                let fault = if fix.forks() {
                    "is lost or ambiguous"
                } else {
                    "is lost"
                };
                format!(
                    "A search through the conflict made {sentences}, and none {fault}. That is no proof."
                )
            }
            Language::Refuses(tokens) => format!(
                "This valid input is then rejected: {}",
                self.sentence(tokens)
            ),
            Language::Ambiguous(tokens) => {
                format!(
                    "This valid input is then an error, as it has two parses: {}",
                    self.sentence(tokens)
                )
            }
        }
    }

    fn sentence(&self, tokens: &[TerminalId]) -> String {
        if tokens.is_empty() {
            return "the empty input".to_string();
        }
        let tokens: Vec<&str> = tokens.iter().map(|&token| self.token(token)).collect();
        tokens.join(" ")
    }
}

pub fn caveat(caveat: &Caveat) -> String {
    let list = |tokens: &[String]| words::some_of(tokens.to_vec(), MOST_NAMES);
    match caveat {
        Caveat::UnknownOperators(tokens) => {
            format!(
                "No convention is known for {}, so check that line.",
                list(tokens)
            )
        }
        Caveat::SharedLevel(tokens) => format!(
            "You must move the postfix form that starts with {} to a rule of operands, or give it a token of its own. \
             Here it binds as loosely as the infix operator, and so applies to all of `a + b`.",
            list(tokens)
        ),
        Caveat::EndsOperand(token) => format!(
            "{token} is an operator, and also ends an operand within another production. No level can settle that: \
             give that operand a rule of its own, which has no {token} outside brackets."
        ),
        Caveat::OthersLeft(count) => {
            let left = words::count(*count, "conflict");
            format!("That leaves {left} of another kind, to be fixed next.")
        }
        Caveat::ReverseAction(rule) => {
            format!("You must change the action of `{rule}` to add its item at the end.")
        }
        Caveat::AmbiguityError { own_type: None } => {
            "The parser's `%error` type becomes `Ambiguity`.".to_string()
        }
        Caveat::AmbiguityError { own_type: Some(ty) } => {
            format!("The `%error` type `{ty}` needs a `From<Ambiguity<_>>`, if it has none.")
        }
        Caveat::NoLex => {
            "The tokens then depend on the parser, so callers must use `x_from_str` and not `lex`."
                .to_string()
        }
        Caveat::OtherFeatures => {
            "You must check that this suits what `#[cfg]` gives with other features.".to_string()
        }
        Caveat::TreeChanges => {
            "The kinds of node in the `%tree` change with the rules.".to_string()
        }
    }
}

/// What to do about a cause that has no safe fix.
pub fn advice(explanation: &Explanation) -> &'static str {
    if explanation.waits_for_import {
        "Fixes are sought only in the port. Run `trilith import`, and then `trilith fix` on the result."
    } else if explanation.cut_short {
        "The budget ran out before every fix was tried. \
         `trilith check --explain --budget STEPS` takes a larger one."
    } else if explanation.waits_for_others {
        "`%glr` may do, but it would also cover other conflicts. Fix those first."
    } else if explanation.verdict == Verdict::Ambiguous {
        "No safe fix was found. Decide which reading you mean, and change a rule so that it cannot \
         derive the other."
    } else {
        "No safe fix was found. Let one rule read what the examples share, and tell them apart \
         after it or in an action."
    }
}
