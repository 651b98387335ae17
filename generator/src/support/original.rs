//! A file that can be edited by places in its decoded text, and keeps every other byte: its encoding, its byte-order
//! mark and its line ends.

use super::edit::Edit;
use super::encoding::{self, Encoding};

pub struct Original {
    /// As they were read.
    pub old_bytes: Vec<u8>,
    pub bytes: Vec<u8>,
    encoding: Encoding,
    line_end: &'static str,
}

impl Original {
    pub fn new(bytes: Vec<u8>) -> Original {
        Original {
            encoding: Encoding::of(&bytes),
            line_end: encoding::line_end(&encoding::characters(&bytes)),
            old_bytes: bytes.clone(),
            bytes,
        }
    }

    /// Makes edits to the text that `encoding::decode` gives.
    pub fn apply<'e>(&mut self, edits: impl IntoIterator<Item = &'e Edit>) {
        let offsets = self.offsets_in_bytes();
        let mut edited = Vec::new();
        let mut copied = 0;
        for edit in edits {
            let range = edit.span.range();
            edited.extend(&self.bytes[copied..offsets[range.start]]);
            edited.extend(
                self.encoding
                    .encode(&edit.text.replace('\n', self.line_end)),
            );
            copied = offsets[range.end];
        }
        edited.extend(&self.bytes[copied..]);
        self.bytes = edited;
    }

    /// For each offset in the decoded text, its end included, where that is in the bytes.
    fn offsets_in_bytes(&self) -> Vec<usize> {
        let mut offsets = Vec::new();
        let mut in_bytes = 0;
        let mut previous = None;
        for (character, length) in self.encoding.characters_with_lengths(&self.bytes) {
            let is_mark = offsets.is_empty() && character == encoding::BYTE_ORDER_MARK;
            let ends_line_end = previous == Some('\r') && character == '\n';
            if !is_mark && !ends_line_end {
                offsets.resize(offsets.len() + character.len_utf8(), in_bytes);
            }
            in_bytes += length;
            previous = Some(character);
        }
        offsets.push(in_bytes);
        offsets
    }
}
