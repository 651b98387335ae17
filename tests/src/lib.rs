//! What the tests in `suite` share.

pub mod client;
pub mod explanations;
pub mod folder;
pub mod forests;
pub mod owned;
pub mod random;
pub mod readers;
pub mod reference;
pub mod user;
pub mod variants;
