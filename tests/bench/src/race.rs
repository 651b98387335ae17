//! Times several parsers on one input.

use std::hint::black_box;
use std::time::Instant;

/// The parsers take turns, so that a busy moment hits them alike, and each keeps its best time.
const ROUNDS: usize = 15;

pub const LALRPOP: &str = "LALRPOP";
pub const BY_HAND: &str = "hand-written";

/// A name, and a run that returns the result of the parse.
pub type Runner<'a> = (&'a str, &'a dyn Fn() -> Option<i64>);

pub fn race(title: &str, tokens: usize, runners: &[Runner<'_>]) {
    let expected = runners[0].1().expect("the input is valid");
    let mut best = vec![f64::MAX; runners.len()];
    for _ in 0..ROUNDS {
        for ((name, run), best) in runners.iter().zip(&mut best) {
            let start = Instant::now();
            let result = black_box(run());
            *best = best.min(start.elapsed().as_secs_f64());
            assert_eq!(result, Some(expected), "{name} disagrees with {} on {title}", runners[0].0);
        }
    }
    let peers: Vec<usize> = (0..runners.len()).filter(|&index| !runners[index].0.starts_with("Trilith")).collect();
    let headings: String = peers.iter().map(|&peer| format!(" Time against {} |", runners[peer].0)).collect();
    println!("\n{title}, {tokens} tokens\n\n| | ns a token |{headings}\n|---|---|{}", "---|".repeat(peers.len()));
    for ((name, _), seconds) in runners.iter().zip(&best) {
        let ratios: String = peers.iter().map(|&peer| format!(" {:.2} |", seconds / best[peer])).collect();
        println!("| {name} | {:.1} |{ratios}", seconds * 1e9 / tokens as f64);
    }
}
