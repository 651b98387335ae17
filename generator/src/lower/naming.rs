//! Names the instances of rules.

use super::declarations::Declared;
use super::resolve::{Head, Resolved, Rule, Term};

/// Longer lists of arguments are cut short.
const LONGEST: usize = 160;

pub struct Namer<'a> {
    pub declared: &'a Declared,
    pub resolved: &'a Resolved,
    /// Whether to write `separated_list(",", expr)` for people, or `separated_list(COMMA,expr)` as one word.
    pub as_label: bool,
}

impl Namer<'_> {
    /// An anonymous rule goes by its symbols.
    pub fn name(&self, head: Head, arguments: &[String]) -> String {
        match head {
            Head::Terminal(terminal) if self.as_label => {
                self.declared.terminals[terminal].label().to_string()
            }
            Head::Terminal(terminal) => self.declared.terminals[terminal].name.clone(),
            Head::Rule(rule) => match &self.resolved.rules[rule] {
                rule if rule.name.text.is_empty() => self.anonymous(rule, arguments),
                rule => self.applied(&rule.name.text, arguments),
            },
            Head::Parameter(_) | Head::Unknown => String::new(),
        }
    }

    fn anonymous(&self, rule: &Rule, arguments: &[String]) -> String {
        let alternatives = rule.productions.iter().map(|production| {
            let names: Vec<String> = production
                .terms
                .iter()
                .map(|term| self.term(term, arguments))
                .collect();
            if names.is_empty() {
                "{}".to_string()
            } else {
                names.join(if self.as_label { " " } else { ";" })
            }
        });
        shorten(
            alternatives
                .collect::<Vec<_>>()
                .join(if self.as_label { " | " } else { "|" }),
        )
    }

    fn term(&self, term: &Term, outer: &[String]) -> String {
        let arguments: Vec<String> = term
            .arguments
            .iter()
            .map(|argument| self.term(argument, outer))
            .collect();
        match term.head {
            Head::Parameter(index) => self.applied(&outer[index], &arguments),
            head => self.name(head, &arguments),
        }
    }

    fn applied(&self, head: &str, arguments: &[String]) -> String {
        let comma = if self.as_label { ", " } else { "," };
        if arguments.is_empty() {
            head.to_string()
        } else {
            format!("{head}({})", shorten(arguments.join(comma)))
        }
    }
}

fn shorten(mut name: String) -> String {
    if let Some((cut, _)) = name.char_indices().nth(LONGEST) {
        name.replace_range(cut.., "...");
    }
    name
}
