//! Draws a diagnostic with its source lines and carets, in rustc's style.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::diagnostic::{Diagnostic, Label};
use super::source::Sources;

pub fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let mut title = level.primary_title(&diagnostic.message);
    if let Some((lint, _)) = &diagnostic.lint {
        title = title.id(lint.name());
    }
    let mut group = Group::with_title(title);

    let labels: Vec<&Label> = std::iter::once(&diagnostic.primary).chain(&diagnostic.secondary).collect();
    let mut files = Vec::new();
    for label in &labels {
        if !files.contains(&label.span.file) {
            files.push(label.span.file);
        }
    }
    for id in files {
        let file = &sources.files[id];
        let here = || labels.iter().enumerate().filter(|(_, label)| label.span.file == id);
        // Handing over only the lines in use keeps many diagnostics in a long file linear.
        let first = here().map(|(_, label)| file.line(label.span.start)).min().unwrap_or(1);
        let last = here().map(|(_, label)| file.line(label.span.end)).max().unwrap_or(1);
        let offset = file.line_start(first);
        let text = &file.text[offset..file.line_start(last + 1)];
        let annotations = here().map(|(index, label)| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let range = label.span.range();
            kind.span(range.start - offset..range.end - offset)
                .label(Some(&*label.text).filter(|text| !text.is_empty()))
        });
        group = group.element(Snippet::source(text).line_start(first).path(&file.path).annotations(annotations));
    }
    group = group.elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(note)));
    group = group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)));
    if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}
