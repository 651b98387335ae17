//! Diagnostics and their quick fixes.

use serde_json::{Value, json};
use trilith_tests::client::Client;
use trilith_tests::folder::{self, Folder};

use super::{DANGLING_ELSE, GRAMMAR, becomes_clean, command, editing, headlines};

#[test]
fn a_conflict_is_shown_and_fixed_in_every_encoding_and_with_every_line_end() {
    for (encoding, line_end, mark) in [
        ("utf-8", "\r\n", "\u{feff}"),
        ("utf-16", "\r\n", "\u{feff}"),
        ("utf-32", "\r", ""),
        ("utf-16", "\n", ""),
    ] {
        let folder = Folder::with(&[]);
        let capabilities = json!({ "general": { "positionEncodings": ["utf-7", encoding] } });
        let mut client =
            Client::connect(&mut command(), &folder.path("")).initialize(capabilities, Value::Null);
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        client.open(
            GRAMMAR,
            &(mark.to_string() + &DANGLING_ELSE.replace('\n', line_end)),
        );

        assert_eq!(
            headlines(&mut client, GRAMMAR),
            [r#""if" X "then" statement → shift/reduce conflict on "else""#]
        );
        let conflict = client.diagnostics(GRAMMAR).remove(0);
        let related = conflict["relatedInformation"].as_array().unwrap();
        let places: Value = related
            .iter()
            .map(|each| each["location"].clone())
            .collect();
        assert_eq!(
            client.describe(&places),
            [
                r#"g.mly:7 "if" X "then" statement "else" statement"#,
                r#"g.mly:6 "if" X "then" statement"#
            ]
        );
        assert!(
            related[1]["message"]
                .as_str()
                .unwrap()
                .starts_with("reading 2: finish")
        );
        let definition = client.ask("definition", GRAMMAR, "| \"é‸𝄞\"");
        assert_eq!(client.describe(&definition), ["g.mly:1 X"]);

        // The fix is offered at both readings, and nowhere else.
        assert_eq!(client.ask("codeAction", GRAMMAR, "%st‸art"), json!([]));
        let fixes = client.ask("codeAction", GRAMMAR, "\"else\" state‸ment");
        assert_eq!(fixes, client.ask("codeAction", GRAMMAR, "*/ \"if\" ‸X"));
        assert_eq!(fixes[0]["isPreferred"], true);
        client.apply(&fixes[0]["edit"]);
        becomes_clean(&mut client, GRAMMAR);
        assert!(
            !client
                .text(GRAMMAR)
                .replace(line_end, "")
                .contains(['\r', '\n'])
        );
        assert_eq!(folder.names(), [""; 0]);
    }
}

#[test]
fn the_preferred_fixes_solve_what_trilith_fix_solves() {
    for name in [
        "first-draft",
        "closure-or-tuple",
        "soft-accessors",
        "trailing-comma",
    ] {
        let text = std::fs::read_to_string(folder::root().join(format!("tests/drafts/{name}.mly")))
            .unwrap();
        let (mut client, folder) = editing(&text);
        let mut count = 0;
        while let Some(fix) = client
            .all_fixes(GRAMMAR)
            .into_iter()
            .find(|fix| fix["isPreferred"] == true)
        {
            client.apply(&fix["edit"]);
            count += 1;
        }
        assert!(count > 0, "{name}");
        client.save(GRAMMAR);
        crate::trilith(&folder, "check g.mly", "").exits(0);
    }
}

#[test]
fn a_conflict_between_operators_marks_each_of_them() {
    let (mut client, _folder) =
        editing("%token N PLUS TIMES\n%start e\n%%\ne: N | e PLUS e | e TIMES e");
    let diagnostics = client.diagnostics(GRAMMAR);
    let marked: Vec<String> = diagnostics
        .iter()
        .map(|each| client.marked(GRAMMAR, each))
        .collect();
    assert_eq!(marked, ["e PLUS e", "e TIMES e"]);
    let fixes = client.all_fixes(GRAMMAR);
    assert_eq!(fixes.len(), 1);
    assert_eq!(fixes[0]["title"], "Give the operators a precedence");
}

#[test]
fn a_fix_that_loses_input_says_so_and_is_not_preferred() {
    let (mut client, _folder) = editing("");
    let mut lossy = Vec::new();
    for path in folder::list(&folder::root().join("tests/conflicts")) {
        let name = path.file_name().unwrap().to_str().unwrap();
        client.open(name, &std::fs::read_to_string(&path).unwrap());
        lossy.extend(
            client
                .all_fixes(name)
                .into_iter()
                .filter(|fix| fix["title"].as_str().unwrap().contains("This valid input")),
        );
        client.close(name);
    }
    assert!(!lossy.is_empty());
    assert!(lossy.iter().all(|fix| fix["isPreferred"] == false));
}

#[test]
fn expected_conflicts_are_silent_and_an_unsettled_fork_is_a_warning() {
    let (mut client, _folder) = editing(&format!("%expect 1\n{DANGLING_ELSE}"));
    becomes_clean(&mut client, GRAMMAR);
    client.edit(GRAMMAR, "%expect 1", "%expect 2");
    assert_eq!(
        headlines(&mut client, GRAMMAR)[0],
        "%expect 2 → the grammar has 1 conflict, but expects 2"
    );
    client.edit(GRAMMAR, "%expect 2", "%glr");
    let warning = client.diagnostics(GRAMMAR).remove(0);
    assert_eq!(
        (&warning["code"], &warning["severity"]),
        (&json!("ambiguity"), &json!(2))
    );
    client.edit(GRAMMAR, "%glr", "%glr %allow ambiguity");
    becomes_clean(&mut client, GRAMMAR);
}

#[test]
fn each_did_you_mean_is_a_quick_fix() {
    let right = r#"%pattern digits r"[0-9]+"
%token <u8> NUMBER r"(?&digits)"
%token MINUS "-" -> push(inner)
%mode inner
%skip " " -> pop
%precedence NEGATE
%allow unused_precedence
%insert NUMBER { 0 }
%start <usize> total
%%
total: "-"; value = operand("-") %prec NEGATE { $span(value).start + $startpos }
operand(Sign): NUMBER %if Sign == "-"
"#;
    let (mut client, _folder) = editing(right);
    becomes_clean(&mut client, GRAMMAR);
    for (old, wrong) in [
        ("(?&digits)", "(?&digit)"),
        ("push(inner)", "push(iner)"),
        ("%precedence", "%precedense"),
        ("unused_precedence", "unused_precedense"),
        ("%insert NUMBER", "%insert NUMBR"),
        ("= operand", "= opperand"),
        ("%prec NEGATE", "%prec NEGATED"),
        ("$span(value)", "$span(valeu)"),
        ("$startpos", "$startpo"),
        ("%if Sign", "%if Sing"),
    ] {
        client.edit(GRAMMAR, old, wrong);
        let fixes = client.all_fixes(GRAMMAR);
        assert_eq!(fixes.len(), 1, "{wrong}");
        client.apply(&fixes[0]["edit"]);
        assert_eq!(client.text(GRAMMAR), right);
    }
}

#[test]
fn all_that_would_fail_a_build_is_shown() {
    let (mut client, _folder) = editing("%token A SPARE\n%start main\n%%\nmain: A { f() }\n");
    assert_eq!(
        headlines(&mut client, GRAMMAR),
        [
            "SPARE → the token `SPARE` is never used",
            "main → `main` needs a type"
        ]
    );
    client.edit(GRAMMAR, "f() }", "f() } | A '+'\nother: ) A");
    assert_eq!(headlines(&mut client, GRAMMAR).len(), 2);
    client.close(GRAMMAR);
    client.diagnostics_where(GRAMMAR, <[Value]>::is_empty);
}

#[test]
fn a_bison_file_gets_conflicts_fixes_and_navigation() {
    let folder = Folder::with(&[]);
    let mut client = super::start(&folder, Value::Null);
    client.open("g.y", "%token N\n%%\ne: N | e '+' e { $$ = $1; } ;\n");
    assert_eq!(headlines(&mut client, "g.y").len(), 1);
    let definition = client.ask("definition", "g.y", "'+' ‸e");
    assert_eq!(client.describe(&definition), ["g.y:3 e"]);
    assert!(
        client
            .rename("g.y", "‸e:", "sum")
            .unwrap_err()
            .contains("`.mly`")
    );
    let fixes = client.all_fixes("g.y");
    client.apply(&fixes[0]["edit"]);
    becomes_clean(&mut client, "g.y");
}
