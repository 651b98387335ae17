//! A diagnostic with the fixes that an editor can offer for it.

use crate::support::diagnostic::Diagnostic;
use crate::support::edit::{Change, Edit};
use crate::support::source::{FileId, Sources, Span};

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub diagnostic: Diagnostic,
    /// The name of a warning, or the number of an error of rustc's.
    pub code: Option<String>,
    pub fixes: Vec<QuickFix>,
    /// Whether its fixes are also offered at its other places, as at each reading of a conflict.
    pub is_conflict: bool,
}

#[derive(Clone, PartialEq)]
pub struct QuickFix {
    pub title: String,
    pub edits: Vec<Edit>,
    /// Whether it may be applied without a look at the others.
    pub is_preferred: bool,
}

impl Notice {
    /// Any "did you mean" becomes a fix. Places in the library are dropped, since an editor cannot open it.
    pub fn new(mut diagnostic: Diagnostic, sources: &Sources) -> Notice {
        let is_own = |span: Span| sources.library != Some(span.file);
        diagnostic.secondary.retain(|label| is_own(label.span));
        if !is_own(diagnostic.primary.span) {
            let start = Span::new(FileId(0), 0, 0);
            diagnostic.primary.span = diagnostic
                .secondary
                .first()
                .map_or(start, |label| label.span);
        }
        let span = diagnostic.primary.span;
        let mut fixes = Vec::new();
        if let Some(suggestion) = &diagnostic.suggestion
            && let Some(start) = sources.text(span).rfind(&suggestion.written)
        {
            let written = span.part(start..start + suggestion.written.len());
            fixes.push(QuickFix {
                title: format!("Change to `{}`", suggestion.meant),
                edits: vec![Edit::new(written, &suggestion.meant)],
                is_preferred: true,
            });
        }
        Notice {
            fixes,
            ..Notice::plain(diagnostic)
        }
    }

    pub fn plain(diagnostic: Diagnostic) -> Notice {
        Notice {
            code: diagnostic
                .lint
                .as_ref()
                .map(|(lint, _)| lint.name().to_string()),
            diagnostic,
            fixes: Vec::new(),
            is_conflict: false,
        }
    }

    /// Whether a cursor or a selection is on it.
    pub fn touches(&self, span: Span) -> bool {
        let touches =
            |own: Span| own.file == span.file && own.start <= span.end && span.start <= own.end;
        let mut others = self.diagnostic.secondary.iter();
        touches(self.diagnostic.primary.span)
            || (self.is_conflict && others.any(|label| touches(label.span)))
    }
}

/// Moves notices along with the text of a file, and drops those whose own text has changed.
pub fn follow_change(notices: &mut Vec<Notice>, file: FileId, old: &str, new: &str) {
    let change = Change::between(old, new);
    let follow = |span: &mut Span| match change.follow(span.range()) {
        Some(range) if span.file == file => {
            *span = Span::new(file, range.start, range.end);
            true
        }
        _ => span.file != file,
    };
    notices.retain_mut(|notice| {
        notice
            .diagnostic
            .secondary
            .retain_mut(|label| follow(&mut label.span));
        follow(&mut notice.diagnostic.primary.span)
    });
}
