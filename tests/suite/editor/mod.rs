//! The language server, through its protocol. `.ci/editors` tries it with real editors.

mod compiler;
mod diagnostics;
mod files;
mod navigation;
mod protocol;
mod renaming;

use std::process::Command;

use serde_json::{Value, json};
use trilith_tests::client::Client;
use trilith_tests::folder::Folder;

const GRAMMAR: &str = "g.mly";

const DANGLING_ELSE: &str = r#"%token IF "if" THEN "then" ELSE "else" X "é𝄞"
%start statement
%%
statement:
  | "é𝄞"
  | /* 𝄞 */ "if" X "then" statement
  | "if" X "then" statement "else" statement
"#;

fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_trilith-under-test"));
    command.arg("lsp");
    command
}

/// A client that can do all that the server makes use of.
fn start(folder: &Folder, settings: Value) -> Client {
    start_with(&mut command(), folder, settings)
}

fn start_with(command: &mut Command, folder: &Folder, settings: Value) -> Client {
    let capabilities = json!({
        "workspace": { "workspaceEdit": { "documentChanges": true }, "didChangeWatchedFiles": { "dynamicRegistration": true } },
        "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } },
    });
    Client::connect(command, &folder.path("")).initialize(capabilities, settings)
}

/// A client with one grammar open, which has never been saved.
fn editing(text: &str) -> (Client, Folder) {
    let folder = Folder::with(&[]);
    let mut client = start(&folder, Value::Null);
    client.open(GRAMMAR, text);
    (client, folder)
}

/// Each diagnostic of a file as the text that it marks and the first line of its message.
fn headlines(client: &mut Client, name: &str) -> Vec<String> {
    let headline = |diagnostic: &Value, client: &Client| {
        let message = diagnostic["message"].as_str().unwrap();
        format!(
            "{} → {}",
            client.marked(name, diagnostic),
            message.lines().next().unwrap()
        )
    };
    client
        .diagnostics(name)
        .iter()
        .map(|diagnostic| headline(diagnostic, client))
        .collect()
}

/// Waits until a file has no diagnostics.
fn becomes_clean(client: &mut Client, name: &str) {
    assert_eq!(client.all_fixes(name), [Value::Null; 0]);
    client.diagnostics_where(name, <[Value]>::is_empty);
}
