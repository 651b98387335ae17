//! Parts of the JSON output.

use serde_json::{Value, json};

use crate::explain::{Explanation, Fix, Reading, Verdict};
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, TerminalId};
use crate::pipeline::Analysis;
use crate::report;
use crate::support::edit::Edit;
use crate::support::source::Sources;

/// The value of the key `diagnostics`.
pub fn diagnostics(analysis: &Analysis) -> Value {
    let mut entries = Vec::new();
    for diagnostic in &analysis.diagnostics {
        let span = diagnostic.primary.span;
        let file = &analysis.sources.files[span.file];
        entries.push(json!({
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "name": diagnostic.lint.as_ref().map(|(lint, _)| lint.name()),
            "message": diagnostic.message,
            "file": file.path,
            "line": file.line(span.start),
            "column": file.column(span.start),
        }));
    }
    entries.into()
}

/// The value of the key `conflicts`: each conflict with the index of its explanation, in the order of
/// the states.
pub fn conflicts(grammar: &Grammar, explanations: &[Explanation]) -> Value {
    let mut members = Vec::new();
    for (index, explanation) in explanations.iter().enumerate() {
        for member in &explanation.members {
            members.push((index, member));
        }
    }
    members.sort_by_key(|(_, member)| (member.state, member.token));
    let mut entries = Vec::new();
    for (index, member) in members {
        entries.push(json!({
            "state": member.state.0,
            "token": grammar.terminals[member.token].name,
            "kind": member.kind,
            "ambiguous": member.ambiguous,
            "forks": explanations[index].fork.is_some(),
            "explanation": index,
        }));
    }
    entries.into()
}

/// The value of the key `explanations`.
pub fn explanations(sources: &Sources, grammar: &Grammar, explanations: &[Explanation]) -> Value {
    let mut entries = Vec::new();
    for explanation in explanations {
        let verdict = match explanation.verdict {
            Verdict::Ambiguous => "ambiguous",
            Verdict::Artefact => "artefact",
            Verdict::Undecided => "undecided",
        };
        let readings = explanation.readings.iter();
        let readings: Value = readings.map(|each| reading(grammar, each)).collect();
        let fixes = explanation.fixes.iter();
        let fixes: Value = fixes.map(|each| fix(sources, grammar, each)).collect();
        let first = &explanation.members[0];
        entries.push(json!({
            "state": first.state.0,
            "token": grammar.terminals[first.token].name,
            "verdict": verdict,
            "readings": readings,
            "fixes": fixes,
        }));
    }
    entries.into()
}

pub fn token_names(grammar: &Grammar, tokens: impl IntoIterator<Item = TerminalId>) -> Value {
    let names = tokens
        .into_iter()
        .map(|token| &*grammar.terminals[token].name);
    names.collect()
}

fn reading(grammar: &Grammar, reading: &Reading) -> Value {
    let action = match grammar.items[reading.item].next {
        Some(_) => "shift",
        None => "reduce",
    };
    json!({
        "action": action,
        "derivation": steps(grammar, &reading.tree),
        "sentence": steps(grammar, &reading.sentence),
    })
}

pub fn fix(sources: &Sources, grammar: &Grammar, fix: &Fix) -> Value {
    // A fix that loses nothing but needs a person has an empty list.
    let mut rejects = Value::Null;
    if !fix.is_safe() {
        rejects = token_names(grammar, fix.lost().unwrap_or_default().iter().copied());
    }
    let notes: Value = fix.caveats.iter().map(report::caveat).collect();
    let edits: Value = fix.edits.iter().map(|each| edit(sources, each)).collect();
    json!({ "message": report::remedy(fix), "edits": edits, "rejects": rejects, "reading": fix.reading, "notes": notes })
}

fn edit(sources: &Sources, edit: &Edit) -> Value {
    let file = &sources.files[edit.span.file];
    let place = |offset: u32| json!({ "line": file.line(offset), "column": file.column(offset) });
    json!({
        "file": file.path,
        "start": place(edit.span.start),
        "end": place(edit.span.end),
        "text": edit.text,
    })
}

/// A tree as a flat list, which no depth of nesting can make a JSON reader refuse.
fn steps(grammar: &Grammar, tree: &Tree) -> Value {
    let mut entries = Vec::new();
    for &step in &tree.0 {
        let name = step.symbol(grammar).map(|symbol| grammar.name(symbol));
        entries.push(match step {
            Step::Open(_) => json!({ "open": name }),
            Step::Leaf(_) => json!({ "symbol": name }),
            Step::Close => json!("close"),
            Step::Dot => json!("conflict"),
        });
    }
    entries.into()
}
