//! `examples/lua` beside Lua's own compiler, on the files of Debian's `lua-penlight`, `luarocks` and
//! `nmap-common`. It needs those and `lua5.4`.

use std::path::PathBuf;
use std::process::Command;

use trilith_tests::folder::Folder;
use trilith_tests::random::Random;

/// What `luac` says of mistakes that are not of syntax.
const NOT_SYNTAX: [&str; 9] = [
    "no visible label",
    "already defined",
    "jumps into the scope",
    "break outside a loop",
    "outside a vararg function",
    "unknown attribute",
    "const variable",
    "to-be-closed",
    "overflow",
];

pub fn real_files() -> Vec<(PathBuf, String)> {
    let listing = Folder::with(&[])
        .run(
            Command::new("dpkg").args(["-L", "lua-penlight", "luarocks", "nmap-common"]),
            "",
        )
        .exits(0)
        .stdout;
    let paths = listing
        .lines()
        .filter(|path| path.ends_with(".lua") || path.ends_with(".nse"))
        .map(PathBuf::from);
    let files: Vec<_> = paths
        .filter(|path| !path.is_symlink())
        .map(|path| (path.clone(), ::lua::source(&std::fs::read(path).unwrap())))
        .collect();
    assert!(files.len() >= 500);
    files
}

/// Deletes, repeats or replaces one token.
pub fn mutate(text: &str, random: &mut Random) -> String {
    let tokens: Vec<_> = ::lua::parser::lex(text)
        .flatten()
        .map(|(start, _, end)| start..end)
        .collect();
    if tokens.is_empty() {
        return text.to_string();
    }
    let [target, other] = [0; 2].map(|_| tokens[random.below(tokens.len())].clone());
    let replacement = match random.below(3) {
        0 => " ".to_string(),
        1 => format!(" {} {} ", &text[other], &text[target.clone()]),
        _ => format!(" {} ", &text[other]),
    };
    [&text[..target.start], &replacement, &text[target.end..]].concat()
}

#[test]
fn lua_agrees_with_luac() {
    let (folder, mut random, mut counts) = (Folder::with(&[]), Random(7), [0; 3]);
    let files = real_files();
    for (path, text) in &files {
        // Changing a character tries the lexer too.
        let mut garbled: Vec<char> = text.chars().collect();
        let place = random.below(garbled.len());
        garbled[place] = char::from(b"\"'[]=-.\\0xe\n "[random.below(13)]);
        for variant in [
            text.clone(),
            mutate(text, &mut random),
            mutate(text, &mut random),
            garbled.into_iter().collect(),
        ] {
            let theirs = folder.run(Command::new("luac5.4").args(["-p", "-"]), &variant);
            let ours = ::lua::parser::block(::lua::parser::lex(&variant)).map(drop);
            let is_syntax = !NOT_SYNTAX
                .iter()
                .any(|phrase| theirs.stderr.contains(phrase));
            assert!(
                !is_syntax || ours.is_ok() == (theirs.status == Some(0)),
                "{}: {ours:?} {}",
                path.display(),
                theirs.stderr
            );
            counts[if is_syntax {
                usize::from(ours.is_err())
            } else {
                2
            }] += 1;
        }
    }
    println!(
        "{} files; with their mutations, accepted, rejected and left out: {counts:?}",
        files.len()
    );
    assert!(counts[0] > files.len() && counts[1] > files.len());
}

#[test]
fn one_mistake_in_lua_is_repaired_as_one() {
    let (mut random, mut reported, mut repaired) = (Random(11), Vec::new(), 0);
    for (_, text) in real_files() {
        let is_wrong =
            |variant: &String| ::lua::parser::block(::lua::parser::lex(variant)).is_err();
        let Some(variant) = (0..20).map(|_| mutate(&text, &mut random)).find(is_wrong) else {
            continue;
        };
        let outcome = ::lua::parser::block_repairing(::lua::parser::lex(&variant));
        repaired += usize::from(outcome.value.is_some());
        reported.push(outcome.errors.len());
    }
    reported.sort_unstable();
    let (files, single) = (
        reported.len(),
        reported.partition_point(|&errors| errors == 1),
    );
    println!(
        "{repaired} of {files} files repaired, {single} with one error, at most {}",
        reported[files - 1]
    );
    assert!(files >= 500 && repaired * 100 >= files * 98 && reported[files / 2] == 1);
}
