//! Applies edits to the text of a grammar, joins two rounds of them into one, and traces places back through them.
//!
//! A list of edits is in the order of its spans, which do not overlap. Insertions at one place are made in their order.

use crate::support::edit::Edit;
use crate::support::order::Order;
use crate::support::source::{FileId, Sources, Span};
use crate::syntax::rust;

/// Puts edits in order and drops repeated ones. Returns whether no two touch the same text.
pub fn tidy(edits: &mut Vec<Edit>) -> bool {
    edits.order_by_key(|edit| edit.span);
    edits.dedup();
    let are_apart = |pair: &[Edit]| {
        pair[0].span.file != pair[1].span.file || pair[0].span.end <= pair[1].span.start
    };
    edits.windows(2).all(are_apart)
}

/// The grammar's files after the edits.
pub fn apply(sources: &Sources, edits: &[Edit]) -> Sources {
    let mut edited = Sources::default();
    for (id, file) in sources.grammar_files() {
        let replacements = of_file(edits, id).map(|edit| (edit.span.range(), edit.text.clone()));
        edited.add(&file.path, rust::splice(&file.text, replacements));
    }
    edited
}

fn of_file(edits: &[Edit], file: FileId) -> impl Iterator<Item = &Edit> {
    edits.iter().filter(move |edit| edit.span.file == file)
}

/// A stretch of the text between two rounds of edits, which either round changes.
struct Stretch {
    start: i64,
    end: i64,
    /// What the first round and the second add to its length.
    first_growth: i64,
    second_growth: i64,
}

/// The edits that do to a text what `first` and then `second` do. `result` is the text after both.
pub fn compose(first: &[Edit], second: &[Edit], result: &Sources) -> Vec<Edit> {
    let mut composed = Vec::new();
    for (id, file) in result.grammar_files() {
        let mut grown_by_first = 0;
        let mut grown_by_second = 0;
        for stretch in stretches(of_file(first, id), of_file(second, id)) {
            let old_start = stretch.start - grown_by_first;
            let new_start = stretch.start + grown_by_second;
            grown_by_first += stretch.first_growth;
            grown_by_second += stretch.second_growth;
            let old_end = stretch.end - grown_by_first;
            let new_end = stretch.end + grown_by_second;
            let span = Span::new(id, old_start as usize, old_end as usize);
            composed.push(Edit::new(
                span,
                &file.text[new_start as usize..new_end as usize],
            ));
        }
    }
    composed
}

/// The stretches of one file, in order. Those that touch are joined.
fn stretches<'a>(
    first: impl Iterator<Item = &'a Edit>,
    second: impl Iterator<Item = &'a Edit>,
) -> Vec<Stretch> {
    let mut all = Vec::new();
    let mut grown = 0;
    for edit in first {
        let start = i64::from(edit.span.start) + grown;
        grown += edit.growth();
        all.push(Stretch {
            start,
            end: start + edit.text.len() as i64,
            first_growth: edit.growth(),
            second_growth: 0,
        });
    }
    for edit in second {
        all.push(Stretch {
            start: edit.span.start.into(),
            end: edit.span.end.into(),
            first_growth: 0,
            second_growth: edit.growth(),
        });
    }
    all.order_by_key(|stretch| stretch.start);

    let mut joined: Vec<Stretch> = Vec::new();
    for stretch in all {
        match joined.last_mut() {
            Some(last) if stretch.start <= last.end => {
                last.end = last.end.max(stretch.end);
                last.first_growth += stretch.first_growth;
                last.second_growth += stretch.second_growth;
            }
            _ => joined.push(stretch),
        }
    }
    joined
}

/// Where a span of the edited text started in the original, as an empty span. A place inside new
/// text counts as the start of its edit.
pub fn start_before(span: Span, edits: &[Edit]) -> Span {
    let mut start = span.start;
    for edit in of_file(edits, span.file) {
        if start < edit.span.start {
            break;
        }
        let end_of_new_text = edit.span.start + edit.text.len() as u32;
        if start < end_of_new_text {
            start = edit.span.start;
            break;
        }
        start = edit.span.end + (start - end_of_new_text);
    }
    Span::new(span.file, start as usize, start as usize)
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use super::{Edit, Sources, Span, apply, compose};
    use crate::support::random::Random;

    fn random_edits(sources: &Sources, random: &mut Random) -> Vec<Edit> {
        let (id, file) = sources.grammar_files().next().unwrap();
        let mut edits = Vec::new();
        let mut start = random.below(4);
        while start <= file.text.len() {
            let end = file.text.len().min(start + random.below(3));
            edits.push(Edit::new(
                Span::new(id, start, end),
                &"XYZ"[random.below(4)..],
            ));
            start = end + random.below(5);
        }
        edits
    }

    #[test]
    fn composed_edits_do_what_both_rounds_do() {
        let text = |sources: &Sources| sources.files.first().unwrap().text.clone();
        let mut original = Sources::default();
        original.add_text("g.mly", "abcdefghijklmnop");
        for seed in 1..500 {
            let mut random = Random::new(seed);
            let first = random_edits(&original, &mut random);
            let middle = apply(&original, &first);
            let second = random_edits(&middle, &mut random);
            let result = apply(&middle, &second);
            let composed = compose(&first, &second, &result);
            assert_eq!(text(&apply(&original, &composed)), text(&result));
        }
    }
}
