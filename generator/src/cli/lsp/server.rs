//! The loop of the server. Each turn takes in all that has happened, and only then starts checks, so a burst of edits is
//! checked once.

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::Instant;

use gen_lsp_types::{self as lsp, Notification as _, Request as _};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::Value;

use super::client::{self, Client};
use super::convert::Texts;
use super::discovery::{self, Discovery, Plan};
use super::documents::Documents;
use super::events::{Event, Revision};
use super::project::{self, Project};
use super::publisher::Publisher;
use super::requests::{self, Answer, refusal};
use super::settings::Settings;
use super::{cargo, transport, uri};
use crate::cli::status::Status;
use crate::editor::Snapshot;

pub fn run(sender: Sender<Event>, events: &Receiver<Event>) -> Status {
    let Some((client, settings)) = wait_for_initialize(events) else {
        return Status::Faulty;
    };
    let mut server = Server {
        client,
        settings,
        sender,
        documents: Documents::default(),
        projects: Vec::new(),
        are_plans_stale: false,
        publisher: Publisher::default(),
        waiting: Vec::new(),
        compilations: Vec::new(),
        is_shut_down: false,
        has_ended: false,
    };
    while !server.has_ended {
        let first = match server
            .projects
            .iter()
            .filter_map(Project::time_to_show)
            .min()
        {
            Some(time) => events.recv_timeout(time.saturating_duration_since(Instant::now())),
            None => events.recv().map_err(RecvTimeoutError::from),
        };
        for event in first.into_iter().chain(events.try_iter()) {
            survive(|| server.take(event));
            if server.has_ended {
                break;
            }
        }
        survive(|| server.end_turn());
    }
    if server.is_shut_down {
        Status::Fine
    } else {
        Status::Faulty
    }
}

fn wait_for_initialize(events: &Receiver<Event>) -> Option<(Client, Settings)> {
    loop {
        match events.recv().ok()? {
            Event::Message(Message::Request(request))
                if request.method == lsp::InitializeRequest::METHOD.as_str() =>
            {
                let client = Client::new(&request.params);
                respond(request.id, Ok(client.greeting()));
                return Some((
                    client,
                    Settings::read(&request.params["initializationOptions"]),
                ));
            }
            Event::Message(Message::Request(request)) => {
                respond(
                    request.id,
                    Err(refusal(
                        ErrorCode::ServerNotInitialized,
                        "`initialize` must come first",
                    )),
                );
            }
            Event::Message(Message::Notification(notice))
                if notice.method == lsp::ExitNotification::METHOD.as_str() =>
            {
                return None;
            }
            Event::Garbled(cause) => transport::refuse_garbled(&cause),
            Event::Closed => return None,
            _ => {}
        }
    }
}

/// A bug must not end the server. Its message goes to standard error, which editors keep as a log.
fn survive<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}

fn respond(id: RequestId, answer: Answer) {
    transport::send(Response {
        id,
        response_result: answer,
    });
}

/// The parameters of a notification, if it is an `N` and they are sound.
fn read<N: lsp::Notification>(notification: &mut Notification) -> Option<N::Params> {
    if notification.method != N::METHOD.as_str() {
        return None;
    }
    serde_json::from_value(notification.params.take()).ok()
}

struct Server {
    client: Client,
    settings: Settings,
    sender: Sender<Event>,
    documents: Documents,
    projects: Vec<Project>,
    /// Whether files may have joined or left a grammar.
    are_plans_stale: bool,
    publisher: Publisher,
    /// The requests that wait for a check.
    waiting: Vec<Request>,
    /// One at most for each crate.
    compilations: Vec<Compilation>,
    is_shut_down: bool,
    has_ended: bool,
}

/// A run of `cargo check`.
struct Compilation {
    folder: PathBuf,
    revision: Revision,
    /// The grammars of the crate, as they were saved.
    saved: Vec<(Plan, Texts)>,
    _run: cargo::Run,
}

