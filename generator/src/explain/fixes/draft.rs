//! Edits a copy of the grammar's text one step at a time, and builds its automaton after each.

use std::collections::VecDeque;
use std::rc::Rc;

use super::subject::{Step, Subject};
use super::text::edits;
use crate::automaton::Automaton;
use crate::explain::fix::{Caveat, Remedy};
use crate::explain::progress;
use crate::grammar::{self, Grammar};
use crate::options::Options;
use crate::pipeline::{self, Analysis};
use crate::support::diagnostic::Diagnostic;
use crate::support::edit::Edit;
use crate::support::limits::Limit;
use crate::support::progress::Progress;
use crate::support::source::{Sources, Span};
use crate::syntax::concrete::Kind;

/// Building this much of an automaton costs about as much as a step of the search for ambiguity.
const WORK_IN_A_STEP: usize = 4;
/// Reading a byte of the grammar costs about this much work.
const WORK_IN_A_BYTE: usize = 2;
/// If only the forks change, the states are kept. Looking one over again costs this much work.
const WORK_IN_A_KEPT_STATE: usize = 4;
/// A fix may make the items and the states half as many again, and this many more. A larger parser is no fix, and
/// would take long to try.
const SPARE_ROOM: usize = 500;
/// Several causes often start with the same step, so this many automata are kept.
const REMEMBERED: usize = 4;

/// The grammar after some steps.
#[derive(Clone)]
pub struct Draft<'a> {
    original: Subject<'a>,
    /// It has an automaton. Before the first step there is none.
    edited: Option<Rc<Analysis>>,
    pub steps: Vec<Step>,
    /// What all the steps do to the original text.
    pub edits: Vec<Edit>,
}

impl<'a> Draft<'a> {
    pub fn original(subject: Subject<'a>) -> Draft<'a> {
        Draft {
            original: subject,
            edited: None,
            steps: Vec::new(),
            edits: Vec::new(),
        }
    }

    pub fn subject(&self) -> Subject<'_> {
        self.edited
            .as_deref()
            .and_then(Subject::of)
            .unwrap_or(self.original)
    }

    /// Where a span of this text started in the original.
    pub fn start_in_original(&self, mut span: Span) -> Span {
        for step in self.steps.iter().rev() {
            span = edits::start_before(span, &step.edits);
        }
        span.at_start()
    }

    pub fn remedies(&self) -> impl Iterator<Item = &Remedy> {
        self.steps.iter().flat_map(|step| &step.remedies)
    }
}

/// Makes drafts, for as long as its budget lasts.
pub struct Builder<'a> {
    options: &'a Options,
    /// How many errors the grammar has to begin with, for its cycles.
    pub known_errors: usize,
    pub steps_left: usize,
    /// How many of those may go into whole automata.
    steps_left_for_states: usize,
    /// It refuses to go below this.
    pub reserve: usize,
    /// Whether it has refused a step for the budget's sake.
    pub has_refused: bool,
    /// The latest results, by their edits. A failure is `None`.
    remembered: VecDeque<(Vec<Edit>, Option<Rc<Analysis>>)>,
}

impl<'a> Builder<'a> {
    pub fn new(subject: Subject<'_>, options: &'a Options, steps_for_states: usize) -> Self {
        let mut defects = Vec::new();
        grammar::check(subject.grammar, &mut defects);
        Builder {
            options,
            known_errors: count_errors(&defects),
            steps_left: options.budget,
            steps_left_for_states: steps_for_states,
            reserve: 0,
            has_refused: false,
            remembered: VecDeque::new(),
        }
    }

    /// Whether the budget allows building an automaton like that of `subject`, or only its forks.
    pub fn can_afford(&mut self, subject: Subject<'_>, only_forks: bool) -> bool {
        let price = price(subject, subject.automaton, only_forks);
        let can_afford = self.steps_left >= self.reserve + price
            && (only_forks || self.steps_left_for_states >= price);
        self.has_refused |= !can_afford;
        can_afford
    }

