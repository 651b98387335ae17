//! Explains conflicts. Those with one cause share an explanation: an example, a derivation for each
//! action, a verdict, and fixes that have been tried.
//!
//! All searching is paid for from a budget of steps, so the result never depends on the machine.

mod ambiguities;
mod causes;
mod derivation;
mod expect;
mod explanation;
mod fix;
mod fixes;
mod forks;
mod operators;
mod prefix;
mod progress;
mod readings;
mod unify;

use crate::automaton;
use crate::automaton::flow::Flows;
use crate::grammar::shortest::Shortest;
use crate::options::{Construction, Options};
use crate::syntax::tree::Dialect;
use ambiguities::Findings;
pub use causes::Cause;
use causes::Group;
use derivation::Deriver;
pub use expect::{count, count_unforked, is_unexpected};
use explanation::Member;
pub use explanation::{Explanation, Fork, Reading, Verdict};
pub use fix::{Caveat, Fix, Language, Remedy};
pub use fixes::Subject;
#[cfg(feature = "cli")]
pub use fixes::edits;
use prefix::Prefixes;
#[cfg(feature = "cli")]
pub use prefix::prefix;
use readings::Reader;
use unify::Unifier;

/// Explains the first `wanted` causes, and also says how many there are.
pub fn explain(
    subject: Subject<'_>,
    options: &Options,
    wanted: usize,
) -> (Vec<Explanation>, usize) {
    let (groups, mut explanations, cause_count) = explain_groups(subject, options, wanted);
    if subject.grammar.dialect == Dialect::Lalrpop {
        for explanation in &mut explanations {
            explanation.waits_for_import = true;
        }
    } else {
        fixes::find(subject, options, &groups, &mut explanations);
    }
    (explanations, cause_count)
}

/// As `explain`, without the search for fixes, which takes most of the time.
#[cfg(feature = "cli")]
pub fn sketch(subject: Subject<'_>, options: &Options, wanted: usize) -> (Vec<Explanation>, usize) {
    let (_, explanations, cause_count) = explain_groups(subject, options, wanted);
    (explanations, cause_count)
}

/// The first `wanted` groups, their explanations without fixes, and the number of all groups.
fn explain_groups<'a>(
    subject: Subject<'a>,
    options: &Options,
    wanted: usize,
) -> (Vec<Group<'a>>, Vec<Explanation>, usize) {
    let Subject {
        grammar, automaton, ..
    } = subject;
    // The default construction tells which conflicts are only a weaker one's fault.
    let minimal = match options.construction {
        Construction::Lr0 | Construction::Slr | Construction::Lalr => {
            automaton::build(grammar, Construction::Minimal).ok()
        }
        Construction::Minimal | Construction::Canonical => None,
    };
    let mut groups = causes::groups(grammar, automaton, minimal.as_ref());
    let cause_count = groups.len();
    groups.truncate(wanted);

    let flows = Flows::new(grammar, automaton);
    let shortest = Shortest::new(grammar);
    let prefixes = Prefixes::new(grammar, automaton, &flows);
    let deriver = Deriver::new(grammar, automaton, &shortest);
    let unifier = Unifier::new(grammar, automaton, &prefixes.predecessors, &deriver);
    let findings = ambiguities::search(grammar, automaton, unifier, options, &groups);

    let reader = Reader {
        grammar,
        automaton,
        prefixes: &prefixes,
        deriver: &deriver,
    };
    let mut explanations = Vec::new();
    for (group, found) in groups.iter().zip(findings) {
        explanations.push(explain_group(&reader, group, found));
    }
    forks::find_unsettled(grammar, automaton, &mut explanations);
    (groups, explanations, cause_count)
}

/// The explanation of one cause, as yet without fixes.
fn explain_group(reader: &Reader<'_>, group: &Group<'_>, findings: Findings) -> Explanation {
    let mut members = Vec::new();
    for index in 0..group.conflicts.len() {
        let conflict = &group.conflicts[index];
        members.push(Member {
            state: conflict.state,
            token: conflict.choice.token,
            kind: conflict.choice.kind(),
            #[cfg(feature = "cli")]
            ambiguous: findings.ambiguous[index],
        });
    }
    let verdict = if findings.example.is_some() {
        Verdict::Ambiguous
    } else if group.artefact {
        Verdict::Artefact
    } else {
        Verdict::Undecided
    };
    let readings = match findings.example {
        Some(example) => {
            members.swap(0, example.conflict);
            reader.of_ambiguity(&example.ambiguity, members[0].token)
        }
        None => reader.of_conflict(&group.conflicts[0]),
    };
    Explanation {
        cause: group.cause.clone(),
        members,
        verdict,
        fork: group.forks.then_some(Fork::Harmless),
        readings,
        fixes: Vec::new(),
        cut_short: false,
        waits_for_others: false,
        waits_for_import: false,
    }
}
