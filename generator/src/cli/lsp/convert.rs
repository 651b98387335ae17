//! The texts of a grammar at one revision, and the way between their spans and the client's terms.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use gen_lsp_types as lsp;

use super::documents::Document;
use super::positions::{Encoding, Lines};
use crate::editor::highlighting::{Colour, Highlight};
use crate::editor::index::SymbolKind;
use crate::editor::notice::Notice;
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::edit::Edit;
use crate::support::encoding;
use crate::support::ids::IdVec;
use crate::support::source::{FileId, Sources, Span};

/// The ids are those of the files in `sources`.
#[derive(Default)]
pub struct Texts {
    pub files: IdVec<FileId, Text>,
}

pub struct Text {
    pub document: Document,
    /// With `\n` for each line end and no byte-order mark, which is what spans count in.
    pub normalised: String,
    lines: Lines,
}

impl Texts {
    pub fn new(documents: Vec<Document>, encoding: Encoding) -> Texts {
        let mut files = IdVec::default();
        for document in documents {
            let normalised = encoding::normalise(&document.text);
            let mark = document.text.len()
                - document
                    .text
                    .trim_start_matches(encoding::BYTE_ORDER_MARK)
                    .len();
            files.push(Text {
                lines: Lines::new(&document.text[..mark], &normalised, encoding),
                normalised,
                document,
            });
        }
        Texts { files }
    }

    pub fn sources(&self) -> Sources {
        let mut sources = Sources::default();
        for file in self.files.iter() {
            sources.add(
                &file.document.path.to_string_lossy(),
                file.normalised.clone(),
            );
        }
        sources
    }

    pub fn find(&self, path: &Path) -> Option<FileId> {
        self.files
            .ids()
            .find(|&id| self.files[id].document.path == path)
    }

    pub fn offset(&self, file: FileId, position: lsp::Position) -> u32 {
        self.files[file].lines.offset(position) as u32
    }

    pub fn range(&self, span: Span) -> lsp::Range {
        let lines = &self.files[span.file].lines;
        lsp::Range::new(
            lines.position(span.range().start),
            lines.position(span.range().end),
        )
    }

    pub fn location(&self, span: Span) -> lsp::Location {
        lsp::Location::new(self.files[span.file].document.uri.clone(), self.range(span))
    }

    /// The new text gets the line ends of its file.
    pub fn edit(&self, edit: &Edit) -> lsp::TextEdit {
        let line_end = encoding::line_end(&self.files[edit.span.file].document.text);
        lsp::TextEdit::new(self.range(edit.span), edit.text.replace('\n', line_end))
    }

    pub fn diagnostic(&self, notice: &Notice, source: &str) -> lsp::Diagnostic {
        let diagnostic = &notice.diagnostic;
        let mut related = Vec::new();
        for label in &diagnostic.secondary {
            let text = if label.text.is_empty() {
                "see also"
            } else {
                &label.text
            };
            related.push(lsp::DiagnosticRelatedInformation::new(
                self.location(label.span),
                text.to_string(),
            ));
        }
        let is_unused = matches!(
            diagnostic.lint,
            Some((Lint::UnusedToken | Lint::UnreachableRule, _))
        );
        let severity = if diagnostic.is_error() {
            lsp::DiagnosticSeverity::Error
        } else {
            lsp::DiagnosticSeverity::Warning
        };
        lsp::Diagnostic {
            range: self.range(diagnostic.primary.span),
            severity: Some(severity),
            code: notice.code.clone().map(lsp::Code::String),
            source: Some(source.to_string()),
            message: lsp::Message::String(message(diagnostic)),
            tags: is_unused.then(|| vec![lsp::DiagnosticTag::Unnecessary]),
            related_information: Some(related).filter(|related| !related.is_empty()),
            ..lsp::Diagnostic::default()
        }
    }

    /// Each highlight is cut at the ends of its lines, since few clients take one that spans several.
    pub fn semantic_tokens(&self, highlights: &[Highlight]) -> Vec<lsp::SemanticToken> {
        let mut tokens = Vec::new();
        let mut previous = lsp::Position::default();
        for highlight in highlights {
            let token_type = COLOURS
                .iter()
                .position(|(colour, _)| *colour == highlight.colour)
                .unwrap_or_default();
            let mut start = 0;
            for line in
                self.files[highlight.span.file].normalised[highlight.span.range()].split('\n')
            {
                let range = self.range(highlight.span.part(start..start + line.len()));
                start += line.len() + 1;
                if line.is_empty() {
                    continue;
                }
                let column = if range.start.line == previous.line {
                    previous.character
                } else {
                    0
                };
                tokens.push(lsp::SemanticToken {
                    delta_line: range.start.line - previous.line,
                    delta_start: range.start.character - column,
                    length: range.end.character - range.start.character,
                    token_type: token_type as u32,
                    token_modifiers_bitset: u32::from(highlight.is_definition)
                        | u32::from(highlight.is_built_in) << 1,
                });
                previous = range.start;
            }
        }
        tokens
    }
}

