//! Restates LALRPOP's groups and repetitions as calls of rules, which give the same automaton.
//!
//! `(<Item> ",")*` becomes `ilist(terminated(Item, ","))`. An anonymous rule would not do for the group: LALRPOP has one
//! nonterminal for all lists that are written alike, and two of them could conflict. A group that the library has no rule
//! for gets a *helper*, which is an `%inline` rule with a parameter for each of its symbols.

use super::ast::{
    self, Alternative, Grammar, Key, Marker, Rule, Spelling, Symbol, SymbolKind, Visibility,
};
use crate::support::source::Span;
use crate::syntax::tree::{Modifier, Text};

pub struct Term {
    pub head: Head,
    pub arguments: Vec<Term>,
    pub span: Span,
}

pub enum Head {
    /// A terminal, a parameter, or a rule of the grammar or a helper.
    Written(Spelling),
    Library(&'static str),
    Error,
}

/// One symbol of a group, as far as its helper is concerned.
#[derive(PartialEq)]
struct Slot {
    marker: Option<Marker>,
    is_selected: bool,
}

/// The helpers that a grammar needs.
#[derive(Default)]
pub struct Helpers {
    shapes: Vec<Vec<Slot>>,
    /// That of each shape: a description, a backquote and a number.
    names: Vec<String>,
}

impl Helpers {
    /// Finds them, and adds their rules to the grammar.
    pub fn add_to(grammar: &mut Grammar) -> Helpers {
        let mut helpers = Helpers::default();
        let mut rules = Vec::new();
        grammar.for_each_symbol(&mut |_, _, symbol| {
            let mut groups = Vec::new();
            match &symbol.kind {
                SymbolKind::Group(parts) if needs_helper(parts) => groups.push(&parts[..]),
                SymbolKind::Group(_) => {}
                _ => {
                    let markers = symbol.parts().iter().filter(|part| part.marker().is_some());
                    groups.extend(markers.map(std::slice::from_ref));
                }
            }
            for group in groups {
                if helpers.name_for(group).is_none() {
                    rules.push(helpers.add(group, symbol.span));
                }
            }
        });
        grammar.rules.append(&mut rules);
        helpers
    }

    /// The name of the helper for the symbols of a group, if it has one.
    pub fn name_for(&self, group: &[Symbol]) -> Option<&str> {
        let wanted = shape(group);
        let index = self.shapes.iter().position(|known| *known == wanted)?;
        Some(&self.names[index])
    }

    fn add(&mut self, group: &[Symbol], span: Span) -> Rule {
        let slots = shape(group);
        let text = format!("{}`{}", describe(&slots), self.names.len());
        let count = slots.iter().filter(|slot| slot.marker.is_none()).count();
        let mut parameters = Vec::new();
        let mut symbols = Vec::new();
        for slot in &slots {
            let mut symbol = match slot.marker {
                Some(marker) => Symbol::new(SymbolKind::Marker(marker), span),
                None => {
                    let text = parameter_name(parameters.len(), count);
                    let symbol = Symbol::named(&text, span);
                    parameters.push(Text { text, span });
                    symbol
                }
            };
            symbol.is_chosen = slot.is_selected;
            symbols.push(symbol);
        }
        self.shapes.push(slots);
        self.names.push(text.clone());
        Rule {
            conditions: Vec::new(),
            is_inline: true,
            visibility: Visibility::Private,
            name: Text { text, span },
            parameters,
            ty: None,
            alternatives: vec![Alternative::plain(symbols, span)],
            head: span,
        }
    }

    pub fn term(&self, symbol: &Symbol) -> Term {
        let span = symbol.span;
        let (head, arguments) = match &symbol.kind {
            SymbolKind::Plain(spelling) => (Head::Written(spelling.clone()), Vec::new()),
            SymbolKind::Recovery => (Head::Error, Vec::new()),
            SymbolKind::Call(callee, arguments) => (
                Head::Written(Spelling::name(callee.clone())),
                self.terms(arguments),
            ),
            SymbolKind::Repeat(inner, modifier) => {
                (Head::Library(repetition(*modifier)), vec![self.term(inner)])
            }
            SymbolKind::Marker(_) => return self.call_helper(std::slice::from_ref(symbol), span),
            SymbolKind::Group(parts) if needs_helper(parts) => {
                return self.call_helper(parts, span);
            }
            SymbolKind::Group(parts) => return self.group(parts, span),
        };
        Term {
            head,
            arguments,
            span,
        }
    }

