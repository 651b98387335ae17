//! Gives each terminal and rule its name in the port.
//!
//! A terminal that has a name keeps it, since `expected` lists show it. A name is changed further only if it is taken.

use super::ast::{Grammar, Key, Rule, Spelling, SymbolKind};
use super::terminals::{Source, Terminal};
use super::terms::{Head, Helpers, Term};
use super::token_names::{self, is_name, snake_case};
use crate::support::entry::Entry;
use crate::support::hash::{Map, Set};
use crate::syntax::rust;

/// No symbol of a `.mly` file can have these names.
const RESERVED: [&str; 8] = ["let", "mut", "error", "self", "Self", "super", "crate", "_"];

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// For diagnostics, which stand beside the lines of the `.lalrpop` file.
    AsWritten,
    /// As rules and functions are named in a port.
    SnakeCase,
}

pub struct Names {
    /// Those of the terminals and the rules.
    all: Map<Key, String>,
    taken: Set<String>,
}

impl Names {
    pub fn new(
        grammar: &Grammar,
        terminals: &[Terminal],
        helpers: &Helpers,
        style: Style,
    ) -> Names {
        let mut names = Names {
            all: Map::default(),
            taken: RESERVED.iter().map(|name| name.to_string()).collect(),
        };
        for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
            let mut terms = helpers.terms_without_markers(&alternative.symbols);
            while let Some(Term {
                head, arguments, ..
            }) = terms.pop()
            {
                if let Head::Library(name) = head {
                    names.taken.insert(name.to_string());
                }
                terms.extend(arguments);
            }
        }
        let spellings = || {
            terminals
                .iter()
                .filter_map(|terminal| Some((terminal, terminal.spelling.as_ref()?)))
        };
        for (_, spelling) in spellings() {
            if let Key::Name(name) = &spelling.key {
                let own = if is_name(name) {
                    name.clone()
                } else {
                    token_names::of_literal(name)
                };
                names.assign(&spelling.key, &[own.clone(), own.to_uppercase()]);
            }
        }
        // A parameter would hide any other symbol of its name.
        let parameters = grammar.rules.iter().flat_map(|rule| &rule.parameters);
        let parameters: Vec<String> = parameters
            .map(|parameter| of_parameter(&parameter.text))
            .collect();
        if style == Style::SnakeCase {
            names.taken.extend(parameters.iter().cloned());
        }
        names.name_rules(grammar, style);
        names.taken.extend(parameters);
        for (terminal, spelling) in spellings() {
            if !names.all.contains_key(&spelling.key) {
                names.assign(
                    &spelling.key,
                    &token_candidates(grammar, terminal, spelling),
                );
            }
        }
        names
    }

    /// The name of a terminal or a rule.
    pub fn get(&self, key: &Key) -> Option<&str> {
        self.all.get(key).map(String::as_str)
    }

    pub fn of_rule(&self, rule: &Rule) -> &str {
        &self.all[&Key::Name(rule.name.text.clone())]
    }

    /// How the head of a term is written in a production of `rule`. What is unknown stays as it is, to be reported.
    pub fn spell(&self, head: &Head, rule: &Rule) -> String {
        let spelling = match head {
            Head::Library(name) => return name.to_string(),
            Head::Error => return "error".to_string(),
            Head::Written(spelling) => spelling,
        };
        match &spelling.key {
            Key::Literal(_) => spelling.alias().text,
            Key::Name(name) if rule.parameter(name).is_some() => of_parameter(name),
            key => self.get(key).unwrap_or(&spelling.written.text).to_string(),
        }
    }

    fn name_rules(&mut self, grammar: &Grammar, style: Style) {
        let mut functions = called_names(grammar);
        functions.insert("lex".to_string());
        for rule in grammar.rules.iter().filter(|rule| rule.is_start()) {
            let start = snake_case(&rule.name.text);
            for entry in Entry::RESERVED.into_iter().chain([Entry::FromStr]) {
                if entry != Entry::Plain {
                    functions.insert(entry.name(&start));
                }
            }
        }
        for rule in &grammar.rules {
            let written = rule.name.text.split('`').next().unwrap_or_default();
            let mut name = written.to_string();
            if style == Style::SnakeCase || !is_name(&name) {
                name = snake_case(written);
            }
            if !is_name(&name) {
                name = format!("rule_{}", token_names::of_literal(written).to_lowercase());
            }
            let mut candidates = vec![name.clone(), format!("{name}_rule")];
            if rule.is_start() && style == Style::SnakeCase {
                candidates[1] = format!("parse_{name}");
                if rust::identifier(&name).as_ref() != Some(&name) || functions.contains(&name) {
                    candidates.remove(0);
                }
            }
            self.assign(&Key::Name(rule.name.text.clone()), &candidates);
        }
    }

    /// Gives a key the first of some names that is free, or else the first with a number.
    fn assign(&mut self, key: &Key, candidates: &[String]) {
        if self.all.contains_key(key) {
            return;
        }
        let numbered = (2..).map(|number| format!("{}_{number}", candidates[0]));
        let mut all = candidates.iter().cloned().chain(numbered);
        let name = all
            .find(|name| !self.taken.contains(name))
            .expect("there are numbers enough");
        self.taken.insert(name.clone());
        self.all.insert(key.clone(), name);
    }
}

