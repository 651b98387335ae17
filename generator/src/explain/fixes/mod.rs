//! Suggests edits that remove a conflict. Each is applied to the text of the grammar, and the automaton is
//! built again, before it is offered.

mod language;
mod operators;
mod precedence;
mod structure;

use super::causes::Group;
use super::{Cause, Explanation, Verdict};
use crate::automaton::{Automaton, Choice, precedence::Outcome};
use crate::grammar::shortest::Shortest;
use crate::grammar::{Grammar, TerminalId};
use crate::options::Options;
use crate::pipeline::{self, Analysis};
use crate::support::hash::Set;
use crate::support::source::{Sources, Span};
use crate::syntax::rust;

pub struct Fix {
    pub remedy: Remedy,
    /// In order.
    pub edits: Vec<Edit>,
    /// What precedence does, if the fix uses any.
    pub effect: Option<Effect>,
}

#[derive(Clone, PartialEq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, PartialEq)]
pub enum Remedy {
    RankOperators,
    PreferShift,
    PreferReduce,
    /// The names of the rules.
    Inline(Vec<String>),
    /// Whether the type of a value changes to `Option`.
    InlineOption {
        changes_type: bool,
    },
    /// Whether the list is the user's own rule, whose action must then change too.
    LeftRecursion {
        own: bool,
    },
    RemoveDuplicate,
}

pub struct Effect {
    /// The index of the reading that the example gets, if that is known.
    pub reading: Option<usize>,
    /// How many valid inputs were tried, and a short one that is no longer accepted.
    pub tried: usize,
    pub lost: Option<Vec<TerminalId>>,
}

struct Candidate {
    remedy: Remedy,
    edits: Vec<Edit>,
}

/// A grammar as it stands, to which candidates are made.
#[derive(Clone, Copy)]
struct Subject<'a> {
    sources: &'a Sources,
    grammar: &'a Grammar,
    automaton: &'a Automaton,
}

/// What identifies a conflict across edits: its token, and where its productions were written.
type Signature = (TerminalId, Vec<(Span, bool)>);

/// How many fixes an explanation offers.
const OFFERED: usize = 2;
/// Building this much of an automaton costs about as much as a step of the search for ambiguity.
const WORK_IN_A_STEP: usize = 4;

struct Fixer<'a> {
    subject: Subject<'a>,
    shortest: &'a Shortest<'a>,
    options: &'a Options,
    signatures: Set<Signature>,
    /// How many errors the grammar has to begin with, for its cycles.
    errors: usize,
    steps: usize,
}

