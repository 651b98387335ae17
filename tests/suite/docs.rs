//! The examples of the README and of `docs`. `src/examples.rs` says how they are read.

use trilith_tests::folder::Folder;

/// Runs the commands of a `console` block, and checks what they print.
fn replay(files: &[(&str, &str)], transcript: &str) {
    let folder = Folder::with(files);
    files
        .iter()
        .for_each(|(name, text)| folder.write(&format!("src/{name}"), text));
    for step in format!("\n{transcript}").split("\n$ ").skip(1) {
        let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
        let (input, command) = command
            .strip_prefix("echo '")
            .and_then(|rest| rest.split_once("' | "))
            .unwrap_or(("", command));
        let printed = match command.split_once(' ').unwrap() {
            ("cat", file) => folder.read(file),
            ("trilith", arguments) => {
                let ran = crate::trilith(&folder, arguments, format!("{input}\n"));
                ran.stderr + &ran.stdout
            }
            _ => panic!("unknown command: {command}"),
        };
        let trimmed = |text: &str| {
            text.lines()
                .map(|line| format!("{}\n", line.trim_end()))
                .collect::<String>()
        };
        let (printed, expected) = (
            trimmed(printed.trim_end()),
            format!("\n{}", trimmed(expected.trim_end())),
        );
        let complaint = format!("`{command}` prints:\n{printed}");
        if !expected.contains("\n...\n") {
            assert!(printed == expected[1..], "{complaint}");
        }
        let found = expected.split("\n...\n").try_fold(&*printed, |rest, part| {
            Some(rest.split_once(part.trim_matches('\n'))?.1)
        });
        assert!(found.is_some(), "{complaint}");
    }
}

/// Checks two grammars that are shown side by side. Only the right one may fork.
fn check_pair(text: &str) {
    for side in [0, 1] {
        let lines = text
            .lines()
            .map(|line| line.split('│').nth(side).unwrap_or(line));
        let grammar = lines.collect::<Vec<_>>().join("\n");
        let folder = Folder::with(&[("g.mly", &grammar)]);
        let ran = crate::trilith(&folder, "check --strict --json g.mly", "").exits(0);
        assert_eq!(ran.json()["conflict_states"] != 0, side == 1, "{grammar}");
    }
}

include!(concat!(env!("OUT_DIR"), "/examples.rs"));
