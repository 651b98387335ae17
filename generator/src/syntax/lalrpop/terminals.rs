//! Lists the terminals of a grammar, and the rules of its lexer in an order that gives LALRPOP's choices.
//!
//! Both lexers take the longest match. Of equal ones, LALRPOP takes that of the earliest block of `match`, and within a
//! block a literal. Trilith takes any literal, and then the first regex. So the blocks stay in their order, and a literal
//! that a regex of an earlier block hides is written as a regex.

use std::collections::BTreeMap;

use super::ast::{Grammar, Key, MatchKind, Rule, Spelling, Symbol, SymbolKind};
use super::regexes::{self, Matcher};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::hash::{Map, Set};
use crate::support::source::Span;
use crate::syntax::cfg::Condition;
use crate::syntax::tree::Text;

/// A token, or text that is skipped.
pub struct Terminal {
    /// What the rules call it. Skipped text has nothing.
    pub spelling: Option<Spelling>,
    pub source: Source,
    pub conditions: Vec<Condition>,
    /// Where it is declared, or else first used.
    pub span: Span,
    pub is_declared: bool,
}

pub enum Source {
    /// The pattern of an external token.
    Pattern(Text),
    /// With its quotes.
    Literal(Text),
    /// Without its quotes.
    Regex(Text),
}

pub fn collect(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Vec<Terminal> {
    let Some(external) = &grammar.external else {
        return lexer_rules(grammar);
    };
    let mut terminals: Vec<Terminal> = Vec::new();
    let mut first_places = Map::default();
    for conversion in &external.conversions {
        // A terminal that is declared twice has its first place and its last pattern.
        let first = *first_places
            .entry(&conversion.terminal.key)
            .or_insert(terminals.len());
        if let Some(earlier) = terminals.get_mut(first)
            && earlier.conditions == conversion.conditions
            && let Source::Pattern(pattern) = &mut earlier.source
        {
            if pattern.text != conversion.pattern.text {
                let message = "LALRPOP ignores this pattern, and so does the port";
                let warning = Diagnostic::warning(Lint::Port, "", pattern.span, message);
                diagnostics
                    .push(warning.also(conversion.span, "the terminal is declared again here"));
                pattern.text = conversion.pattern.text.clone();
            }
            continue;
        }
        terminals.push(Terminal {
            spelling: Some(conversion.terminal.clone()),
            source: Source::Pattern(conversion.pattern.clone()),
            conditions: conversion.conditions.clone(),
            span: conversion.span,
            is_declared: true,
        });
    }
    terminals
}

/// A rule of the lexer as LALRPOP has it.
struct Entry {
    matched: Spelling,
    terminal: Terminal,
}

impl Entry {
    fn new(matched: &Spelling, spelling: Option<&Spelling>, declaration: Option<Span>) -> Entry {
        let source = match &matched.key {
            Key::Regex(regex) => {
                let start = matched.written.text.find('"').map_or(0, |quote| quote + 1);
                let mut inside = matched.written.part(start..start + regex.len());
                if let Some(changed) = regexes::without_empty_match(regex) {
                    inside.text = changed;
                }
                Source::Regex(inside)
            }
            _ => Source::Literal(matched.alias()),
        };
        let terminal = Terminal {
            spelling: spelling.cloned(),
            source,
            conditions: Vec::new(),
            span: declaration.unwrap_or(matched.written.span),
            is_declared: declaration.is_some(),
        };
        let matched = matched.clone();
        Entry { matched, terminal }
    }

    /// Whether it matches one literal and goes by another. An alias would be matched too.
    fn is_renamed_literal(&self) -> bool {
        match (
            &self.matched.key,
            self.terminal
                .spelling
                .as_ref()
                .map(|spelling| &spelling.key),
        ) {
            (Key::Literal(matched), Some(Key::Literal(name))) => matched != name,
            _ => false,
        }
    }
}

fn lexer_rules(grammar: &Grammar) -> Vec<Terminal> {
    let mut terminals = Vec::new();
    let mut stronger: Vec<Matcher> = Vec::new();
    let mut tiers = tiers(grammar).into_iter().peekable();
    while let Some(mut tier) = tiers.next() {
        tier.sort_by_key(|entry| !entry.is_renamed_literal());
        let mut matchers = Vec::new();
        for mut entry in tier {
            match &entry.matched.key {
                Key::Literal(text)
                    if entry.is_renamed_literal()
                        || stronger.iter().any(|regex| regex.matches(text)) =>
                {
                    entry.terminal.source = Source::Regex(Text {
                        text: regexes::of_literal(text),
                        span: entry.matched.written.span,
                    });
                }
                Key::Regex(regex) if tiers.peek().is_some() => {
                    matchers.extend(Matcher::whole(regex))
                }
                _ => {}
            }
            terminals.push(entry.terminal);
        }
        stronger.append(&mut matchers);
    }
    terminals
}

/// The blocks of `match`. Unless one skips something, white space is skipped before all else.
fn tiers(grammar: &Grammar) -> Vec<Vec<Entry>> {
    let mut unlisted = used_terminals(grammar);
    let mut skips = false;
    for item in grammar.tiers.iter().flatten() {
        match &item.kind {
            MatchKind::Token(_, name) => _ = unlisted.remove(&name.key),
            MatchKind::Skip(_) => skips = true,
            MatchKind::Rest => {}
        }
    }
    let mut tiers = Vec::new();
    if !skips && let Some(head) = grammar.head {
        let key = Key::Regex(r"\s+".to_string());
        let text = r#"r"\s+""#.to_string();
        let written = Text {
            text,
            span: head.part(0..6),
        };
        tiers.push(vec![Entry::new(&Spelling { key, written }, None, None)]);
    }
    for items in &grammar.tiers {
        let mut tier = Vec::new();
        for item in items {
            match &item.kind {
                MatchKind::Token(matched, name) => {
                    tier.push(Entry::new(matched, Some(name), Some(item.span)))
                }
                MatchKind::Skip(matched) => tier.push(Entry::new(matched, None, Some(item.span))),
                MatchKind::Rest => tier.extend(std::mem::take(&mut unlisted).into_values()),
            }
        }
        tiers.push(tier);
    }
    if grammar.tiers.is_empty() {
        tiers.push(unlisted.into_values().collect());
    }
    tiers
}

/// The literals and regexes that stand in productions. One that has a `#[cfg]` over each of its uses is lexed only if one
/// of those holds.
fn used_terminals(grammar: &Grammar) -> BTreeMap<Key, Entry> {
    let standing = standing_parameters(grammar);
    let mut uses: BTreeMap<Key, (&Spelling, Vec<Vec<Condition>>)> = BTreeMap::new();
    for rule in &grammar.rules {
        for alternative in &rule.alternatives {
            let conditions = [&rule.conditions[..], &alternative.conditions].concat();
            for_each_standing(&alternative.symbols, &standing, &mut |spelling| {
                if !matches!(spelling.key, Key::Name(_)) {
                    let (_, all) = uses
                        .entry(spelling.key.clone())
                        .or_insert((spelling, Vec::new()));
                    if !all.contains(&conditions) {
                        all.push(conditions.clone());
                    }
                }
            });
        }
    }
    let mut entries = BTreeMap::new();
    for (key, (spelling, mut conditions)) in uses {
        let mut entry = Entry::new(spelling, Some(spelling), None);
        if conditions.len() == 1 {
            entry.terminal.conditions = conditions.remove(0);
        } else if !conditions.iter().any(Vec::is_empty) {
            let choices = conditions.into_iter().map(Condition::all_of);
            entry.terminal.conditions = vec![Condition::Any(choices.collect())];
        }
        entries.insert(key, entry);
    }
    entries
}

/// The name of a macro, and the index of one of its parameters.
type Parameter<'a> = (&'a str, usize);

