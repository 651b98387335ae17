//! The open blocks of `%layout`, and the `INDENT` and `DEDENT`s that lead to the block of a line.
//!
//! One line with a wrong indentation should be one error. So once a repair has inserted or deleted one of those tokens,
//! the width of that block is in doubt, and the lines after it settle it. Only then is the parser asked anything.
//!
//! ```text
//! if a:
//! b             The repair inserts INDENT, for a block that is made up.
//!     c         This is deeper, but the parser takes no INDENT. So the made-up block is 4 wide.
//!       if d:   The repair deletes INDENT, which leaves a block that the parser has not seen.
//!       e       This is no deeper, but the parser takes an INDENT. So that block is dropped, and this opens one.
//! ```

use alloc::vec::Vec;

use super::stack::SharedStack;

const TAB_STOP: usize = 8;

/// The width of an indentation, by two measures of a tab. Two indentations can be compared only if both agree.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Width {
    columns: usize,
    characters: usize,
}

impl Width {
    /// The width of the blanks that a line starts with. A form feed starts the count again, as in Python.
    #[inline]
    pub(crate) fn of(line: &[u8]) -> Width {
        let spaces = line.iter().take_while(|&&byte| byte == b' ').count();
        let mut width = Width {
            columns: spaces,
            characters: spaces,
        };
        for &byte in &line[spaces..] {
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

    fn is_deeper_than(self, other: Width) -> bool {
        self.columns > other.columns && self.characters > other.characters
    }
}

#[derive(Clone, Copy, Default)]
struct Block {
    width: Width,
    kind: Kind,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Kind {
    #[default]
    Real,
    /// Only the parser has it. It has the width of the block around it, and ends with the next line that is no deeper.
    MadeUp,
    /// Only the text has it, so it ends with no `DEDENT`.
    Unseen,
}

/// What comes before the first token of a line.
pub(crate) enum Step {
    Indent,
    Dedent,
    Misaligned,
}

/// How far the blocks have followed the present line, which has this width.
#[derive(Clone, Copy)]
enum Progress {
    Begun(Width),
    /// Blocks may have to end.
    Leaving(Width),
    /// The last step was a `DEDENT`. Its block stays until the next step, since a repair may delete that token.
    Dedented(Width),
    Done,
    /// The text has ended.
    Finished,
}

#[derive(Clone)]
pub(crate) struct Blocks {
    open: SharedStack<Block>,
    progress: Progress,
    /// A wrong width that has been reported, and the one that it is taken for.
    excused: Option<(Width, Width)>,
}

impl Blocks {
    pub(crate) fn new() -> Blocks {
        Blocks {
            open: SharedStack::new(),
            progress: Progress::Done,
            excused: None,
        }
    }

    #[inline]
    fn innermost(&self) -> Block {
        self.open.last().copied().unwrap_or_default()
    }

    #[inline]
    fn is_in_doubt(&self) -> bool {
        self.excused.is_some() || self.innermost().kind != Kind::Real
    }

    /// Returns whether the line may need steps. If so, `next_step` must be called until it gives none.
    #[inline]
    pub(crate) fn begin_line(&mut self, width: Width) -> bool {
        let may_change = width != self.innermost().width || self.is_in_doubt();
        if may_change {
            self.progress = Progress::Begun(width);
        }
        may_change
    }

    /// `takes_indent` says whether the parser can take an `INDENT`.
    pub(crate) fn next_step(&mut self, takes_indent: impl FnOnce() -> bool) -> Option<Step> {
        match core::mem::replace(&mut self.progress, Progress::Done) {
            Progress::Begun(width) if self.is_in_doubt() && takes_indent() => {
                self.place_first_line_of_block(width)
            }
            Progress::Begun(width) => self.place_line(width),
            Progress::Leaving(width) => self.leave(width),
            Progress::Dedented(width) => {
                _ = self.end_block();
                self.leave(width)
            }
            Progress::Done | Progress::Finished => None,
        }
    }

    /// Places a line that the parser wants in a new block, after one whose own indentation may have been wrong.
    fn place_first_line_of_block(&mut self, width: Width) -> Option<Step> {
        while self.innermost().kind == Kind::Unseen && !width.is_deeper_than(self.innermost().width)
        {
            _ = self.open.pop();
        }
        let mut outer = self.innermost().width;
        match self.excused {
            Some((wrong, right)) if right == outer => outer = wrong,
            _ => {}
        }
        if width.is_deeper_than(outer) {
            self.push(width, Kind::Real);
            return Some(Step::Indent);
        }
        self.place_line(width)
    }

    fn place_line(&mut self, mut width: Width) -> Option<Step> {
        match self.excused {
            Some((wrong, right)) if width == wrong => width = right,
            Some((_, right)) if width.columns <= right.columns => self.excused = None,
            _ => {}
        }
        let innermost = self.innermost();
        if width.is_deeper_than(innermost.width) && innermost.kind != Kind::MadeUp {
            self.push(width, Kind::Real);
            return Some(Step::Indent);
        }

        // The line lies between these two blocks.
        let mut inner = innermost;
        let mut outer = Block::default();
        for &block in self.open.downwards() {
            if block.width.columns <= width.columns {
                outer = block;
                break;
            }
            inner = block;
        }
        if outer.width == width || outer.kind == Kind::MadeUp || inner.kind == Kind::Unseen {
            return self.leave(width);
        }
        let distance = |block: Block| block.width.columns.abs_diff(width.columns);
        let nearest = if distance(outer) < distance(inner) {
            outer
        } else {
            inner
        };
        self.excused = Some((width, nearest.width));
        self.progress = Progress::Leaving(nearest.width);
        Some(Step::Misaligned)
    }

    /// Ends the next block that a line is not in. A block whose width is in doubt takes that of the line if it can.
    fn leave(&mut self, width: Width) -> Option<Step> {
        loop {
            let block = *self.open.last()?;
            if block.kind == Kind::MadeUp && block.width.columns < width.columns {
                _ = self.open.pop();
                self.push(width, Kind::Real);
                return None;
            }
            if block.kind != Kind::MadeUp && block.width.columns <= width.columns {
                return None;
            }
            if block.kind != Kind::Unseen {
                self.progress = Progress::Dedented(width);
                return Some(Step::Dedent);
            }
            _ = self.open.pop();
            let outer = self.innermost();
            if outer.kind != Kind::MadeUp && outer.width.columns < width.columns {
                self.push(width, Kind::Unseen);
            }
        }
    }

    fn push(&mut self, width: Width, kind: Kind) {
        self.open.push(Block { width, kind });
    }

    /// Ends the innermost block that the parser has, if there is one.
    fn end_block(&mut self) -> bool {
        while let Some(block) = self.open.pop() {
            if block.kind != Kind::Unseen {
                return true;
            }
        }
        false
    }

    /// Ends all blocks, and gives the number of `DEDENT`s for them.
    pub(crate) fn end_all(&mut self) -> usize {
        if let Progress::Dedented(_) = core::mem::replace(&mut self.progress, Progress::Finished) {
            _ = self.end_block();
        }
        let mut count = 0;
        while self.end_block() {
            count += 1;
        }
        count
    }

    pub(crate) fn is_finished(&self) -> bool {
        matches!(self.progress, Progress::Finished)
    }

    /// Follows a repair that inserts an `INDENT`.
    pub(crate) fn make_up_block(&mut self) {
        self.push(self.innermost().width, Kind::MadeUp);
    }

    /// Follows a repair that takes away a `DEDENT`. If that is of the present line, the line ends no more blocks.
    pub(crate) fn keep_block(&mut self) {
        match self.progress {
            Progress::Dedented(_) => self.progress = Progress::Done,
            // Another `DEDENT` would come in its place, for a repair to delete in turn.
            Progress::Finished => {}
            _ => self.make_up_block(),
        }
    }

    /// Follows a repair that inserts a `DEDENT` or takes away an `INDENT`.
    pub(crate) fn hide_block(&mut self) {
        let mut widths = Vec::new();
        while let Some(block) = self.open.pop() {
            widths.push(block.width);
            if block.kind != Kind::Unseen {
                break;
            }
        }
        while let Some(width) = widths.pop() {
            self.push(width, Kind::Unseen);
        }
    }
}