pub fn find(
    sources: &Sources,
    grammar: &Grammar,
    automaton: &Automaton,
    shortest: &Shortest<'_>,
    options: &Options,
    groups: &[Group<'_>],
    explanations: &mut [Explanation],
) {
    let subject = Subject {
        sources,
        grammar,
        automaton,
    };
    let signatures = automaton
        .conflicts()
        .map(|(_, choice)| signature(grammar, choice, &[]))
        .collect();
    let mut defects = Vec::new();
    crate::grammar::check(grammar, &mut defects);
    let errors = defects.iter().filter(|defect| defect.is_error()).count();
    let mut fixer = Fixer {
        subject,
        shortest,
        options,
        signatures,
        errors,
        steps: options.budget,
    };

    let candidates = |(group, explanation): (&Group<'_>, &Explanation)| {
        let (by_structure, by_precedence) = (
            structure::candidates(subject, group),
            precedence::candidates(subject, group),
        );
        // Rewriting a grammar cannot remove an ambiguity, but may let precedence see it.
        let all = match explanation.verdict {
            Verdict::Artefact => Vec::new(),
            Verdict::Ambiguous if !matches!(group.cause, Cause::Operators(_)) => {
                by_precedence.into_iter().chain(by_structure).collect()
            }
            _ => by_structure.into_iter().chain(by_precedence).collect(),
        };
        all.into_iter()
    };
    let mut waiting: Vec<_> = groups
        .iter()
        .zip(explanations.iter())
        .map(candidates)
        .collect();
    // In rounds, so that every cause gets its best candidate tried before any gets its worst.
    while waiting.iter().any(|candidates| candidates.len() > 0) {
        for ((group, explanation), candidates) in
            groups.iter().zip(explanations.iter_mut()).zip(&mut waiting)
        {
            let safe = explanation
                .fixes
                .iter()
                .filter(|fix| !fix.loses_input())
                .count();
            let enough = safe >= OFFERED || safe > 0 && matches!(group.cause, Cause::Operators(_));
            let Some(candidate) = candidates.next().filter(|_| !enough) else {
                continue;
            };
            explanation.cut_short |= !fixer.can_afford();
            let fix = fixer.attempt(candidate, group, explanation);
            explanation.fixes.extend(fix);
        }
    }
    for fixes in explanations
        .iter_mut()
        .map(|explanation| &mut explanation.fixes)
    {
        fixes.sort_by_key(Fix::loses_input);
        fixes.truncate(fixes.iter().filter(|fix| !fix.loses_input()).count().max(1));
    }
}

impl Fix {
    pub fn loses_input(&self) -> bool {
        self.effect
            .as_ref()
            .is_some_and(|effect| effect.lost.is_some())
    }
}

impl Fixer<'_> {
    fn price(&self, automaton: &Automaton) -> usize {
        let text: usize = self
            .subject
            .sources
            .files
            .iter()
            .map(|file| file.text.len())
            .sum();
        (automaton.work + 4 * text) / WORK_IN_A_STEP
    }

    fn can_afford(&self) -> bool {
        self.steps >= self.price(self.subject.automaton)
    }

    fn rebuild(&mut self, edits: &[Edit]) -> Option<Analysis> {
        if !self.can_afford() {
            return None;
        }
        let mut sources = Sources::default();
        for (id, file) in self.subject.sources.grammar_files() {
            let own = edits
                .iter()
                .filter(|edit| edit.span.file == id)
                .map(|edit| (edit.span.range(), edit.text.clone()));
            sources.add(&file.path, rust::splice(&file.text, own));
        }
        super::report_progress("trying fixes", self.steps, self.options);
        let analysis = pipeline::analyse_parser(
            sources,
            &Options {
                strict: false,
                progress: |_| {},
                ..self.options.clone()
            },
        );
        self.steps = self.steps.saturating_sub(
            self.price(
                analysis
                    .automaton
                    .as_ref()
                    .unwrap_or(self.subject.automaton),
            ),
        );
        (analysis
            .diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error())
            .count()
            <= self.errors)
            .then_some(analysis)
    }

    /// The conflicts of a rebuilt grammar that are new, or that were to go.
    fn remaining<'b>(
        &self,
        rebuilt: Subject<'b>,
        edits: &[Edit],
        group: &Group<'_>,
    ) -> Vec<&'b Choice> {
        let targets: Set<Signature> = group
            .conflicts
            .iter()
            .map(|conflict| signature(self.subject.grammar, conflict.choice, &[]))
            .collect();
        let remains = |choice: &&Choice| {
            let signature = signature(rebuilt.grammar, choice, edits);
            targets.contains(&signature) || !self.signatures.contains(&signature)
        };
        rebuilt
            .automaton
            .conflicts()
            .map(|(_, choice)| choice)
            .filter(remains)
            .collect()
    }

    fn attempt(
        &mut self,
        Candidate { remedy, mut edits }: Candidate,
        group: &Group<'_>,
        explanation: &Explanation,
    ) -> Option<Fix> {
        edits.sort_by_key(|edit| edit.span);
        if edits.is_empty()
            || edits.windows(2).any(|pair| {
                pair[0].span.file == pair[1].span.file && pair[0].span.end > pair[1].span.start
            })
        {
            return None;
        }
        let mut analysis = self.rebuild(&edits)?;
        let is_operators = matches!(group.cause, Cause::Operators(_));
        let rebuilt = Subject::of(&analysis)?;
        let remaining = self.remaining(rebuilt, &edits, group);
        if !remaining.is_empty() {
            // Inlining an operator rule is half a fix if the operators have no precedence yet.
            let lines = operators::rank(rebuilt, &remaining)
                .filter(|_| is_operators && matches!(remedy, Remedy::Inline(_)))?;
            if lines
                .iter()
                .any(|line| line.span > edits[0].span || line.span.file != edits[0].span.file)
            {
                return None;
            }
            edits.splice(..0, lines);
            analysis = self.rebuild(&edits)?;
            self.remaining(Subject::of(&analysis)?, &edits, group)
                .is_empty()
                .then_some(())?;
        }

        let rebuilt = Subject::of(&analysis)?;
        let by_precedence = matches!(
            remedy,
            Remedy::RankOperators | Remedy::PreferShift | Remedy::PreferReduce
        );
        if by_precedence && !keeps_what_was_settled(self.subject, rebuilt) {
            return None;
        }
        // Inlining can hand a conflict to precedence too.
        let settled = |automaton: &Automaton| {
            automaton
                .actions
                .iter()
                .flat_map(|actions| &actions.choices)
                .filter(|choice| choice.open == 0)
                .count()
        };
        let uses_precedence =
            by_precedence || settled(rebuilt.automaton) > settled(self.subject.automaton);
        let effect = uses_precedence.then(|| {
            let (tried, lost) = language::compare(
                self.subject,
                rebuilt,
                self.shortest,
                group,
                explanation,
                &mut self.steps,
            );
            Effect {
                reading: chosen_reading(self.subject, rebuilt, explanation)
                    .filter(|_| by_precedence),
                tried,
                lost,
            }
        });
        edits.extend(self.recount(rebuilt));
        edits.sort_by_key(|edit| edit.span);
        Some(Fix {
            remedy,
            edits,
            effect,
        })
    }

    /// An `%expect` that was right must stay so.
    fn recount(&self, rebuilt: Subject<'_>) -> Option<Edit> {
        let Subject {
            grammar,
            automaton,
            sources,
        } = self.subject;
        let (_, span) = grammar
            .expect
            .filter(|_| !super::is_unexpected(grammar, automaton))?;
        sources.text(span).starts_with("%expect ").then(|| Edit {
            span,
            text: format!("%expect {}", super::count(rebuilt.automaton)),
        })
    }
}

