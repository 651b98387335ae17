//! The texts of files: as the client has them if they are open, and else as they are on disk.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{
    DidChangeTextDocumentParams, TextDocumentContentChangeEvent, TextDocumentItem, Uri,
};

use super::positions::{Encoding, Lines};
use super::uri;
use crate::driver::files;
use crate::support::encoding;
use crate::support::limits::Limits;

#[derive(Clone, PartialEq)]
pub struct Document {
    pub path: PathBuf,
    pub uri: Uri,
    /// A file that is not open has none.
    pub version: Option<i32>,
    /// With its line ends as they are.
    pub text: Arc<str>,
}

#[derive(Default)]
pub struct Documents {
    open: BTreeMap<PathBuf, Document>,
}

impl Documents {
    pub fn open(&mut self, item: TextDocumentItem) {
        let document = Document {
            path: uri::to_path(&item.uri),
            uri: item.uri,
            version: Some(item.version),
            text: item.text.into(),
        };
        self.open.insert(document.path.clone(), document);
    }

    pub fn change(&mut self, change: DidChangeTextDocumentParams, encoding: Encoding) {
        let path = uri::to_path(&change.text_document.text_document_identifier.uri);
        let Some(document) = self.open.get_mut(&path) else {
            return;
        };
        let mut text = document.text.to_string();
        // The lines before this one are where `lines` has them. Edits that go up the file need no new table.
        let mut lines = None;
        let mut first_stale_line = 0;
        for event in change.content_changes {
            match event {
                TextDocumentContentChangeEvent::TextDocumentContentChangeWholeDocument(whole) => {
                    text = whole.text;
                    first_stale_line = 0;
                }
                TextDocumentContentChangeEvent::TextDocumentContentChangePartial(part) => {
                    let range = part.range;
                    if range.start.line.max(range.end.line) >= first_stale_line {
                        lines = None;
                    }
                    let lines = lines.get_or_insert_with(|| Lines::new("", &text, encoding));
                    let [start, end] =
                        [range.start, range.end].map(|position| lines.offset(position));
                    first_stale_line = lines.position(start.min(end)).line;
                    text.replace_range(start.min(end)..start.max(end), &part.text);
                }
            }
        }
        document.text = text.into();
        document.version = Some(change.text_document.version);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.open.remove(&uri::to_path(uri));
    }

    pub fn open_paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.open.keys()
    }

    /// The error is a sentence for the user.
    pub fn get(&self, path: &Path, limits: Limits) -> Result<Document, String> {
        if let Some(document) = self.open.get(path) {
            return Ok(document.clone());
        }
        // Reading a pipe could take for ever.
        if !path.is_file() {
            return Err(format!(
                "{} is a file of this grammar, but there is no such file",
                path.display()
            ));
        }
        let bytes = files::read_bytes(path, limits).map_err(|error| error.to_string())?;
        let text = encoding::characters(&bytes);
        Ok(Document {
            path: path.to_path_buf(),
            uri: uri::from_path(path),
            version: None,
            // An editor hides the mark when it opens the file.
            text: text.trim_start_matches(encoding::BYTE_ORDER_MARK).into(),
        })
    }
}