impl Server {
    fn take(&mut self, event: Event) {
        match event {
            Event::Message(Message::Request(request)) => self.take_request(request),
            Event::Message(Message::Notification(notification)) => {
                self.take_notification(notification)
            }
            Event::Message(Message::Response(_)) => {}
            Event::Garbled(cause) => transport::refuse_garbled(&cause),
            Event::Closed => self.has_ended = true,
            Event::Checked {
                revision,
                report,
                facts,
            } => {
                if let Some(project) = self
                    .projects
                    .iter_mut()
                    .find(|project| project.revision == revision)
                {
                    project.take(report, facts);
                }
            }
            Event::Idle(revision, lane) => {
                for project in &mut self.projects {
                    project.end_check(revision, lane);
                }
            }
            Event::Compiled(revision, outcome) => self.end_compilation(revision, outcome),
        }
    }

    fn take_request(&mut self, request: Request) {
        if self.is_shut_down || request.method == lsp::InitializeRequest::METHOD.as_str() {
            return respond(
                request.id,
                Err(refusal(
                    ErrorCode::InvalidRequest,
                    "it is too late for this request",
                )),
            );
        }
        if request.method == lsp::ShutdownRequest::METHOD.as_str() {
            self.answer_all_waiting();
            self.is_shut_down = true;
            self.projects.clear();
            self.compilations.clear();
            return respond(request.id, Ok(Value::Null));
        }
        let must_wait = survive(|| {
            self.refresh();
            requests::must_wait(&request, &self.projects)
        });
        if must_wait == Some(true) {
            self.waiting.push(request);
        } else {
            self.answer(request);
        }
    }

    fn answer(&self, request: Request) {
        let answer = survive(|| requests::answer(&request, &self.projects, &self.client));
        let bug = || {
            Err(refusal(
                ErrorCode::InternalError,
                "Trilith has met a bug of its own",
            ))
        };
        respond(request.id, answer.unwrap_or_else(bug));
    }

    /// Answers with what is known so far, since the places in these requests are about to lose their meaning.
    fn answer_all_waiting(&mut self) {
        for request in std::mem::take(&mut self.waiting) {
            self.answer(request);
        }
    }

    fn take_notification(&mut self, mut notification: Notification) {
        let notification = &mut notification;
        if notification.method == lsp::ExitNotification::METHOD.as_str() {
            self.has_ended = true;
        } else if notification.method == lsp::InitializedNotification::METHOD.as_str() {
            self.client.watch_files();
        } else if notification.method == lsp::CancelNotification::METHOD.as_str() {
            let id =
                serde_json::from_value(notification.params.get("id").cloned().unwrap_or_default())
                    .ok();
            for request in self
                .waiting
                .extract_if(.., |request| Some(&request.id) == id.as_ref())
            {
                respond(
                    request.id,
                    Err(refusal(
                        ErrorCode::RequestCanceled,
                        "the request was cancelled",
                    )),
                );
            }
        } else if let Some(change) = read::<lsp::DidChangeTextDocumentNotification>(notification) {
            self.answer_all_waiting();
            self.documents.change(change, self.client.encoding);
        } else {
            self.take_news_of_workspace(notification);
        }
    }

    /// Takes in a notification that may change which files make a grammar.
    fn take_news_of_workspace(&mut self, notification: &mut Notification) {
        if let Some(opened) = read::<lsp::DidOpenTextDocumentNotification>(notification) {
            // A client may have dropped its diagnostics when it closed the file, however short a time ago.
            self.publisher
                .forget(&uri::to_path(&opened.text_document.uri));
            for project in &mut self.projects {
                project.mark_stale();
            }
            self.documents.open(opened.text_document);
        } else if let Some(closed) = read::<lsp::DidCloseTextDocumentNotification>(notification) {
            self.answer_all_waiting();
            self.documents.close(&closed.text_document.uri);
        } else if let Some(saved) = read::<lsp::DidSaveTextDocumentNotification>(notification) {
            self.are_plans_stale = true;
            return self.start_compilation(&saved.text_document.uri);
        } else if let Some(change) = read::<lsp::DidChangeConfigurationNotification>(notification) {
            self.configure(&change.settings);
        } else if let Some(change) =
            read::<lsp::DidChangeWorkspaceFoldersNotification>(notification)
        {
            let path = |folder: &lsp::WorkspaceFolder| uri::to_path(&folder.uri);
            let removed: Vec<PathBuf> = change.event.removed.iter().map(path).collect();
            self.client
                .folders
                .retain(|folder| !removed.contains(folder));
            self.client
                .folders
                .extend(change.event.added.iter().map(path));
        } else if notification.method != lsp::DidChangeWatchedFilesNotification::METHOD.as_str() {
            return;
        }
        self.are_plans_stale = true;
    }

