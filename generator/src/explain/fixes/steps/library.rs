//! The step that calls another rule of the library, which reads the same and yields the same value.
//!
//! The twin of a rule that can be empty is inlined, so the parser need not say that it has passed nothing. The twin
//! of a right-recursive list is left-recursive, so the parser need not say that the list is over.

use crate::explain::causes::Conflict;
use crate::explain::fix::Remedy;
use crate::explain::fixes::subject::{Step, Subject, distinct};
use crate::explain::fixes::text::calls::{Call, calls};
use crate::grammar::NonterminalId;
use crate::support::edit::Edit;

const TWINS: [(&str, &str); 8] = [
    ("option", "ioption"),
    ("boption", "iboption"),
    ("loption", "iloption"),
    ("list", "ilist"),
    ("left_list", "ilist"),
    ("nonempty_list", "left_nonempty_list"),
    ("separated_list", "left_separated_list"),
    ("separated_nonempty_list", "left_separated_nonempty_list"),
];

/// Rewrites the calls of the library's `rule` that lead to `conflicts`.
pub fn use_twin(
    subject: Subject<'_>,
    rule: NonterminalId,
    conflicts: &[Conflict<'_>],
) -> Option<Step> {
    let only_at_end = is_only_after_items(subject, rule, conflicts);
    let mut names = Vec::new();
    let mut edits = Vec::new();
    let mut site = None;
    for call in calls(subject, rule, conflicts) {
        let twin = match call.name {
            "list" if only_at_end => "left_list",
            "trailing_list" => "iloption",
            name => TWINS.iter().find(|(known, _)| *known == name)?.1,
        };
        if subject.rules().any(|own| own.name.text == twin) {
            return None;
        }
        edits.extend(rename(&call, twin));
        names.push(twin.to_string());
        site = site.or(Some(call.span));
    }
    Step::at(site?, Remedy::UseLibrary(distinct(names)), edits)
}

/// Whether a list has had an item in each conflict in which it is reduced.
fn is_only_after_items(
    subject: Subject<'_>,
    rule: NonterminalId,
    conflicts: &[Conflict<'_>],
) -> bool {
    let grammar = subject.grammar;
    let is_of_rule = |&item: &_| grammar.items[item].lhs == rule;
    conflicts.iter().all(|conflict| {
        let kernel = &subject.automaton.core(conflict.state).kernel;
        !conflict.finished(grammar).iter().any(is_of_rule) || kernel.iter().any(is_of_rule)
    })
}

/// The arguments are left alone, so that a call among them can be rewritten too.
fn rename(call: &Call<'_>, twin: &str) -> Vec<Edit> {
    let arguments = call.span_of_arguments();
    if arguments.start == call.span.start {
        let sign = arguments.at_end().to(call.span);
        return vec![
            Edit::new(call.span.at_start(), format!("{twin}(")),
            Edit::new(sign, ")"),
        ];
    }
    let name = call.span.part(0..call.name.len());
    if call.name == "trailing_list" {
        return vec![
            Edit::new(name, format!("{twin}(trailing_nonempty_list")),
            Edit::new(call.span.at_end(), ")"),
        ];
    }
    vec![Edit::new(name, twin)]
}
