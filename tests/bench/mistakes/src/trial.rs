//! Judges the errors of one mutant, and times its parse.

use std::hint::black_box;
use std::time::Instant;

use crate::languages::Language;
use crate::mutants::Mutant;

/// Each time is the best of this many.
const RUNS: usize = 3;

pub struct Trial<'a> {
    pub mutant: &'a Mutant<'a>,
    /// The time for the broken file over that for the valid one.
    pub slowdown: Option<f64>,
}

impl<'a> Trial<'a> {
    pub fn run(language: &Language, mutant: &'a Mutant, time: bool) -> Trial<'a> {
        Trial {
            mutant,
            slowdown: time.then(|| slowdown(language, mutant)),
        }
    }

    pub fn is_restored(&self) -> bool {
        self.mutant.diagnosis.repaired.as_ref() == Some(&self.mutant.original.kinds)
    }

    /// Whether every error has a help that does not start with "perhaps".
    pub fn is_sure(&self) -> bool {
        let diagnosis = &self.mutant.diagnosis;
        let helps = diagnosis.rendered.matches("= help: ").count();
        helps == diagnosis.errors && !diagnosis.rendered.contains("= help: perhaps")
    }

    /// Whether there is one error, or at most two for two edits.
    pub fn has_no_extra_error(&self) -> bool {
        (1..=self.mutant.edits.len()).contains(&self.mutant.diagnosis.errors)
    }

    pub fn is_on_the_line(&self) -> bool {
        let line = self.mutant.diagnosis.first_line();
        line.is_some_and(|line| self.mutant.lines().contains(&line))
    }
}

fn slowdown(language: &Language, mutant: &Mutant) -> f64 {
    let seconds = |text: &str| {
        let start = Instant::now();
        (language.parse)(black_box(text));
        start.elapsed().as_secs_f64()
    };
    let mut valid = f64::INFINITY;
    let mut broken = f64::INFINITY;
    for _ in 0..RUNS {
        valid = valid.min(seconds(&mutant.original.text));
        broken = broken.min(seconds(&mutant.text));
    }
    broken / valid
}
