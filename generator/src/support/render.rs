//! Draws a diagnostic with its source lines and carets, in rustc's style.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::diagnostic::{Diagnostic, Label};
use super::source::{SourceFile, Sources, Span};

// Drawing takes time in proportion to the text that is handed over. These two keep many diagnostics in a long file linear.

/// Labels more lines apart than this are drawn separately.
const NEAR: usize = 300;
/// A line with more bytes than this is named and not shown.
const LONGEST_LINE: usize = 10_000;

/// A longer line of source is shown in part.
pub const WIDTH: usize = 100;

pub fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let level = if diagnostic.is_error() {
        Level::ERROR
    } else {
        Level::WARNING
    };
    let mut title = level.primary_title(&diagnostic.message);
    if let Some((lint, _)) = &diagnostic.lint {
        title = title.id(lint.name());
    }
    let mut group = Group::with_title(title);
    for excerpt in excerpts(diagnostic, sources) {
        if excerpt.is_too_long() {
            group = excerpt.name_in(group);
        } else {
            group = group.element(excerpt.snippet());
        }
    }
    for note in &diagnostic.notes {
        group = group.element(Level::NOTE.message(note));
    }
    for help in &diagnostic.help {
        group = group.element(Level::HELP.message(help));
    }
    let renderer = if colour {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    renderer.term_width(WIDTH).render(&[group])
}

/// Labels that are near enough to be drawn together.
struct Excerpt<'a> {
    file: &'a SourceFile,
    /// The place of its first label.
    anchor: Span,
    labels: Vec<(AnnotationKind, &'a Label)>,
}

/// Puts each label in the first excerpt that it is near to.
fn excerpts<'a>(diagnostic: &'a Diagnostic, sources: &'a Sources) -> Vec<Excerpt<'a>> {
    let mut labels = vec![(AnnotationKind::Primary, &diagnostic.primary)];
    for label in &diagnostic.secondary {
        labels.push((AnnotationKind::Context, label));
    }
    let mut excerpts: Vec<Excerpt<'a>> = Vec::new();
    for (kind, label) in labels {
        match excerpts
            .iter_mut()
            .find(|excerpt| excerpt.is_near(label.span))
        {
            Some(excerpt) => excerpt.labels.push((kind, label)),
            None => excerpts.push(Excerpt {
                file: &sources.files[label.span.file],
                anchor: label.span,
                labels: vec![(kind, label)],
            }),
        }
    }
    excerpts
}

impl<'a> Excerpt<'a> {
    fn line(&self) -> usize {
        self.file.line(self.anchor.start)
    }

    fn is_near(&self, span: Span) -> bool {
        span.file == self.anchor.file && self.file.line(span.start).abs_diff(self.line()) <= NEAR
    }

    fn is_too_long(&self) -> bool {
        let line = self.line();
        self.file.line_start(line + 1) - self.file.line_start(line) > LONGEST_LINE
    }

    /// Adds its place and the texts of its labels to `group`, with no source lines.
    fn name_in(&self, mut group: Group<'a>) -> Group<'a> {
        let origin = Origin::path(&self.file.path)
            .line(self.line())
            .char_column(self.file.column(self.anchor.start));
        group = group.element(origin);
        for (_, label) in &self.labels {
            if !label.text.is_empty() {
                group = group.element(Level::NOTE.message(&label.text));
            }
        }
        group
    }

    /// The lines that its labels touch, with the labels on them.
    fn snippet(&self) -> Snippet<'a, Annotation<'a>> {
        let file = self.file;
        let mut first = self.line();
        let mut last = first;
        for (_, label) in &self.labels {
            first = first.min(file.line(label.span.start));
            last = last.max(file.line(label.span.end));
        }
        let offset = file.line_start(first);
        let text = &file.text[offset..file.line_start(last + 1)];
        let mut snippet = Snippet::source(text).line_start(first).path(&file.path);
        for (kind, label) in &self.labels {
            let range = label.span.range();
            let mut annotation = kind.span(range.start - offset..range.end - offset);
            if !label.text.is_empty() {
                annotation = annotation.label(label.text.as_str());
            }
            snippet = snippet.annotation(annotation);
        }
        snippet
    }
}
