//! Tells the caller how far a search has got through its budget.

use crate::options::Options;

pub fn report(work: &str, steps_left: usize, options: &Options) {
    let spent = 100.0 - 100.0 * steps_left as f64 / options.budget as f64;
    options
        .progress
        .tell(&format!("{work}, with {spent:.0}% of the budget spent"));
}
