//! Answers the requests about a document.

use gen_lsp_types::{self as lsp, Request as _};
use lsp_server::{ErrorCode, Request, ResponseError};
use serde_json::Value;

use super::client::Client;
use super::convert::{self, Changes, Texts};
use super::project::Project;
use super::uri;
use crate::editor::checks::Stage;
use crate::editor::index::{Occurrence, Spelling};
use crate::editor::{Snapshot, completion, highlighting, hover, outline, rename};
use crate::format;
use crate::support::source::{FileId, Span};

pub type Answer = Result<Value, ResponseError>;

/// Answers with a method's result, or with the reason why there is none.
type Outcome<R> = Result<<R as lsp::Request>::Result, String>;

pub fn refusal(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError {
        code: code as i32,
        message: message.into(),
        data: None,
    }
}

/// Whether a request would get a better answer from a check that is still to end. Navigation never would.
pub fn must_wait(request: &Request, projects: &[Project]) -> bool {
    let mut subjects = projects_of(request, projects);
    if request.method == lsp::HoverRequest::METHOD.as_str() {
        return subjects
            .next()
            .is_some_and(|(project, _)| project.awaits_facts());
    }
    if request.method != lsp::CodeActionRequest::METHOD.as_str() {
        return false;
    }
    let Ok(parameters) = serde_json::from_value::<lsp::CodeActionParams>(request.params.clone())
    else {
        return false;
    };
    wants_quick_fixes(&parameters)
        && subjects.any(|(project, file)| match &project.report {
            Some(report) if report.stage == Stage::Conflicts => {
                let span = span_of(&project.texts, file, parameters.range);
                report
                    .notices
                    .iter()
                    .any(|notice| notice.is_conflict && notice.touches(span))
            }
            Some(report) => report.stage == Stage::Names,
            None => true,
        })
}

pub fn answer(request: &Request, projects: &[Project], client: &Client) -> Answer {
    let subject = projects_of(request, projects).find_map(|(project, file)| {
        Some(Subject {
            projects,
            client,
            project,
            texts: &project.texts,
            snapshot: project.snapshot()?,
            file,
        })
    });
    let router = Router { request, subject };
    let answer = router.route::<lsp::DefinitionRequest>(Subject::definition);
    answer
        .or_else(|| router.route::<lsp::ReferencesRequest>(Subject::references))
        .or_else(|| router.route::<lsp::DocumentHighlightRequest>(Subject::highlights))
        .or_else(|| router.route::<lsp::HoverRequest>(Subject::hover))
        .or_else(|| router.route::<lsp::CompletionRequest>(Subject::completion))
        .or_else(|| router.route::<lsp::PrepareRenameRequest>(Subject::prepare_rename))
        .or_else(|| router.route::<lsp::RenameRequest>(Subject::rename))
        .or_else(|| router.route::<lsp::CodeActionRequest>(Subject::quick_fixes))
        .or_else(|| router.route::<lsp::DocumentSymbolRequest>(Subject::outline))
        .or_else(|| router.route::<lsp::FoldingRangeRequest>(Subject::folds))
        .or_else(|| router.route::<lsp::SemanticTokensRequest>(Subject::semantic_tokens))
        .or_else(|| router.route::<lsp::DocumentFormattingRequest>(Subject::format))
        .unwrap_or_else(|| {
            Err(refusal(
                ErrorCode::MethodNotFound,
                format!("unknown method `{}`", request.method),
            ))
        })
}

/// The grammars that the document of a request is a part of, each with its id there.
fn projects_of<'a>(
    request: &Request,
    projects: &'a [Project],
) -> impl Iterator<Item = (&'a Project, FileId)> {
    let uri = request.params["textDocument"]["uri"]
        .as_str()
        .unwrap_or_default();
    let path = uri::to_path(&uri.into());
    projects
        .iter()
        .filter_map(move |project| Some((project, project.texts.find(&path)?)))
}

fn wants_quick_fixes(parameters: &lsp::CodeActionParams) -> bool {
    let covers = |kind: &lsp::CodeActionKind| {
        matches!(
            kind,
            lsp::CodeActionKind::QuickFix | lsp::CodeActionKind::Empty
        )
    };
    parameters
        .context
        .only
        .as_ref()
        .is_none_or(|kinds| kinds.iter().any(covers))
}

fn span_of(texts: &Texts, file: FileId, range: lsp::Range) -> Span {
    let [start, end] = [range.start, range.end].map(|position| texts.offset(file, position));
    Span {
        file,
        start: start.min(end),
        end: start.max(end),
    }
}

struct Router<'a> {
    request: &'a Request,
    subject: Option<Subject<'a>>,
}

