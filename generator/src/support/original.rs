//! A file that can be edited by places in its decoded text, and keeps every other byte: its encoding, its byte-order
//! mark and its line ends.

use std::ops::Range;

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
        let text = encoding::characters(&bytes);
        let line_end = match text.find(['\r', '\n']).map(|index| &text[index..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        };
        Original {
            encoding: Encoding::of(&bytes),
            old_bytes: bytes.clone(),
            bytes,
            line_end,
        }
    }

    /// Replaces a range of the text that `encoding::decode` gives.
    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        let range = self.offset_in_bytes(range.start)..self.offset_in_bytes(range.end);
        let encoded = self.encoding.encode(&text.replace('\n', self.line_end));
        self.bytes.splice(range, encoded);
    }

    fn offset_in_bytes(&self, offset_in_text: usize) -> usize {
        let mut in_text = 0;
        let mut in_bytes = 0;
        let mut previous = None;
        for (character, length) in self.encoding.characters_with_lengths(&self.bytes) {
            let is_mark = in_text == 0 && character == encoding::BYTE_ORDER_MARK;
            let ends_line_end = previous == Some('\r') && character == '\n';
            if !is_mark && !ends_line_end {
                if in_text == offset_in_text {
                    break;
                }
                in_text += character.len_utf8();
            }
            in_bytes += length;
            previous = Some(character);
        }
        in_bytes
    }
}
