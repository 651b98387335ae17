//! Within a fork the lexer can give one text as several tokens, such as `>>` and also `>` and `>`.

use super::text::Log;
use super::verdict::Verdict;
use crate::support::hash::Set;

/// Leaves one reading of each text in the log: that of the tree, or else the first. The verdict follows its tokens.
pub fn keep_one(log: &mut Log, verdict: &mut Verdict) {
    let leaves: Set<usize> = verdict.leaves.iter().flatten().copied().collect();
    let mut is_kept = vec![true; log.tokens.len()];
    let mut first_reading: Option<usize> = None;
    for (index, (_, range)) in log.tokens.iter().enumerate() {
        let first = first_reading.filter(|&first| {
            let whole = &log.tokens[first].1;
            !range.is_empty() && whole.start <= range.start && range.end <= whole.end
        });
        match first {
            Some(first) if leaves.contains(&index) => is_kept[first] = leaves.contains(&first),
            Some(_) => is_kept[index] = false,
            None => first_reading = Some(index),
        }
    }

    // A token that is dropped gets the index of the next.
    let mut new_indexes = vec![0];
    for &is_kept in &is_kept {
        new_indexes.push(new_indexes[new_indexes.len() - 1] + usize::from(is_kept));
    }
    let mut fates = is_kept.into_iter();
    log.tokens.retain(|_| fates.next().unwrap_or(true));
    let renumber = |index: &mut usize| *index = new_indexes[(*index).min(new_indexes.len() - 1)];
    for leaf in verdict.leaves.iter_mut().flatten() {
        renumber(leaf);
    }
    for mistake in &mut verdict.errors {
        renumber(&mut mistake.at);
        for step in &mut mistake.repair {
            renumber(&mut step.at);
        }
    }
    if let Some(ambiguity) = &mut verdict.ambiguity {
        renumber(&mut ambiguity.tokens.start);
        renumber(&mut ambiguity.tokens.end);
    }
}
