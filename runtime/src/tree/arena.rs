//! A finished tree: one vector of nodes and leaves in preorder.
//!
//! What lies under a node follows it in a row, and the leaves cover the text. So a node ends where the element after
//! that row starts, and no walk needs a stack.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::shapes::{Field, KindNumber, Shapes};

/// The dump indents no further than this, so that its size stays linear.
const DEEPEST_INDENTATION: usize = 100;

#[derive(Clone, Copy)]
pub struct Element {
    pub kind: KindNumber,
    /// Its field, with the flags below.
    pub(super) label: u16,
    pub(super) start: u32,
    /// The index of its parent. The root has its own.
    pub(super) parent: u32,
    /// How many elements it has, with itself.
    pub(super) size: u32,
}

// The documentation gives this size.
const _: () = assert!(size_of::<Element>() == 16);

impl Element {
    pub(super) const LEAF: u16 = 1 << 15;
    /// A token that a repair has made up.
    pub(super) const MISSING: u16 = 1 << 14;

    #[inline]
    pub fn field(self) -> Field {
        self.label % Element::MISSING
    }

    #[inline]
    pub fn is_leaf(self) -> bool {
        self.label & Element::LEAF != 0
    }

    #[inline]
    pub fn is_missing(self) -> bool {
        self.label & Element::MISSING != 0
    }
}

#[derive(Clone)]
pub struct Arena {
    /// The first is the root.
    pub elements: Vec<Element>,
    pub shapes: &'static Shapes,
    /// That of the text.
    pub(super) length: usize,
}

impl Arena {
    /// The index of the first element that is not under this one.
    #[inline]
    pub fn after(&self, index: usize) -> usize {
        index + self.elements[index].size as usize
    }

    #[inline]
    pub fn span(&self, index: usize) -> Range<usize> {
        let end = match self.elements.get(self.after(index)) {
            Some(next) => next.start as usize,
            None => self.length,
        };
        self.elements[index].start as usize..end
    }

    /// The leaf that has the byte at an offset. At the end of the text, it is the one that has the last byte.
    pub(super) fn leaf_at(&self, offset: usize) -> Option<usize> {
        if offset > self.length {
            return None;
        }
        let offset = offset.min(self.length.checked_sub(1)?);
        let elements = &self.elements;
        Some(elements.partition_point(|element| element.start as usize <= offset) - 1)
    }

    /// Writes a line for an element and for each one under it.
    pub fn dump(&self, top: usize, text: &[u8], output: &mut dyn fmt::Write) -> fmt::Result {
        // Where each node ends that is around the present element.
        let mut ends = Vec::new();
        for index in top..self.after(top) {
            while ends.last() == Some(&index) {
                _ = ends.pop();
            }
            for _ in 0..ends.len().min(DEEPEST_INDENTATION) {
                output.write_str("  ")?;
            }
            let field = usize::from(self.elements[index].field());
            if field != 0 && index != top {
                write!(output, "{}: ", self.shapes.fields[field])?;
            }
            self.describe(index, text, output)?;
            output.write_char('\n')?;
            ends.push(self.after(index));
        }
        Ok(())
    }

    /// Writes the kind and the span of an element, and the text of a leaf.
    pub(super) fn describe(
        &self,
        index: usize,
        text: &[u8],
        output: &mut dyn fmt::Write,
    ) -> fmt::Result {
        let element = self.elements[index];
        let span = self.span(index);
        let kind = self.shapes.kinds[usize::from(element.kind)];
        write!(output, "{kind} {span:?}")?;
        if element.is_missing() {
            output.write_str(" missing")
        } else if !element.is_leaf() {
            Ok(())
        } else if self.shapes.is_utf8 {
            write!(output, " {:?}", String::from_utf8_lossy(&text[span]))
        } else {
            write!(output, " \"{}\"", text[span].escape_ascii())
        }
    }
}
