//! One grammar that has an open file: its texts, the checks that run on them, and what they have found.

use std::cell::OnceCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::thread;
use std::time::{Duration, Instant};

use gen_lsp_types as lsp;

use super::convert::Texts;
use super::discovery::Plan;
use super::documents::{Document, Documents};
use super::events::{Event, Lane, Revision};
use super::positions::Encoding;
use crate::editor::Snapshot;
use crate::editor::checks::{self, Report, Stage};
use crate::editor::facts::Facts;
use crate::editor::notice::{self, Notice};
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::Id;
use crate::support::limits::Limit;
use crate::support::progress::Progress;
use crate::support::source::{self, Span};
use crate::{Options, driver};

/// No more than these are shown in one file.
const MOST_DIAGNOSTICS: usize = 1_000;

pub struct Project {
    pub plan: Plan,
    pub texts: Arc<Texts>,
    pub revision: Revision,
    changed_at: Instant,
    /// It is made for the first request about these texts.
    snapshot: OnceCell<Snapshot>,
    /// The last that was made of other texts.
    earlier: Option<Snapshot>,
    /// Those of the last texts that had no errors.
    pub facts: Facts,
    /// The latest on these texts.
    pub report: Option<Report>,
    is_report_shown: bool,
    /// The diagnostics of each file that the client has been given.
    pub shown: Vec<Vec<lsp::Diagnostic>>,
    /// What keeps the files from being checked at all.
    obstacles: Vec<String>,
    /// What rustc has said about the texts that were last saved, moved along with the edits since.
    pub from_rustc: Vec<Notice>,
    running: Vec<Check>,
}

/// A check on another thread, which is cancelled when this is dropped.
struct Check {
    revision: Revision,
    lane: Lane,
    is_cancelled: Arc<AtomicBool>,
}

/// What a cancelled check unwinds with.
struct Cancelled;

impl Check {
    fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}

impl Drop for Check {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl Project {
    /// It has no texts until it is refreshed.
    pub fn new(plan: Plan) -> Project {
        Project {
            plan,
            texts: Arc::default(),
            revision: Revision::next(),
            changed_at: Instant::now(),
            snapshot: OnceCell::new(),
            earlier: None,
            facts: Facts::default(),
            report: None,
            is_report_shown: false,
            shown: Vec::new(),
            obstacles: Vec::new(),
            from_rustc: Vec::new(),
            running: Vec::new(),
        }
    }

    /// Takes the texts as they are now. If they have changed, all work on the old ones is cancelled.
    pub fn refresh(&mut self, documents: &Documents, encoding: Encoding) {
        let (current, obstacles) = self.read(documents);
        if obstacles == self.obstacles
            && current
                .iter()
                .eq(self.texts.files.iter().map(|file| &file.document))
        {
            return;
        }
        let texts = Texts::new(current, encoding);
        follow_changes(&mut self.from_rustc, &self.texts, &texts);
        self.texts = Arc::new(texts);
        self.revision = Revision::next();
        self.changed_at = Instant::now();
        self.earlier = self.snapshot.take().or(self.earlier.take());
        self.report = None;
        self.obstacles = obstacles;
        for check in &self.running {
            check.cancel();
        }
        if !self.obstacles.is_empty() {
            self.take(self.report_at_start(&self.obstacles), None);
        }
    }

    /// The documents, and a sentence about each that cannot be read or is too large.
    fn read(&self, documents: &Documents) -> (Vec<Document>, Vec<String>) {
        let limits = self.plan.options.limits;
        let mut current = Vec::new();
        let mut obstacles = Vec::new();
        for path in &self.plan.files {
            match documents.get(path, limits) {
                Ok(document) => {
                    if document.text.len() > limits.get(Limit::FileSize)
                        && !source::is_messages(&path.to_string_lossy())
                    {
                        obstacles.push(format!(
                            "{} is too large: {}",
                            path.display(),
                            limits.describe(Limit::FileSize)
                        ));
                    }
                    current.push(document);
                }
                Err(obstacle) => obstacles.push(obstacle),
            }
        }
        (current, obstacles)
    }

    /// The texts as they are on disk, which is what Cargo compiles.
    pub fn saved_texts(&self, encoding: Encoding) -> Option<Texts> {
        let (saved, obstacles) = self.read(&Documents::default());
        obstacles.is_empty().then(|| Texts::new(saved, encoding))
    }

    /// There is none if a file is missing or too large, as answers would then be wrong or slow.
    pub fn snapshot(&self) -> Option<&Snapshot> {
        if !self.obstacles.is_empty() {
            return None;
        }
        Some(self.snapshot.get_or_init(|| {
            Snapshot::new(
                self.texts.sources(),
                &self.plan.options,
                self.earlier.as_ref(),
            )
        }))
    }

    /// Whether the facts are about to be renewed, and are worth waiting for. That takes some tens of milliseconds for a
    /// large grammar, whose old facts then serve.
    pub fn awaits_facts(&self) -> bool {
        const LARGE: usize = 64 << 10;
        let size: usize = self
            .texts
            .files
            .iter()
            .map(|file| file.normalised.len())
            .sum();
        self.report.is_none() && (size < LARGE || self.facts.is_empty())
    }