    fn configure(&mut self, settings: &Value) {
        if Settings::are_in(settings) {
            self.settings = Settings::read(settings);
        }
        if !self.settings.check_on_save {
            self.compilations.clear();
            for project in self
                .projects
                .iter_mut()
                .filter(|project| !project.from_rustc.is_empty())
            {
                project.from_rustc.clear();
                project.mark_stale();
            }
        }
    }

    /// Brings the projects and their texts up to date.
    fn refresh(&mut self) {
        if std::mem::take(&mut self.are_plans_stale) && !self.is_shut_down {
            let discovery = Discovery {
                documents: &self.documents,
                settings: &self.settings,
                folders: &self.client.folders,
            };
            let mut old = std::mem::take(&mut self.projects);
            for plan in discovery.plans() {
                let known = old.iter().position(|project| project.plan == plan);
                self.projects
                    .push(known.map_or_else(|| Project::new(plan), |index| old.swap_remove(index)));
            }
        }
        for project in &mut self.projects {
            project.refresh(&self.documents, self.client.encoding);
        }
    }

    fn end_turn(&mut self) {
        if self.is_shut_down || self.has_ended {
            return;
        }
        self.refresh();
        for project in &mut self.projects {
            project.start_check(&self.sender);
        }
        self.publisher.publish(&mut self.projects);
        for request in std::mem::take(&mut self.waiting) {
            self.take_request(request);
        }
    }

    /// Any run that is still going on in the same crate is stopped.
    fn start_compilation(&mut self, saved: &lsp::Uri) {
        let path = uri::to_path(saved);
        let Some(folder) = discovery::crate_folder(&path).filter(|_| self.settings.check_on_save)
        else {
            return;
        };
        self.refresh();
        self.compilations
            .retain(|compilation| compilation.folder != folder);
        let mut saved = Vec::new();
        for project in &self.projects {
            if discovery::crate_folder(&project.plan.files[0]) == Some(folder) {
                saved.extend(
                    project
                        .saved_texts(self.client.encoding)
                        .map(|texts| (project.plan.clone(), texts)),
                );
            }
        }
        let revision = Revision::next();
        match cargo::Run::start(
            folder,
            &self.settings.features,
            revision,
            self.sender.clone(),
        ) {
            Ok(run) => self.compilations.push(Compilation {
                folder: folder.to_path_buf(),
                revision,
                saved,
                _run: run,
            }),
            Err(error) => client::warn(format!("`cargo check` cannot be started: {error}")),
        }
    }

    fn end_compilation(
        &mut self,
        revision: Revision,
        outcome: std::io::Result<std::process::Output>,
    ) {
        let Some(compilation) = self
            .compilations
            .extract_if(.., |each| each.revision == revision)
            .next()
        else {
            return;
        };
        let output = match outcome {
            Ok(output) => output,
            Err(error) => return client::warn(format!("`cargo check` has failed: {error}")),
        };
        if let Some(complaint) = cargo::complaint(&output) {
            client::warn(format!("`cargo check` has failed: {complaint}"));
        }
        for (plan, texts) in compilation.saved {
            if let Some(project) = self
                .projects
                .iter_mut()
                .find(|project| project.plan == plan)
            {
                project.from_rustc = cargo::notices(
                    &output,
                    &Snapshot::new(texts.sources(), &plan.options, None),
                );
                project::follow_changes(&mut project.from_rustc, &texts, &project.texts);
                project.mark_stale();
            }
        }
    }
}