    /// The draft after one more step, unless the budget is spent or the step breaks the grammar.
    pub fn extend<'d>(&mut self, draft: &Draft<'d>, mut step: Step) -> Option<Draft<'d>> {
        let subject = draft.subject();
        if !edits::tidy(&mut step.edits) {
            return None;
        }
        if step
            .remedies
            .iter()
            .any(|remedy| depends_on_features(subject, remedy))
        {
            step.caveats.push(Caveat::OtherFeatures);
        }
        let sources = edits::apply(subject.sources, &step.edits);
        let composed = edits::compose(&draft.edits, &step.edits, &sources);
        let edited = match self.remembered.iter().find(|(edits, _)| *edits == composed) {
            Some((_, known)) => known.clone(),
            None => {
                let only_forks = step
                    .remedies
                    .iter()
                    .all(|each| matches!(each, Remedy::Fork { .. }));
                if !self.can_afford(subject, only_forks) {
                    return None;
                }
                let analysis = self.analyse(sources, draft, &step, only_forks);
                let built = analysis.automaton.as_ref().unwrap_or(subject.automaton);
                let price = price(subject, built, only_forks);
                self.steps_left = self.steps_left.saturating_sub(price);
                if !only_forks {
                    self.steps_left_for_states = self.steps_left_for_states.saturating_sub(price);
                }
                let result = self
                    .is_sound(&analysis, subject.grammar)
                    .then(|| Rc::new(analysis));
                self.remembered.truncate(REMEMBERED - 1);
                self.remembered
                    .push_front((composed.clone(), result.clone()));
                result
            }
        };
        let mut extended = draft.clone();
        extended.edited = Some(edited?);
        extended.steps.push(step);
        extended.edits = composed;
        Some(extended)
    }

    /// `sources` are those of `draft` after `step`.
    fn analyse(
        &self,
        sources: Sources,
        draft: &Draft<'_>,
        step: &Step,
        only_forks: bool,
    ) -> Analysis {
        progress::report("trying fixes", self.steps_left, self.options);
        let mut quiet = Options {
            strict: false,
            progress: Progress::default(),
            ..self.options.clone()
        };
        if only_forks {
            let before = draft.subject();
            return pipeline::analyse_forks(sources, &quiet, before.grammar, before.automaton);
        }
        if matches!(step.remedies[0], Remedy::Fallback(_) | Remedy::Split(_)) {
            return pipeline::analyse(sources, &quiet);
        }
        let grown = |size: usize| size + size / 2 + SPARE_ROOM;
        let most_states = grown(draft.original.automaton.states.len());
        quiet.limits.set(
            Limit::States,
            most_states.min(quiet.limits.get(Limit::States)),
        );
        pipeline::analyse_small_parser(sources, &quiet, grown(draft.original.grammar.items.len()))
    }

    /// Whether an edited grammar has no new error, and has types if the one `before` had them.
    fn is_sound(&self, analysis: &Analysis, before: &Grammar) -> bool {
        let is_typed = |grammar: &Grammar| grammar.nonterminals.iter().all(|rule| rule.ty.is_ok());
        analysis.built().is_some_and(|(grammar, _)| {
            count_errors(&analysis.diagnostics) <= self.known_errors
                && (is_typed(grammar) || !is_typed(before))
        })
    }
}

/// The steps that it takes to read a grammar like `subject` and build `automaton`.
fn price(subject: Subject<'_>, automaton: &Automaton, only_forks: bool) -> usize {
    let files = subject.sources.files.iter();
    let bytes: usize = files.map(|file| file.text.len()).sum();
    let work = if only_forks {
        WORK_IN_A_KEPT_STATE * automaton.states.len()
    } else {
        automaton.work
    };
    (work + WORK_IN_A_BYTE * bytes) / WORK_IN_A_STEP
}

fn count_errors(diagnostics: &[Diagnostic]) -> usize {
    diagnostics.iter().filter(|found| found.is_error()).count()
}

/// A fix is tried with one set of features. This says whether it could harm the grammar that another set gives.
fn depends_on_features(subject: Subject<'_>, remedy: &Remedy) -> bool {
    match remedy {
        Remedy::RankOperators
        | Remedy::PreferShift
        | Remedy::PreferReduce
        | Remedy::UseLibrary(_) => false,
        // A production that is left out could make the rule recursive.
        Remedy::Inline(rules) => {
            let mut dormant = subject.files.iter().flat_map(|file| &file.dormant);
            dormant.any(|symbol| rules.contains(&symbol.text))
        }
        _ => has_cfg(subject),
    }
}

fn has_cfg(subject: Subject<'_>) -> bool {
    let mut nodes: Vec<_> = subject
        .concrete_trees
        .iter()
        .map(|tree| tree.root())
        .collect();
    while let Some(node) = nodes.pop() {
        if node.kind() == Kind::Cfg {
            return true;
        }
        nodes.extend(node.children());
    }
    false
}
