//! Grammars of several files.

use serde_json::{Value, json};
use trilith_tests::folder::Folder;

use super::{DANGLING_ELSE, becomes_clean, headlines, start};

const TOKENS: &str = "%token N \"number\" PLUS \"+\"\r\n%%\r\n";
const MAIN: &str = "%start main\n%%\nmain: sum\nhelper: N\n%public atom: helper\n";
const SUMS: &str = "%%\n%public sum: helper | sum \"+\" helper\nhelper: atom\n";

#[test]
fn build_rs_says_which_files_belong_together() {
    let script = r#"fn main() {
        // Config::new("src/other.mly").file("src/main.mly")
        Config::new("src/main.mly").file("./my grammar/tokens.mly").file(r"src/sums.mly").file("src/main.messages").generate();
        cc::Build::new().file("src/helper.c").compile("helper");
    }"#;
    let folder = Folder::with(&[
        ("Cargo.toml", ""),
        ("build.rs", script),
        ("my grammar/tokens.mly", TOKENS),
        ("src/main.mly", MAIN),
        ("src/sums.mly", SUMS),
        (
            "src/main.messages",
            "main: N PLUS +\n# N\nmain: \"number\" number\n\nN is no N.\n",
        ),
    ]);
    let mut client = start(&folder, Value::Null);
    client.open("src/sums.mly", SUMS);
    becomes_clean(&mut client, "src/sums.mly");
    let token = client.ask("definition", "src/sums.mly", "‸\"+\"");
    assert_eq!(client.describe(&token), ["my grammar/tokens.mly:1 PLUS"]);
    let private = client.ask("references", "src/sums.mly", "‸helper:");
    assert!(
        client
            .describe(&private)
            .iter()
            .all(|place| place.starts_with("src/sums.mly"))
    );

    // A file that is not open gets its diagnostics too.
    client.edit("src/sums.mly", "%public sum", "sum");
    let errors = client.diagnostics_where("src/main.mly", |errors| !errors.is_empty());
    assert_eq!(client.marked("src/main.mly", &errors[0]), "sum");
    client.edit("src/sums.mly", "sum", "%public sum");

    client.open("my grammar/tokens.mly", TOKENS);
    client.open("src/main.mly", MAIN);
    client.rename("src/main.mly", ": ‸N", "NUMBER").unwrap();
    client
        .rename("my grammar/tokens.mly", "\"‸number", "a number")
        .unwrap();
    client.rename("src/main.mly", "‸main:", "top").unwrap();
    assert_eq!(
        folder.read("src/main.messages"),
        "top: NUMBER PLUS +\n# N\ntop: \"a number\" \"a number\"\n\nN is no N.\n"
    );
    becomes_clean(&mut client, "src/main.mly");

    client.edit("src/sums.mly", "helper |", "helper NUMBER |");
    client.diagnostics_where("src/main.messages", |errors| !errors.is_empty());
}

#[test]
fn the_options_of_build_rs_are_followed() {
    let grammar = "#[cfg(feature = \"a\")] %token A\n#[cfg(feature = \"b\")] %token B\n%token SPARE %start s %% s: A B";
    let folder = Folder::with(&[
        ("Cargo.toml", ""),
        (
            "build.rs",
            r#"Config::new("g.mly").feature("a").strict(true)"#,
        ),
    ]);
    let mut client = start(&folder, Value::Null);
    client.open("g.mly", grammar);
    assert_eq!(headlines(&mut client, "g.mly"), ["B → unknown symbol `B`"]);
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "trilith": { "features": ["b"] } } }),
    );
    client.diagnostics_where("g.mly", |all| {
        all[0]["code"] == "unused_token" && all[0]["severity"] == 1
    });

    assert_eq!(
        client.message(|message| message["method"] == "client/registerCapability")["params"]["registrations"]
            [0]["method"],
        "workspace/didChangeWatchedFiles"
    );
    folder.write(
        "build.rs",
        r#"Config::new("g.mly").feature("a").file("gone.mly")"#,
    );
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    client.diagnostics_where("g.mly", |all| {
        all[0]["message"]
            .as_str()
            .unwrap()
            .contains("gone.mly is a file of this grammar")
    });
}

#[test]
fn without_a_build_script_the_files_of_a_folder_are_joined_by_what_they_lack() {
    let files = [
        ("tokens.mly", TOKENS),
        ("main.mly", MAIN),
        ("sums.mly", SUMS),
        ("other.mly", DANGLING_ELSE),
        ("unused.mly", "%token N M %%"),
    ];
    let folder = Folder::with(&files);
    for (name, text) in &files[..3] {
        let mut client = start(&folder, Value::Null);
        client.open(name, text);
        becomes_clean(&mut client, name);
    }
    let mut client = start(&folder, Value::Null);
    client.open("new.mly", "%token N\n%start s\n%%\ns: N PLUS THEN");
    assert_eq!(
        headlines(&mut client, "new.mly"),
        [
            "PLUS → unknown symbol `PLUS`",
            "THEN → unknown symbol `THEN`"
        ]
    );
}

#[test]
fn a_file_that_two_grammars_share_is_renamed_in_both() {
    let folder = Folder::with(&[
        ("a/one.mly", "%start s %% s: N \"+\""),
        ("b/two.mly", "%start s %% s: \"+\" N N"),
        ("tokens.mly", TOKENS),
    ]);
    let mut client = start(
        &folder,
        json!({ "grammars": [["a/one.mly", "tokens.mly"], ["b/two.mly", "tokens.mly"]] }),
    );
    client.open("a/one.mly", &folder.read("a/one.mly"));
    client.rename("a/one.mly", "‸N", "INT").unwrap();
    assert_eq!(folder.read("b/two.mly"), "%start s %% s: \"+\" INT INT");
    assert_eq!(folder.read("tokens.mly"), TOKENS.replace("N ", "INT "));
    becomes_clean(&mut client, "a/one.mly");
}
