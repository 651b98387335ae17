//! The life of the server, and what must not end it.

use serde_json::{Value, json};
use trilith_tests::client::{Client, METHODS};
use trilith_tests::folder::{self, Folder};
use trilith_tests::random::Random;

use super::{DANGLING_ELSE, GRAMMAR, becomes_clean, command, editing, headlines};

/// The code of an answer that gives a reason for not doing what was asked.
const REQUEST_FAILED: i32 = -32803;

#[test]
fn it_starts_and_ends_as_the_protocol_says() {
    let folder = Folder::with(&[]);
    let mut client = Client::connect(command().arg("--stdio"), &folder.path(""));
    assert_eq!(
        client.request("textDocument/hover", json!({})).unwrap_err()["code"],
        -32002
    );
    let mut client = client.initialize(json!({ "general": 5 }), json!("nonsense"));
    assert_eq!(client.capabilities["positionEncoding"], "utf-16");
    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(
        client.request("textDocument/hover", json!({})).unwrap_err()["code"],
        -32600
    );
    assert_eq!(client.exit(), Some(0));

    assert_eq!(editing("").0.exit(), Some(1));
    crate::trilith(&folder, "lsp", "Content-Length: 99999999999999\r\n\r\n{").exits(1);
}

#[test]
fn nonsense_gets_an_error_and_the_server_goes_on() {
    let (mut client, _folder) = editing(DANGLING_ELSE);
    assert_eq!(
        client.request("no/such", json!(1)).unwrap_err()["code"],
        -32601
    );
    for method in METHODS.map(|method| format!("textDocument/{method}")) {
        assert_eq!(
            client.request(&method, json!([])).unwrap_err()["code"],
            -32602
        );
        let far = json!({ "line": u32::MAX, "character": u32::MAX });
        assert_eq!(
            client.request(&method, client.at_position("closed.mly", far.clone())),
            Ok(Value::Null)
        );
        let answer = client.request(&method, client.at_position(GRAMMAR, far));
        assert!(answer.is_ok() || answer.unwrap_err()["code"] == REQUEST_FAILED);
    }
    for method in [
        "textDocument/didChange",
        "textDocument/didOpen",
        "$/cancelRequest",
        "workspace/didChangeConfiguration",
        "no/such",
    ] {
        client.notify(method, json!({ "textDocument": 3 }));
    }
    client.send_body(b"{ \"id\": ");
    assert_eq!(
        client.message(|message| message.get("error").is_some())["error"]["code"],
        -32700
    );
    client.send_bytes(b"no header\r\n\r\n");
    assert_eq!(headlines(&mut client, GRAMMAR).len(), 1);
}

#[test]
fn text_that_is_not_unicode_is_taken_in() {
    let (mut client, _folder) = editing("");
    client.open(
        "untitled:1",
        "/* \u{fffd} \u{fffd} 𝄞 \\ud800 */ %start s %% s: oops",
    );
    let start = br#"{"method":"textDocument/didChange","params":{"textDocument":{"uri":"untitled:1","version":1},"contentChanges":[{"text":"/* \ud800 "#;
    client.send_body(
        &[
            &start[..],
            b"\xe9",
            br#" \ud834\udd1e \\ud800 */ %start s %% s: opps"}]}}"#,
        ]
        .concat(),
    );
    let errors = client.diagnostics_where("untitled:1", |all| {
        all[0]["message"].as_str().unwrap().contains("opps")
    });
    assert_eq!(client.marked("untitled:1", &errors[0]), "oops");
}

#[test]
fn a_text_past_the_limits_gets_an_error() {
    let (mut client, _folder) = editing(&" ".repeat((8 << 20) + 1));
    assert!(
        client.diagnostics(GRAMMAR)[0]["message"]
            .as_str()
            .unwrap()
            .contains("too large")
    );
    client.open(
        "deep.mly",
        &format!("%start s %% s: {}", "f(".repeat(5_000)),
    );
    assert!(headlines(&mut client, "deep.mly")[0].contains("nested too deeply"));
    for method in METHODS {
        let answer = client.request(
            &format!("textDocument/{method}"),
            client.at("deep.mly", "f(‸f"),
        );
        assert!(answer.is_ok() || answer.unwrap_err()["code"] == REQUEST_FAILED);
    }
}

