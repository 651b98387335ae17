//! Decides which rules a message may name, and in what words.
//!
//! A rule with no phrase is looked through, to the rules that it starts with. So `option(list(statement))`,
//! `statements` and `BlockStatementsopt` all come down to one statement.

use trilith_runtime::engine::names;

use crate::grammar::bits::{self, TerminalSet};
use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::lower::flat::Origin;
use crate::support::hash::Set;
use crate::support::ids::IdVec;

pub const AN_EXPRESSION: &str = "an expression";

/// A name with one of these words tells how the grammar is built, and not what the text has.
const PLUMBING: [&str; 16] = [
    "aux", "lhs", "list", "maybe", "nonempty", "opt", "optional", "plus", "rest", "rev", "rhs",
    "seq", "sequence", "side", "star", "tail",
];

/// What follows one of these in a name only keeps a conflict away, as in `StatementNoShortIf`.
const RESTRICTIONS: [&str; 5] = ["but", "except", "no", "not", "without"];

/// So few tokens are better shown than summed up, if a rule is no more than a choice of them.
pub const FEW_TOKENS: usize = 3;

/// The most rules that are looked at on the way in from one.
pub const MOST_VISITS: usize = 64;

/// A rule that a message may name.
#[derive(Clone)]
pub struct Part {
    pub phrase: String,
    pub is_labelled: bool,
    pub first: TerminalSet,
}

pub struct RulePhrases(IdVec<NonterminalId, Option<String>>);

impl RulePhrases {
    pub fn new(grammar: &Grammar) -> RulePhrases {
        let mut phrases = RulePhrases(IdVec::filled(None, grammar.nonterminals.len()));
        for rule in grammar.own_rules() {
            phrases.0[rule] = match &grammar.nonterminals[rule].phrase {
                Some(label) if size(grammar, rule) > 0 => Some(label.clone()),
                _ => phrase_of_name(grammar, rule),
            };
        }
        phrases.forget_whole_texts(grammar);
        phrases.rename_layers(grammar);
        phrases.yield_to_labels(grammar);
        phrases
    }

    pub fn is_expression(&self, rule: NonterminalId) -> bool {
        self.0[rule].as_deref() == Some(AN_EXPRESSION)
    }

    /// A rule as a message names it, if it may.
    pub fn part(&self, grammar: &Grammar, rule: NonterminalId) -> Option<Part> {
        Some(Part {
            phrase: self.0[rule].clone()?,
            is_labelled: is_labelled(grammar, rule),
            first: TerminalSet::from(grammar.first(rule)),
        })
    }

    /// "Expected a program" says nothing, so a start symbol is looked through unless it is also a part of something.
    fn forget_whole_texts(&mut self, grammar: &Grammar) {
        let mut is_part = IdVec::filled(false, grammar.nonterminals.len());
        for production in grammar.productions.iter().take(grammar.own_productions()) {
            for &symbol in &production.rhs {
                if let Symbol::Nonterminal(rule) = symbol {
                    is_part[rule] = true;
                }
            }
        }
        for start in &grammar.starts {
            if !is_part[start.symbol] && !is_labelled(grammar, start.symbol) {
                self.0[start.symbol] = None;
            }
        }
    }

    /// The layers under an expression, such as `term` and `factor`, are there only for precedence. One that can start
    /// with whatever an expression can is called that. One that lacks a few of those tokens is "an operand".
    fn rename_layers(&mut self, grammar: &Grammar) {
        let mut is_seen = IdVec::filled(false, grammar.nonterminals.len());
        let mut tops: Vec<NonterminalId> = grammar.own_rules().collect();
        tops.retain(|&rule| self.is_expression(rule));
        for top in tops {
            let whole = size(grammar, top);
            let mut work = vec![top];
            while let Some(outer) = work.pop() {
                for production in grammar.productions_of(outer) {
                    let [Symbol::Nonterminal(layer)] = production.rhs[..] else {
                        continue;
                    };
                    if is_seen[layer] || is_labelled(grammar, layer) || self.is_expression(layer) {
                        continue;
                    }
                    let part = size(grammar, layer);
                    if 2 * part > whole {
                        let phrase = if part == whole {
                            AN_EXPRESSION
                        } else {
                            "an operand"
                        };
                        self.0[layer] = Some(phrase.to_string());
                        is_seen[layer] = true;
                        work.push(layer);
                    }
                }
            }
        }
    }

