//! Makes an arena of a log, from the end of the text to its start.
//!
//! A node is written once all of its children are, so the elements come out in reverse preorder. Skipped text belongs
//! to the lowest node that has the tokens on both its sides, so no node but the root starts or ends with any.
//!
//! With `sum: N | sum "+" N [@name add]`, the text `1 +2` has the log `1`, reduce, `+`, `2`, reduce:
//!
//! | Event | Steps that are left, the next one last | Written |
//! |---|---|---|
//! | reduce `sum "+" N` | start, symbol, symbol, symbol | |
//! | `2`, `+` | start, symbol | `2`, `+` |
//! | reduce `N` | start, start, symbol | |
//! | `1` | | the blank, which goes outside the node that has just been opened; `1`, `Sum`, `Add` |
//!
//! Whatever positions the tokens have, the leaves cover the text once: each is cut to what lies before the next.

use alloc::vec::Vec;
use core::ops::Range;

use super::arena::{Arena, Element};
use super::log::{Event, Leaf, Log};
use super::shapes::{Field, KindNumber, Shapes, Step};

/// How far a parse has come.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub is_accepted: bool,
    /// From here on, text between tokens has not been read.
    pub unread_from: usize,
}

/// A node whose end has been met.
struct OpenNode {
    kind: KindNumber,
    field: Field,
    /// The index in `elements` of the last thing under it.
    first: usize,
}

/// What is left of the steps of a production whose left-hand side has the name `outer`.
#[derive(Default)]
struct Steps {
    indexes: Range<u32>,
    outer: Field,
}

/// What comes after the steps of the present production.
enum Waiting {
    Steps(Steps),
    Step(Step),
}

impl Steps {
    /// Has them wait while something within the production is read.
    #[inline(always)]
    fn suspend(&mut self, waiting: &mut Vec<Waiting>) {
        if !self.indexes.is_empty() {
            waiting.push(Waiting::Steps(core::mem::take(self)));
        }
    }
}

struct Assembler<'a> {
    text: &'a [u8],
    shapes: &'static Shapes,
    skips: Vec<Leaf>,
    unread_from: usize,
    /// In reverse preorder. The `start` of each is the length of its own text so far.
    elements: Vec<Element>,
    open: Vec<OpenNode>,
    /// How many of the open nodes have some text already.
    with_text: usize,
    /// Where the text starts that has its leaves.
    limit: usize,
    /// Where in `elements` the text goes that lies between the next token and `limit`.
    gap_index: usize,
}

/// It is inlined so that `shapes` is a constant, whose tables have known widths.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn assemble(
    shapes: &'static Shapes,
    mut log: Log,
    text: &[u8],
    extent: Extent,
) -> Arena {
    log.write_junk(u32::MAX);
    let mut assembler = Assembler {
        text,
        shapes,
        skips: log.skips,
        unread_from: extent.unread_from,
        elements: Vec::with_capacity(log.events.len() * 3 / 2 + 4),
        open: Vec::new(),
        with_text: 1,
        limit: text.len(),
        gap_index: 0,
    };
    assembler.open_node(shapes.root(), 0);
    let has_remains = !extent.is_accepted && !log.events.is_empty();
    if has_remains {
        assembler.open_node(shapes.error(), 0);
    }
    assembler.read(shapes, &log.events);
    drop(log.events);
    if has_remains {
        assembler.close_node();
    }
    assembler.fill_gap(0);
    assembler.close_node();
    Arena {
        elements: in_preorder(assembler.elements),
        shapes,
        length: text.len(),
    }
}

