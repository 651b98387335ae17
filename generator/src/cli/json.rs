//! Parts of the JSON output.

use serde_json::{Value, json};

use crate::explain::{Edit, Explanation, Fix, Reading, Verdict};
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, Symbol};
use crate::pipeline::Analysis;
use crate::report;
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Sources;

/// The `diagnostics` key of the JSON output.
pub fn diagnostics(analysis: &Analysis) -> Value {
    let entry = |diagnostic: &Diagnostic| {
        let span = diagnostic.primary.span;
        let file = &analysis.sources.files[span.file];
        json!({
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "name": diagnostic.lint.as_ref().map(|(lint, _)| lint.name()),
            "message": diagnostic.message,
            "file": file.path,
            "line": file.line(span.start),
            "column": file.column(span.start),
        })
    };
    analysis.diagnostics.iter().map(entry).collect()
}

/// The `conflicts` and `explanations` keys.
pub fn explanations(
    sources: &Sources,
    grammar: &Grammar,
    explanations: &[Explanation],
) -> [Value; 2] {
    let mut members: Vec<_> = explanations
        .iter()
        .enumerate()
        .flat_map(|(index, explanation)| {
            explanation
                .members
                .iter()
                .map(move |member| (index, member))
        })
        .collect();
    members.sort_by_key(|(_, member)| (member.state, member.token));
    let conflicts = members.into_iter().map(|(index, member)| {
        let token = &grammar.terminals[member.token].name;
        json!({ "state": member.state.0, "token": token, "kind": member.kind, "ambiguous": member.ambiguous, "explanation": index })
    });

    let edit = |edit: &Edit| {
        let file = &sources.files[edit.span.file];
        let place =
            |offset: u32| json!({ "line": file.line(offset), "column": file.column(offset) });
        json!({ "file": file.path, "start": place(edit.span.start), "end": place(edit.span.end), "text": edit.text })
    };
    let fix = |fix: &Fix| {
        let lost = fix.effect.as_ref().and_then(|effect| effect.lost.as_ref());
        let lost = lost.map(|tokens| {
            tokens
                .iter()
                .map(|&token| grammar.name(Symbol::Terminal(token)))
                .collect::<Vec<_>>()
        });
        json!({ "message": report::remedy(fix), "edits": fix.edits.iter().map(edit).collect::<Value>(), "rejects": lost })
    };
    let reading = |reading: &Reading| {
        let action = if grammar.items[reading.item].next.is_some() {
            "shift"
        } else {
            "reduce"
        };
        json!({ "action": action, "derivation": steps(grammar, &reading.tree), "sentence": steps(grammar, &reading.sentence) })
    };
    let explanation = |explanation: &Explanation| {
        let verdict = match explanation.verdict {
            Verdict::Ambiguous => "ambiguous",
            Verdict::Artefact => "artefact",
            Verdict::Undecided => "undecided",
        };
        json!({
            "state": explanation.members[0].state.0,
            "token": grammar.terminals[explanation.members[0].token].name,
            "verdict": verdict,
            "readings": explanation.readings.iter().map(reading).collect::<Value>(),
            "fixes": explanation.fixes.iter().map(fix).collect::<Value>(),
        })
    };
    [
        conflicts.collect(),
        explanations.iter().map(explanation).collect(),
    ]
}

/// A tree as a flat list, which no depth of nesting can make a JSON reader refuse.
fn steps(grammar: &Grammar, tree: &Tree) -> Value {
    let step = |&step: &Step| match (
        step,
        step.symbol(grammar).map(|symbol| grammar.name(symbol)),
    ) {
        (Step::Open(_), name) => json!({ "open": name }),
        (Step::Leaf(_), name) => json!({ "symbol": name }),
        (Step::Close, _) => json!("close"),
        (Step::Dot, _) => json!("conflict"),
    };
    tree.0.iter().map(step).collect()
}