impl<'a> Subject<'a> {
    fn of(analysis: &'a Analysis) -> Option<Subject<'a>> {
        analysis.built().map(|(grammar, automaton)| Subject {
            sources: &analysis.sources,
            grammar,
            automaton,
        })
    }
}

/// The signature of a conflict of a grammar that has had `edits` made, with places as they were before.
fn signature(grammar: &Grammar, choice: &Choice, edits: &[Edit]) -> Signature {
    let original = |span: Span| {
        let mut start = span.start;
        for edit in edits.iter().filter(|edit| edit.span.file == span.file) {
            if start > edit.span.start
                || start == edit.span.start && edit.span.start == edit.span.end
            {
                let past_edit = start.checked_sub(edit.span.start + edit.text.len() as u32);
                start = past_edit.map_or(edit.span.start, |distance| edit.span.end + distance);
            }
        }
        Span {
            start,
            end: start,
            ..span
        }
    };
    let productions = choice
        .reductions
        .iter()
        .map(|&production| &grammar.productions[production]);
    let mut places: Vec<(Span, bool)> = productions
        .map(|production| (original(production.span), production.rhs.is_empty()))
        .collect();
    places.sort_unstable();
    (choice.token, places)
}

/// Both grammars have the same productions, and differ only in precedence.
fn keeps_what_was_settled(old: Subject<'_>, new: Subject<'_>) -> bool {
    let compare = |subject: Subject<'_>, choice: &Choice, production| {
        crate::automaton::precedence::compare(subject.grammar, choice.token, production)
    };
    let mut settled = old
        .automaton
        .actions
        .iter()
        .flat_map(|actions| &actions.choices)
        .filter(|choice| choice.open == 0);
    settled.all(|choice| {
        choice
            .reductions
            .iter()
            .all(|&production| compare(old, choice, production) == compare(new, choice, production))
    })
}

fn chosen_reading(old: Subject<'_>, new: Subject<'_>, explanation: &Explanation) -> Option<usize> {
    let items = || {
        explanation
            .readings
            .iter()
            .map(|reading| old.grammar.items[reading.item])
    };
    let reduction = items().position(|item| item.next.is_none())?;
    let production = items()
        .nth(reduction)
        .filter(|_| old.grammar.productions.len() == new.grammar.productions.len())?
        .production;
    match crate::automaton::precedence::compare(
        new.grammar,
        explanation.members[0].token,
        production,
    )? {
        Outcome::Shift => items().position(|item| item.next.is_some()),
        Outcome::Reduce(_) => Some(reduction),
        Outcome::Fail => None,
    }
}
