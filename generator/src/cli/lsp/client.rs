//! What the client can do, and what the server says that it can.

use std::path::PathBuf;

use gen_lsp_types::{self as lsp, Notification, Uri};
use serde_json::{Value, json};

use super::positions::Encoding;
use super::{convert, transport, uri};

pub struct Client {
    pub encoding: Encoding,
    pub folders: Vec<PathBuf>,
    pub has_versioned_edits: bool,
    pub has_nested_outline: bool,
    pub has_markdown: bool,
    pub can_watch_files: bool,
}

impl Client {
    /// Reads only what it needs of the parameters of `initialize`, so that no client is refused for the rest.
    pub fn new(parameters: &Value) -> Client {
        let capabilities = &parameters["capabilities"];
        let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
        let offered = list(&capabilities["general"]["positionEncodings"]);
        let known = |name: &Value| ENCODINGS.into_iter().find(|(_, known)| name == known);
        let mut folders: Vec<Value> = list(&parameters["workspaceFolders"])
            .iter()
            .map(|folder| folder["uri"].clone())
            .collect();
        if folders.is_empty() {
            folders.push(parameters["rootUri"].clone());
        }
        let formats = list(&capabilities["textDocument"]["hover"]["contentFormat"]);
        Client {
            encoding: offered
                .iter()
                .find_map(known)
                .map_or(Encoding::Utf16, |(encoding, _)| encoding),
            folders: folders
                .iter()
                .filter_map(Value::as_str)
                .map(|folder| uri::to_path(&Uri::from(folder)))
                .collect(),
            has_versioned_edits: capabilities["workspace"]["workspaceEdit"]["documentChanges"]
                == true,
            has_nested_outline: capabilities["textDocument"]["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
            has_markdown: formats.is_empty() || formats.contains(&json!("markdown")),
            can_watch_files: capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"]
                == true,
        }
    }

    /// The answer to `initialize`.
    pub fn greeting(&self) -> Value {
        let encoding = ENCODINGS
            .into_iter()
            .find(|(known, _)| *known == self.encoding);
        json!({
            "serverInfo": { "name": "trilith", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": encoding.map(|(_, name)| name),
                "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::Incremental, "save": true },
                "codeActionProvider": { "codeActionKinds": [lsp::CodeActionKind::QuickFix] },
                "completionProvider": { "triggerCharacters": ["%", "$", "\"", "&"] },
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "foldingRangeProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "semanticTokensProvider": { "legend": convert::legend(), "full": true },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            },
        })
    }

    /// Asks to be told when a file of a grammar, or a build script, changes on disk.
    pub fn watch_files(&self) {
        if !self.can_watch_files {
            return;
        }
        let watchers =
            ["**/*.mly", "**/*.messages", "**/build.rs"].map(|glob| json!({ "globPattern": glob }));
        let registration = lsp::Registration {
            id: "watch".to_string(),
            method: lsp::DidChangeWatchedFilesNotification::METHOD.to_string(),
            register_options: Some(json!({ "watchers": watchers })),
        };
        let parameters = lsp::RegistrationParams::new(vec![registration]);
        let method = <lsp::RegistrationRequest as lsp::Request>::METHOD.to_string();
        transport::send(lsp_server::Request::new(0.into(), method, parameters));
    }

    pub fn markup(&self, markdown: String) -> lsp::MarkupContent {
        if self.has_markdown {
            return lsp::MarkupContent::new(lsp::MarkupKind::Markdown, markdown);
        }
        let lines: Vec<&str> = markdown
            .lines()
            .filter(|line| !line.starts_with("```"))
            .collect();
        lsp::MarkupContent::new(lsp::MarkupKind::PlainText, lines.join("\n"))
    }
}

const ENCODINGS: [(Encoding, &str); 3] = [
    (Encoding::Utf8, "utf-8"),
    (Encoding::Utf16, "utf-16"),
    (Encoding::Utf32, "utf-32"),
];

pub fn notify<N: Notification>(parameters: N::Params) {
    transport::send(lsp_server::Notification::new(
        N::METHOD.to_string(),
        parameters,
    ));
}

/// Shows the user a message.
pub fn warn(message: String) {
    notify::<lsp::ShowMessageNotification>(lsp::ShowMessageParams::new(
        lsp::MessageType::Warning,
        message,
    ));
}
