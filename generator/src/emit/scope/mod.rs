//! Lets the user's names and the public generated ones share a parser's module.
//!
//! Two rules hold. The user's code sees the user's item, however it came by it, and the generated one only if it has
//! none. The rest of the crate sees the generated item, unless its name *yields* and the user exports that name.
//!
//! The names of the first release are *reserved*, and the first rule is weaker for them: they hide what a glob brings,
//! unless the code uses one in a way that does not fit the generated item.
//!
//! Every public item is written through [`names::Scope::define`]. As long as the user's code has no use for its name, it is just
//! written. Otherwise the name is *contested*: the item goes into a module of its own, and [`layout`] adds the imports
//! that give each side its item.

pub mod layout;
mod mentions;
mod misfits;
pub mod names;
mod outline;
mod reserved;
mod whereabouts;
