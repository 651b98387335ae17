//! Sends diagnostics. A file has those of all the grammars that it is a part of.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use gen_lsp_types as lsp;

use super::client;
use super::project::Project;

#[derive(Default)]
pub struct Publisher {
    /// What was last sent about each file.
    sent: BTreeMap<PathBuf, lsp::PublishDiagnosticsParams>,
}

impl Publisher {
    /// Has the next diagnostics of a file sent even if they are the same as the last.
    pub fn forget(&mut self, path: &Path) {
        if let Some(sent) = self.sent.get_mut(path) {
            sent.version = None;
        }
    }

    /// Sends the reports that are due, and clears the files that no grammar has any more.
    pub fn publish(&mut self, projects: &mut [Project]) {
        let mut due = Vec::new();
        for project in projects.iter_mut() {
            if project.show_if_due() {
                due.extend(project.texts.files.iter().map(|file| file.document.clone()));
            }
        }
        for document in due {
            let mut diagnostics = Vec::new();
            for project in projects.iter() {
                let file = project
                    .texts
                    .files
                    .iter()
                    .position(|file| file.document == document);
                let earlier = diagnostics.len();
                for diagnostic in file
                    .and_then(|file| project.shown.get(file))
                    .into_iter()
                    .flatten()
                {
                    if !diagnostics[..earlier].contains(diagnostic) {
                        diagnostics.push(diagnostic.clone());
                    }
                }
            }
            let parameters =
                lsp::PublishDiagnosticsParams::new(document.uri, document.version, diagnostics);
            if self.sent.get(&document.path) != Some(&parameters) {
                client::notify::<lsp::PublishDiagnosticsNotification>(parameters.clone());
                self.sent.insert(document.path, parameters);
            }
        }
        self.sent.retain(|path, sent| {
            let is_known = projects
                .iter()
                .any(|project| project.texts.find(path).is_some());
            if !is_known {
                let cleared =
                    lsp::PublishDiagnosticsParams::new(sent.uri.clone(), None, Vec::new());
                client::notify::<lsp::PublishDiagnosticsNotification>(cleared);
            }
            is_known
        });
    }
}
