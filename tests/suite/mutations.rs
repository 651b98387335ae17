//! Seeded damage to good files. Whatever the bytes, no command crashes, and a refusal says where the fault is.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use trilith_tests::folder::{self, Folder};
use trilith_tests::readers::{self, Reader};

use crate::trilith;

/// A file from some folders of `tests`, with up to three pieces cut out, overwritten or copied from elsewhere in it.
fn damaged(folders: &[&str], extension: &str) -> impl Strategy<Value = Vec<u8>> + use<> {
    let paths = folders
        .iter()
        .flat_map(|name| folder::list(&folder::root().join("tests").join(name)));
    let files: Vec<_> = paths
        .filter(|path| path.to_string_lossy().ends_with(extension))
        .map(|path| std::fs::read(path).unwrap())
        .collect();
    let edit = (
        any::<Index>(),
        0..6_usize,
        any::<Index>(),
        0..12_usize,
        prop::option::weighted(0.2, any::<u8>()),
    );
    (select(files), prop::collection::vec(edit, 1..4)).prop_map(|(mut bytes, edits)| {
        for (at, cut, from, copied, stray) in edits {
            let (at, from) = (at.index(bytes.len() + 1), from.index(bytes.len() + 1));
            let piece: Vec<u8> = bytes[from..]
                .iter()
                .copied()
                .take(copied)
                .chain(stray)
                .collect();
            bytes.splice(at..bytes.len().min(at + cut), piece);
        }
        bytes
    })
}

fn survives(reader: &Reader, bytes: &[u8]) {
    let folder = Folder::with(&readers::NEIGHBOURS);
    folder.write(reader.file, bytes);
    let run = |command: &str| trilith(&folder, &format!("{command} {}", readers::LIMITS), "");
    let first = run(reader.commands[0]);
    if first.status != Some(0) {
        // A mistake in the Rust code of a LALRPOP grammar shows only in its port.
        let is_in_port =
            reader.file.ends_with(".lalrpop") && first.stderr.contains("--> ported.mly:");
        let file = if is_in_port {
            "ported.mly"
        } else {
            reader.file
        };
        first.exits(1).says(&format!("{file}:"));
        return;
    }
    for ran in reader.commands[1..].iter().map(|command| run(command)) {
        assert!(matches!(ran.status, Some(0..=2)), "{}", ran.stderr);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn lalrpop(bytes in damaged(&["imports"], ".lalrpop")) {
        survives(&readers::LALRPOP, &bytes);
    }

    #[test]
    fn mly(bytes in damaged(&["grammars", "conflicts"], ".mly")) {
        survives(&readers::MLY, &bytes);
    }

    #[test]
    fn ocaml(bytes in damaged(&["imports"], ".mly")) {
        survives(&readers::OCAML, &bytes);
    }

    #[test]
    fn bison(bytes in damaged(&["imports", "conflicts"], ".y")) {
        survives(&readers::BISON, &bytes);
    }

    #[test]
    fn bnf(bytes in damaged(&["imports", "conflicts"], ".bnf")) {
        survives(&readers::BNF, &bytes);
    }

    #[test]
    fn messages(bytes in damaged(&["grammars"], ".messages")) {
        survives(&readers::MESSAGES, &bytes);
    }

    #[test]
    fn sentences(line in r"(main:|INT|\+|\(|\)|;|'|\x22|\$end|error|[ \t]|\PC){0,12}", way in select(&["", "--repair", "--all", "--trace"])) {
        let ran = trilith(&Folder::with(&readers::NEIGHBOURS), &format!("interpret known.mly --json {way}"), line + "\n");
        let accepted = ran.json()["accepted"] == true;
        ran.exits(i32::from(!accepted));
    }
}
