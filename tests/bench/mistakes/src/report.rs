//! Prints the table, and single failures.

use crate::corpus::Corpus;
use crate::languages::Language;
use crate::mistakes::Mistake;
use crate::trial::Trial;

pub const HEADING: &str = "\
| Language | Mistake | Mutants | Still valid | Restored | Sure | Restored if sure | One error | On the line | CPython on the line | Time |
|---|---|---|---|---|---|---|---|---|---|---|";

/// A failure is shown with this many lines on each side of the mistake.
const CONTEXT: usize = 3;

/// The errors of a failure are cut after this many lines.
const ERROR_LINES: usize = 40;

pub fn files(corpus: &Corpus) -> String {
    let name = corpus.language.name;
    format!(
        "{name} has {} valid files in this set, and {} that are refused.",
        corpus.files.len(),
        corpus.refused
    )
}

/// `peer` says for each mutant whether CPython is on the line, and is empty if it was not asked.
pub fn row(
    language: &Language,
    mistake: Mistake,
    trials: &[Trial],
    still_valid: usize,
    peer: &[bool],
) -> String {
    let sure: Vec<&Trial> = trials.iter().filter(|trial| trial.is_sure()).collect();
    let cells = [
        language.name.to_string(),
        mistake.title(language),
        trials.len().to_string(),
        still_valid.to_string(),
        share(trials.iter().map(Trial::is_restored)),
        share(trials.iter().map(Trial::is_sure)),
        share(sure.iter().map(|trial| trial.is_restored())),
        share(trials.iter().map(Trial::has_no_extra_error)),
        share(trials.iter().map(Trial::is_on_the_line)),
        share(peer.iter().copied()),
        median(trials.iter().filter_map(|trial| trial.slowdown).collect()),
    ];
    format!("| {} |", cells.join(" | "))
}

fn share(verdicts: impl ExactSizeIterator<Item = bool>) -> String {
    let all = verdicts.len();
    if all == 0 {
        return String::new();
    }
    let good = verdicts.filter(|&good| good).count();
    format!("{:.1}%", 100.0 * good as f64 / all as f64)
}

fn median(mut values: Vec<f64>) -> String {
    values.sort_by(f64::total_cmp);
    match values.get(values.len() / 2) {
        Some(value) => format!("{value:.1}"),
        None => String::new(),
    }
}

pub fn show_failures(trials: &[Trial], count: usize) {
    let failures = trials.iter().filter(|trial| !faults(trial).is_empty());
    for trial in failures.take(count) {
        show(trial);
    }
}

fn faults(trial: &Trial) -> Vec<String> {
    let mut faults = Vec::new();
    if !trial.is_restored() {
        faults.push("not restored".to_string());
    }
    if !trial.has_no_extra_error() {
        faults.push(format!("{} errors", trial.mutant.diagnosis.errors));
    }
    if !trial.is_on_the_line() {
        faults.push("not on the line".to_string());
    }
    faults
}

fn show(trial: &Trial) {
    let original = trial.mutant.original;
    println!(
        "==== {}: {}",
        original.path.display(),
        faults(trial).join(", ")
    );
    for edit in &trial.mutant.edits {
        let before = &original.text[..edit.span.start];
        let line = 1 + before.matches('\n').count();
        let column = 1 + before
            .chars()
            .rev()
            .take_while(|&character| character != '\n')
            .count();
        let old = &original.text[edit.span.clone()];
        println!(
            "At {line}:{column} of the original, {old:?} became {:?}.",
            edit.replacement
        );
    }
    let marked = trial.mutant.lines();
    for (number, line) in (1usize..).zip(trial.mutant.text.lines()) {
        if marked.iter().any(|mark| mark.abs_diff(number) <= CONTEXT) {
            let sign = if marked.contains(&number) { '>' } else { ' ' };
            println!("{sign}{number:5} | {line}");
        }
    }
    println!();
    for line in trial.mutant.diagnosis.rendered.lines().take(ERROR_LINES) {
        println!("{line}");
    }
    println!();
}