impl<'a> Router<'a> {
    /// Answers if the request is an `R`. The answer about a document that is not known is null.
    fn route<R: lsp::Request>(
        &self,
        method: fn(&Subject<'a>, R::Params) -> Outcome<R>,
    ) -> Option<Answer> {
        if self.request.method != R::METHOD.as_str() {
            return None;
        }
        let parameters = match serde_json::from_value(self.request.params.clone()) {
            Ok(parameters) => parameters,
            Err(error) => return Some(Err(refusal(ErrorCode::InvalidParams, error.to_string()))),
        };
        Some(
            match self
                .subject
                .as_ref()
                .map(|subject| method(subject, parameters))
            {
                Some(Ok(result)) => Ok(serde_json::json!(result)),
                Some(Err(reason)) => Err(refusal(ErrorCode::RequestFailed, reason)),
                None => Ok(Value::Null),
            },
        )
    }
}

/// The document of a request, in the first of its grammars.
struct Subject<'a> {
    projects: &'a [Project],
    client: &'a Client,
    project: &'a Project,
    texts: &'a Texts,
    snapshot: &'a Snapshot,
    file: FileId,
}

impl<'a> Subject<'a> {
    fn offset(&self, place: &lsp::TextDocumentPositionParams) -> u32 {
        self.texts.offset(self.file, place.position)
    }

