//! Shows the edits of a fix as a diff.

use crate::support::edit::Edit;
use crate::support::source::{FileId, Sources};
use crate::support::words;
use crate::syntax::rust;

/// For each run of lines that changes: its place, the old lines and the new ones. A line that is wider than `width`
/// goes on in the next, with no sign.
pub fn diff(sources: &Sources, edits: &[Edit], width: usize) -> Vec<String> {
    let share_a_line = |left: &Edit, right: &Edit| {
        let file = &sources.files[left.span.file];
        left.span.file == right.span.file && file.line(left.span.end) == file.line(right.span.start)
    };
    let mut hunks: Vec<Hunk<'_>> = Vec::new();
    for run in edits.chunk_by(share_a_line) {
        let hunk = hunk(sources, run);
        match hunks.last_mut() {
            Some(last) if last.file == hunk.file && last.line + last.old.len() == hunk.line => {
                last.old.extend(hunk.old);
                last.new.extend(hunk.new);
            }
            _ => hunks.push(hunk),
        }
    }
    let mut lines = Vec::new();
    for hunk in hunks {
        let relation = if hunk.old.is_empty() { "before" } else { "at" };
        lines.push(format!(
            "{relation} {}:{}",
            sources.files[hunk.file].name(),
            hunk.line
        ));
        let old = hunk.old.iter().map(|line| format!("- {line}"));
        for line in old.chain(hunk.new.iter().map(|line| format!("+ {line}"))) {
            lines.extend(words::fold(line.trim_end(), width, "      "));
        }
    }
    lines
}

/// Some lines in a row, and what takes their place.
struct Hunk<'a> {
    file: FileId,
    line: usize,
    old: Vec<&'a str>,
    new: Vec<String>,
}

/// The hunk of some edits, each of which starts on the line where the one before it ends.
fn hunk<'a>(sources: &'a Sources, edits: &[Edit]) -> Hunk<'a> {
    let file = &sources.files[edits[0].span.file];
    let first_line = file.line(edits[0].span.start);
    let last_line = file.line(edits[edits.len() - 1].span.end);
    let start = file.line_start(first_line);
    let old = &file.text[start..file.line_start(last_line + 1)];

    let mut replacements = Vec::new();
    for edit in edits {
        let range = edit.span.range();
        replacements.push((range.start - start..range.end - start, edit.text.clone()));
    }
    let new = rust::splice(old, replacements);

    let mut old: Vec<&str> = old.lines().collect();
    let mut new: Vec<&str> = new.lines().collect();
    while !old.is_empty() && old.last() == new.last() {
        old.pop();
        new.pop();
    }
    let unchanged = old
        .iter()
        .zip(&new)
        .take_while(|(old, new)| old == new)
        .count();
    Hunk {
        file: edits[0].span.file,
        line: first_line + unchanged,
        old: old.split_off(unchanged),
        new: new[unchanged..].iter().map(ToString::to_string).collect(),
    }
}
