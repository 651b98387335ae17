//! `%layout`: makes tokens of the line breaks and the indentation in skipped text.
//!
//! Nothing is supplied until the next token shows, so blank lines and lines with only a comment give nothing.
//!
//! ```text
//! if a:         IF NAME COLON
//!     b (       NL INDENT NAME OPEN
//!   c)          NAME CLOSE           no line counts inside a bracket
//! d             NL DEDENT NAME       and at the end, NL
//! ```
//!
//! A repair can insert or delete a bracket or one of these tokens. The layout then goes on as if the text had been so.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use super::stack::SharedStack;
use super::tables::{LayoutTables, MISALIGNED, Rule};
use crate::automaton::machine::Terminal;
use crate::lines::after_byte_order_mark;

const OPENS: u32 = 1;
const CLOSES: u32 = 2;
const TAB_STOP: usize = 8;

/// A rule with the bytes that it stands for.
#[derive(Clone, Copy)]
pub(crate) struct Match {
    pub rule: Rule,
    pub start: usize,
    pub end: usize,
}

/// The part of the layout that skipped text and ordinary tokens change.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    open_brackets: usize,
    /// Whether the next token is the first of its line.
    pub is_new: bool,
    /// If so, where the first line break since the last token is, and where the last one ends.
    first_break: usize,
    start: usize,
}

/// The width of an indentation, by two measures of a tab. Two indentations can be compared only if both agree.
#[derive(Clone, Copy, Default, PartialEq)]
struct Width {
    columns: usize,
    characters: usize,
}

/// An open block.
#[derive(Clone, Copy)]
struct Block {
    width: Width,
    /// Whether the parser takes it to be open, and so waits for its `DEDENT`.
    needs_dedent: bool,
    /// Whether only a repair has opened it. It then ends with the next line that is no deeper.
    is_made_up: bool,
}

#[derive(Clone)]
pub(crate) struct Layout {
    pub line: Line,
    /// Whether there has been a token since the last `NL`.
    needs_newline: bool,
    blocks: SharedStack<Block>,
    /// A wrong width that has been reported, and the one that it is taken for.
    excused: Option<(Width, Width)>,
}

impl Layout {
    pub(crate) fn new(bytes: &[u8]) -> Layout {
        let start = after_byte_order_mark(bytes);
        Layout {
            line: Line {
                open_brackets: 0,
                is_new: true,
                first_break: start,
                start,
            },
            needs_newline: false,
            blocks: SharedStack::new(),
            excused: None,
        }
    }

    #[inline(always)]
    pub(crate) fn note_skipped(&mut self, bytes: &[u8], span: Range<usize>) {
        if self.line.open_brackets > 0 {
            return;
        }
        for at in span {
            if matches!(bytes[at], b'\n' | b'\r') {
                if !self.line.is_new {
                    self.line.is_new = true;
                    self.line.first_break = at;
                }
                self.line.start = at + 1;
            }
        }
    }

    #[inline(always)]
    pub(crate) fn note_token(&mut self, tables: &LayoutTables, terminal: Terminal) {
        match bracket(tables, terminal) {
            OPENS => self.line.open_brackets += 1,
            CLOSES => self.line.open_brackets = self.line.open_brackets.saturating_sub(1),
            _ => {}
        }
    }

    /// Follows a repair that takes away a token which the lexer has given.
    pub(crate) fn undo_token(&mut self, tables: &LayoutTables, terminal: Terminal) {
        // A closing bracket that is deleted mostly has no partner, and then it has not been counted.
        let is_inside = self.line.open_brackets > 0;
        match bracket(tables, terminal) {
            OPENS if is_inside => self.line.open_brackets -= 1,
            CLOSES if is_inside => self.line.open_brackets += 1,
            _ => {}
        }
    }

    /// Follows a repair after which the parser has one more block open than the text.
    pub(crate) fn open_block(&mut self) {
        self.blocks.push(Block {
            width: self.width(),
            needs_dedent: true,
            is_made_up: true,
        });
    }

    /// Follows a repair after which the parser has one block fewer open than the text.
    pub(crate) fn close_block(&mut self) {
        let mut closed = Vec::new();
        while let Some(block) = self.blocks.pop() {
            closed.push(Block {
                needs_dedent: false,
                ..block
            });
            if block.needs_dedent {
                break;
            }
        }
        while let Some(block) = closed.pop() {
            self.blocks.push(block);
        }
    }

