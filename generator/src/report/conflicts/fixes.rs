//! Describes fixes, and shows their edits as a diff.

use super::wording::Conflicts;
use crate::explain::{Edit, Fix, Remedy};
use crate::support::source::Sources;
use crate::support::words;
use crate::syntax::rust;

/// What a fix does, in a phrase.
pub fn remedy(fix: &Fix) -> String {
    match &fix.remedy {
        Remedy::RankOperators => "give the operators a precedence".to_string(),
        Remedy::PreferShift => "use precedence to make the parser read on".to_string(),
        Remedy::PreferReduce => "use precedence to make the parser finish".to_string(),
        Remedy::Inline(rules) => {
            let quoted: Vec<String> = rules.iter().map(|rule| format!("`{rule}`")).collect();
            format!("mark {} `%inline`", words::list(&quoted, "and"))
        }
        Remedy::InlineOption { .. } => "use `ioption`, which is inlined".to_string(),
        Remedy::LeftRecursion { .. } => "make the list left-recursive".to_string(),
        Remedy::RemoveDuplicate => "remove the duplicate".to_string(),
        Remedy::NameAnonymous(rules) => {
            let quoted: Vec<String> = rules.iter().map(|rule| format!("`{rule}`")).collect();
            match &quoted[..] {
                [only] => format!("name the equal anonymous rules as one rule, {only}"),
                _ => format!(
                    "name each set of equal anonymous rules as one rule: {}",
                    words::list(&quoted, "and")
                ),
            }
        }
    }
}

/// What else a user must know before making a fix, in sentences.
pub fn consequences(conflicts: &Conflicts<'_>, fix: &Fix) -> Vec<String> {
    let mut sentences = Vec::new();
    if let Some(task) = task_left_to_user(fix) {
        sentences.push(task.to_string());
    }
    sentences.push(effect_on_language(conflicts, fix));
    sentences
}

fn task_left_to_user(fix: &Fix) -> Option<&'static str> {
    let has_associativity =
        |edit: &Edit| edit.text.contains("%left") || edit.text.contains("%right");
    if fix.remedy == Remedy::RankOperators || fix.edits.iter().any(has_associativity) {
        return Some(
            "Check the order, which is a guess: later lines bind tighter, `%left` reads a-b-c as \
             (a-b)-c, and `%right` as a-(b-c).",
        );
    }
    match fix.remedy {
        Remedy::InlineOption { changes_type: true } => {
            Some("The value becomes an `Option`, for `is_some` or `unwrap_or_default`.")
        }
        Remedy::LeftRecursion { own: true } => Some("Its action must now add the item at the end."),
        _ => None,
    }
}

fn effect_on_language(conflicts: &Conflicts<'_>, fix: &Fix) -> String {
    let Some(effect) = &fix.effect else {
        return "The language stays the same.".to_string();
    };
    if let Some(lost) = &effect.lost {
        let tokens: Vec<&str> = lost.iter().map(|&token| conflicts.token(token)).collect();
        let input = if tokens.is_empty() {
            "the empty input".to_string()
        } else {
            tokens.join(" ")
        };
        format!("WARNING: valid input is then rejected, such as: {input}")
    } else if effect.tried == 0 {
        "WARNING: precedence can make valid input unparsable, and no sample was tried.".to_string()
    } else {
        let samples = words::count(effect.tried, "sample");
        format!("Precedence can make valid input unparsable, but did not for any of {samples}.")
    }
}

/// For each run of lines that changes: its place, the old lines and the new ones.
pub fn diff(sources: &Sources, edits: &[Edit]) -> Vec<String> {
    let share_a_line = |left: &Edit, right: &Edit| {
        let file = &sources.files[left.span.file];
        left.span.file == right.span.file && file.line(left.span.end) == file.line(right.span.start)
    };
    let mut lines = Vec::new();
    for run in edits.chunk_by(share_a_line) {
        add_hunk(sources, run, &mut lines);
    }
    lines
}

/// Shows some edits, each of which starts on the line where the one before it ends.
fn add_hunk(sources: &Sources, edits: &[Edit], lines: &mut Vec<String>) {
    let file = &sources.files[edits[0].span.file];
    let first_line = file.line(edits[0].span.start);
    let last_line = file.line(edits[edits.len() - 1].span.end);
    let start = file.line_start(first_line);
    let old = &file.text[start..file.line_start(last_line + 1)];

    let mut replacements = Vec::new();
    for edit in edits {
        let range = edit.span.range();
        replacements.push((range.start - start..range.end - start, edit.text.clone()));
    }
    let new = rust::splice(old, replacements);

    let place = format!("{}:{first_line}", file.name());
    let added = match new.strip_suffix(old) {
        // Whole lines are inserted, and the old ones stay as they are.
        Some(inserted) if inserted.ends_with('\n') => {
            lines.push(format!("before {place}"));
            inserted
        }
        _ => {
            lines.push(format!("at {place}"));
            for line in old.lines() {
                lines.push(format!("- {line}"));
            }
            &new
        }
    };
    for line in added.lines() {
        if !line.trim().is_empty() {
            lines.push(format!("+ {line}"));
        }
    }
}
