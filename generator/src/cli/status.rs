//! How a command ends.

/// How a command ended, if its call and its files were usable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine,
    /// The grammar or the input has errors.
    Faulty,
}
