//! Draws the broken files of one row. They depend on the seed and the files, and not on how errors are repaired.

use crate::corpus::{Corpus, File};
use crate::languages::{Diagnosis, Language};
use crate::mistakes::Mistake;
use crate::random::Random;
use crate::seeding::{Edit, Seeder};

/// A row stays short if it needs more tries than this for each mutant.
const TRIES: usize = 1000;

/// A file weighs as much as it has tokens, up to this many. With equal weights, tiny files would make the mistakes too
/// easy, as their only `}` is the last. With no limit, a few generated tables would get most of them.
const FULL_WEIGHT: usize = 5000;

/// The second of two edits is at most this many bytes after the first, since people work on one part of a file.
const NEAR: usize = 400;

/// What two edits are drawn from.
const PAIRED: [Mistake; 8] = [
    Mistake::EndExtra,
    Mistake::SemicolonMissing,
    Mistake::KeywordMisspelt,
    Mistake::BracketMissing,
    Mistake::ColonMissing,
    Mistake::BracketExtra,
    Mistake::SeparatorMissing,
    Mistake::EndMissing,
];

pub struct Mutant<'a> {
    pub original: &'a File,
    /// In the order of the text.
    pub edits: Vec<Edit>,
    pub text: String,
    pub diagnosis: Diagnosis,
}

impl<'a> Mutant<'a> {
    /// Gives nothing if the text is valid with all the edits, or with any one of them alone.
    fn new(language: &Language, original: &'a File, edits: Vec<Edit>) -> Option<Mutant<'a>> {
        if edits.len() > 1 {
            for edit in edits.chunks(1) {
                if (language.tokens)(&edited(&original.text, edit)).is_some() {
                    return None;
                }
            }
        }
        let text = edited(&original.text, &edits);
        let diagnosis = (language.diagnose)(&text);
        if diagnosis.errors == 0 {
            return None;
        }
        Some(Mutant {
            original,
            edits,
            text,
            diagnosis,
        })
    }

    /// The lines of the broken text that count as the line of the mistake, in order and from 1.
    pub fn lines(&self) -> Vec<usize> {
        let mut lines = Vec::new();
        for &mark in self.edits.iter().flat_map(|edit| &edit.marks) {
            let mut offset = mark;
            for edit in self.edits.iter().rev() {
                if mark > edit.span.start {
                    offset = offset.max(edit.span.end) - edit.span.len() + edit.replacement.len();
                }
            }
            lines.push(1 + self.text[..offset].matches('\n').count());
        }
        lines.sort();
        lines.dedup();
        lines
    }
}

pub struct Batch<'a> {
    pub mutants: Vec<Mutant<'a>>,
    /// How many were left out because an edit gave a valid text.
    pub still_valid: usize,
}

/// Picks a file by its weight, and then a place in it.
pub fn draw(corpus: &Corpus, mistake: Mistake, count: usize, seed: u64) -> Batch<'_> {
    let language = corpus.language;
    let random = &mut Random::new(seed, mistake.flag());
    let mut batch = Batch {
        mutants: Vec::new(),
        still_valid: 0,
    };
    for _ in 0..count.saturating_mul(TRIES) {
        if batch.mutants.len() == count {
            break;
        }
        let file = &corpus.files[random.below(corpus.files.len())];
        if random.below(FULL_WEIGHT) >= file.tokens.len() {
            continue;
        }
        let Some(edits) = edits(
            Seeder {
                language,
                file,
                random,
            },
            mistake,
        ) else {
            continue;
        };
        match Mutant::new(language, file, edits) {
            Some(mutant) => batch.mutants.push(mutant),
            None => batch.still_valid += 1,
        }
    }
    batch
}

fn edits(mut seeder: Seeder, mistake: Mistake) -> Option<Vec<Edit>> {
    let everywhere = 0..seeder.file.text.len();
    if mistake != Mistake::TwoPlaces {
        return Some(vec![seeder.seed(mistake, everywhere)?]);
    }
    let mut kinds = PAIRED.to_vec();
    kinds.retain(|kind| kind.applies_to(seeder.language));
    let kind = *seeder.random.pick(&kinds)?;
    let first = seeder.seed(kind, everywhere)?;
    let near = first.span.end + 1..first.span.end + NEAR;
    let kind = *seeder.random.pick(&kinds)?;
    let second = seeder.seed(kind, near.clone())?;
    if !near.contains(&second.span.start) {
        return None;
    }
    Some(vec![first, second])
}

fn edited(text: &str, edits: &[Edit]) -> String {
    let mut text = text.to_string();
    for edit in edits.iter().rev() {
        text.replace_range(edit.span.clone(), &edit.replacement);
    }
    text
}
