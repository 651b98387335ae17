//! `trilith lsp`: the language server. What it says about a grammar comes from `editor`.
//!
//! One thread, in `server`, owns all state and answers every request from the syntax trees alone. Other threads read the
//! client's messages, run the checks of each `project` and wait for Cargo, and tell it of their results as `events`.

mod cargo;
mod client;
mod convert;
mod discovery;
mod documents;
mod events;
mod positions;
mod project;
mod publisher;
mod requests;
mod server;
mod settings;
mod transport;
mod uri;

use std::sync::mpsc;

use super::status::Status;

/// Serves one client on standard input and output. It is a fault if that ends without asking for a shutdown.
pub fn serve() -> Status {
    let (sender, events) = mpsc::channel();
    transport::listen(sender.clone());
    server::run(sender, &events)
}
