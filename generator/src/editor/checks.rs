//! Finds all that a build would say about a grammar, in stages that each take longer than the one before.

use super::facts::Facts;
use super::notice::{Notice, QuickFix};
use crate::automaton::ll1;
use crate::explain::{self, Explanation, Subject};
use crate::options::{Backend, Options};
use crate::pipeline::{self, Analysis};
use crate::report::Conflicts;
use crate::support::diagnostic::{Diagnostic, has_errors};
use crate::support::source::Sources;
use crate::support::words;
use crate::syntax::tree::Dialect;
use crate::{emit, messages};

/// How many causes of conflicts are explained.
const MOST_CAUSES: usize = 48;
/// The steps that the search for ambiguities gets before conflicts are first shown.
const BUDGET_OF_SKETCH: usize = 50_000;

/// How much of what there is to say is known.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// There is no error in the syntax or the names, and the automaton is yet to be built.
    Names,
    /// The conflicts are known, and their fixes are not.
    Conflicts,
    Complete,
}

pub struct Report {
    pub stage: Stage,
    pub notices: Vec<Notice>,
}

/// The first stage, which takes about as long as reading the text.
pub fn check_names(sources: Sources, options: &Options) -> (Report, Option<Facts>) {
    let analysis = pipeline::analyse_names(sources, options);
    let facts = analysis
        .grammar
        .as_ref()
        .map(|grammar| Facts::new(grammar, &analysis.sources));
    let report = Report {
        stage: if facts.is_some() {
            Stage::Names
        } else {
            Stage::Complete
        },
        notices: plain_notices(&analysis, &analysis.diagnostics),
    };
    (report, facts)
}

/// The other stages. Each report has all that those before it have found, and the last one is complete.
pub fn check_whole(sources: Sources, options: &Options, tell: &dyn Fn(Report)) {
    let analysis = pipeline::analyse(sources, options);
    let mut notices = plain_notices(&analysis, &analysis.diagnostics);
    notices.extend(plain_notices(
        &analysis,
        &needs_of_output(&analysis, options),
    ));
    if let Some(subject) = Subject::of(&analysis) {
        let explainer = Explainer {
            analysis: &analysis,
            subject,
            options,
            is_unexpected: explain::is_unexpected(
                subject.grammar,
                subject.automaton,
                options.construction,
            ),
        };
        if explainer.is_unexpected || subject.automaton.has_forks {
            let hurried = Options {
                budget: BUDGET_OF_SKETCH,
                ..options.clone()
            };
            let (explanations, causes) = explain::sketch(subject, &hurried, MOST_CAUSES);
            let sketches = explainer.notices(&explanations, causes, Stage::Conflicts);
            tell(Report {
                stage: Stage::Conflicts,
                notices: [notices.clone(), sketches].concat(),
            });
            let (explanations, causes) = explain::explain(subject, options, MOST_CAUSES);
            notices.extend(explainer.notices(&explanations, causes, Stage::Complete));
        }
    }
    tell(Report {
        stage: Stage::Complete,
        notices,
    });
}

fn plain_notices(analysis: &Analysis, diagnostics: &[Diagnostic]) -> Vec<Notice> {
    let notices = diagnostics
        .iter()
        .map(|diagnostic| Notice::new(diagnostic.clone(), &analysis.sources));
    notices.collect()
}

/// What `trilith check` lets pass and a build does not, such as a missing type or a wrong message.
fn needs_of_output(analysis: &Analysis, options: &Options) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    if let Some((grammar, automaton)) = analysis.built()
        && grammar.dialect == Dialect::Menhir
    {
        emit::check(grammar, &mut diagnostics);
        if options.backend == Backend::Ll1 {
            diagnostics.extend(ll1::Table::new(grammar).errors());
        }
        if !has_errors(&analysis.diagnostics) {
            messages::compile(&analysis.sources, grammar, automaton, &mut diagnostics);
        }
    }
    analysis.judge(&mut diagnostics, options);
    diagnostics
}

struct Explainer<'a> {
    analysis: &'a Analysis,
    subject: Subject<'a>,
    options: &'a Options,
    /// Whether the conflicts that do not fork are errors.
    is_unexpected: bool,
}

impl Explainer<'_> {
    fn notices(&self, explanations: &[Explanation], causes: usize, stage: Stage) -> Vec<Notice> {
        let conflicts = Conflicts::new(self.subject, explanations, causes);
        let mut notices = Vec::new();
        if self.is_unexpected {
            notices = plain_notices(self.analysis, &conflicts.miscounts());
        }
        for explanation in explanations {
            if explanation.fork.is_none() && !self.is_unexpected {
                continue;
            }
            let mut fixes = Vec::new();
            for (index, fix) in explanation.fixes.iter().enumerate() {
                fixes.push(QuickFix {
                    title: conflicts.title_of_fix(fix),
                    edits: fix.edits.clone(),
                    is_preferred: index == 0 && fix.is_safe(),
                });
            }
            let mut diagnostics = conflicts.inline(explanation, stage == Stage::Complete);
            self.analysis.judge(&mut diagnostics, self.options);
            for mut notice in plain_notices(self.analysis, &diagnostics) {
                notice.fixes.clone_from(&fixes);
                notice.is_conflict = true;
                notices.push(notice);
            }
        }
        if explanations.len() < causes
            && explanations.iter().all(|each| each.fork.is_none())
            && self.is_unexpected
        {
            let rest = words::count(causes - explanations.len(), "more cause");
            let message =
                format!("the conflicts have {rest}, which `trilith check --explain` lists");
            let error = Diagnostic::error(self.subject.grammar.starts[0].name.span, message);
            notices.extend(plain_notices(self.analysis, &[error]));
        }
        notices
    }
}