/// Many rules that are ambiguous in a way that takes the whole budget to look into.
fn hard_grammar() -> String {
    let mut text = "%token A B C\n%start s\n%%\ns: r0\n".to_string();
    for rule in 0..40 {
        text += &format!(
            "r{rule}: A r{rule} A | B r{rule} B | A | B | C r{} C r{rule}\n",
            (rule + 1) % 40
        );
    }
    text
}

#[test]
fn a_slow_search_blocks_nothing_and_is_given_up_when_the_text_changes() {
    let (mut client, _folder) = editing(&hard_grammar());
    let conflicts = client.diagnostics_where(GRAMMAR, |all| !all.is_empty());
    let at_conflict = client.at_position(GRAMMAR, conflicts[0]["range"]["start"].clone());
    let cancelled = client.send("textDocument/codeAction", at_conflict.clone());
    let waiting = client.send("textDocument/codeAction", at_conflict);
    assert!(
        client
            .ask("hover", GRAMMAR, "s: ‸r0")
            .to_string()
            .contains("FIRST")
    );
    assert_eq!(client.ask("codeAction", GRAMMAR, "‸%token"), json!([]));
    assert!(
        !client.inbox.iter().any(|message| message["id"] == waiting),
        "the search is not slow enough for this test"
    );

    client.notify("$/cancelRequest", json!({ "id": cancelled }));
    assert_eq!(client.response(cancelled).unwrap_err()["code"], -32800);
    // This search would take minutes, and the next one can only start when it has ended.
    client.edit(GRAMMAR, &hard_grammar(), "%token A %start s %% s: A");
    assert_eq!(client.response(waiting), Ok(json!([])));
    becomes_clean(&mut client, GRAMMAR);
}

/// `PROPTEST_CASES` sets the number of texts, and `PROPTEST_RNG_SEED` gives others.
#[test]
fn no_request_about_a_damaged_text_meets_a_bug() {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let mut random = Random(setting("PROPTEST_RNG_SEED", 1));
    let paths = [
        folder::plain_grammars(),
        folder::list(&folder::root().join("tests/imports")),
    ]
    .concat();
    let (mut client, _folder) = editing("");
    let mut renamed = 0;
    for _ in 0..setting("PROPTEST_CASES", 60) {
        let path = &paths[random.below(paths.len())];
        let mut text: Vec<char> = String::from_utf8_lossy(&std::fs::read(path).unwrap())
            .chars()
            .collect();
        let mut cursors = Vec::new();
        for _ in 0..random.below(4) {
            let at = random.below(text.len());
            let from = random.below(text.len());
            let mut piece: Vec<char> = text[from..].iter().copied().take(random.below(9)).collect();
            piece.extend("é𝄞\r\"{}(%$|~".chars().nth(random.below(22)));
            cursors.push(at + piece.len());
            text.splice(at..text.len().min(at + random.below(6)), piece);
        }
        cursors.extend([0; 3].map(|_| random.below(text.len())));
        let name = path.file_name().unwrap().to_str().unwrap();
        let whole: String = text.iter().collect();
        client.open(name, &whole);
        for cursor in cursors {
            let offset = text
                .iter()
                .take(cursor)
                .map(|character| character.len_utf8())
                .sum();
            let parameters = client.at_position(name, client.position(&whole, offset));
            for method in METHODS {
                match client.request(&format!("textDocument/{method}"), parameters.clone()) {
                    Ok(answer) => renamed += usize::from(method == "rename" && !answer.is_null()),
                    Err(error) => assert_eq!(
                        error["code"], REQUEST_FAILED,
                        "{method} {parameters}\n{whole}"
                    ),
                }
            }
        }
        for diagnostic in client.diagnostics_where(name, |_| true) {
            assert!(
                !diagnostic["message"]
                    .as_str()
                    .unwrap()
                    .contains("bug of its own"),
                "{whole}"
            );
        }
        client.close(name);
        client.diagnostics_where(name, <[Value]>::is_empty);
    }
    assert!(renamed > 10);
}