    fn width(&self) -> Width {
        self.blocks
            .last()
            .map_or(Width::default(), |block| block.width)
    }

    /// Pushes what comes before the first token of a line, which is at `at`. The last that it pushes comes first.
    #[inline]
    pub(crate) fn begin_line(
        &mut self,
        tables: &LayoutTables,
        bytes: &[u8],
        at: usize,
        stack: &mut Vec<Match>,
    ) {
        let indentation = Match {
            rule: tables.indent,
            start: self.line.start,
            end: at,
        };
        let mut width = measure(&bytes[self.line.start..at]);
        if width != self.width() || self.blocks.last().is_some_and(|block| block.is_made_up) {
            match self.excused {
                Some((wrong, right)) if wrong == width => width = right,
                _ => self.excused = None,
            }
            self.change_block(tables, width, indentation, stack);
        } else {
            self.excused = None;
        }
        if self.needs_newline {
            stack.push(line_break(tables, bytes, self.line.first_break));
        }
        self.needs_newline = true;
        self.line.is_new = false;
    }

    fn change_block(
        &mut self,
        tables: &LayoutTables,
        mut width: Width,
        indentation: Match,
        stack: &mut Vec<Match>,
    ) {
        let order = width.columns.cmp(&self.width().columns);
        if order == Ordering::Greater && width.characters > self.width().characters {
            self.blocks.push(Block {
                width,
                needs_dedent: true,
                is_made_up: false,
            });
            stack.push(indentation);
            return;
        }
        let open = self
            .blocks
            .downwards()
            .map(|block| block.width)
            .chain([Width::default()]);
        let mut nearest = self.width();
        for other in open {
            if other.columns.abs_diff(width.columns) < nearest.columns.abs_diff(width.columns) {
                nearest = other;
            }
            if other.columns <= width.columns {
                break;
            }
        }
        let is_misaligned = nearest != width;
        if is_misaligned {
            self.excused = Some((width, nearest));
            width = nearest;
            stack.push(Match {
                rule: MISALIGNED,
                start: indentation.end,
                end: indentation.end,
            });
        }
        while let Some(block) = self.blocks.last().copied() {
            if block.width == width && !block.is_made_up || block.width.columns < width.columns {
                break;
            }
            self.end_block(tables, indentation.end, stack);
        }
    }

    fn end_block(&mut self, tables: &LayoutTables, at: usize, stack: &mut Vec<Match>) {
        if self.blocks.pop().is_some_and(|block| block.needs_dedent) {
            stack.push(Match {
                rule: tables.dedent,
                start: at,
                end: at,
            });
        }
    }

    /// As `begin_line`, at the end of the text. `last_end` is that of the last token.
    pub(crate) fn finish(
        &mut self,
        tables: &LayoutTables,
        bytes: &[u8],
        last_end: usize,
        stack: &mut Vec<Match>,
    ) {
        let mut newline = Match {
            rule: tables.newline,
            start: last_end,
            end: last_end,
        };
        if self.line.is_new && self.needs_newline {
            newline = line_break(tables, bytes, self.line.first_break);
        }
        while !self.blocks.is_empty() {
            self.end_block(tables, newline.end, stack);
        }
        if self.needs_newline {
            stack.push(newline);
        }
        self.needs_newline = false;
        self.line.is_new = false;
    }
}

#[inline(always)]
fn bracket(tables: &LayoutTables, terminal: Terminal) -> u32 {
    if terminal < tables.brackets.len() {
        tables.brackets.get(terminal)
    } else {
        0
    }
}

fn line_break(tables: &LayoutTables, bytes: &[u8], start: usize) -> Match {
    let length = if bytes[start..].starts_with(b"\r\n") {
        2
    } else {
        1
    };
    Match {
        rule: tables.newline,
        start,
        end: start + length,
    }
}

/// The width of the blanks that a line starts with. A form feed starts the count again, as in Python.
#[inline]
fn measure(line: &[u8]) -> Width {
    let mut width = Width::default();
    for &byte in line {
        match byte {
            b' ' => width.columns += 1,
            b'\t' => width.columns += TAB_STOP - width.columns % TAB_STOP,
            0x0c => {
                width = Width::default();
                continue;
            }
            _ => break,
        }
        width.characters += 1;
    }
    width
}
