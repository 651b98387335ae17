//! Times several parsers on one input.
//!
//! A program in a race is given the path of the input: pairs of 32-bit little-endian numbers, the kind of a token and
//! its value, with the kind -1 after each sentence. For each line on its standard input it parses all sentences, and
//! prints a line with the low 62 bits of their folded values and the seconds that it took.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::tools;

/// It stands between the texts of an input that is not made of tokens.
pub const SEPARATOR: &str = "\u{1e}";

/// The parsers take turns, so that a busy moment hits them alike, and each keeps its best time.
const ROUNDS: usize = 41;
/// A parser sits out the later rounds once it has taken this many seconds in all.
const ENOUGH: f64 = 5.0;

/// A name, and a run that gives its result and its seconds.
pub type Runner<'a> = (&'a str, Box<dyn FnMut() -> (i64, f64) + 'a>);

pub struct Program(Child, BufReader<ChildStdout>);

impl Program {
    pub fn start(program: &Path, input: &Path) -> Program {
        let mut child = Command::new(program)
            .arg(input)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        Program(child, output)
    }

    pub fn run(&mut self) -> (i64, f64) {
        let mut line = String::new();
        writeln!(self.0.stdin.as_ref().unwrap())
            .and_then(|()| self.1.read_line(&mut line))
            .unwrap();
        let (result, seconds) = line.trim().split_once(' ').expect("the program has failed");
        (result.parse().unwrap(), seconds.parse().unwrap())
    }

    /// The most memory that it has had.
    pub fn megabytes(&self) -> f64 {
        let status = tools::read(format!("/proc/{}/status", self.0.id()).as_ref());
        let kilobytes = status
            .split_once("VmHWM:")
            .and_then(|(_, rest)| rest.split_whitespace().next());
        kilobytes.unwrap().parse::<f64>().unwrap() / 1024.0
    }

    pub fn runner(mut self, name: &str) -> Runner<'_> {
        (name, Box::new(move || self.run()))
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        _ = self.0.wait();
    }
}

/// The best time of each. All must give one result.
pub fn times(runners: &mut [Runner<'_>]) -> Vec<f64> {
    let expected = runners[0].1().0;
    let mut times = vec![Vec::new(); runners.len()];
    for _ in 0..ROUNDS {
        for ((name, run), times) in runners.iter_mut().zip(&mut times) {
            if times.iter().sum::<f64>() < ENOUGH {
                let (result, seconds) = run();
                assert_eq!(result, expected, "{name} disagrees");
                times.push(seconds);
            }
        }
    }
    times
        .into_iter()
        .map(|times| times.into_iter().fold(f64::MAX, f64::min))
        .collect()
}

pub fn race(title: &str, tokens: usize, mut runners: Vec<Runner<'_>>) {
    let times = times(&mut runners);
    let ours: Vec<usize> = (0..runners.len())
        .filter(|&index| runners[index].0.starts_with("Trilith"))
        .collect();
    let against: Vec<String> = ours
        .iter()
        .map(|&index| format!("Time against {}", runners[index].0))
        .collect();
    let columns: Vec<&str> = ["Parser", "ns a token"]
        .into_iter()
        .chain(against.iter().map(String::as_str))
        .collect();
    tools::heading(&format!("{title}, {tokens} tokens"), &columns);
    for ((name, _), seconds) in runners.iter().zip(&times) {
        let ratios: String = ours
            .iter()
            .map(|&index| format!(" {:.2} |", seconds / times[index]))
            .collect();
        println!("| {name} | {:.1} |{ratios}", seconds * 1e9 / tokens as f64);
    }
}
