//! Files as people save them, and outputs that cannot be written.

use std::process::{Command, Stdio};

use trilith_tests::folder::Folder;

use crate::trilith;

const MLY: &str = "// Café\n%token <i64> INT\n%token ÉT \"+\"\n%left ÉT\n%start <i64> größe\n%%\n\
    größe: n = INT {n}\n  | a = größe; \"+\"; b = größe {drop(\"é\n\");a+b}\n";
const BISON: &str =
    "/* Café */\n%token INT ÉT\n%left ÉT\n%%\ngröße: INT {f();}\n  | größe ÉT größe ;\n";
const BNF: &str = "// Café\n%left ÉT\ngröße -> INT\n  | größe ÉT größe\n";
const MESSAGES: &str = "# Café\ngröße: INT ÉT ÉT\n\nDoppelt-gezählt.\n";
const SENTENCES: &str = "größe: INT ÉT INT\nINT ÉT ÉT\n";

fn ways_to_save(text: &str) -> [(&'static str, Vec<u8>); 10] {
    let utf16 = |unit: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(unit).collect();
    let crlf = text.replace('\n', "\r\n");
    [
        ("a byte-order mark", format!("\u{feff}{text}").into()),
        ("CR", text.replace('\n', "\r").into()),
        (
            "UTF-16",
            utf16(u16::to_le_bytes, &format!("\u{feff}{crlf}")),
        ),
        (
            "big-endian UTF-16",
            utf16(u16::to_be_bytes, &format!("\u{feff}{text}")),
        ),
        ("UTF-16 with no mark", utf16(u16::to_le_bytes, text)),
        ("Latin-1", text.chars().map(|c| c as u8).collect()),
        ("tabs", text.replace(' ', "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("no last newline", text.trim_end().into()),
        ("CRLF", crlf.into()),
    ]
}

#[test]
fn every_way_to_save_a_file_gives_the_clean_result() {
    for (name, text, command, expected) in [
        ("g.mly", MLY, "generate -o -", "pub fn größe"),
        ("g.y", BISON, "interpret --json", "\"symbol\":\"größe\""),
        ("g.bnf", BNF, "interpret --json", "\"symbol\":\"größe\""),
        (
            "g.messages",
            MESSAGES,
            "interpret --json known.mly",
            "Doppelt-gezählt.",
        ),
    ] {
        let folder = Folder::with(&[(name, text), ("known.mly", MLY)]);
        let result = |name: &str| trilith(&folder, &format!("{command} {name}"), SENTENCES);
        let clean = result(name).stdout;
        assert!(clean.contains(expected), "{clean}");
        for (way, bytes) in ways_to_save(text) {
            folder.write(name, bytes);
            let ran = result(name);
            assert!(ran.stdout == clean, "{name} with {way}: {}", ran.stderr);
        }
        let upper = name.to_uppercase();
        folder.write(&upper, text);
        assert!(
            result(&upper).stdout.replace(&upper, name) == clean,
            "{upper}"
        );
    }
}

#[test]
fn every_way_to_save_sentences_gives_the_clean_result() {
    let folder = Folder::with(&[("g.mly", MLY)]);
    let clean = trilith(&folder, "interpret --json g.mly", SENTENCES).json_lines();
    assert_eq!(
        [&clean[0]["accepted"], &clean[1]["accepted"]],
        [true, false]
    );
    for (way, bytes) in ways_to_save(SENTENCES) {
        assert_eq!(
            trilith(&folder, "interpret --json g.mly", bytes).json_lines(),
            clean,
            "{way}"
        );
    }
}

#[test]
fn another_code_page_is_pointed_out() {
    let folder = Folder::with(&[("g.mly", MLY)]);
    folder.write("g.bnf", b"s -> a\n | \xa6\xc5");
    trilith(&folder, "analyze g.bnf", "")
        .exits(0)
        .says("g.bnf:2:4")
        .says("save the file as UTF-8");
    folder.write("g.messages", b"INT INT\n\n\xee\xf8\xe8\xe1\xea\xe0");
    trilith(
        &folder,
        "messages update g.mly g.messages -o g.messages",
        "",
    )
    .exits(1)
    .says("g.messages:3:1");
    folder.write("g.messages", b"INT INT\n\n\x93\xe9t\xe9\x94");
    assert!(
        trilith(&folder, "messages update g.mly g.messages", "")
            .exits(0)
            .stdout
            .contains("“été”")
    );
}

#[test]
fn a_closed_pipe_is_a_plain_error() {
    let folder = Folder::with(&[("g.mly", MLY)]);
    for command in [
        "generate -o -",
        "check",
        "analyze",
        "sample",
        "report -o -",
        "import",
        "messages list",
    ] {
        let (_, writer) = std::io::pipe().unwrap();
        let mut process = Command::new(env!("CARGO_BIN_EXE_trilith-under-test"));
        process
            .args(command.split(' '))
            .arg(folder.path("g.mly"))
            .stdout(writer)
            .stderr(Stdio::piped());
        let output = process.output().unwrap();
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2)
                && complaint.contains("cannot write to standard output"),
            "{complaint}"
        );
    }
}

/// A limit on the size of files stands in for the disk.
#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_old_output_whole() {
    let folder = Folder::with(&[("g.mly", MLY)]);
    trilith(&folder, "g.mly", "").exits(0);
    let old = folder.read("g.rs");
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" g.mly --backend table";
    let mut limited = Command::new("sh");
    limited.args(["-c", script, env!("CARGO_BIN_EXE_trilith-under-test")]);
    folder
        .run(&mut limited, "")
        .exits(2)
        .says("cannot write g.rs");
    assert_eq!(folder.read("g.rs"), old);
    assert_eq!(folder.names(), ["g.mly", "g.rs"]);
}