fn message(diagnostic: &Diagnostic) -> String {
    let mut lines = vec![diagnostic.message.clone()];
    if !diagnostic.primary.text.is_empty() {
        lines.push(diagnostic.primary.text.clone());
    }
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
    lines.join("\n")
}

/// Gathers edits by file. They may come from several grammars that share one.
#[derive(Default)]
pub struct Changes {
    by_uri: BTreeMap<String, (Option<i32>, Vec<lsp::TextEdit>)>,
}

impl Changes {
    pub fn add(&mut self, texts: &Texts, edits: &[Edit]) {
        for edit in edits {
            let document = &texts.files[edit.span.file].document;
            let (_, known) = self
                .by_uri
                .entry(document.uri.0.clone())
                .or_insert((document.version, Vec::new()));
            known.push(texts.edit(edit));
        }
    }

    /// With versions, a client can refuse edits to a text that has changed since.
    pub fn finish(self, has_versions: bool) -> lsp::WorkspaceEdit {
        let mut plain = HashMap::new();
        let mut versioned = Vec::new();
        for (uri, (version, mut edits)) in self.by_uri {
            edits.sort_by_key(|edit| edit.range);
            edits.dedup();
            // Clients differ on the order of two edits at one place, so such edits become one.
            edits.dedup_by(|later, earlier| {
                let touches = earlier.range.end == later.range.start;
                if touches {
                    earlier.range.end = later.range.end;
                    earlier.new_text += &later.new_text;
                }
                touches
            });
            if has_versions {
                let identifier = lsp::TextDocumentIdentifier::new(uri.into());
                versioned.push(lsp::DocumentChange::TextDocumentEdit(
                    lsp::TextDocumentEdit {
                        text_document: lsp::OptionalVersionedTextDocumentIdentifier::new(
                            version, identifier,
                        ),
                        edits: edits.into_iter().map(lsp::Edit::TextEdit).collect(),
                    },
                ));
            } else {
                plain.insert(uri.into(), edits);
            }
        }
        lsp::WorkspaceEdit {
            changes: (!has_versions).then_some(plain),
            document_changes: has_versions.then_some(versioned),
            change_annotations: None,
        }
    }
}

/// All are types that the protocol defines, so that every theme has a colour for them.
const COLOURS: [(Colour, &str); 16] = [
    (Colour::Keyword, "keyword"),
    (Colour::Comment, "comment"),
    (Colour::String, "string"),
    (Colour::Regex, "regexp"),
    (Colour::Number, "number"),
    (Colour::Type, "type"),
    (Colour::Attribute, "decorator"),
    (Colour::Macro, "macro"),
    (Colour::Symbol(SymbolKind::Token), "enumMember"),
    (Colour::Symbol(SymbolKind::Level), "enum"),
    (Colour::Symbol(SymbolKind::Rule), "function"),
    (Colour::Symbol(SymbolKind::Parameter), "typeParameter"),
    (Colour::Symbol(SymbolKind::Binding), "variable"),
    (Colour::Symbol(SymbolKind::Variable), "parameter"),
    (Colour::Symbol(SymbolKind::Mode), "namespace"),
    (Colour::Symbol(SymbolKind::Pattern), "property"),
];

pub fn legend() -> lsp::SemanticTokensLegend {
    lsp::SemanticTokensLegend {
        token_types: COLOURS.map(|(_, name)| name.to_string()).to_vec(),
        token_modifiers: vec!["declaration".to_string(), "defaultLibrary".to_string()],
    }
}

/// The icons of a symbol, in an outline and in a list of completions.
pub fn icons(kind: SymbolKind) -> (lsp::SymbolKind, lsp::CompletionItemKind) {
    use lsp::{CompletionItemKind as Item, SymbolKind as Heading};
    match kind {
        SymbolKind::Token => (Heading::EnumMember, Item::EnumMember),
        SymbolKind::Level => (Heading::Operator, Item::Operator),
        SymbolKind::Rule => (Heading::Function, Item::Function),
        SymbolKind::Parameter => (Heading::TypeParameter, Item::TypeParameter),
        SymbolKind::Binding | SymbolKind::Variable => (Heading::Variable, Item::Variable),
        SymbolKind::Mode => (Heading::Module, Item::Module),
        SymbolKind::Pattern => (Heading::Constant, Item::Constant),
    }
}