impl Assembler<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&mut self, shapes: &Shapes, events: &[Event]) {
        let mut events = events.iter().rev();
        let mut waiting = Vec::new();
        let mut present = Steps::default();
        loop {
            let step = match present.indexes.next_back() {
                Some(index) => shapes.step(index, present.outer),
                None => match waiting.pop() {
                    Some(Waiting::Steps(steps)) => {
                        present = steps;
                        continue;
                    }
                    Some(Waiting::Step(step)) => step,
                    None if events.len() == 0 => return,
                    // With no step left, the events are those of the next symbol of the parser's stack.
                    None => Step::Symbol(0),
                },
            };
            match (step, events.clone().next()) {
                (Step::Start, _) => self.close_node(),
                (step, Some(&Event::Junk(count))) => {
                    _ = events.next();
                    present.suspend(&mut waiting);
                    waiting.push(Waiting::Step(step));
                    self.open_error(count, 0, &mut waiting);
                }
                (Step::End(kind, field), _) => self.open_node(kind, field),
                (Step::Symbol(field), _) => match events.next() {
                    Some(&Event::Token(token)) => self.add_token(token, field),
                    Some(&Event::Missing(kind)) => self.add_leaf(kind, field | Element::MISSING, 0),
                    Some(&Event::Error(count)) => {
                        present.suspend(&mut waiting);
                        self.open_error(count, field, &mut waiting);
                    }
                    Some(&Event::Reduce(production)) => {
                        present.suspend(&mut waiting);
                        present.indexes = shapes.steps_of(production);
                        present.outer = field;
                    }
                    Some(Event::Junk(_)) | None => {}
                },
            }
        }
    }

    #[inline(always)]
    fn open_node(&mut self, kind: KindNumber, field: Field) {
        let first = self.elements.len();
        self.open.push(OpenNode { kind, field, first });
    }

    #[inline(always)]
    fn open_error(&mut self, symbols: u32, field: Field, waiting: &mut Vec<Waiting>) {
        self.open_node(self.shapes.error(), field);
        waiting.push(Waiting::Step(Step::Start));
        for _ in 0..symbols {
            waiting.push(Waiting::Step(Step::Symbol(0)));
        }
    }

    #[inline(always)]
    fn close_node(&mut self) {
        let Some(node) = self.open.pop() else { return };
        self.add(node.kind, node.field, 0, self.elements.len() - node.first);
        if self.with_text > self.open.len() {
            self.with_text = self.open.len();
            self.gap_index = self.elements.len();
        }
    }

    /// Adds an element with `length` bytes of its own, and with the last `count` elements under it.
    #[inline(always)]
    #[allow(clippy::cast_possible_truncation)]
    fn add(&mut self, kind: KindNumber, label: u16, length: usize, count: usize) {
        self.elements.push(Element {
            kind,
            label,
            start: length as u32,
            parent: 0,
            size: count as u32 + 1,
        });
    }

    #[inline(always)]
    fn add_leaf(&mut self, kind: KindNumber, label: u16, length: usize) {
        self.add(kind, label | Element::LEAF, length, 0);
    }

    /// The last offset between two characters that is not after `offset` or `limit`.
    #[inline(always)]
    fn clamp(&self, offset: u32) -> usize {
        let mut offset = self.limit.min(offset as usize);
        while self
            .text
            .get(offset)
            .is_some_and(|byte| byte & 0xc0 == 0x80)
            && self.shapes.is_utf8
        {
            offset -= 1;
        }
        offset
    }

    #[inline(always)]
    fn add_token(&mut self, token: Leaf, field: Field) {
        let mut start = self.clamp(token.start);
        let mut end = self.clamp(token.end);
        if token.start == token.end && token.kind == self.shapes.unparsed() {
            // Nothing says where this error of the lexer ends, so it reaches to the next token.
            let rest = self.text[start..self.limit].trim_ascii_start();
            start = self.limit - rest.len();
            end = start + rest.trim_ascii_end().len();
        }
        if start >= end {
            // Such a token has no place of its own. It stays with its neighbour in the tree.
            return self.add_leaf(token.kind, field, 0);
        }
        if end < self.limit {
            self.fill_gap(end);
        }
        self.add_leaf(token.kind, field, end - start);
        self.limit = start;
        self.with_text = self.open.len();
        self.gap_index = self.elements.len();
    }

    /// Makes leaves of the text from `start` to `limit`.
    #[inline(always)]
    fn fill_gap(&mut self, start: usize) {
        let first = self.elements.len();
        if self.limit > self.unread_from.max(start) {
            self.add_unread(start);
        }
        while let Some(&skip) = self.skips.last().filter(|skip| skip.end as usize > start) {
            self.add_skipped(self.shapes.skipped(), self.clamp(skip.end));
            self.add_skipped(skip.kind, self.clamp(skip.start).max(start));
            if (skip.start as usize) < start {
                // A token of `%layout` lies within it.
                break;
            }
            _ = self.skips.pop();
        }
        self.add_skipped(self.shapes.skipped(), start);

        let count = self.elements.len() - first;
        if self.gap_index < first {
            self.elements[self.gap_index..].rotate_right(count);
        }
        for node in &mut self.open[self.with_text..] {
            node.first += count;
        }
    }

    /// Makes a leaf of the text from `start` to `limit`, if there is any.
    #[inline(always)]
    fn add_skipped(&mut self, kind: KindNumber, start: usize) {
        if start < self.limit {
            self.add_leaf(kind, 0, self.limit - start);
            self.limit = start;
        }
    }

    #[cold]
    fn add_unread(&mut self, start: usize) {
        let start = start.max(self.clamp(u32::try_from(self.unread_from).unwrap_or(u32::MAX)));
        if !self.text[start..self.limit].trim_ascii().is_empty() {
            self.add_skipped(self.shapes.unparsed(), start);
            self.add(self.shapes.error(), 0, 0, 1);
        }
    }
}

/// Turns the elements round, and gives each its start and its parent.
#[allow(clippy::cast_possible_truncation)]
fn in_preorder(mut elements: Vec<Element>) -> Vec<Element> {
    elements.reverse();
    let mut offset = 0_u32;
    let mut parent = 0;
    for index in 1..elements.len() {
        while parent + elements[parent].size as usize <= index {
            parent = elements[parent].parent as usize;
        }
        let element = &mut elements[index];
        element.parent = parent as u32;
        let length = core::mem::replace(&mut element.start, offset);
        // Only a text that was too long to parse has more bytes than this holds, and it is one leaf.
        offset = offset.wrapping_add(length);
        if element.size > 1 {
            parent = index;
        }
    }
    elements.shrink_to_fit();
    elements
}
