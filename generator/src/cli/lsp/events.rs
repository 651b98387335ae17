//! What the other threads tell the server.

use std::sync::atomic::{AtomicU64, Ordering};

use lsp_server::Message;

use crate::editor::checks::Report;
use crate::editor::facts::Facts;

/// Names one text of one project. No two are alike, so a result for an older text is known by it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Revision(u64);

impl Revision {
    pub fn next() -> Revision {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Revision(COUNT.fetch_add(1, Ordering::Relaxed))
    }
}

/// A project runs one check in each lane at a time. So the names of a new text never wait for an old automaton.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lane {
    Names,
    Whole,
}

pub enum Event {
    Message(Message),
    /// The client has sent something that is no message, for this reason.
    Garbled(String),
    /// The client has closed the connection.
    Closed,
    Checked {
        revision: Revision,
        report: Report,
        facts: Option<Facts>,
    },
    /// A check has ended, with or without a result.
    Idle(Revision, Lane),
    /// `cargo check` has ended for the texts that were saved at this revision.
    Compiled(Revision, std::io::Result<std::process::Output>),
}
