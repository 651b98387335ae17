//! The numbers that a flat grammar gives to its parts.

use crate::support::ids::define_id;

define_id!(
    /// The declared tokens in order, then `error`, then the end of input.
    TerminalId
);
define_id!(NonterminalId);
define_id!(
    /// In the order of the source, so the lower id wins a reduce/reduce conflict. The added start
    /// productions come last.
    ProductionId
);
define_id!(PrecedenceId);