    fn occurrence(&self, place: &lsp::TextDocumentPositionParams) -> Option<&'a Occurrence> {
        self.snapshot.index.at(self.file, self.offset(place))
    }

    /// The same symbol in each grammar that has it, since a file of tokens may serve several.
    fn everywhere(
        &self,
        occurrence: &'a Occurrence,
    ) -> Vec<(&'a Texts, &'a Snapshot, &'a Occurrence)> {
        let mut found = vec![(self.texts, self.snapshot, occurrence)];
        let is_alias = |each: &Occurrence| each.spelling == Spelling::Alias;
        let mut own = self.snapshot.index.occurrences_of(occurrence.symbol);
        let Some(home) =
            own.find(|each| each.is_definition && is_alias(each) == is_alias(occurrence))
        else {
            return found;
        };
        for project in self
            .projects
            .iter()
            .filter(|other| other.revision != self.project.revision)
        {
            if let Some(file) = project
                .texts
                .find(&self.texts.files[home.span.file].document.path)
                && let Some(snapshot) = project.snapshot()
                && let Some(there) = snapshot.index.at(file, home.span.start)
            {
                found.push((&project.texts, snapshot, there));
            }
        }
        found
    }

    fn definition(&self, parameters: lsp::DefinitionParams) -> Outcome<lsp::DefinitionRequest> {
        let Some(occurrence) = self.occurrence(&parameters.text_document_position_params) else {
            return Ok(None);
        };
        let definitions = self.snapshot.index.definitions(occurrence.symbol);
        let locations = definitions
            .map(|each| self.texts.location(each.span))
            .collect();
        Ok(Some(lsp::Definition::LocationList(locations).into()))
    }

    fn references(&self, parameters: lsp::ReferenceParams) -> Outcome<lsp::ReferencesRequest> {
        let Some(occurrence) = self.occurrence(&parameters.text_document_position_params) else {
            return Ok(None);
        };
        let mut locations = Vec::new();
        for (texts, snapshot, occurrence) in self.everywhere(occurrence) {
            for each in snapshot.index.occurrences_of(occurrence.symbol) {
                if parameters.context.include_declaration || !each.is_definition {
                    locations.push(texts.location(each.span));
                }
            }
        }
        locations.sort_by(|one, other| (&one.uri.0, one.range).cmp(&(&other.uri.0, other.range)));
        locations.dedup();
        Ok(Some(locations))
    }

    fn highlights(
        &self,
        parameters: lsp::DocumentHighlightParams,
    ) -> Outcome<lsp::DocumentHighlightRequest> {
        let Some(occurrence) = self.occurrence(&parameters.text_document_position_params) else {
            return Ok(None);
        };
        let mut highlights = Vec::new();
        for each in self
            .snapshot
            .index
            .occurrences_of(occurrence.symbol)
            .filter(|each| each.span.file == self.file)
        {
            let kind = if each.is_definition {
                lsp::DocumentHighlightKind::Write
            } else {
                lsp::DocumentHighlightKind::Read
            };
            highlights.push(lsp::DocumentHighlight::new(
                self.texts.range(each.span),
                Some(kind),
            ));
        }
        Ok(Some(highlights))
    }

    fn hover(&self, parameters: lsp::HoverParams) -> Outcome<lsp::HoverRequest> {
        let offset = self.offset(&parameters.text_document_position_params);
        let hover = hover::hover(self.snapshot, &self.project.facts, self.file, offset);
        Ok(hover.map(|hover| lsp::Hover {
            contents: self.client.markup(hover.markdown).into(),
            range: Some(self.texts.range(hover.span)),
        }))
    }

    fn completion(&self, parameters: lsp::CompletionParams) -> Outcome<lsp::CompletionRequest> {
        let offset = self.offset(&parameters.text_document_position_params);
        let completions = completion::complete(self.snapshot, self.file, offset);
        let range = self.texts.range(completions.span);
        let mut items = Vec::new();
        for item in completions.items {
            items.push(lsp::CompletionItem {
                text_edit: Some(lsp::TextEdit::new(range, item.text.clone()).into()),
                label: item.text,
                kind: Some(item.kind.map_or(lsp::CompletionItemKind::Keyword, |kind| {
                    convert::icons(kind).1
                })),
                detail: item.detail,
                documentation: item
                    .meaning
                    .map(|meaning| self.client.markup(meaning.to_string()).into()),
                ..lsp::CompletionItem::default()
            });
        }
        Ok(Some(items.into()))
    }

    fn prepare_rename(
        &self,
        parameters: lsp::PrepareRenameParams,
    ) -> Outcome<lsp::PrepareRenameRequest> {
        let Some(occurrence) = self.occurrence(&parameters.text_document_position_params) else {
            return Ok(None);
        };
        let name = rename::current_name(self.snapshot, occurrence)?;
        Ok(Some(
            lsp::PrepareRenamePlaceholder::new(self.texts.range(occurrence.span), name.to_string())
                .into(),
        ))
    }

    fn rename(&self, parameters: lsp::RenameParams) -> Outcome<lsp::RenameRequest> {
        let occurrence = self
            .occurrence(&parameters.text_document_position_params)
            .ok_or("There is no name here.")?;
        let mut changes = Changes::default();
        for (texts, snapshot, occurrence) in self.everywhere(occurrence) {
            changes.add(
                texts,
                &rename::rename(snapshot, occurrence, &parameters.new_name)?,
            );
        }
        Ok(Some(changes.finish(self.client.has_versioned_edits)))
    }

    fn quick_fixes(&self, parameters: lsp::CodeActionParams) -> Outcome<lsp::CodeActionRequest> {
        let mut actions: Vec<lsp::CodeAction> = Vec::new();
        let path = &self.texts.files[self.file].document.path;
        for project in self
            .projects
            .iter()
            .filter(|_| wants_quick_fixes(&parameters))
        {
            let (Some(file), Some(report)) = (project.texts.find(path), &project.report) else {
                continue;
            };
            let span = span_of(&project.texts, file, parameters.range);
            for notice in report.notices.iter().filter(|notice| notice.touches(span)) {
                for fix in &notice.fixes {
                    let mut changes = Changes::default();
                    changes.add(&project.texts, &fix.edits);
                    let edit = Some(changes.finish(self.client.has_versioned_edits));
                    let diagnostic = project.texts.diagnostic(notice, "trilith");
                    match actions.iter_mut().find(|known| known.edit == edit) {
                        Some(known) => known.diagnostics.get_or_insert_default().push(diagnostic),
                        None => actions.push(lsp::CodeAction {
                            title: fix.title.clone(),
                            kind: Some(lsp::CodeActionKind::QuickFix),
                            diagnostics: Some(vec![diagnostic]),
                            is_preferred: Some(fix.is_preferred),
                            edit,
                            ..lsp::CodeAction::default()
                        }),
                    }
                }
            }
        }
        actions.sort_by_key(|action| action.is_preferred != Some(true));
        Ok(Some(actions.into_iter().map(Into::into).collect()))
    }

    fn outline(&self, _: lsp::DocumentSymbolParams) -> Outcome<lsp::DocumentSymbolRequest> {
        let mut nested = Vec::new();
        let mut flat = Vec::new();
        for heading in outline::headings(self.snapshot, self.file) {
            let name = heading.name.text.clone();
            let (kind, _) = convert::icons(heading.kind);
            if self.client.has_nested_outline {
                let [range, selection] =
                    [heading.extent, heading.name.span].map(|span| self.texts.range(span));
                nested.push(lsp::DocumentSymbol::new(
                    name,
                    heading.detail,
                    kind,
                    None,
                    None,
                    range,
                    selection,
                    None,
                ));
            } else {
                let base = lsp::BaseSymbolInformation::new(name, kind, None, None);
                flat.push(lsp::SymbolInformation::new(
                    None,
                    self.texts.location(heading.extent),
                    base,
                ));
            }
        }
        Ok(Some(if flat.is_empty() {
            nested.into()
        } else {
            flat.into()
        }))
    }

    fn folds(&self, _: lsp::FoldingRangeParams) -> Outcome<lsp::FoldingRangeRequest> {
        let mut folds = Vec::new();
        for fold in outline::folds(self.snapshot, self.file) {
            let range = self.texts.range(fold.span);
            folds.push(lsp::FoldingRange {
                start_line: range.start.line,
                end_line: range.end.line,
                kind: fold.is_comment.then_some(lsp::FoldingRangeKind::Comment),
                ..lsp::FoldingRange::default()
            });
        }
        Ok(Some(folds))
    }

    fn semantic_tokens(&self, _: lsp::SemanticTokensParams) -> Outcome<lsp::SemanticTokensRequest> {
        let highlights = highlighting::highlights(self.snapshot, self.file);
        Ok(Some(lsp::SemanticTokens {
            result_id: None,
            data: self.texts.semantic_tokens(&highlights),
        }))
    }

    /// A file with a syntax error gets no edits. The error is shown already, and a refusal would be at each save.
    fn format(&self, _: lsp::DocumentFormattingParams) -> Outcome<lsp::DocumentFormattingRequest> {
        let edits = format::format(
            &self.snapshot.sources,
            self.file,
            &self.project.plan.options,
        )
        .ok();
        Ok(edits.map(|edits| edits.iter().map(|edit| self.texts.edit(edit)).collect()))
    }
}
