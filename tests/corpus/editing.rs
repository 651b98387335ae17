//! The formatter and the language server on real grammars.

use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};
use trilith_tests::client::Client;
use trilith_tests::folder::Folder;

use crate::{Case, cases, program, trilith};

/// The grammar as `.mly` files in a folder. The corpus has no comments, so each line that ends a production gets one.
fn copy(case: &Case, folder: &Folder) -> Vec<PathBuf> {
    let mut files = case.files.clone();
    if files[0]
        .extension()
        .is_some_and(|extension| extension != "mly")
    {
        files = case.import(folder);
    }
    let mut copies = Vec::new();
    for (index, file) in files.iter().enumerate() {
        let mut text = String::new();
        for (number, line) in std::fs::read_to_string(file).unwrap().lines().enumerate() {
            text += line;
            match number % 7 {
                0 if line.ends_with('}') => text += &format!(" // comment-{number}"),
                1 if line.ends_with(['}', ';']) => text += &format!("\n/* comment-{number} */"),
                _ => {}
            }
            text += "\n";
        }
        let name = format!("{}/{index}.mly", case.name);
        folder.write(&name, text);
        copies.push(folder.path(&name));
    }
    copies
}

/// Every item and action of the automaton.
fn automaton(case: &Case, folder: &Folder, files: &[PathBuf]) -> String {
    let figures = case
        .run(
            folder,
            "check --json --lalr --dump --budget 0 --base dump",
            files,
            "",
        )
        .json();
    assert!(figures["states"].is_u64(), "{}: {figures}", case.name);
    // Only the numbers of the lines that they come from may change.
    let dump = folder.read("dump.automaton");
    dump.split(".mly:")
        .map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit()))
        .collect()
}

fn comments(files: &[PathBuf]) -> Vec<String> {
    let texts: Vec<String> = files
        .iter()
        .map(|file| std::fs::read_to_string(file).unwrap())
        .collect();
    let words = texts.iter().flat_map(|text| text.split_whitespace());
    words
        .filter(|word| word.starts_with("comment-"))
        .map(str::to_string)
        .collect()
}

#[test]
fn formatting_keeps_the_comments_and_the_automaton_and_is_done_in_one_run() {
    let mut count = 0;
    for case in cases() {
        let folder = Folder::with(&[]);
        let files = copy(&case, &folder);
        let before = (comments(&files), automaton(&case, &folder, &files));
        trilith(&folder, &["fmt"], &files, "").exits(0);
        trilith(&folder, &["fmt", "--check"], &files, "").exits(0);
        assert!(
            before == (comments(&files), automaton(&case, &folder, &files)),
            "{}",
            case.name
        );
        count += before.0.len();
    }
    println!("{count} comments were kept");
    assert!(count > 0);
}

#[test]
fn renaming_keeps_the_figures() {
    let mut count = 0;
    for case in cases() {
        let folder = Folder::with(&[]);
        let files = copy(&case, &folder);
        let figures = || {
            let answer = case
                .run(&folder, "check --json --lalr --budget 0", &files, "")
                .json();
            ["productions", "states", "conflict_states"].map(|key| answer[key].as_u64())
        };
        let before = figures();
        let names: Vec<String> = (0..files.len())
            .map(|index| format!("{}/{index}.mly", case.name))
            .collect();
        let mut client = Client::connect(Command::new(program()).arg("lsp"), &folder.path(""))
            .initialize(json!({}), json!({ "grammars": [names] }));
        let name = &names[0];
        client.open(name, &folder.read(name));
        for step in 0..4 {
            let outline = client.ask("documentSymbol", name, "‸");
            let symbols = outline.as_array().unwrap();
            let Some(symbol) = symbols.get(step * symbols.len() / 4) else {
                continue;
            };
            let mut parameters =
                client.at_position(name, symbol["location"]["range"]["start"].clone());
            parameters["newName"] = Value::from(format!("renamed_{step}"));
            match client.request("textDocument/rename", parameters) {
                Ok(edit) => client.apply(&edit),
                Err(error) => assert!(
                    error["message"]
                        .to_string()
                        .contains("stands for this rule"),
                    "{}: {error}",
                    case.name
                ),
            }
        }
        client.save(name);
        count += folder.read(name).matches("renamed_").count();
        assert_eq!(figures(), before, "{}", case.name);
    }
    println!("{count} occurrences were renamed");
    assert!(count > 0);
}
