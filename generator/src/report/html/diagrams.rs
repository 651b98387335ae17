//! A railroad diagram for each rule.
//!
//! A rule that has itself only at one end of its productions is a list, and is drawn as a loop. In
//! `list: item | list COMMA item`, the base is `item` and the repeated part is `COMMA item`. That is the
//! base again after one symbol, so `item` is drawn once, with `COMMA` on the way back.

use railroad::{
    Choice, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};

use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::report::markup::escape;
use crate::report::tables;
use crate::support::source::Sources;

/// A production with more symbols than this is wrapped.
const LONGEST_ROW: usize = 8;

type Part = Box<dyn Node>;

/// The name of a rule, its diagram and its numbered productions.
pub fn card(sources: &Sources, grammar: &Grammar, rule: NonterminalId) -> String {
    let nonterminal = &grammar.nonterminals[rule];
    let label = escape(&nonterminal.label);
    let place = escape(&sources.place(nonterminal.span));
    let diagram = Diagram::new(Sequence::<Part>::new(vec![
        Box::new(SimpleStart),
        body(grammar, rule),
        Box::new(SimpleEnd),
    ]));
    let width = diagram.width();
    let height = diagram.height();
    let mut productions = String::new();
    for &id in &nonterminal.productions {
        let number = tables::number(id);
        let text = escape(&tables::production(grammar, id));
        productions += &format!("<li id=\"production-{number}\" value=\"{number}\">{text}");
    }
    format!(
        "<article class=\"card\" id=\"rule-{rule}\"><h3>{label} <small>{place}</small></h3>\n\
         <div class=\"scroll\" style=\"--width:{width}px;--height:{height}px\">{diagram}</div>\
         <ol>{productions}</ol></article>\n"
    )
}

fn body(grammar: &Grammar, rule: NonterminalId) -> Part {
    let mut alternatives: Vec<&[Symbol]> = Vec::new();
    for &id in &grammar.nonterminals[rule].productions {
        alternatives.push(&grammar.productions[id].rhs);
    }
    for recursion in [Recursion::Left, Recursion::Right] {
        if let Some(list) = List::recognise(rule, &alternatives, recursion) {
            return list.draw(grammar);
        }
    }
    choice(grammar, &alternatives)
}

#[derive(Clone, Copy)]
enum Recursion {
    Left,
    Right,
}

struct List<'a> {
    recursion: Recursion,
    /// The productions that do not have the rule in them.
    bases: Vec<&'a [Symbol]>,
    /// The other productions, without the rule.
    repeated: Vec<&'a [Symbol]>,
}

impl<'a> List<'a> {
    fn recognise(
        rule: NonterminalId,
        alternatives: &[&'a [Symbol]],
        recursion: Recursion,
    ) -> Option<List<'a>> {
        let itself = Symbol::Nonterminal(rule);
        let mut bases = Vec::new();
        let mut repeated = Vec::new();
        for &symbols in alternatives {
            if !symbols.contains(&itself) {
                bases.push(symbols);
                continue;
            }
            let rest = match recursion {
                Recursion::Left => symbols.strip_prefix(&[itself])?,
                Recursion::Right => symbols.strip_suffix(&[itself])?,
            };
            if rest.contains(&itself) {
                return None;
            }
            repeated.push(rest);
        }
        if bases.is_empty() || repeated.is_empty() {
            return None;
        }
        Some(List {
            recursion,
            bases,
            repeated,
        })
    }

    fn draw(&self, grammar: &Grammar) -> Part {
        let base = choice(grammar, &self.bases);
        if let Some(separators) = self.separators() {
            return Box::new(Repeat::new(base, choice(grammar, &separators)));
        }
        let repeated = Repeat::new(choice(grammar, &self.repeated), Empty);
        let repeated: Part = Box::new(Optional::new(repeated));
        Box::new(Sequence::new(match self.recursion {
            Recursion::Left => vec![base, repeated],
            Recursion::Right => vec![repeated, base],
        }))
    }

    /// What stands between the elements, if the list only repeats its one base.
    fn separators(&self) -> Option<Vec<&'a [Symbol]>> {
        let [element] = self.bases[..] else {
            return None;
        };
        if element.is_empty() {
            return None;
        }
        let mut separators = Vec::new();
        for &symbols in &self.repeated {
            let separator = match self.recursion {
                Recursion::Left => symbols.strip_suffix(element)?,
                Recursion::Right => symbols.strip_prefix(element)?,
            };
            // The way back runs from right to left, so several symbols would not read well there.
            if separator.len() > 1 {
                return None;
            }
            separators.push(separator);
        }
        Some(separators)
    }
}

fn choice(grammar: &Grammar, alternatives: &[&[Symbol]]) -> Part {
    if let [only] = alternatives {
        return sequence(grammar, only);
    }
    let parts = alternatives
        .iter()
        .map(|symbols| sequence(grammar, symbols));
    Box::new(Choice::new(parts.collect()))
}

fn sequence(grammar: &Grammar, symbols: &[Symbol]) -> Part {
    if symbols.is_empty() {
        Box::new(Empty)
    } else if symbols.len() <= LONGEST_ROW {
        row(grammar, symbols)
    } else {
        let rows = symbols.chunks(LONGEST_ROW).map(|part| row(grammar, part));
        Box::new(Stack::new(rows.collect()))
    }
}

fn row(grammar: &Grammar, symbols: &[Symbol]) -> Part {
    let mut parts: Vec<Part> = Vec::new();
    for &symbol in symbols {
        let label = grammar.label(symbol).to_string();
        parts.push(match symbol {
            Symbol::Terminal(_) => Box::new(Terminal::new(label)),
            Symbol::Nonterminal(rule) => {
                Box::new(Link::new(NonTerminal::new(label), format!("#rule-{rule}")))
            }
        });
    }
    Box::new(Sequence::new(parts))
}
