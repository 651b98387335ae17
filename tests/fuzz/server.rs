//! Opens arbitrary text in the language server, edits it, and makes every request at a few of its places.
//!
//! The server runs on a thread of this process, so that libFuzzer sees its coverage, and a panic that it would survive
//! still ends the run. `run` gives the process the pipes `requests` and `responses` as its standard input and output.

#![no_main]

#[allow(dead_code)]
#[path = "../src/client.rs"]
mod client;

use std::path::Path;
use std::process::Command;
use std::sync::{LazyLock, Mutex};

use client::{Client, METHODS};
use serde_json::{Value, json};

static CLIENT: LazyLock<Mutex<Client>> = LazyLock::new(|| {
    std::thread::spawn(|| trilith::cli::main(vec!["trilith".into(), "lsp".into()]));
    let mut relay = Command::new("sh");
    relay.args(["-c", "cat responses & exec cat >requests"]);
    let client = Client::connect(&mut relay, Path::new(&std::env::current_dir().unwrap()));
    Mutex::new(client.initialize(json!({}), json!({ "checkOnSave": false })))
});

/// The text tells which reader it is for, so that a mutant mostly stays with the reader of its parent.
fn file_name(text: &str) -> &'static str {
    if text.contains("grammar") && !text.contains("%%") {
        "g.lalrpop"
    } else if text.contains("%union") || text.contains("%define") || text.contains("$$") {
        "g.y"
    } else if text.contains('%') {
        "g.mly"
    } else {
        "g.bnf"
    }
}

/// Checks that each range anywhere in an answer lies between two characters of the text.
fn check_ranges(client: &Client, text: &str, answer: &Value) {
    match answer {
        Value::Array(items) => {
            for item in items {
                check_ranges(client, text, item);
            }
        }
        Value::Object(_) if answer["start"]["line"].is_number() => {
            let range = client.offsets(text, answer);
            assert!(range.start <= range.end, "{answer}");
        }
        Value::Object(fields) => {
            for field in fields.values() {
                check_ranges(client, text, field);
            }
        }
        _ => {}
    }
}

fn ask_everything(client: &mut Client, name: &str, offset: usize) {
    let text = client.text(name);
    let parameters = client.at_position(name, client.position(&text, offset));
    for method in METHODS {
        if let Ok(answer) = client.request(&format!("textDocument/{method}"), parameters.clone()) {
            check_ranges(client, &text, &answer);
        }
    }
}

/// The place of a text that a number picks. It is not inside a character or a line break.
fn place(text: &str, number: usize) -> usize {
    let mut offset = number % (text.len() + 1);
    while !text.is_char_boundary(offset) || text[..offset].ends_with('\r') {
        offset -= 1;
    }
    offset
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let name = file_name(&text);
    let sum: usize = bytes.iter().map(|&byte| usize::from(byte)).sum();
    let mut client = CLIENT.lock().unwrap();
    client.open(name, &text);
    ask_everything(&mut client, name, place(&text, sum));

    // Someone types over a few characters, and the editor asks at the cursor.
    let start = place(&text, 7 * sum);
    let end = place(&text, text.len().min(start + sum % 5));
    let range =
        json!({ "start": client.position(&text, start), "end": client.position(&text, end) });
    let typed = ["", "a", "%", "$", "(", "\"", "{", "𝄞"][sum % 8];
    client.apply_to(name, &[json!({ "range": range, "newText": typed })]);
    ask_everything(&mut client, name, start + typed.len());

    let diagnostics = client.diagnostics_where(name, |_| true);
    check_ranges(&client, &client.text(name), &Value::from(diagnostics));
    client.close(name);
    client.diagnostics_where(name, <[Value]>::is_empty);
    client.inbox.clear();
});
