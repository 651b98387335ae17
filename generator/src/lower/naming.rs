//! Names the instances of rules.

use super::declarations::Declared;
use super::resolved::{Head, Resolved, Rule, Term};

/// Longer lists of arguments are cut short.
const LONGEST: usize = 160;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// One word, as in `separated_list(COMMA,expr)`.
    Name,
    /// For people, as in `separated_list(",", expr)`.
    Label,
}

impl Style {
    fn between_arguments(self) -> &'static str {
        match self {
            Style::Name => ",",
            Style::Label => ", ",
        }
    }

    fn between_symbols(self) -> &'static str {
        match self {
            Style::Name => ";",
            Style::Label => " ",
        }
    }

    fn between_productions(self) -> &'static str {
        match self {
            Style::Name => "|",
            Style::Label => " | ",
        }
    }
}

pub struct Namer<'a> {
    pub declared: &'a Declared,
    pub resolved: &'a Resolved,
    pub style: Style,
}

impl Namer<'_> {
    /// Names a token, or a rule with `arguments` that are already named.
    pub fn name(&self, head: Head, arguments: &[String]) -> String {
        match head {
            Head::Terminal(terminal) => {
                let terminal = &self.declared.terminals[terminal];
                match self.style {
                    Style::Name => terminal.name.clone(),
                    Style::Label => terminal.label().to_string(),
                }
            }
            Head::Rule(rule) => {
                let rule = &self.resolved.rules[rule];
                if rule.is_anonymous() {
                    self.anonymous(rule, arguments)
                } else {
                    self.applied(&rule.name.text, arguments)
                }
            }
            Head::Word(word) => self.resolved.words[word].text.clone(),
            Head::Parameter(_) | Head::Unknown => String::new(),
        }
    }

    /// An anonymous rule goes by its symbols.
    fn anonymous(&self, rule: &Rule, arguments: &[String]) -> String {
        let mut productions = Vec::new();
        for production in &rule.productions {
            if production.terms.is_empty() {
                productions.push("{}".to_string());
            } else {
                let symbols = self.terms(&production.terms, arguments);
                productions.push(symbols.join(self.style.between_symbols()));
            }
        }
        shorten(productions.join(self.style.between_productions()))
    }

    /// `outer` has the names that the parameters in the terms stand for.
    fn terms(&self, terms: &[Term], outer: &[String]) -> Vec<String> {
        let mut names = Vec::new();
        for term in terms {
            let arguments = self.terms(&term.arguments, outer);
            names.push(match term.head {
                Head::Parameter(index) => self.applied(&outer[index], &arguments),
                head => self.name(head, &arguments),
            });
        }
        names
    }

    fn applied(&self, head: &str, arguments: &[String]) -> String {
        if arguments.is_empty() {
            return head.to_string();
        }
        let arguments = arguments.join(self.style.between_arguments());
        format!("{head}({})", shorten(arguments))
    }
}

fn shorten(mut name: String) -> String {
    if let Some((cut, _)) = name.char_indices().nth(LONGEST) {
        name.replace_range(cut.., "...");
    }
    name
}