    pub fn stage(&self) -> Option<Stage> {
        self.report.as_ref().map(|report| report.stage)
    }

    pub fn take(&mut self, report: Report, facts: Option<Facts>) {
        self.report = Some(report);
        self.is_report_shown = false;
        if let Some(facts) = facts {
            self.facts = facts;
        }
    }

    /// When the report should be shown, unless it has been. One that is not complete waits a little for the next, so
    /// that diagnostics do not flicker with each key.
    pub fn time_to_show(&self) -> Option<Instant> {
        let patience = match self.stage().filter(|_| !self.is_report_shown)? {
            Stage::Names => Duration::from_secs(1),
            Stage::Conflicts => Duration::from_millis(150),
            Stage::Complete => Duration::ZERO,
        };
        Some(self.changed_at + patience)
    }

    /// Makes the report what is `shown`, and returns whether it was time to.
    pub fn show_if_due(&mut self) -> bool {
        if self.time_to_show().is_none_or(|time| Instant::now() < time) {
            return false;
        }
        self.is_report_shown = true;
        self.shown = vec![Vec::new(); self.texts.files.len()];
        let own = self.report.iter().flat_map(|report| &report.notices);
        let from_rustc = self.from_rustc.iter().map(|notice| (notice, "rustc"));
        for (notice, source) in own.map(|notice| (notice, "trilith")).chain(from_rustc) {
            let of_file = &mut self.shown[notice.diagnostic.primary.span.file.index()];
            if of_file.len() < MOST_DIAGNOSTICS {
                of_file.push(self.texts.diagnostic(notice, source));
            }
        }
        true
    }

    /// Has the report shown again, with what else has become known.
    pub fn mark_stale(&mut self) {
        self.is_report_shown = false;
    }

    /// Starts the next check of these texts, if there is one and its lane is free.
    pub fn start_check(&mut self, events: &Sender<Event>) {
        let lane = match self.stage() {
            None => Lane::Names,
            Some(Stage::Names) => Lane::Whole,
            Some(Stage::Conflicts | Stage::Complete) => return,
        };
        if self.running.iter().any(|check| check.lane == lane) {
            return;
        }
        let revision = self.revision;
        let is_cancelled = Arc::new(AtomicBool::new(false));
        self.running.push(Check {
            revision,
            lane,
            is_cancelled: is_cancelled.clone(),
        });
        let options = Options {
            progress: Progress::new(move |_| {
                if is_cancelled.load(Ordering::Relaxed) {
                    panic::resume_unwind(Box::new(Cancelled));
                }
            }),
            ..self.plan.options.clone()
        };
        let texts = self.texts.clone();
        let events = events.clone();
        thread::spawn(move || {
            if lane == Lane::Whole {
                yield_to_requests();
            }
            let tell = |report, facts| {
                _ = events.send(Event::Checked {
                    revision,
                    report,
                    facts,
                })
            };
            let check = || match lane {
                Lane::Names => {
                    let (report, facts) = checks::check_names(texts.sources(), &options);
                    tell(report, facts);
                }
                Lane::Whole => {
                    checks::check_whole(texts.sources(), &options, &|report| tell(report, None))
                }
            };
            _ = panic::catch_unwind(AssertUnwindSafe(|| driver::with_large_stack(check)));
            _ = events.send(Event::Idle(revision, lane));
        });
    }

    /// Frees a lane. A check of these very texts that has ended without its result has met a bug.
    pub fn end_check(&mut self, revision: Revision, lane: Lane) {
        self.running
            .retain(|check| (check.revision, check.lane) != (revision, lane));
        let promised = if lane == Lane::Names {
            Stage::Names
        } else {
            Stage::Complete
        };
        if revision == self.revision && self.stage() < Some(promised) {
            let mut report = self
                .report_at_start(&["Trilith has met a bug of its own in this grammar".to_string()]);
            report.notices.extend(
                self.report
                    .take()
                    .into_iter()
                    .flat_map(|earlier| earlier.notices),
            );
            self.take(report, None);
        }
    }

    fn report_at_start(&self, errors: &[String]) -> Report {
        let mut notices = Vec::new();
        for file in self
            .texts
            .files
            .ids()
            .filter(|&file| self.texts.files[file].document.version.is_some())
        {
            for error in errors {
                notices.push(Notice::plain(Diagnostic::error(
                    Span::new(file, 0, 0),
                    error,
                )));
            }
        }
        Report {
            stage: Stage::Complete,
            notices,
        }
    }
}

/// Lowers the priority of this thread and of those that it starts. Elsewhere than on Linux, that call is for the process.
fn yield_to_requests() {
    #[cfg(target_os = "linux")]
    {
        const NICENESS: i32 = 5;
        _ = rustix::process::nice(NICENESS);
    }
}

/// Moves notices from the old texts of a grammar to the new ones.
pub fn follow_changes(notices: &mut Vec<Notice>, old: &Texts, new: &Texts) {
    let paths = |texts: &Texts| -> Vec<_> {
        texts
            .files
            .iter()
            .map(|file| file.document.path.clone())
            .collect()
    };
    if paths(old) != paths(new) {
        return notices.clear();
    }
    for file in old.files.ids() {
        notice::follow_change(
            notices,
            file,
            &old.files[file].normalised,
            &new.files[file].normalised,
        );
    }
}
