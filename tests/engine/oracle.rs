//! What a parse must give, by the canonical LR(1) reference.

use trilith_tests::random::{Symbol, digest};
use trilith_tests::reference::{Move, Reference};
use trilith_tests::variants::Variant;

use crate::subjects::{Fault, Item};

pub struct Oracle<'a> {
    variant: &'a Variant,
    reference: Reference<'a>,
}

#[derive(Clone, Copy)]
struct Cell {
    value: usize,
    start: usize,
    end: usize,
    /// The index in the input of its first item, and of the one after its last.
    items: (usize, usize),
}

/// `$span` for the items of `input` from `first` up to `after`. Those that a repair made up are empty.
fn span(input: &[Item], (first, after): (usize, usize)) -> [usize; 2] {
    let is_real = |item: &&Item| item.start < item.end;
    let real: Vec<&Item> = input[first..after].iter().filter(is_real).collect();
    if let (Some(first), Some(last)) = (real.first(), real.last()) {
        return [first.start, last.end];
    }
    [input[..first]
        .iter()
        .rfind(is_real)
        .map_or(0, |item| item.end); 2]
}

impl<'a> Oracle<'a> {
    pub fn new(variant: &'a Variant) -> Self {
        Oracle {
            variant,
            reference: Reference::new(&variant.whole),
        }
    }

    /// The value or the first error, if no action fails.
    pub fn parse(&self, input: &[Item]) -> Result<usize, Fault> {
        let mut sentence: Vec<usize> = input.iter().map_while(|item| item.token).collect();
        let length = sentence.len();
        let as_given = self.reference.parse(&sentence);
        if let Err((index, expected)) = &as_given
            && *index < length
        {
            return Err(self.syntax_error(*index, expected));
        }
        if length < input.len() {
            return Err(Fault::Lexer { index: length });
        }
        sentence.extend(self.variant.eof);
        match (self.reference.parse(&sentence), as_given) {
            (Ok(moves), _) | (_, Ok(moves)) => Ok(self.value(&moves, input)),
            (_, Err((index, expected))) => Err(self.syntax_error(index, &expected)),
        }
    }

    fn syntax_error(&self, index: usize, expected: &[usize]) -> Fault {
        let mut expected = expected.to_vec();
        expected
            .retain(|&token| Some(token) != self.variant.eof && Some(token) != self.variant.error);
        Fault::Syntax { index, expected }
    }

    fn value(&self, moves: &[Move], input: &[Item]) -> usize {
        let mut stack = Vec::new();
        let mut read = 0;
        let mut last_end = 0;
        for &step in moves {
            let cell = match step {
                Move::Shift(_) => match input.get(read) {
                    Some(&Item {
                        value, start, end, ..
                    }) => {
                        read += 1;
                        Cell {
                            value,
                            start,
                            end,
                            items: (read - 1, read),
                        }
                    }
                    None => Cell {
                        value: 0,
                        start: last_end,
                        end: last_end,
                        items: (read, read),
                    },
                },
                Move::Reduce(production) => {
                    let length = self.variant.whole.productions[production].rhs.len();
                    let children = stack.split_off(stack.len() - length);
                    self.reduce(production, &children, last_end, &input[..read])
                }
            };
            last_end = cell.end;
            stack.push(cell);
        }
        stack[0].value
    }

    /// `read` is the input so far.
    fn reduce(&self, production: usize, children: &[Cell], end: usize, read: &[Item]) -> Cell {
        if self.variant.passes_on(production) {
            return children[0];
        }
        let rhs = &self.variant.whole.productions[production].rhs;
        let mut parts = Vec::new();
        for (child, &symbol) in children.iter().zip(rhs) {
            if Some(symbol) != self.variant.eof.map(Symbol::Token) {
                parts.push(child.value);
            }
        }
        let start = children.first().map_or(end, |first| first.start);
        if self.variant.has_positions {
            let solid = children
                .iter()
                .zip(rhs)
                .find(|&(child, symbol)| match symbol {
                    Symbol::Rule(rule) if self.reference.nullable.contains(rule) => {
                        child.start != child.end
                    }
                    _ => true,
                });
            parts.extend([start, end, solid.map_or(end, |(solid, _)| solid.start)]);
        }
        let items = (
            children.first().map_or(read.len(), |first| first.items.0),
            read.len(),
        );
        if self.variant.has_span(production) {
            parts.extend(span(read, items));
        }
        if let Some(place) = self.variant.spanned_symbol(production) {
            parts.extend(span(read, children[place].items));
        }
        Cell {
            items,
            value: digest(production, &parts),
            start,
            end,
        }
    }
}
