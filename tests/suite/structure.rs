//! The invariants of docs/architecture.md that can be read off the generator's source.

use std::path::{Path, PathBuf};

use trilith_tests::folder;

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match path.is_dir() {
        true => folder::list(path)
            .iter()
            .flat_map(|inner| rust_files(inner))
            .collect(),
        false => Some(path.with_extension("rs"))
            .filter(|path| path.exists())
            .into_iter()
            .collect(),
    }
}

#[test]
fn a_stage_imports_only_those_above_it_and_touches_no_file() {
    let source = folder::root().join("generator/src");
    let library = std::fs::read_to_string(source.join("lib.rs")).unwrap();
    let stages: Vec<&str> = library
        .lines()
        .filter_map(|line| line.split_once("mod ")?.1.strip_suffix(';'))
        .collect();
    assert_eq!(stages[stages.len() - 2..], ["driver", "cli"]);
    for (index, stage) in stages.iter().enumerate() {
        for path in rust_files(&source.join(stage)) {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]").next().unwrap();
            for import in code
                .split("use crate::")
                .skip(1)
                .map(|rest| rest.split(';').next().unwrap())
            {
                let paths: Vec<&str> = import
                    .strip_prefix('{')
                    .map_or(vec![import], |list| list.split(',').collect());
                let mut heads = paths.iter().map(|path| {
                    path.split("::")
                        .next()
                        .unwrap()
                        .trim_matches([' ', '\n', '}'])
                });
                assert!(
                    heads.all(|head| !stages[index + 1..].contains(&head)),
                    "{}: {import}",
                    path.display()
                );
            }
            let has_effects = ["std::fs", "std::io", "std::process", "println!"]
                .iter()
                .any(|word| code.contains(word));
            assert!(
                !has_effects || index >= stages.len() - 2,
                "{}",
                path.display()
            );
        }
    }
}
