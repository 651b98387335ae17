//! The command's output and its status.

use std::path::Path;
use std::process::{Command, Stdio};

const FOLDER: &str = env!("CARGO_TARGET_TMPDIR");

/// The command, with files that it is to read. Tests run side by side, so each has names of its own.
fn python(files: &[(&str, &[u8])]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_python"));
    command.current_dir(FOLDER);
    for (name, bytes) in files {
        std::fs::write(Path::new(FOLDER).join(name), bytes).unwrap();
        command.arg(name);
    }
    command
}

/// The status, the output and the errors.
fn run(command: &mut Command) -> (Option<i32>, String, String) {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code(),
        text(output.stdout),
        text(output.stderr),
    )
}

#[test]
fn valid_files_give_no_output() {
    let ran = run(&mut python(&[("empty.py", b""), ("valid.py", b"a = 1\n")]));
    assert_eq!(ran, (Some(0), String::new(), String::new()));
}

#[test]
fn every_file_gets_its_errors() {
    let mut command = python(&[("target.py", b"\nf() = 1\n"), ("latin.py", b"a = '\xe9'\n")]);
    let (status, _, errors) = run(command.arg("absent.py"));
    assert_eq!(status, Some(1));
    assert!(errors.starts_with("error: cannot assign to a call\n --> target.py:2:1\n"));
    assert!(errors.contains("error: the file is not UTF-8\n --> latin.py:1:6\n"));
    assert!(errors.contains("error: cannot read absent.py: "));
}

#[test]
fn flags_show_what_is_in_a_file() {
    let file = [("shown.py", &b"class A:\n  def f(b={}): pass\n"[..])];
    let (status, output, _) = run(python(&file).args(["--outline", "--lint"]));
    assert_eq!(status, Some(0));
    assert!(
        output.starts_with("shown.py:1: class A\nshown.py:2:   def f(b)\nshown.py:2:11: all calls")
    );
    assert!(run(python(&file).arg("--tree")).1.contains("FunctionDef"));
    assert_eq!(run(python(&file).arg("--trees")).0, Some(2));
}

#[test]
fn a_reader_may_leave_early() {
    let text = "a = 1\n".repeat(10_000);
    let mut command = python(&[("long.py", text.as_bytes())]);
    let mut child = command
        .arg("--tree")
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(0));
}