pub fn of_parameter(name: &str) -> String {
    if is_name(name) && !RESERVED.contains(&name) {
        name.to_string()
    } else {
        token_names::of_literal(name)
    }
}

/// The names by which the grammar's code may mean a function of its own. That of a start symbol would be in their way.
fn called_names(grammar: &Grammar) -> Set<String> {
    let mut names = Set::default();
    for import in &grammar.imports {
        for pair in rust::tokens(&import.text).windows(2) {
            if matches!(pair[1].text, "," | "}" | ";") {
                names.insert(pair[0].text.to_string());
            }
        }
    }
    for action in grammar.actions() {
        let tokens = rust::tokens(&action.text);
        let text = |index: usize| tokens.get(index).map_or("", |token| token.text);
        for index in 0..tokens.len() {
            let before = text(index.wrapping_sub(1));
            let is_called =
                text(index + 1) == "(" || text(index + 1) == "::" && text(index + 2) == "<";
            let is_mapped = before == "("
                && text(index.wrapping_sub(2)).starts_with("map")
                && text(index + 1) == ")";
            if (is_called || is_mapped) && !matches!(before, "." | "::") {
                names.insert(text(index).to_string());
            }
        }
    }
    names
}

/// Names for a terminal that has none, from the best. One with the name of its variant needs no pattern.
fn token_candidates(grammar: &Grammar, terminal: &Terminal, spelling: &Spelling) -> Vec<String> {
    let mut candidates = Vec::new();
    if let (Source::Pattern(pattern), Some(external)) = (&terminal.source, &grammar.external)
        && let Some(variant) = token_names::variant(&pattern.text, &external.ty.text)
        && let (name, fields) =
            variant.split_at(variant.find(rust::ends_word).unwrap_or(variant.len()))
        && (fields.is_empty() || fields.starts_with("(<"))
    {
        candidates.push(name.to_string());
    }
    match &spelling.key {
        Key::Literal(text) => candidates.push(token_names::of_literal(text)),
        Key::Regex(regex) | Key::Name(regex) => {
            candidates.extend(name_of_wrapper(grammar, &spelling.key));
            candidates.push(token_names::of_regex(regex));
        }
    }
    candidates
}

/// The name in capitals of a rule that has nothing but this terminal.
fn name_of_wrapper(grammar: &Grammar, key: &Key) -> Option<String> {
    for rule in &grammar.rules {
        let [alternative] = &rule.alternatives[..] else {
            continue;
        };
        let mut symbols = alternative
            .symbols
            .iter()
            .filter(|symbol| symbol.marker().is_none());
        if let (Some(only), None) = (symbols.next(), symbols.next())
            && matches!(&only.kind, SymbolKind::Plain(spelling) if spelling.key == *key)
        {
            return Some(snake_case(&rule.name.text).to_uppercase()).filter(|name| is_name(name));
        }
    }
    None
}
