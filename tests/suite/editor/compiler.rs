//! rustc's errors in a grammar.

use serde_json::{Value, json};
use trilith_tests::client::Client;
use trilith_tests::folder;
use trilith_tests::user::Crate;

use super::{command, start_with};

const NAME: &str = "src/parser.mly";
const SCRIPT: &str =
    r#"std::fs::write("ran", "").unwrap(); trilith_build::generate("src/parser.mly");"#;
const MAIN: &str =
    "trilith_runtime::parser_mod!(parser); fn main() { parser::total_from_str(\"\"); }";
const WRONG: &str = r#"%{
fn twice(n: i64) -> i64 { n * 2.0 }
%}
%token <i64> N r"[0-9]+" { text.nothing() }
%token PLUS "+" MINUS "-" STAR "*"
%start <i64> total
%%
total:
  | n = N { n } | "-"; n = N { /* é𝄞 */ twice($span.start) + n }
  | "+"; N; sign {
      let text = "é𝄞"; twice($2, text);
      missing($span(  $2 )) }
  | "*"; a = N; sign; N { println!("{}", a.b); $1 }
%inline sign -> i64: "+" { "one" } | "-" { -1 }
"#;

fn from_rustc(client: &mut Client, count: usize) -> Vec<String> {
    let all = client.diagnostics_where(NAME, |all| all.len() == count);
    let describe = |each: &Value| {
        assert_eq!(each["source"], "rustc");
        let line = each["range"]["start"]["line"].as_u64().unwrap() + 1;
        format!(
            "{line} {} {}",
            each["code"].as_str().unwrap(),
            client.marked(NAME, each)
        )
    };
    all.iter().map(describe).collect()
}

#[test]
fn errors_in_actions_are_shown_at_their_columns_once_that_is_switched_on() {
    let text = WRONG.replace('\n', "\r\n");
    let user = Crate::new("edited", 2024, SCRIPT, &[("src/main.rs", MAIN)]);
    let mut server = command();
    server
        .env("CARGO_TARGET_DIR", folder::root().join("target/tmp/crates"))
        .env("CARGO_NET_OFFLINE", "true");
    let mut client = start_with(&mut server, &user.folder, Value::Null);
    client.open(NAME, &text);
    client.save(NAME);
    assert!(client.diagnostics(NAME).is_empty());
    #[cfg(target_os = "linux")]
    {
        let process = client.process_id();
        for thread in folder::list(format!("/proc/{process}/task").as_ref()) {
            let children = std::fs::read_to_string(thread.join("children")).unwrap_or_default();
            assert_eq!(children, "");
        }
    }
    assert!(!user.folder.path("ran").exists());

    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "checkOnSave": true } }),
    );
    client.save(NAME);
    let errors = client.diagnostics_where(NAME, |all| !all.is_empty());
    assert_eq!(
        from_rustc(&mut client, errors.len()),
        [
            "2 E0277 *",
            "4 E0599 nothing",
            "9 E0308 $span.start",
            "11 E0061 twice",
            "12 E0425 missing",
            "13 E0610 b",
            "13 E0308 $1",
            "14 E0308 \"one\"",
        ]
    );

    // They move with the text, and go when their own text is changed.
    client.edit(NAME, "%{", "\r\n%{");
    client.diagnostics(NAME);
    client.edit(NAME, "\"one\"", "1");
    assert_eq!(from_rustc(&mut client, 7)[0], "3 E0277 *");

    let right =
        "%token <i64> N r\"[0-9]+\"\n%start <i64> total\n%%\ntotal: n = N { let spare = 1; n }\n";
    client.edit(NAME, &client.text(NAME), right);
    client.save(NAME);
    assert_eq!(from_rustc(&mut client, 1), ["4 unused_variables spare"]);

    user.folder.write("Cargo.toml", "[package");
    client.save(NAME);
    let warning = client.message(|message| message["method"] == "window/showMessage");
    assert!(
        warning["params"]["message"]
            .as_str()
            .unwrap()
            .starts_with("`cargo check` has failed: error")
    );
    from_rustc(&mut client, 0);
}
