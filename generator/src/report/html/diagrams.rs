//! A railroad diagram for each rule.

use railroad::{
    Choice, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};

use super::escape;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};
use crate::report::tables;
use crate::support::source::Sources;

/// A production with more symbols than this is wrapped.
const ROW: usize = 8;

type Part = Box<dyn Node>;

pub fn card(sources: &Sources, grammar: &Grammar, rule: NonterminalId) -> String {
    let nonterminal = &grammar.nonterminals[rule];
    let diagram = Diagram::new(Sequence::<Part>::new(vec![
        Box::new(SimpleStart),
        body(grammar, rule),
        Box::new(SimpleEnd),
    ]));
    let line = |&id: &ProductionId| {
        format!(
            "<li id=\"production-{0}\" value=\"{0}\">{1}",
            id.0 + 1,
            escape(&tables::production(grammar, id))
        )
    };
    format!(
        "<article class=\"card\" id=\"rule-{rule}\"><h3>{} <small>{}</small></h3>\n<div class=\"scroll\" style=\"--width:{}px;--height:{}px\">{diagram}</div><ol>{}</ol></article>\n",
        escape(&nonterminal.label),
        escape(&sources.place(nonterminal.span)),
        diagram.width(),
        diagram.height(),
        nonterminal.productions.iter().map(line).collect::<String>()
    )
}

/// A rule that has itself only at one end is a list, and is drawn as a loop.
fn body(grammar: &Grammar, rule: NonterminalId) -> Part {
    let itself = Symbol::Nonterminal(rule);
    let all: Vec<&[Symbol]> = grammar.nonterminals[rule]
        .productions
        .iter()
        .map(|&id| &grammar.productions[id].rhs[..])
        .collect();
    let (recursive, plain): (Vec<&[Symbol]>, Vec<&[Symbol]>) =
        all.iter().partition(|rhs| rhs.contains(&itself));
    for is_left in [true, false] {
        let rests = recursive.iter().map(|rhs| {
            if is_left {
                rhs.strip_prefix(&[itself])
            } else {
                rhs.strip_suffix(&[itself])
            }
        });
        let rests: Option<Vec<&[Symbol]>> = rests
            .map(|rest| rest.filter(|rest| !rest.contains(&itself)))
            .collect();
        let Some(rests) = rests.filter(|rests| !rests.is_empty() && !plain.is_empty()) else {
            continue;
        };
        let between = |rest: &&'_ [Symbol]| {
            if is_left {
                rest.strip_suffix(plain[0])
            } else {
                rest.strip_prefix(plain[0])
            }
            .map(<[Symbol]>::to_vec)
        };
        // The way back runs from right to left, so only a separator of one symbol reads well there.
        let separators: Option<Vec<Vec<Symbol>>> = rests
            .iter()
            .map(|rest| between(rest).filter(|separator| separator.len() < 2))
            .collect();
        if let Some(separators) = separators.filter(|_| plain.len() == 1 && !plain[0].is_empty()) {
            return Box::new(Repeat::new(
                choice(grammar, &plain),
                choice(grammar, &separators),
            ));
        }
        let mut parts: Vec<Part> = vec![
            choice(grammar, &plain),
            Box::new(Optional::new(Repeat::new(choice(grammar, &rests), Empty))),
        ];
        parts.rotate_left(usize::from(!is_left));
        return Box::new(Sequence::new(parts));
    }
    choice(grammar, &all)
}

fn choice(grammar: &Grammar, sides: &[impl AsRef<[Symbol]>]) -> Part {
    let symbol = |&symbol: &Symbol| -> Part {
        let label = grammar.label(symbol).to_string();
        match symbol {
            Symbol::Terminal(_) => Box::new(Terminal::new(label)),
            Symbol::Nonterminal(rule) => {
                Box::new(Link::new(NonTerminal::new(label), format!("#rule-{rule}")))
            }
        }
    };
    let row = |symbols: &[Symbol]| -> Part {
        Box::new(Sequence::new(symbols.iter().map(symbol).collect()))
    };
    let side = |symbols: &[Symbol]| match symbols.len() {
        0 => Box::new(Empty),
        1..=ROW => row(symbols),
        _ => Box::new(Stack::new(symbols.chunks(ROW).map(row).collect())),
    };
    match sides {
        [only] => side(only.as_ref()),
        _ => Box::new(Choice::new(
            sides.iter().map(|symbols| side(symbols.as_ref())).collect(),
        )),
    }
}
