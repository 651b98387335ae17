//! Draws a diagnostic with its source lines and carets, in rustc's style.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::diagnostic::{Diagnostic, Label};
use super::source::{Sources, Span};

// Drawing takes time in proportion to the text that is handed over. These two keep many diagnostics in a long file linear.

/// Labels more lines apart than this are drawn separately.
const NEAR: usize = 300;
/// A line with more bytes than this is named and not shown.
const LONGEST_LINE: usize = 10_000;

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

    let labels: Vec<&Label> = std::iter::once(&diagnostic.primary)
        .chain(&diagnostic.secondary)
        .collect();
    let mut anchors: Vec<Span> = Vec::new();
    let line = |span: Span| sources.files[span.file].line(span.start);
    let is_near = |left: Span, right: Span| {
        left.file == right.file && line(left).abs_diff(line(right)) <= NEAR
    };
    for label in &labels {
        anchors.extend(
            (!anchors.iter().any(|&anchor| is_near(anchor, label.span))).then_some(label.span),
        );
    }
    for &anchor in &anchors {
        let file = &sources.files[anchor.file];
        let belongs = |label: &Label| {
            anchors.iter().find(|&&other| is_near(other, label.span)) == Some(&anchor)
        };
        let here = || {
            labels
                .iter()
                .enumerate()
                .filter(|(_, label)| belongs(label))
        };
        if file.line_start(line(anchor) + 1) - file.line_start(line(anchor)) > LONGEST_LINE {
            group = group.element(
                Origin::path(&file.path)
                    .line(line(anchor))
                    .char_column(file.column(anchor.start)),
            );
            let texts = here()
                .map(|(_, label)| &label.text)
                .filter(|text| !text.is_empty());
            group = group.elements(texts.map(|text| Level::NOTE.message(text)));
            continue;
        }
        let first = here()
            .map(|(_, label)| file.line(label.span.start))
            .min()
            .unwrap_or(1);
        let last = here()
            .map(|(_, label)| file.line(label.span.end))
            .max()
            .unwrap_or(1);
        let offset = file.line_start(first);
        let text = &file.text[offset..file.line_start(last + 1)];
        let annotations = here().map(|(index, label)| {
            let kind = if index == 0 {
                AnnotationKind::Primary
            } else {
                AnnotationKind::Context
            };
            let range = label.span.range();
            kind.span(range.start - offset..range.end - offset)
                .label(Some(&*label.text).filter(|text| !text.is_empty()))
        });
        group = group.element(
            Snippet::source(text)
                .line_start(first)
                .path(&file.path)
                .annotations(annotations),
        );
    }
    group = group.elements(
        diagnostic
            .notes
            .iter()
            .map(|note| Level::NOTE.message(note)),
    );
    group = group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)));
    if colour {
        Renderer::styled()
    } else {
        Renderer::plain()
    }
    .render(&[group])
}
