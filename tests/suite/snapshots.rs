//! Grammars beside what Trilith says about them. `INSTA_UPDATE=always cargo test` refreshes the snapshots.

use std::path::Path;

use trilith_tests::folder::{self, Folder};

use crate::trilith;

/// Runs `describe` on each grammar in a folder of `tests`. A file `name+more.mly` is a second file of
/// `name.mly`, and a first line such as `// --lalr` has flags.
fn for_each_grammar(name: &str, describe: impl Fn(&Folder, &str) -> String) {
    let source = folder::root().join("tests").join(name);
    let mut paths = folder::list(&source);
    paths.retain(|path| {
        path.extension().is_some_and(|extension| {
            ["mly", "y", "bnf", "lalrpop"]
                .iter()
                .any(|known| extension == *known)
        })
    });
    let file_name = |path: &Path| path.file_name().unwrap().to_string_lossy().into_owned();
    for path in paths.iter().filter(|path| !file_name(path).contains('+')) {
        let stem = path.file_stem().unwrap().to_string_lossy();
        let files: Vec<_> = std::iter::once(path)
            .chain(
                paths
                    .iter()
                    .filter(|other| file_name(other).starts_with(&format!("{stem}+"))),
            )
            .collect();
        let folder = Folder::with(&[]);
        files
            .iter()
            .for_each(|file| folder.write(&file_name(file), std::fs::read(file).unwrap()));
        let text = folder.read(&file_name(path));
        let flags = text
            .lines()
            .next()
            .and_then(|line| line.strip_prefix("// --"))
            .map(|flags| format!("--{flags} "));
        let arguments = flags.unwrap_or_default()
            + &files
                .iter()
                .map(|file| file_name(file))
                .collect::<Vec<_>>()
                .join(" ");
        insta::with_settings!({ snapshot_path => &source, prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(&*stem, describe(&folder, &arguments));
        });
    }
    assert!(!paths.is_empty());
}

#[test]
fn diagnostics() {
    for_each_grammar("diagnostics", |folder, arguments| {
        let before = folder.names();
        let has_rust = arguments.ends_with(".mly") && !arguments.starts_with("ocaml");
        let command = if has_rust {
            "generate"
        } else if arguments.ends_with(".mly") || arguments.ends_with(".lalrpop") {
            "import"
        } else {
            "check"
        };
        let ran = trilith(folder, &format!("{command} {arguments}"), "");
        let failed = ran.stderr.lines().any(|line| line.starts_with("error"));
        assert_eq!(
            folder.names() == before,
            failed || !has_rust,
            "{arguments}: a parser is written unless there is an error"
        );
        ran.exits(i32::from(failed)).says("^").stderr
    });
}

#[test]
fn dumps() {
    for_each_grammar("dumps", |folder, arguments| {
        trilith(
            folder,
            &format!("check -v --dot --base dump {arguments}"),
            "",
        );
        let dumps = folder
            .names()
            .into_iter()
            .filter(|name| name.starts_with("dump."));
        dumps
            .map(|name| format!("==> {name} <==\n{}", folder.read(&name)))
            .collect()
    });
}

#[test]
fn imports() {
    for_each_grammar("imports", |folder, arguments| {
        let ran = trilith(folder, &format!("import {arguments}"), "").exits(0);
        if arguments.ends_with(".lalrpop") {
            format!("{}==> standard error <==\n{}", ran.stdout, ran.stderr)
        } else {
            ran.stdout
        }
    });
}

#[test]
fn conflicts() {
    for_each_grammar("conflicts", |folder, arguments| {
        let ran = trilith(
            folder,
            &format!("check --explain --base dump {arguments}"),
            "",
        )
        .exits(1);
        format!(
            "{}==> dump.conflicts <==\n{}",
            ran.stderr,
            folder.read("dump.conflicts")
        )
    });
}