    /// A rule gives way to one with a `%label` that it starts with, if that stands for the same tokens.
    fn yield_to_labels(&mut self, grammar: &Grammar) {
        if !grammar.own_rules().any(|rule| is_labelled(grammar, rule)) {
            return;
        }
        for rule in grammar.own_rules() {
            if self.0[rule].is_none() || is_labelled(grammar, rule) {
                continue;
            }
            let is_alike = |inner| grammar.first(inner) == grammar.first(rule);
            for inner in walk_in(grammar, rule, is_alike) {
                if is_alike(inner) && is_labelled(grammar, inner) && !self.is_expression(rule) {
                    self.0[rule] = None;
                }
            }
        }
    }
}

fn is_labelled(grammar: &Grammar, rule: NonterminalId) -> bool {
    grammar.nonterminals[rule].phrase.is_some()
}

/// How many tokens can start a rule.
pub fn size(grammar: &Grammar, rule: NonterminalId) -> usize {
    let first = grammar.first(rule);
    let all: u32 = first.iter().map(|word| word.count_ones()).sum();
    all as usize - usize::from(bits::contains(first, grammar.error().0 as usize))
}

/// A rule and those that it can start with, from the outside in. It goes on only from those that `enters` holds for.
fn walk_in(
    grammar: &Grammar,
    rule: NonterminalId,
    enters: impl Fn(NonterminalId) -> bool,
) -> Vec<NonterminalId> {
    let mut rules = vec![rule];
    let mut seen = Set::default();
    seen.insert(rule);
    let mut next = 0;
    while next < rules.len() && rules.len() < MOST_VISITS {
        let outer = rules[next];
        next += 1;
        if !enters(outer) {
            continue;
        }
        for &item in grammar.corners[outer].iter().take(MOST_VISITS) {
            if let Some(Symbol::Nonterminal(inner)) = grammar.items[item].next
                && seen.insert(inner)
            {
                rules.push(inner);
            }
        }
    }
    rules
}

/// Words for one of the user's rules, unless its tokens or the rules inside it say more.
fn phrase_of_name(grammar: &Grammar, id: NonterminalId) -> Option<String> {
    let rule = &grammar.nonterminals[id];
    let is_plain = rule.origin == Origin::Own
        && rule.name.starts_with(char::is_alphabetic)
        && !rule.name.contains('(');
    let tokens = size(grammar, id);
    if !is_plain || tokens < 2 {
        return None;
    }
    let is_choice = grammar
        .productions_of(id)
        .all(|production| matches!(production.rhs[..], [Symbol::Terminal(_)]));

    let mut words = names::split(rule.rule_name());
    let is_restriction = |word: &String| RESTRICTIONS.contains(&word.as_str());
    if let Some(index) = words.iter().skip(1).position(is_restriction) {
        words.truncate(index + 1);
    }
    words.retain(|word| word.chars().count() > 1);
    let length = words.len();
    words.retain(|word| !PLUMBING.contains(&word.as_str()));
    let last = words.last_mut()?;
    if grammar.nullable[id] && last.ends_with("opt") {
        last.truncate(last.len() - "opt".len());
    }

    let is_wrapper = names::is_plural(last) || words.len() < length || grammar.nullable[id];
    let is_other = |&item| grammar.items[item].next != Some(Symbol::Nonterminal(id));
    if is_wrapper && grammar.corners[id].iter().any(is_other) {
        return None;
    }
    if (is_wrapper || is_choice) && tokens <= FEW_TOKENS {
        return None;
    }
    Some(names::noun_phrase(&words))
}
