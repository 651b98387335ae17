//! What the tests in `suite` share.

pub mod folder;
pub mod random;
pub mod reference;
pub mod user;
