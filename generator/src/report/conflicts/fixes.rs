//! Describes fixes, and shows their edits as a diff.

use super::{Conflicts, Page};
use crate::explain::{Edit, Explanation, Fix, Remedy, Verdict};
use crate::support::words;
use crate::syntax::rust;

/// What a fix does, in a phrase.
pub fn remedy(fix: &Fix) -> String {
    match &fix.remedy {
        Remedy::RankOperators => "give the operators a precedence".to_string(),
        Remedy::PreferShift => "use precedence to make the parser read on".to_string(),
        Remedy::PreferReduce => "use precedence to make the parser finish".to_string(),
        Remedy::Inline(rules) => format!(
            "mark {} `%inline`",
            words::list(
                &rules
                    .iter()
                    .map(|rule| format!("`{rule}`"))
                    .collect::<Vec<_>>(),
                "and"
            )
        ),
        Remedy::InlineOption { .. } => "use `ioption`, which is inlined".to_string(),
        Remedy::LeftRecursion { .. } => "make the list left-recursive".to_string(),
        Remedy::RemoveDuplicate => "remove the duplicate".to_string(),
    }
}

impl Conflicts<'_> {
    pub(super) fn fixes(&self, page: &mut Page, explanation: &Explanation) {
        for (index, fix) in explanation.fixes.iter().enumerate() {
            page.paragraph(&format!(
                "{}: {}.",
                if index == 0 { "Fix" } else { "Or" },
                remedy(fix)
            ));
            page.figure(self.diff(&fix.edits));
            let checked = "Checked: this conflict is gone, and there is no new one.".to_string();
            page.paragraph(
                &std::iter::once(checked)
                    .chain(self.consequences(fix))
                    .collect::<Vec<_>>()
                    .join(" "),
            );
        }
        if explanation.fixes.is_empty() && explanation.verdict != Verdict::Artefact {
            page.paragraph(match (explanation.cut_short, explanation.verdict) {
                (true, _) => "The budget ran out before every fix was tried. `trilith check --explain --budget STEPS` takes a larger one.",
                (_, Verdict::Ambiguous) => "No simple fix works. Decide which reading you mean, and change a rule so that it cannot derive the other.",
                _ => "No simple fix works. Let one rule read what the examples share, and tell them apart after it or in an action.",
            });
        }
    }

    /// What else a user must know before making a fix.
    pub(super) fn consequences(&self, fix: &Fix) -> Vec<String> {
        let mut sentences = Vec::new();
        sentences.extend(
            fix.effect
                .as_ref()
                .and_then(|effect| effect.reading)
                .map(|index| format!("The example gets reading {}.", index + 1)),
        );
        sentences.extend(match fix.remedy {
            _ if fix.edits.iter().any(|edit| edit.text.contains("%left") || edit.text.contains("%right")) || fix.remedy == Remedy::RankOperators => Some("Check the order, which is a guess: later lines bind tighter, `%left` reads a-b-c as (a-b)-c, and `%right` as a-(b-c).".to_string()),
            Remedy::InlineOption { changes_type: true } => Some("The value becomes an `Option`, for `is_some` or `unwrap_or_default`.".to_string()),
            Remedy::LeftRecursion { own: true } => Some("Its action must now add the item at the end.".to_string()),
            _ => None,
        });
        sentences.push(
            match fix
                .effect
                .as_ref()
                .map(|effect| (effect.tried, &effect.lost))
            {
                None => "The language stays the same.".to_string(),
                Some((_, Some(lost))) => {
                    let tokens: Vec<&str> = lost.iter().map(|&token| self.token(token)).collect();
                    format!(
                        "WARNING: valid input is then rejected, such as: {}",
                        if tokens.is_empty() {
                            "the empty input".to_string()
                        } else {
                            tokens.join(" ")
                        }
                    )
                }
                Some((0, None)) => {
                    "WARNING: precedence can make valid input unparsable, and no sample was tried."
                        .to_string()
                }
                Some((tried, None)) => format!(
                    "Precedence can make valid input unparsable, but did not for any of {}.",
                    words::count(tried, "sample")
                ),
            },
        );
        sentences
    }

    /// For each run of lines that changes: its place, the old lines and the new ones.
    pub(super) fn diff(&self, edits: &[Edit]) -> Vec<String> {
        let lines_of = |edit: &Edit| {
            let file = &self.sources.files[edit.span.file];
            (
                edit.span.file,
                file.line(edit.span.start),
                file.line(edit.span.end),
            )
        };
        let mut lines = Vec::new();
        for run in edits.chunk_by(|left, right| {
            (lines_of(left).0, lines_of(left).2) == (lines_of(right).0, lines_of(right).1)
        }) {
            let ((file, first, _), (.., last)) = (lines_of(&run[0]), lines_of(&run[run.len() - 1]));
            let file = &self.sources.files[file];
            let (start, end) = (file.line_start(first), file.line_start(last + 1));
            let old = &file.text[start..end];
            let new = rust::splice(
                old,
                run.iter().map(|edit| {
                    (
                        edit.span.start as usize - start..edit.span.end as usize - start,
                        edit.text.clone(),
                    )
                }),
            );
            let (old, added, place) =
                match new.strip_suffix(old).filter(|added| added.ends_with('\n')) {
                    Some(added) => ("", added, format!("before {}:{first}", file.name())),
                    None => (old, &*new, format!("at {}:{first}", file.name())),
                };
            lines.push(place);
            lines.extend(old.lines().map(|line| format!("- {line}")));
            lines.extend(
                added
                    .lines()
                    .filter(|line| !line.trim().is_empty())
                    .map(|line| format!("+ {line}")),
            );
        }
        lines
    }
}