    /// The terms of those of some symbols that are not `@L` or `@R`.
    pub fn terms_without_markers(&self, symbols: &[Symbol]) -> Vec<Term> {
        let others = symbols.iter().filter(|symbol| symbol.marker().is_none());
        others.map(|symbol| self.term(symbol)).collect()
    }

    fn terms(&self, symbols: &[Symbol]) -> Vec<Term> {
        symbols.iter().map(|symbol| self.term(symbol)).collect()
    }

    fn call_helper(&self, group: &[Symbol], span: Span) -> Term {
        let text = self
            .name_for(group)
            .expect("every group has been seen")
            .to_string();
        Term {
            head: Head::Written(Spelling {
                key: Key::Name(text.clone()),
                written: Text { text, span },
            }),
            arguments: self.terms_without_markers(group),
            span,
        }
    }

    /// A group with one or two selected symbols.
    fn group(&self, parts: &[Symbol], span: Span) -> Term {
        match ast::selected(parts)[..] {
            [0, last] if last > 1 && last + 1 == parts.len() => {
                let arguments = vec![
                    self.term(&parts[0]),
                    self.sequence(&parts[1..last]),
                    self.term(&parts[last]),
                ];
                library("separated_pair", arguments, span)
            }
            [first, second] => {
                let (left, right) = parts.split_at(second);
                library(
                    "pair",
                    vec![self.one_of(left, first, span), self.one_of(right, 0, span)],
                    span,
                )
            }
            ref only => self.one_of(parts, only[0], span),
        }
    }

    /// Some symbols, with the value of the one at `index`.
    fn one_of(&self, parts: &[Symbol], index: usize, span: Span) -> Term {
        let value = self.term(&parts[index]);
        match (&parts[..index], &parts[index + 1..]) {
            ([], []) => value,
            (before, []) => library("preceded", vec![self.sequence(before), value], span),
            ([], after) => library("terminated", vec![value, self.sequence(after)], span),
            (before, after) => library(
                "delimited",
                vec![self.sequence(before), value, self.sequence(after)],
                span,
            ),
        }
    }

    /// One symbol or more, whose values are not used.
    fn sequence(&self, parts: &[Symbol]) -> Term {
        if let [only] = parts {
            return self.term(only);
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        let span = parts[0].span.to(parts[parts.len() - 1].span);
        library(
            "pair",
            vec![self.sequence(left), self.sequence(right)],
            span,
        )
    }
}

fn library(name: &'static str, arguments: Vec<Term>, span: Span) -> Term {
    let head = Head::Library(name);
    Term {
        head,
        arguments,
        span,
    }
}

/// LALRPOP inlines `?` and `*`, and its lists are left-recursive.
fn repetition(modifier: Modifier) -> &'static str {
    match modifier {
        Modifier::Option => "ioption",
        Modifier::List => "ilist",
        Modifier::NonemptyList => "left_nonempty_list",
    }
}

fn needs_helper(group: &[Symbol]) -> bool {
    !matches!(ast::selected(group).len(), 1 | 2)
        || group.iter().any(|symbol| symbol.marker().is_some())
}

fn shape(group: &[Symbol]) -> Vec<Slot> {
    let selected = ast::selected(group);
    let slot = |(index, symbol): (usize, &Symbol)| Slot {
        marker: symbol.marker(),
        is_selected: selected.contains(&index),
    };
    group.iter().enumerate().map(slot).collect()
}

/// What to call the helper of a shape.
fn describe(slots: &[Slot]) -> &'static str {
    let has = |marker| slots.iter().any(|slot| slot.marker == Some(marker));
    let selected = slots.iter().filter(|slot| slot.is_selected).count();
    match (has(Marker::Left), has(Marker::Right)) {
        (true, true) => "located",
        (true, false) if slots.len() == 1 => "next_start",
        (false, true) if slots.len() == 1 => "last_end",
        (true, false) => "with_start",
        (false, true) => "with_end",
        _ if selected == 0 => "nothing",
        _ if selected == 3 => "triple",
        _ => "sequence",
    }
}

fn parameter_name(index: usize, count: usize) -> String {
    match count {
        1 => "X".to_string(),
        2..=26 => char::from(b'A' + index as u8).to_string(),
        _ => format!("X{}", index + 1),
    }
}
