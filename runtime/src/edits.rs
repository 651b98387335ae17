//! Finds where in a text the steps of a repair are, and makes edits of them.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::detail::Hints;
use crate::diagnostic::TextEdit;
use crate::recovery::Repair;
use crate::render::offset;

/// Steps of a repair that have only white space between them.
pub(crate) struct Patch {
    /// From the first deleted token to the last. With none, it is where the insertions go.
    pub span: Range<usize>,
    /// The labels of the tokens.
    pub deleted: Vec<&'static str>,
    pub inserted: Vec<&'static str>,
}

impl Patch {
    /// Whether a step at `span` belongs to it. An insertion is at the end of the last token that was kept, and so may
    /// be before the tokens that were deleted ahead of it.
    fn touches(&self, span: &Range<usize>, text: &str) -> bool {
        let gap = self.span.end.min(span.end)..self.span.start.max(span.start);
        gap.is_empty() || text.get(gap).is_some_and(|gap| gap.trim().is_empty())
    }
}

/// The insertions and deletions of a repair, in its order.
pub(crate) fn patches<L: Clone + TryInto<usize>>(repair: &[Repair<L>], text: &str) -> Vec<Patch> {
    let mut patches: Vec<Patch> = Vec::new();
    for step in repair {
        let (token, span, is_deleted) = match step {
            Repair::Insert { token, location } => {
                (token, offset(location)..offset(location), false)
            }
            Repair::Delete { token, span } => (token, offset(&span.start)..offset(&span.end), true),
            Repair::Discard { .. } => continue,
        };
        let joins = patches.last().is_some_and(|last| last.touches(&span, text));
        if !joins {
            patches.push(Patch {
                span: span.clone(),
                deleted: Vec::new(),
                inserted: Vec::new(),
            });
        }
        let last = patches.len() - 1;
        let patch = &mut patches[last];
        if is_deleted {
            if patch.deleted.is_empty() {
                patch.span.start = span.start;
            }
            patch.span.end = span.end;
            patch.deleted.push(token);
        } else {
            patch.inserted.push(token);
        }
    }
    patches
}

/// An edit for each patch, unless one of them cannot be written.
pub(crate) fn edits<L>(patches: &[Patch], hints: &Hints<L>, text: &str) -> Option<Vec<TextEdit>> {
    let mut edits = Vec::new();
    for patch in patches {
        edits.push(edit(patch, hints, text)?);
    }
    edits.sort_by_key(|edit| edit.span.start);
    let overlap = |pair: &[TextEdit]| pair[0].span.end > pair[1].span.start;
    if edits.windows(2).any(overlap) {
        return None;
    }
    Some(edits)
}

fn edit<L>(patch: &Patch, hints: &Hints<L>, text: &str) -> Option<TextEdit> {
    let mut span = patch.span.clone();
    _ = text.get(span.clone())?;
    if patch.deleted.iter().any(|label| hints.is_layout(label)) {
        return None;
    }
    let mut previous = text[..span.start].chars().next_back();
    if patch.inserted.is_empty() && previous.is_none_or(char::is_whitespace) {
        // The spaces after it go too, so that the line keeps its indentation.
        span.end = text.len() - text[span.end..].trim_start_matches([' ', '\t']).len();
    }

    let mut written = String::new();
    for label in &patch.inserted {
        let token = hints.text(label)?;
        if needs_space(previous, token.chars().next()) {
            written.push(' ');
        }
        written += token;
        previous = token.chars().next_back();
    }
    if needs_space(previous, text[span.end..].chars().next()) {
        written.push(' ');
    }
    Some(TextEdit {
        span,
        text: written,
    })
}

/// Whether two tokens that end and start with these characters might run together, or would look as if they did.
pub(crate) fn needs_space(left: Option<char>, right: Option<char>) -> bool {
    let (Some(left), Some(right)) = (left, right) else {
        return false;
    };
    let is_wordy = |c: char| c.is_alphanumeric() || "_\"'".contains(c);
    if left.is_whitespace() || right.is_whitespace() {
        false
    } else if is_wordy(right) {
        !"([{".contains(left) && (left != '.' || right.is_numeric())
    } else if is_wordy(left) {
        left.is_numeric() && right == '.'
    } else {
        let closes = ")]}".contains(left) || ("([{".contains(left) && ")]}".contains(right));
        !closes && right != ','
    }
}
