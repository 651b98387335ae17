//! The state of a parse that goes on after errors. `mending`, `editing` and `following` move it on.

use alloc::vec::Vec;

use super::fast_path::{Grammar, Parser};
use super::mistakes::Mistake;
use super::script::{Request, Script};
use crate::repair::plan::Allowance;

/// With `Strategy::Both`, the input is not read past this many errors.
pub(super) const MOST_ERRORS: usize = 1_000;

/// What is done about an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    Stop,
    ErrorProductions,
    Repair,
    /// An `error` production if one fits, and else a repair.
    Both,
}

/// Whether the source may still be asked for a script.
#[derive(Clone, Copy)]
pub(super) enum Stage {
    Undiagnosed,
    /// The script of this request was hasty, and had so many mistakes. One more calls for a thorough one.
    Hasty(Request, usize),
    Done,
}

pub(super) struct Mender<'p, G: Grammar, S> {
    pub parser: &'p mut Parser<G, S>,
    pub strategy: Strategy,
    pub mistakes: Vec<Mistake<G>>,
    pub allowance: Allowance,
    /// Whether the next item stands for an error of the lexer that is recorded already.
    pub has_stand_in: bool,
    /// Whether a search for an `error` production has come to nothing.
    pub has_sought_in_vain: bool,
    /// How many mistakes there were when the input was ended early. Any later ones come of that.
    pub stopped_after: Option<usize>,
    pub stage: Stage,
    /// The repairs that are yet to be made.
    pub script: Script<G>,
    /// Whether the edits that are being made are those of the script, which has their errors.
    pub is_scripted: bool,
    /// The errors of a script that the parser could not go back for. They are reported in the place of its own.
    pub diagnosed: Option<Vec<Mistake<G>>>,
}
