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
//! A repair can insert or delete a bracket or one of these tokens, and an `error` production can drop them. The layout
//! then goes on as if the text had been so.

use alloc::vec::Vec;
use core::ops::Range;

use super::blocks::{Blocks, Step, Width};
use super::tables::{CHANGE_OF_BLOCK, LayoutTables, LexerTables, MISALIGNED, Rule};
use crate::automaton::machine::Terminal;
use crate::lines::after_byte_order_mark;
use crate::source::upcoming::Presence;

const OPENS: u32 = 1;
const CLOSES: u32 = 2;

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
    pub open_brackets: usize,
    /// Whether the next token is the first of its line.
    pub is_new: bool,
    /// If so, where the first line break since the last token is, and where the last one ends.
    first_break: usize,
    start: usize,
}

/// A token that the layout has to know of if a repair puts it in or takes it out.
#[derive(Clone, Copy)]
pub(crate) enum Repaired {
    Indent,
    Dedent,
    Bracket(Terminal),
}

impl Repaired {
    pub(crate) fn of(tables: &LexerTables, terminal: Terminal) -> Option<Repaired> {
        let layout = tables.layout.as_ref()?;
        if tables.token(layout.indent) == Some(terminal) {
            Some(Repaired::Indent)
        } else if tables.token(layout.dedent) == Some(terminal) {
            Some(Repaired::Dedent)
        } else if bracket(layout, terminal) != 0 {
            Some(Repaired::Bracket(terminal))
        } else {
            None
        }
    }
}

#[derive(Clone)]
pub(crate) struct Layout {
    pub line: Line,
    /// Whether there has been a token since the last `NL`.
    needs_newline: bool,
    /// Whether the last closing bracket of this line had a partner, and so has been counted.
    has_closed: bool,
    blocks: Blocks,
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
            has_closed: false,
            blocks: Blocks::new(),
        }
    }

    #[inline(always)]
    pub(crate) fn note_skipped(&mut self, bytes: &[u8], span: Range<usize>) {
        if self.line.open_brackets > 0 {
            return;
        }
        let skipped = &bytes[span.clone()];
        // Most of it is one space, which needs no loop.
        if skipped == b" " {
            return;
        }
        let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let Some(last) = skipped.iter().rposition(is_break) else {
            return;
        };
        self.line.start = span.start + last + 1;
        if !self.line.is_new {
            self.line.is_new = true;
            self.line.first_break = span.start + skipped.iter().position(is_break).unwrap_or(last);
        }
    }

    #[inline(always)]
    pub(crate) fn note_token(&mut self, tables: &LayoutTables, terminal: Terminal) {
        match bracket(tables, terminal) {
            OPENS => self.line.open_brackets += 1,
            CLOSES => {
                self.has_closed = self.line.open_brackets > 0;
                self.line.open_brackets = self.line.open_brackets.saturating_sub(1);
            }
            _ => {}
        }
    }

    /// Follows a repair that takes away a token which the lexer has given.
    fn undo_token(&mut self, tables: &LayoutTables, terminal: Terminal) {
        let is_inside = self.line.open_brackets > 0;
        match bracket(tables, terminal) {
            OPENS if is_inside => self.line.open_brackets -= 1,
            // Its partner has been read already, and is now left without one.
            OPENS => self.has_closed = false,
            CLOSES if is_inside || self.has_closed => self.line.open_brackets += 1,
            _ => {}
        }
    }

    /// Whether `follow_repair` may change anything.
    pub(crate) fn is_changed_by(&self, change: Repaired, presence: Presence) -> bool {
        match (change, presence) {
            (Repaired::Bracket(_), Presence::Removed) => {
                self.line.open_brackets > 0 || self.has_closed
            }
            _ => true,
        }
    }

    /// Goes on as if the text had this token, or did not have it. `stack` has the matches that are waiting.
    pub(crate) fn follow_repair(
        &mut self,
        tables: &LayoutTables,
        change: Repaired,
        presence: Presence,
        stack: &mut Vec<Match>,
    ) {
        match (change, presence) {
            (Repaired::Indent, Presence::Removed) if self.blocks.is_finished() => {
                // The `DEDENT` of this block is waiting already.
                if let Some(index) = stack.iter().rposition(|found| found.rule == tables.dedent) {
                    _ = stack.remove(index);
                }
            }
            (Repaired::Indent, Presence::Inserted) => self.blocks.make_up_block(),
            (Repaired::Dedent, Presence::Removed) => self.blocks.keep_block(),
            (Repaired::Indent | Repaired::Dedent, _) => self.blocks.hide_block(),
            (Repaired::Bracket(terminal), Presence::Inserted) => self.note_token(tables, terminal),
            (Repaired::Bracket(terminal), Presence::Removed) => self.undo_token(tables, terminal),
        }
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
        // The first line starts after a byte-order mark, unless a token has that in it.
        self.line.start = self.line.start.min(at);
        if self
            .blocks
            .begin_line(Width::of(&bytes[self.line.start..at]))
        {
            stack.push(Match {
                rule: CHANGE_OF_BLOCK,
                start: at,
                end: at,
            });
        }
        if self.needs_newline {
            stack.push(line_break(tables, bytes, self.line.first_break));
        }
        self.needs_newline = true;
        self.has_closed = false;
        self.line.is_new = false;
    }

    /// The next match that a `CHANGE_OF_BLOCK` at `at` stands for, if there is one more.
    pub(crate) fn change_block(
        &mut self,
        tables: &LayoutTables,
        at: usize,
        takes_indent: impl FnOnce() -> bool,
    ) -> Option<Match> {
        let (rule, start) = match self.blocks.next_step(takes_indent)? {
            Step::Indent => (tables.indent, self.line.start),
            Step::Dedent => (tables.dedent, at),
            Step::Misaligned => (MISALIGNED, at),
        };
        Some(Match {
            rule,
            start,
            end: at,
        })
    }

    /// Gives the `NL` of the last line that has a token, if that line has ended before `at`.
    pub(crate) fn end_line_before(
        &mut self,
        tables: &LayoutTables,
        bytes: &[u8],
        at: usize,
    ) -> Option<Match> {
        if !self.needs_newline || !self.line.is_new || self.line.first_break >= at {
            return None;
        }
        self.needs_newline = false;
        Some(line_break(tables, bytes, self.line.first_break))
    }

    /// As `begin_line`, at the end of the text. `last_end` is that of the last token.
    pub(crate) fn end_text(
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
        for _ in 0..self.blocks.end_all() {
            stack.push(Match {
                rule: tables.dedent,
                start: newline.end,
                end: newline.end,
            });
        }
        if self.needs_newline {
            stack.push(newline);
        }
        self.needs_newline = false;
        self.has_closed = false;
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