/// The parameters that come to stand in a production. The others are only compared, so their arguments are no terminals.
fn standing_parameters(grammar: &Grammar) -> Set<Parameter<'_>> {
    let macros: Vec<&Rule> = grammar
        .rules
        .iter()
        .filter(|rule| !rule.parameters.is_empty())
        .collect();
    let mut standing = Set::default();
    loop {
        let mut found = Vec::new();
        for rule in &macros {
            for alternative in &rule.alternatives {
                for_each_standing(&alternative.symbols, &standing, &mut |spelling| {
                    if let Key::Name(name) = &spelling.key {
                        found.extend(rule.parameter(name).map(|index| (&*rule.name.text, index)));
                    }
                });
            }
        }
        let known = standing.len();
        standing.extend(found);
        if standing.len() == known {
            return standing;
        }
    }
}

fn for_each_standing<'a>(
    symbols: &'a [Symbol],
    standing: &Set<Parameter<'_>>,
    visit: &mut dyn FnMut(&'a Spelling),
) {
    for symbol in symbols {
        match &symbol.kind {
            SymbolKind::Plain(spelling) => visit(spelling),
            SymbolKind::Call(callee, arguments) => {
                for (index, argument) in arguments.iter().enumerate() {
                    let is_plain = matches!(argument.kind, SymbolKind::Plain(_));
                    if !is_plain || standing.contains(&(&*callee.text, index)) {
                        for_each_standing(std::slice::from_ref(argument), standing, visit);
                    }
                }
            }
            _ => for_each_standing(symbol.parts(), standing, visit),
        }
    }
}
