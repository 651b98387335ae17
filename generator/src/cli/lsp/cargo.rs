//! Runs `cargo check`, and finds rustc's diagnostics in the grammar.

use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use serde_json::Value;

use super::events::{Event, Revision};
use crate::editor::Snapshot;
use crate::editor::notice::Notice;
use crate::editor::tracing::{self, Quote};
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::source::Span;

/// A run of Cargo, which is stopped when this is dropped.
pub struct Run(Arc<Mutex<Child>>);

impl Run {
    pub fn start(
        folder: &Path,
        features: &[String],
        revision: Revision,
        events: Sender<Event>,
    ) -> io::Result<Run> {
        let mut command = Command::new("cargo");
        command
            .args(["check", "--message-format=json"])
            .current_dir(folder);
        if !features.is_empty() {
            command.arg(format!("--features={}", features.join(",")));
        }
        let mut child = command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let stdout = read_on_thread(child.stdout.take());
        let stderr = read_on_thread(child.stderr.take());
        let child = Arc::new(Mutex::new(child));
        let run = Run(child.clone());
        thread::spawn(move || {
            let stdout = stdout.join().unwrap_or_default();
            let stderr = stderr.join().unwrap_or_default();
            // Waiting with the lock held would keep the run from being stopped.
            let status = loop {
                let status = child
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .try_wait();
                match status.transpose() {
                    Some(status) => break status,
                    None => thread::sleep(Duration::from_millis(5)),
                }
            };
            _ = events.send(Event::Compiled(
                revision,
                status.map(|status| Output {
                    status,
                    stdout,
                    stderr,
                }),
            ));
        });
        Ok(run)
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        _ = self.0.lock().unwrap_or_else(PoisonError::into_inner).kill();
    }
}

fn read_on_thread(pipe: Option<impl Read + Send + 'static>) -> thread::JoinHandle<Vec<u8>> {
    thread::spawn(move || {
        let mut bytes = Vec::new();
        if let Some(mut pipe) = pipe {
            _ = pipe.read_to_end(&mut bytes);
        }
        bytes
    })
}

/// Why Cargo has failed, if it was not for an error in the code or in a grammar. Those are shown in their places.
pub fn complaint(output: &Output) -> Option<String> {
    let stderr = String::from_utf8_lossy(&output.stderr);
    if output.status.success()
        || stderr.contains("could not compile")
        || stderr.contains("custom build command")
    {
        return None;
    }
    Some(
        stderr[stderr.find("error").unwrap_or(0)..]
            .trim()
            .to_string(),
    )
}

/// What rustc has said about the code of a grammar. `snapshot` has the texts that were compiled.
pub fn notices(output: &Output, snapshot: &Snapshot) -> Vec<Notice> {
    let mut notices = Vec::new();
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        if let Ok(record) = serde_json::from_str::<Value>(line)
            && record["reason"] == "compiler-message"
            && let Some(notice) = notice(&record["message"], snapshot)
        {
            notices.push(notice);
        }
    }
    // An action that is inlined in several places has its errors in each.
    notices.sort_by_key(|notice| {
        (
            notice.diagnostic.primary.span,
            notice.diagnostic.message.clone(),
        )
    });
    notices.dedup_by(|one, other| {
        one.diagnostic.primary == other.diagnostic.primary
            && one.diagnostic.message == other.diagnostic.message
    });
    notices
}

fn notice(message: &Value, snapshot: &Snapshot) -> Option<Notice> {
    let primary = list(&message["spans"])
        .iter()
        .filter(|span| span["is_primary"] == true);
    let (marked, place) = primary
        .filter_map(|span| Some((span, trace(span, snapshot)?)))
        .next()?;
    let mut diagnostic = Diagnostic::error(place, message["message"].as_str()?)
        .label(marked["label"].as_str().unwrap_or_default());
    if message["level"] == "warning" {
        diagnostic.severity = Severity::Warning;
    }
    for span in list(&message["spans"])
        .iter()
        .filter(|span| *span != marked)
    {
        if let (Some(label), Some(place)) = (span["label"].as_str(), trace(span, snapshot)) {
            diagnostic = diagnostic.also(place, label);
        }
    }
    for child in list(&message["children"]) {
        let mut text = child["message"].as_str().unwrap_or_default().to_string();
        if let [only] = list(&child["spans"])
            && let Some(replacement) = only["suggested_replacement"]
                .as_str()
                .map(str::trim)
                .filter(|text| !text.is_empty())
        {
            text += &format!(": `{replacement}`");
        }
        diagnostic = if child["level"] == "help" {
            diagnostic.help(text)
        } else {
            diagnostic.note(text)
        };
    }
    Some(Notice {
        code: message["code"]["code"].as_str().map(str::to_string),
        ..Notice::plain(diagnostic)
    })
}

/// A span within a macro is traced by the call of that macro.
fn trace(span: &Value, snapshot: &Snapshot) -> Option<Span> {
    let mut quotes = Vec::new();
    for quote in list(&span["text"]) {
        let line = quote["text"].as_str()?;
        // rustc counts characters, from 1.
        let offset = |key: &str| {
            let column = quote[key].as_u64().unwrap_or(1).saturating_sub(1);
            line.char_indices()
                .nth(column as usize)
                .map_or(line.len(), |(offset, _)| offset)
        };
        let marked = offset("highlight_start")..offset("highlight_end");
        quotes.push(Quote { line, marked });
    }
    tracing::trace(snapshot, &quotes)
        .or_else(|| trace(span.get("expansion")?.get("span")?, snapshot))
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}
