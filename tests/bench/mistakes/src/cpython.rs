//! Asks CPython where the first error of each mutant is.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::mutants::Mutant;

/// Says for each mutant whether `ast.parse` reports the line of the mistake.
pub fn on_the_line(program: &Path, mutants: &[Mutant]) -> Result<Vec<bool>, String> {
    let name = program.display();
    let output = run(program, mutants).map_err(|error| format!("cannot run {name}: {error}"))?;
    let lines: Vec<usize> = output.lines().flat_map(str::parse).collect();
    if lines.len() != mutants.len() {
        return Err(format!("{name} has not answered for every mutant"));
    }
    let mut verdicts = Vec::new();
    for (mutant, line) in mutants.iter().zip(lines) {
        verdicts.push(mutant.lines().contains(&line));
    }
    Ok(verdicts)
}

fn run(program: &Path, mutants: &[Mutant]) -> io::Result<String> {
    let mut child = Command::new(program)
        .args(["-I", "-c", include_str!("first_errors.py")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    // The script reads all its input before it prints, so the two pipes cannot block each other.
    let mut input = child.stdin.take().expect("the input is piped");
    for mutant in mutants {
        input.write_all(mutant.text.as_bytes())?;
        input.write_all(b"\0")?;
    }
    drop(input);
    let output = child.wait_with_output()?;
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
