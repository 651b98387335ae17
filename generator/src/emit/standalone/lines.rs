//! The lines of a file of the runtime, and the elements that they form: items, statements, fields and arms.

#[derive(Clone, Copy)]
pub struct Line {
    pub indentation: usize,
    pub code: &'static str,
}

impl Line {
    fn new(text: &'static str) -> Line {
        let code = text.trim_ascii_start();
        Line {
            indentation: text.len() - code.len(),
            code,
        }
    }

    /// Whether it is a comment or an attribute, which belongs to what follows.
    pub fn is_prefix(self) -> bool {
        self.code.starts_with("//") || self.code.starts_with("#[") || self.code == ")]"
    }

    /// Whether it goes on with an element that a line of the same indentation has begun.
    fn goes_on(self) -> bool {
        matches!(
            self.code.as_bytes()[0],
            b')' | b']' | b'}' | b'{' | b'>' | b'|'
        ) || self.code == "where"
    }
}

/// Cuts some lines into their elements.
pub fn elements(mut lines: &[Line]) -> Vec<&[Line]> {
    let mut elements = Vec::new();
    while !lines.is_empty() {
        let (element, rest) = lines.split_at(element_length(lines));
        elements.push(element);
        lines = rest;
    }
    elements
}

/// How many of some lines belong to the element that they start with.
fn element_length(lines: &[Line]) -> usize {
    let indentation = lines[0].indentation;
    let mut has_begun = false;
    for (index, line) in lines.iter().enumerate() {
        if line.indentation < indentation {
            return index;
        }
        if line.indentation == indentation {
            if has_begun && !line.goes_on() {
                return index;
            }
            has_begun = !line.is_prefix();
        }
    }
    lines.len()
}

/// The code of a file, without the element that follows each of the comments in `absent`. No comment is left, but for
/// the first paragraph of documentation if `is_documented`.
pub fn of_file(source: &'static str, absent: &[&str], is_documented: bool) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut is_past_summary = false;
    for text in source.lines() {
        // The tests of a file come last.
        if text == "#[cfg(test)]" {
            break;
        }
        let line = Line::new(text);
        let is_documentation = line.code.starts_with("///");
        is_past_summary = is_documentation && (is_past_summary || line.code == "///");
        let is_kept = if line.code.starts_with("//") {
            is_documentation && is_documented && !is_past_summary || absent.contains(&line.code)
        } else {
            !line.code.is_empty()
        };
        if is_kept {
            lines.push(line);
        }
    }
    for index in (0..lines.len()).rev() {
        if absent.contains(&lines[index].code) {
            remove_marked(&mut lines, index);
        }
    }
    lines
}

fn remove_marked(lines: &mut Vec<Line>, marker: usize) {
    let end = marker + element_length(&lines[marker..]);
    // The documentation of an item stands above its marker.
    let mut start = marker;
    while start > 0 && lines[start - 1].code.starts_with("///") {
        start -= 1;
    }
    lines.drain(start..end);
}

/// Adds a line to a text that has those before it on one line.
pub fn join(text: &mut String, code: &str) {
    if code.starts_with([')', ']', '}', '>', '{']) && text.ends_with(',') {
        text.pop();
    }
    let is_tight = text.ends_with(['(', '[', '<'])
        || code.starts_with(['.', ')', ']', '>']) && !code.starts_with("..");
    if !text.is_empty() && !is_tight {
        text.push(' ');
    }
    text.push_str(code);
}

pub fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// The word that a text starts with, which may be empty.
pub fn first_word(text: &str) -> &str {
    let bytes = text.as_bytes();
    let mut end = 0;
    while end < bytes.len() && is_in_word(bytes[end]) {
        end += 1;
    }
    &text[..end]
}
