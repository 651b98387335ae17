//! The kinds of public functions that a start symbol can have.

#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    Plain,
    WithMessage,
    Recovering,
    Repairing,
    Incremental,
    FromStr,
    FromBytes,
    Tree,
}

impl Entry {
    /// Those that parsers have had since the first release. Their names yield to none of the user's.
    pub const RESERVED: [Entry; 5] = [
        Entry::Plain,
        Entry::WithMessage,
        Entry::Recovering,
        Entry::Repairing,
        Entry::Incremental,
    ];

    /// The name of the function for the start symbol `start`.
    pub fn name(self, start: &str) -> String {
        let suffix = match self {
            Entry::Plain => "",
            Entry::WithMessage => "_with_message",
            Entry::Recovering => "_recovering",
            Entry::Repairing => "_repairing",
            Entry::Incremental => "_incremental",
            Entry::FromStr => "_from_str",
            Entry::FromBytes => "_from_bytes",
            Entry::Tree => "_tree",
        };
        format!("{start}{suffix}")
    }

    pub fn takes_text(self) -> bool {
        matches!(self, Entry::FromStr | Entry::FromBytes | Entry::Tree)
    }
}
